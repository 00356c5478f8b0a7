// Records a model's replies to the eval tasks, for the tests to replay.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { diffArrays } from 'diff';
import { promptResolver } from '../../src/prompts/index.ts';
import '../support/light-dom.mjs';
import { attempt } from '../../src/server/eval/attempt.ts';
import { canonical, expectationsOf } from '../../src/server/eval/expectation.ts';
import { judge } from '../../src/server/eval/judge.ts';
import { lineFor, totalOf } from '../../src/server/eval/report.ts';
import { REVERSALS, REVERSAL_REPLIES, STORED_DOCUMENTS } from './reversals.js';
import { SETS, hashOfPrompt, replayer } from './sets.js';

const USAGE = `Usage: node --import tsx test/eval/record.mjs prompts|gather DIR [WORD]

prompts  Writes DIR/NAME.prompt.txt for each task. A model's answer belongs in DIR/NAME.reply.txt.
gather   Puts the answers into test/eval/fixtures/, and judges them. For a reply that is sent back or
         asks for HTML, it writes DIR/NAME.2.prompt.txt, and so on. A task with no answer in DIR keeps a recorded one that still fits.
WORD     Only the set of this name, such as "held-out" or "reversals", or the tasks with this in their name.`;

const [mode, folder, word = ''] = process.argv.slice(2);
if (!['prompts', 'gather'].includes(mode) || !folder) {
  console.error(USAGE);
  process.exit(1);
}

class Unanswered extends Error {}

const read = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : undefined);

const textOf = ({ system, messages }) =>
  [{ role: 'system', content: system }, ...messages]
    .map(({ role, content }) => `===== ${role.toUpperCase()} =====\n${content}\n`)
    .join('\n');

/** Writes a prompt's file, and returns its answer. An answer to any other prompt is put aside. */
function exchangeFiles(name, prompt) {
  const [promptPath, replyPath] = ['prompt', 'reply'].map((kind) => join(folder, `${name}.${kind}.txt`));
  if (read(promptPath) === textOf(prompt)) return read(replyPath);
  if (existsSync(replyPath)) renameSync(replyPath, `${replyPath}.stale`);
  writeFileSync(promptPath, textOf(prompt));
}

function diffOf(task, html) {
  const lines = (text) => text.replaceAll('\ue000', '[[…]]').split(/(?=<(?:p|h\d|li|tr|figure|pre)\b)/);
  return diffArrays(lines(expectationsOf(task)[0].html), lines(canonical(html)))
    .filter(({ added, removed }) => added || removed)
    .flatMap(({ added, value }) => value.map((line) => `    ${added ? 'got     ' : 'expected'} ${line}`))
    .slice(0, 12);
}

/** The tries that have an answer, and the outcome if none is missing. */
async function run(task, answerTo) {
  const tries = [];
  const resolver = promptResolver((prompt) => {
    const name = tries.length ? `${task.name}.${tries.length + 1}` : task.name;
    const reply = answerTo(name, prompt);
    if (reply === undefined) throw new Unanswered(name);
    tries.push({ prompt: hashOfPrompt(prompt), reply });
    return reply;
  });
  try {
    return { tries, outcome: await attempt(task, resolver) };
  } catch (thrown) {
    if (thrown instanceof Unanswered) return { tries, missing: thrown.message };
    throw thrown;
  }
}

async function gather({ name: set, tasks, fixture }, chosen) {
  const recorded = JSON.parse(read(fixture) ?? '{}');
  const replay = replayer(recorded);
  const judgements = [];
  let sentBack = 0;
  for (const task of chosen) {
    const { tries, outcome, missing } = await run(
      task,
      (name, prompt) => exchangeFiles(name, prompt) ?? replay(prompt),
    );
    if (tries.length) recorded[task.name] = tries;
    if (missing) {
      console.log(`${'to answer'.padEnd(20)}${join(folder, missing)}.prompt.txt`);
      continue;
    }
    const judgement = judge(task, outcome);
    judgements.push(judgement);
    const refused = tries.slice(0, -1).filter(({ reply }) => !reply.includes('<read-html')).length;
    sentBack += refused;
    console.log(lineFor(task.name + (refused ? ' (second try)' : ''), judgement));
    if (judgement.verdict !== 'right') for (const line of diffOf(task, outcome.html)) console.log(line);
  }
  const inOrder = Object.fromEntries(tasks.map(({ name }) => [name, recorded[name]]));
  writeFileSync(fixture, `${JSON.stringify(inOrder, null, 2)}\n`);
  console.log(
    `${set}: ${totalOf(judgements)} ${sentBack} sent back, ${chosen.length - judgements.length} to answer.\n`,
  );
}

/** Records the replies to each edit, and to the request that reverses it in the edited document. */
async function gatherReversals() {
  const documents = JSON.parse(read(STORED_DOCUMENTS));
  const recorded = JSON.parse(read(REVERSAL_REPLIES) ?? '{}');
  const replay = replayer(recorded);
  for (const [name, { document, requests }] of Object.entries(REVERSALS)) {
    let html = documents[document];
    recorded[name] = [];
    for (const [at, chat] of requests.entries()) {
      const task = { name: `reversal-${name}-${at + 1}`, html, chat };
      const { tries, outcome, missing } = await run(
        task,
        (file, prompt) => exchangeFiles(file, prompt) ?? replay(prompt),
      );
      recorded[name].push(...tries);
      if (missing || outcome.error)
        console.log(
          missing
            ? `${'to answer'.padEnd(20)}${join(folder, missing)}.prompt.txt`
            : `${task.name}: ${outcome.error}`,
        );
      if (missing) break;
      ({ html } = outcome);
    }
  }
  writeFileSync(REVERSAL_REPLIES, `${JSON.stringify(recorded, null, 2)}\n`);
}

mkdirSync(folder, { recursive: true });
if (mode === 'gather' && 'reversals'.includes(word)) await gatherReversals();
for (const set of SETS) {
  const chosen = set.tasks.filter(({ name }) => set.name === word || name.includes(word));
  if (!chosen.length) continue;
  if (mode === 'gather') await gather(set, chosen);
  else {
    for (const task of chosen) await run(task, (name, prompt) => void exchangeFiles(name, prompt));
    console.log(`${set.name}: ${chosen.length} prompts are in ${folder}.`);
  }
}
