// Puts the editor's value back into the file that it came from, and hands that file to the browser.

const STAND_IN = /<!--rte-kept-[\w.]+-->|data-rte-kept-[\w.]+(?:="")?/g;
const SINGLE_BYTE = /^(?:ascii|windows-|iso-8859-|koi8-|ibm866|macintosh|x-mac-)/;

/** Encodes text in a code page. A character that the code page lacks becomes a character reference. */
function inCodePage(text, encoding) {
  const allBytes = Uint8Array.from({ length: encoding === 'ascii' ? 128 : 256 }, (_, byte) => byte);
  const bytes = new Map([...new TextDecoder(encoding).decode(allBytes)].map((sign, byte) => [sign, byte]));
  bytes.delete('\ufffd');
  const written = text.replace(/\P{ASCII}/gu, (sign) =>
    bytes.has(sign) ? sign : `&#${sign.codePointAt(0)};`,
  );
  return Uint8Array.from(written, (sign) => bytes.get(sign));
}

/**
 * The whole file, with `html` as its body. `page` has the text `before` and `after` the body, the `scripts` for which
 * the editor was given stand-ins, and the file's `encoding` and `lineEnd`.
 */
export function fileOf({ before = '', after = '', scripts = {}, encoding = 'utf-8', lineEnd }, html) {
  const body = html.replace(STAND_IN, (all) => scripts[/rte-kept-[\w.]+/.exec(all)[0]] ?? all);
  const text = before + (lineEnd ? body.replace(/\r\n?|\n/g, lineEnd) : body) + after;
  if (SINGLE_BYTE.test(encoding)) return new Blob([inCodePage(text, encoding)], { type: 'text/html' });
  // A browser can write no other multi-byte encoding than UTF-8. A byte order mark overrules what the file declares.
  return new Blob([encoding === 'utf-8' ? text : text.replace(/^\ufeff?/, '\ufeff')], { type: 'text/html' });
}

export const markdownFileOf = async (page, markdown) =>
  (await import('/dist/demo/markdown-file.js')).markdownFileOf(page, markdown);

export function download(blob, name) {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
