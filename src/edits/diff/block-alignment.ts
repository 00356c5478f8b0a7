// Works out, from their content alone, what became of a list of sibling blocks in another version: which stayed, which
// were edited, split or joined, and which moved. A "block" is any item that the rules can read.

import { pairBlocks } from './block-pairing.js';
import { type Bag, overlap } from './likeness.js';
import { type Gap, type Match, commonItems, matchBetween, uniqueMatches } from './matching.js';

export interface AlignmentRules<Block> {
  /** A string that is equal for two blocks if nothing in them differs. */
  keyOf(block: Block): string;
  wordsOf(block: Block): Bag;
  /** Whether one block can be an edited form of the other. `isAlike` tells whether they share many words. */
  mayPair(old: Block, next: Block, isAlike: boolean): boolean;
  /** Whether the block can be one of the parts of a split or a join. */
  maySplit(block: Block): boolean;
}

export interface BlockAlignment {
  /**
   * The ranges of blocks that correspond, in order on both sides. A range has more than one block only after a split or
   * a join. A block that is in no group and no move was removed or added.
   */
  groups: Gap[];
  /** The blocks that have left their place, edited or not. */
  moves: Match[];
}

/** Blocks that share less of their words than this are not alike, unless one is nearly all contained in the other. */
const ALIKE = 0.35;
/** The share of their words that two blocks in different places must have in common to be one block that moved. */
export const MOST = 0.6;
/** The share of a block's words that must come from another for it to be a part of that one. */
const HALF = 0.5;
/** Up to this many pairs of blocks, every block is weighed against every other. Longer lists are searched nearby. */
const MOST_PAIRS = 40_000;
const REACH = 30;
/** How many other blocks may stand between the parts of a split or a join. */
const MOST_BETWEEN = 2;

const sizeOf = (bag: Bag) => [...bag.values()].reduce((sum, count) => sum + count, 0);
const indexes = (from: number, to: number) => Array.from({ length: to - from }, (_, step) => from + step);
const groupOf = ([inOld, inNew]: Match): Gap => ({
  oldFrom: inOld,
  oldTo: inOld + 1,
  newFrom: inNew,
  newTo: inNew + 1,
});

/** The ranges of blocks before, between and after some groups. */
export function gapsBetween(groups: Gap[], oldLength: number, newLength: number): Gap[] {
  return [...groups, groupOf([oldLength, newLength])].map((group, at) => ({
    oldFrom: groups[at - 1]?.oldTo ?? 0,
    oldTo: group.oldFrom,
    newFrom: groups[at - 1]?.newTo ?? 0,
    newTo: group.newFrom,
  }));
}

/** Pairs each block with the one at its index, as the cells of two rows of one length are paired. */
export const alignInPlace = (length: number): BlockAlignment => ({
  groups: indexes(0, length).map((at) => groupOf([at, at])),
  moves: [],
});

/** Pairs alike blocks in any order. It finds none in lists that are too long to weigh every pair. */
export function pairMoved<Block>(
  old: Block[],
  next: Block[],
  likeness: (old: Block, next: Block) => number,
): Match[] {
  return old.length * next.length > MOST_PAIRS
    ? []
    : pairBlocks(old, next, { likeness, blocksWere: 'moved' });
}

class Aligner<Block> implements BlockAlignment {
  readonly groups: Gap[] = [];
  readonly moves: Match[] = [];
  readonly #takenOld = new Set<number>();
  readonly #takenNew = new Set<number>();

  constructor(
    private readonly old: Block[],
    private readonly next: Block[],
    private readonly rules: AlignmentRules<Block>,
  ) {
    // The strongest evidence comes first. Blocks without words, such as empty paragraphs, all look the same, so they
    // are paired last.
    this.#pairEqual();
    for (const group of this.#pairInGaps((a, b) => this.#alikeInOrder(a, b))) this.#addParts(group);
    this.#pairMoved();
    this.#pairInGaps((a, b) => this.#replaced(a, b));
  }

  #take([inOld, inNew]: Match): void {
    this.#takenOld.add(inOld);
    this.#takenNew.add(inNew);
  }

  #pairEqual(): void {
    const { rules } = this;
    const [oldKeys, newKeys] = [this.old, this.next].map((blocks) => blocks.map(rules.keyOf)) as [
      string[],
      string[],
    ];
    const hasWords = (block: Block) => rules.wordsOf(block).size > 0;
    const equal = commonItems(oldKeys, newKeys);
    // A block without words is trusted only beside another equal block, or at an end of both lists.
    const bounds: Match[] = [[-1, -1], ...equal, [oldKeys.length, newKeys.length]];
    const touch = (a: Match, b: Match) => a[0] + 1 === b[0] && a[1] + 1 === b[1];
    equal.forEach((match, at) => {
      if (!touch(bounds[at]!, match) && !touch(match, bounds[at + 2]!) && !hasWords(this.old[match[0]]!))
        return;
      this.#take(match);
      this.groups.push(groupOf(match));
    });
    const left = new Map<string, number[]>();
    oldKeys.forEach((key, at) => {
      if (!this.#takenOld.has(at) && hasWords(this.old[at]!) && !left.get(key)?.push(at)) left.set(key, [at]);
    });
    newKeys.forEach((key, at) => {
      const inOld = this.#takenNew.has(at) ? undefined : left.get(key)?.shift();
      if (inOld === undefined) return;
      this.#take([inOld, at]);
      this.moves.push([inOld, at]);
    });
  }

  /** The indexes of the blocks in a gap that have no partner yet. */
  #freeIn({ oldFrom, oldTo, newFrom, newTo }: Gap): [number[], number[]] {
    return [
      indexes(oldFrom, oldTo).filter((at) => !this.#takenOld.has(at)),
      indexes(newFrom, newTo).filter((at) => !this.#takenNew.has(at)),
    ];
  }

  #pairFree(gap: Gap, pair: (old: Block[], next: Block[]) => Match[]): Match[] {
    const [inOld, inNew] = this.#freeIn(gap);
    if (!inOld.length || !inNew.length) return [];
    const pairs = pair(
      inOld.map((at) => this.old[at]!),
      inNew.map((at) => this.next[at]!),
    ).map(([a, b]): Match => [inOld[a]!, inNew[b]!]);
    for (const match of pairs) this.#take(match);
    return pairs;
  }

  /** Pairs the free blocks between the groups, and returns the new groups. */
  #pairInGaps(pair: (old: Block[], next: Block[]) => Match[]): Gap[] {
    const found = gapsBetween(this.groups, this.old.length, this.next.length)
      .flatMap((gap) => this.#pairFree(gap, pair))
      .map(groupOf);
    for (const group of found) this.groups.push(group);
    this.groups.sort((a, b) => a.oldFrom - b.oldFrom);
    return found;
  }

  #likeness(old: Block, next: Block): number {
    if (!this.rules.mayPair(old, next, true)) return 0;
    const [a, b] = [this.rules.wordsOf(old), this.rules.wordsOf(next)];
    const score = a.size && b.size ? overlap(a, b) : 0;
    if (!score || score >= ALIKE) return score;
    const sizes = [sizeOf(a), sizeOf(b)] as const;
    const shared = (score * (sizes[0] + sizes[1])) / 2;
    return shared > 0.9 * Math.min(...sizes) ? score : 0;
  }

  #alikeInOrder(old: Block[], next: Block[]): Match[] {
    const likeness = (a: Block, b: Block) => this.#likeness(a, b);
    if (old.length * next.length > MOST_PAIRS) return pairBlocks(old, next, { likeness, reach: REACH });
    // The pairs may cross at first, so that one block which has moved far does not keep all the others apart.
    const origins = new Map(pairMoved(old, next, likeness).map(([a, b]) => [b, a]));
    return uniqueMatches(
      [...old.keys()],
      next.map((_, at) => origins.get(at)),
    );
  }

  /** Widens a group over the neighbours that hold words which its other side has and its own side lacks. */
  #addParts(group: Gap): void {
    const { old, next, rules } = this;
    if (!rules.maySplit(old[group.oldFrom]!) || !rules.maySplit(next[group.newFrom]!)) return;
    // How many more times each word occurs in the group's old blocks than in its new ones.
    const surplus = new Map(rules.wordsOf(old[group.oldFrom]!));
    const count = (block: Block, sign: number) =>
      rules
        .wordsOf(block)
        .forEach((times, word) => surplus.set(word, (surplus.get(word) ?? 0) + sign * times));
    count(next[group.newFrom]!, -1);

    const widen = (edge: keyof Gap): boolean => {
      const [blocks, taken, sign] = edge.startsWith('old')
        ? [old, this.#takenOld, 1]
        : [next, this.#takenNew, -1];
      const [first, step] = edge.endsWith('To') ? [group[edge], 1] : [group[edge] - 1, -1];
      for (let distance = 0; distance <= MOST_BETWEEN; distance++) {
        const block = blocks[first + distance * step];
        if (!block || taken.has(first + distance * step) || !rules.maySplit(block)) return false;
        let explained = 0;
        for (const [word, times] of rules.wordsOf(block))
          explained += Math.min(times, Math.max(0, -sign * (surplus.get(word) ?? 0)));
        if (!explained || explained < HALF * sizeOf(rules.wordsOf(block))) continue;
        for (let at = 0; at <= distance; at++) taken.add(first + at * step);
        group[edge] += (distance + 1) * step;
        count(block, sign);
        return true;
      }
      return false;
    };
    while ((['newTo', 'newFrom', 'oldTo', 'oldFrom'] as const).some(widen));
  }

  #pairMoved(): void {
    const likeness = (a: Block, b: Block) => {
      const score = this.#likeness(a, b);
      return score >= MOST ? score : 0;
    };
    const all = { oldFrom: 0, oldTo: this.old.length, newFrom: 0, newTo: this.next.length };
    for (const match of this.#pairFree(all, (a, b) => pairMoved(a, b, likeness))) this.moves.push(match);
  }

  /** Pairs what is left in a gap: equal blocks, and between them the blocks that have taken each other's place. */
  #replaced(old: Block[], next: Block[]): Match[] {
    const { keyOf, wordsOf, mayPair } = this.rules;
    return matchBetween(commonItems(old.map(keyOf), next.map(keyOf)), old, next, (gone, fresh) =>
      pairBlocks(gone, fresh, {
        blocksWere: 'replaced',
        reach: REACH,
        likeness: (a, b) => (mayPair(a, b, false) ? 1 + overlap(wordsOf(a), wordsOf(b)) : 0),
      }),
    );
  }
}

/** Aligns two versions of a list of blocks. Only the blocks that differ have their words read and weighed. */
export function alignBlocks<Block>(
  old: Block[],
  next: Block[],
  rules: AlignmentRules<Block>,
): BlockAlignment {
  return new Aligner(old, next, rules);
}
