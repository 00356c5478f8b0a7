import type { AiResponse } from '../types.js';
import type { Mode } from './mode.js';

export const complete = {
  task: 'Continue the text from where it stops, to the end of the sentence or by one short sentence, in its language and voice. Invent no facts, figures or names.',
  output: 'continuation',
  demo: ({ source = '' }): AiResponse => ({
    result: ` ${/[.!?]\s*$/.test(source) ? 'A' : 'and a'} model would go on from here.`,
  }),
} satisfies Mode;
