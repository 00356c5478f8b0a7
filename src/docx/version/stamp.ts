// The stamp of an export says which version of which document it is, in hashes alone. It is kept in the file's custom
// properties, which both Word and LibreOffice preserve.

import { type Xml, childrenOf } from '../read/xml.js';

/** The hashes for a suggestion or comment that went out with the file. */
export interface StampedItem {
  id: string;
  /** Of its author and time, which tell its tracked changes from those that others make within it. */
  signature: string;
  /** Of its words. */
  words: string;
}

export interface Stamp {
  /** A hash of the document's id. */
  document: string;
  /** The text without its tracked changes, as `outlineOf` gives it. */
  outline: string[];
  /** A hash for each picture. */
  pictures: string[];
  /** By their number in the export. */
  items: StampedItem[];
}

const NAME = 'RteVersion1_';
/** Word keeps no more of a property than 255 characters. */
const LONGEST = 250;
const FORM = /^([\w.]+)-([\w.!|/()]*)-(\w*)-(\w*)-end$/;
const OPEN_XML = 'http://schemas.openxmlformats.org/officeDocument/2006';
const USER_DEFINED = '{D5CDD505-2E9C-101B-9397-08002B2CF9AE}';

const piecesOf = (text: string, length: number): string[] =>
  text.match(new RegExp(`.{1,${length}}`, 'g')) ?? [];

/** The XML of the part `docProps/custom.xml`. */
export function propertiesFor({ document, outline, pictures, items }: Stamp): string {
  const lists = [outline, pictures, items.flatMap(({ id, signature, words }) => [id, signature, words])];
  const properties = piecesOf(
    [document, ...lists.map((list) => list.join('')), 'end'].join('-'),
    LONGEST,
  ).map(
    (text, at) =>
      `<property fmtid="${USER_DEFINED}" pid="${at + 2}" name="${NAME}${at}"><vt:lpwstr>${text}</vt:lpwstr></property>`,
  );
  return `<?xml version="1.0" encoding="UTF-8" standalone="yes"?><Properties xmlns="${OPEN_XML}/custom-properties" xmlns:vt="${OPEN_XML}/docPropsVTypes">${properties.join('')}</Properties>`;
}

/** The stamp in a file's custom properties. One that is not whole counts as none. */
export function stampIn(properties: Xml | undefined): Stamp | undefined {
  const values = new Map(
    childrenOf(properties, 'other:property').map(({ attributes, children }) => [
      attributes.name,
      children[0]?.text,
    ]),
  );
  let text = '';
  for (let at = 0; values.has(NAME + at); at++) text += values.get(NAME + at)?.trim();
  const [, document, outline = '', pictures = '', items = ''] = FORM.exec(text) ?? [];
  if (!document) return undefined;
  return {
    document,
    outline: outline.match(/\W\w*/g) ?? [],
    pictures: piecesOf(pictures, 6),
    items: piecesOf(items, 18).map((item) => ({
      id: item.slice(0, 6),
      signature: item.slice(6, 12),
      words: item.slice(12),
    })),
  };
}
