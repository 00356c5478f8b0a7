// Adds the stamp to a finished export. Its hashes are taken from the file as the import reads it, so it is the same
// whether the browser or the server made the file.

import { inSlices } from '../../edits/work.js';
import { RteError } from '../../protocol/errors.js';
import { Package } from '../read/package.js';
import { readDocx } from '../read/read-docx.js';
import { Warnings } from '../read/warnings.js';
import { type PackageFiles, zipped } from '../zipped.js';
import { type OwnItem, hashedPictures, stampedItemOf } from './hashes.js';
import { outlineOf, proseOf } from './prose.js';
import { signsOf } from './signs.js';
import { propertiesFor } from './stamp.js';

/** `document` is the hash of the document's id, and `items` are the suggestions and comments in the file. */
export async function withStamp(bytes: Uint8Array, document: string, items: OwnItem[]): Promise<Uint8Array> {
  const file = await inSlices(readDocx(bytes, new Warnings())).catch((thrown: unknown) => {
    if (!(thrown instanceof RteError)) throw thrown;
  });
  // A file that is past the limits of the import cannot come back as a review either.
  if (!file) return bytes;
  const outline = outlineOf(await inSlices(proseOf(signsOf(file.blocks), 'old')));
  const [parts, files] = [new Package(bytes), new Map() as PackageFiles];
  for (const name of parts.names) files.set(name, await inSlices(parts.bytes(name)));
  // The `docx` library writes this part, and refers to it, in every file.
  files.set(
    'docProps/custom.xml',
    propertiesFor({
      document,
      outline,
      pictures: hashedPictures(file).map(([, hash]) => hash),
      items: items.map(stampedItemOf),
    }),
  );
  return zipped(files);
}
