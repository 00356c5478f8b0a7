import { realpath, stat } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';
import type { FileSource } from './types.js';

export interface StoredFile {
  path: string;
  url: string;
  /** This string changes whenever the file does, so it can be used in the names of scaled copies. */
  version: string;
}

function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

export function urlOf(baseUrl: string, relativePath: string): string {
  return [baseUrl.replace(/\/$/, ''), ...relativePath.split(sep).map(encodeURIComponent)].join('/');
}

/**
 * Finds a file under the source's `root`. A path that leaves `root`, through `..` or a symbolic link, gives
 * `'outside'`.
 */
export async function locate(
  source: FileSource,
  stated: string,
): Promise<StoredFile | 'outside' | 'missing'> {
  const root = await realpath(source.root);
  const wanted = join(root, stated);
  if (!isWithin(root, wanted)) return 'outside';
  const path = await realpath(wanted).catch(() => undefined);
  if (!path) return 'missing';
  if (!isWithin(root, path)) return 'outside';
  const facts = await stat(path);
  if (!facts.isFile()) return 'missing';
  const inRoot = relative(root, wanted);
  return { path, url: urlOf(source.baseUrl, inRoot), version: `${inRoot}:${facts.size}:${facts.mtimeMs}` };
}
