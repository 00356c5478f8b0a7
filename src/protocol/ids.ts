/**
 * Makes a random id of 21 characters. `crypto.randomUUID` is not used, because pages served over plain HTTP lack it.
 */
export function newId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) =>
    part.toString(36).padStart(7, '0'),
  ).join('');
}

/** Makes a random id that sorts after those which were made earlier. */
export const idByTime = () => `${Date.now().toString(36).padStart(10, '0')}-${newId()}`;
