// Makes the baseline for a comparison. It is a module of its own because it needs the whole export, which is loaded
// only then.

import { inSlices } from '../../edits/work.js';
import { writeDocx } from '../html-to-docx.js';
import { readImage } from '../image-data.js';
import type { Block } from '../read/model.js';
import { readDocx } from '../read/read-docx.js';
import { Warnings } from '../read/warnings.js';

const ONE_PIXEL = 'data:image/gif;base64,R0lGODlhAQABAAAAACw=';

/**
 * Exports HTML to a Word file and reads it back. Every picture is replaced by one pixel, so that none has to be
 * loaded.
 */
export async function asWordHasIt(
  html: string,
  baseUrl?: string,
  onProgress?: (fraction: number) => void,
): Promise<Block[]> {
  // No frame has this ratio, so a picture that the page crops to fit its frame is cropped here too.
  const picture = { ...readImage(ONE_PIXEL)!, width: 1013, height: 997 };
  const bytes = await writeDocx(
    html,
    { baseUrl, onProgress, onWarning() {} },
    { readPicture: () => picture },
  );
  return (await inSlices(readDocx(bytes, new Warnings()))).blocks;
}
