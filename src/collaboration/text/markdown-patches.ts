// Tells what other people's edits did to the Markdown as it is shown. What they did to the Yjs text is not that: of two
// new numbers for one item, for example, only one is shown.

import type { Patch } from '../../source/patches.js';
import { RangeSet } from './ranges.js';
import type { Insertion, Origin, Span } from './sequence.js';

/** What identifies the first character of a piece. A repair has no id, but has an origin. */
function startOf(piece: Span | Insertion): Origin {
  return 'id' in piece ? { name: piece.id.client, offset: piece.id.clock } : piece.origin!;
}

/** The pieces that are not in both lists as they are. Most are, and a `RangeSet` of all would be slow. */
function changedPieces(old: Insertion[], next: Insertion[]): Set<Insertion> {
  const changed = new Map<string, Insertion>();
  for (const piece of [...old, ...next]) {
    const { name, offset } = startOf(piece);
    const key = `${name} ${offset} ${piece.html.length}`;
    if (!changed.delete(key)) changed.set(key, piece);
  }
  return new Set(changed.values());
}

/** The texts that `others` lacks, each by the number of shared characters before it. */
function textsOnlyIn(pieces: Insertion[], others: Insertion[], changed: Set<Insertion>): Map<number, string> {
  const shared = new RangeSet();
  for (const piece of others.filter((each) => changed.has(each)))
    shared.add(startOf(piece).name, startOf(piece).offset, piece.html.length);
  const texts = new Map<number, string>();
  let count = 0;
  for (const piece of pieces) {
    const [{ name, offset }, { length }] = [startOf(piece), piece.html];
    if (!changed.has(piece)) count += length;
    else
      for (const { from, to, isIn } of shared.divide(name, offset, length))
        if (isIn) count += to - from;
        else texts.set(count, (texts.get(count) ?? '') + piece.html.slice(from, to));
  }
  return texts;
}

/** The sorted patches that turn one reading of the shared text into a later one. */
export function patchesBetween(old: Insertion[], next: Insertion[]): Patch[] {
  const changed = changedPieces(old, next);
  const [removed, added] = [textsOnlyIn(old, next, changed), textsOnlyIn(next, old, changed)];
  let gone = 0;
  return [...new Set([...removed.keys(), ...added.keys()])]
    .sort((a, b) => a - b)
    .map((count) => ({
      from: count + gone,
      to: count + (gone += removed.get(count)?.length ?? 0),
      html: added.get(count) ?? '',
    }));
}
