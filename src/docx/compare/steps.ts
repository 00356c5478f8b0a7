// Matches the blocks of an imported file with those of the baseline, including blocks that were moved, split or
// joined.

import { commonItems, gapsAround } from '../../edits/diff/matching.js';
import type { Block as TextBlock } from '../../edits/document/block.js';
import type { Passage } from '../../edits/document/passage.js';
import { align } from '../../replies/matching/align.js';
import type { Work } from '../../edits/work.js';
import { type Block, type Paragraph, isTable } from '../read/model.js';
import { versionOf } from '../read/versions.js';
import { contextOf } from './context.js';
import type { Findings } from './findings.js';
import { type Item, blocksOf, itemExistsIn, itemsOf, keyOf, kindOf, piecesIn, shownIn } from './lines.js';
import type { Owner } from './owners.js';
import { likenessOf, pairedTexts } from './pairing.js';
import { placeCommentsOfRemoved } from './wording.js';

/**
 * Some blocks of the baseline, and the items of the file that correspond to them. One side is empty for an insertion
 * or an untracked removal.
 */
export interface Step {
  base: Block[];
  items: Item[];
  /** If the blocks have moved to this place, the owners of that move. */
  movedBy?: Owner[];
}

/**
 * One block of the file as it was before its tracked changes. A tracked join makes one item out of several such
 * blocks.
 */
interface OldBlock {
  /** The index of the item that the block belongs to. */
  item: number;
  key: string;
  kind: ReturnType<typeof kindOf>;
  /** For a table, the number of cells in each row. */
  shape: string;
}

/** The indexes of some baseline blocks, and of the items that they have become. */
type Link = { base: number[]; items: number[] };

/**
 * A removed and an inserted block of one tracked change count as a move if their likeness (0 to 1) is at least this.
 */
const ALIKE = 0.5;
/** At most this many removed blocks are tried as the origin of one inserted block. */
const MOST_TRIED = 200;
/**
 * Stands in for a baseline paragraph that has no block in the document. It is a label, so that it is never joined
 * with a neighbour.
 */
const FIXED: TextBlock = {
  text: '',
  runs: [],
  kind: 'label',
  depth: 0,
  frame: 'none',
  parent: 0,
  follows: false,
};

const shapeOf = (block: Block) => (isTable(block) ? block.rows.map(({ cells }) => cells.length).join() : '');

const range = (from: number, to: number) => Array.from({ length: to - from }, (_, step) => from + step);

/** Works out which blocks of the baseline correspond to which items of the file, within the body or one cell. */
class BlockMatcher {
  readonly #keys: string[];
  readonly #links: Link[] = [];
  /**
   * For each item that was moved or is tracked as new: the index of the baseline block that it came from. `gone` is
   * the item that holds the deleted original, if the file still has it.
   */
  readonly #origins = new Map<number, { base: number; gone?: number }>();

  constructor(
    private readonly base: Block[],
    private readonly items: Item[],
    private readonly findings: Findings,
  ) {
    this.#keys = base.map((block) => keyOf([block]));
  }

  *steps(): Work<Step[]> {
    const { base, items } = this;
    const parts = items.flatMap((each, item) =>
      shownIn(versionOf(blocksOf(each), 'old')).map((block) => ({
        item,
        key: keyOf([block]),
        kind: kindOf(block),
        shape: shapeOf(block),
      })),
    );
    yield;
    const named = (kind: OldBlock['kind'], key: string) =>
      kind === 'table' || kind === 'rule' ? `${kind}\0${key}` : key;
    const matches = commonItems(
      base.map((block, at) => named(kindOf(block), this.#keys[at]!)),
      parts.map(({ kind, key }) => named(kind, key)),
    );
    const gaps = gapsAround(matches, base.length, parts.length).map(({ oldFrom, oldTo, newFrom, newTo }) => ({
      base: range(oldFrom, oldTo),
      parts: parts.slice(newFrom, newTo).filter(({ item }) => itemExistsIn('new', items[item]!)),
    }));
    const gone = matches.filter(([, part]) => !itemExistsIn('new', items[parts[part]!.item]!));
    const arriving = new Set(gaps.flatMap((gap) => gap.parts.map(({ item }) => item)));
    for (const [, part] of matches) arriving.delete(parts[part]!.item);
    yield* this.#findMoves(
      [
        ...gaps.flatMap((gap) => gap.base.map((at) => ({ base: at }))),
        ...gone.map(([at, part]) => ({ base: at, gone: parts[part]!.item })),
      ],
      [...items.keys()].filter((at) => arriving.has(at) || !itemExistsIn('old', items[at]!)),
    );
    const moved = new Set(Array.from(this.#origins.values(), (origin) => origin.base));
    for (const [at, gap] of gaps.entries()) {
      yield* this.#linkGap(
        gap.base.filter((block) => !moved.has(block)),
        gap.parts.filter(({ item }) => !this.#origins.has(item)),
      );
      const [block, part] = matches[at] ?? [];
      if (block !== undefined && !moved.has(block)) this.#link([block], [parts[part!]!.item]);
    }
    return this.#inOrder();
  }

  /**
   * Finds moves. A removed and an inserted block are the same block if their text is equal, or if it is similar and
   * one tracked change does both.
   */
  *#findMoves(leaving: { base: number; gone?: number }[], arriving: number[]): Work<void> {
    const { base, items, findings } = this;
    const partsOf = (item: number) =>
      piecesIn(blocksOf(items[item]!))
        .flatMap(({ picture }) => picture?.part ?? [])
        .join();
    const candidates = arriving.flatMap((item) => {
      const [block, ...more] = shownIn(versionOf(blocksOf(items[item]!), 'new'));
      return block && !more.length && kindOf(block) !== 'rule'
        ? [{ item, key: keyOf([block]), kind: kindOf(block) }]
        : [];
    });
    const waiting = new Map<string, typeof leaving>();
    for (const each of leaving)
      waiting.set(this.#keys[each.base]!, [
        ...(waiting.get(this.#keys[each.base]!) ?? []).slice(0, MOST_TRIED),
        each,
      ]);
    const left = new Set(leaving.filter(({ gone }) => gone !== undefined));
    const take = (item: number, origin: (typeof leaving)[number] | undefined) => {
      if (!origin) return;
      this.#origins.set(item, origin);
      waiting.set(
        this.#keys[origin.base]!,
        waiting.get(this.#keys[origin.base]!)!.filter((other) => other !== origin),
      );
      left.delete(origin);
    };
    const ownerOf = (item: number | undefined, fate: 'inserted' | 'deleted') =>
      item === undefined ? undefined : findings.trackedOwnerOf(blocksOf(items[item]!), fate);
    for (const { item, key, kind } of candidates) {
      const tag = ownerOf(item, 'inserted')?.tag;
      const fits = ({ base: at, gone }: (typeof leaving)[number]) =>
        gone === undefined ||
        (ownerOf(gone, 'deleted')?.tag === tag &&
          (kind !== 'picture' || kindOf(base[at]!) !== kind || partsOf(gone) === partsOf(item)));
      take(item, waiting.get(key)?.find(fits));
    }
    for (const { item, key, kind } of candidates.filter((each) => !this.#origins.has(each.item))) {
      yield;
      const owner = ownerOf(item, 'inserted');
      // If words were edited after the move, the original words are still in the inserted block as tracked
      // deletions.
      const struck = piecesIn(blocksOf(items[item]!))
        .filter((piece) => piece.deleted ?? contextOf(piece).tags.length < 2)
        .map(({ text }) => text)
        .join(' ');
      const score = ({ base: at, gone }: (typeof leaving)[number]) => {
        if (kindOf(base[at]!) !== kind || ownerOf(gone, 'deleted') !== owner) return 0;
        return kind === 'picture'
          ? Number(partsOf(gone!) === partsOf(item))
          : Math.max(...[key, struck].map((text) => likenessOf(this.#keys[at]!, text)));
      };
      const scored = owner
        ? [...left].slice(0, MOST_TRIED).map((origin) => ({ origin, score: score(origin) }))
        : [];
      take(item, scored.filter((each) => each.score >= ALIKE).sort((a, b) => b.score - a.score)[0]?.origin);
    }
  }

  #link(base: number[], items: number[]): void {
    const from = this.#links.findLastIndex((link) => link.items.length);
    // Blocks that belong to the same item are gathered in one link.
    const joined =
      items.length && this.#links[from]?.items.at(-1) === items[0] ? this.#links.splice(from) : [];
    this.#links.push({
      base: [...joined.flatMap((link) => link.base), ...base],
      items: [...new Set([...joined.flatMap((link) => link.items), ...items])],
    });
  }

  /**
   * Matches the blocks between two unchanged ones. Tables, pictures and rules are paired with their own kind first,
   * and the text between those pairs is then aligned.
   */
  *#linkGap(blocks: number[], parts: OldBlock[]): Work<void> {
    if (!blocks.length) return;
    const nonTexts = blocks.filter((at) => kindOf(this.base[at]!) !== 'text');
    const others = parts.filter(({ kind }) => kind !== 'text');
    const pairs = pairedTexts(
      nonTexts.map((at) => `${kindOf(this.base[at]!)} ${this.#keys[at]}`),
      others.map(({ kind, key }) => `${kind} ${key}`),
      0.1,
    )
      .filter(([a, b]) => kindOf(this.base[nonTexts[a]!]!) === others[b]!.kind)
      // Two tables that share few words are different tables, unless they have the same shape.
      .filter(
        ([a, b]) =>
          likenessOf(this.#keys[nonTexts[a]!]!, others[b]!.key) >= 0.3 ||
          shapeOf(this.base[nonTexts[a]!]!) === others[b]!.shape,
      )
      .map(([a, b]): [number, number] => [blocks.indexOf(nonTexts[a]!), parts.indexOf(others[b]!)]);
    for (const [nth, gap] of gapsAround(pairs, blocks.length, parts.length).entries()) {
      const own = blocks.slice(gap.oldFrom, gap.oldTo);
      const texts = own.filter((at) => !nonTexts.includes(at));
      for (const at of own) if (nonTexts.includes(at)) this.#link([at], []);
      yield* this.#linkTexts(
        texts,
        parts.slice(gap.newFrom, gap.newTo).filter(({ kind }) => kind === 'text'),
      );
      if (pairs[nth]) this.#link([blocks[gap.oldTo]!], [parts[gap.newTo]!.item]);
    }
  }

  *#linkTexts(blocks: number[], parts: OldBlock[]): Work<void> {
    const { baseline } = this.findings;
    const passages = blocks.map((at): Passage => {
      const text = this.#keys[at]!;
      const own = baseline.passageOf(baseline.blockOf(this.base[at] as Paragraph));
      // `align` treats text in table cells specially. Here each cell is compared by itself, so `frame: 'none'` switches
      // that off.
      const source = own ? { ...own.source, frame: 'none' as const } : FIXED;
      return { block: -1, from: 0, to: 0, offsets: [], whole: true, ...own, id: String(at), source, text };
    });
    const lines = parts.map(({ key, item }) => ({ text: key, runs: [], opensBlock: true, item }));
    for (const group of yield* align(passages, lines))
      if (group.passages.length)
        this.#link(
          group.passages.map(({ id }) => Number(id)),
          (group.lines as typeof lines).map(({ item }) => item),
        );
  }

  /** Turns the links and moves into steps, in the order of the file. */
  #inOrder(): Step[] {
    const { base, items, findings } = this;
    const steps: Step[] = [];
    const leftBehind = new Set(Array.from(this.#origins.values(), ({ gone }) => gone));
    const stays = ({ items: own }: Link) => own.some((item) => itemExistsIn('new', items[item]!));
    let [next, last] = [0, -1];
    const arriveUpTo = (end: number, following: number) => {
      for (; next < end; next++) {
        const [item, origin] = [items[next]!, this.#origins.get(next)];
        if (!origin) {
          if (!leftBehind.has(next) && itemExistsIn('new', item)) steps.push({ base: [], items: [item] });
          continue;
        }
        const isInPlace = last < origin.base && origin.base < following;
        if (isInPlace) last = origin.base;
        const leaver =
          origin.gone === undefined
            ? undefined
            : findings.trackedOwnerOf(blocksOf(items[origin.gone]!), 'deleted');
        const movedBy = [findings.ownerOf(blocksOf(item), 'inserted'), ...(leaver ? [leaver] : [])];
        if (origin.gone !== undefined)
          placeCommentsOfRemoved([base[origin.base]!], blocksOf(items[origin.gone]!), findings);
        const isNew = !itemExistsIn('old', item);
        steps.push({
          base: [base[origin.base]!],
          items: isNew ? itemsOf(versionOf(blocksOf(item), 'new')) : [item],
          ...(!isInPlace && { movedBy }),
        });
      }
    };
    let staying = 0;
    this.#links.forEach((link, at) => {
      for (staying = Math.max(staying, at); this.#links[staying] && !stays(this.#links[staying]!);) staying++;
      if (link.items.length) arriveUpTo(link.items[0]!, this.#links[staying]?.base[0] ?? Infinity);
      // Paragraphs that were inserted between the halves of a split paragraph are compared as part of that
      // paragraph.
      const own = link.items.length ? range(link.items[0]!, link.items.at(-1)! + 1) : [];
      const inner = own.filter(
        (item) =>
          link.items.includes(item) ||
          (!this.#origins.has(item) && !leftBehind.has(item) && 'paragraphs' in items[item]!),
      );
      steps.push({ base: link.base.map((block) => base[block]!), items: inner.map((item) => items[item]!) });
      if (stays(link)) last = link.base.at(-1)!;
      for (const item of own) {
        if (inner.includes(item)) next = item + 1;
        else arriveUpTo(item + 1, -1);
      }
    });
    arriveUpTo(items.length, Infinity);
    return steps;
  }
}

export const stepsOf = (base: Block[], blocks: Block[], findings: Findings): Work<Step[]> =>
  new BlockMatcher(shownIn(base), itemsOf(blocks), findings).steps();
