import { invalidReply } from '../../protocol/response.js';
import type { Segment } from '../../protocol/types.js';

/** Checks replied segments against those sent, and keeps the ones that differ, in the document's order. */
export function changedSegments(replied: Segment[], sent: Segment[]): Segment[] {
  const known = new Set(sent.map(({ id }) => id));
  const byId = new Map<string, Segment>();
  for (const segment of replied) {
    const earlier = byId.get(segment.id);
    if (!known.has(segment.id)) throw invalidReply('it changes a passage that was not sent');
    if (earlier && earlier.text !== segment.text) throw invalidReply('it holds two versions of one passage');
    byId.set(segment.id, earlier ?? segment);
  }
  return sent.flatMap(({ id, text }) => {
    const reply = byId.get(id);
    return reply && reply.text !== text.trim() ? [reply] : [];
  });
}
