// Zips the parts of a Word file in small steps, so that a long export does not freeze the page.

import { Zip, ZipDeflate, strToU8 } from 'fflate';
import { type Work, inSlices } from '../edits/work.js';

/** The files of the ZIP archive, by name. */
export type PackageFiles = Map<string, string | Uint8Array | ArrayBuffer>;

/** How many bytes are compressed between two pauses. */
const STEP = 65_536;

function* chunksOf(parts: PackageFiles): Work<Uint8Array[]> {
  const chunks: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk);
  });
  for (const [name, data] of parts) {
    const bytes = typeof data === 'string' ? strToU8(data) : new Uint8Array(data);
    // These picture formats are compressed already.
    const part = new ZipDeflate(name, { level: /\.(?:png|jpe?g|gif)$/.test(name) ? 0 : 6 });
    zip.add(part);
    for (let at = 0; !at || at < bytes.length; at += STEP) {
      part.push(bytes.subarray(at, at + STEP), at + STEP >= bytes.length);
      yield;
    }
  }
  zip.end();
  return chunks;
}

export const zipped = async (parts: PackageFiles): Promise<Uint8Array> =>
  new Uint8Array(await new Blob((await inSlices(chunksOf(parts))) as BlobPart[]).arrayBuffer());
