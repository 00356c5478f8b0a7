/* eslint-disable no-control-regex -- control characters are what tells text from other files. */
import { marked } from 'marked';

const MAX_BYTES = 10 * 1024 * 1024;
const MARKS = { 'utf-8': [0xef, 0xbb, 0xbf], 'utf-16le': [0xff, 0xfe], 'utf-16be': [0xfe, 0xff] };

function decodeStrictly(bytes, encoding) {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Without a mark, UTF-16 gives itself away by the zero beside each space and Latin letter. */
function unmarkedUtf16(bytes) {
  const zeros = [0, 0];
  const start = bytes.subarray(0, 4096);
  start.forEach((byte, at) => byte || zeros[at % 2]++);
  const [few, many] = zeros.toSorted((a, b) => a - b);
  if (many < start.length / 32 || few > many / 8) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** UTF-8 with a stray byte or two, which then show as such instead of spoiling every accent. */
function mostlyUtf8(bytes) {
  const text = new TextDecoder().decode(bytes);
  const count = (pattern) => text.match(pattern)?.length ?? 0;
  return count(/\ufffd/g) < count(/[^\0-\x7f\ufffd]/g) / 2 ? text : undefined;
}

function decode(bytes) {
  const byMark = Object.keys(MARKS).find((name) => MARKS[name].every((byte, at) => bytes[at] === byte));
  const certain = byMark ?? unmarkedUtf16(bytes);
  if (certain) return new TextDecoder(certain).decode(bytes);
  const western = new TextDecoder('windows-1252').decode(bytes);
  const declared = /(?:<meta[^>]+charset|<\?xml[^>]+encoding)\s*=\s*["']?(?!utf)([\w-]+)/i.exec(
    western.slice(0, 4096),
  )?.[1];
  // Text in a code page is next to never valid UTF-8, whereas a file saved again often keeps its old declaration.
  const asUtf8 = /^iso-2022/i.test(declared)
    ? undefined
    : (decodeStrictly(bytes, 'utf-8') ?? mostlyUtf8(bytes));
  return asUtf8 ?? decodeStrictly(bytes, declared ?? 'windows-1252') ?? western;
}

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
  const text = decode(bytes)
    .replace(/\r+\n|[\r\u0085\u2028]/g, '\n')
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
