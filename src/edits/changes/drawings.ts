import { BLOCK_BREAK, readable, textOf } from '../document/block.js';
import type { TrackedRange } from '../document/tracked-range.js';
import type { Schema } from '../document/tree.js';
import { type LiveChange, siteOf } from './change.js';
import { withMovedEquations, withSigns } from './diff-parts.js';
import { imageOf, remainderOf } from './fit.js';
import { type Drawing, highlightOver } from './kind.js';
import { kindOf } from './kinds.js';
import { lineByLine } from './mark-lines.js';

/** Line breaks alone have no width that could be coloured, so they get a sign. */
const ONLY_BREAKS = /^\n+$/;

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
  for (const mark of change.marks.map((each) => withMovedEquations(change, each))) {
    const { element: parent, from: origin } = ranges[mark.span]!.locateLoosely()!;
    const source = textOf(change.spans[mark.span]!.runs);
    for (const part of lineByLine(source, { ...mark, text: withSigns(change, mark) })) {
      const [from, to] = [origin + part.from, origin + part.to];
      const words = readable(part.text.replaceAll(BLOCK_BREAK, ' ¶\n'));
      const added = ONLY_BREAKS.test(words) ? '↵\n'.repeat(words.length) : words;
      if (ONLY_BREAKS.test(source.slice(part.from, part.to)))
        drawings.push({ parent, from, to: from, look: 'removed', lines: ['↵'.repeat(to - from)] });
      if (to > from) drawings.push({ parent, from, to, look: 'removed' });
      if (added) drawings.push({ parent, from: to, to, look: 'added', lines: [added] });
    }
  }
  for (const edit of change.edits) drawings.push(...(kindOf(edit).draw?.(edit, siteOf(live, schema)) ?? []));
  // A comment, or a change that only moves objects, has no text to strike out or add, so its spans are
  // highlighted.
  return drawings.length ? drawings : highlights(ranges);
}
