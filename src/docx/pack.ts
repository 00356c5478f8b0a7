// Serialises and zips a Word document in small steps, so that a long export does not freeze the page.

import { type Document, Packer, type Paragraph, type Table } from 'docx';
import { Zip, ZipDeflate, strToU8 } from 'fflate';
import { type Work, inSlices, nextTask } from '../edits/work.js';

/** The files of the ZIP archive, by name. */
type PackageFiles = Map<string, string | Uint8Array | ArrayBuffer>;

/** How many bytes are compressed between two pauses. */
const STEP = 65_536;

/**
 * Converts the blocks to the `docx` library's XML objects one by one, with pauses. Each block then returns its
 * cached result when the library asks for it.
 */
function* prepare(
  file: Document,
  blocks: (Paragraph | Table)[],
  onProgress: (fraction: number) => void,
): Work<void> {
  const { View } = file.Document;
  for (const [at, block] of blocks.entries()) {
    const xml = block.prepForXml({ file, viewWrapper: file.Document, stack: [View, View.Body] });
    block.prepForXml = () => xml;
    onProgress(at / blocks.length);
    yield;
  }
}

function* zipped(parts: PackageFiles): Work<Uint8Array[]> {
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

/**
 * The bytes of the Word file. The `docx` library's `Packer` works in one go, and blocks a page for half a second on
 * a long document. So we call its private compiler and do the zipping ourselves, and fall back to `Packer` in a
 * version that has no such compiler.
 */
export async function packed(
  file: Document,
  blocks: (Paragraph | Table)[],
  onProgress: (fraction: number) => void,
): Promise<Uint8Array> {
  await inSlices(prepare(file, blocks, (done) => onProgress(done / 2)));
  await nextTask();
  const { compiler } = Packer as unknown as { compiler?: { compile?(file: Document): unknown } };
  const parts = compiler?.compile?.(file);
  if (!(parts instanceof Map)) return new Uint8Array(await Packer.toArrayBuffer(file));
  await nextTask();
  return new Uint8Array(
    await new Blob((await inSlices(zipped(parts as PackageFiles))) as BlobPart[]).arrayBuffer(),
  );
}
