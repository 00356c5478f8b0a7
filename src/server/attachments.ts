import { z } from 'zod';
import {
  LARGEST,
  assertRoom,
  assertSize,
  binaryTypeOf,
  emptyFile,
  unsupportedFile,
} from '../protocol/attachments.js';
import type { Attachment } from '../protocol/types.js';
import { listOf } from './validate.js';

/**
 * How many bytes attachments may add to a request's body. This is more than the limit on the files' total size, because
 * base64 and JSON escapes make them larger.
 */
export const ROOM_FOR_ATTACHMENTS = LARGEST.together * 1.5;

export const attachments = listOf(
  z
    .object({
      name: z.string().min(1).max(255),
      type: z.string().max(100).default('text/plain'),
      text: z.string().optional(),
      data: z.string().optional(),
    })
    .refine(
      ({ text, data }) => (text === undefined) !== (data === undefined),
      'expected either "text" or "data"',
    ),
  100,
);

function sizeOf({ name, type, text, data = '' }: Attachment): number {
  if (!(text ?? data).trim()) throw emptyFile(name);
  if (text === undefined) {
    if (data.length % 4 || /[^\w+/=]|_|=[^=]/.test(data)) throw unsupportedFile(name, 'is not in base64.');
    if (binaryTypeOf(Buffer.from(data.slice(0, 32), 'base64').toString('latin1')) !== type)
      throw unsupportedFile(name, 'is not a PDF, PNG, JPEG, GIF or WebP file of the type that it states.');
  }
  const size = text === undefined ? Buffer.byteLength(data, 'base64') : Buffer.byteLength(text);
  assertSize(name, text === undefined ? type : 'text/plain', size);
  return size;
}

/** Checks attachments against the same limits as the page does, since a request may come from any client. */
export function assertAttachable(files: Attachment[]): void {
  assertRoom(files.map((file) => ({ name: file.name, size: sizeOf(file) })));
}
