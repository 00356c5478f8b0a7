import type { Prompt } from '../../prompts/build-prompt.js';
import type { Api, CallOptions } from './connection.js';

type Turns = CallOptions['prompt'];

/** A prompt as the SDK takes it, followed by the rounds of tool use so far. */
export function turnsOf({ system, messages }: Prompt, rounds: Turns, { cacheMark }: Api): Turns {
  return [
    { role: 'system', content: system, providerOptions: cacheMark },
    ...messages.map(({ role, content }) => ({ role, content: [{ type: 'text' as const, text: content }] })),
    ...rounds,
  ];
}

/** The words that a model must read. Its own reasoning is left out, since servers differ in whether they keep it. */
export function textOf({ system, messages }: Prompt, rounds: Turns = []): string {
  const results = rounds
    .flatMap((turn) => (turn.role === 'tool' ? turn.content : []))
    .map((part) => ('output' in part && 'value' in part.output ? part.output.value : ''))
    .filter((value) => typeof value === 'string');
  return [system, ...messages.map(({ content }) => content), ...results].join('\n');
}
