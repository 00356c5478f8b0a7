import type { Prompt } from '../../prompts/build-prompt.js';
import { type AskModel, exchange } from '../../prompts/exchange.js';
import { RULES } from '../../prompts/rules.js';
import type { AiResponse, RequestFields } from '../../protocol/types.js';
import type { Notice } from '../resolver.js';
import type { Round } from './complete.js';
import type { ModelCalls } from './model-calls.js';
import { tokenBudget } from './tokens.js';
import { type ToolLoop, withTools } from './tool-loop.js';
import { withinRoom } from './turns.js';

export interface Toolset extends Pick<ToolLoop, 'tools' | 'offered'> {
  /**
   * The token budget for all tool results together. Beyond it, the oldest results are replaced by a short note. Those
   * of the last round always stay.
   */
  roomForResults?: number;
  /** Called before each call to the model. */
  onRound?: () => void;
}

/** Sends a prompt to the model, runs any tools that it calls, and reads its reply into a response. */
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
      const result = await calls.ask({
        ...round,
        turns: kept,
        prompt,
        budget,
        onText: (text) => reply.push(text),
      });
      calls.noteReasoning(reply);
      if (result.turn.toolCalls.length) reply.pause();
      return result;
    }
    // A second try only corrects the format of the first reply, so it is offered no tools.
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
