import { readFileSync } from 'node:fs';
import { RteError, messageOf } from '../../protocol/errors.js';

/** Windows PowerShell writes UTF-16. Settings start with an ASCII character, so it shows even without a BOM. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

/** Reads a file as any editor saved it. Bytes that are not text become U+FFFD, for the caller to judge. */
export function readTextFile(path: string): string {
  try {
    const bytes = readFileSync(path);
    return new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\r\n?/g, '\n');
  } catch (thrown) {
    throw new RteError('invalid-config', `${path} could not be read: ${messageOf(thrown)}.`);
  }
}
