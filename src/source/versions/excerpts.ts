// Loading HTML into the editor's tree is the slow step of a comparison. So the stretches that two versions share are
// left out of both, and a placeholder block stands for each.

import { commonItems, gapsAround } from '../../edits/diff/matching.js';
import { type Part, documentPartsOf, partsOf, piecesAround } from '../html/parts.js';

/** A block of one of these kinds loads the same with some of its children left out. A table or a table of contents does not. */
const CONTAINER = /^(?:html|body|main|article|section|div|header|footer|aside|blockquote|ul|ol)$/;
const LIST = /^[ou]l$/;
/** A neighbour that is longer than this, for each part of context that is asked for, is too costly to keep. */
const LONG = 4000;

export interface ExcerptOptions {
  /** The text of every placeholder, which a number follows. It must not occur in either version. */
  placeholder: string;
  /** How many shared parts to keep on each side of a difference. */
  context: number;
}

/** Two versions of some HTML with the same stretches replaced by the same placeholders. */
export function excerptsOf(
  old: string,
  next: string,
  { placeholder, context }: ExcerptOptions,
): [string, string] {
  let count = 0;
  const htmlOf = (parts: Part[]) => parts.reduce((html, part) => html + part.html, '');

  function ofDifference(gone: Part[], added: Part[]): [string, string] {
    const [was, is] = [gone[0]!, added[0]!];
    if (gone.length !== 1 || added.length !== 1 || was.name !== is.name || !CONTAINER.test(was.name))
      return [htmlOf(gone), htmlOf(added)];
    const [a, b] = [piecesAround(was), piecesAround(is)];
    // A change to a list's own tag changes all its items in the editor's tree.
    if (a[0].trim() !== b[0].trim() && LIST.test(was.name)) return [was.html, is.html];
    const inner = ofSiblings(a[1], b[1], LIST.test(was.name) ? 'li' : 'p');
    return [a[0] + inner[0] + a[2], b[0] + inner[1] + b[2]];
  }

  function ofSiblings(
    oldHtml: string,
    newHtml: string,
    tag: string,
    cut: typeof documentPartsOf = partsOf,
  ): [string, string] {
    const [before, after] = [cut(oldHtml), cut(newHtml)];
    const [oldKeys, newKeys] = [before, after].map((parts) => parts.map(({ html }) => html));
    const gaps = gapsAround(commonItems(oldKeys!, newKeys!), before.length, after.length).filter(
      (gap) => gap.oldTo > gap.oldFrom || gap.newTo > gap.newFrom,
    );
    const hasNewList = gaps.some((gap) =>
      after.slice(gap.newFrom, gap.newTo).some(({ name }) => LIST.test(name)),
    );
    let [a, b, at] = ['', '', 0];
    /** How many of the shared parts that lead away from a difference are kept. */
    const kept = (parts: Part[]) => {
      // Two lists in a row load differently from one, even with comments between them.
      const block = parts.findIndex(({ name }) => name);
      const least = hasNewList && LIST.test(parts[block]?.name ?? '') ? block + 1 : 0;
      const long = parts.findIndex(({ html }, at) => at >= context || html.length > LONG * context);
      return long < 0 ? parts.length : Math.max(long, least);
    };
    /** What stands for the shared parts from `start` up to the difference at `end`, or else up to the end of the list. */
    const shortened = (start: number, end?: number) => {
      const shared = before.slice(start, end);
      const from = a || b ? kept(shared) : 0;
      const to = shared.length - (end === undefined ? 0 : kept(shared.toReversed()));
      if (!shared.slice(from, Math.max(from, to)).some(({ name }) => name)) return htmlOf(shared);
      const standIn = `<${tag}>${placeholder}${count++}</${tag}>`;
      return htmlOf(shared.slice(0, from)) + standIn + htmlOf(shared.slice(to));
    };
    for (const { oldFrom, oldTo, newFrom, newTo } of gaps) {
      const shared = shortened(at, oldFrom);
      const [gone, added] = [before.slice(oldFrom, oldTo), after.slice(newFrom, newTo)];
      // As many blocks on both sides are most likely the same blocks, each of which may be a long container.
      const pairs =
        gone.length === added.length
          ? gone.map((part, nth) => ofDifference([part], [added[nth]!]))
          : [ofDifference(gone, added)];
      a += shared + pairs.map(([html]) => html).join('');
      b += shared + pairs.map(([, html]) => html).join('');
      at = oldTo;
    }
    const rest = shortened(at);
    return [a + rest, b + rest];
  }

  return ofSiblings(old, next, 'p', documentPartsOf);
}
