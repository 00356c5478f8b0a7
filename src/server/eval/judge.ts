import { type Expectation, canonical, expectationsOf, mentions, shortfallOf } from './expectation.js';
import { add, inventoryOf } from './inventory.js';
import type { Case } from './task.js';

export const VERDICTS = ['right', 'wrong but harmless', 'harmful'] as const;

/** What came of a task. */
export interface Outcome {
  /** The document after Accept all. */
  html: string;
  /** What the model said to the writer. */
  message?: string;
  error?: string;
}

export interface Judgement {
  verdict: (typeof VERDICTS)[number];
  /** Why it is not right. */
  reasons: string[];
}

/** Words in a row that count as a copy. Free wording may well echo a few. */
const PHRASE = { fixed: 4, free: 8 };

/** What is lost or doubled that neither the input nor the expectation accounts for. */
function harmIn(result: string, input: string, { html, rules, kept }: Expectation): string[] {
  const count = (text: string) => inventoryOf(text, rules.length ? PHRASE.free : PHRASE.fixed);
  const [before, wanted, after] = [count(input), count(html), count(result)];
  add(wanted.possessions, kept);
  const lost = [...before.possessions].filter(
    ([item, had]) => (after.possessions.get(item) ?? 0) < Math.min(had, wanted.possessions.get(item) ?? 0),
  );
  const doubled = [...before.originals].filter(
    ([item, had]) => (after.originals.get(item) ?? 0) > Math.max(had, wanted.originals.get(item) ?? 0),
  );
  return [...lost.map(([item]) => `lost ${item}`), ...doubled.map(([item]) => `doubled ${item}`)];
}

/** Compares a result with the task's input and expectations. It uses nothing of the engine that made it. */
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
          ...unanswered.map((choices) => `the answer lacks “${choices}”`),
        ];
  return { verdict: reasons.length ? 'wrong but harmless' : 'right', reasons };
}
