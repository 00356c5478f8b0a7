// Characters that a reader cannot tell from a plain space or hyphen, or cannot see at all.

const SPACES = /[\u00a0\u2007\u2009\u200a\u202f]/g;
const HYPHENS = /[\u2010\u2011]/g;
/** The soft hyphen, the zero-width space, the marks of direction, and the word joiner in both its forms. */
const INVISIBLE = /[\u00ad\u200b\u200e\u200f\u2060\ufeff]/;

/**
 * Returns a text as it looks: with plain spaces and hyphens, and without invisible characters. `offsets` has the
 * offset in the given text for each UTF-16 unit of the result, and lastly for its end.
 */
export function asItLooks(given: string): { text: string; offsets: number[] } {
  const units = given.replace(SPACES, ' ').replace(HYPHENS, '-').split('');
  const offsets = units.flatMap((unit, at) => (INVISIBLE.test(unit) ? [] : at));
  return { text: offsets.map((at) => units[at]).join(''), offsets: [...offsets, given.length] };
}

export const hasLookalikes = (text: string) =>
  [SPACES, HYPHENS, INVISIBLE].some((kind) => text.search(kind) >= 0);
