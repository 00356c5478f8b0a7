// Follows text from one block into another, as it moves in a split, a join or a change of block type. The pairing of
// blocks cannot see this: to it, the second half of a split paragraph is a new block.

import { type Match, commonItems, gapsAround } from '../edits/diff/matching.js';
import type { Alignment } from './alignment.js';
import { isPreformatted } from './html/edge-spaces.js';
import { type MergedRun, type RunRules, mergeRuns } from './html/run.js';
import { type Pairing, areOfOneFamily } from './pairing.js';
import { sliceOf } from './patches.js';
import { type BlockNode, pathTo } from './tree.js';

/** A run of the later rendering, written with the characters of the runs that its text came from. */
export interface Flow extends Omit<MergedRun, 'origin'> {
  /** The run of the base rendering from which it has its first letter. */
  origin: BlockNode | undefined;
}

/** An element of the later rendering, with the elements around it. */
interface Place {
  node: BlockNode;
  outer?: Place;
  keepsSpaces: boolean;
}

/** A run that was changed, removed or added. */
interface Leaf {
  run: BlockNode;
  place: Place;
  /** For a changed run, its version in the other rendering. */
  partner?: BlockNode;
}

/** Two texts count as related if they share this many characters in a row. */
const PROBE = 12;
/** Among many added or removed runs, text is followed only for this many at either end, to keep typing quick. */
const REACH = 8;

const texts = new WeakMap<BlockNode, string>();
function textOf(run: BlockNode): string {
  if (!texts.has(run)) texts.set(run, run.html.replace(/<[^>]*>|&nbsp;|\s/g, ''));
  return texts.get(run)!;
}
const headOf = ({ run }: Leaf) => textOf(run).slice(0, PROBE);
const tailOf = ({ run }: Leaf) => textOf(run).slice(-PROBE);
const has = ({ run }: Leaf, probe: string) => textOf(run).includes(probe);
const isEmpty = ({ html }: BlockNode) => !html || html === '&nbsp;';

/** The leaves that have a partner, or that share some text with one of the `others`. */
function related(leaves: Leaf[], others: Leaf[]): Leaf[] {
  const isNear = (list: Leaf[]) => (leaf: Leaf, at: number) =>
    leaf.partner ?? (at < REACH || at >= list.length - REACH);
  const near = others.filter(isNear(others));
  const shares = (a: Leaf, b: Leaf) => {
    const text = textOf(a.run);
    const size = Math.min(PROBE, Math.ceil(text.length / 2));
    return [0, (text.length - size) >> 1, text.length - size].some((at) => has(b, text.slice(at, at + size)));
  };
  return leaves
    .filter(isNear(leaves))
    .filter((leaf) => leaf.partner ?? near.some((other) => shares(leaf, other) || shares(other, leaf)));
}

/** The places between the changed runs that no text has crossed, as indexes into both lists. */
function cutsIn(olds: Leaf[], news: Leaf[]): Match[] {
  const indexes = new Map(news.map(({ run }, at) => [run, at]));
  const cuts: Match[] = [];
  olds.forEach((old, at) => {
    const nth = indexes.get(old.partner!);
    if (nth === undefined) return;
    const [fresh, nextOld, nextFresh] = [news[nth]!, olds[at + 1], news[nth + 1]];
    if (headOf(old) === headOf(fresh)) cuts.push([at, nth]);
    const hasGone = (probe: string, from: Leaf, to: Leaf) => !has(from, probe) && has(to, probe);
    const isApart =
      nextFresh &&
      nextOld?.partner === nextFresh.run &&
      !hasGone(tailOf(old), fresh, nextFresh) &&
      !hasGone(headOf(nextOld), nextFresh, fresh);
    if (isApart || tailOf(old) === tailOf(fresh)) cuts.push([at + 1, nth + 1]);
  });
  return [...cuts, [olds.length, news.length]];
}

/** Works out, for one later rendering at a time, which of its runs have text from other runs of the base. */
export class Flows {
  readonly #flows = new Map<BlockNode, Flow>();
  /** The runs of the base that gave text, and the elements of the later rendering around any run that gave or took. */
  readonly #involved = new Set<BlockNode>();
  /** The last merge that each run was the first new run of, so that only the runs being edited are merged again. */
  readonly #merged = new WeakMap<BlockNode, { runs: BlockNode[]; result: MergedRun[] | undefined }>();
  /** The changed runs since the last unchanged block. */
  #olds: Leaf[] = [];
  #news: Leaf[] = [];

  constructor(
    private readonly pairing: Pairing,
    private readonly alignment: Alignment,
    private readonly rules: Omit<RunRules, 'keepsSpaces'>,
  ) {}

  follow(base: BlockNode, next: BlockNode): void {
    this.#flows.clear();
    this.#involved.clear();
    this.#compare(base, { node: next, keepsSpaces: false });
    this.#flush();
  }

  of(run: BlockNode): Flow | undefined {
    return this.#flows.get(run);
  }

  /** The run of the base from which a node has its first letter, if that has moved. */
  originOf(node: BlockNode): BlockNode | undefined {
    return node.children[0] ? this.originOf(node.children[0]) : this.of(node)?.origin;
  }

  /** Whether a run of the base has given its text away, or an element's source depends on runs outside it. */
  involves(node: BlockNode): boolean {
    return this.#involved.has(node);
  }

  #compare(parent: BlockNode, place: Place): void {
    const inside = (node: BlockNode) => ({
      node,
      outer: place,
      keepsSpaces: place.keepsSpaces || isPreformatted(node.open),
    });
    for (const { before, after, origin, hasMoved } of this.pairing.of(parent, place.node)) {
      const old = before ?? origin;
      if (origin) this.#flush();
      if (!old || !after || !areOfOneFamily(old, after)) {
        if (after) this.#collect(after, inside(after), this.#news);
        if (before && !hasMoved) this.#collect(before, place, this.#olds);
      } else if (old.html === after.html) this.#flush();
      else if (after.name) this.#compare(old, inside(after));
      else {
        this.#olds.push({ run: old, place, partner: after });
        this.#news.push({ run: after, place, partner: old });
      }
      if (origin) this.#flush();
    }
  }

  #collect(node: BlockNode, place: Place, leaves: Leaf[]): void {
    if (!node.name && !isEmpty(node)) leaves.push({ run: node, place });
    if (node.name && !place.keepsSpaces && isPreformatted(node.open)) place = { ...place, keepsSpaces: true };
    for (const child of node.children) this.#collect(child, place, leaves);
  }

  /** Looks for text that has moved among the changed runs that were collected. */
  #flush(): void {
    if (!this.#olds.length && !this.#news.length) return;
    const olds = this.#olds.filter(({ run }) => this.alignment.counterpartOf(run));
    const news = this.#news;
    [this.#olds, this.#news] = [[], []];
    if (!olds.length || !news.length) return;
    const areAllPaired = olds.length === news.length && olds.every(({ partner }) => partner);
    const htmlOf = ({ run }: Leaf) => run.html;
    const same = areAllPaired ? [] : commonItems(olds.map(htmlOf), news.map(htmlOf));
    for (const [from, to] of same) {
      const source = this.alignment.counterpartOf(olds[from]!.run)!;
      const whole = {
        parts: [sliceOf(source)],
        html: source.html,
        origin: 0,
        readsRight: true,
        isTextOnly: false,
      };
      if (this.#agreeOnSpaces([olds[from]!], [news[to]!])) this.#record([olds[from]!], [news[to]!], [whole]);
    }
    for (const { oldFrom, oldTo, newFrom, newTo } of gapsAround(same, olds.length, news.length)) {
      const [gone, come] = [olds.slice(oldFrom, oldTo), news.slice(newFrom, newTo)];
      let [from, to] = [0, 0];
      for (const cut of gone.length && come.length ? cutsIn(gone, come) : []) {
        this.#merge(gone.slice(from, cut[0]), come.slice(to, cut[1]));
        [from, to] = cut;
      }
    }
  }

  /** Whether all these runs treat white space alike. Otherwise the characters of one would read wrongly in another. */
  #agreeOnSpaces(olds: Leaf[], news: Leaf[]): boolean {
    const { keepsSpaces } = news[0]!.place;
    return (
      news.every(({ place }) => place.keepsSpaces === keepsSpaces) &&
      olds.every(({ run }) => isPreformatted(pathTo(this.alignment.counterpartOf(run))) === keepsSpaces)
    );
  }

  #merge(gone: Leaf[], come: Leaf[]): void {
    const isOnePair = (a: Leaf[], b: Leaf[]) =>
      a.length === 1 && b.length === 1 && a[0]!.partner === b[0]!.run;
    if (isOnePair(gone, come)) return;
    const [olds, news] = [related(gone, come), related(come, gone)];
    if (!olds.length || !news.length || isOnePair(olds, news) || !this.#agreeOnSpaces(olds, news)) return;
    const runs = [...olds, ...news].map(({ run }) => run);
    let known = this.#merged.get(news[0]!.run);
    if (known?.runs.length !== runs.length || known.runs.some((run, at) => run !== runs[at])) {
      const result = mergeRuns(
        olds.map(({ run }) => ({ source: this.alignment.counterpartOf(run)!, rendered: run.html })),
        news.map(({ run }) => run.html),
        { ...this.rules, keepsSpaces: news[0]!.place.keepsSpaces },
      );
      this.#merged.set(news[0]!.run, (known = { runs, result }));
    }
    if (known.result?.every(({ readsRight }) => readsRight)) this.#record(olds, news, known.result);
  }

  #record(olds: Leaf[], news: Leaf[], results: MergedRun[]): void {
    results.forEach((result, at) =>
      this.#flows.set(news[at]!.run, { ...result, origin: olds[result.origin ?? -1]?.run }),
    );
    for (const { run, place } of [...olds, ...news]) {
      this.#involved.add(run);
      for (let each: Place | undefined = place; each; each = each.outer) this.#involved.add(each.node);
    }
  }
}
