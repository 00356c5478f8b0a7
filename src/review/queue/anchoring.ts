import {
  type Anchor,
  type Loss,
  anchorAt,
  anchorOfNothing,
  findAnchor,
  rewordedBlockOf,
} from '../../edits/anchors/anchors.js';
import { DocumentIndex } from '../../edits/anchors/document-index.js';
import { type Change, effectsOf, isWording } from '../../edits/changes/change.js';
import { type BlockRange, textOf } from '../../edits/document/block.js';
import { type BlockList, NOWHERE, positionOf, release } from '../../edits/document/tracked-range.js';
import { oncePer } from '../../edits/once-per.js';
import type { DocumentReader } from '../../edits/open-document.js';
import { type QueueEntry, liveChangeOf, obstacleTo, withStatus } from './entry.js';
import { findMoved, findReworded } from './reworded.js';

// Converts between the two ways in which an entry knows its place: tracked ranges, which work only in the
// running editor, and anchors, which are stored and find the place again after a reload.

/** What is cached for one version of the document. */
interface IndexedDocument {
  index: DocumentIndex;
  /** The index of each block, by its element. */
  places: Map<object, number>;
  /** The lists of ranges that were already anchored in this version of the document, and can be skipped. */
  anchored: WeakSet<object>;
}

const indexedList = oncePer(({ blocks, elements }: BlockList): IndexedDocument => ({
  index: new DocumentIndex(blocks),
  places: new Map(elements.map((element, block) => [element, block])),
  anchored: new WeakSet(),
}));

const indexed = (reader: DocumentReader) => indexedList(reader.read());

/**
 * Anchors a new entry from the offsets in its spans, and returns whether that worked. Suggest mode needs this
 * because tracked ranges point into the sandbox, whereas spans and anchors refer to the original document.
 */
function anchorBySpans(entry: QueueEntry, reader: DocumentReader): boolean {
  const [{ spans }, { index }] = [entry.change, indexed(reader)];
  const isThere = spans.every(
    ({ block, from, to, runs }) => index.texts[block]?.slice(from, to) === textOf(runs),
  );
  if (!isThere || !spans.length) return false;
  entry.anchors = { first: anchorsIn(reader.read(), entry.change) };
  entry.position = [...reader.read().elements[spans[0]!.block]!.getPath(), spans[0]!.from];
  return true;
}

/** Updates the anchors of the entries that still fit the document. Returns the entries whose anchors changed. */
export function takeAnchors(entries: QueueEntry[], reader: DocumentReader): QueueEntry[] {
  if (!entries.some(liveChangeOf)) return [];
  const { index, places, anchored } = indexed(reader);
  if (reader.isSandboxed)
    return entries.filter((entry) => !entry.anchors.first && anchorBySpans(entry, reader));
  return entries.filter((entry) => {
    const { ranges } = entry;
    if (typeof ranges === 'string' || anchored.has(ranges) || entry.isStandingIn) return false;
    if (obstacleTo(entry, reader.schema)) return false;
    const known = entry.anchors.latest ?? entry.anchors.first;
    const { spans } = entry.change;
    const locations = ranges.map((range, at) =>
      spans[at]!.optional ? range.locate() : range.locateLoosely(),
    );
    if (!locations.every((location, at) => (location ? places.has(location.element) : spans[at]!.optional)))
      return false;
    anchored.add(ranges);
    const anchors = locations.map((location, at) =>
      location
        ? anchorAt(index, { ...location, block: places.get(location.element)! }, known?.[at])
        : (known?.[at] ?? anchorOfNothing(textOf(spans[at]!.runs))),
    );
    if (known && JSON.stringify(anchors) === JSON.stringify(known)) return false;
    entry.anchors = known ? { ...entry.anchors, latest: anchors } : { first: anchors };
    entry.position = positionOf(ranges[0]!) ?? entry.position;
    return true;
  });
}

type Anchored = Pick<QueueEntry, 'anchors' | 'change'>;

/** Where each span of a change was found. An optional span that was not found is undefined. */
type FoundSpans = (BlockRange | undefined)[];

/** Whether a span only marks the block beside which new ones go, so that its words do not matter. */
function onlyAddsBeside(change: Change, span: number): boolean {
  const effects = effectsOf(change);
  const own = effects.filter((effect) => effect.span === span);
  return (
    own.length > 0 && own.every(({ adds }) => adds) && !effects.some(({ about }) => about?.includes(span))
  );
}

/** Finds all spans of a change by their anchors. It fails if a required span is lost, or if every span is. */
function findAll(
  index: DocumentIndex,
  anchors: Anchor[],
  change: Change,
  allowsRewording = false,
): FoundSpans | Loss {
  const isComment = !change.edits.length;
  const found = anchors.map((anchor, at) => {
    const [range, span] = [findAnchor(index, anchor), change.spans[at]!];
    if (!allowsRewording || (range !== 'changed' && range !== 'missing')) return range;
    if (isComment || !span.loose) return findReworded(index, anchor, span, isComment) ?? range;
    const block = onlyAddsBeside(change, at) ? rewordedBlockOf(index, anchor) : undefined;
    return block === undefined ? range : { block, from: 0, to: index.texts[block]!.length };
  });
  const losses = found.filter((range) => typeof range === 'string');
  const loss = found.find(
    (range, at): range is Loss => typeof range === 'string' && !change.spans[at]!.optional,
  );
  if (loss ?? losses.length === found.length) return loss ?? losses[0]!;
  const ranges = found.map((range) => (typeof range === 'string' ? undefined : range));
  // A change of wording across several blocks only makes sense while those blocks are distinct and in order.
  const keepsOrder =
    !isWording(change) || ranges.every((range, at) => !at || range!.block > ranges[at - 1]!.block);
  return keepsOrder ? ranges : 'changed';
}

/**
 * Finds an entry by its latest anchors, and falls back on its first anchors if that text is missing or changed. The last
 * resort is its words within a reworded sentence.
 */
function findInPlace(
  index: DocumentIndex,
  { anchors: { first, latest }, change }: Anchored,
): FoundSpans | Loss {
  const recent = latest && findAll(index, latest, change);
  if (recent && recent !== 'missing' && recent !== 'changed') return recent;
  const original = first ? findAll(index, first, change, true) : 'missing';
  if (!latest || (original !== 'missing' && original !== 'changed')) return original;
  const reworded = findAll(index, latest, change, true);
  return typeof reworded === 'string' ? original : reworded;
}

/**
 * Finds an entry in its place, or else wherever its words have been moved. Those may also be a copy, so an edit follows
 * them only if `wasCut` says that this editor saw its words go.
 */
function find(index: DocumentIndex, anchored: Anchored, wasCut = false): FoundSpans | Loss {
  const found = findInPlace(index, anchored);
  const { anchors, change } = anchored;
  if (typeof found !== 'string' || change.image || (change.edits.length && !(wasCut && isWording(change))))
    return found;
  const moved = (anchors.latest ?? anchors.first ?? []).map((anchor) => findMoved(index, anchor));
  const isInOrder = moved.every((range, at) => range && (!at || range.block > moved[at - 1]!.block));
  return moved.length && isInOrder ? moved : found;
}

/** The anchors of a change whose offsets refer to `list`. */
export const anchorsIn = (list: BlockList, { spans }: Change): Anchor[] =>
  spans.map((span) => anchorAt(indexedList(list).index, span));

/** Where the spans of a change are in `list` according to its anchors, if all of them are found. */
export function findChange(anchored: Anchored, list: BlockList): BlockRange[] | undefined {
  const found = find(indexedList(list).index, anchored);
  return typeof found !== 'string' && found.every((range) => !!range) ? found : undefined;
}

/**
 * The ranges of an entry's spans in the blocks that `reader.read()` returns. In suggest mode those are the
 * original's.
 */
export function placesOf(entry: QueueEntry, reader: DocumentReader): BlockRange[] {
  const { index, places } = indexed(reader);
  if (reader.isSandboxed) {
    const found = find(index, entry);
    return typeof found === 'string' ? [] : found.filter((range) => !!range);
  }
  return (liveChangeOf(entry)?.ranges ?? []).flatMap((range) => {
    const location = range.locateLoosely();
    return location ? { block: places.get(location.element)!, from: location.from, to: location.to } : [];
  });
}

/** Releases an entry's tracked ranges, and records why it has no place in the document. */
export function untrack(entry: QueueEntry, loss: Loss = 'missing'): void {
  release(liveChangeOf(entry) ?? { ranges: [] });
  entry.ranges = loss;
}

/**
 * Finds entries by their anchors and gives them tracked ranges. An entry that is not found keeps any ranges
 * that it has, since undo may bring its text back.
 */
export function attach(entries: QueueEntry[], reader: DocumentReader): void {
  if (!entries.length) return;
  const { index, anchored } = indexed(reader);
  const { ranges } = reader.capture();
  for (const entry of entries) {
    const wasCut = liveChangeOf(entry)?.ranges.every((range) => !range.locateLoosely()?.to);
    const found = find(index, entry, wasCut);
    if (typeof found !== 'string') {
      untrack(entry);
      entry.isStandingIn = false;
      if (reader.isSandboxed && entry.suggestion.status === 'outdated')
        entry.suggestion = withStatus(entry.suggestion, { status: 'pending' });
      entry.ranges = found.map((range) =>
        range ? ranges[range.block]!.slice(range.from, range.to) : NOWHERE,
      );
      // The latest anchors may be those of a draft that the writer is about to restore. If only the first ones fit, the
      // latest are kept until the document is edited.
      const { latest } = entry.anchors;
      if (latest && typeof findAll(index, latest, entry.change) === 'string') anchored.add(entry.ranges);
    } else if (!liveChangeOf(entry)) entry.ranges = found;
  }
  release({ ranges });
}

/**
 * Notes where entries are before an edit from elsewhere. The returned function anchors those that the edit has
 * displaced as they were then, and returns them. Anchoring all of them before each remote key would cost too much.
 */
export function notePlaces(entries: QueueEntry[], reader: DocumentReader): () => QueueEntry[] {
  const placed = entries.flatMap((entry) => {
    const locations = liveChangeOf(entry)?.ranges.map((range) => range.locateLoosely());
    return !entry.isStandingIn && locations?.every((location) => !!location) ? { entry, locations } : [];
  });
  if (!placed.length) return () => [];
  const list = reader.read();
  return () =>
    placed.flatMap(({ entry, locations }) => {
      if (entry.isApplied || !obstacleTo(entry, reader.schema)) return [];
      const { index, places } = indexedList(list);
      const anchors = locations.map((location) =>
        anchorAt(index, { ...location, block: places.get(location.element)! }),
      );
      const isWhole = entry.change.spans.every(
        ({ loose, runs }, at) => loose ?? anchors[at]!.quote.length === textOf(runs).length,
      );
      if (isWhole)
        entry.anchors = entry.anchors.first ? { ...entry.anchors, latest: anchors } : { first: anchors };
      return entry;
    });
}

/** Remembers the text of a document, to tell later which lost entries are worth another search. */
export class NewTextFilter {
  #known = new Set<string>();

  /**
   * Returns the `lost` entries whose quoted text occurs in a block that is new or changed since the last
   * search.
   */
  among(lost: QueueEntry[], reader: DocumentReader): QueueEntry[] {
    if (!lost.length) return [];
    const { texts } = indexed(reader).index;
    const arrived = texts.filter((text) => !this.#known.has(text)).join('\n');
    this.#known = new Set(texts);
    return lost.filter(({ anchors: { first = [], latest = [] } }) =>
      [...first, ...latest].some(({ quote }) => arrived.includes(quote)),
    );
  }
}
