const isPlain = (value: unknown): value is Record<string, unknown> =>
  Array.isArray(value) ||
  (typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype);

/**
 * Whether a function can be compared by its source text. Classes and bound functions cannot: all bound functions have
 * the same source text.
 */
const isInlineFunction = (value: unknown) =>
  typeof value === 'function' && !/^class\b|\[native code\]\s*\}$/.test(String(value));

/**
 * Compares two option values by content. Frameworks pass a new object or arrow function on every render, and comparing
 * by identity would restart the editor each time.
 */
export function areSame(a: unknown, b: unknown, depth = 8): boolean {
  if (Object.is(a, b)) return true;
  if (isInlineFunction(a) && isInlineFunction(b)) return String(a) === String(b);
  if (a instanceof RegExp && b instanceof RegExp) return String(a) === String(b);
  if (a instanceof URL && b instanceof URL) return a.href === b.href;
  if (a instanceof Date && b instanceof Date) return a.getTime() === b.getTime();
  if (!isPlain(a) || !isPlain(b) || !depth) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => areSame(a[key], b[key], depth - 1));
}
