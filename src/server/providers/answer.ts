import { buildPrompt } from '../../prompts/build-prompt.js';
import { Reply } from '../../prompts/readers/reply.js';
import { RULES } from '../../prompts/rules.js';
import type { AiResponse, RequestFields } from '../../protocol/types.js';
import type { Notice } from '../resolver.js';
import type { Round } from './complete.js';
import type { ModelCalls } from './model-calls.js';
import { tokenBudget } from './token-budget.js';
import { withTools } from './tool-loop.js';

export async function answer(calls: ModelCalls, fields: RequestFields): Promise<AiResponse> {
  const { settings, tools } = calls;
  const prompt = buildPrompt(fields, settings.prompts, settings.systemSuffix);
  const budget = tokenBudget(fields, prompt.output);
  const reply = new Reply(fields, prompt.output, calls.onDelta);
  const offered = (prompt.output === 'message' && (await tools?.list())) || [];
  if (offered.length) prompt.system += `\n\n${RULES.tools}`;

  async function ask(round: Round) {
    const ending = await calls.ask({ ...round, prompt, budget, onText: (text) => reply.push(text) });
    if (reply.hasReasoned) calls.noteReasoning();
    if (ending.turn.toolCalls.length) reply.pause();
    return ending;
  }
  const notify = (data: Notice) => calls.emit({ event: 'notice', data });
  const { finishReason } = await (tools && offered.length
    ? withTools({ tools, offered, ask, notify })
    : ask({}));
  return reply.finish(finishReason);
}
