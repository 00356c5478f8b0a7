// Carries out a person's decision on suggestions in several documents, none of which they have open.
import { z } from 'zod';
import { newId } from '../../protocol/ids.js';
import { assertWhole, openSession } from '../documents/open-session.js';
import { toPublicError } from '../errors.js';
import { type Logger, logFailure } from '../log.js';
import { assertMay } from '../review/access.js';
import { type LedgerRecord, batchOf, documentKey, recordId } from '../review/records.js';
import { listOf, validate } from '../validate.js';
import type { Site } from './open-work.js';

const MOST_DOCUMENTS = 20;
const LOGGED_LENGTH = 200;

const request = z.object({
  status: z.enum(['accepted', 'rejected']),
  by: z.string().max(200).optional(),
  documents: listOf(
    z.object({ key: documentKey, suggestions: batchOf(z.object({ id: recordId, revision: z.int() })) }),
    MOST_DOCUMENTS,
  ),
});

type Decision = z.output<typeof request>;

/** Resolves to the ids that were decided. A suggestion that has changed since the person saw it is left. */
async function decideIn(
  { library, reviews, user }: Site,
  { key, suggestions }: Decision['documents'][number],
  { status, by }: Decision,
): Promise<string[]> {
  const member = await reviews.enter(user, { key });
  const source = await library.load(member);
  assertMay(member, 'decide', 'decide on suggestions');
  const records = await reviews.ledger.readAll(member);
  const seen = new Map(suggestions.map(({ id, revision }) => [id, revision]));
  let decided = records.filter(
    (record) =>
      record.kind === 'edit' && record.status === 'pending' && seen.get(record.id) === record.revision,
  );
  let moved: object[] = [];
  if (status === 'accepted' && decided.length) {
    const session = await openSession(source, { records });
    try {
      assertWhole(session, source, key);
      const { queue } = session;
      const accepted = queue.accept(decided.flatMap(({ id }) => queue.find(id) ?? []));
      const ids = new Set(accepted.map(({ suggestion }) => suggestion.id));
      decided = decided.filter(({ id }) => ids.has(id));
      // The document is saved first, so that no suggestion counts as accepted while the document lacks it.
      const edited = { [source.valueFormat ?? 'html']: session.value, version: source.version };
      if (decided.length) await library.save(member, edited);
      const known = new Map(records.map((record) => [record.id, record]));
      moved = session.records
        .takeChanged()
        .filter(({ id }) => !ids.has(id))
        .map(({ id, anchors, position, writeId }) => ({ ...known.get(id), anchors, position, writeId }));
    } finally {
      session.close();
    }
  }

  const at = new Date().toISOString();
  const decision = { status, decidedAt: at, ...(by && { decidedBy: by }) };
  await reviews.ledger.writeAll(
    member,
    decided.map((record) => ({ ...record, ...decision, writeId: newId() })),
  );
  await reviews.ledger.writeAll(member, moved);
  const clip = (words: unknown) =>
    typeof words === 'string' ? words.slice(0, LOGGED_LENGTH).toWellFormed() : '';
  const lineOf = ({ id, original, text }: LedgerRecord) => ({
    id: newId(),
    suggestionId: id,
    status,
    by,
    at,
    original: clip(original),
    text: clip(text),
  });
  if (decided.length) await reviews.log.write(member, { entries: decided.map(lineOf) });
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
