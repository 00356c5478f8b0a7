// For Node and the browser alike.
import { hashOf } from '../../src/edits/document/hash.ts';
import { lineFor, totalOf } from '../../src/server/eval/report.ts';
import { casesOf } from '../../src/server/eval/task.ts';
import { SHIPPED } from '../../src/server/eval/tasks/index.ts';
import { HELD_OUT } from './held-out.js';

/** Each has a fixture of its name: `{ TASK: [{ prompt: HASH, reply }, SECOND TRY?] }`. */
export const SETS = Object.entries({ shipped: SHIPPED, 'held-out': casesOf(HELD_OUT) })
  .filter(([, tasks]) => tasks.length)
  .map(([name, tasks]) => ({ name, tasks, fixture: new URL(`fixtures/${name}.json`, import.meta.url) }));

export const hashOfPrompt = ({ system, messages }) =>
  hashOf(JSON.stringify([system, ...messages.map(({ role, content }) => [role, content])]));

/** Gives the recorded reply to a prompt, and nothing for a prompt that has changed. */
export function replayer(recorded) {
  const tries = Object.values(recorded).flat();
  const replies = new Map(tries.map(({ prompt, reply }) => [prompt, reply]));
  return (prompt) => replies.get(hashOfPrompt(prompt));
}

/** Throws unless at least 95% of `[name, judgement]` are right and none is harmful. */
export function assertGoodEnough(results, unrecorded) {
  if (unrecorded.length)
    throw new Error(
      `No reply is recorded for the prompts of ${unrecorded.join(', ')}. See test/eval/record.mjs.`,
    );
  const wrong = results.filter(([, { verdict }]) => verdict !== 'right');
  if (wrong.length * 20 <= results.length && wrong.every(([, { verdict }]) => verdict !== 'harmful')) return;
  const total = totalOf(results.map(([, judgement]) => judgement));
  throw new Error([total, ...wrong.map((result) => lineFor(...result))].join('\n'));
}
