// The shape of ledger records, and how documents and records are named and encoded in a store.

import { createHash } from 'node:crypto';
import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import type { Store } from '../stores/store.js';
import { listOf } from '../validate.js';
import type { Member } from './access.js';

export const MOST_IN_A_POST = 500;
/**
 * The first record format with comment threads. Older pages would report such records as unreadable, so they
 * are sent only to pages that ask for `threads`.
 */
export const THREADS_FORMAT = 3;

/**
 * A suggestion, comment or reply in the ledger. Fields other than these four come from a page and are not
 * validated.
 */
export interface LedgerRecord extends Record<string, unknown> {
  id: string;
  status: string;
  revision?: number | null;
  writeId?: string | null;
}

export const documentKey = z.string().min(1).max(1000);
export const recordId = z.string().min(1).max(200);
export const status = z.enum(['pending', 'accepted', 'rejected']);

export const batchOf = <Item extends z.ZodType>(item: Item) => listOf(item, MOST_IN_A_POST);

/**
 * Returns the name under which a store keeps a document. It hashes the tenant with the key, so no key can
 * reach another tenant's document.
 */
export function documentOf({ tenantId, key }: Member): string {
  return createHash('sha256')
    .update(JSON.stringify([tenantId, key]))
    .digest('hex');
}

/**
 * Returns the document key without the prefix that the query parameter `prefix` names. A page adds such a prefix to
 * separate tenants in the browser's storage, which the server does not need.
 */
export function withoutKeyPrefix(given: unknown, prefix = ''): { key: unknown } {
  const { key } = Object(given) as { key: unknown };
  return { key: typeof key === 'string' && key.startsWith(prefix) ? key.slice(prefix.length) : key };
}

/**
 * Encodes an id for use in a store's keys. JSON escapes NUL and lone surrogates, which could otherwise make
 * two different ids collide.
 */
export const storable = (id: string) => JSON.stringify(id);

export const parsed = (json: string) => JSON.parse(json) as LedgerRecord;

/** Returns the stored records with these ids, by id. Unknown ids are left out. */
export async function recordsIn(store: Store, member: Member, ids: string[]) {
  const found = ids.length ? await store.find(documentOf(member), ids.map(storable)) : [];
  return new Map(found.map(parsed).map((record) => [record.id, record]));
}

export function toJson(record: LedgerRecord, mostBytes: number): string {
  let json: string | undefined;
  try {
    json = JSON.stringify(record);
  } catch {
    // A record that is nested too deeply to serialise is reported as too large.
  }
  if (json && Buffer.byteLength(json) <= mostBytes) return json;
  throw new RteError(
    'record-too-large',
    `The record ${storable(record.id)} is over the limit of ${mostBytes.toLocaleString('en')} bytes, so nothing was stored. Leave it out, or raise "limits.recordBytes".`,
  );
}
