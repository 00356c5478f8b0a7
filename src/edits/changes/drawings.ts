import { BLOCK_BREAK, readable } from '../document/block.js';
import type { TrackedRange } from '../document/tracked-range.js';
import type { Schema } from '../document/tree.js';
import { type LiveChange, siteOf } from './change.js';
import { withSigns } from './diff-parts.js';
import { imageOf, remainderOf } from './fit.js';
import { type Drawing, highlightOver } from './kind.js';
import { kindOf } from './kinds.js';

export function highlights(ranges: TrackedRange[], look: Drawing['look'] = 'commented'): Drawing[] {
  return ranges.flatMap((range) => {
    const { element: parent, from = 0, to = 0 } = range.locateLoosely() ?? {};
    return parent && to > from ? [{ parent, from, to, look }] : [];
  });
}

/** The drawings that preview a change in the text. The change must fit the document. */
export function drawingsOf(live: LiveChange, schema: Schema): Drawing[] {
  const image = imageOf(live);
  if (image) return [highlightOver(image, 'commented')];
  const [change, { ranges }] = [remainderOf(live), live];
  const drawings: Drawing[] = [];
  for (const mark of change.marks) {
    const { element: parent, from: origin } = ranges[mark.span]!.locateLoosely()!;
    const [from, to] = [origin + mark.from, origin + mark.to];
    const added = readable(withSigns(change, mark).replaceAll(BLOCK_BREAK, ' ¶\n'));
    if (to > from) drawings.push({ parent, from, to, look: 'removed' });
    if (added) drawings.push({ parent, from: to, to, look: 'added', lines: [added] });
  }
  for (const edit of change.edits) drawings.push(...(kindOf(edit).draw?.(edit, siteOf(live, schema)) ?? []));
  // A comment, or a change that only moves objects, has no text to strike out or add, so its spans are
  // highlighted.
  return drawings.length ? drawings : highlights(ranges);
}
