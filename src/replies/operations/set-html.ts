// The `set-html` operation, which gives new HTML for some blocks. The HTML is sanitised and put into a copy of the
// document, and the comparison of the two finds the changes.

import { firstIndexWhere } from '../../edits/binary-search.js';
import { type Change, isWording } from '../../edits/changes/change.js';
import { compareTrees } from '../../edits/compare/by-content.js';
import { sliceRuns, textOf } from '../../edits/document/block.js';
import {
  type TreeElement,
  ancestryOf,
  childElements,
  comparePaths,
  rootOf,
} from '../../edits/document/tree.js';
import { formattingWarnings } from '../../edits/warnings/formatting.js';
import { text } from '../../protocol/checks.js';
import { invalidReply } from '../../protocol/response.js';
import type { Warning } from '../../protocol/types.js';
import { BlockHtml } from '../markup/block-html.js';
import { type Range, assertKeepsUnnamed, blocksIn, elementsOf, pointBy, rangeOver } from '../markup/range.js';
import { PART_OF_TABLE, isTablePart } from '../markup-checks.js';
import type { ReplyEdits, ReplyOrigin } from '../reply-edits.js';
import type { OperationReader } from './operation.js';

const MOST_OPERATIONS = 200;
const LONGEST_HTML = 1_000_000;

/** One operation that has been read: the range of the document, and the elements that are to take its place. */
interface Rewrite {
  range: Range;
  elements: TreeElement[];
  origin: ReplyOrigin;
  warnings: Warning[];
}

/** All of a reply's operations are compared at once, so that a block which one moves to another counts as moved. */
const rewritesOf = new WeakMap<ReplyEdits, Rewrite[]>();

/** Pairs each element of a tree with the same element in its copy. */
function pairUp(copy: TreeElement, original: TreeElement, pairs = new Map<TreeElement, TreeElement>()) {
  const children = childElements(original);
  childElements(copy).forEach((child, at) => pairUp(child, children[at]!, pairs));
  return pairs.set(original, copy);
}

function changesFor(rewrites: Rewrite[], { asked: { layout, schema }, rich, blocks }: ReplyEdits): Change[] {
  const root = rootOf(rewrites[0]!.range.parent);
  const { changes, elements } = rich.draft((writer) => {
    const copies = pairUp(writer.clone(root), root);
    // The ranges are replaced from the last, so that the offsets of the others stay valid.
    const lastFirst = rewrites
      .toSorted(({ range: a }, { range: b }) => a.from - b.from || a.to - b.to)
      .reverse();
    for (const { range, elements } of lastFirst) {
      const parent = copies.get(range.parent)!;
      writer.remove(parent, range.from, range.to);
      writer.insert(elements, { parent, offset: range.from });
    }
    const partners = new Map(Array.from(copies, ([original, copy]) => [copy, original]));
    return compareTrees(root, copies.get(root)!, schema, partners);
  });
  if (elements.length !== layout.ancestries.length)
    throw invalidReply('it gives HTML where only words can change');
  return changes.filter((change) => blocks[change.spans[0]!.block]!.kind === 'code' || !isInvisible(change));
}

/** Whether a change only trades spaces for spaces, as when a model retypes a block without its no-break spaces. */
function isInvisible({ edits, spans }: Change): boolean {
  return edits.every((edit) => {
    if (edit.type !== 'splice') return false;
    const { runs, prefix, suffix } = spans[edit.span]!;
    const [old, next] = [textOf(sliceRuns(runs, edit.from, edit.to)), textOf(edit.runs)];
    const isAtEdge = (!prefix && !edit.from) || (!suffix && edit.to === textOf(runs).length);
    const spaced = (words: string) => words.replace(/[ \u00a0\u202f]+/g, ' ');
    return (
      old !== next &&
      (isAtEdge
        ? spaced(old).trim() === spaced(next).trim() && !/\n/.test(old + next)
        : spaced(old) === spaced(next) && old !== spaced(old))
    );
  });
}

function lostFormatting({ edits, spans }: Change): Warning[] {
  const splices = edits.filter((edit) => edit.type === 'splice');
  const removed = splices.flatMap(({ span, from, to }) => sliceRuns(spans[span]!.runs, from, to));
  const beside = splices.flatMap(({ span, from, to }) => {
    const { runs } = spans[span]!;
    return [...sliceRuns(runs, 0, from), ...sliceRuns(runs, to, Infinity)];
  });
  // Formatting that is written again anywhere in the change, as in a new table, is not lost.
  const written = JSON.stringify(edits);
  const lost = removed.filter(({ style }) => !written.includes(JSON.stringify(style)));
  return formattingWarnings(lost, [...beside, ...splices.flatMap(({ runs }) => runs)]);
}

export const setHtml: OperationReader = {
  read(fields, edits) {
    const isHtml = (value: unknown) =>
      text(value) && /\S/.test(value as string) && (value as string).length <= LONGEST_HTML;
    fields.required('html', isHtml, `HTML of at most ${LONGEST_HTML.toLocaleString('en')} characters`);
    const source = fields.text('html')!;
    if (isTablePart(source)) throw fields.problem(PART_OF_TABLE);
    const html = new BlockHtml(source, edits, (problem) => fields.problem(problem));
    const isInsertion =
      fields.raw('segments') == null && (fields.raw('after') ?? fields.raw('before')) != null;
    const named = isInsertion ? [] : fields.ids('segments').map((id) => edits.named(id));
    const range = isInsertion
      ? pointBy(edits.named(fields.id(fields.side())), fields.side(), html.outline, edits)
      : rangeOver(named, html.outline, edits);
    const { elements, cleaned, leftOut } = html.readFor(range);
    assertKeepsUnnamed(range, named, cleaned, edits, (problem) => fields.problem(problem));

    for (const block of blocksIn(range, edits)) edits.claim(block, 'rewrites');
    const inRange = new Set(elementsOf(range));
    for (const picture of edits.names.pictures.values())
      if (picture.ancestry.some((element) => inRange.has(element))) edits.claim(picture, 'rewrites');
    const rewrites = rewritesOf.set(edits, rewritesOf.get(edits) ?? []).get(edits)!;
    if (rewrites.length >= MOST_OPERATIONS) throw fields.problem(`occurs more than ${MOST_OPERATIONS} times`);
    if (rewrites.some((other) => overlap(other.range, range) || overlap(range, other.range)))
      throw fields.problem('goes into blocks whose HTML the reply also sets');
    const detail = leftOut.join(', ');
    const message = `Markup that is not allowed was left out: ${detail}.`;
    rewrites.push({
      range,
      elements,
      origin: fields.origin,
      warnings: detail ? [{ code: 'markup-left-out', message, detail }] : [],
    });
  },

  finish(edits) {
    const rewrites = rewritesOf.get(edits)!;
    const extents = rewrites.map(({ range }) => extentOf(range, edits));
    const changes = changesFor(rewrites, edits);
    const [leftOut] = rewrites.flatMap(({ warnings }) => warnings);
    if (leftOut && !changes.length)
      throw invalidReply(`its operation "set-html" brings only what is not allowed: ${leftOut.detail}`);
    const others = edits.drafts.splice(0);
    for (const change of changes) {
      const distances = extents.map(([first, last]) =>
        change.spans.reduce(
          (least, { block }) => Math.min(least, Math.max(0, first - block, block - last)),
          Infinity,
        ),
      );
      const nearest = Math.min(...distances);
      const causes = rewrites.filter((_, at) => distances[at] === nearest);
      const warnings = [...causes.flatMap((cause) => cause.warnings).slice(0, 1), ...lostFormatting(change)];
      const dependencyKeys = causes.flatMap(({ origin }) => origin.dependencyKeys);
      edits.add({ ...change, warnings }, { reason: causes[0]!.origin.reason, dependencyKeys });
      // These edits count siblings to find their place, so whatever the reply puts beside their blocks goes with them.
      const places = isWording(change) ? [] : change.spans.map(({ block }) => block);
      edits.drafts.at(-1)!.dependsOn = places.flatMap((block) => [
        `after ${block}`,
        `before ${block}`,
        `before ${block + 1}`,
      ]);
    }
    // In a combined change these edits run first, so that a block which the reply moves finds its neighbour in place.
    edits.drafts.push(...others);
  },
};

/** Whether `inner` starts within `outer`, and not just at its edge. */
function overlap(outer: Range, inner: Range): boolean {
  if (outer.parent === inner.parent) return outer.from < inner.from && inner.from < outer.to;
  const around = ancestryOf(inner.parent);
  return elementsOf(outer).some((element) => around.includes(element));
}

/** The first and last block of a range. One without blocks lies halfway between two. */
function extentOf(range: Range, edits: ReplyEdits): [first: number, last: number] {
  const blocks = blocksIn(range, edits);
  if (blocks.length) return [blocks[0]!, blocks.at(-1)!];
  const { ancestries } = edits.asked.layout;
  const path = [...range.parent.getPath(), range.from];
  const next = firstIndexWhere(
    ancestries.length,
    (block) => comparePaths(ancestries[block]![0]!.getPath(), path) >= 0,
  );
  return [next - 0.5, next - 0.5];
}
