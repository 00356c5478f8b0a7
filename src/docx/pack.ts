// Serialises and zips a Word document in small steps, so that a long export does not freeze the page.

import { type Document, Packer, type Paragraph, type Table } from 'docx';
import { type Work, inSlices, nextTask } from '../edits/work.js';
import { type TrueDates, addTrueDates } from './true-dates.js';
import { type PackageFiles, zipped } from './zipped.js';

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

/**
 * The bytes of the Word file. The `docx` library's `Packer` works in one go, and blocks a page for half a second on
 * a long document. So we call its private compiler and do the zipping ourselves, and fall back to `Packer` in a
 * version that has no such compiler.
 */
export async function packed(
  file: Document,
  blocks: (Paragraph | Table)[],
  onProgress: (fraction: number) => void,
  dates?: TrueDates,
): Promise<Uint8Array> {
  await inSlices(prepare(file, blocks, (done) => onProgress(done / 2)));
  await nextTask();
  const { compiler } = Packer as unknown as { compiler?: { compile?(file: Document): unknown } };
  const parts = compiler?.compile?.(file);
  if (!(parts instanceof Map)) return new Uint8Array(await Packer.toArrayBuffer(file));
  await nextTask();
  if (dates) addTrueDates(parts as PackageFiles, dates);
  return zipped(parts as PackageFiles);
}
