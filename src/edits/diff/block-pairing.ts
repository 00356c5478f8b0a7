// Decides which block of a new version is an edited form of which block of the old version. Callers first match the
// equal blocks (see `matching.ts`), and give this module the rest. A "block" is any item that `likeness` can weigh.

import type { Match } from './matching.js';

export interface PairingRules<Block> {
  /** How alike two blocks are. The higher score wins, and two blocks with a score of 0 are never paired. */
  likeness: (old: Block, next: Block) => number;
  /** Decides between equal scores: the smaller distance wins. After that, the earlier block wins. */
  distance?: (old: Block, next: Block) => number;
  /**
   * How many blocks ahead the search looks, in either list. It bounds the cost to about `2 * reach` calls of
   * `likeness` for each old block. By default the search looks to the end.
   */
  reach?: number;
  /**
   * What the caller knows about the blocks:
   * - `edited`, the default: they kept their order, and any block may have been added or removed.
   * - `replaced`: they kept their order, and each block of the shorter list should get a partner, however unlike.
   * - `moved`: they may have changed places, so pairs may cross.
   */
  blocksWere?: 'edited' | 'replaced' | 'moved';
}

interface Candidate {
  match: Match;
  score: number;
  distance: number;
}

const beats = (a: Candidate, b: Candidate) =>
  a.score > b.score || (a.score === b.score && a.distance < b.distance);

/**
 * Pairs old and new blocks one to one, and returns the pairs in the order of the old blocks. Each old block in turn
 * chooses the most alike new block after the last pair, or any unpaired one if the blocks were `moved`. It stays
 * unpaired if a rival, which is another unpaired old block, is more like its choice. If the blocks were `replaced`,
 * those of the shorter list choose, and there are no rivals.
 */
export function pairBlocks<Block>(old: Block[], next: Block[], rules: PairingRules<Block>): Match[] {
  const { likeness, distance, reach = Infinity, blocksWere = 'edited' } = rules;
  if (blocksWere === 'replaced' && old.length > next.length) {
    // The blocks of the shorter list are the ones that need a partner, so they do the choosing.
    return pairBlocks(next, old, {
      ...rules,
      likeness: (a, b) => likeness(b, a),
      distance: distance && ((a, b) => distance(b, a)),
    }).map(([inNew, inOld]) => [inOld, inNew]);
  }
  const mayCross = blocksWere === 'moved';
  const pairs: Match[] = [];
  const [pairedOld, pairedNew] = [new Set<number>(), new Set<number>()];

  /** The best of the matches `matchAt(from)` up to, but not including, `matchAt(to)`, among blocks still unpaired. */
  function bestOf(from: number, to: number, matchAt: (at: number) => Match): Candidate | undefined {
    let best: Candidate | undefined;
    for (let at = from; at < Math.min(to, from + reach); at++) {
      const match = matchAt(at);
      if (pairedOld.has(match[0]) || pairedNew.has(match[1])) continue;
      const [a, b] = [old[match[0]]!, next[match[1]]!];
      const candidate = { match, score: likeness(a, b), distance: distance?.(a, b) ?? 0 };
      if (candidate.score > 0 && (!best || beats(candidate, best))) best = candidate;
    }
    return best;
  }

  // The old blocks that have yet to choose. The next to choose is at the end.
  const waiting = [...old.keys()].reverse();
  for (let inOld; (inOld = waiting.pop()) !== undefined;) {
    const chooser = inOld;
    // If the pairs must keep their order, this block can pair only with the new blocks after the last pair.
    const from = mayCross ? 0 : (pairs.at(-1)?.[1] ?? -1) + 1;
    // If the blocks were replaced, each old block must get a partner, so enough new blocks are left for the old ones
    // that are still waiting.
    const to = next.length - (blocksWere === 'replaced' ? waiting.length : 0);
    const choice = pairedOld.has(chooser) ? undefined : bestOf(from, to, (at) => [chooser, at]);
    if (!choice) continue;
    const inNew = choice.match[1];
    const winner =
      blocksWere === 'replaced'
        ? chooser
        : bestOf(mayCross ? 0 : chooser, old.length, (at) => [at, inNew])!.match[0];
    if (winner === chooser) {
      pairs.push(choice.match);
      pairedOld.add(chooser);
      pairedNew.add(inNew);
    } else if (mayCross) {
      // The rival chooses first, and then this block chooses again from what is left.
      waiting.push(chooser, winner);
    }
  }
  return pairs.sort((a, b) => a[0] - b[0]);
}
