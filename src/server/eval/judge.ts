import {
  type Expectation,
  canonical,
  expectationsOf,
  markupFaultsIn,
  mentions,
  shortfallOf,
} from './expectation.js';
import { add, inventoryOf, lostFrom } from './inventory.js';
import { misplacedIn } from './placement.js';
import type { Case } from './task.js';

export const VERDICTS = ['right', 'wrong but harmless', 'harmful'] as const;

/** The result of running a task. */
export interface Outcome {
  /** The document's HTML after all suggestions were accepted. */
  html: string;
  /** The model's answer to the writer. */
  message?: string;
  error?: string;
}

export interface Judgement {
  verdict: (typeof VERDICTS)[number];
  /** The reasons why the verdict is not `right`. */
  reasons: string[];
}

/**
 * How many consecutive words must be repeated to count as a duplicate. The number is higher for tasks in which the
 * model chooses the wording, because new text may well echo a few words.
 */
const PHRASE = { fixed: 4, free: 8 };

/**
 * Lists what the result has lost, duplicated or misplaced. An item is lost if it occurs less often than in both the
 * input and the expectation, and duplicated if it occurs more often than in both.
 */
function harmIn(result: string, input: string, { html, rules, kept }: Expectation): string[] {
  const count = (text: string) => inventoryOf(text, rules.length ? PHRASE.free : PHRASE.fixed);
  const [before, wanted, after] = [count(input), count(html), count(result)];
  add(wanted.mustKeep, kept);
  const lost = lostFrom(before.mustKeep, wanted.mustKeep, after.mustKeep);
  const doubled = [...before.mustNotRepeat].filter(
    ([item, had]) =>
      (after.mustNotRepeat.get(item) ?? 0) > Math.max(had, wanted.mustNotRepeat.get(item) ?? 0),
  );
  return [
    ...lost.map((item) => `lost ${item}`),
    ...doubled.map(([item]) => `doubled ${item}`),
    ...misplacedIn([input, html, result]),
  ];
}

/**
 * Gives the verdict on a task's result, by comparing it with the input and the expected documents. It uses
 * none of the engine's diffs or changes, so a bug in those cannot hide itself.
 */
export function judge(task: Case, { html, message = '', error }: Outcome): Judgement {
  const [input, result] = [canonical(task.html), canonical(html)];
  const shortest = (lists: string[][]) => lists.reduce((a, b) => (b.length < a.length ? b : a));
  const expectations = expectationsOf(task);
  const harms = expectations.map((expectation) => harmIn(result, input, expectation));
  const harmless = expectations.filter((_, at) => !harms[at]!.length);
  if (!harmless.length) return { verdict: 'harmful', reasons: shortest(harms) };

  const unanswered = (task.answer ?? []).filter((choices) => !mentions(message, choices));
  const reasons = error
    ? [error]
    : result === input && task.expect.length
      ? ['nothing was changed']
      : [
          ...shortest(harmless.map((expectation) => shortfallOf(result, expectation))),
          ...markupFaultsIn(html, task),
          ...unanswered.map((choices) => `the answer lacks “${choices}”`),
        ];
  return { verdict: reasons.length ? 'wrong but harmless' : 'right', reasons };
}
