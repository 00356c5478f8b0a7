// `node node.mjs [FILE...]` runs these Node tests, or all. `node --test` would sort them by name.
import { availableParallelism } from 'node:os';
import { run } from 'node:test';
import { spec } from 'node:test/reporters';
import { pack } from '../package/support.mjs';
import { bundled, withSourcePlaces } from './bundles.mjs';
import { needsBuild, runsInNode, testFiles } from './files.mjs';
import { grouped } from './groups.mjs';

const chosen = process.argv.length > 2 ? process.argv.slice(2) : testFiles().filter(runsInNode);
// These install and build for minutes. Started last, they would leave the other cores idle.
const long = chosen.filter(needsBuild);
if (long.length > 1) await pack();

run({
  files: await bundled([
    ...long.map((file) => [file]),
    ...grouped(chosen.filter((file) => !needsBuild(file))),
  ]),
  // One more than the cores, since tests also wait.
  concurrency: availableParallelism() + 1,
  // For a whole file, which shares the cores with several others.
  timeout: 1_800_000,
})
  .on('test:fail', ({ todo }) => todo || (process.exitCode = 1))
  .compose(new spec())
  .compose(withSourcePlaces)
  .pipe(process.stdout);
