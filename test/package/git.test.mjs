// Against the build that an install from git makes.
import { cpSync } from 'node:fs';
import { basename } from 'node:path';
import { describe } from 'node:test';
import { pathToFileURL } from 'node:url';
import { testInstalled } from './installed.mjs';
import { install, outsideFolder, run } from './support.mjs';

// The repository has the files as they are now, committed or not, and nothing that was built.
const repository = outsideFolder();
const filter = (path) => !['.git', '.env', 'node_modules', 'dist'].includes(basename(path));
cpSync('.', repository, { recursive: true, filter });
const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false'];
for (const step of [['init'], ['add', '.'], ['commit', '--message', 'Everything']])
  await run(repository, ['git', ...settings.flatMap((setting) => ['-c', setting]), ...step]);

const project = await install(outsideFolder(), [`git+${pathToFileURL(repository)}`]);

describe('installed from a git+file:// URL', () => testInstalled(project));
