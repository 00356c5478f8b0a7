// To a writer, a footnote's mark or backlink is one object. Were its number or arrow compared as a letter, it would be
// matched with that of another note, and the words and tags around the two would be written anew.

import type { Match } from '../../edits/diff/matching.js';

const NOTE_LINK = /^<a\s[^>]*(?:doc-noteref|doc-backlink|footnote-(?:ref|back)|href="#note-\d)/;
/** How many atoms a link may have. */
const LONGEST = 32;

/** The atoms with each link as one, which looks like an empty element. `starts` has where each began, and the end. */
function folded(atoms: string[]): { keys: string[]; starts: number[] } {
  const [keys, starts] = [[] as string[], [] as number[]];
  for (let at = 0; at < atoms.length; at++) {
    const atom = atoms[at]!;
    const end = atom.length > 10 && NOTE_LINK.test(atom) ? atoms.slice(at, at + LONGEST).indexOf('</a>') : -1;
    starts.push(at);
    keys.push(end < 0 ? atom : `<a ${/href=[^\s>]*/.exec(atom)?.[0]}></a>`);
    at += Math.max(0, end);
  }
  return { keys, starts: [...starts, atoms.length] };
}

/** Pairs atoms by `matchAll` with each link as one, and then by `matchWithin` inside each link that stays. */
export function matchAroundNoteLinks(
  old: string[],
  next: string[],
  matchAll: (old: string[], next: string[]) => Match[],
  matchWithin: (old: string[], next: string[]) => Match[],
): Match[] {
  const [a, b] = [folded(old), folded(next)];
  if (a.keys.length === old.length && b.keys.length === next.length) return matchAll(old, next);
  return matchAll(a.keys, b.keys).flatMap(([inOld, inNew]): Match[] => {
    const [from, start, to] = [a.starts[inOld]!, b.starts[inNew]!, a.starts[inOld + 1]!];
    if (to - from === 1) return [[from, start]];
    return matchWithin(old.slice(from, to), next.slice(start, b.starts[inNew + 1])).map(([x, y]) => [
      from + x,
      start + y,
    ]);
  });
}
