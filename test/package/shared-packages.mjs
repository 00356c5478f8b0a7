// Most of an install's work is reading the history of each package and unpacking it. These spare npm a second time.
import { existsSync, linkSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LOCKFILE, lockOf } from '../../tools/lockfile.mjs';

const OURS = 'node_modules/rte-ai-editor';

const isOther = ([path]) => path && !`${path}/`.startsWith(`${OURS}/`);
const entriesOf = (project) => Object.entries(lockOf(project).packages).filter(isOther);
const dependenciesOf = (project) =>
  entriesOf(project).filter(([, entry]) => !entry.dev && !entry.devOptional);
const lockWith = (entries) => ({ lockfileVersion: 3, packages: Object.fromEntries([['', {}], ...entries]) });
const write = (path, entries) => writeFileSync(path, `${JSON.stringify(lockWith(entries), null, 2)}\n`);

/** Leaves out npm's own records and links, and the package under test. */
function linkPackages(from, to, path = 'node_modules') {
  mkdirSync(join(to, path));
  for (const entry of readdirSync(join(from, path), { withFileTypes: true })) {
    const inner = `${path}/${entry.name}`;
    if (inner === OURS || inner.includes('node_modules/.')) continue;
    if (entry.isDirectory()) linkPackages(from, to, inner);
    else linkSync(join(from, inner), join(to, inner));
  }
}

/**
 * Gives a new project our versions of the package's dependencies, or those of a project that has just `installed` it,
 * with their files. `pins` is a folder with a lockfile for the rest. npm removes what is not needed.
 */
export function sharePackages(project, { installed, pins }) {
  const shared = dependenciesOf(installed ?? '.');
  const pinned = pins && existsSync(join(pins, LOCKFILE)) ? entriesOf(pins) : [];
  write(join(project, LOCKFILE), [...pinned, ...shared]);
  if (!installed) return;
  linkPackages(installed, project);
  // npm's record of what is installed, which has no package for another platform.
  const present = shared.filter(([path]) => existsSync(join(project, path)));
  write(join(project, 'node_modules', `.${LOCKFILE}`), present);
}

/** Unless `pins` has a lockfile, writes one of what the project has beyond our dependencies, without addresses. */
export function pinPackages(project, pins) {
  if (existsSync(join(pins, LOCKFILE))) return;
  const ours = new Map(dependenciesOf('.'));
  const { packages } = JSON.parse(readFileSync(join(project, LOCKFILE), 'utf8'));
  const own = Object.entries(packages)
    .filter((entry) => isOther(entry) && !ours.has(entry[0]))
    .map(([path, entry]) => [path, entry.link ? entry : { ...entry, resolved: undefined }]);
  write(join(pins, LOCKFILE), own);
}
