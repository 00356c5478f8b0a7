// Condenses a text that is too long for the model's context into notes, by one call to the model for each
// part (map-reduce).

import { afterReasoning } from '../../replies/text/reasoning.js';
import type { Prompt } from '../../prompts/build-prompt.js';
import { LONG_RULES } from '../../prompts/long/rules.js';
import { fence } from '../../prompts/material.js';
import { RULES } from '../../prompts/rules.js';
import { emptyReply, incompleteReply } from '../../protocol/response.js';
import type { ModelCalls } from '../providers/model-calls.js';
import { TooLongError } from '../providers/provider-errors.js';
import { estimateTokens } from '../providers/tokens.js';
import { chunksOf } from './long-text.js';

const PARTS_AT_A_TIME = 3;
/** The most tokens in one part, however large the context is. Notes on a larger part lose too much detail. */
const LARGEST_PART = 24_000;
/** The most tokens that the model may write as notes on one part. */
const FOR_NOTES = 2048;
const TOKENS_PER_WORD = 2;

interface NoteTaking {
  task: string;
  /** How many tokens all the notes may take together. */
  room: number;
  /**
   * The text includes the ids of its segments, and the model is asked to name the important ones in its
   * notes.
   */
  withIds: boolean;
}

function promptFor(part: string, words: number, { task, withIds }: NoteTaking): Prompt {
  const { tag, text } = fence('part', part);
  const rules = [
    RULES.role,
    LONG_RULES.takeNotes(words),
    withIds && LONG_RULES.nameSegments,
    RULES.data([tag]),
  ];
  return {
    system: rules.filter(Boolean).join('\n\n'),
    messages: [{ role: 'user', content: `${text}\n\n${LONG_RULES.task(task)}` }],
    output: 'text',
    withStructure: false,
  };
}

/**
 * Has the model take notes on each part of a text, and returns them joined. If the notes are still too long,
 * notes are taken on the notes.
 */
export async function takeNotes(calls: ModelCalls, text: string, taking: NoteTaking): Promise<string> {
  const budget = Math.min(FOR_NOTES, Math.floor(calls.context / 4));
  const size = Math.min(LARGEST_PART, Math.floor(calls.context * 0.6) - estimateTokens(taking.task));
  if (size < budget) throw new TooLongError('The instruction is too long for this model. Shorten it.');
  const parts = chunksOf(text, size);
  const share = Math.floor(taking.room / parts.length / TOKENS_PER_WORD);
  const words = Math.min(Math.max(share, 100), Math.floor(budget / TOKENS_PER_WORD / 2));
  const notes: string[] = [];
  let [next, done] = [0, 0];
  const report = () => calls.emit({ event: 'progress', data: { step: 'parts', done, count: parts.length } });

  async function work(): Promise<void> {
    for (let at; (at = next++) < parts.length; done++, report()) {
      const { turn, finishReason } = await calls.ask({
        prompt: promptFor(parts[at]!, words, taking),
        budget,
      });
      if (finishReason !== 'stop') throw incompleteReply(finishReason);
      const note = afterReasoning(turn.text, parts[at]!)?.trim();
      if (!note) throw emptyReply();
      notes[at] = `Part ${at + 1} of ${parts.length}:\n${note}`;
    }
  }

  report();
  // After a failure, no new part is started. Calls that are under way are awaited, so that their cost is
  // still recorded.
  const failures: unknown[] = [];
  const fail = (error: unknown) => ((next = Infinity), failures.push(error));
  await Promise.all(Array.from({ length: PARTS_AT_A_TIME }, () => work().catch(fail)));
  if (failures.length) throw failures[0];

  const all = notes.join('\n\n');
  if (estimateTokens(all) <= taking.room) return all;
  if (all.length < text.length * 0.75) return takeNotes(calls, all, taking);
  throw new TooLongError('The text is too long for this model, even part by part. Select less of it.');
}
