import { OBJECT } from '../document/block.js';

/** A word, a punctuation mark, a run of white space or an inline object, with its offsets in the text. */
export interface Token {
  text: string;
  from: number;
  to: number;
  /** A `break` is white space that contains a line break. A `mark` is punctuation, a symbol or an emoji. */
  kind: 'word' | 'mark' | 'space' | 'break' | 'object';
}

const words = new Intl.Segmenter(undefined, { granularity: 'word' });
const graphemes = new Intl.Segmenter(undefined, { granularity: 'grapheme' });

const CHUNK = /\s+|\ufffc|[^\s\ufffc]+/g;
/**
 * Matches the chunks that need `Intl.Segmenter`, which is slow. Other chunks are plain ASCII with no
 * punctuation inside a word, and a regular expression splits them.
 */
const NEEDS_SEGMENTER = /[^!-~]|_|\w[.,;:']\w|@/;
const ASCII_TOKEN = /(\w+)|./g;
/**
 * A long chunk is segmented this many characters at a time, because the segmenter copies its whole input for
 * every segment.
 */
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
    if (!NEEDS_SEGMENTER.test(chunk))
      for (const [piece, word] of chunk.matchAll(ASCII_TOKEN)) add(piece, word ? 'word' : 'mark');
    else if (chunk === OBJECT) add(chunk, 'object');
    else if (/^\s/.test(chunk)) add(chunk, /[\n\u2029]/.test(chunk) ? 'break' : 'space');
    else for (const { segment, isWordLike } of segmentsOf(chunk)) add(segment, isWordLike ? 'word' : 'mark');
  }
  return tokens;
}

export function isWhiteSpace(token: Token): boolean {
  return token.kind === 'space' || token.kind === 'break';
}

/** Splits a text into user-perceived characters, so that an emoji or an accented letter counts as one. */
export function graphemesOf(text: string): string[] {
  return Array.from(graphemes.segment(text), ({ segment }) => segment);
}

/** Whether a text can be cut at `index` without splitting a character such as an emoji or an accented letter. */
export function isGraphemeBoundary(text: string, index: number): boolean {
  return index >= text.length || graphemes.segment(text).containing(index)!.index === index;
}
