import type { RequestFields } from './types.js';

/** All that the writer has said in a request and in the conversation before it. */
export const instructionsIn = ({ prompt, messages }: Pick<RequestFields, 'prompt' | 'messages'>) =>
  [...messages.flatMap(({ role, content }) => (role === 'user' ? content : [])), prompt].join('\n');
