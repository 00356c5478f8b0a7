// What may be attached to a chat message. The page checks it before sending, and the server again.
import { RteError } from './errors.js';

const MB = 1_000_000;
const MOST_ATTACHMENTS = 10;
/** The size limits in bytes. An image must stay under Anthropic's limit of 5 MiB once it is encoded as base64. */
export const LARGEST = { text: 2 * MB, image: 3.5 * MB, pdf: 10 * MB, together: 10 * MB };

const SIGNATURES = {
  'application/pdf': /^\W{0,16}%PDF-/,
  'image/png': /^\x89PNG\r\n/,
  'image/jpeg': /^\xff\xd8\xff/,
  'image/gif': /^GIF8[79]a/,
  'image/webp': /^RIFF.{4}WEBP/s,
};

/** The MIME type of a PDF or an image, from the file's first bytes as a Latin-1 string. File names are often wrong. */
export function binaryTypeOf(opening: string): string | undefined {
  return Object.entries(SIGNATURES).find(([, signature]) => signature.test(opening))?.[0];
}

const kindOfType = (type: string) =>
  type === 'application/pdf' ? 'pdf' : type.startsWith('image/') ? 'image' : 'text';

const inMegabytes = (bytes: number) => `${Math.ceil((bytes / MB) * 10) / 10} MB`;

export const emptyFile = (name: string) => new RteError('attachment-empty', `“${name}” is empty.`);

export function unsupportedFile(name: string, problem: string): RteError {
  return new RteError('attachment-unsupported', `“${name}” ${problem}`);
}

export function assertSize(name: string, type: string, bytes: number): void {
  if (!bytes) throw emptyFile(name);
  const kind = kindOfType(type);
  if (bytes <= LARGEST[kind]) return;
  const what = { text: 'A text file', image: 'An image', pdf: 'A PDF' }[kind];
  const message = `“${name}” has ${inMegabytes(bytes)}. ${what} may have ${inMegabytes(LARGEST[kind])}.`;
  throw new RteError('attachment-too-large', message);
}

/** Throws if a message has too many files or too many bytes. The error names the first file that does not fit. */
export function assertRoom(files: { name: string; size: number }[]): void {
  let total = 0;
  const over = files.find(({ size }, at) => (total += size) > LARGEST.together || at >= MOST_ATTACHMENTS);
  if (!over) return;
  const limit = `${MOST_ATTACHMENTS} files, of ${inMegabytes(LARGEST.together)} together`;
  throw new RteError(
    'attachment-too-large',
    `There is no room for “${over.name}”. A message may have ${limit}.`,
  );
}
