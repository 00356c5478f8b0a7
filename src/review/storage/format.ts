import type { Anchor } from '../../edits/anchors/anchors.js';
import { type Change, isWording } from '../../edits/changes/change.js';
import { traitsSetBy } from '../../edits/changes/format.js';
import { OBJECTS_SINCE } from '../../edits/changes/insertion-point.js';
import { versionOfEdit, versionOfKinds } from '../../edits/changes/kinds.js';
import { summariesOfMarkup } from '../../edits/changes/markup-summary.js';
import { areWarnings, isChange } from '../../edits/changes/validate.js';
import { textOf } from '../../edits/document/block.js';
import { count, fields, listOf, oneOf, optional, text } from '../../protocol/checks.js';
import type { RecordFormat } from '../../storage/collection.js';
import { type QueueEntry, type StoredSuggestion, isDecided, withStatus } from '../queue/entry.js';
import { NEW_OBJECTS_SINCE, bringsNewObject } from './new-objects.js';

// The stored format of a suggestion: how records are validated, and which format version each one needs.

const landmark = fields({ hash: text, distance: count });

export const areAnchors = listOf(
  fields({
    quote: text,
    context: optional(fields({ before: text, after: text, words: count })),
    block: text,
    offset: count,
    sample: listOf(text),
    twins: count,
    nth: count,
    above: landmark,
    below: landmark,
  }),
);

const hasFields = fields({
  suggestion: fields({
    id: text,
    kind: oneOf('edit', 'comment'),
    status: oneOf('pending', 'accepted', 'rejected'),
    original: text,
    text,
    summary: optional(text),
    reason: text,
    actionId: text,
    warnings: areWarnings,
    createdAt: text,
    decidedBy: optional(text),
    decidedAt: optional(text),
    author: optional(text),
    authorId: optional(text),
    addedBy: optional(text),
    origin: optional(oneOf('ai', 'person', 'agent', 'file')),
    answers: optional(text),
    replyTo: optional(text),
    withdrawn: optional(oneOf(true)),
    about: optional(text),
  }),
  change: isChange,
  anchors: fields({ first: optional(areAnchors), latest: optional(areAnchors) }),
  position: listOf(count),
  changedAt: count,
  unsaved: optional(fields({ lock: text, without: optional(listOf(text)) })),
  shared: optional(
    fields({ revision: count, outbox: optional(text), status: text, log: listOf(fields({ id: text })) }),
  ),
});

/** The format version that introduced replies and withdrawals, which are records with no place in the document. */
const PLACELESS_SINCE = 3;

const hasNoPlace = ({ suggestion }: StoredSuggestion) => !!(suggestion.replyTo ?? suggestion.withdrawn);

/**
 * Checks what the field types cannot: only replies and withdrawals lack spans, a withdrawal has the status `rejected`,
 * and each anchor's quote is as long as its span, unless that span is loose.
 */
function isConsistent(stored: StoredSuggestion): boolean {
  const [{ spans }, { first, latest }] = [stored.change, stored.anchors];
  if (hasNoPlace(stored) !== !spans.length) return false;
  if (stored.suggestion.withdrawn && stored.suggestion.status !== 'rejected') return false;
  const quotesSpans = (list?: Anchor[]) =>
    !list ||
    (list.length === spans.length &&
      spans.every((span, at) => span.loose ?? list[at]!.quote.length === textOf(span.runs).length));
  return quotesSpans(first) && quotesSpans(latest);
}

/** Whether a change adds more than flags and links. Pages of version 3 silently strip that from what a model proposed. */
const bringsMarkup = (change: Change) =>
  change.edits.some((edit) => {
    if (edit.type === 'format') return traitsSetBy(edit.attributes).includes('other');
    return (
      ['graft', 'put', 'set'].includes(edit.type) ||
      (edit.type === 'splice' && !!change.styled && summariesOfMarkup(change).length > 0)
    );
  });

/**
 * The oldest format version that can hold a record. Writing that version lets older pages read as much as
 * possible.
 */
function versionOf(stored: StoredSuggestion): number {
  if (hasNoPlace(stored)) return PLACELESS_SINCE;
  const { change, suggestion } = stored;
  if (change.edits.some(bringsNewObject)) return NEW_OBJECTS_SINCE;
  if (suggestion.origin !== 'person' && suggestion.origin !== 'file' && bringsMarkup(change))
    return OBJECTS_SINCE;
  return isWording(change) ? 1 : change.edits.reduce((most, edit) => Math.max(most, versionOfEdit(edit)), 2);
}

/**
 * A change to `StoredSuggestion`, or to a type in it, needs a new version, unless it adds a field that earlier releases
 * can ignore. See docs/storage.md for the steps.
 */
export const SUGGESTION_FORMAT: RecordFormat<StoredSuggestion> = {
  name: 'suggestion',
  version: Math.max(NEW_OBJECTS_SINCE, versionOfKinds()),
  versionOf,
  isValid: (value): value is StoredSuggestion => hasFields(value) && isConsistent(value as StoredSuggestion),
};

/**
 * Strips an entry down to what is stored. `outdated` is stored as `pending`, because it is true of one copy of
 * the document only. Replies are left out, because they are separate records.
 */
export function toStored(entry: StoredSuggestion & Pick<QueueEntry, 'isPresumed'>): StoredSuggestion {
  const { suggestion, change, anchors, position, changedAt, shared, unsaved } = entry;
  const stored =
    isDecided(entry) && !entry.isPresumed ? { ...suggestion } : withStatus(suggestion, { status: 'pending' });
  delete stored.replies;
  if (stored.origin === 'ai') delete stored.origin;
  return {
    suggestion: stored,
    change,
    anchors,
    position,
    changedAt,
    ...(shared && { shared }),
    ...(unsaved && { unsaved }),
  };
}
