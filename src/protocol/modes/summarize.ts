import type { AiResponse } from '../types.js';
import { firstWords, joinBlocks, wordCount } from './demo-text.js';
import type { DemoRequest, Mode } from './mode.js';

function demo({ blocks }: DemoRequest): AiResponse {
  let budget = Math.ceil(wordCount(joinBlocks(blocks)) * 0.45);
  const bullets: string[] = [];
  for (const sentence of blocks.flatMap((block) => block.split(/(?<=[.!?])\s+|\n/))) {
    if (budget <= 0) break;
    const words = firstWords(sentence, budget);
    // The result is Markdown, so characters of the text that have a meaning in Markdown are escaped.
    bullets.push(`- ${words.replace(/[\\`*_[\]<&~|]|^[#>+-]|(?<=^\d+)[.)]/g, '\\$&')}`);
    budget -= wordCount(words);
  }
  return {
    result: bullets.join('\n'),
    format: 'markdown',
    target: 'insert',
    reason: 'Lists the opening points.',
  };
}

export const summarize = {
  labels: { title: 'Summarize', description: 'Add the key points below the text.' },
  task: 'Summarize the text as a short bullet list of its main points, in its own language. Add nothing that it does not say.',
  output: 'markdown',
  inserts: true,
  demo,
} satisfies Mode;
