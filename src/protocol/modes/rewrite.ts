import type { AiResponse } from '../types.js';
import { joinBlocks } from './demo-text.js';
import type { Mode } from './mode.js';

const FILLER: Record<string, string> = {
  'due to the fact that': 'because',
  'in order to': 'to',
  very: '',
  really: '',
};
const FILLER_PATTERN = new RegExp(`(?<![\\p{L}-])((?:(?:${Object.keys(FILLER).join('|')}) )+)(\\S)`, 'giu');

function tighten(block: string): string {
  return block.replace(FILLER_PATTERN, (_match, filler: string, next: string) => {
    const kept = Object.entries(FILLER).reduce(
      (text, [phrase, shorter]) => text.replaceAll(`${phrase} `, shorter && `${shorter} `),
      filler.toLowerCase(),
    );
    const text = kept + next;
    return /^\p{Lu}/u.test(filler) ? text.replace(/^./u, (letter) => letter.toUpperCase()) : text;
  });
}

export const rewrite = {
  labels: { title: 'Rewrite', description: 'Say the same more clearly, or as you instruct.' },
  // This mode is also used when the writer gives an instruction without picking a mode. An instruction such as "make
  // this bold" must not cause rewording, so the task says "rewrite" only if there is no instruction.
  task: ({ prompt }) =>
    prompt.trim()
      ? "Edit the text as the writer asks. Keep its meaning and the writer's voice, unless you are asked to change them."
      : "Rewrite the text so that it is clear and reads well. Keep its meaning and the writer's voice.",
  demo: ({ blocks }): AiResponse => ({
    result: joinBlocks(blocks.map(tighten)),
    reason: 'Drops filler words.',
  }),
} satisfies Mode;
