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
  /** It is text, and no white space. */
  isLetter: boolean;
}

const CHARACTER = /&#?\w+;?|[\t\n\f\r ]+|[^]/uy;
const PREFORMATTED_CHARACTER = /&#?\w+;?|\r\n|[^]/uy;
const OBJECT = /^(?:video|audio|object|svg|math|button|select|canvas)$/;

export const isObject = ({ kind, name }: Piece | Token) =>
  kind === 'raw' || (kind === 'open' && (isVoid(name) || OBJECT.test(name)));

const textToken = (html: string, text = html): Token => ({
  kind: 'text',
  name: '',
  html,
  text,
  isLetter: !!text.trim(),
});

/** Most tokens are one of these, by character code. Making each anew would be most of the work of a merge. */
const COMMON = Array.from({ length: 127 }, (_, code) => String.fromCharCode(code)).map((sign) =>
  sign > ' ' && sign !== '&' ? textToken(sign) : undefined,
);

export function tokensOf(run: string, decode: Decode, isPreformatted: boolean): Token[] {
  const tokens: Token[] = [];
  let lastSpace: Token | undefined;
  let collapses = true;
  const character = isPreformatted ? PREFORMATTED_CHARACTER : CHARACTER;
  for (const piece of piecesOf(run)) {
    const { kind, name } = piece;
    if (kind !== 'text') {
      tokens.push({ kind, name, html: piece.html, text: '', isLetter: false });
      if (isObject(piece)) [collapses, lastSpace] = [name === 'br', undefined];
      continue;
    }
    for (let at = 0; at < piece.html.length;) {
      const common = COMMON[piece.html.charCodeAt(at)];
      character.lastIndex = at;
      const html = common?.html ?? character.exec(piece.html)![0];
      const text = html[0] === '&' ? decode(html) : html[0] === '\r' ? '\n' : html;
      // An ampersand that starts no entity is a character like those after it.
      if (common || (html[0] === '&' && text === html)) {
        tokens.push(common ?? textToken('&'));
        collapses = false;
        lastSpace = undefined;
        at++;
        continue;
      }
      at += html.length;
      const token = textToken(html, text);
      const isSpace = !isPreformatted && text[0]! <= ' ';
      if (isSpace) {
        token.text = collapses ? '' : ' ';
        token.isLetter = false;
      }
      if (token.text) lastSpace = isSpace ? token : undefined;
      collapses = isSpace;
      tokens.push(token);
    }
  }
  if (lastSpace) lastSpace.text = '';
  return tokens;
}
