// Remembers which blocks of a document a check has been through, so that a later run asks only about the others.
import { createHash } from 'node:crypto';
import { z } from 'zod';
import type { Passage } from '../../edits/document/passage.js';
import { digestOf } from '../documents/documents.js';
import type { Member } from '../review/access.js';
import { documentOf } from '../review/records.js';
import type { Store } from '../stores/store.js';

const MOST_CHECKS = 10_000;

const stored = z.object({
  version: z.literal(1),
  /** The ledger that has the check's suggestions. If that was deleted, the blocks must be asked about again. */
  ledger: z.string().optional(),
  /** The version of the file, once all of its blocks are done. */
  file: z.string().optional(),
  blocks: z.array(z.string()),
});

/** The notes are kept as the records of another document, whose name no key can give. */
const nameOf = ({ tenantId, key }: Member) =>
  createHash('sha256')
    .update(JSON.stringify([tenantId, key, 'checked']))
    .digest('hex');

const ledgerOf = async (store: Store, member: Member) =>
  (await store.changes(documentOf(member), undefined, 1)).epoch;

/** Names each passage by its content and by how often that occurs, so a new copy of a checked block is not skipped. */
export function namesOf(passages: Passage[]): Map<number, string> {
  const digests = passages.map(({ source: { kind, runs } }) => digestOf(JSON.stringify([kind, runs])));
  const counts = new Map<string, number>();
  for (const digest of digests) counts.set(digest, (counts.get(digest) ?? 0) + 1);
  return new Map(passages.map(({ block }, at) => [block, `${digests[at]}*${counts.get(digests[at]!)}`]));
}

export interface Checked {
  file: string | undefined;
  blocks: Set<string>;
}

/** `signature` names the check, with all that its result depends on. A note in an unknown format counts as none. */
export async function loadChecked(
  store: Store | undefined,
  member: Member,
  signature: string,
): Promise<Checked> {
  const [json] = (await store?.find(nameOf(member), [signature])) ?? [];
  const note = json ? stored.safeParse(JSON.parse(json)).data : undefined;
  const isValid = note && (!note.ledger || note.ledger === (await ledgerOf(store!, member)));
  return isValid ? { file: note.file, blocks: new Set(note.blocks) } : { file: undefined, blocks: new Set() };
}

export async function saveChecked(
  store: Store,
  member: Member,
  signature: string,
  { file, blocks }: Checked,
) {
  const note = { version: 1, ledger: await ledgerOf(store, member), file, blocks: [...blocks] };
  const write = { id: signature, base: 1, revision: 1, writeId: '', json: JSON.stringify(note) };
  await store.write(nameOf(member), [write], MOST_CHECKS);
}
