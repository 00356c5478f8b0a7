import type { AiResponse } from '../types.js';
import { firstWords, joinBlocks, wordCount } from './demo-text.js';
import type { Mode } from './mode.js';

export const shorten = {
  labels: { title: 'Shorten', description: 'Keep the point in fewer words.' },
  task: 'Shorten the text by about a third. Cut repetition and filler first, and keep every point that matters.',
  changes: 'shorter',
  demo: ({ blocks }): AiResponse => ({
    result: joinBlocks(
      blocks.map((block) => firstWords(block, Math.max(8, Math.ceil(wordCount(block) * 0.6)))),
    ),
    reason: 'Keeps the opening words.',
  }),
} satisfies Mode;
