// Damages the recorded replies as models and networks do. The result must be an error, a suggestion with a warning, or
// a harmless one. `TEST_CASES` sets how many damaged replies are tried for each kind of damage.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import { bagOf, overlap } from '../../src/edits/diff/likeness.ts';
import { untaggedText } from '../../src/edits/document/tags.ts';
import { promptResolver } from '../../src/prompts/index.ts';
import { describe } from '../../src/review/queue/entry.ts';
import '../support/light-dom.mjs';
import { attempt } from '../../src/server/eval/attempt.ts';
import { judge } from '../../src/server/eval/judge.ts';
import { SEED } from '../support/seed.mjs';
import { SETS } from './sets.js';

const CASES = Number(process.env.TEST_CASES ?? 12);

const RECORDED = SETS.flatMap(({ tasks, fixture }) => {
  const recorded = JSON.parse(readFileSync(fixture, 'utf8'));
  return tasks.flatMap((task) =>
    recorded[task.name] ? { task, reply: recorded[task.name].at(-1).reply } : [],
  );
});

const TAG = /<\/?[\w-]+(?:\s(?:"[^"]*"|[^<>"])*)?\/?>/g;
const EDIT = /<(?!reason)([a-z-]+)\s(?:"[^"]*"|[^<>"])*?(?:\/>|>[^]*?<\/\1>)(?:\s*<reason>.*?<\/reason>)?/g;
const PROSE = [
  'Sure! Here you go:',
  'I hope this helps.',
  'Gern, hier ist mein Vorschlag.',
  'Note: I left the rest as it is.',
  '```',
];

/** Replaces one match of a pattern. `pick` chooses from a list. */
function atOne(reply, pattern, pick, replace) {
  const match = pick([...reply.matchAll(pattern)]);
  return match
    ? reply.slice(0, match.index) + replace(...match) + reply.slice(match.index + match[0].length)
    : reply;
}

/**
 * Gives a segment the id of its neighbour. That is done only to a segment that still reads like its old text, because
 * no reader could tell where else entirely new words, or an operation, were meant to go.
 */
const toNeighbour = (reply, pick, { segments }) =>
  atOne(reply, /<segment id="(\w+)"[^>]*>([^]*?)<\/segment>/g, pick, (whole, id, text) => {
    const at = segments.findIndex((segment) => segment.id === id);
    const [old, next] = [segments[at] ?? { text: '' }, { text }].map((segment) =>
      bagOf(untaggedText([segment])),
    );
    const other = pick([segments[at - 1], segments[at + 1]].filter(Boolean));
    return other && old.size >= 4 && overlap(old, next) >= 0.7 ? whole.replace(id, other.id) : whole;
  });

/** Each kind of damage has a pattern for the replies that can suffer it, the function that does it, and any harm that is no loss. */
const DAMAGE = {
  // A cut directly after an edit or its reason leaves a sound reply, which only its finish reason can give away.
  'cut short': [
    /</,
    (reply, pick) => reply.slice(0, pick([...reply.matchAll(/(?<!(?:<\/[a-z-]+|"\/)>\s*)[^]/g)]).index),
  ],
  'with an id that was not sent': [
    /"[sci]\d/,
    (reply, pick) =>
      atOne(reply, /\b[sci]\d+\b/g, pick, (id) => pick([`${id}00`, id.slice(1), `x${id}`, 's0', ''])),
  ],
  'with the id of a neighbour': [/<segment/, toNeighbour],
  'without one tag': [/</, (reply, pick) => atOne(reply, TAG, pick, () => '')],
  'without all tags of a kind': [
    /<\/(?!reason)/,
    (reply, pick) =>
      reply.replace(
        pick([/<\/?\d+\/?>/g, /<\/\d+>/g, /<\/?segment.*?>/g, /<\/?reason>/g, /<\/[a-z-]+>/g]),
        '',
      ),
  ],
  'with a part repeated': [
    /</,
    (reply, pick) => atOne(reply, pick([EDIT, TAG, /[^]+/g]), pick, (part) => part + pick(['', '\n']) + part),
  ],
  // A line that is repeated within an edit is a part of its words, and is suggested twice in plain sight.
  'with a line repeated': [
    /</,
    (reply, pick) => atOne(reply, /.+/g, pick, (line) => `${line}\n${line}`),
    /^doubled/,
  ],
  'with prose around it': [
    /</,
    (reply, pick) => {
      const around = (text) => [pick(['', ...PROSE]), text, pick(['', ...PROSE])].join(pick(['\n', '\n\n']));
      return pick([around(reply), around(`\`\`\`xml\n${reply}\n\`\`\``), atOne(reply, EDIT, pick, around)]);
    },
  ],
};

/** Accepts the suggestions of a reply, except for those with a warning that `isExpected` does not know. */
async function accept(task, replyTo, isExpected) {
  const resolve = (request) => promptResolver(() => replyTo(request))(request);
  return attempt(task, resolve, (change) =>
    describe(change).warnings.every(({ message }) => isExpected(message)),
  );
}

for (const [name, [pattern, damage, tolerated]] of Object.entries(DAMAGE)) {
  test(`a reply ${name} loses nothing in silence`, async () => {
    const cases = fc.sample(
      fc.noBias(
        fc.tuple(
          fc.constantFrom(...RECORDED.filter(({ reply }) => pattern.test(reply))),
          fc.infiniteStream(fc.nat()),
        ),
      ),
      { seed: SEED, numRuns: CASES },
    );
    const failures = [];
    for (const [{ task, reply }, numbers] of cases) {
      // A warning that the sound reply has too says nothing about the damage.
      const usual = new Set();
      await accept(
        task,
        () => reply,
        (message) => usual.add(message),
      );
      let damaged;
      const pick = (list) => list[numbers.next().value % list.length];
      const outcome = await accept(
        task,
        (request) => (damaged ??= damage(reply, pick, request)),
        (message) => usual.has(message),
      );
      const { verdict, reasons } = judge(task, outcome);
      if (outcome.error)
        assert.match(outcome.error, /reply|model/i, `${task.name} has crashed on ${damaged}`);
      if (verdict === 'harmful' && !reasons.every((reason) => tolerated?.test(reason)))
        failures.push(`${task.name}: ${reasons.slice(0, 3).join(', ')}: ${JSON.stringify(damaged)}`);
    }
    assert.equal(failures.length, 0, `With TEST_SEED=${SEED}:\n${[...new Set(failures)].join('\n')}`);
  });
}
