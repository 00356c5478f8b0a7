import { realpath, stat } from 'node:fs/promises';
import { isAbsolute, join, relative, sep } from 'node:path';
import type { FileSource } from './types.js';

export interface StoredFile {
  path: string;
  url: string;
  /** Changes whenever the file does. */
  version: string;
}

function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

export function urlOf(baseUrl: string, relativePath: string): string {
  return [baseUrl.replace(/\/$/, ''), ...relativePath.split(sep).map(encodeURIComponent)].join('/');
}

/** Finds a file in the source. Neither `..` nor a symbolic link leads out of it. */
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
