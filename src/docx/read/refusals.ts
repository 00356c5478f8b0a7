// The limits on an imported file, and the errors that tell a person why a file is refused and what to do about it.

import { RteError } from '../../protocol/errors.js';

const MB = 1_000_000;

/** The limits for one file. Sizes are in bytes after unpacking. */
export const MOST = { bytes: 200 * MB, xmlBytes: 60 * MB, parts: 10_000, elements: 2_000_000, levels: 200 };

export const inMegabytes = (bytes: number) => `${bytes / MB} MB`;

export const tooLarge = (what: string) =>
  new RteError('document-too-large', `The Word file ${what}. Split it, or make its pictures smaller.`);

export const tooDeep = () =>
  new RteError('document-too-deep', `The Word file is nested more than ${MOST.levels} elements deep.`);

export const damaged = (how: string) =>
  new RteError('docx-damaged', `The Word file is damaged: ${how}. Get it again, or save it again in Word.`);

export const notDocx = (what: string, wayOut = 'Choose a .docx file.') =>
  new RteError('not-docx', `The file is ${what}. ${wayOut}`);

export const SAVE_AS = 'Open it in Word or LibreOffice, and save it as .docx.';

const OTHER_FORMATS: [opening: RegExp, what: string, wayOut?: string][] = [
  [/^\W{0,16}%PDF-/, 'a PDF, not a Word file'],
  [/^\{\\rtf/, 'in Rich Text Format', SAVE_AS],
  [/^(?:\x89PNG|\xff\xd8\xff|GIF8|RIFF.{4}WEBP)/s, 'a picture, not a Word file'],
  [/^\W{0,8}(?:<!doctype html|<html|MIME-Version)/i, 'a web page, not a Word file', SAVE_AS],
  [/^\W{0,8}<\?xml/, 'plain XML, not a .docx file', SAVE_AS],
];

/**
 * Whether an OLE compound file, the container of old and of encrypted Office files, has a stream of this name. Its
 * directory entries start at multiples of 128 bytes, with the name in UTF-16.
 */
function hasStream(bytes: Uint8Array, name: string): boolean {
  for (let at = 512; at < bytes.length; at += 128)
    if (bytes[at] === name.charCodeAt(0))
      if ([...name].every((char, step) => bytes[at + 2 * step] === char.charCodeAt(0))) return true;
  return false;
}

/**
 * The error for a file that is not a ZIP archive. It names the real format, read from the bytes, since the file may
 * have been renamed.
 */
export function refusalOf(bytes: Uint8Array): RteError {
  const opening = String.fromCharCode(...bytes.subarray(0, 64));
  if (!opening) return notDocx('empty');
  if (opening.startsWith('\xd0\xcf\x11\xe0')) {
    if (hasStream(bytes, 'EncryptedPackage'))
      return new RteError(
        'docx-encrypted',
        'The file is encrypted. Open it in Word, and save a copy without the password.',
      );
    return hasStream(bytes, 'Workbook') || hasStream(bytes, 'PowerPoint')
      ? notDocx('an old Excel or PowerPoint file, not a Word file')
      : new RteError('docx-old-format', `The file is in the .doc format of Word 97 to 2003. ${SAVE_AS}`);
  }
  const [, what = 'not a Word file', wayOut] = OTHER_FORMATS.find(([sign]) => sign.test(opening)) ?? [];
  return notDocx(what, wayOut);
}
