// The first step of an export with suggestions: builds a copy of the document that holds both the old and the
// suggested text, with marks that say which suggestion changed what.

import { applyChange } from '../../edits/changes/apply.js';
import type { LiveChange } from '../../edits/changes/change.js';
import { BlockReader, textElementsIn } from '../../edits/document/block-reader.js';
import type { Attributes } from '../../edits/document/style.js';
import { NOWHERE, type TrackedRange } from '../../edits/document/tracked-range.js';
import type { Schema, TreeElement } from '../../edits/document/tree.js';
import { fitted } from '../../replies/changes/reword.js';
import type { Work } from '../../edits/work.js';
import { type CopiedElement, copyOf } from './copy-nodes.js';
import { rangeOver } from './copy-ranges.js';
import { runPostFixers } from './copy-writer.js';
import { type Marked, TreeMarker, isSame, typeOf } from './marked-tree.js';
import type { Mark, Note, ReviewMarks, Attribution } from './marks.js';
import { addRanges, trackedSuggestionsIn } from './ranges.js';
import { Recorder } from './recorder.js';

/** A pending suggestion or comment. */
export interface ReviewItem extends Attribution {
  live: LiveChange;
  /** A comment's text, or a suggestion's reason. */
  text: string;
  /** For a suggestion, a sentence on what it does. It is exported as a comment if Word cannot track the change. */
  description?: string;
  replies: Note[];
}

/**
 * A node of the result, ready to be converted to HTML. A text has `data` and no `name`. `mark` is an index into
 * `ReviewMarks.marks`.
 */
interface MarkedNode {
  name?: string;
  data?: string;
  attributes: Attributes;
  children: MarkedNode[];
  mark?: number;
}

/**
 * What the export needs of the open document. The schema is asked about copies of elements, so it must decide by
 * their names alone.
 */
interface ReviewSource {
  root: TreeElement;
  schema: Schema;
  parse(html: string): TreeElement[];
}

const isEmpty = (mark: Mark) => Object.values(mark).every((fact) => fact === undefined);

/**
 * Joins adjacent characters with equal formatting and marks into texts, and replaces each mark by its index in
 * `marks`.
 */
function packed(nodes: Marked[], marks: Mark[]): MarkedNode[] {
  const result: MarkedNode[] = [];

  const factsOf = ({ inserted, deleted, was }: Mark) => [inserted, deleted, was];
  nodes.forEach(({ name, data, attributes, children, mark }, at) => {
    const [previous, last] = [nodes[at - 1], result.at(-1)!];
    const isPlain = isEmpty(mark);
    const goesOn =
      data &&
      previous?.data &&
      !mark.opens &&
      !previous.mark.closes &&
      isSame(attributes, previous.attributes) &&
      ((isPlain && last.mark === undefined) || isSame(factsOf(mark), factsOf(previous.mark)));
    if (!goesOn) {
      const index = isPlain ? undefined : marks.push({ ...mark }) - 1;
      return void result.push({ name, data, attributes, children: packed(children, marks), mark: index });
    }
    last.data += data;
    if (mark.closes) marks[(last.mark ??= marks.push({}) - 1)]!.closes = mark.closes;
  });
  return result;
}

/**
 * Applies all suggestions to a copy of the document, as "Accept all" would, and returns that copy with the removed
 * content still in it. The document is copied before the first pause, so the writer may go on editing.
 */
export function* markReview(
  source: ReviewSource,
  items: ReviewItem[],
): Work<{ nodes: MarkedNode[]; review: ReviewMarks }> {
  const { schema } = source;
  const copies = new Map<TreeElement, CopiedElement>();
  const root = copyOf(source.root, copies);
  const recorder = new Recorder((html) => source.parse(html).map((element) => copyOf(element)));
  let reader = new BlockReader(schema);
  const tree = { root, read: (element: TreeElement) => reader.read(element) };
  for (const element of textElementsIn(root, schema))
    recorder.note(element as CopiedElement, {
      type: typeOf(element as CopiedElement, reader.read(element).frame === 'quote'),
    });

  const nodesOf = (range: TrackedRange) => {
    const [first, last] = [range.locateLoosely('first'), range.locateLoosely('last')];
    const places = first && last ? (first.element === last.element ? [first] : [first, last]) : [];
    const nodes = places.flatMap(({ element, from, to }) => copies.get(element)!.children.slice(from, to));
    return { nodes, home: first && copies.get(first.element) };
  };
  const found = items.map(({ live }) => live.ranges.map(nodesOf));
  // Records that the suggestion `by` refers to the nodes of some of its spans, so that its bookmark and comment
  // enclose them.
  const quote = (by: number, isQuoted: (span: number) => boolean) => {
    for (const { nodes, home } of found[by]!.filter((_, span) => isQuoted(span)))
      for (const node of nodes.length || !home ? nodes : home.children.length ? home.children : [home])
        recorder.note(node, { quotedBy: [...new Set([...(recorder.factsOf(node)?.quotedBy ?? []), by])] });
  };

  for (const [by, { live }] of items.entries()) {
    yield;
    const { change } = live;
    const ranges = found[by]!.map(({ nodes, home }) => (home ? rangeOver(nodes, home, tree) : NOWHERE));
    const now = change.edits.length > 0 && fitted({ change, ranges }, schema);
    if (!now) continue;
    recorder.by = by;
    quote(by, (span) => !change.spans[span]!.loose);
    applyChange(now, schema, recorder);
    if (recorder.takeIsReshaped()) runPostFixers(root, recorder);
    reader = new BlockReader(schema);
  }
  // A comment, or a suggestion that produced no tracked change, is attached to all of its spans.
  const traced = trackedSuggestionsIn(new TreeMarker(recorder, schema).blocksIn(root));
  yield;
  for (const by of items.keys()) if (!traced.has(by)) quote(by, () => true);
  const blocks = new TreeMarker(recorder, schema).blocksIn(root);
  yield;

  const threadOf = (by: number, isTracked: boolean): Note[] => {
    const { author, date, text, description, replies } = items[by]!;
    const said = isTracked ? text : [description, text].filter(Boolean).join('\n');
    return [...(said ? [{ author, date, text: said, isReason: isTracked }] : []), ...replies];
  };
  const threads = items.map((_, by) => threadOf(by, traced.has(by)));
  addRanges(blocks, threads);
  const marks: Mark[] = [];
  const nodes: MarkedNode[] = [];
  for (const block of blocks) {
    nodes.push(...packed([block], marks));
    yield;
  }
  const authors = items.map(({ author, date }) => ({ author, date }));
  return { nodes, review: { authors, marks, threads } };
}
