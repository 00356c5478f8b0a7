import { type Document, Packer, type Paragraph, type Table } from 'docx';
import { Zip, ZipDeflate, strToU8 } from 'fflate';
import { type Work, inSlices, nextTask } from '../edits/work.js';

type Parts = Map<string, string | Uint8Array | ArrayBuffer>;

/** So many bytes are packed between two pauses. */
const STEP = 65_536;

/** Does the first half of the library's work on each block now, so that it finds that done. */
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

function* zipped(parts: Parts): Work<Uint8Array[]> {
  const chunks: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    chunks.push(chunk);
  });
  for (const [name, data] of parts) {
    const bytes = typeof data === 'string' ? strToU8(data) : new Uint8Array(data);
    // Pictures are packed already.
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
 * The bytes of a file. The library's `Packer` works in one go, which holds up a page for half a second on a long
 * document. Its compiler is private, so where another version lacks that, the `Packer` does it after all.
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
  return new Uint8Array(await new Blob((await inSlices(zipped(parts as Parts))) as BlobPart[]).arrayBuffer());
}
