import { sharedTextEnds } from '../edits/diff/matching.js';

/** A text as pieces of a base text, each `[start, length]`, and the literal text between them. */
export type Delta = ([number, number] | string)[];

/**
 * Splits a text after each tag and clause. Such pieces are small enough that an edit changes few characters, and large
 * enough to be mostly unique.
 */
const piecesOf = (text: string) => text.split(/(?<=[>.!?,;])/);

export function deltaOf(base: string, text: string): Delta {
  const places = new Map<string, number>();
  let offset = 0;
  for (const piece of piecesOf(base)) {
    if (!places.has(piece)) places.set(piece, offset);
    offset += piece.length;
  }
  const delta: Delta = [];
  for (const piece of piecesOf(text)) {
    const last = delta.at(-1);
    // A short piece is not looked up. A reference to it would be longer than the piece, and would probably point to the
    // wrong occurrence.
    const start = piece.length > 12 ? places.get(piece) : undefined;
    if (Array.isArray(last) && base.startsWith(piece, last[0] + last[1])) last[1] += piece.length;
    else if (start !== undefined) delta.push([start, piece.length]);
    else if (typeof last === 'string') delta[delta.length - 1] = last + piece;
    else delta.push(piece);
  }
  return delta;
}

/** As `deltaOf`, but it only leaves out what both texts start and end with. That is quick enough to do while typing. */
export function quickDeltaOf(base: string, text: string): Delta {
  const [head, tail] = sharedTextEnds(base, text);
  return [[0, head], text.slice(head, text.length - tail), [base.length - tail, tail]];
}

export function applyDelta(base: string, delta: Delta): string {
  return delta
    .map((part) => (typeof part === 'string' ? part : base.slice(part[0], part[0] + part[1])))
    .join('');
}

/** Compresses a value. It is written as JSON first, which preserves lone surrogates that UTF-8 cannot encode. */
export async function pack(value: Delta | string): Promise<Uint8Array<ArrayBuffer>> {
  const stream = new Blob([JSON.stringify(value)]).stream().pipeThrough(new CompressionStream('gzip'));
  return new Uint8Array(await new Response(stream).arrayBuffer());
}

export async function unpack<Value extends Delta | string>(bytes: Uint8Array<ArrayBuffer>): Promise<Value> {
  return (await new Response(
    new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip')),
  ).json()) as Value;
}
