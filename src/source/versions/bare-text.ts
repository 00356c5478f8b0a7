// What the three-way merge must know of a classic WordPress post, in which white space divides paragraphs and lines.

import { SOURCE_BLOCK_TAGS } from '../../html/blocks.js';
import { BLANK_LINE, barePartsIn } from '../wordpress/classic.js';
import type { Part } from '../html/parts.js';

/** A block's tag, or the comment of a WordPress block. Either one ends a paragraph that has no tags. */
const DIVIDER = String.raw`(?:</?(?:${SOURCE_BLOCK_TAGS.join('|')})\b[^<>]*>|<!--\s+/?wp:[^<>]*>)`;
const [STARTS_DIVIDED, ENDS_DIVIDED] = [new RegExp(`^${DIVIDER}`, 'i'), new RegExp(`${DIVIDER}$`, 'i')];

/** One white space character for each meaning that white space can have: a new paragraph, a new line or a space. */
export const spacingOf = (space: string) =>
  BLANK_LINE.test(space) ? '\v' : space.includes('\n') ? '\f' : ' ';

/** Cuts the inline content between two blocks into its paragraphs. Any other part stays whole. */
export function paragraphsOf(part: Part): Part[] {
  const { html, name } = part;
  if (name) return [part];
  const stretch = { html, name, from: 0, to: html.length, open: '', close: '', children: [], comments: [] };
  const ends = (barePartsIn(stretch)[0] ?? []).slice(0, -1).map(({ to }) => to);
  return [0, ...ends].map((from, at) => ({ html: html.slice(from, ends[at]), name }));
}

/** Joins runs of paragraphs, and adds a blank line where two paragraphs without tags would run together. */
export function joinParagraphs(pieces: string[]): string {
  let [html, previous] = ['', ''];
  for (const piece of pieces) {
    const [before, after] = [previous.trimEnd(), piece.trimStart()];
    const seam = previous.slice(before.length) + piece.slice(0, piece.length - after.length);
    const isDivided =
      BLANK_LINE.test(seam) ||
      STARTS_DIVIDED.test(after) ||
      ENDS_DIVIDED.test(before.slice(before.lastIndexOf('<')));
    html += before && after && !isDivided ? `\n\n${after}` : piece;
    previous = after ? piece : previous + piece;
  }
  return html;
}
