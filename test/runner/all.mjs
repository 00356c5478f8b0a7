// `npm test`: every check, as many at a time as can be.
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import { start } from '../../tools/command.mjs';

const began = Date.now();
const stages = [];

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
  const passed = status === 0;
  stages.push(
    `${passed ? 'passed' : 'FAILED'}  ${name}, in ${Math.round((Date.now() - startedAt) / 1000)} s`,
  );
  if (!passed) process.exitCode = 1;
  return { passed, lines: stripVTControlCharacters(output).split('\n') };
}

const linting = stage('lint', 'npm run --silent lint').then(({ lines }) => lines);
const ready = await Promise.all([
  stage('system packages', 'node test/runner/system-packages.mjs', { live: true }),
  // It checks the types as it writes their declarations, so `npm run typecheck` would be the same work again.
  stage('build and types', 'node tools/build.mjs', { live: true }),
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
