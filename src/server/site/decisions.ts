// Carries out a person's decision on suggestions in several documents, none of which they have open.
import { z } from 'zod';
import { newId } from '../../protocol/ids.js';
import { logLineOf } from '../../review/ledger/outbox.js';
import type { Change } from '../documents/documents.js';
import { assertWhole, openSession } from '../documents/open-session.js';
import { toPublicError } from '../errors.js';
import { liveTextOf } from '../live/live-text.js';
import { type Logger, logFailure } from '../log.js';
import { type Member, assertMay } from '../review/access.js';
import { type LedgerRecord, batchOf, documentKey, recordId } from '../review/records.js';
import { listOf, validate } from '../validate.js';
import { type Site, versionOf } from './open-work.js';

const MOST_DOCUMENTS = 20;

const request = z.object({
  status: z.enum(['accepted', 'rejected']),
  by: z.string().max(200).optional(),
  documents: listOf(
    z.object({
      key: documentKey,
      suggestions: batchOf(z.object({ id: recordId, version: z.string().max(100) })),
    }),
    MOST_DOCUMENTS,
  ),
});

type Decision = z.output<typeof request>;

/** A saved document. `all` is its whole ledger. */
interface Loaded {
  member: Member;
  source: Change;
  all: LedgerRecord[];
}

/** Stores a status. Of two people who decide at once, the ledger lets one win, and only those records are returned. */
function setStatus({ reviews }: Site, member: Member, records: LedgerRecord[], status: string, by?: string) {
  const decision = status === 'pending' ? {} : { decidedAt: new Date().toISOString(), decidedBy: by };
  const fields = { decidedAt: undefined, decidedBy: undefined, ...decision, status };
  return reviews.ledger.writeAll(
    member,
    records.map((record) => ({ ...record, ...fields, writeId: newId() })),
  );
}

/** Those of the records that can be accepted in a text. */
async function fitting(source: Change, records: LedgerRecord[]): Promise<LedgerRecord[]> {
  const session = await openSession(source, { records });
  const found = records.filter(({ id }) => session.queue.find(id)?.suggestion.status === 'pending');
  session.close();
  return found;
}

/** Accepts records in the saved document, and resolves to those that it now has. */
async function accept(site: Site, { member, source, all }: Loaded, chosen: LedgerRecord[], by?: string) {
  const { library, live, reviews } = site;
  const shown = await liveTextOf(live, library, member);
  // Someone may have changed the same words live, in an edit that is not saved yet. The two would be merged.
  const wanted = shown.html === source.html ? chosen : await fitting(shown, chosen);
  const session = await openSession(source, { records: all });
  const { queue } = session;
  let [won, applied] = [[] as LedgerRecord[], [] as LedgerRecord[]];
  try {
    assertWhole(session, source, member.key);
    // The ledger comes first, so that the document never gets an edit that a colleague has just rejected.
    const pending = wanted.filter(({ id }) => queue.find(id)?.suggestion.status === 'pending');
    won = await setStatus(site, member, pending, 'accepted', by);
    const made = new Set(
      queue.accept(won.map(({ id }) => queue.find(id)!)).map(({ suggestion }) => suggestion.id),
    );
    if (!made.size) return [];
    await library.save(member, { [source.valueFormat ?? 'html']: session.value, version: source.version });
    applied = won.filter(({ id }) => made.has(id));

    const others = new Map(all.map((record) => [record.id, record]));
    for (const { id } of won) others.delete(id);
    const moved = session.records.takeChanged().filter(({ id }) => others.has(id));
    await reviews.ledger.writeAll(
      member,
      moved.map(({ id, anchors, position, writeId }) => ({ ...others.get(id), anchors, position, writeId })),
    );
    return applied;
  } finally {
    session.close();
    await setStatus(
      site,
      member,
      won.filter((record) => !applied.includes(record)),
      'pending',
    );
  }
}

/** Resolves to the ids that were decided. A suggestion that has changed since the person saw it is left. */
async function decideIn(
  site: Site,
  { key, suggestions }: Decision['documents'][number],
  { status, by }: Decision,
) {
  const { library, reviews, user } = site;
  const member = await reviews.enter(user, { key });
  // Loading fails for a key that is no document of this user's, which keeps them out of its ledger too.
  const source = await library.load(member);
  assertMay(member, 'decide', 'decide on suggestions');
  const records = await reviews.ledger.readAll(member);
  const seen = new Map(suggestions.map(({ id, version }) => [id, version]));
  const chosen = records.filter(
    (record) =>
      seen.get(record.id) === versionOf(record) && record.kind === 'edit' && record.status === 'pending',
  );
  if (!chosen.length) return [];
  const decided = await (status === 'accepted'
    ? accept(site, { member, source, all: records }, chosen, by)
    : setStatus(site, member, chosen, status, by));
  const entries = decided.map(({ id, original, text }) =>
    logLineOf({ id, kind: 'edit', original: String(original), text: String(text) }, status, by),
  );
  if (entries.length) await reviews.log.write(member, { entries });
  return decided.map(({ id }) => id);
}

/** A document that fails has an `error` in the answer, and does not hold up the others. */
export async function decide(site: Site, body: unknown, logger: Logger) {
  const decision = validate(request, body, 'invalid-request', 'the request');
  const documents = [];
  for (const document of decision.documents) {
    const { key } = document;
    try {
      documents.push({ key, decided: await decideIn(site, document, decision) });
    } catch (thrown) {
      const error = toPublicError(thrown, 'internal-error', 'The server');
      logFailure(logger, error, { path: '/documents/decisions' });
      documents.push({ key, decided: [], error: { code: error.code, message: error.message } });
    }
  }
  return { documents };
}
