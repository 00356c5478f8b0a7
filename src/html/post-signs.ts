// Each alternative starts with a fixed character, which lets the search skip quickly through a long document.
const SIGNS = /<!--\s+wp:|\n(?:<!--(?:more|nextpage)|[\t\r ]*\n[^<\s]|(?<=[^>\s][\t\r ]*\n)[\t\r ]*\n)/;

/**
 * A quick first test of whether a value is a WordPress post: it has a block comment, a cut, or text beside a blank line.
 * It also decides which code an editor waits for before it starts. `source/readers.ts` has the whole test.
 */
export const mayBePost = (value: string): boolean => SIGNS.test(value);
