// Estimates the tokens of a text, and chooses the limit on the tokens that a model may write in one reply.

import type { RequestFields } from '../../protocol/types.js';
import type { Prompt } from '../../prompts/build-prompt.js';

const LEAST_FOR_EDITS = 1024;
const FOR_NEW_TEXT = 4096;
/** The highest limit for a reply, not counting reasoning. Many models reject a higher one. */
const MOST = 16_384;
/** The tokens for the tags around one segment and for its reason. */
const PER_SEGMENT = 50;
/**
 * The extra tokens for a model that reasons. Its reasoning counts against the limit before it writes any of
 * the answer.
 */
const FOR_REASONING = 16_384;

/**
 * Returns the token limit for a reply, not counting reasoning. It is generous, because only the tokens that
 * are used are billed.
 */
export function tokenBudget({ source, segments }: RequestFields, output: Prompt['output']): number {
  // One token is allowed for each byte of the text. A token is 3 to 4 bytes in most scripts, so the text can
  // grow about threefold, as a translation may.
  const forEdit = LEAST_FOR_EDITS + Buffer.byteLength(source) + segments.length * PER_SEGMENT;
  const forChat = FOR_NEW_TEXT + (segments.length ? forEdit : 0);
  return Math.min(output === 'edit' ? forEdit : output === 'message' ? forChat : FOR_NEW_TEXT, MOST);
}

/**
 * Adds room for reasoning, but at most a quarter of the context. Providers count the whole requested limit
 * against the context, whether it is used or not.
 */
export function withReasoning(budget: number, context = Infinity): number {
  return budget + Math.min(FOR_REASONING, Math.floor(context / 4));
}

/** How many tokens of a context the prompt must leave free for the reply. */
export const leastForReply = (context: number) => Math.min(FOR_NEW_TEXT, Math.floor(context / 4));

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
