// Uses Node alone, because it also decides whether to install the packages.
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const STAMPS = 'node_modules/.cache/rte-ai-editor/stamps';

function filesAt(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats?.isDirectory()) return stats ? [path] : [];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesAt(join(path, name)));
}

/** Of names and contents. Times would miss a file that was put back, and count one that was only touched. */
function fingerprint(paths) {
  const hash = createHash('sha256').update(`${process.version} ${process.platform} ${process.arch}`);
  for (const file of paths.flatMap(filesAt)) hash.update(`\0${file}\0`).update(readFileSync(file));
  return hash.digest('hex');
}

/** Does `work`, unless the files and folders in `inputs` and `outputs()` are as they were when it last succeeded. */
export async function ifChanged(name, { inputs, outputs }, work) {
  const stamp = join(STAMPS, name);
  // Taken first, so that a file saved during the work counts as a change the next time.
  const before = fingerprint(inputs);
  const state = () => `${before} ${fingerprint(outputs())}`;
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === state()) return;
  rmSync(stamp, { force: true });
  await work();
  mkdirSync(STAMPS, { recursive: true });
  writeFileSync(stamp, state());
}
