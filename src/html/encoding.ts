// Turns the bytes of a file into text. The platform's `TextDecoder` does the decoding. This file only chooses the
// encoding, for which the platform has no call.
import { type MarkupToken, piecesOf, withAttributes } from './tokenizer.js';

/** How many bytes at the start of a file are searched for signs of its encoding. */
const SAMPLE_BYTES = 4096;

/**
 * The Unicode encoding that the first bytes of a file prove, if any. Windows tools also write UTF-16 without a byte
 * order mark (BOM), which shows in the zero byte of the first character if that character is ASCII.
 */
export function unicodeEncodingOf([first, second, third]: Uint8Array): string | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'utf-8';
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : undefined;
}

/** The decoder for a file that must be UTF-8 or UTF-16, such as JSON or XML. Invalid bytes become U+FFFD. */
export const unicodeDecoderFor = (opening: Uint8Array) => new TextDecoder(unicodeEncodingOf(opening));

/** Reads a file of settings, in UTF-8 or UTF-16, and gives every line the ending `\n`. */
export const decodeSettings = (bytes: Uint8Array) =>
  unicodeDecoderFor(bytes).decode(bytes).replace(/\r\n?/g, '\n');

/** The standard name for an encoding's label. Browsers ignore a label that they do not know, and so does this. */
function encodingNamed(label: string | undefined): string | undefined {
  try {
    const encoding = label ? new TextDecoder(label).encoding : undefined;
    // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
    return encoding?.startsWith('utf-16') ? 'utf-8' : encoding;
  } catch {
    return undefined;
  }
}

/** The encoding that a `<meta>` tag among these tokens declares. */
export function metaEncodingIn(pieces: MarkupToken[]): string | undefined {
  let label: string | undefined;
  for (const { html } of pieces.filter(({ name }) => name === 'meta')) {
    withAttributes(html, ({ name, value }) => {
      if (name === 'charset') label ??= value.trim();
      if (name === 'content' && /http-equiv/i.test(html))
        label ??= /charset\s*=\s*["']?([\w:.-]+)/i.exec(value)?.[1];
    });
  }
  return encodingNamed(label);
}

function declaredEncodingOf(sample: Uint8Array): string | undefined {
  const opening = String.fromCharCode(...sample);
  const xmlLabel = /<\?xml[^>]+encoding\s*=\s*["']?([\w-]+)/i.exec(opening)?.[1];
  const declared = [encodingNamed(xmlLabel), metaEncodingIn(piecesOf(opening))];
  // UTF-8 is tried in any case, so only a declaration of another encoding says something new.
  return declared.find((encoding) => encoding && encoding !== 'utf-8');
}

/** Recognises UTF-16 with no BOM in any script: every space, digit and Latin letter has a zero byte on the same side. */
function unmarkedUtf16Of(sample: Uint8Array): string | undefined {
  const [even, odd] = [0, 1].map((side) => sample.filter((byte, at) => !byte && at % 2 === side).length);
  const [fewer, more] = [Math.min(even!, odd!), Math.max(even!, odd!)];
  if (more <= sample.length / 32 || fewer > more / 2) return undefined;
  return odd! > even! ? 'utf-16le' : 'utf-16be';
}

function decodeStrictly(bytes: Uint8Array, encoding: string | undefined): string | undefined {
  try {
    return encoding && new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

export interface DecodedText {
  text: string;
  /** The text is damaged, or probably in an encoding other than the one that was used to read it. */
  isDoubtful: boolean;
}

/**
 * Reads a text file that a person has chosen. It tries UTF-16, UTF-8, the encoding that the file declares if it
 * `mayBeMarkup`, and Windows-1252, in that order. UTF-8 comes before the declaration because text in another encoding
 * is almost never valid UTF-8, whereas a file that was saved again often keeps its old declaration.
 */
export function decodeText(bytes: Uint8Array, mayBeMarkup: boolean): DecodedText {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const unicode = unicodeEncodingOf(bytes) ?? unmarkedUtf16Of(sample);
  const declared = mayBeMarkup && !unicode ? declaredEncodingOf(sample) : undefined;
  // ISO-2022-JP uses only ASCII bytes, so it would always pass as UTF-8.
  const exact = decodeStrictly(bytes, declared === 'iso-2022-jp' ? declared : (unicode ?? 'utf-8'));
  if (exact !== undefined) return { text: exact, isDoubtful: false };

  const damaged = new TextDecoder(unicode).decode(bytes);
  const [invalid, valid] = [/\ufffd/g, /[^\p{ASCII}\ufffd]/gu].map(
    (sign) => damaged.match(sign)?.length ?? 0,
  );
  // In UTF-8 with a stray byte or two, marking those bytes is better than spoiling every accent.
  if (unicode || invalid! < valid! / 2) return { text: damaged, isDoubtful: true };

  const asDeclared = decodeStrictly(bytes, declared);
  if (asDeclared !== undefined) return { text: asDeclared, isDoubtful: false };
  const text = new TextDecoder('windows-1252').decode(bytes);
  // Western text has an accent here and there. Four non-ASCII characters in a row point to another script.
  return { text, isDoubtful: valid! > 0 || /\P{ASCII}{4}/u.test(text) };
}
