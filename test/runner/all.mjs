// `npm test`: every check, in stages that keep the cores busy. It needs no package, since it installs them.
import { once } from 'node:events';
import { cpSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { start } from '../../tools/command.mjs';
import { projectFromGit } from '../package/from-git.mjs';
import { installsPackage, runsInNode, testFiles } from './files.mjs';

const tuning = `--max-semi-space-size=32 --require ${JSON.stringify(resolve('test/runner/busy-cores.cjs'))}`;
process.env.NODE_OPTIONS = `${tuning} ${process.env.NODE_OPTIONS ?? ''}`;

const began = Date.now();
const stages = [];

function note(name, passed, startedAt) {
  stages.push(
    `${passed ? 'passed' : 'FAILED'}  ${name}, in ${Math.round((Date.now() - startedAt) / 1000)} s`,
  );
  if (!passed) process.exitCode = 1;
}

/** Resolves to whether the command passed, and what it printed. That is held back unless it is `live`. */
async function stage(name, line, { live } = {}) {
  const startedAt = Date.now();
  const child = start(line, ['ignore', 'pipe', 'pipe']);
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream.setEncoding('utf8').on('data', (text) => {
      output += text;
      if (live) process.stdout.write(text);
    });
  const [status] = await once(child, 'close');
  note(name, status === 0, startedAt);
  return { passed: status === 0, lines: stripVTControlCharacters(output).split('\n') };
}

/** An install from git builds the package, so all tests take their `dist/` from there. */
async function build(installing) {
  // It needs the same packages as the checkout, and then finds them in npm's cache.
  await installing;
  const startedAt = Date.now();
  console.log('Building, by installing this checkout from git into a temporary project.');
  try {
    const built = join(await projectFromGit(), 'node_modules/rte-ai-editor/dist');
    rmSync('dist', { recursive: true, force: true });
    cpSync(built, 'dist', { recursive: true });
    note('build, from git', true, startedAt);
    return { passed: true };
  } catch (error) {
    console.error(error.message);
    note('build, from git', false, startedAt);
    // If the install was at fault and not the build, the other tests can still run.
    return stage('build, here', 'node tools/build.mjs', { live: true });
  }
}

function nodeTests(name, isChosen, flags = []) {
  const files = testFiles().filter(runsInNode).filter(isChosen);
  return stage(name, ['node test/runner/node.mjs', ...flags, ...files].join(' '), { live: true });
}

/** Node's closing counts, added up over several runs. */
function totalsIn(lines) {
  const totals = new Map();
  for (const [, name, count] of lines.join('\n').matchAll(/^ℹ ([a-z]+) (\d+)$/gm))
    totals.set(name, (totals.get(name) ?? 0) + Number(count));
  return Array.from(totals, ([name, count]) => `ℹ ${name} ${count}`);
}

const installing = stage('npm packages', 'node tools/setup.mjs', { live: true });
const linting = installing.then(() => stage('lint and types', 'npm run --silent lint'));
// These need no build, which takes longer than the linter.
const isOfEngine = (file) => /^test\/(?:edits|prompts)\//.test(file);
const engine = linting.then(() => nodeTests('engine tests', isOfEngine));
const ready = await Promise.all([
  installing,
  stage('system packages', 'node test/runner/system-packages.mjs', { live: true }),
  build(installing),
]);

const report = [];
const counts = [];
if (ready.every(({ passed }) => passed)) {
  // More at once would be no quicker, and bring tests nearer to their timeouts.
  const installs = engine.then(() =>
    nodeTests('tests of the installed package', installsPackage, ['--in-turn']),
  );
  const isOther = (file) => !isOfEngine(file) && !installsPackage(file);
  const [browser, ...inNode] = await Promise.all([
    stage('browser tests', 'npm run --silent test:browser'),
    engine,
    installs,
    installs.then(() => nodeTests('other Node tests', isOther)),
  ]);
  const isProgress = (line) => /\| \d+\/\d+ test files \|/.test(line);
  report.push(
    ...browser.lines.filter((line) => !isProgress(line) && !/^(Running|Finished running) /.test(line)),
  );
  counts.push(browser.lines.findLast(isProgress), ...totalsIn(inNode.flatMap(({ lines }) => lines)));
}
await engine;
report.push(...(await linting).lines);

const total = `All in ${Math.round((Date.now() - began) / 1000)} s.`;
for (const lines of [report, [...stages, total], counts])
  console.log(`\n${lines.filter(Boolean).join('\n')}`);
