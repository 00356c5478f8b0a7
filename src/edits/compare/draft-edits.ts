import type { Address } from '../changes/content.js';
import type { Change, Mark } from '../changes/change.js';
import type { Drawing } from '../changes/kind.js';
import { type Edit, kindOf } from '../changes/kinds.js';
import { type Span, looseSpanOf, spanOf } from '../changes/span.js';
import { type Block, type BlockRange, JOINING, isBlank, readable, textOf } from '../document/block.js';
import { UnionFind } from '../union-find.js';
import type { Route } from './correspondence.js';
import type { Difference } from './original.js';

// Groups draft edits into independent changes, and gives each change its spans.

/**
 * Converts positions in the original, which name a block, into positions in a change, which name one of its
 * spans.
 */
export interface SpanResolver {
  words(range: BlockRange): { span: number; from: number; to: number };
  address(route: Route): Address;
}

/** An edit that the comparison has found, before it is known which change it will belong to. */
export interface DraftEdit {
  /** The original text that the edit depends on. Drafts whose ranges overlap or touch go into the same change. */
  words: BlockRange[];
  /** Drafts that have one of these keys in common go into the same change. */
  groupKeys: string[];
  /**
   * The draft also joins any draft that has one of these among its `groupKeys`. Two drafts that only share a
   * key here stay apart.
   */
  attachTo?: string[];
  /** Builds the edit, once the spans of its change are known. */
  edit?(resolver: SpanResolver): Edit;
  drawings: Drawing[];
}

/**
 * Widens a range to whole words, and until it has some visible text, because only text can be tracked and
 * anchored.
 */
export function wordsAround({ text }: Block, { block, from, to }: BlockRange): BlockRange {
  const before = () => [...text.slice(Math.max(0, from - 2), from)].at(-1) ?? '';
  const after = () => [...text.slice(to, to + 2)][0] ?? '';
  const widen = () => {
    while (JOINING.test(before())) from -= before().length;
    while (JOINING.test(after())) to += after().length;
  };
  for (widen(); isBlank(readable(text.slice(from, to))) && to - from < text.length; widen()) {
    if (from) from -= before().length;
    else to += after().length;
  }
  return { block, from, to };
}

const inOrder = (a: BlockRange, b: BlockRange) => a.block - b.block || a.from - b.from;

/** Merges ranges that overlap or touch. `onMerge` is called with each pair that is merged. */
function mergeRanges<Range extends BlockRange>(
  ranges: Range[],
  onMerge?: (a: Range, b: Range) => void,
): Range[] {
  const merged: Range[] = [];
  for (const range of ranges.toSorted(inOrder)) {
    const last = merged.at(-1);
    if (last?.block === range.block && range.from <= last.to) {
      last.to = Math.max(last.to, range.to);
      onMerge?.(last, range);
    } else merged.push({ ...range });
  }
  return merged;
}

/** Divides drafts into the groups that must be accepted together, by their words and their keys. */
export function groupsOf(drafts: DraftEdit[]): DraftEdit[][] {
  const partition = new UnionFind<DraftEdit>();
  mergeRanges(
    drafts.flatMap((draft) => draft.words.map((range) => ({ ...range, draft }))),
    (a, b) => partition.join(a.draft, b.draft),
  );
  const byKey = new Map<string, DraftEdit>();
  for (const draft of drafts)
    for (const key of draft.groupKeys)
      partition.join(byKey.get(key) ?? byKey.set(key, draft).get(key)!, draft);
  for (const draft of drafts) for (const key of draft.attachTo ?? []) partition.join(draft, byKey.get(key));
  return partition.setsOf(drafts);
}

/** The marks that show the text replacements of some edits. Adjacent replacements share one mark. */
function marksOf(edits: Edit[], spans: Span[]): Mark[] {
  const marks: Mark[] = [];
  for (const edit of edits) {
    const [{ replaces }, last] = [kindOf(edit).describe(edit, spans), marks.at(-1)];
    if (!replaces) continue;
    const [from, to, text] = [replaces.from, replaces.to!, textOf(replaces.runs)];
    if (last?.span === edit.span && last.to === from) Object.assign(last, { to, text: last.text + text });
    else marks.push({ span: edit.span, from, to, text });
  }
  return marks;
}

/** Builds the change and the drawings for one group of drafts. */
export function differenceOf(drafts: DraftEdit[], blocks: Block[]): Difference {
  const spans = mergeRanges(drafts.flatMap(({ words }) => words)).map((range) =>
    spanOf(blocks[range.block]!, range),
  );
  const spanOver = ({ block, from, to }: BlockRange, isLoose: boolean) =>
    spans.findIndex(
      (span) => span.block === block && span.from <= from && to <= span.to && (isLoose || !span.loose),
    );
  /**
   * The loose spans that serve only to address something after their block. They sort after that block's other
   * spans.
   */
  const trailing = new Set<Span>();
  const resolver: SpanResolver = {
    words(range) {
      const span = spanOver(range, false);
      return { span, from: range.from - spans[span]!.from, to: range.to - spans[span]!.from };
    },
    address({ block, ...path }) {
      let span = spanOver({ block, from: 0, to: blocks[block]!.text.length }, true);
      if (span < 0) span = spans.push(looseSpanOf(blocks[block]!, block)) - 1;
      if (path.last && spans[span]!.loose) trailing.add(spans[span]!);
      return { span, ...path };
    },
  };
  const editsOf = () => drafts.flatMap((draft) => draft.edit?.(resolver) ?? []);
  // The edits are built twice: once to add the loose spans that addresses need, and again after sorting, for
  // the final indexes.
  editsOf();
  spans.sort(
    (a, b) => a.block - b.block || Number(trailing.has(a)) - Number(trailing.has(b)) || a.from - b.from,
  );
  const edits = editsOf();

  const isPlain =
    edits.every(({ type }) => type === 'splice' || type === 'join') &&
    spans.every(({ block, runs }, at) => block === spans[0]!.block + at && !isBlank(readable(textOf(runs))));
  const styles = new Set(spans.flatMap(({ runs }) => runs.map(({ style }) => style)));
  const isStyled = edits.some(
    (edit) => edit.type === 'splice' && edit.runs.some(({ style }) => !styles.has(style)),
  );
  const isOnePlace = spans.length === 1 && edits.some(({ type }) => type !== 'splice');
  const change: Change = {
    spans,
    edits,
    marks: marksOf(edits, spans),
    warnings: [],
    ...(isStyled && { styled: true }),
    ...(!isPlain && !isOnePlace && { compound: true }),
  };
  return { change, drawings: drafts.flatMap(({ drawings }) => drawings) };
}
