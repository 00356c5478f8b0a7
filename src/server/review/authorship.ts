// Decides who may write what to a ledger record, and makes sure that nobody can forge its author or who
// decided on it.

import { isDeepStrictEqual } from 'node:util';
import { wordsOf } from '../../edits/changes/diff-parts.js';
import { sanitisedChange, isChange } from '../../edits/changes/validate.js';
import { type Member, assertMay, forbidden, may } from './access.js';
import type { LedgerRecord } from './records.js';

/** The fields that say who wrote a record. They are set when it is first stored, and can never be changed. */
const AUTHORSHIP = ['author', 'authorId', 'addedBy', 'origin'];
const DECISION = ['decidedBy', 'decidedAt'];
const PLACE = ['anchors', 'position'];

/**
 * Returns a copy of `record` with the named fields taken from `source`. A field that `source` lacks is
 * removed.
 */
function withFields(record: LedgerRecord, names: string[], source: Record<string, unknown>): LedgerRecord {
  const next = { ...record };
  for (const name of names) {
    if (source[name] === undefined) delete next[name];
    else next[name] = source[name];
  }
  return next;
}

const isComment = ({ kind, change }: LedgerRecord) =>
  kind === 'comment' && !(change as { edits?: unknown[] } | undefined)?.edits?.length;

/**
 * Whether the member wrote this record. One that an agent wrote for them does not count, or they could put their own
 * words under the agent's name. For an anonymous member, any other record without `authorId` counts.
 */
const isOwn = ({ anonymous, userId }: Member, { authorId, origin }: LedgerRecord) =>
  origin !== 'agent' && authorId === (anonymous ? undefined : userId);

/**
 * Whether a record is a model's output, or an agent's suggested edit. Anyone who may decide can change those.
 */
const isByModel = (record: LedgerRecord) =>
  (record.origin ?? 'ai') === 'ai' || (record.origin === 'agent' && !isComment(record));

/**
 * Returns a change's edits and marks, for comparison. They are sanitised first, because a page sanitises other people's
 * changes before it sends them back, and that must not count as an edit.
 */
function effectOf(change: unknown): unknown {
  if (!isChange(change)) return change;
  const { edits, marks } = sanitisedChange(change, () => '');
  return JSON.parse(JSON.stringify({ edits, marks }));
}

/**
 * Whether the sent record has the same content as the stored one. Its status, decision and place may differ.
 */
function saysTheSame(sent: LedgerRecord, stored: LedgerRecord): boolean {
  const isSame = (name: string) => (sent[name] || '') === (stored[name] || '');
  const isDerived = () =>
    !isComment(sent) && isChange(sent.change) && wordsOf(sent.change).text === sent.text;
  return (
    ['kind', 'reason', 'withdrawn', 'replyTo'].every(isSame) &&
    isDeepStrictEqual(effectOf(sent.change), effectOf(stored.change)) &&
    (isSame('text') || isDerived())
  );
}

/**
 * Returns a new record with its authorship set from the authenticated member, or the agent, instead of from
 * what the page claims.
 */
function withAuthor(member: Member, sent: LedgerRecord, agent: string | undefined): LedgerRecord {
  const { anonymous, userId, name = userId, signature } = member;
  const authorId = anonymous ? undefined : userId;
  if (agent)
    return withFields(sent, AUTHORSHIP, {
      origin: 'agent',
      author: agent,
      authorId,
      addedBy: authorId && name,
    });
  if (sent.origin === 'agent') throw forbidden('Only an agent that is connected over MCP can write as one.');
  if (anonymous) return withFields(sent, ['authorId'], {});
  // On a server with no user names or roles, a record that names no author is stored as it was sent.
  if (!signature && !AUTHORSHIP.some((field) => field in sent)) return sent;
  const names = sent.origin === 'file' ? { author: sent.author, addedBy: name } : { author: name };
  return withFields(sent, AUTHORSHIP, { origin: sent.origin, authorId, ...names });
}

function assertMayWrite(member: Member, record: LedgerRecord): void {
  if (isComment(record)) return;
  assertMay(member, 'suggest', 'suggest an edit');
  if (record.status === 'accepted') assertMay(member, 'decide', 'accept an edit, or change an accepted one');
}

/**
 * Throws unless the member may give this record this status. The same rule decides what they may add to the
 * review log.
 */
export function assertMayDecide(member: Member, record: LedgerRecord | undefined, status: string): void {
  if (record && isOwn(member, record)) assertMayWrite(member, { ...record, status });
  else assertMay(member, 'decide', 'decide on what someone else wrote');
}

/**
 * Returns the record to store when a member updates an existing one. Throws if they may not make that update.
 */
function updatedRecord(member: Member, sent: LedgerRecord, stored: LedgerRecord): LedgerRecord {
  const decides = may(member, 'decide');
  if (isOwn(member, stored) || (decides && isByModel(stored))) {
    for (const record of [stored, sent]) assertMayWrite(member, record);
    return withFields(sent, AUTHORSHIP, stored);
  }
  if (!saysTheSame(sent, stored)) throw forbidden('Nobody can change or withdraw what someone else wrote.');
  if (sent.status !== stored.status) assertMayDecide(member, stored, sent.status);
  // The result starts from the stored record, so that a field which `saysTheSame` does not compare cannot be
  // changed either.
  return withFields(stored, ['writeId', ...(decides ? ['status', ...DECISION, ...PLACE] : [])], sent);
}

/**
 * Returns the record to store when a member sends one, or throws if they may not write it. `agent` is the
 * name of the MCP agent that writes on the member's behalf, if any.
 */
export function admitted(
  member: Member,
  sent: LedgerRecord,
  stored: LedgerRecord | undefined,
  agent?: string,
): LedgerRecord {
  if (!stored) assertMayWrite(member, sent);
  const record = stored ? updatedRecord(member, sent, stored) : withAuthor(member, sent, agent);
  const { signature } = member;
  if (!signature && record.authorId === undefined) return record;
  // Each reply is a separate record with its own author. A `replies` list inside a record could forge those
  // authors, so it is removed.
  const bare = withFields(record, ['replies'], {});
  if (!signature) return bare;
  if (record.status === stored?.status) return withFields(bare, DECISION, stored);
  const decision = record.status === 'pending' ? {} : { decidedBy: signature, decidedAt: record.decidedAt };
  return withFields(bare, DECISION, decision);
}
