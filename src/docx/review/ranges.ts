// Places the bookmarks and comment ranges of an export with suggestions. `../suggestion-tags.ts` explains the
// bookmarks.

import { asNamed, isSection, noteIdOf } from '../../edits/document/notes.js';
import { type Aspect, bookmarkFor } from '../suggestion-tags.js';
import type { Marked } from './marked-tree.js';
import type { MarkedRange, Note } from './marks.js';

/** Consecutive leaves that one suggestion changes or refers to. */
interface LeafRange {
  first: Marked;
  last: Marked;
  /** The index of `last` among all leaves. */
  end: number;
}

/** A node at which a range can start or end: a character, a picture, a rule or an empty line. */
interface Leaf {
  node: Marked;
  line: Marked;
  /** The table cell or the note that the leaf is in, or `undefined` in the body. A bookmark never leaves its own. */
  story: Marked | string | undefined;
}

function leavesIn(nodes: Marked[], outer: Leaf['story'], leaves: Leaf[] = []): Leaf[] {
  let note: string | undefined;
  for (const line of nodes) {
    note = noteIdOf(asNamed(line)) ?? (line.attributes.listIndent ? note : undefined);
    const story = note ?? outer;
    if (line.isLine && line.children.length)
      for (const node of line.children) leaves.push({ node, line, story });
    else if (!line.children.length || line.name === 'imageBlock') leaves.push({ node: line, line, story });
    if (!line.isLine)
      leavesIn(line.children, line.name === 'tableCell' || isSection(asNamed(line)) ? line : story, leaves);
  }
  return leaves;
}

function enclose({ first, last }: LeafRange, range: MarkedRange): void {
  first.mark = { ...first.mark, opens: [...(first.mark.opens ?? []), range] };
  last.mark = { ...last.mark, closes: [range, ...(last.mark.closes ?? [])] };
}

/** The indexes of the suggestions that show as tracked changes. */
export function trackedSuggestionsIn(
  nodes: Marked[],
  found = new Set<number | undefined>(),
): Set<number | undefined> {
  for (const { mark, children } of nodes)
    trackedSuggestionsIn(
      children,
      found.add(mark.inserted).add(mark.deleted).add(mark.was?.by).add(mark.wasType?.by),
    );
  return found;
}

/**
 * Puts a bookmark around each range that a suggestion changes or refers to, and attaches the suggestion's comments
 * to the first of them. A plain comment gets no bookmark, and covers all of its ranges.
 */
export function addRanges(blocks: Marked[], threads: Note[][]): void {
  const stretches = new Map<number, LeafRange[]>();
  const retyped = new Map<Marked, number>();
  const aspects = new Map<number, Aspect>();
  const leaves = leavesIn(blocks, undefined);
  leaves.forEach(({ node, line, story }, at) => {
    const { inserted, deleted, was } = node.mark;
    const ends = node === (line.children.at(-1) ?? line) ? [line.mark.inserted, line.mark.deleted] : [];
    if (line.mark.wasType) retyped.set(line, line.mark.wasType.by);
    if ((inserted ?? deleted ?? was ?? node.quotedBy ?? ends[0] ?? ends[1]) === undefined) return;
    for (const by of [inserted, deleted, ...ends]) if (by !== undefined) aspects.set(by, 'words');
    if (was && !aspects.has(was.by)) aspects.set(was.by, 'format');
    for (const by of new Set([inserted, deleted, was?.by, ...ends, ...(node.quotedBy ?? [])])) {
      if (by === undefined) continue;
      const own = stretches.get(by) ?? stretches.set(by, []).get(by)!;
      const open = own.at(-1);
      if (open?.end === at - 1 && leaves[at - 1]!.story === story)
        Object.assign(open, { last: node, end: at });
      else own.push({ first: node, last: node, end: at });
    }
  });

  let count = 0;
  const firsts = new Map<number, LeafRange>();
  for (const [line, by] of retyped) {
    const [first, last] = [line.children[0] ?? line, line.children.at(-1) ?? line];
    enclose(
      { first, last, end: 0 },
      { bookmark: bookmarkFor({ number: by, aspect: 'paragraph', type: line.type }, count++) },
    );
    if (!firsts.has(by)) firsts.set(by, { first, last, end: 0 });
  }
  for (const [by, own] of stretches) {
    const aspect = aspects.get(by);
    if (aspect)
      for (const stretch of own) enclose(stretch, { bookmark: bookmarkFor({ number: by, aspect }, count++) });
    firsts.set(by, aspect ? own[0]! : { ...own[0]!, last: own.at(-1)!.last });
  }
  for (const [by, stretch] of firsts) if (threads[by]!.length) enclose(stretch, { thread: by });
}
