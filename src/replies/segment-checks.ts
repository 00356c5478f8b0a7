// Checks and errors that are shared by the readers of a model's text (`src/prompts`) and the code that turns
// a response into changes.

import { invalidReply } from '../protocol/response.js';
import type { Segment } from '../protocol/types.js';
import { type Axis, across } from '../edits/document/grid.js';

export const unknownSegment = (id: string) => invalidReply(`it names a segment "${id}" that was not sent`);

/**
 * Returns a reply's segments by id. Throws if the reply has an id that was not sent, or gives one id two
 * different texts.
 */
export function checkedSegments(replied: Segment[], sent: { id: string }[]): Map<string, Segment> {
  const known = new Set(sent.map(({ id }) => id));
  const byId = new Map<string, Segment>();
  for (const segment of replied) {
    const earlier = byId.get(segment.id);
    if (!known.has(segment.id)) throw unknownSegment(segment.id);
    if (earlier && earlier.text !== segment.text)
      throw invalidReply(`it holds the segment "${segment.id}" twice`);
    byId.set(segment.id, earlier ?? segment);
  }
  return byId;
}

/** Returns the reply's segments whose text differs from what was sent, in document order. */
export function changedSegments(replied: Segment[], sent: Segment[]): Segment[] {
  const byId = checkedSegments(replied, sent);
  return sent.flatMap(({ id, text }) => {
    const reply = byId.get(id);
    return reply && reply.text !== text.trim() ? [reply] : [];
  });
}

export const movesIntoItself = () => invalidReply('it moves blocks to a place within themselves');

export const unsafeLink = (link: string) =>
  `has a ${link.split(':')[0]}: link, which could run script or open a file`;

export const wrongLength = (axis: Axis, length: number, table: number, size: number) =>
  invalidReply(`its new ${axis} has ${length} cells, but table ${table} has ${size} ${across(axis)}s`);
