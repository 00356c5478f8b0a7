// `npm run t -- WORD...` runs the test files whose paths have one of the words, from source.
import { spawnSync } from 'node:child_process';
import { parseArgs } from 'node:util';
import { filesMatching, needsBuild, runsInNode } from './files.mjs';

function refuse(problem) {
  console.error(`${problem}\nUsage: npm run t -- [--node] FILE|FOLDER|PART-OF-A-NAME...`);
  process.exit(1);
}

function node(args, variables) {
  const { status } = spawnSync(process.execPath, args, {
    stdio: 'inherit',
    env: { ...process.env, ...variables },
  });
  if (status !== 0) process.exitCode = 1;
  return status === 0;
}

const { values, positionals } = parseArgs({ options: { node: { type: 'boolean' } }, allowPositionals: true });
if (!positionals.length) refuse('Which tests?');
const files = [...new Set(positionals.flatMap(filesMatching))].filter(
  (file) => !values.node || runsInNode(file),
);
if (!files.length) refuse(`No test file matches ${positionals.join(' or ')}.`);
for (const word of positionals)
  if (!filesMatching(word).length) console.warn(`No test file matches ${word}.`);

const ofBuild = files.find(needsBuild);
if (ofBuild) {
  console.log(`${ofBuild} tests the real build, so these tests run against dist/.`);
  if (!node(['node_modules/rollup/dist/bin/rollup', '-c'])) process.exit();
}
const variables = { TEST_FROM_SOURCE: ofBuild ? '' : 'true' };
const [inNode, inBrowser] = [files.filter(runsInNode), files.filter((file) => !runsInNode(file))];
if (inBrowser.length) node(['node_modules/@web/test-runner/dist/bin.js', ...inBrowser], variables);
if (inNode.length) node(['test/runner/node.mjs', ...inNode], variables);
