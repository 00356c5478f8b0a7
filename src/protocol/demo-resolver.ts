import { isMenuMode, modeOf } from './modes/index.js';
import type { AiResponse, RequestFields } from './types.js';

/**
 * The demo resolver, which answers by applying fixed rules to each block, with no model and no network. A mode that it
 * does not know is treated as `rewrite`.
 */
export function defaultResolveAction(request: Partial<RequestFields>): AiResponse {
  const source = request.source || request.selectionText || request.documentText || '';
  const blocks = source.split(/\n{2,}/).filter((block) => block.trim());
  const run = (id: string): AiResponse =>
    (modeOf(id) ?? modeOf('rewrite')!).demo({ ...request, blocks, run });
  const id = request.mode ?? request.actionId ?? '';
  if (modeOf(id) && !isMenuMode(id)) return { ...run(id), demo: true };
  if (blocks.length) return { format: 'text', ...run(id), demo: true };
  return {
    ...(request.prompt ? run('generate') : { message: 'The demo needs some text to work on.' }),
    demo: true,
  };
}
