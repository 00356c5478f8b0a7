import { cpSync } from 'node:fs';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { copyLockfile } from '../../tools/lockfile.mjs';
import { install, outsideFolder, run } from './support.mjs';

/** A repository of the files as they are now, committed or not, and with nothing built. */
async function gitUrl() {
  const folder = outsideFolder();
  const filter = (path) => !['.git', '.env', 'node_modules', 'dist'].includes(basename(path));
  cpSync('.', folder, { recursive: true, filter });
  copyLockfile('.', folder);
  const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false'];
  for (const step of [['init'], ['add', '.'], ['commit', '--message', 'Everything']])
    await run(folder, ['git', ...settings.flatMap((setting) => ['-c', setting]), ...step]);
  return `git+${pathToFileURL(folder)}`;
}

/** A project that has installed the package from git, once for this process and those that it starts. */
export async function projectFromGit() {
  return (process.env.TEST_GIT_PROJECT ??= await install(outsideFolder(), [await gitUrl()]));
}
