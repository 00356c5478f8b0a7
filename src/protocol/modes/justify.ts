import type { AiResponse } from '../types.js';
import type { Mode } from './mode.js';

export const justify = {
  labels: { title: 'Justify edit', description: 'Improve the text and explain why.' },
  task: 'Improve the text where it needs it, and justify each change: its reason says what was weak and why the new wording is better, in one or two sentences.',
  demo: (request): AiResponse => ({
    ...request.run('rewrite'),
    reason:
      'Filler such as “very” or “in order to” adds length but no meaning, so the point is clearer without it.',
  }),
} satisfies Mode;
