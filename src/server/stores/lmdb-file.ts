import { open as openFile } from 'node:fs/promises';
import { endianness } from 'node:os';
import { join } from 'node:path';
import type { Key, RootDatabase } from 'lmdb';
import { RteError } from '../../protocol/errors.js';
import { makeDataDir } from '../data-dir.js';

const FILE = 'review.mdb';
const VERSION = 1;
/** LMDB's signature, and its place in the first page. */
const MAGIC = { value: 0xbeefc0de, offset: 24 };
/** The two pages that every such file starts with. */
const SMALLEST_FILE = 8192;

export type Database = RootDatabase<unknown, Key>;

const damaged = (problem: string) =>
  new RteError('store-damaged', `${FILE} in the data directory ${problem}. It was left as it is.`);

/** Given any other file, LMDB may crash the process. */
async function assertIsLmdb(path: string): Promise<void> {
  // Opening it to append also finds out, in plain words, whether it may be written.
  const file = await openFile(path, 'a+', 0o600);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(SMALLEST_FILE), 0, SMALLEST_FILE, 0);
    const magic = buffer[`readUInt32${endianness()}`](MAGIC.offset);
    if (bytesRead === 0 || (bytesRead === SMALLEST_FILE && magic === MAGIC.value)) return;
    throw damaged('is damaged, or is not a review store. Restore it from a backup, or move it away');
  } finally {
    await file.close();
  }
}

export async function openDatabase(directory: string): Promise<Database> {
  const path = join(directory, FILE);
  await makeDataDir(directory);
  await assertIsLmdb(path);
  const { open } = await import('lmdb');
  // Without overlapping, a commit resolves only once it is on the disk.
  const database: Database = open({ path, encoding: 'json', overlappingSync: false });
  const version = database.get('version');
  if (version === undefined) await database.put('version', VERSION);
  else if (version !== VERSION) {
    await database.close();
    throw damaged(
      `has format ${JSON.stringify(version)}, but this version reads ${VERSION}. Update the package`,
    );
  }
  return database;
}
