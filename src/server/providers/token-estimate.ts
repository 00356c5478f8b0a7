/**
 * Prose has about 4 bytes per token. Text with tags or numbers has fewer, so the estimate uses a lower
 * figure.
 */
export const BYTES_PER_TOKEN = 3.5;

/**
 * Estimates a text's tokens without a tokenizer. It is used to plan what fits, and for the cost of a call
 * that the provider did not count.
 */
export const estimateTokens = (text: string) => Math.ceil(Buffer.byteLength(text) / BYTES_PER_TOKEN);

/**
 * Matches words, numbers and runs of punctuation, much as tokenizers split text before they encode it. Each
 * match takes at least one token, so their number is a lower bound.
 */
const PRE_TOKEN =
  /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]{1,4}|[^\s\p{L}\p{N}]?[\p{L}\p{M}]+|\p{N}+|[^\s\p{L}\p{N}]+/gu;
/**
 * No server is assumed to have a context smaller than this many tokens, so a shorter prompt is never taken as
 * truncated.
 */
const SMALLEST_CONTEXT = 2000;
/** A reported count below this is a placeholder, because the system prompt alone has more tokens. */
const SMALLEST_TRUE_COUNT = 100;

/** Whether the server counted so few input tokens that it must have truncated the prompt. */
export function wasCut(text: string, counted: number): boolean {
  if (counted < SMALLEST_TRUE_COUNT || counted >= estimateTokens(text)) return false;
  const fewest = text.match(PRE_TOKEN)?.length ?? 0;
  return fewest > SMALLEST_CONTEXT && counted < fewest * 0.8;
}
