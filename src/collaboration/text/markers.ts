// A block's new marker is text if it ends up inside a line: after words that a colleague has typed at that line's start,
// or in a line that they have joined to another. So markers are labelled, and every copy repairs those that are astray.

import { type Atom, leadOf } from './markdown-atoms.js';
import { Indexed } from './plan.js';
import { type Insertion, type Span, sliceOf } from './sequence.js';
import { isMarker, slotOf } from './slots.js';

/** Whether some atoms are the markup at a line's start, or the signs that close a heading. */
export const areMarker = (atoms: Atom[]) =>
  atoms.every(({ kind }) => kind === 'lead') || /^ ?#+$/.test(atoms.map(({ raw }) => raw).join(''));

/** The markers that are not where one can be, each with the offset where it belongs, if there is one. */
export function strayMarkers<Piece extends Insertion>(pieces: Piece[]): Map<Piece, number | undefined> {
  const strays = new Map<Piece, number | undefined>();
  let [source, to] = [undefined as string | undefined, 0];
  for (const piece of pieces) {
    const [{ html, origin }, from] = [piece, to];
    to += html.length;
    if (!origin || !isMarker(origin) || !html.trim()) continue;
    source ??= pieces.map((each) => each.html).join('');
    const start = from && source.lastIndexOf('\n', from - 1) + 1;
    const rest = /[^\r\n]*/y;
    rest.lastIndex = to;
    const after = rest.exec(source)![0];
    const lead = leadOf(source.slice(start, to) + after);
    if (to <= start + lead.length || (lead.includes('#') && /^[\s#]*$/.test(html + after))) continue;
    const isWhole = slotOf(origin)!.endsWith(' lead') && leadOf(html) === html && html.endsWith(' ');
    strays.set(piece, isWhole && /^[ \t>]*$/.test(lead) ? start + lead.length : undefined);
  }
  return strays;
}

/** The pieces with each stray marker at the start of its line, or without it if that line has a marker. */
export function withMarkersInPlace(pieces: Insertion[]): Insertion[] {
  const strays = strayMarkers(pieces);
  if (!strays.size) return pieces;
  const indexed = new Indexed(pieces, (piece, from, to) =>
    'id' in piece
      ? sliceOf(piece as Span, from, to)
      : {
          html: piece.html.slice(from, to),
          origin: { ...piece.origin!, offset: piece.origin!.offset + from },
        },
  );
  const result: Insertion[][] = [];
  let at = 0;
  for (const [piece, offset] of strays) {
    const { html, origin } = piece;
    if (offset !== undefined && offset >= at)
      result.push(indexed.slice(at, (at = offset)), [{ html, origin }]);
    const from = indexed.offsets[pieces.indexOf(piece)]!;
    result.push(indexed.slice(at, from));
    at = from + html.length;
  }
  return [...result.flat(), ...indexed.slice(at, Infinity)];
}
