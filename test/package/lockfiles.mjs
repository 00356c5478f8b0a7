// Most of an install's work is reading the history of each package and unpacking it. These spare npm a second time.
import { execSync } from 'node:child_process';
import { existsSync, linkSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';

const LOCKFILE = 'package-lock.json';
const OURS = 'node_modules/rte-ai-editor';

/** With each package's address. Without that, npm reads its history even if the cache has the package itself. */
function lockOf(project) {
  const lock = JSON.parse(readFileSync(join(project, LOCKFILE), 'utf8'));
  const registry = execSync('npm config get registry', { encoding: 'utf8' }).trim().replace(/\/$/, '');
  for (const [path, entry] of Object.entries(lock.packages)) {
    const name = entry.name ?? path.split('node_modules/').at(-1);
    const address = `${registry}/${name}/-/${basename(name)}-${entry.version}.tgz`;
    if (entry.integrity) entry.resolved ??= address;
  }
  return lock;
}

export const copyLockfile = (from, to) => writeFileSync(join(to, LOCKFILE), JSON.stringify(lockOf(from)));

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

/** Gives a new project the dependencies that another has just installed for our package. npm removes what is not needed. */
export function shareDependencies(from, to) {
  const { lockfileVersion, packages } = lockOf(from);
  const entries = Object.entries(packages).filter(([path]) => path && !`${path}/`.startsWith(`${OURS}/`));
  const lockWith = (entries) => JSON.stringify({ lockfileVersion, packages: Object.fromEntries(entries) });
  linkPackages(from, to);
  writeFileSync(join(to, LOCKFILE), lockWith([['', {}], ...entries]));
  // npm's record of what is installed, which has no package for another platform.
  const installed = entries.filter(([path]) => existsSync(join(to, path)));
  writeFileSync(join(to, 'node_modules', `.${LOCKFILE}`), lockWith(installed));
}
