// Connects the stamp of an export with the open document: which document it is of, and what became of the suggestions
// that went out with it.

import type { Exported } from '../../../docx/compare/compare-file.js';
import { type OwnItem, hashOfWords } from '../../../docx/version/hashes.js';
import { shortHashOf } from '../../../docx/version/prose.js';
import type { Stamp } from '../../../docx/version/stamp.js';
import type { Suggestion } from '../../../protocol/types.js';
import type { QueueEntry } from '../../../review/queue/entry.js';
import type { Review } from '../../../review/review.js';
import { type WordHost, documentIdOf } from './host.js';

export const wordsOfSuggestion = ({ kind, original, text, summary = '' }: Suggestion): OwnItem['words'] =>
  kind === 'comment' ? text : [original, text, summary].join('|');

/** An entry that went out with the file, and the hash of the words that it had then. */
export interface SentEntry {
  entry: QueueEntry;
  words: string;
}

/** The entries that went out with the file, by their number in it. The queue may not have all of them. */
export function sentEntries({ queue }: Review, stamp: Stamp | undefined): Map<number, SentEntry> {
  if (!stamp?.items.length) return new Map();
  const entries = new Map(queue.records().map((entry) => [shortHashOf(entry.suggestion.id), entry]));
  return new Map(
    stamp.items.flatMap(({ id, words }, at) =>
      entries.has(id) ? [[at, { entry: entries.get(id)!, words }]] : [],
    ),
  );
}

export function exportedOf(host: WordHost, stamp: Stamp, sent: Map<number, SentEntry>): Exported {
  const closed: Exported['closed'] = new Map();
  for (const [at, { entry, words }] of sent) {
    const { status } = entry.suggestion;
    if (status !== 'pending' || hashOfWords(wordsOfSuggestion(entry.suggestion)) !== words)
      closed.set(at, { signature: stamp.items[at]!.signature, isAccepted: status === 'accepted' });
  }
  const isSame = stamp.document === documentIdOf(host);
  return {
    closed,
    from: !isSame ? 'elsewhere' : host.element.aiToolkitPersistenceKey ? 'document' : 'editor',
  };
}
