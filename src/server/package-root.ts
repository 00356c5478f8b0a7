import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** Found from this file, never from the working directory, whose files are not ours to serve. */
export function packageRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return folder;
}

/** A host that bundles the server may have left the manifest behind. */
export function packageVersion(): string {
  const path = join(packageRoot(), 'package.json');
  const manifest = JSON.parse(existsSync(path) ? readFileSync(path, 'utf8') : '{}') as { version?: string };
  return manifest.version ?? '0.0.0';
}
