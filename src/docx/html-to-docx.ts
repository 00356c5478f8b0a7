// The public export: turns HTML into a Word file.

import { Document } from 'docx';
import { inSlices } from '../edits/work.js';
import { type HtmlElement, childrenOf } from '../html/tree.js';
import { warn } from '../protocol/errors.js';
import { Clauses } from './clauses.js';
import { withContentsStyles } from './contents.js';
import { cssOf } from './css.js';
import { blockFormatOf } from './format.js';
import type { PictureReader } from './image-data.js';
import { pictureReaderFor } from './image.js';
import { Links } from './links.js';
import { NoteWriter } from './notes.js';
import { Numbering } from './numbering.js';
import { type DocxOptions, type DocxWarning, checkArguments } from './options.js';
import { packed } from './pack.js';
import type { ReviewMarks } from './review/marks.js';
import { Revisions } from './review/revisions.js';
import { stylesFor } from './styles.js';
import { xmlSafe } from './text.js';
import { elementsById, readTree, textOf } from './tree.js';
import { BodyWriter } from './writer.js';

/** The page sizes in twips. */
const PAGES = { a4: { width: 11_906, height: 16_838 }, letter: { width: 12_240, height: 15_840 } };
const MARGIN = 1440;
/** For progress reports: the fraction of the work that is building the document. The rest is packing it. */
const WRITING = 0.6;

const toConsole = ({ code, message }: DocxWarning) => warn(code, message);

function titleIn(root: HtmlElement): string {
  const [title] = childrenOf(root, 'head').flatMap((head) => childrenOf(head, 'title'));
  return title ? textOf(title).trim() : '';
}

/** Options for the editor's own use, which the public `htmlToDocx` does not offer. */
interface Extras {
  /** The suggestions and comments that the mark attributes in the HTML refer to. */
  review?: ReviewMarks;
  /** Supplies the pictures, in place of loading them. */
  readPicture?: PictureReader;
}

/** Turns HTML, a fragment or a whole page, into the bytes of a Word file. It fetches nothing. */
export const htmlToDocx = (html: string, options?: DocxOptions): Promise<Uint8Array> =>
  writeDocx(html, options ?? {});

/** Does the work of `htmlToDocx`, and also takes the internal options. */
export async function writeDocx(
  html: string,
  options: DocxOptions,
  { review, readPicture }: Extras = {},
): Promise<Uint8Array> {
  const { title, pageSize, baseUrl, onWarning, loadImage, onProgress } = options;
  checkArguments(html, options);
  const { root, targets, quoted, hasFields, images } = readTree(html);
  const size = PAGES[pageSize ?? 'a4'];
  const clauses = new Clauses(root);
  const numbering = new Numbering((element) => clauses.placeOf(element));
  const revisions = review && new Revisions(review, numbering);
  const notes = new NoteWriter(root, revisions);
  const writer = new BodyWriter(
    new Links(targets, baseUrl, quoted, elementsById(root), hasFields),
    numbering,
    onWarning ?? toConsole,
    readPicture ?? (await pictureReaderFor(images, loadImage)),
    revisions,
    notes,
    /<math/i.test(html) ? (await import('./equations.js')).equationOf : undefined,
  );
  const block = blockFormatOf(root, cssOf(root), { width: size.width - 2 * MARGIN, indent: 0 });
  const children = await inSlices(
    writer.bodyOf(root, { text: {}, block }, (done) => onProgress?.(WRITING * done)),
  );

  const margin = { top: MARGIN, right: MARGIN, bottom: MARGIN, left: MARGIN };
  const language = /^[a-z]{2,3}(?:-[a-z\d]{2,8}){0,3}$/i.exec(root.attributes.lang ?? '')?.[0];
  const styles = clauses.numbered(stylesFor(language));
  const file = new Document({
    title: xmlSafe(title ?? titleIn(root)),
    creator: '',
    lastModifiedBy: '',
    styles: writer.hasContents ? withContentsStyles(styles, block.width) : styles,
    numbering: numbering.options,
    ...notes.options,
    comments: revisions?.comments,
    sections: [{ properties: { page: { size, margin }, ...notes.numbering }, children }],
  });
  clauses.addTo(file);
  const bytes = await packed(
    file,
    children,
    (done) => onProgress?.(WRITING + (1 - WRITING) * done),
    revisions?.dates,
  );
  onProgress?.(1);
  return bytes;
}
