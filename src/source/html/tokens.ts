// Splits a run into single characters and tags, and works out which of its white space a browser would show.
import { isVoid } from '../../html/elements.js';
import { type MarkupToken, piecesOf } from '../../html/tokenizer.js';
import { isSelfClosed, unmasked } from './masks.js';

/** Replaces the character references in a text, such as `&amp;`, with their characters. */
export type Decode = (text: string) => string;

/** Matches each character reference or code point of a text. No edit may divide one. */
export const TEXT_ATOM = /&#?\w+;|[^]/gu;

/** A text with each character reference that ends in a semicolon decoded. */
export const decodeReferences = (text: string, decode: Decode) => text.replace(/&#?\w+;/g, decode);

/** One character or character reference, a sequence of white space, a tag, a comment or a raw-text element. */
export interface Token {
  kind: MarkupToken['kind'];
  name: string;
  html: string;
  /** The text that a browser shows for the token. It is '' for markup, and for white space that collapses. */
  text: string;
  /** Whether the token is any text but white space, so digits and punctuation count too. */
  isLetter: boolean;
}

const CHARACTER = /&#?\w+;?|[\t\n\f\r ]+|[^]/uy;
const PREFORMATTED_CHARACTER = /&#?\w+;?|\r\n|[^]/uy;
const OBJECT = /^(?:video|audio|object|svg|math|button|select|canvas)$/;

/** Whether a token is or starts an element that is content in itself, such as an image, a `<br>` or a video. */
export const isObject = ({ kind, name }: MarkupToken | Token) =>
  kind === 'raw' || (kind === 'open' && (isVoid(name) || OBJECT.test(name)));

const textToken = (html: string, text = html): Token => ({
  kind: 'text',
  name: '',
  html,
  text,
  isLetter: !!text.trim(),
});

/**
 * Shared tokens for the printable ASCII characters but `&`, by character code. Allocating a token for each character
 * would take most of a merge's time.
 */
const COMMON = Array.from({ length: 127 }, (_, code) => String.fromCharCode(code)).map((sign) =>
  sign > ' ' && sign !== '&' ? textToken(sign) : undefined,
);

/**
 * Makes one token of each empty element, so that `<a id="top"/>` matches `<a id="top"></a>`, and no edit comes between
 * its tags. CKEditor keeps an empty `<a>`, `<i>` or `<span>` with attributes as an object.
 */
function withWholeEmpties(pieces: MarkupToken[]): MarkupToken[] {
  const result: MarkupToken[] = [];
  for (let at = 0; at < pieces.length; at++) {
    const [piece, next] = [pieces[at]!, pieces[at + 1]];
    const hasEnd = piece.kind === 'open' && next?.kind === 'close' && next.name === piece.name;
    if (piece.kind === 'open' && (isSelfClosed(piece) || hasEnd)) {
      const isKept = OBJECT.test(piece.name) || /^<(?:a|i|span)\s+[^\s/>]/i.test(piece.html);
      const html = isSelfClosed(piece) ? piece.html : piece.html + pieces[++at]!.html;
      result.push({ ...piece, kind: isKept ? 'raw' : 'comment', html });
    } else result.push(piece.name === 'meta' ? { ...piece, kind: 'comment' } : piece);
  }
  return result;
}

export function tokensOf(run: string, decode: Decode, isPreformatted: boolean): Token[] {
  const tokens: Token[] = [];
  // The last visible space, as long as no content has followed it. A space at the end of the run is not shown.
  let lastSpace: Token | undefined;
  // Whether white space at this point is hidden, as it is at the start of a line and after another space.
  let collapses = true;
  const character = isPreformatted ? PREFORMATTED_CHARACTER : CHARACTER;
  for (const piece of withWholeEmpties(piecesOf(run))) {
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
      if (!common && unmasked(html) !== html) {
        tokens.push({ ...textToken(html, unmasked(html)), isLetter: true });
        [collapses, lastSpace] = [false, undefined];
        at++;
        continue;
      }
      // An ampersand that starts no character reference is an ordinary character, and so are the letters after it.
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
