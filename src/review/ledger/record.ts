import { sanitisedChange, showsItsEdits } from '../../edits/changes/validate.js';
import { replyIn } from '../../replies/text/reply-text.js';

import type { Warning } from '../../protocol/types.js';
import { isVersionOf } from '../../storage/collection.js';
import { type StoredSuggestion, type SuggestionRecord, describe } from '../queue/entry.js';
import { sanitise } from '../sanitise.js';
import { SUGGESTION_FORMAT, toStored } from '../storage/format.js';

/** A suggestion in the shared ledger. The server reads `id`, `status`, `revision` and `writeId`. */
export interface LedgerRecord
  extends SuggestionRecord, Omit<StoredSuggestion, 'suggestion' | 'changedAt' | 'shared' | 'unsaved'> {
  revision: number;
  writeId: string;
  /** The version of the storage format in which the other fields are written. */
  format: number;
}

export function toRecord(entry: StoredSuggestion): LedgerRecord {
  const { suggestion, change, anchors, position, changedAt, shared } = toStored(entry);
  const format = SUGGESTION_FORMAT.versionOf!(entry);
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

const MARKUP_LEFT_OUT: Warning = {
  code: 'formatting-lost',
  message: 'Some of its markup, such as an embed or a data attribute, cannot be shared and is left out.',
};

/**
 * Validates and sanitises a colleague's ledger record. Returns `undefined` if the record is damaged or in a newer
 * format.
 */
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
  if (!isVersionOf(SUGGESTION_FORMAT, format) || !SUGGESTION_FORMAT.isValid(stored)) return undefined;
  const isEdit = suggestion.kind === 'edit';
  if (isEdit ? !showsItsEdits(change) : change.edits.length) return undefined;
  // The address that a colleague gave a model is not known here, so a picture may come from this site too.
  const cleaned = (html: string) =>
    sanitise(replyIn('html', html), { hosts: [...imageHosts, location.host] }).innerHTML;
  const safe = sanitisedChange(change, cleaned);
  // The description is worked out from the edits and not taken from the record, so that a record cannot claim one
  // change and make another.
  delete suggestion.summary;
  const { warnings = [], ...described } = isEdit ? describe(safe, suggestion.origin) : {};
  const isCut = JSON.stringify(safe.edits).length < JSON.stringify(change.edits).length;
  const unsaid = [
    ...warnings.filter(({ code }) => code === 'url-changed'),
    ...(isCut ? [MARKUP_LEFT_OUT] : []),
  ].filter(({ code }) => suggestion.warnings.every((stated) => stated.code !== code));
  return {
    ...stored,
    suggestion: { ...suggestion, ...described, warnings: [...suggestion.warnings, ...unsaid] },
    change: safe,
  };
}
