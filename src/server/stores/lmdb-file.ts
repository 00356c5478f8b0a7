// Opens the LMDB file of the review store, after checking that it is intact and has a known format.

import { open as openFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Key, RootDatabase } from 'lmdb';
import { RteError } from '../../protocol/errors.js';
import { makeDataDir } from '../data-dir.js';

const FILE = 'review.mdb';
const VERSION = 1;
const MAGIC = 0xbeefc0de;
/** The byte offsets of fields in an LMDB file's first page, as written on 64-bit little-endian machines. */
const AT = { magic: 24, pageSize: 48, roots: [88, 136] };
const HAS_THAT_LAYOUT = ['x64', 'arm64'].includes(process.arch);
/** The size of the two meta pages that every LMDB file starts with. */
const SMALLEST_FILE = 8192;

export type Database = RootDatabase<unknown, Key>;

const damaged = (problem: string) =>
  new RteError('store-damaged', `${FILE} in the data directory ${problem}. It was left as it is.`);

/**
 * Whether the file has LMDB's magic number, and the root pages of its trees lie within it. A truncated copy
 * usually lacks one of those roots.
 */
function looksWhole(start: Buffer, size: number): boolean {
  if (size < SMALLEST_FILE || start.readUInt32LE(AT.magic) !== MAGIC) return false;
  const pages = Math.floor(size / start.readUInt32LE(AT.pageSize));
  return AT.roots.every((at) => start.readBigInt64LE(at) < pages);
}

/**
 * Throws if a file that is not empty is no intact LMDB file. LMDB itself may crash the process on such a
 * file.
 */
async function assertIsLmdb(path: string): Promise<void> {
  // The file is opened for appending, so that missing write permission also shows here, with a clear error.
  const file = await openFile(path, 'a+', 0o600);
  try {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(SMALLEST_FILE), 0, SMALLEST_FILE, 0);
    if (!bytesRead || !HAS_THAT_LAYOUT || looksWhole(buffer, (await file.stat()).size)) return;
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
  // With `overlappingSync` off, a commit resolves only after it has been flushed to disk.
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
