import type { Warning } from '../../protocol/types.js';
import { BLOCK_BREAK } from '../document/block.js';
import type { ImageReference } from '../document/images.js';
import type { Capture, TrackedRange } from '../document/tracked-range.js';
import type { Schema } from '../document/tree.js';
import type { BaseEdit, Effect, Site } from './kind.js';
import { type Edit, kindOf } from './kinds.js';
import type { Span } from './span.js';

/** A difference as people see it: whole words out, whole words in. */
export interface Mark {
  span: number;
  from: number;
  to: number;
  text: string;
}

/** A text with some marks carried out. They must be in order. */
export function withMarks(text: string, marks: { from: number; to?: number; text: string }[]): string {
  return marks.reduceRight(
    (rest, { from, to = Infinity, text: words }) => rest.slice(0, from) + words + rest.slice(to),
    text,
  );
}

/** All that one suggestion does. Plain JSON, and independent of the other changes from the same reply. */
export interface Change {
  spans: Span[];
  edits: Edit[];
  marks: Mark[];
  warnings: Warning[];
  /** Its formatting was dictated by the reply, so it cannot be worked out again from the text alone. */
  styled?: true;
  /** It is several changes that are decided as one, so its spans need not be neighbours. */
  compound?: true;
  /** Its words are in another language, so only digits and addresses can be compared. */
  translated?: true;
  /** For a comment on an image: which, as seen from the first span. */
  image?: ImageReference & { alt: string };
  reason?: string;
}

/** A change in the open document, with a tracked range for each of its spans. */
export interface LiveChange {
  change: Change;
  ranges: TrackedRange[];
}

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

/** Whether it alters which blocks there are. */
export function isStructural(change: Change): boolean {
  return effectsOf(change).some(
    ({ block, adds, replaces }) => block ?? adds ?? replaces?.runs.some((run) => run.text === BLOCK_BREAK),
  );
}

/** Whether its words say all that it does. Only then can it be given other words, or stored in version 1. */
export function isWording(change: Change): boolean {
  return (
    !change.compound &&
    change.edits.every((edit) => kindOf(edit).since === 1) &&
    !effectsOf(change).some(({ summaries }) => summaries?.length)
  );
}

/** An edit or a mark whose spans have other indexes. */
function renumbered<Item extends BaseEdit | Mark>(item: Item, indexOf: (span: number) => number): Item {
  const own =
    'type' in item ? (kindOf(item as Edit).renumber?.(item as Edit, indexOf) as Item | undefined) : undefined;
  return { ...(own ?? item), span: indexOf(item.span) };
}

/** One change that does all of these, with its spans in document order. */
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
