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

/** A limit for the reply. Only what is used is billed, so it errs on the high side. */
export function tokenBudget({ source, segments }: RequestFields, output: Prompt['output'], reasons: boolean) {
  // A token is 3 to 4 bytes in most scripts, so this lets a text grow about threefold, as a translation can.
  const forEdit = LEAST_FOR_EDITS + Buffer.byteLength(source) + segments.length * PER_SEGMENT;
  const forChat = FOR_NEW_TEXT + (segments.length ? forEdit : 0);
  const needed = output === 'edit' ? forEdit : output === 'message' ? forChat : FOR_NEW_TEXT;
  return Math.min(needed, MOST) + (reasons ? FOR_REASONING : 0);
}

/** Well-known families. Any other model shows that it reasons in its first reply. */
export const isReasoningModel = (model: string) => /(?:^|\/)(?:o\d|gpt-(?:[5-9]|oss))/i.test(model);
