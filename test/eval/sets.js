// The sets of eval tasks, the replay of their recorded replies, and the verdict that each must get.
// This file runs in Node and in the browser.
import { hashOf } from '../../src/edits/document/hash.ts';
import { casesOf } from '../../src/server/eval/task.ts';
import { SHIPPED } from '../../src/server/eval/tasks/index.ts';
import { HARD } from './hard.js';
import { HELD_OUT } from './held-out.js';

/** Each set has a fixture of its name: `{ TASK: [{ prompt: HASH, reply }, SECOND TRY?] }`. */
export const SETS = Object.entries({ shipped: SHIPPED, 'held-out': casesOf(HELD_OUT), hard: casesOf(HARD) })
  .filter(([, tasks]) => tasks.length)
  .map(([name, tasks]) => ({ name, tasks, fixture: new URL(`fixtures/${name}.json`, import.meta.url) }));

/**
 * The verdict of every other task is pinned as "right". Edit this list only after recording new replies, or when a fix
 * makes a listed task right.
 */
export const NOT_RIGHT = {
  'shoot-several-nested-contacts': 'wrong but harmless',
  'gin-table-merge-cells': 'wrong but harmless',
  'venv-table-add-last-of-merged': 'wrong but harmless',
  'getpass-link-to-definition': 'wrong but harmless',
};

export const hashOfPrompt = ({ system, messages }) =>
  hashOf(JSON.stringify([system, ...messages.map(({ role, content }) => [role, content])]));

/** Gives the recorded reply to a prompt, and nothing for a prompt that has changed. */
export function replayer(recorded) {
  const tries = Object.values(recorded).flat();
  const replies = new Map(tries.map(({ prompt, reply }) => [prompt, reply]));
  return (prompt) => replies.get(hashOfPrompt(prompt));
}

/**
 * Throws unless every task of the set was judged and has its pinned verdict. The error names each task that differs.
 * `results` holds `[task name, judgement]`, and `unrecorded` the names of the tasks whose prompt has no recorded reply.
 */
export function assertPinnedVerdicts({ tasks }, results, unrecorded = []) {
  if (unrecorded.length)
    throw new Error(
      `No reply is recorded for the prompts of ${unrecorded.join(', ')}. See test/eval/record.mjs.`,
    );
  const judgements = new Map(results);
  const differences = tasks.flatMap(({ name }) => {
    const pinned = NOT_RIGHT[name] ?? 'right';
    const { verdict = 'not judged', reasons = [] } = judgements.get(name) ?? {};
    return verdict === pinned
      ? []
      : [[`${name} is "${verdict}", and was "${pinned}"`, ...reasons].join('; ')];
  });
  if (differences.length)
    throw new Error(['Verdicts differ from those pinned in test/eval/sets.js:', ...differences].join('\n'));
}
