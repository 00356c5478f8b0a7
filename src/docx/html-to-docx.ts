import { Document, Packer } from 'docx';
import { warn } from '../protocol/errors.js';
import { cssOf } from './css.js';
import { blockFormatOf } from './format.js';
import { Links } from './links.js';
import { type DocxOptions, type DocxWarning, checkArguments } from './options.js';
import { stylesFor } from './styles.js';
import { xmlSafe } from './text.js';
import { type Element, attributeOf, childrenOf, readTree, textOf } from './tree.js';
import { Writer } from './writer.js';

/** In twips. */
const PAGES = { a4: { width: 11_906, height: 16_838 }, letter: { width: 12_240, height: 15_840 } };
const MARGIN = 1440;

const toConsole = ({ code, message }: DocxWarning) => warn(code, message);

function titleIn(root: Element): string {
  const [title] = childrenOf(root, 'head').flatMap((head) => childrenOf(head, 'title'));
  return title ? textOf(title).trim() : '';
}

/** Turns HTML, a fragment or a whole page, into the bytes of a Word file. It fetches nothing. */
export async function htmlToDocx(html: string, options?: DocxOptions): Promise<Uint8Array> {
  const { title, pageSize, baseUrl, onWarning } = options ?? {};
  checkArguments(html, options ?? {});
  const { root, targets } = readTree(html);
  const size = PAGES[pageSize ?? 'a4'];
  const writer = new Writer(new Links(targets, baseUrl), onWarning ?? toConsole);
  const block = blockFormatOf(root, cssOf(root), { width: size.width - 2 * MARGIN, indent: 0 });
  const children = writer.contentOf(root, { text: {}, block });
  const margin = { top: MARGIN, right: MARGIN, bottom: MARGIN, left: MARGIN };
  const file = new Document({
    title: xmlSafe(title ?? titleIn(root)),
    creator: '',
    lastModifiedBy: '',
    styles: stylesFor(/^[a-z]{2,3}(?:-[a-z\d]{2,8}){0,3}$/i.exec(attributeOf(root, 'lang') ?? '')?.[0]),
    numbering: writer.numbering.options,
    sections: [{ properties: { page: { size, margin } }, children }],
  });
  return new Uint8Array(await Packer.toArrayBuffer(file));
}
