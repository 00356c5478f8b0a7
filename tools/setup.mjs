// Installs the npm packages, unless they are as the lockfile has them.
import { existsSync, readFileSync } from 'node:fs';
import { run } from './command.mjs';
import { ifChanged } from './if-changed.mjs';

const INSTALLED = 'node_modules/.package-lock.json';

/** The manifest of each package stands for it, so that one that was deleted or swapped is noticed. */
function outputs() {
  const folders = existsSync(INSTALLED) ? Object.keys(JSON.parse(readFileSync(INSTALLED)).packages) : [];
  return [INSTALLED, ...folders.map((folder) => `${folder}/package.json`)];
}

await ifChanged('packages', { inputs: ['package.json', 'package-lock.json'], outputs }, () =>
  run('npm install --include=dev --no-audit --no-fund --ignore-scripts'),
);
