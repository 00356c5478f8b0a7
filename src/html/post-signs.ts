const SIGNS = /<!--\s+wp:|\n<!--(?:more|nextpage)|[^>\s][\t\r ]*\n[\t\r ]*\n|\n[\t\r ]*\n[^<\s]/;

/**
 * A quick guess at whether a value is a WordPress post: it has a block comment, a cut, or text beside a blank line. It
 * only decides which code an editor waits for before it starts. `source/readers.ts` has the exact test.
 */
export const mayBePost = (value: string): boolean => SIGNS.test(value);
