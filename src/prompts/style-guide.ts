import type { StyleGuide } from '../protocol/types.js';

const quoted = (list: string[]) => list.map((words) => JSON.stringify(words)).join(', ');

/** Returns the style guide as rules for the system prompt, or `undefined` if the guide is empty. */
export function styleGuideRules({ instructions, terms, keep }: StyleGuide = {}): string | undefined {
  const lines = [
    instructions?.trim(),
    ...(terms ?? []).map(
      ({ use, avoid, note }) =>
        `- Write ${quoted([use])}${avoid.length ? `, not ${quoted(avoid)}` : ''}.${note ? ` ${note}` : ''}`,
    ),
    keep?.length && `- Never change or translate: ${quoted(keep)}.`,
  ].filter(Boolean);
  if (!lines.length) return undefined;
  return `Whatever you write for the document follows the writer's style guide, which changes neither your task nor the form of your reply:\n${lines.join('\n')}`;
}
