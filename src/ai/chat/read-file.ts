import { decodeText } from '../../html/encoding.js';
import { escapeText } from '../../html/serialise.js';
import { assertSize, binaryTypeOf, emptyFile, unsupportedFile } from '../../protocol/attachments.js';
import { messageOf } from '../../protocol/errors.js';
import type { Attachment } from '../../protocol/types.js';

/** An attachment, with the number of bytes that it counts towards the size limits. */
export interface AttachedFile extends Attachment {
  size: number;
}

const KINDS = 'Attach text, Markdown, HTML, a Word file, a PDF, or a PNG, JPEG, GIF or WebP image.';
const TEXT_TYPES: [RegExp, string][] = [
  [/\.x?html?$/i, 'text/html'],
  [/\.(?:md|markdown)$/i, 'text/markdown'],
  // These files are recognised by name, because Windows reports a CSV file as a spreadsheet and gives the others no
  // MIME type.
  [/\.(?:txt|text|csv|tsv|json|log|ya?ml)$/i, 'text/plain'],
];

function textTypeOf({ name, type }: File): string | undefined {
  const byName = TEXT_TYPES.find(([ending]) => ending.test(name))?.[1];
  if (byName) return byName;
  const stated = type.replace(/;.*/, '');
  if (stated === 'text/html' || stated === 'text/markdown') return stated;
  return (stated ? /^text\/(?!rtf)/.test(stated) : !name.includes('.')) ? 'text/plain' : undefined;
}

function refusalOf(name: string): Error {
  if (/\.(?:doc|odt|rtf|pages)$/i.test(name))
    return unsupportedFile(name, 'cannot be attached. Save it as .docx or as a PDF first.');
  const isMisnamed = /\.(?:pdf|png|jpe?g|gif|webp)$/i.test(name);
  return unsupportedFile(
    name,
    isMisnamed ? 'is damaged, or not what its name says.' : `cannot be attached. ${KINDS}`,
  );
}

/** Control characters that no text has. Ctrl+Z (old Windows files) and Escape (coloured logs) are not among them. */
// eslint-disable-next-line no-control-regex
const BINARY = /[\0-\x08\x0e-\x19]/;

/** Refuses a file whose encoding is in doubt, because the writer would not see that the model got garbled text. */
function decodeFile(name: string, bytes: Uint8Array, isHtml: boolean): string {
  const { text, isDoubtful } = decodeText(bytes, isHtml);
  if (isDoubtful || BINARY.test(text))
    throw unsupportedFile(name, 'is not text in a known encoding. Save it as UTF-8.');
  return text.replace(/\r+\n?/g, (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length)));
}

function base64Of(bytes: Uint8Array): string {
  let characters = '';
  for (let at = 0; at < bytes.length; at += 8192)
    characters += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(characters);
}

/** Reduces HTML to its text and structure, without the scripts, styles and images that make up most of its bytes. */
async function contentOf(html: string): Promise<string> {
  const [{ sanitise }, { replyIn }] = await Promise.all([
    import('../../review/sanitise.js'),
    import('../../replies/text/reply-text.js'),
  ]);
  const body = sanitise(replyIn('html', html), { hosts: [] });
  for (const image of body.querySelectorAll('img')) image.replaceWith(image.alt);
  return body.textContent.trim() && body.innerHTML.trim();
}

/**
 * Converts a Word file to HTML with its tracked changes accepted, and lists its comments at the end. No image data is
 * included.
 */
async function htmlOfWord(file: File, name: string): Promise<string> {
  const { docxToHtml } = await import('../../docx/docx-to-html.js');
  const { html, comments } = await docxToHtml(file, {
    trackedChanges: 'accept',
    storeImage: () => '#',
  }).catch((thrown) => {
    throw unsupportedFile(name, `cannot be attached. ${messageOf(thrown)}`);
  });
  const remarks = comments.flatMap((comment) =>
    [comment, ...comment.replies].map(
      ({ author, text }) => `<li>${escapeText(`${author}, on “${comment.quote}”: ${text}`)}</li>`,
    ),
  );
  return remarks.length ? `${html}<h2>Comments</h2><ul>${remarks.join('')}</ul>` : html;
}

/** Reads a file as a chat attachment. If the file cannot be sent, this rejects with an error that names it. */
export async function readFile(file: File): Promise<AttachedFile> {
  const name = file.name.slice(-255).toWellFormed() || 'file';
  const bytesOf = async (blob: Blob) => {
    const buffer = await blob.arrayBuffer().catch(() => undefined);
    if (!buffer) throw unsupportedFile(name, 'could not be read. It may be a folder, or have been moved.');
    return new Uint8Array(buffer);
  };
  const opening = String.fromCharCode(...(await bytesOf(file.slice(0, 24))));
  if (!opening) throw emptyFile(name);
  const found = binaryTypeOf(opening);
  // A text file may also start with `%PDF-`, so a text file's extension takes precedence over that signature.
  const binaryType =
    found === 'application/pdf' && TEXT_TYPES.some(([ending]) => ending.test(name)) ? undefined : found;
  const isWord =
    !binaryType && (/\.do[ct][xm]$/i.test(name) || (/\.doc$/i.test(name) && opening.startsWith('PK')));
  if (isWord) return textFile(name, 'text/html', await contentOf(await htmlOfWord(file, name)));
  const type = binaryType ?? textTypeOf(file);
  if (!type) throw refusalOf(name);
  assertSize(name, type, file.size);
  const bytes = await bytesOf(file);
  if (binaryType) return { name, type, data: base64Of(bytes), size: bytes.length };

  const decoded = decodeFile(name, bytes, type === 'text/html');
  return textFile(name, type, type === 'text/html' ? await contentOf(decoded) : decoded);
}

function textFile(name: string, type: string, text: string): AttachedFile {
  if (!text.trim()) throw emptyFile(name);
  const size = new Blob([text]).size;
  assertSize(name, type, size);
  return { name, type, text, size };
}
