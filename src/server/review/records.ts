import { createHash } from 'node:crypto';
import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import type { Store } from '../stores/store.js';
import { listOf } from '../validate.js';
import type { Member } from './access.js';

export const MOST_IN_A_POST = 500;
/** Pages that do not ask for `threads` would report records from this format on as unreadable. */
export const THREADS_FORMAT = 3;

/** A suggestion, comment or reply. Its other fields came from a page, and may hold anything. */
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

/** The one name under which a store knows a document. No key of one tenant gives another tenant's. */
export function documentOf({ tenantId, key }: Member): string {
  return createHash('sha256')
    .update(JSON.stringify([tenantId, key]))
    .digest('hex');
}

/** As JSON, a string has no NUL or half surrogate, which a store's keys could not tell apart. */
export const storable = (id: string) => JSON.stringify(id);

export const parsed = (json: string) => JSON.parse(json) as LedgerRecord;

/** Those of some records that are stored, by id. */
export async function recordsIn(store: Store, member: Member, ids: string[]) {
  const found = ids.length ? await store.find(documentOf(member), ids.map(storable)) : [];
  return new Map(found.map(parsed).map((record) => [record.id, record]));
}

export function toJson(record: LedgerRecord, mostBytes: number): string {
  let json: string | undefined;
  try {
    json = JSON.stringify(record);
  } catch {
    // Nested too deeply.
  }
  if (json && Buffer.byteLength(json) <= mostBytes) return json;
  throw new RteError(
    'record-too-large',
    `The record ${storable(record.id)} is over the limit of ${mostBytes.toLocaleString('en')} bytes, so nothing was stored. Leave it out, or raise "limits.recordBytes".`,
  );
}
