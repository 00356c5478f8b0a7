/* eslint-disable no-control-regex -- control characters are what tells text from other files. */
import { marked } from 'marked';
import { decodeText } from '../../src/html/encoding.ts';

const MAX_BYTES = 10 * 1024 * 1024;

function bodyOf(html) {
  // A whole page is cut by hand: parsing one that is too deep for the editor would flatten it unnoticed.
  const inBody =
    /<body(?:\s[^>]*)?>([\s\S]*)$/i.exec(html)?.[1] ??
    html.replace(/<head[\s>][\s\S]*?<\/head>|<title>.*?<\/title>/gis, '');
  return inBody.replace(/<\/?(?:html|body)(?:\s[^>]*)?>|<!doctype[^>]*>|<\?xml[^>]*>/gi, '').trim();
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

/** The HTML for an HTML, Markdown or text file. Throws with a message for the writer if it is none of them. */
export function readDocument(name, bytes) {
  if (bytes.length > MAX_BYTES) throw new Error(`“${name}” is larger than 10 MB. Open a smaller file.`);
  // Old Windows tools end a file with Ctrl+Z.
  const text = decodeText(bytes, true)
    .text.replace(/\r+\n|[\r\u0085\u2028]/g, '\n')
    .replace(/^\ufeff+|\u001a$/g, '');
  if (/[\u0000\u0001\u0003-\u0008]|^%PDF-|^\{\\rtf/.test(text)) {
    throw new Error(
      `“${name}” is not HTML, Markdown or plain text. Save it as one of those, or paste its content.`,
    );
  }
  if (!text.trim()) throw new Error(`“${name}” is empty.`);
  if (/\.(md|markdown|mdown)$/i.test(name))
    return marked.parse(text, { async: false }).replace(/\n(?=<\/code><\/pre>)/g, '');
  const isHtml =
    /\.x?html?$/i.test(name) ||
    (!/\.te?xt$/i.test(name) && /^\s*<(!doctype|html|body|h\d|p|div)[\s>]/i.test(text));
  return isHtml ? bodyOf(text) : paragraphsOf(text);
}
