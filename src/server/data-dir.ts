import { mkdir, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

export const DEFAULT_DATA_DIR = '.rte-ai-data';

/**
 * Creates the data directory if it is missing. It will hold documents and keys, so only its owner can read it, and git
 * ignores it.
 */
export async function makeDataDir(directory: string): Promise<void> {
  const isNew = await mkdir(directory, { recursive: true, mode: 0o700 });
  if (isNew) await writeFile(join(directory, '.gitignore'), '*\n');
}
