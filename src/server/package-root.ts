import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/**
 * The folder of this package. It is found from this file and not from the working directory, because its files are
 * served over HTTP.
 */
export function packageRoot(): string {
  let folder = dirname(fileURLToPath(import.meta.url));
  while (!existsSync(join(folder, 'package.json')) && folder !== dirname(folder)) folder = dirname(folder);
  return folder;
}

/** The version of this package, or `0.0.0` if a host has bundled the server without our `package.json`. */
export function packageVersion(): string {
  const path = join(packageRoot(), 'package.json');
  const manifest = JSON.parse(existsSync(path) ? readFileSync(path, 'utf8') : '{}') as { version?: string };
  return manifest.version ?? '0.0.0';
}
