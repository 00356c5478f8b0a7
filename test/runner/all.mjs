// `npm test`: every check, as many at a time as can be. It needs no package, since it installs them.
import { once } from 'node:events';
import { cpSync, rmSync } from 'node:fs';
import { constants, setPriority } from 'node:os';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { start } from '../../tools/command.mjs';
import { projectFromGit } from '../package/from-git.mjs';

const began = Date.now();
const stages = [];

function note(name, passed, startedAt) {
  stages.push(
    `${passed ? 'passed' : 'FAILED'}  ${name}, in ${Math.round((Date.now() - startedAt) / 1000)} s`,
  );
  if (!passed) process.exitCode = 1;
}

/** Resolves to whether the command passed, and what it printed. That is held back unless it is `live`. */
async function stage(name, line, { live, canWait } = {}) {
  const startedAt = Date.now();
  const child = start(line, ['ignore', 'pipe', 'pipe']);
  if (canWait) setPriority(child.pid, constants.priority.PRIORITY_LOW);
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

/**
 * An install from git builds the package, so all tests take their `dist/` from there. The build checks the types as it
 * writes their declarations, so `npm run typecheck` would be the same work again.
 */
async function build(installing) {
  console.log('Building, by installing this checkout from git into a temporary project.');
  try {
    const built = join(await projectFromGit(), 'node_modules/rte-ai-editor/dist');
    rmSync('dist', { recursive: true, force: true });
    cpSync(built, 'dist', { recursive: true });
    note('build and types, from git', true, began);
    return { passed: true };
  } catch (error) {
    console.error(error.message);
    note('build and types, from git', false, began);
    // If the install was at fault and not the build, the other tests can still run.
    await installing;
    return stage('build and types, here', 'node tools/build.mjs', { live: true });
  }
}

const installing = stage('npm packages', 'node tools/setup.mjs', { live: true });
const linting = installing
  .then(() => stage('lint', 'npm run --silent lint', { canWait: true }))
  .then(({ lines }) => lines);
const ready = await Promise.all([
  installing,
  stage('system packages', 'node test/runner/system-packages.mjs', { live: true }),
  build(installing),
]);

const report = [];
const counts = [];
if (ready.every(({ passed }) => passed)) {
  const [browser, node] = await Promise.all([
    stage('browser tests', 'npm run --silent test:browser'),
    stage('Node tests', 'npm run --silent test:node', { live: true }),
  ]);
  const isProgress = (line) => /\| \d+\/\d+ test files \|/.test(line);
  report.push(
    ...browser.lines.filter((line) => !isProgress(line) && !/^(Running|Finished running) /.test(line)),
  );
  counts.push(
    browser.lines.findLast(isProgress),
    ...node.lines.filter((line) => /^ℹ [a-z_]+ [\d.]+$/.test(line)),
  );
}
report.push(...(await linting));

const total = `All in ${Math.round((Date.now() - began) / 1000)} s.`;
for (const lines of [report, [...stages, total], counts])
  console.log(`\n${lines.filter(Boolean).join('\n')}`);
