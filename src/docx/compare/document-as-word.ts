import { inSlices } from '../../edits/work.js';
import { writeDocx } from '../html-to-docx.js';
import { readImage } from '../image-data.js';
import type { Block } from '../read/model.js';
import { readDocx } from '../read/read-docx.js';
import { Warnings } from '../read/warnings.js';

const ONE_PIXEL = 'data:image/gif;base64,R0lGODlhAQABAAAAACw=';

/** What is left of some HTML on its way to Word and back. Every picture is there, though not with its own bytes. */
export async function asWordHasIt(
  html: string,
  baseUrl?: string,
  onProgress?: (fraction: number) => void,
): Promise<Block[]> {
  const picture = readImage(ONE_PIXEL);
  const bytes = await writeDocx(
    html,
    { baseUrl, onProgress, onWarning() {} },
    { readPicture: () => picture },
  );
  return (await inSlices(readDocx(bytes, new Warnings()))).blocks;
}
