import { wordsOf } from '../../edits/changes/diff-parts.js';
import { disarmed, showsItsEdits } from '../../edits/changes/validate.js';
import { replyIn } from '../../edits/reply/reply-text.js';
import type { Suggestion } from '../../protocol/types.js';
import type { QueueEntry, StoredSuggestion } from '../queue/entry.js';
import { sanitise } from '../sanitise.js';
import { SUGGESTION_FORMAT, toStored } from '../storage/format.js';

/** A suggestion in the shared ledger. The server reads `id`, `status`, `revision` and `writeId`. */
export interface LedgerRecord
  extends Suggestion, Omit<StoredSuggestion, 'suggestion' | 'changedAt' | 'shared'> {
  revision: number;
  writeId: string;
  /** The version of the stored format that the other fields follow. */
  format: number;
}

export function toRecord(entry: QueueEntry): LedgerRecord {
  const { suggestion, change, anchors, position, changedAt, shared } = toStored(entry);
  const { version: format } = SUGGESTION_FORMAT;
  return {
    ...suggestion,
    change,
    anchors,
    position,
    format,
    revision: shared!.revision,
    writeId: `${shared!.outbox}/${changedAt}`,
  };
}

/** Nothing, if the record is damaged or from a newer format. */
export function fromRecord(record: LedgerRecord, imageHosts: string[]): StoredSuggestion | undefined {
  const { change, anchors, position, format, revision, ...suggestion } = record;
  delete (suggestion as Partial<LedgerRecord>).writeId;
  const stored = {
    suggestion,
    change,
    anchors,
    position,
    changedAt: 0,
    shared: { revision, status: suggestion.status, log: [] },
  };
  if (format !== SUGGESTION_FORMAT.version || !SUGGESTION_FORMAT.isValid(stored)) return undefined;
  const isEdit = suggestion.kind === 'edit';
  if (isEdit ? !showsItsEdits(change) : change.edits.length) return undefined;
  return {
    ...stored,
    suggestion: { ...suggestion, ...(isEdit && wordsOf(change)) },
    change: disarmed(change, (html) => sanitise(replyIn('html', html), { hosts: imageHosts }).innerHTML),
  };
}
