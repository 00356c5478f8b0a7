// Works out which block of the source each block in the editor has come from.

import { pairBlocks } from '../../edits/diff/block-pairing.js';
import { bagOf, overlap } from '../../edits/diff/likeness.js';
import { type Match, commonItems, gapsAround, matchBetween } from '../../edits/diff/matching.js';
import { oncePer } from '../../edits/once-per.js';
import { isBlank, isShown, keyOf, readingOf, wordsOf } from './keys.js';
import { type Block, type SourceBlock, blocksIn, textBlocksIn } from './tree.js';

/** How many blocks ahead the search for an edited block looks. */
const REACH = 30;
/** With this share of its words in common, a text is taken for another that was moved and edited. */
const SAME_TEXT = 0.6;

const bagIn = oncePer((block: Block) => bagOf(wordsOf(block)));
const familyOf = ({ type }: Block) => (type === 'heading' ? 'paragraph' : type);

/** Pairs two lists of siblings in order: first the equal ones, and then between those the most alike. */
export function pairSiblings(old: Block[], next: Block[], key: (block: Block) => string): Match[] {
  const [a, b] = [old, next].map((blocks) => blocks.map((block) => (isBlank(block) ? '' : key(block))));
  const mayPair = (one: Block, other: Block) =>
    familyOf(one) === familyOf(other) && !isBlank(one) && !isBlank(other);
  return matchBetween(commonItems(a!, b!), old, next, (gone, added) => {
    if (!gone.length || !added.length) return [];
    if (gone.length === 1 && added.length === 1) return mayPair(gone[0]!, added[0]!) ? [[0, 0]] : [];
    const likeness = (one: Block, other: Block) =>
      mayPair(one, other) ? 0.01 + overlap(bagIn(one), bagIn(other)) : 0;
    return pairBlocks(gone, added, { likeness, reach: REACH });
  });
}

/** Pairs the equal items of two lists, and between those the others by their positions. */
export const pairEqualOrInPlace = (old: string[], next: string[]): Match[] =>
  matchBetween(commonItems(old, next), old, next, (gone, added) =>
    gone.slice(0, added.length).map((_, at): Match => [at, at]),
  );

/** The texts of the source whose spelling an edited text takes over. */
export interface TextOrigins {
  /** In the order of the document. There are several after a join. */
  blocks: SourceBlock[];
  /** Whether the text is one of them, edited. Otherwise it may be a part of one, or wholly new. */
  isEdit: boolean;
}

/** The blocks of a source, each with what the editor made of it when it loaded that source. */
export class Origins {
  readonly #loaded = new Map<Block, Block>();
  /** The blocks that the editor has left out. */
  readonly #unseen = new Set<Block>();
  #byKey: Map<string, SourceBlock> | undefined;

  constructor(
    private readonly blocks: SourceBlock[],
    base: Block[],
  ) {
    this.#align(blocks, base);
  }

  /** The key of a block. For one of the source, it is the key that it has in the editor until it is edited. */
  readonly keyOf = (block: Block): string => keyOf(this.#loaded.get(block) ?? block);

  isSeen(block: SourceBlock): boolean {
    return block.type !== 'definition' && !this.#unseen.has(block);
  }

  /** For each block of `next`, the index of the sibling in `old` that it has come from, if any. */
  pair(old: SourceBlock[], next: Block[]): (number | undefined)[] {
    const seen = [...old.keys()].filter((at) => this.isSeen(old[at]!));
    const indexes = next.map((): number | undefined => undefined);
    for (const [inOld, inNew] of pairSiblings(
      seen.map((at) => old[at]!),
      next,
      this.keyOf,
    ))
      indexes[inNew] = seen[inOld];
    // Enter adds an item above those that are empty already, and a colleague may be about to type in one of those.
    for (const [at, block] of next.entries()) {
      if (block.type !== 'item' || indexes[at] !== undefined || wordsOf(block)) continue;
      for (let to = at; to && keyOf(next[to - 1]!) === keyOf(block); to--)
        [indexes[to], indexes[to - 1]] = [indexes[to - 1], undefined];
    }
    return indexes;
  }

  /** A block anywhere in the source that is equal to this one, as after a move. */
  twinOf(block: Block): SourceBlock | undefined {
    this.#byKey ??= new Map(
      this.blocks
        .flatMap((top) => blocksIn(top))
        .reverse()
        .map((each) => [this.keyOf(each), each]),
    );
    return this.#byKey.get(keyOf(block));
  }

  /** The origins of the texts in those of the top-level blocks `next` that have changed. It ignores their structure. */
  ofTexts(next: Block[]): Map<Block, TextOrigins> {
    const same = this.pair(this.blocks, next).map((inOld, at) =>
      inOld !== undefined && this.keyOf(this.blocks[inOld]!) === keyOf(next[at]!) ? inOld : undefined,
    );
    const kept = new Set(same);
    const old = textBlocksIn(this.blocks.filter((_, at) => !kept.has(at))).filter(isShown);
    const fresh = textBlocksIn(next.filter((_, at) => same[at] === undefined)).filter(isShown);
    const gaps = gapsAround(pairSiblings(old, fresh, this.keyOf), old.length, fresh.length);
    const gone = gaps.map(({ oldFrom, oldTo }) => old.slice(oldFrom, oldTo));
    const allGone = gone.flat().slice(0, 10 * REACH);
    const origins = new Map<Block, TextOrigins>();
    for (const [nth, { oldFrom, oldTo, newFrom, newTo }] of gaps.entries()) {
      for (const block of fresh.slice(newFrom, newTo)) {
        const moved = allGone.find((each) => overlap(bagIn(each), bagIn(block)) > SAME_TEXT);
        const near = old.slice(Math.max(0, oldFrom - 1), Math.min(oldTo + 1, oldFrom + REACH));
        origins.set(block, { blocks: moved ? [moved] : near, isEdit: !!moved });
      }
      const [own, block] = [old[oldTo], fresh[newTo]];
      if (!own || !block) continue;
      const joined =
        this.keyOf(own) === keyOf(block)
          ? []
          : [gone[nth]!.slice(-1), gone[nth + 1]!.slice(0, 1), gone[nth + 1]!.slice(1).slice(-1)];
      origins.set(block, { blocks: [...(joined[0] ?? []), own, ...joined.slice(1).flat()], isEdit: true });
    }
    return origins;
  }

  #align(all: SourceBlock[], rendered: Block[]): void {
    const [old, base] = [all.filter(isShown), rendered.filter(isShown)];
    const isZipped = old.length === base.length && old.every((block, at) => block.type === base[at]!.type);
    const matches = isZipped ? old.map((_, at): Match => [at, at]) : pairSiblings(old, base, readingOf);
    for (const [inOld, inBase] of matches) {
      this.#loaded.set(old[inOld]!, base[inBase]!);
      this.#align(old[inOld]!.children, base[inBase]!.children);
    }
    if (matches.length === base.length)
      for (const block of old) if (!this.#loaded.has(block)) this.#unseen.add(block);
  }
}
