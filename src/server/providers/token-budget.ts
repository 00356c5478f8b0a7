import type { RequestFields } from '../../protocol/types.js';
import type { Prompt } from '../../prompts/build-prompt.js';

const LEAST_FOR_EDITS = 1024;
const FOR_NEW_TEXT = 4096;
/** Many models refuse a higher limit. */
const MOST = 16_384;
/** The wrapper and the reason. */
const PER_SEGMENT = 50;
/** Reasoning counts against the limit, and comes before the first word. */
const FOR_REASONING = 16_384;

/** The limit for a reply's own words. Only what is used is billed, so it errs on the high side. */
export function tokenBudget({ source, segments }: RequestFields, output: Prompt['output']): number {
  // A token is 3 to 4 bytes in most scripts, so this lets a text grow about threefold, as a translation can.
  const forEdit = LEAST_FOR_EDITS + Buffer.byteLength(source) + segments.length * PER_SEGMENT;
  const forChat = FOR_NEW_TEXT + (segments.length ? forEdit : 0);
  return Math.min(output === 'edit' ? forEdit : output === 'message' ? forChat : FOR_NEW_TEXT, MOST);
}

/** Where prompt and reply share a limit, all that is asked for counts against it, whether it is used or not. */
export function withReasoning(budget: number, context = Infinity): number {
  return budget + Math.min(FOR_REASONING, Math.floor(context / 4));
}

/** What a prompt must leave of a context. */
export const leastForReply = (context: number) => Math.min(FOR_NEW_TEXT, Math.floor(context / 4));
