/** Prose is about 4 bytes a token, and text with tags or numbers less. */
export const BYTES_PER_TOKEN = 3.5;

/** For planning, and for a call that the provider did not count. */
export const estimateTokens = (text: string) => Math.ceil(Buffer.byteLength(text) / BYTES_PER_TOKEN);

/** Tokenizers cut text into pieces like these first, and each piece then takes a token or more. */
const PIECE =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]{1,4}|[^\s\p{L}\p{N}]?[\p{L}\p{M}]+|\p{N}+|[^\s\p{L}\p{N}]+/gu;
/** No server cuts a shorter prompt. */
const SMALLEST_CONTEXT = 2000;
/** Less than our own rules take, so such a count is a placeholder. */
const SMALLEST_TRUE_COUNT = 100;

/** Whether a server counted so few tokens that it cannot have read the whole text. */
export function wasCut(text: string, counted: number): boolean {
  if (counted < SMALLEST_TRUE_COUNT || counted >= estimateTokens(text)) return false;
  const fewest = text.match(PIECE)?.length ?? 0;
  return fewest > SMALLEST_CONTEXT && counted < fewest * 0.8;
}
