// Uses Node alone, because it also decides whether to install the packages.
import { execSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

const STAMPS = 'node_modules/.cache/rte-ai-editor/stamps';

function filesAt(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [path] : [];
  return readdirSync(path).flatMap((name) => filesAt(join(path, name)));
}

/** A hash of the files' names and contents. Their times would miss a file that was put back from a backup. */
function fingerprint(paths) {
  const hash = createHash('sha256').update(`${process.version} ${process.platform} ${process.arch}`);
  for (const file of paths.flatMap(filesAt).sort()) hash.update(`\0${file}\0`).update(readFileSync(file));
  return hash.digest('hex');
}

/** Runs a command, unless the files and folders in `inputs` and `outputs` are as they were when it last succeeded. */
export function runIfChanged(name, { command, inputs, outputs }) {
  const stamp = join(STAMPS, name);
  // The inputs are read first, so that a file saved during the command counts as a change the next time.
  const before = fingerprint(inputs);
  const state = () => `${before} ${fingerprint(outputs)}`;
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === state()) return;
  rmSync(stamp, { force: true });
  const PATH = [resolve('node_modules/.bin'), process.env.PATH].join(delimiter);
  execSync(command, { stdio: 'inherit', env: { ...process.env, PATH } });
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(stamp, state());
}
