/**
 * Memoises a function of one object in a `WeakMap`. Whatever the function reads from that object must never
 * change.
 */
export function oncePer<Key extends object, Result>(read: (key: Key) => Result): (key: Key) => Result {
  const results = new WeakMap<Key, Result>();
  return (key) => {
    if (!results.has(key)) results.set(key, read(key));
    return results.get(key)!;
  };
}
