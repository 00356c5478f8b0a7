import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const LOCK_TRIES = 60;

export const isRoot = process.getuid?.() === 0;

/** The path of the first of these programs that is on `PATH`. */
export function onPath(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

function aptGet(...step) {
  const asRoot = isRoot ? [] : ['sudo', '-n'];
  const [command, ...args] = [...asRoot, 'env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', ...step];
  for (let tries = 1; ; tries++) {
    const { stderr } = spawnSync(command, args, { stdio: ['ignore', 'ignore', 'pipe'], encoding: 'utf8' });
    // Another test file may be installing something at the same moment.
    if (!/held by process/.test(stderr) || tries === LOCK_TRIES) return process.stderr.write(stderr ?? '');
    spawnSync('sleep', ['5']);
  }
}

const isInstalled = (name) =>
  spawnSync('dpkg-query', ['-Wf', '${Status}', name], { encoding: 'utf8' }).stdout === 'install ok installed';

/** Tries to install those of the packages that are missing, where there is apt. The caller checks what came of it. */
export function installFromDebian(packages) {
  const missing = onPath('apt-get') ? packages.filter((name) => !isInstalled(name)) : [];
  if (!missing.length) return;
  console.log(`Installing system packages with apt-get: ${missing.join(' ')}`);
  aptGet('update');
  aptGet('install', '-y', '--no-install-recommends', ...missing);
}
