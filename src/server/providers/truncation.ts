// Guards against a server that silently cuts a prompt which exceeds its context. Ollama first drops whole messages from
// the front, keeping the system prompt and the last message. If those are still too long, it cuts their text.

import type { Prompt } from '../../prompts/build-prompt.js';
import { estimateTokens } from './tokens.js';
import { type SentPrompt, textOf } from './turns.js';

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
export const SMALLEST_CONTEXT = 2000;
/** A reported count below this is a placeholder, because the system prompt alone has more tokens. */
const SMALLEST_TRUE_COUNT = 100;

/** The fewest tokens that any server can count in a text, with a margin for tokenizers that join words. */
export const fewestTokens = (text: string) => (text.match(PRE_TOKEN)?.length ?? 0) * 0.8;

/** Whether the server counted so few input tokens that it must have truncated the prompt. */
export function wasCut(text: string, counted: number): boolean {
  const estimate = estimateTokens(text);
  if (counted < SMALLEST_TRUE_COUNT || counted >= estimate || estimate <= SMALLEST_CONTEXT) return false;
  return counted < fewestTokens(text);
}

/**
 * Moves the document and the attachments from the first message to the last, if the server could otherwise drop them
 * unnoticed. A document that is most of the prompt stays in front, where it can be cached, because its loss shows in
 * the count of tokens.
 */
export function withMaterialSafe(prompt: Prompt, toolTokens: number, context: number): SentPrompt {
  const { messages, reusable = 0, files = [] } = prompt;
  const [first, last] = [messages[0], messages.at(-1)];
  if (!first || first === last || last?.role !== 'user' || !(reusable || files.length)) return prompt;
  const [text, material] = [textOf(prompt), first.content.slice(0, reusable)];
  const size = estimateTokens(text) + toolTokens;
  // Half of a known context is allowed for, because text with many numbers has up to twice the estimated tokens.
  const surelyFits = !files.length && size <= (context < Infinity ? context / 2 : SMALLEST_CONTEXT);
  if (surelyFits || size - estimateTokens(material) < fewestTokens(text)) return prompt;
  const moved = [
    { ...first, content: first.content.slice(reusable).trimStart() },
    ...messages.slice(1, -1),
    { ...last, content: `${material}\n\n${last.content}`.trimStart() },
  ].filter(({ content }) => content);
  return { ...prompt, messages: moved, materialAt: moved.length - 1 };
}
