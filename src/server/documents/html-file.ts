import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { metaEncodingIn, unicodeEncodingOf } from '../../html/encoding.js';
import { type PageFrame, isPage, splitPage } from '../../html/page.js';
import { decodeEntities } from '../../html/parse.js';
import { piecesOf } from '../../html/tokenizer.js';
import { RteError } from '../../protocol/errors.js';

/** How many bytes at the start of a file are searched for its encoding and its title. */
export const OPENING_BYTES = 65_536;

/** A file of which only the body can be changed. */
export interface DocumentFile {
  body: string;
  frame: PageFrame;
  withBody(html: string): Buffer;
}

/**
 * Finds the encoding of an HTML file. The file is written back in it, so it must be the one that a browser will use: a
 * declaration wins even over valid UTF-8, unlike in `decodeText`. Without a declaration, a whole page with only ASCII
 * stays ASCII, and any other file is UTF-8 if it is valid as that, or else Windows-1252.
 */
function encodingOfHtml(bytes: Buffer, isWhole = true): string {
  const unicode = unicodeEncodingOf(bytes);
  if (unicode) return unicode;
  const pieces = piecesOf(bytes.toString('latin1', 0, OPENING_BYTES));
  const declared = metaEncodingIn(pieces);
  if (declared) return declared;
  // A page that declares no encoding is read in the one that its web server names. If it stays ASCII, with character
  // references for all other characters, it is right in any encoding.
  if (isAscii(bytes) && isPage(pieces)) return 'ascii';
  return isUtf8(isWhole ? bytes : bytes.subarray(0, bytes.lastIndexOf('<'))) ? 'utf-8' : 'windows-1252';
}

/** Encodes HTML as bytes. A character that the encoding lacks is written as a numeric character reference. */
function encode(html: string, encoding: string): Buffer {
  const fits = (sign: string) =>
    iconv.decode(iconv.encode(sign, encoding), encoding) === sign && sign !== '\ufffd';
  const written = encoding.startsWith('utf')
    ? html
    : html.replace(/\P{ASCII}/gu, (sign) => (fits(sign) ? sign : `&#${sign.codePointAt(0)};`));
  return iconv.encode(written, encoding);
}

const decode = (bytes: Buffer, encoding: string) => iconv.decode(bytes, encoding, { stripBOM: false });

/** Decodes an HTML file and finds its body. Throws if the file could not be written back byte for byte. */
export function readHtmlFile(bytes: Buffer, name: string): DocumentFile {
  const unreadable = (why: string) => new RteError('document-unreadable', `${name}${why}`);
  const encoding = encodingOfHtml(bytes);
  const label = encoding.toUpperCase();
  if (!iconv.encodingExists(encoding))
    throw unreadable(` is in ${label}, which cannot be written. Save it as UTF-8.`);
  const text = decode(bytes, encoding);
  if (text.includes('\0')) throw unreadable(' is not a text file.');
  if (!iconv.encode(text, encoding).equals(bytes)) {
    const line = text.slice(0, Math.max(0, text.indexOf('\ufffd'))).split(/\r\n?|\n/).length;
    throw unreadable(
      `, line ${line}: this is not ${label}. Correct its <meta charset>, or save it again in that encoding.`,
    );
  }
  const { body, frame } = splitPage(text, encoding);
  const { before, after, lineEnd } = frame;
  // The new body gets the file's line endings, if the file uses only one kind.
  const withLineEnds = (html: string) => (lineEnd ? html.replace(/\r\n?|\n/g, lineEnd) : html);
  return { body, frame, withBody: (html) => encode(before + withLineEnds(html) + after, encoding) };
}

/**
 * The text of the `<title>`, or else of the first heading, in the first bytes of a file. It is empty if there is
 * neither.
 */
export function titleOf(opening: Buffer): string {
  const encoding = encodingOfHtml(opening, opening.length < OPENING_BYTES);
  const pieces = piecesOf(decode(opening, iconv.encodingExists(encoding) ? encoding : 'utf-8'), false);
  const titles = [/^title$/, /^h[1-6]$/].map((tag) => {
    const from = pieces.findIndex(({ name }) => tag.test(name));
    const to = pieces.findIndex(({ name }, at) => at > from && tag.test(name));
    const words = pieces
      .slice(from, Math.max(from, to))
      .map(({ kind, name, html }) => (kind === 'text' ? html : name === 'br' ? ' ' : ''));
    return decodeEntities(words.join('')).replace(/\s+/g, ' ').trim();
  });
  return titles.find(Boolean) ?? '';
}
