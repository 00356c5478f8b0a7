// Merges two versions of a document that were made from the same base. It works on their sources, so that each side's
// bytes are kept, also those that the editor does not show. Blocks are merged first, and words only inside the blocks
// that both sides changed.

import {
  type AlignmentRules,
  alignBlocks,
  alignInPlace,
  gapsBetween,
} from '../../edits/diff/block-alignment.js';
import { bagOf } from '../../edits/diff/likeness.js';
import { oncePer } from '../../edits/once-per.js';
import { SOURCE_BLOCK_TAGS } from '../../html/blocks.js';
import { piecesOf, withAttributes } from '../../html/tokenizer.js';
import type { ValueFormat } from '../../protocol/types.js';
import { isPreformatted } from '../html/edge-spaces.js';
import { reversibleMasks } from '../html/masks.js';
import { type Decode, decodeReferences } from '../html/tokens.js';
import { joinParagraphs, paragraphsOf, spacingOf } from './bare-text.js';
import { type MergeState, mergeTokens } from './merge-tokens.js';
import { type Part, partsOf, piecesAround } from '../html/parts.js';

/** Two sources, and the one that both were made from. */
export type Versions = Record<'base' | 'ours' | 'theirs', string>;

/** One side's replacement of the parts of the base from index `from` up to `to`. */
interface Hunk {
  from: number;
  to: number;
  parts: Part[];
}

/** What one side did to a list of parts. */
interface Side {
  hunks: Hunk[];
  /** Each part that this side moved, at its new place, by its index in the base. */
  moved: Map<number, Part>;
}

const htmlOf = (parts: Part[]) => parts.reduce((html, part) => html + part.html, '');
/** A tag that stands for a container's content while the markup around that content is merged. */
const CONTENT = '<rte-content/>';

const RULES: AlignmentRules<Part> = {
  keyOf: ({ html }) => html,
  // A picture counts as a word, and so does a comment that stands alone.
  wordsOf: oncePer(({ html, name }: Part) => {
    const words = piecesOf(html).map(({ kind, name: tag, html: piece }) => {
      if (kind === 'text') return piece.replace(/&#?\w+;/g, ' ');
      if (tag === 'img') return ` ${/src=(\S*)/.exec(piece)?.[1]!.slice(-60).replace(/[\W_]/g, '')} `;
      return kind === 'comment' && !name ? piece : ' ';
    });
    return bagOf(words.join(''));
  }),
  mayPair: (a, b, isAlike) => isAlike || a.name.replace(/^h\d$/, 'p') === b.name.replace(/^h\d$/, 'p'),
  maySplit: ({ name }) => !/^t[dhr]$/.test(name),
};

function sideOf(base: Part[], next: Part[], isRow: boolean): Side {
  const { groups, moves } =
    isRow && base.length === next.length ? alignInPlace(base.length) : alignBlocks(base, next, RULES);
  const hunks = gapsBetween(groups, base.length, next.length).flatMap((gap, at) => {
    const found: Hunk[] = [];
    if (gap.newTo > gap.newFrom)
      found.push({ from: gap.oldFrom, to: gap.oldFrom, parts: next.slice(gap.newFrom, gap.newTo) });
    for (let from = gap.oldFrom; from < gap.oldTo; from++) found.push({ from, to: from + 1, parts: [] });
    const { oldFrom: from = 0, oldTo: to = 0, newFrom = 0, newTo = 0 } = groups[at] ?? {};
    const parts = next.slice(newFrom, newTo);
    return htmlOf(parts) === htmlOf(base.slice(from, to)) ? found : [...found, { from, to, parts }];
  });
  return { hunks, moved: new Map(moves.map(([inOld, inNew]) => [inOld, next[inNew]!])) };
}

/** The different numbers of cells that the rows in some HTML have. */
const rowLengthsIn = (html: string) =>
  new Set(
    html
      .split(/<tr\b/i)
      .slice(1)
      .map((row) => row.match(/<t[dh]\b/gi)?.length),
  ).size;

/**
 * HTML in a form that is the same however its white space, character references and tags are written. In preformatted
 * text, which all of it is with `keepsSpaces`, white space is content.
 */
function spellingOf(html: string, decode: Decode, isPost: boolean, keepsSpaces: boolean): string {
  let preformatted: string | undefined;
  const pieces = piecesOf(html).map(({ kind, name, html: piece }) => {
    if (kind === 'open' && isPreformatted(piece)) preformatted ??= name;
    if (kind === 'close' && name === preformatted) preformatted = undefined;
    if (kind === 'text') {
      const text = decodeReferences(piece, decode);
      if (keepsSpaces || preformatted) return JSON.stringify(text.replaceAll('\r\n', '\n'));
      return text.replace(/\s+/g, isPost ? spacingOf : () => ' ');
    }
    if (kind !== 'open' && kind !== 'close') return piece;
    const attributes: string[] = [];
    withAttributes(piece, ({ name, value }) => void attributes.push(`${name}=${value}`));
    const tag = `<${kind} ${name.replace(/^b$/, 'strong').replace(/^i$/, 'em')} ${attributes.sort().join()}>`;
    return SOURCE_BLOCK_TAGS.includes(name) ? `\n${tag}\n` : tag;
  });
  return pieces.join('').replace(/\s*\n\s*/g, '');
}

class Merge implements MergeState {
  hasConflicts = false;

  constructor(
    readonly winner: MergeState['winner'],
    private readonly decode: Decode,
    readonly isPost: boolean,
  ) {}

  isRespelling(before: string, after: string, keepsSpaces = false): boolean {
    const spelling = (html: string) => spellingOf(html, this.decode, this.isPost, keepsSpaces);
    return spelling(before) === spelling(after);
  }

  #partsOf(html: string): Part[] {
    return this.isPost ? partsOf(html).flatMap(paragraphsOf) : partsOf(html);
  }

  /** Joins runs of parts that may come from different versions. */
  #joined(pieces: string[]): string {
    return this.isPost ? joinParagraphs(pieces) : pieces.join('');
  }

  /** Merges the content of a container, or whole documents. */
  siblings(base: string, ours: string, theirs: string, isRow = false): string {
    if (ours === base || ours === theirs) return theirs;
    if (theirs === base) return ours;
    const parts = this.#partsOf(base);
    const sides = [ours, theirs].map((html) => sideOf(parts, this.#partsOf(html), isRow)) as [Side, Side];
    this.#followMoves(parts, sides);
    // Blocks that one side added between two that the other side joined go after the joined block.
    for (const [joiner, adder] of [sides, sides.toReversed()] as [Side, Side][])
      for (const join of joiner.hunks.filter(({ from, to }) => to > from + 1))
        for (const hunk of adder.hunks)
          if (hunk.from === hunk.to && hunk.from > join.from && hunk.to < join.to)
            hunk.from = hunk.to = join.to;
    const hunks = sides
      .flatMap((side) => side.hunks.map((hunk) => ({ ...hunk, side })))
      .sort((a, b) => a.from - b.from || a.to - b.to);

    const pieces: string[] = [];
    let at = 0;
    for (let next = 0; next < hunks.length;) {
      // The hunks that overlap, or that insert at the same point, are merged together.
      const [start, { from }] = [next, hunks[next]!];
      let { to } = hunks[next++]!;
      while (hunks[next] && (hunks[next]!.from < to || hunks[next]!.to === from))
        to = Math.max(to, hunks[next++]!.to);
      const [mine, other] = sides.map((side) => {
        let end = from;
        const own = hunks.slice(start, next).filter((hunk) => hunk.side === side);
        const result = own.flatMap((hunk) => [
          ...parts.slice(end, ((end = hunk.to), hunk.from)),
          ...hunk.parts,
        ]);
        return [...result, ...parts.slice(end, to)];
      }) as [Part[], Part[]];
      pieces.push(
        htmlOf(parts.slice(at, from)),
        from === to ? this.#inserted(mine, other) : this.#blocks(parts.slice(from, to), mine, other),
      );
      at = to;
    }
    return this.#joined([...pieces, htmlOf(parts.slice(at))]);
  }

  /** Blocks that both sides added at one place are all kept, the writer's first, and those that both added once. */
  #inserted(ours: Part[], theirs: Part[]): string {
    const known = ours.map(({ html }) => html.trim());
    const isNew = ({ html }: Part) =>
      !known.includes(html.trim()) || !known.splice(known.indexOf(html.trim()), 1);
    const added = theirs.filter(isNew);
    return this.#joined((known.length ? [...ours, ...added] : theirs).map(({ html }) => html));
  }

  /** Where one side moved a block, whatever the other side did to that block is done at its new place. */
  #followMoves(base: Part[], sides: [Side, Side]): void {
    for (const [mover, other] of [sides, sides.toReversed()] as [Side, Side][]) {
      const wins = (mover === sides[0]) === (this.winner === 'ours');
      for (const [at, arrived] of mover.moved) {
        const hunk = other.hunks.find(({ from, to }) => from === at && to === at + 1);
        if (!hunk) continue;
        const twin = other.moved.get(at);
        const [own, others] = [[{ ...arrived }], twin ? [{ ...twin }] : hunk.parts];
        other.hunks.splice(other.hunks.indexOf(hunk), 1);
        other.moved.delete(at);
        const versions = (mover === sides[0] ? [own, others] : [others, own]) as [Part[], Part[]];
        // A block that was moved twice, or both moved and removed, goes where the winner has it.
        if (twin ?? !others.length) this.hasConflicts = true;
        const merged = others.length ? this.#blocks([base[at]!], ...versions) : arrived.html;
        const isMovers = wins || (!twin && others.length > 0);
        arrived.html = isMovers ? merged : '';
        if (twin) twin.html = isMovers ? '' : merged;
      }
    }
  }

  /** Merges the versions of one block, or of a few that were split or joined. */
  #blocks(...versions: [base: Part[], ours: Part[], theirs: Part[]]): string {
    const [base, ours, theirs] = versions.map(htmlOf) as [string, string, string];
    if (ours === base || ours === theirs) return theirs;
    if (theirs === base) return ours;
    if (!ours || !theirs) {
      if (this.isRespelling(base, ours || theirs)) return '';
      this.hasConflicts = true;
      return this.winner === 'ours' ? ours : theirs;
    }
    return this.#container(versions) ?? mergeTokens(base, ours, theirs, this);
  }

  /** Merges three versions of one block that holds other blocks, or returns `undefined` if they are something else. */
  #container(versions: Part[][]): string | undefined {
    const names = new Set(versions.map(([part, more]) => (more ? '' : part!.name.replace('ol', 'ul'))));
    if (names.size > 1 || names.has('')) return undefined;
    const pieces = versions.map(([part]) => piecesAround(part!));
    const all = (pick: (around: string[]) => string) => pieces.map(pick) as [string, string, string];
    const contents = all(([, content]) => content!);
    if (!contents.every((content) => partsOf(content).some(({ name }) => name))) return undefined;
    const frame = mergeTokens(...all(([start, , end]) => start + CONTENT + end), this).split(CONTENT);
    if (frame.length !== 2) return undefined;
    const content = this.siblings(...contents, names.has('tr'));
    // A row that one side added or changed does not fit the columns that the other side added or removed.
    const isRagged =
      names.has('table') && contents.every((side) => rowLengthsIn(side) < rowLengthsIn(content));
    return frame[0] + (isRagged ? mergeTokens(...contents, this, true) : content) + frame[1];
  }
}

/**
 * Merges what was changed from `base` to `ours` with what was changed from `base` to `theirs`. Where both changed the
 * same thing, `merged` has our change, and `alternative` has theirs. Without such a conflict the two are equal.
 */
export function mergeVersions(
  { base, ours, theirs }: Versions,
  decode: Decode,
  format: ValueFormat = 'html',
): { merged: string; alternative: string } {
  if (ours === base) return { merged: theirs, alternative: theirs };
  const { mask, unmask } = reversibleMasks(base, ours, theirs);
  const versions = [base, ours, theirs].map(mask) as [string, string, string];
  const merge = new Merge('ours', decode, format === 'wordpress');
  const merged = unmask(merge.siblings(...versions));
  if (!merge.hasConflicts) return { merged, alternative: merged };
  return { merged, alternative: unmask(new Merge('theirs', decode, merge.isPost).siblings(...versions)) };
}
