// Converts a prompt and the tool use so far into the AI SDK's messages, with the marks for prompt caching.

import type { Prompt } from '../../prompts/build-prompt.js';
import { LONG_RULES } from '../../prompts/long/rules.js';
import type { Api, CallOptions } from './connection.js';
import { estimateTokens } from './tokens.js';

type Turns = CallOptions['prompt'];
type Result = Extract<Turns[number], { role: 'tool' }>['content'][number];

/** A prompt as it is sent. `materialAt` is the index of the message with the document and the files, if not 0. */
export type SentPrompt = Prompt & { materialAt?: number };

const textPart = (text: string) => ({ type: 'text' as const, text });

/**
 * Builds the user message that has the attachments. If the provider takes cache marks, the start of the message that
 * stays the same between requests (`reusable` characters) becomes a separate, marked part. The cache is then hit
 * whatever question follows.
 */
function materialTurnOf(
  content: string,
  { files = [], reusable = 0 }: Prompt,
  { cacheMark }: Api,
): Turns[number] {
  const texts =
    cacheMark && reusable
      ? [
          { ...textPart(content.slice(0, reusable)), providerOptions: cacheMark },
          textPart(content.slice(reusable)),
        ]
      : [textPart(content)];
  const attached = files.map(({ name, type, data = '' }) => ({
    type: 'file' as const,
    filename: name,
    mediaType: type,
    data,
  }));
  return { role: 'user', content: [...attached, ...texts.filter(({ text }) => text.trim())] };
}

/** Returns the SDK's messages for a prompt, followed by the rounds of tool use so far. */
export function turnsOf(prompt: SentPrompt, rounds: Turns, api: Api): Turns {
  const turns = prompt.messages.map(({ role, content }, at) =>
    at === (prompt.materialAt ?? 0) && role === 'user'
      ? materialTurnOf(content, prompt, api)
      : { role, content: [textPart(content)] },
  );
  // The last tool result is marked for caching, because the next round's prompt starts with all of this one.
  const marked = rounds.map((turn) =>
    turn === rounds.at(-1) && turn.role === 'tool'
      ? {
          ...turn,
          content: turn.content.map((part) =>
            part === turn.content.at(-1) ? { ...part, providerOptions: api.cacheMark } : part,
          ),
        }
      : turn,
  );
  return [{ role: 'system', content: prompt.system, providerOptions: api.cacheMark }, ...turns, ...marked];
}

const resultsIn = (rounds: Turns) => rounds.flatMap((turn) => (turn.role === 'tool' ? turn.content : []));

function wordsOf(result: Result): string {
  const value = 'output' in result && 'value' in result.output ? result.output.value : '';
  return typeof value === 'string' ? value : '';
}

/**
 * Returns the text of a prompt and its tool results, for estimating tokens. The model's earlier reasoning is
 * left out, because only some servers count it.
 */
export function textOf({ system, messages }: Prompt, rounds: Turns = []): string {
  return [system, ...messages.map(({ content }) => content), ...resultsIn(rounds).map(wordsOf)].join('\n');
}

/** Whether `withinRoom` has replaced a result in these rounds. */
export const isTrimmed = (rounds: Turns) =>
  resultsIn(rounds).some((result) => wordsOf(result) === LONG_RULES.leftOut);

/**
 * Replaces the oldest tool results by a short note until all results fit into `tokens`. The results of the
 * last round are always kept.
 */
export function withinRoom(rounds: Turns, tokens = Infinity): Turns {
  if (tokens === Infinity) return rounds;
  let excess = resultsIn(rounds).reduce((sum, result) => sum + estimateTokens(wordsOf(result)), -tokens);
  const output = { type: 'text' as const, value: LONG_RULES.leftOut };
  const shortened = (result: Result): Result => {
    if (excess <= 0 || result.type !== 'tool-result') return result;
    excess -= estimateTokens(wordsOf(result)) - estimateTokens(output.value);
    return { ...result, output };
  };
  return rounds.map((turn) =>
    turn.role === 'tool' && turn !== rounds.at(-1) ? { ...turn, content: turn.content.map(shortened) } : turn,
  );
}
