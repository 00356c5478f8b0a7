// Finds what an edit changed in Markdown.

import { commonItems, gapsAround } from '../../edits/diff/matching.js';
import { type Hunk, offsetsOf } from './diff.js';

export function markdownHunks(old: string, next: string): Hunk[] {
  const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{N}]+|\r\n|[^]/gu) ?? [];
  const [a, b] = [wordsOf(old), wordsOf(next)];
  const [inOld, inNew] = [offsetsOf(a), offsetsOf(b)];
  return gapsAround(commonItems(a, b), a.length, b.length)
    .filter((gap) => gap.oldTo > gap.oldFrom || gap.newTo > gap.newFrom)
    .map((gap) => ({
      from: inOld[gap.oldFrom]!,
      to: inOld[gap.oldTo]!,
      newFrom: inNew[gap.newFrom]!,
      newTo: inNew[gap.newTo]!,
    }));
}
