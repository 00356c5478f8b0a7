import type { AiResponse } from '../types.js';
import { joinBlocks } from './demo-text.js';
import type { DemoRequest, Mode } from './mode.js';

const SUPPORTING_SENTENCE = 'A concrete example would help readers see why this matters.';

function demo({ blocks }: DemoRequest): AiResponse {
  // Only blocks that end like a sentence get the added sentence, which leaves out most headings and table cells.
  const isProse = (block: string) => /[.!?]$/.test(block);
  const expanded = blocks.some(isProse)
    ? blocks.flatMap((block) => (isProse(block) ? [block, SUPPORTING_SENTENCE] : [block]))
    : [...blocks, SUPPORTING_SENTENCE];
  return { result: joinBlocks(expanded), reason: 'Adds a supporting sentence.' };
}

export const expand = {
  labels: { title: 'Expand', description: 'Add supporting detail.' },
  task: 'Expand the text with explanation or detail that follows from what it says. Invent no facts, figures or sources. Leave headings and table cells short.',
  demo,
} satisfies Mode;
