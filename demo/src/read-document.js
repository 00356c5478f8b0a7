/* eslint-disable no-control-regex -- control characters are what tells text from other files. */
import { hashOf } from '../../src/edits/document/hash.ts';
import { decodeText, metaEncodingIn, unicodeEncodingOf } from '../../src/html/encoding.ts';
import { isPage, splitPage, withStandIns } from '../../src/html/page.ts';
import { piecesOf } from '../../src/html/tokenizer.ts';

export { hashOf };

const MAX_BYTES = 10 * 1024 * 1024;

export const isMarkdown = (name) => /\.(md|markdown|mdown|mdx)$/i.test(name);

const isHtml = (name, text) =>
  /\.x?html?$/i.test(name) ||
  (!/\.te?xt$/i.test(name) && !isMarkdown(name) && /^\s*<(!doctype|html|body|h\d|p|div)[\s>]/i.test(text));

/** The encoding in which an HTML file is written back. `text` is the file as it was read. */
function encodingOf(bytes, text) {
  const unicode = unicodeEncodingOf(bytes);
  if (unicode) return unicode;
  const isAscii = !/\P{ASCII}/u.test(text);
  if (!isAscii && new TextDecoder().decode(bytes) === text) return 'utf-8';
  const opening = piecesOf(text.slice(0, 65_536));
  // A page that declares nothing may be served in any encoding. Character references are right in all of them.
  return metaEncodingIn(opening) ?? (!isAscii ? 'windows-1252' : isPage(opening) ? 'ascii' : 'utf-8');
}

/** An HTML file's body, with stand-ins for its script, and the `page` from which `fileOf` writes the file again. */
function splitFile(bytes, text) {
  const mark = unicodeEncodingOf(bytes) && !text.startsWith('\ufeff') ? '\ufeff' : '';
  const { body, frame } = splitPage(mark + text, encodingOf(bytes, text));
  const { html, scripts } = withStandIns(body, hashOf);
  return { html, page: { ...frame, scripts } };
}

/** What is around the body of an HTML file, or nothing for a file of another kind. */
export function pageOf(name, bytes) {
  const { text } = decodeText(bytes, true);
  return isHtml(name, text) ? splitFile(bytes, text).page : undefined;
}

function paragraphsOf(text) {
  const escape = (line) =>
    line
      .replaceAll('&', '&amp;')
      .replaceAll('<', '&lt;')
      .replace(/(?<=^| ) /g, '&nbsp;');
  return text
    .split(/\n\s*\n/)
    .filter((block) => block.trim())
    .map(
      (block) =>
        `<p>${block
          .replace(/^\n|\s+$/g, '')
          .split('\n')
          .map((line) => escape(line.trimEnd()))
          .join('<br>')}</p>`,
    )
    .join('');
}

/** Throws with a message for the writer unless a file is HTML, Markdown or text. Returns it as written, and tidied. */
export function readText(name, bytes) {
  if (bytes.length > MAX_BYTES) throw new Error(`“${name}” is larger than 10 MB. Open a smaller file.`);
  const asWritten = decodeText(bytes, true).text;
  // Old Windows tools end a file with Ctrl+Z.
  const text = asWritten.replace(/\r+\n|[\r\u0085\u2028]/g, '\n').replace(/^\ufeff+|\u001a$/g, '');
  if (/[\u0000\u0001\u0003-\u0008]|^%PDF-|^\{\\rtf/.test(text)) {
    throw new Error(
      `“${name}” is not HTML, Markdown or plain text. Save it as one of those, or paste its content.`,
    );
  }
  if (!text.trim()) throw new Error(`“${name}” is empty.`);
  return { asWritten, text };
}

/** The HTML for an HTML or text file. */
export function readDocument(name, bytes) {
  const { asWritten, text } = readText(name, bytes);
  return isHtml(name, text) ? splitFile(bytes, asWritten).html : paragraphsOf(text);
}
