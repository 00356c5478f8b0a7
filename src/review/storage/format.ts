import { textOf } from '../../edits/document/block.js';
import { attributesOf } from '../../edits/document/style.js';
import type { RecordFormat } from '../../storage/collection.js';
import { type Check, count, either, fields, listOf, oneOf, optional, text } from '../../protocol/checks.js';
import { type StoredSuggestion, isDecided, withStatus } from '../queue/entry.js';

const style: Check = (value) => {
  try {
    return typeof value === 'string' && fields({})(attributesOf(value));
  } catch {
    return false;
  }
};
const shape = fields({ name: text, attributes: fields({}) });
const runs = listOf(fields({ text, style, objectAt: optional(count), shape: optional(shape) }));
const warnings = listOf(fields({ code: text, message: text }));
const landmark = fields({ hash: text, distance: count });

const anchors = listOf(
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

const edit = either(
  fields({ type: oneOf('splice'), span: count, from: count, to: count, runs }),
  fields({ type: oneOf('join', 'remove'), span: count }),
  fields({ type: oneOf('reshape'), span: count, shape }),
  fields({
    type: oneOf('insert'),
    span: count,
    side: oneOf('before', 'after'),
    placement: oneOf('item', 'beside', 'outside', 'end'),
    blocks: listOf(fields({ runs, shape: optional(shape), html: optional(text) })),
  }),
);

const hasFields = fields({
  suggestion: fields({
    id: text,
    kind: oneOf('edit', 'comment'),
    status: oneOf('pending', 'accepted', 'rejected'),
    original: text,
    text,
    reason: text,
    actionId: text,
    warnings,
    createdAt: text,
    decidedBy: optional(text),
    decidedAt: optional(text),
  }),
  change: fields({
    spans: listOf(fields({ block: count, from: count, to: count, runs, prefix: text, suffix: text })),
    edits: listOf(edit),
    marks: listOf(fields({ span: count, from: count, to: count, text })),
    warnings,
  }),
  anchors: fields({ first: optional(anchors), latest: optional(anchors) }),
  position: listOf(count),
  changedAt: count,
  shared: optional(
    fields({ revision: count, outbox: optional(text), status: text, log: listOf(fields({ id: text })) }),
  ),
});

/** Whether every edit stays within the text that the record quotes. */
function isConsistent({ change: { spans, edits, marks }, anchors: { first, latest } }: StoredSuggestion): boolean {
  const lengths = spans.map((span) => textOf(span.runs).length);
  const quotesSpans = (list = first) =>
    !list ||
    (list.length === spans.length &&
      spans.every((span, at) => span.loose ?? list[at]!.quote.length === lengths[at]));
  const isWithin = (item: (typeof edits | typeof marks)[number]) =>
    'from' in item
      ? item.from <= item.to && item.to <= lengths[item.span]!
      : item.span + Number(item.type === 'join') < spans.length;
  return (
    spans.length > 0 && quotesSpans(first) && quotesSpans(latest) && [...edits, ...marks].every(isWithin)
  );
}

/** Described in docs/storage.md. A change to `StoredSuggestion`, or to any type in it, needs a new version and a migration. */
export const SUGGESTION_FORMAT: RecordFormat<StoredSuggestion> = {
  name: 'suggestion',
  version: 1,
  isValid: (value): value is StoredSuggestion => hasFields(value) && isConsistent(value as StoredSuggestion),
};

/** Being outdated is a fact about one copy of the document, so it is not stored. */
export function toStored(entry: StoredSuggestion): StoredSuggestion {
  const { suggestion, change, anchors, position, changedAt, shared } = entry;
  const stored = isDecided(entry) ? suggestion : withStatus(suggestion, { status: 'pending' });
  return { suggestion: stored, change, anchors, position, changedAt, ...(shared && { shared }) };
}
