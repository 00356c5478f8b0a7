import type { Prompt } from '../../prompts/build-prompt.js';
import { type AskModel, exchange } from '../../prompts/exchange.js';
import { RULES } from '../../prompts/rules.js';
import type { AiResponse, RequestFields } from '../../protocol/types.js';
import type { Notice } from '../resolver.js';
import type { Round } from './complete.js';
import type { ModelCalls } from './model-calls.js';
import { tokenBudget } from './token-budget.js';
import { type ToolLoop, withTools } from './tool-loop.js';
import { withinRoom } from './turns.js';

export interface Toolset extends Pick<ToolLoop, 'tools' | 'offered'> {
  /** The tokens that all results may have together. Older ones make way. */
  roomForResults?: number;
  onRound?: () => void;
}

/** Asks with a prompt, through any rounds of tool use, and reads the reply. */
export function converse(
  calls: ModelCalls,
  fields: RequestFields,
  given: Prompt,
  toolset?: Toolset,
): Promise<AiResponse> {
  const budget = tokenBudget(fields, given.output);
  const system = toolset?.offered.length ? `${given.system}\n\n${RULES.tools}` : given.system;
  const notify = (data: Notice) => calls.emit({ event: 'notice', data });

  const ask: AskModel = async (prompt, reply, isSecondTry) => {
    async function askOnce({ turns = [], ...round }: Round) {
      toolset?.onRound?.();
      const kept = withinRoom(turns, toolset?.roomForResults);
      const ending = await calls.ask({
        ...round,
        turns: kept,
        prompt,
        budget,
        onText: (text) => reply.push(text),
      });
      calls.noteReasoning(reply);
      if (ending.turn.toolCalls.length) reply.pause();
      return ending;
    }
    // A second try only mends the form of the first, so it calls no tool again.
    const { turn, finishReason } = await (toolset?.offered.length && !isSecondTry
      ? withTools({ ...toolset, ask: askOnce, notify })
      : askOnce({}));
    return { text: turn.text, finishReason };
  };
  return exchange(
    fields,
    { ...given, system, startsInReasoning: calls.startsInReasoning },
    ask,
    calls.onDelta,
  );
}
