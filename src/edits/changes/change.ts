import type { Warning } from '../../protocol/types.js';
import { BLOCK_BREAK } from '../document/block.js';
import type { ImageReference } from '../document/images.js';
import type { Capture, TrackedRange } from '../document/tracked-range.js';
import type { Schema } from '../document/tree.js';
import type { BaseEdit, Effect, Site } from './kind.js';
import { type Edit, kindOf, versionOfEdit } from './kinds.js';
import type { Span } from './span.js';

/**
 * A replacement as it is shown to people. It may cover whole words where the edit itself touches only a few
 * letters. The offsets count from the start of the span.
 */
export interface Mark {
  span: number;
  from: number;
  to: number;
  text: string;
}

/** Applies marks to a text. The marks must be in order and must not overlap. */
export function withMarks(text: string, marks: { from: number; to?: number; text: string }[]): string {
  return marks.reduceRight(
    (rest, { from, to = Infinity, text: words }) => rest.slice(0, from) + words + rest.slice(to),
    text,
  );
}

/**
 * Everything that one suggestion does. A change is stored as plain JSON, and can be applied with or without the
 * other changes from the same reply.
 */
export interface Change {
  /** The pieces of the document that the change depends on. */
  spans: Span[];
  /** The steps that applying the change performs. A comment has none. */
  edits: Edit[];
  /** The text replacements as previews and cards show them. */
  marks: Mark[];
  warnings: Warning[];
  /** Set if the reply specified the formatting, which therefore cannot be derived again from the new text alone. */
  styled?: true;
  /** Set if the change combines several changes that are decided as one, so its spans need not be adjacent. */
  compound?: true;
  /**
   * Set if the new text is a translation, so that warnings can compare only its digits and URLs with the old
   * text.
   */
  translated?: true;
  /** For a comment on an image, the image, identified relative to the first span. */
  image?: ImageReference & { alt: string };
  reason?: string;
}

/** A change in the open document, with a tracked range for each of its spans. */
export interface LiveChange {
  change: Change;
  ranges: TrackedRange[];
}

/** Attaches a change to the open document, using the tracked ranges of the capture that its offsets refer to. */
export function track(change: Change, { ranges }: Pick<Capture, 'ranges'>): LiveChange {
  return { change, ranges: change.spans.map(({ block, from, to }) => ranges[block]!.slice(from, to)) };
}

export const siteOf = ({ change, ranges }: LiveChange, schema: Schema): Site => ({
  spans: change.spans,
  ranges,
  schema,
});

export const effectsOf = ({ edits, spans }: Change): (Effect & { span: number })[] =>
  edits.map((edit) => ({ ...kindOf(edit).describe(edit, spans), span: edit.span }));

/** Whether a change adds, removes, splits or joins blocks. */
export function isStructural(change: Change): boolean {
  return effectsOf(change).some(
    ({ block, adds, replaces }) => block ?? adds ?? replaces?.runs.some((run) => run.text === BLOCK_BREAK),
  );
}

/**
 * Whether a change is fully described by its old and new text. Such a change can be rebuilt from a different text, and
 * is the only kind that is stored in format version 1.
 */
export function isWording(change: Change): boolean {
  return (
    !change.compound &&
    change.edits.every((edit) => versionOfEdit(edit) === 1) &&
    !effectsOf(change).some(({ summaries }) => summaries?.length)
  );
}

/** Copies an edit or a mark, mapping its span indexes through `indexOf`. */
function renumbered<Item extends BaseEdit | Mark>(item: Item, indexOf: (span: number) => number): Item {
  const mappedByKind =
    'type' in item ? (kindOf(item as Edit).renumber?.(item as Edit, indexOf) as Item | undefined) : undefined;
  return { ...(mappedByKind ?? item), span: indexOf(item.span) };
}

/** Merges several changes into one, whose spans are in document order. */
export function combine(changes: Change[]): Change {
  const sorted = changes
    .flatMap((change) => change.spans.map((span) => ({ span, change })))
    .map((each, at) => ({ ...each, at }))
    .sort((a, b) => a.span.block - b.span.block || a.span.from - b.span.from);
  const places = new Map(sorted.map(({ at }, place) => [at, place]));
  const all: Change = {
    ...changes[0]!,
    spans: sorted.map(({ span }) => span),
    edits: [],
    marks: [],
    warnings: [],
  };
  let first = 0;
  for (const { spans, edits, marks, warnings, styled } of changes) {
    const indexOf = (span: number) => places.get(first + span)!;
    all.edits.push(...edits.map((edit) => renumbered(edit, indexOf)));
    all.marks.push(...marks.map((mark) => renumbered(mark, indexOf)));
    all.warnings.push(...warnings.filter(({ code }) => all.warnings.every((known) => known.code !== code)));
    if (styled) all.styled = true;
    first += spans.length;
  }
  return all;
}
