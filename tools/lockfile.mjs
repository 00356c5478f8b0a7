// Uses Node alone, because it helps to install the packages.
import { execSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';

export const LOCKFILE = 'package-lock.json';

let registry;

/**
 * A project's lockfile, with each package's address in this machine's registry. Ours names none, and npm would read
 * the whole history of every package to find it, which is two fifths of an install.
 */
export function lockOf(project) {
  const lock = JSON.parse(readFileSync(join(project, LOCKFILE), 'utf8'));
  registry ??= execSync('npm config get registry', { encoding: 'utf8' }).trim().replace(/\/$/, '');
  for (const [path, entry] of Object.entries(lock.packages)) {
    const name = entry.name ?? path.split('node_modules/').at(-1);
    const address = `${registry}/${name}/-/${basename(name)}-${entry.version}.tgz`;
    if (entry.integrity) entry.resolved ??= address;
  }
  return lock;
}

export const copyLockfile = (from, to) => writeFileSync(join(to, LOCKFILE), JSON.stringify(lockOf(from)));
