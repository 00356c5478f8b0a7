import { SOFT_BREAK } from '../document/block.js';
import type { Mark } from './change.js';

type Replacement = Omit<Mark, 'span'>;

/** A replacement without the spaces and tabs that both of its sides start or end with. */
function withoutSharedSpace(source: string, { from, to, text }: Replacement): Replacement {
  const isShared = (at: number, char = '') => from < to && source[at] === char && /[ \t]/.test(char);
  for (; isShared(to - 1, text.at(-1)); to--) text = text.slice(0, -1);
  for (; isShared(from, text[0]); from++) text = text.slice(1);
  return { from, to, text };
}

/**
 * Divides a mark in `source` at the line breaks that both of its sides have. Shown whole, such a mark has each break
 * twice, so that a change of indentation looks like the removal of a line.
 */
export function lineByLine(source: string, mark: Replacement): Replacement[] {
  const [old, next] = [source.slice(mark.from, mark.to).split(SOFT_BREAK), mark.text.split(SOFT_BREAK)];
  const count = Math.min(old.length, next.length);
  if (count < 2) return [mark];
  const lineOf = (lines: string[], at: number) =>
    at < count - 1 ? lines[at]! : lines.slice(at).join(SOFT_BREAK);
  const parts: Replacement[] = [];
  for (let [at, from] = [0, mark.from]; at < count; at++) {
    const [was, text] = [lineOf(old, at), lineOf(next, at)];
    if (was !== text) parts.push(withoutSharedSpace(source, { from, to: from + was.length, text }));
    from += was.length + 1;
  }
  return parts;
}
