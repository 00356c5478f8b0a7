import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

export const DEFAULT_DATA_DIR = '.rte-ai-data';

/** A directory that we make holds documents and keys, so it is private and stays out of git. */
export async function makeDataDir(directory: string): Promise<void> {
  const isNew = await mkdir(directory, { recursive: true, mode: 0o700 });
  if (isNew) await writeFile(join(directory, '.gitignore'), '*\n');
}
