// Takes a Markdown file apart into what the editor gets and the rest, and puts it together again.
import { decodeText, unicodeEncodingOf } from '../../src/html/encoding.ts';
import { decodeEntities } from '../../src/html/parse.ts';
import { cutScript } from '../../src/html/script.ts';
import { withScript } from '../../src/source/markdown/restore-script.ts';
import { withStandIns } from '../../src/source/markdown/stand-ins.ts';

/** A file's Markdown, with stand-ins for its script, and the `page` from which `markdownFileOf` writes the file again. */
export function splitMarkdown(bytes) {
  const { text } = decodeText(bytes, false);
  const unicode = unicodeEncodingOf(bytes);
  const encoding = unicode ?? (new TextDecoder().decode(bytes) === text ? 'utf-8' : 'windows-1252');
  const opening = new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes.subarray(0, 3));
  const { source, kept } = withStandIns(text, (html) => cutScript(html, decodeEntities));
  return {
    value: source,
    page: { before: opening[0] === '\ufeff' ? '\ufeff' : '', encoding, scripts: kept },
  };
}

/** The bytes of a text, or the text itself if it is to be UTF-8. */
function encoded(text, encoding) {
  const units = () => Array.from({ length: text.length }, (_, at) => text.charCodeAt(at));
  if (encoding === 'utf-16le') return Uint8Array.from(units().flatMap((unit) => [unit, unit >> 8]));
  if (encoding === 'utf-16be') return Uint8Array.from(units().flatMap((unit) => [unit >> 8, unit]));
  if (encoding === 'utf-8') return text;
  const signs = new TextDecoder(encoding).decode(Uint8Array.from({ length: 256 }, (_, byte) => byte));
  const bytes = Array.from(text, (sign) => signs.indexOf(sign));
  // A character reference would be no character in code, so a text that has outgrown its code page becomes UTF-8.
  return bytes.includes(-1) ? text : Uint8Array.from(bytes);
}

export const markdownFileOf = ({ before = '', encoding = 'utf-8', scripts }, markdown) =>
  new Blob([encoded(before + withScript(markdown, scripts), encoding)], { type: 'text/markdown' });
