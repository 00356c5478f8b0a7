import { assertSize, binaryTypeOf, emptyFile, unsupportedFile } from '../../protocol/attachments.js';
import type { Attachment } from '../../protocol/types.js';
import { decodeFile } from './decode-file.js';

/** An attachment, with the bytes that it counts for. */
export interface AttachedFile extends Attachment {
  size: number;
}

const KINDS = 'Attach text, Markdown, HTML, a PDF, or a PNG, JPEG, GIF or WebP image.';
const TEXT_TYPES: [RegExp, string][] = [
  [/\.x?html?$/i, 'text/html'],
  [/\.(?:md|markdown)$/i, 'text/markdown'],
  // Windows calls a CSV file a spreadsheet, and gives the others no type at all.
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
  if (/\.(?:docx?|odt|rtf|pages)$/i.test(name))
    return unsupportedFile(name, 'cannot be attached. Save it as a PDF first.');
  const isMisnamed = /\.(?:pdf|png|jpe?g|gif|webp)$/i.test(name);
  return unsupportedFile(
    name,
    isMisnamed ? 'is damaged, or not what its name says.' : `cannot be attached. ${KINDS}`,
  );
}

function base64Of(bytes: Uint8Array): string {
  let characters = '';
  for (let at = 0; at < bytes.length; at += 8192)
    characters += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(characters);
}

/** A page's words and structure, without the scripts, styles and pictures that make up most of its bytes. */
async function contentOf(html: string): Promise<string> {
  const [{ sanitise }, { replyIn }] = await Promise.all([
    import('../../review/sanitise.js'),
    import('../../edits/reply/reply-text.js'),
  ]);
  const body = sanitise(replyIn('html', html), { hosts: [] });
  for (const image of body.querySelectorAll('img')) image.replaceWith(image.alt);
  return body.textContent.trim() && body.innerHTML.trim();
}

/** Rejects, with the file's name, unless it can be sent. */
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
  // A PDF's first bytes are letters, which a text may start with too.
  const binaryType =
    found === 'application/pdf' && TEXT_TYPES.some(([ending]) => ending.test(name)) ? undefined : found;
  const type = binaryType ?? textTypeOf(file);
  if (!type) throw refusalOf(name);
  assertSize(name, type, file.size);
  const bytes = await bytesOf(file);
  if (binaryType) return { name, type, data: base64Of(bytes), size: bytes.length };

  const decoded = decodeFile(name, bytes, type === 'text/html');
  const text = type === 'text/html' ? await contentOf(decoded) : decoded;
  if (!text.trim()) throw emptyFile(name);
  const size = new Blob([text]).size;
  assertSize(name, type, size);
  return { name, type, text, size };
}
