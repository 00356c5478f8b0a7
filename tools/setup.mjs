// `setup.mjs [demo|all]` installs the npm packages, and then builds what the demo needs, or everything. It skips each
// step whose result is up to date.
import { runIfChanged } from './if-changed.mjs';

const BUILDS = {
  demo: 'npm run clean && rollup -c --environment NO_CLASSIC',
  all: 'npm run build',
};
const manifests = ['package.json', 'package-lock.json'];
const sources = ['src', 'demo/src', 'tools', 'rollup.config.mjs', 'tsconfig.json', 'tsconfig.angular.json'];

runIfChanged('packages', {
  command: 'npm ci --include=dev --ignore-scripts --no-audit --no-fund',
  inputs: manifests,
  outputs: ['node_modules/.package-lock.json'],
});
const [, , build] = process.argv;
if (build)
  runIfChanged(build, {
    command: BUILDS[build],
    inputs: [...manifests, ...sources, 'custom-elements.json'],
    outputs: ['dist'],
  });
