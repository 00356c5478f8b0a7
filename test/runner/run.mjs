// `run.mjs` runs the linter and all tests against the real build. `run.mjs WORD...` runs the test files that have one
// of the words in their path. `*.test.js` go to Web Test Runner, and `*.test.mjs` to Node's test runner.
import { execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, readdirSync } from 'node:fs';
import { sep } from 'node:path';
import { need, programs } from '../support/programs.mjs';

const words = process.argv.slice(2).map((word) => word.replaceAll(sep, '/').replace(/^\.\//, ''));
const isAll = !words.length;
const allFiles = readdirSync('test', { recursive: true })
  .map((file) => `test/${file.replaceAll(sep, '/')}`)
  .filter((file) => /\.test\.m?js$/.test(file));
const files = allFiles.filter((file) => isAll || words.some((word) => file.includes(word)));

const unmatched = words.filter((word) => !files.some((file) => file.includes(word)));
if (unmatched.length) {
  console.error(`No test file matches ${unmatched.join(' or ')}.`);
  process.exit(1);
}

// A test of what only the real build has, such as its chunks or the tarball, says so in its first line.
const needsBuild = files.some((file) => readFileSync(file, 'utf8').startsWith('// Against the build'));
if (isAll)
  need(...Object.values(programs).filter(({ platform = process.platform }) => platform === process.platform));
if (needsBuild) execSync('node tools/setup.mjs all', { stdio: 'inherit' });
else process.env.TEST_ROOT = await (await import('./quick-build.mjs')).quickBuild();

/** Runs a command, and resolves to its report. A `quiet` one is in the report instead of on the screen. */
async function run(name, line, { quiet } = {}) {
  const started = Date.now();
  const child = spawn(line, { shell: true, stdio: quiet ? 'pipe' : 'inherit' });
  let output = '';
  for (const stream of [child.stdout, child.stderr])
    stream?.setEncoding('utf8').on('data', (text) => (output += text));
  const [status] = await once(child, 'close');
  if (status !== 0) process.exitCode = 1;
  return `${output}${status === 0 ? 'passed' : 'FAILED'}: ${name}, in ${Math.round((Date.now() - started) / 1000)} s`;
}

const [inBrowser, inNode] = ['.js', '.mjs'].map((ending) =>
  files.filter((file) => file.endsWith(ending)).join(' '),
);
const nodeTests = 'node --import tsx --test --test-reporter=spec --test-concurrency=2 --test-timeout=1800000';
const reports = await Promise.all([
  isAll && run('lint and types', 'npm run --silent lint', { quiet: true }),
  inBrowser && run('browser tests', `npx web-test-runner --static-logging ${inBrowser}`, { quiet: !!inNode }),
  inNode && run('Node tests', `${nodeTests} ${inNode}`),
]);
console.log(reports.filter(Boolean).join('\n'));
