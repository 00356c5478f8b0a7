// Installs the npm packages, unless they are as the lockfile has them.
import { copyFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { run } from './command.mjs';
import { ifChanged } from './if-changed.mjs';
import { LOCKFILE, copyLockfile } from './lockfile.mjs';

const INSTALLED = `node_modules/.${LOCKFILE}`;
const ASIDE = '.installing';
const FLAGS = '--include=dev --no-audit --no-fund --ignore-scripts';

/** The manifest of each package stands for it, so that one that was deleted or swapped is noticed. */
function outputs() {
  const folders = existsSync(INSTALLED) ? Object.keys(JSON.parse(readFileSync(INSTALLED)).packages) : [];
  return [INSTALLED, ...folders.map((folder) => `${folder}/package.json`)];
}

const update = () => run(`npm install ${FLAGS}`);

/** In a folder of its own, so that the addresses stay out of our lockfile. */
async function installAnew() {
  try {
    mkdirSync(ASIDE, { recursive: true });
    copyFileSync('package.json', `${ASIDE}/package.json`);
    copyLockfile('.', ASIDE);
    await run(`npm ci --prefix ${ASIDE} ${FLAGS}`);
    renameSync(`${ASIDE}/node_modules`, 'node_modules');
  } finally {
    rmSync(ASIDE, { recursive: true, force: true });
  }
}

// A registry may lay its addresses out otherwise, or the lockfile may be behind. npm's own way copes with both.
await ifChanged('packages', { inputs: ['package.json', LOCKFILE], outputs }, () =>
  existsSync('node_modules') ? update() : installAnew().catch(update),
);
