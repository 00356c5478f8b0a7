import { type Piece, isVoid, piecesOf } from './markup.js';

/** Resolves the entities in some text. */
export type Decode = (text: string) => string;

/** A character, a stretch of white space, a tag or a comment. */
export interface Token {
  kind: Piece['kind'];
  name: string;
  html: string;
  /** What a reader gets of a text token: nothing for white space that collapses. */
  text: string;
}

const CHARACTER = /&#?\w+;?|[\t\n\f\r ]+|[^]/gu;
const PREFORMATTED_CHARACTER = /&#?\w+;?|\r\n|[^]/gu;
const OBJECT = /^(?:video|audio|object|svg|math|button|select|canvas)$/;

export const isObject = ({ kind, name }: Piece | Token) =>
  kind === 'raw' || (kind === 'open' && (isVoid(name) || OBJECT.test(name)));

export function tokensOf(run: string, decode: Decode, isPreformatted: boolean): Token[] {
  const tokens: Token[] = [];
  let lastSpace: Token | undefined;
  let collapses = true;
  for (const piece of piecesOf(run)) {
    const { kind, name } = piece;
    if (kind !== 'text') {
      tokens.push({ kind, name, html: piece.html, text: '' });
      if (isObject(piece)) [collapses, lastSpace] = [name === 'br', undefined];
      continue;
    }
    for (const html of piece.html.match(isPreformatted ? PREFORMATTED_CHARACTER : CHARACTER)!) {
      const text = html[0] === '&' ? decode(html) : html[0] === '\r' ? '\n' : html;
      // An ampersand that starts no entity is a character like those after it.
      if (html[0] === '&' && text === html) {
        for (const sign of html) tokens.push({ kind, name, html: sign, text: sign });
        [collapses, lastSpace] = [false, undefined];
        continue;
      }
      const token = { kind, name, html, text };
      const isSpace = !isPreformatted && text[0]! <= ' ';
      if (isSpace) token.text = collapses ? '' : ' ';
      if (token.text) lastSpace = isSpace ? token : undefined;
      collapses = isSpace;
      tokens.push(token);
    }
  }
  if (lastSpace) lastSpace.text = '';
  return tokens;
}
