import type { Change, LiveChange } from '../changes/change.js';
import { blocksOf, linesOfText } from './lines.js';
import { proposeAsOne } from './propose.js';
import { cleanText } from './reply-text.js';

/** A change that still fits, made to put `text` there instead. It has the same spans, so the same ranges serve it. */
export function withText({ change, ranges }: LiveChange, text: string): Change {
  const [insertion] = change.edits;
  if (insertion?.type === 'insert' && change.spans[0]!.loose) {
    return { ...change, edits: [{ ...insertion, blocks: blocksOf(linesOfText(cleanText(text), false)) }] };
  }
  const locations = ranges.map((range) => range.locate()!);
  return proposeAsOne(
    locations.map(({ block }) => block),
    locations.map(({ from, to }, block) => ({ block, from, to })),
    cleanText(text),
  );
}
