import { isDeepStrictEqual } from 'node:util';
import { wordsOf } from '../../edits/changes/diff-parts.js';
import { disarmed, isChange } from '../../edits/changes/validate.js';
import { type Member, assertMay, forbidden, may } from './access.js';
import type { LedgerRecord } from './records.js';

/** Set when a record is first stored, and never again. */
const AUTHORSHIP = ['author', 'authorId', 'addedBy', 'origin'];
const DECISION = ['decidedBy', 'decidedAt'];
const PLACE = ['anchors', 'position'];

/** `record`, with these fields as `source` has or lacks them. */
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

/** What an agent wrote is not its user's to change, or its name would prove nothing. */
const isOwn = ({ anonymous, userId }: Member, { authorId, origin }: LedgerRecord) =>
  origin !== 'agent' && authorId === (anonymous ? undefined : userId);

const isByModel = (record: LedgerRecord) =>
  (record.origin ?? 'ai') === 'ai' || (record.origin === 'agent' && !isComment(record));

/** What a change does. A page disarms the changes of others, so that is no difference. */
function effectOf(change: unknown): unknown {
  if (!isChange(change)) return change;
  const { edits, marks } = disarmed(change, () => '');
  return JSON.parse(JSON.stringify({ edits, marks }));
}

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

function signed(member: Member, sent: LedgerRecord, agent: string | undefined): LedgerRecord {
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
  // A record that names nobody, on a server with no names or roles, is stored as it came.
  if (!signature && !AUTHORSHIP.some((field) => field in sent)) return sent;
  const names = sent.origin === 'file' ? { author: sent.author, addedBy: name } : { author: name };
  return withFields(sent, AUTHORSHIP, { origin: sent.origin, authorId, ...names });
}

function assertMayWrite(member: Member, record: LedgerRecord): void {
  if (isComment(record)) return;
  assertMay(member, 'suggest', 'suggest an edit');
  if (record.status === 'accepted') assertMay(member, 'decide', 'accept an edit, or change an accepted one');
}

/** Whether a member may give a stored record this status, which is also what they may put in the review log. */
export function assertMayDecide(member: Member, record: LedgerRecord | undefined, status: string): void {
  if (record && isOwn(member, record)) assertMayWrite(member, { ...record, status });
  else assertMay(member, 'decide', 'decide on what someone else wrote');
}

function changed(member: Member, sent: LedgerRecord, stored: LedgerRecord): LedgerRecord {
  const decides = may(member, 'decide');
  if (isOwn(member, stored) || (decides && isByModel(stored))) {
    for (const record of [stored, sent]) assertMayWrite(member, record);
    return withFields(sent, AUTHORSHIP, stored);
  }
  if (!saysTheSame(sent, stored)) throw forbidden('Nobody can change or withdraw what someone else wrote.');
  if (sent.status !== stored.status) assertMayDecide(member, stored, sent.status);
  // Starting from the stored record, no field that the comparison passes over can carry a change.
  return withFields(stored, ['writeId', ...(decides ? ['status', ...DECISION, ...PLACE] : [])], sent);
}

/**
 * The record to store when a member sends one, or an error if they may not. `agent` names the outside agent that
 * writes for them.
 */
export function admitted(
  member: Member,
  sent: LedgerRecord,
  stored: LedgerRecord | undefined,
  agent?: string,
): LedgerRecord {
  if (!stored) assertMayWrite(member, sent);
  const record = stored ? changed(member, sent, stored) : signed(member, sent, agent);
  const { signature } = member;
  if (!signature && record.authorId === undefined) return record;
  // Each reply is a record with an author of its own, so a list of them here could only be a forgery.
  const bare = withFields(record, ['replies'], {});
  if (!signature) return bare;
  if (record.status === stored?.status) return withFields(bare, DECISION, stored);
  const decision = record.status === 'pending' ? {} : { decidedBy: signature, decidedAt: record.decidedAt };
  return withFields(bare, DECISION, decision);
}
