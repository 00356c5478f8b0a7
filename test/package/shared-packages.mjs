// Most of an install's work is reading the history of each package and unpacking it. These spare npm a second time.
import { existsSync, linkSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { LOCKFILE, lockOf } from '../../tools/lockfile.mjs';

const OURS = 'node_modules/rte-ai-editor';

const lockWith = (entries) => JSON.stringify({ lockfileVersion: 3, packages: Object.fromEntries(entries) });

/** Gives a new project the versions that another has of our package's dependencies. npm removes what is not needed. */
export function shareVersions(from, to) {
  const entries = Object.entries(lockOf(from).packages).filter(
    ([path, { dev, devOptional }]) => path && !dev && !devOptional && !`${path}/`.startsWith(`${OURS}/`),
  );
  writeFileSync(join(to, LOCKFILE), lockWith([['', {}], ...entries]));
  return entries;
}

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

/** The same with their files, from a project that has just installed our package and nothing else. */
export function sharePackages(from, to) {
  const entries = shareVersions(from, to);
  linkPackages(from, to);
  // npm's record of what is installed, which has no package for another platform.
  const installed = entries.filter(([path]) => existsSync(join(to, path)));
  writeFileSync(join(to, 'node_modules', `.${LOCKFILE}`), lockWith(installed));
}
