import { createHash } from 'node:crypto';
import { z } from 'zod';
import { RteError } from '../../protocol/errors.js';
import type { Caller } from '../resolver.js';

const MOST_IN_A_POST = 500;

export const documentKey = z.string().min(1).max(1000);
export const recordId = z.string().min(1).max(200);
export const status = z.enum(['pending', 'accepted', 'rejected']);

/** The length is checked first, because a million wrong items would take seconds to report. */
export const batchOf = <Item extends z.ZodType>(item: Item) =>
  z.array(z.any()).max(MOST_IN_A_POST).pipe(z.array(item));

/** The one name under which a store knows a document. No key of one tenant gives another tenant's. */
export function documentOf({ tenantId }: Caller, key: string): string {
  return createHash('sha256')
    .update(JSON.stringify([tenantId, key]))
    .digest('hex');
}

/** As JSON, a string has no NUL or half surrogate, which a store's keys could not tell apart. */
export const storable = (id: string) => JSON.stringify(id);

export function toJson(record: { id: string }, mostBytes: number): string {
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
