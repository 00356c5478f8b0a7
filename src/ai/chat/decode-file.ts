import { unsupportedFile } from '../../protocol/attachments.js';

/** Control characters that no text has. Old Windows programs end a file with Ctrl+Z, and logs have colour codes. */
// eslint-disable-next-line no-control-regex
const BINARY = /[\0-\x08\x0e-\x19]/;

function decodeAs(encoding: string | undefined, bytes: Uint8Array): string | undefined {
  try {
    return encoding && new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Without a BOM, UTF-16 shows in the zero half of its spaces, digits and Latin letters. */
function utf16Of(bytes: Uint8Array): string | undefined {
  const [first, second] = bytes;
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  if (first === 0xfe && second === 0xff) return 'utf-16be';
  const zeros = [0, 0];
  const sample = bytes.subarray(0, 2000);
  sample.forEach((byte, at) => byte || zeros[at % 2]!++);
  const [even = 0, odd = 0] = zeros;
  if (Math.max(even, odd) < sample.length / 20) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

/** Western text has an accent here and there. Runs of them are another script, or UTF-8 with a damaged spot. */
function asWestern(bytes: Uint8Array): string | undefined {
  const hasUtf8 = /[^\p{ASCII}\ufffd]/u.test(new TextDecoder().decode(bytes));
  const text = new TextDecoder('windows-1252').decode(bytes);
  return hasUtf8 || /\P{ASCII}{4}/u.test(text) ? undefined : text;
}

function declaredIn(bytes: Uint8Array): string | undefined {
  return /<meta[^>]+charset=["']?([\w-]+)/i.exec(String.fromCharCode(...bytes.subarray(0, 2000)))?.[1];
}

/** Reads a text file as editors save it, and refuses one whose encoding cannot be told. */
export function decodeFile(name: string, bytes: Uint8Array, isHtml: boolean): string {
  const text =
    decodeAs(utf16Of(bytes) ?? 'utf-8', bytes) ??
    decodeAs(isHtml ? declaredIn(bytes) : undefined, bytes) ??
    asWestern(bytes);
  if (text === undefined || BINARY.test(text))
    throw unsupportedFile(name, 'is not text in a known encoding. Save it as UTF-8.');
  return text.replace(/\r+\n?/g, (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length)));
}
