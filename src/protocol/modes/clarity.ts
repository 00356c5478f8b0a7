import type { AiResponse } from '../types.js';
import type { Mode } from './mode.js';

export const clarity = {
  labels: { title: 'Improve clarity', description: 'Untangle what is hard to follow.' },
  task: "Make the text easier to follow: split tangled sentences, prefer plain words and say who does what. Leave clear sentences as they are, and keep the meaning and the writer's voice.",
  demo: (request): AiResponse => request.run('rewrite'),
} satisfies Mode;
