import { OBJECT } from '../document/block.js';

export interface Token {
  text: string;
  from: number;
  to: number;
  /** A `break` is white space that holds a line end; a `mark` is punctuation, a symbol or an emoji. */
  kind: 'word' | 'mark' | 'space' | 'break' | 'object';
}

const words = new Intl.Segmenter(undefined, { granularity: 'word' });
const graphemes = new Intl.Segmenter(undefined, { granularity: 'grapheme' });

const CHUNK = /\s+|\ufffc|[^\s\ufffc]+/g;
/** The segmenter is slow, and the words of most chunks are obvious: ASCII, with nothing that may join two of them. */
const UNOBVIOUS = /[^!-~]|_|\w[.,;:']\w|@/;
const OBVIOUS_TOKEN = /(\w+)|./g;
/** The segmenter copies its input for every segment, so it is given a long chunk a window at a time. */
const WINDOW = 2000;

function* segmentsOf(chunk: string): Generator<Intl.SegmentData> {
  for (let at = 0; at < chunk.length;) {
    const segments = [...words.segment(chunk.slice(at, at + WINDOW))];
    if (at + WINDOW < chunk.length && segments.length > 1) segments.pop();
    for (const segment of segments) {
      yield segment;
      at += segment.segment.length;
    }
  }
}

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let from = 0;
  const add = (text: string, kind: Token['kind']) => {
    tokens.push({ text, from, to: from + text.length, kind });
    from += text.length;
  };
  for (const [chunk] of text.matchAll(CHUNK)) {
    if (!UNOBVIOUS.test(chunk))
      for (const [piece, word] of chunk.matchAll(OBVIOUS_TOKEN)) add(piece, word ? 'word' : 'mark');
    else if (chunk === OBJECT) add(chunk, 'object');
    else if (/^\s/.test(chunk)) add(chunk, /[\n\u2029]/.test(chunk) ? 'break' : 'space');
    else for (const { segment, isWordLike } of segmentsOf(chunk)) add(segment, isWordLike ? 'word' : 'mark');
  }
  return tokens;
}

export function isWhiteSpace(token: Token): boolean {
  return token.kind === 'space' || token.kind === 'break';
}

/** The characters of a text as a reader counts them. */
export function graphemesOf(text: string): string[] {
  return Array.from(graphemes.segment(text), ({ segment }) => segment);
}

/** Whether cutting at `index` leaves every character, such as an emoji or an accented letter, whole. */
export function isGraphemeBoundary(text: string, index: number): boolean {
  return index >= text.length || graphemes.segment(text).containing(index)!.index === index;
}
