import type { AiResponse } from '../types.js';
import { joinBlocks } from './demo-text.js';
import type { DemoRequest, Mode } from './mode.js';

function demo({ blocks, prompt = '' }: DemoRequest): AiResponse {
  const text = joinBlocks(blocks);
  return /friend|casual|informal|warm/i.test(prompt)
    ? { result: text.replace(/\b(do|does|did|is|are) not\b/gi, '$1n’t'), reason: 'Uses short forms.' }
    : {
        result: text.replace(/\b(do|does|did|is|are)n['’]t\b/gi, '$1 not'),
        reason: 'Spells out short forms.',
      };
}

export const tone = {
  labels: { title: 'Change tone', description: 'Name a tone below, such as friendly or formal.' },
  task: ({ prompt }) =>
    `Change the tone of the text to ${prompt.trim() ? 'the one that the writer names' : 'a professional one'}. Keep all that it says, and about its length.`,
  asks: true,
  demo,
} satisfies Mode;
