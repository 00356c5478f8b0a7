// Takes the tracked changes of exported suggestions out of a file, if those were decided or changed in the meantime.

import { contextOf } from '../compare/context.js';
import { tagIn } from '../compare/owners.js';
import type { Block, Paragraph, Revision } from '../read/model.js';
import type { Aspect } from '../suggestion-tags.js';
import { signatureOf } from './hashes.js';
import { type Sign, blocksOfSigns, revised, signsOf } from './signs.js';

export interface Closed {
  signature: string;
  isAccepted: boolean;
}

/**
 * For each sign, the text sign whose bookmarks tell which suggestion it belongs to. Bookmarks enclose only text, so the
 * end of a paragraph or cell goes with the text before it, and the start of a table with the text after it.
 */
function ownersOf(signs: Sign[]): (Sign | undefined)[] {
  const isText = (sign: Sign) => sign.kind === 'text' && !!sign.char;
  const hasTag = (sign: Sign) =>
    (isText(sign) || sign.kind === 'mark') && contextOf(sign.of as Paragraph).tags.length > 0;
  const isTracked = ({ of }: Sign) => !!(of.inserted ?? of.deleted);
  let nearest: Sign | undefined;
  const owners = signs.map((sign) => {
    // LibreOffice may end a bookmark one character early, so tracked text that goes on past it still belongs to it.
    if (hasTag(sign) || (isText(sign) && !(nearest && isTracked(nearest) && isTracked(sign)))) nearest = sign;
    return nearest;
  });
  for (let at = signs.length - 1; at >= 0; at--)
    if (isText(signs[at]!)) nearest = signs[at];
    else if (signs[at]!.kind === 'open') owners[at] = nearest;
  return owners;
}

/** `closed` has those suggestions by their number in the export. */
export function withoutClosed(blocks: Block[], closed: Map<number, Closed>): Block[] {
  if (!closed.size) return blocks;
  const signs = signsOf(blocks);
  const owners = new Map(ownersOf(signs).map((owner, at) => [signs[at]!, owner]));
  const tagOf = (sign: Sign, aspect: Aspect) => {
    const { of } = owners.get(sign) ?? {};
    return of && tagIn(contextOf(of as Paragraph), aspect)?.number;
  };
  const closedBy = (sign: Sign, by: Revision | undefined, aspect: Aspect = 'words') => {
    const tag = by && tagOf(sign, aspect);
    return tag !== undefined && closed.get(tag)?.signature === signatureOf(by!) ? tag : undefined;
  };
  // The colleague may have worked on the words that an accepted suggestion added. Those words must then stay.
  const built = new Set(
    signs.flatMap((sign) => {
      const [tag, by] = [tagOf(sign, 'words'), sign.of.deleted ?? sign.of.inserted];
      return by && closed.get(tag!)?.isAccepted && closedBy(sign, by) === undefined ? tag : [];
    }),
  );

  let joined: Paragraph | undefined;
  const kept = signs.flatMap((sign, at): Sign[] => {
    const [inserted, deleted] = [closedBy(sign, sign.of.inserted), closedBy(sign, sign.of.deleted)];
    if ((inserted !== undefined && !built.has(inserted)) || (deleted !== undefined && built.has(deleted))) {
      const isOwnWords = (each: Sign) => each.kind === 'text' && !!each.char && !each.of.inserted;
      if (sign.kind === 'mark' && signs.slice(Math.max(0, at - sizeOf(sign.of)), at).some(isOwnWords))
        joined ??= sign.of;
      return [];
    }
    if (sign.kind !== 'mark' || !joined) return [sign];
    // Two halves that are one paragraph again have the type of the first.
    const whole = { ...sign, of: { ...sign.of, role: joined.role, was: joined.was } };
    owners.set(whole, owners.get(sign));
    joined = undefined;
    return [whole];
  });
  const undone = revised(kept, (sign) => {
    const isClosed = (by: Revision | undefined, aspect?: Aspect) => closedBy(sign, by, aspect) !== undefined;
    const fields = {
      ...(isClosed(sign.of.inserted) && { inserted: undefined }),
      ...(isClosed(sign.of.deleted) && { deleted: undefined }),
      ...(sign.kind === 'text' &&
        isClosed(sign.of.was?.by, 'format') && { look: sign.of.was!.look, was: undefined }),
      ...(sign.kind === 'mark' &&
        isClosed(sign.of.was?.by, 'paragraph') && { role: sign.of.was!.role, was: undefined }),
    };
    return Object.keys(fields).length ? fields : undefined;
  });
  return blocksOfSigns(undone) ?? blocks;
}

const sizeOf = ({ pieces }: Paragraph) => pieces.reduce((sum, { text }) => sum + (text.length || 1), 0);
