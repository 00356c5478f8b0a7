// `node node.mjs [--in-turn] [FILE...]` runs these Node tests, or all. `node --test` would sort them by name.
import { availableParallelism } from 'node:os';
import { run } from 'node:test';
import { spec } from 'node:test/reporters';
import { parseArgs } from 'node:util';
import { pack } from '../package/support.mjs';
import { bundled, withSourcePlaces } from './bundles.mjs';
import { installsPackage, runsInNode, testFiles } from './files.mjs';
import { grouped } from './groups.mjs';

const { values, positionals } = parseArgs({
  options: { 'in-turn': { type: 'boolean' } },
  allowPositionals: true,
});
const chosen = positionals.length ? positionals : testFiles().filter(runsInNode);
// Started last, these would leave the other cores idle.
const long = chosen.filter(installsPackage);
if (long.length > 1) await pack();

run({
  files: await bundled([
    ...long.map((file) => [file]),
    ...grouped(chosen.filter((file) => !installsPackage(file))),
  ]),
  // One more than the cores, since tests also wait.
  concurrency: values['in-turn'] ? 1 : availableParallelism() + 1,
  // For a whole file, which shares the cores with several others.
  timeout: 1_800_000,
})
  .on('test:fail', ({ todo }) => todo || (process.exitCode = 1))
  .compose(new spec())
  .compose(withSourcePlaces)
  .pipe(process.stdout);
