// npm runs this on `npm install` in a clone, on `npm pack`, and when the package is installed from git.
import { spawnSync } from 'node:child_process';

// npm 10 runs it for `npm pack --ignore-scripts` too.
const isUnwanted = process.env.npm_config_ignore_scripts === 'true';
// From git, npm installs in a clone and then packs it. This marks the first step; one build is enough.
const isPackedNext = '_PACOTE_NO_PREPARE_' in process.env && process.env.INIT_CWD === process.cwd();

if (!isUnwanted && !isPackedNext) {
  // Standard output belongs to `npm pack`, which prints the file's name there.
  process.exitCode = spawnSync('npm run build', { shell: true, stdio: ['ignore', 2, 2] }).status ?? 1;
}
