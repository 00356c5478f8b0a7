const isOptionalFunction = (value: unknown) => value == null || typeof value === 'function';
const isName = (value: unknown) => typeof value === 'string' && /^[a-z][\w-]*$/i.test(value);

function isWidget(value: unknown): boolean {
  const { name, title, className, attributes, render } = Object(value) as Record<string, unknown>;
  const names: unknown[] = Array.isArray(attributes) ? attributes : Object.keys(attributes ?? {});
  const areTexts = [name, title ?? name, className].every((text) => typeof text === 'string' && text.trim());
  return areTexts && typeof render === 'function' && names.every(isName);
}

/** The checks of the options `widgets` and `imageProvider`. */
export const MEDIA_RULES = {
  widgets: {
    expected: 'a list of { name, className, attributes, render }, with attributes named like "productId"',
    accepts: (value: unknown) => Array.isArray(value) && value.every(isWidget),
    fallback: () => [],
  },
  imageProvider: {
    expected: 'an object whose "pick", "upload" and "info" are functions',
    accepts: (value: unknown) =>
      typeof value === 'object' &&
      ['pick', 'upload', 'info'].every((name) => isOptionalFunction(Reflect.get(value!, name))),
    fallback: () => null,
  },
};
