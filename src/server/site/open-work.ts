// What is still to be decided across all documents, read from their ledgers alone.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { CONTEXT_LENGTH } from '../../edits/changes/span.js';
import { isChange, showsItsEdits } from '../../edits/changes/validate.js';
import { readable } from '../../edits/document/block.js';
import { describe } from '../../review/queue/entry.js';
import { type Library, digestOf } from '../documents/documents.js';
import { type User, may } from '../review/access.js';
import { type LedgerRecord, documentKey } from '../review/records.js';
import type { Reviews } from '../review/reviews.js';
import type { LiveLog } from '../stores/live-log.js';

const MOST_CHANGES = 200;
const MOST_PLACES = 2000;
const LONGEST_WORDS = 500;

/** All documents, as one user may see them. */
export interface Site {
  library: Library;
  reviews: Reviews;
  live: LiveLog;
  user: User;
}

/** Differs once a suggestion proposes something else. Its revision would also differ if only its anchors had moved. */
export const versionOf = ({ change }: LedgerRecord) => digestOf(JSON.stringify(change ?? null));

async function* openRecordsOf({ library, reviews, user }: Site) {
  for (const document of await library.list(user)) {
    // A key that is too long for a ledger has none.
    if (!documentKey.safeParse(document.key).success) {
      yield { document, open: [] };
      continue;
    }
    const member = await reviews.enter(user, document);
    const records = await reviews.ledger.readAll(member);
    yield {
      document,
      member,
      open: records.filter(({ status, replyTo }) => status === 'pending' && !replyTo),
    };
    await nextTurn();
  }
}

/**
 * The words that a suggestion replaces, if it does nothing else. They are worked out from its edits, since the fields
 * that a page sent could claim one change and make another.
 */
function wordingOf({ kind, change }: LedgerRecord) {
  if (kind !== 'edit' || !isChange(change)) return undefined;
  if (change.spans.length !== 1 || !showsItsEdits(change)) return undefined;
  const { original, text, summary, warnings } = describe(change);
  if (summary || warnings.some(({ code }) => code === 'url-changed')) return undefined;
  if (original.length + text.length > LONGEST_WORDS) return undefined;
  const { prefix, suffix } = change.spans[0]!;
  // A span keeps a fixed number of characters around it, which may end within a word.
  const before = readable(prefix.length < CONTEXT_LENGTH ? prefix : prefix.replace(/^\S{0,20}\s|^/, '…'));
  const after = readable(suffix.length < CONTEXT_LENGTH ? suffix : suffix.replace(/\s\S{0,20}$|$/, '…'));
  return { id: digestOf(JSON.stringify([original, text])), original, text, before, after, warnings };
}

/** Each document with its counts, and the changes that are suggested more than once, the commonest first. */
export async function openWork(site: Site) {
  const documents = [];
  const changes = new Map<string, { original: string; text: string; places: number; keys: Set<string> }>();
  for await (const { document, open } of openRecordsOf(site)) {
    const comments = open.filter(({ kind }) => kind === 'comment').length;
    documents.push({ ...document, suggestions: open.length - comments, comments });
    for (const { id, original, text } of open.flatMap((record) => wordingOf(record) ?? [])) {
      const { places = 0, keys = new Set<string>() } = changes.get(id) ?? {};
      changes.set(id, { original, text, places: places + 1, keys: keys.add(document.key) });
    }
  }
  const repeated = [...changes]
    .filter(([, { places }]) => places > 1)
    .map(([id, { keys, ...change }]) => ({ id, ...change, documents: keys.size }))
    .sort((a, b) => b.places - a.places);
  return { documents, changes: repeated.slice(0, MOST_CHANGES), scope: site.library.scopeOf(site.user) };
}

/** Where one change is suggested, with the words around each place. */
export async function placesOf(site: Site, change: string) {
  const documents = [];
  let count = 0;
  for await (const { document, member, open } of openRecordsOf(site)) {
    const places = open.flatMap((record) => {
      const wording = wordingOf(record);
      if (wording?.id !== change || ++count > MOST_PLACES) return [];
      const { before, after, warnings } = wording;
      return { id: record.id, version: versionOf(record), before, after, warnings };
    });
    if (places.length) documents.push({ ...document, mayDecide: may(member!, 'decide'), places });
    if (count > MOST_PLACES) return { documents, more: true };
  }
  return { documents };
}
