import type { AiResponse } from '../types.js';
import { joinBlocks } from './demo-text.js';
import type { Mode } from './mode.js';

export const translate = {
  labels: { title: 'Translate', description: 'Put the text into another language.' },
  task: ({ language }) =>
    `Translate all of the text into ${language || 'the language that the writer names, or else English'}. Keep its meaning and register, and leave code as it is.`,
  translates: true,
  demo: ({ blocks, language }): AiResponse => ({
    result: joinBlocks(blocks.map((block) => `[${language || 'Translation'}] ${block}`)),
    reason: 'Labels the text with the language. Translating takes a real model.',
  }),
} satisfies Mode;
