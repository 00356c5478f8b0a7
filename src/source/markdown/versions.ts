// Merges two versions of a Markdown source, and tells the editor what to show for another version.

import { type Match, commonItems, gapsAround } from '../../edits/diff/matching.js';
import { parseBlocks } from '../html/parse.js';
import type { Decode } from '../html/tokens.js';
import type { BlockNode } from '../tree.js';
import { type Versions, mergeVersions } from '../versions/three-way.js';
import { HtmlBlocks } from './from-html.js';
import { isBlank, isShown, readingOf, wordsOf } from './keys.js';
import { MarkdownMerger } from './merger.js';
import { pairSiblings } from './pairing.js';
import { markdownAround } from './text-reading.js';
import { htmlOfBlocks, markdownToHtml, shownBlocksOf } from './to-html.js';
import type { Block } from './tree.js';

/** Lines are merged first, and words only where both sides changed the same lines. */
const UNITS = [/[^\r\n]*(?:\r\n?|\n)|[^\r\n]+/g, /\s+|\S+/g];

/** A three-way merge of plain text, in which `ours` wins each conflict. */
function mergeText(base: string, ours: string, theirs: string, level = 0): string {
  if (ours === base || ours === theirs) return theirs;
  if (theirs === base) return ours;
  if (!base) return level > 1 ? ours : ours + theirs;
  if (!UNITS[level]) return ours;
  const unitsOf = (text: string): string[] => text.match(UNITS[level]!) ?? [];
  const [old, mine, other] = [unitsOf(base), unitsOf(ours), unitsOf(theirs)];
  const inTheirs = new Map(commonItems(old, other));
  const stable = commonItems(old, mine).filter(([inOld]) => inTheirs.has(inOld));
  const otherGaps = gapsAround(
    stable.map(([inOld]): Match => [inOld, inTheirs.get(inOld)!]),
    old.length,
    other.length,
  );
  const pieces = gapsAround(stable, old.length, mine.length).map(({ oldFrom, oldTo, newFrom, newTo }, at) => {
    const { newFrom: from, newTo: to } = otherGaps[at]!;
    const texts = [old.slice(oldFrom, oldTo), mine.slice(newFrom, newTo), other.slice(from, to)];
    return (
      mergeText(...(texts.map((units) => units.join('')) as [string, string, string]), level + 1) +
      (old[oldTo] ?? '')
    );
  });
  return pieces.join('');
}

/** To HTML a box is one thing. So where both sides changed a box, each gets the other's changes to its source first. */
function mergeBoxes(base: Block[], ours: Block[], theirs: Block[]): void {
  const inTheirs = new Map(pairSiblings(base, theirs, readingOf));
  for (const [inBase, inOurs] of pairSiblings(base, ours, readingOf)) {
    const at = inTheirs.get(inBase);
    if (at === undefined || base[inBase]!.type !== 'box') continue;
    const [old, mine, other] = [base[inBase]!.text!, ours[inOurs]!.text!, theirs[at]!.text!];
    ours[inOurs] = { ...ours[inOurs]!, text: mergeText(old, mine, other) };
    theirs[at] = { ...theirs[at]!, text: mergeText(old, other, mine) };
  }
}

/**
 * As `mergeVersions`. A merge of the text keeps the bytes of both sides, but can tear markup apart. So the content is
 * merged as HTML, and the merged text is then edited wherever it does not read as that.
 */
export function mergeMarkdown(versions: Versions, decode: Decode): ReturnType<typeof mergeVersions> {
  const { base, ours, theirs } = versions;
  if (ours === base || ours === theirs) return { merged: theirs, alternative: theirs };
  if (theirs === base) return { merged: ours, alternative: ours };
  const [old, mine, other] = [shownBlocksOf(base), [...shownBlocksOf(ours)], [...shownBlocksOf(theirs)]];
  mergeBoxes(old, mine, other);
  const html = mergeVersions(
    { base: htmlOfBlocks(old), ours: htmlOfBlocks(mine), theirs: htmlOfBlocks(other) },
    decode,
  );
  const spell = (text: string, wanted: string) => {
    const loaded = markdownToHtml(text);
    return loaded === wanted
      ? text
      : new MarkdownMerger(text, parseBlocks(loaded), decode).merge(parseBlocks(wanted));
  };
  const merged = spell(mergeText(base, ours, theirs), html.merged);
  const hasConflicts = html.alternative !== html.merged;
  return {
    merged,
    alternative: hasConflicts ? spell(mergeText(base, theirs, ours), html.alternative) : merged,
  };
}

function endsAlike(one: Block, other: Block | undefined): boolean {
  const [a, b] = [wordsOf(one).trim(), other ? wordsOf(other).trim() : ''];
  return !!a && !!b && (a.endsWith(b) || b.endsWith(a));
}

/** `next` with the empty paragraphs of `shown`, which no source can hold, and in which the writer may have the caret. */
function withBlanksOf(shown: Block[], next: Block[]): Block[] {
  if (!shown.some(hasBlank)) return next;
  const [old, fresh] = [shown.filter(isShown), next.filter(isShown)];
  const places = new Map(pairSiblings(old, fresh, readingOf).map(([inOld, inNew]) => [old[inOld]!, inNew]));
  const result = fresh.map((block) => [block]);
  const first: Block[] = [];
  const paired = new Set(places.values());
  let [last, previous] = [-1, undefined as Block | undefined];
  for (const block of shown) {
    const at = places.get(block);
    if (at !== undefined)
      result[(last = at)]![0] = {
        ...fresh[at]!,
        children: withBlanksOf(block.children, fresh[at]!.children),
      };
    if (!isBlank(block)) {
      previous = block;
      continue;
    }
    // The words before it may have gone on to a new block, as when their paragraph was split or became a list.
    if (previous && !endsAlike(previous, fresh[last]))
      for (let later = last + 1; fresh[later] && !paired.has(later); later++)
        if (endsAlike(previous, fresh[later])) last = later;
    (result[last] ?? first).push(block);
    previous = undefined;
  }
  return [...first, ...result.flat()];
}

/** An item's or a quote's only paragraph does not count, since the editor makes it anew. */
const hasBlank = (block: Block): boolean =>
  isBlank(block) ||
  block.children.some((child, _, { length }) => (length > 1 || !isBlank(child)) && hasBlank(child));

/** Makes the HTML with which an editor goes from its document to another version. */
export class VersionLoader {
  readonly readingAround = markdownAround;
  readonly #blocks: HtmlBlocks;

  constructor(decode: Decode) {
    this.#blocks = new HtmlBlocks(decode);
  }

  /** The HTML of the sources `old` and `next`, where the editor shows `old` as `rendering`. */
  htmlOf(rendering: BlockNode | undefined, old: string, next: string): [old: string, next: string] {
    // The one paragraph of an empty editor is no content.
    const shown = rendering && old.trim() ? this.#blocks.in(rendering) : [];
    const htmlFor = (source: string) => htmlOfBlocks(withBlanksOf(shown, shownBlocksOf(source)));
    return [htmlFor(old), htmlFor(next)];
  }
}
