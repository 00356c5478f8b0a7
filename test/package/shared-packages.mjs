// Most of an install's work is reading the history of each package and unpacking it. These spare npm a second time.
import {
  copyFileSync,
  existsSync,
  linkSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { LOCKFILE, lockOf } from '../../tools/lockfile.mjs';

const OURS = 'node_modules/rte-ai-editor';

const isOther = ([path]) => path && !`${path}/`.startsWith(`${OURS}/`);
const entriesOf = (project) => Object.entries(lockOf(project).packages).filter(isOther);
const dependencies = () => entriesOf('.').filter(([, entry]) => !entry.dev && !entry.devOptional);
const lockWith = (entries) => ({ lockfileVersion: 3, packages: Object.fromEntries([['', {}], ...entries]) });
const write = (path, entries) => writeFileSync(path, `${JSON.stringify(lockWith(entries), null, 2)}\n`);

function linkFile(from, to) {
  try {
    linkSync(from, to);
  } catch {
    // A link cannot lead to another disk or mount.
    copyFileSync(from, to);
  }
}

/** Without the packages inside it. */
function linkFolder(from, to) {
  mkdirSync(to, { recursive: true });
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    if (entry.name === 'node_modules') continue;
    (entry.isDirectory() ? linkFolder : linkFile)(join(from, entry.name), join(to, entry.name));
  }
}

/** Links those of the `wanted` packages that the checkout has, and returns them. */
function linkPackages(project, wanted) {
  const installed = entriesOf('.').filter(([path]) => existsSync(path));
  const folders = new Map(installed.map(([path, { integrity }]) => [integrity, path]));
  const linked = new Map();
  for (const [path, entry] of wanted) {
    const outer = /(.*)\/node_modules\//.exec(path)?.[1];
    // npm sets up commands and runs scripts only for what it unpacks itself.
    const needsNpm = entry.bin || entry.hasInstallScript || (outer && !linked.has(outer));
    if (needsNpm || !folders.has(entry.integrity)) continue;
    linkFolder(folders.get(entry.integrity), join(project, path));
    linked.set(path, entry);
  }
  return linked;
}

/**
 * Gives a new project our versions of the package's dependencies, with their files. `pins` is a folder with a lockfile
 * for the rest. npm adds what is missing, and removes what is not needed.
 */
export function sharePackages(project, pins) {
  const pinned = pins && existsSync(join(pins, LOCKFILE)) ? entriesOf(pins) : [];
  const wanted = new Map([...pinned, ...dependencies()]);
  write(join(project, LOCKFILE), wanted);
  // This is npm's record of what is installed.
  write(join(project, 'node_modules', `.${LOCKFILE}`), linkPackages(project, wanted));
}

/** Unless `pins` has a lockfile, writes one of what the project has beyond our dependencies, without addresses. */
export function pinPackages(project, pins) {
  if (existsSync(join(pins, LOCKFILE))) return;
  const ours = new Map(dependencies());
  const { packages } = JSON.parse(readFileSync(join(project, LOCKFILE), 'utf8'));
  const own = Object.entries(packages)
    .filter((entry) => isOther(entry) && !ours.has(entry[0]))
    .map(([path, entry]) => [path, entry.link ? entry : { ...entry, resolved: undefined }]);
  write(join(pins, LOCKFILE), own);
}
