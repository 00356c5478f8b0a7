// Adds `dateUtc` to the tracked changes and comments of an export. The `docx` library cannot write it.

import type { PackageFiles } from './zipped.js';

const WORD = 'http://schemas.microsoft.com/office/word';
const NAME = 'commentsExtensible';
/** The start tag of a tracked change or a comment, up to its date. The library escapes all quotes in text. */
const DATED = /<w:\w+(?: w:\w+="[^"]*")*? w:date="[^"]*"/g;

/** The id that names a comment in the parts `commentsIds` and `commentsExtensible`. */
export const durableIdOf = (comment: number) => (comment + 1).toString(16).toUpperCase().padStart(8, '0');

/** The true times, in ISO 8601, by the id of a tracked change or of a comment. */
export interface TrueDates {
  changes: Map<number, string>;
  comments: Map<number, string>;
}

export function addTrueDates(parts: PackageFiles, { changes, comments }: TrueDates): void {
  const edit = (name: string, change: (xml: string) => string) => {
    const xml = parts.get(name);
    if (typeof xml === 'string') parts.set(name, change(xml));
  };
  for (const name of ['document', 'footnotes', 'endnotes'])
    edit(`word/${name}.xml`, (xml) => {
      const dated = xml.replace(DATED, (tag) => {
        const date = changes.get(Number(/ w:id="(\d+)"/.exec(tag)?.[1]));
        return date ? `${tag} w16du:dateUtc="${date}"` : tag;
      });
      return dated === xml
        ? xml
        : dated.replace(' mc:Ignorable="', ` xmlns:w16du="${WORD}/2023/wordml/word16du"$&w16du `);
    });
  if (!comments.size) return;
  const list = Array.from(
    comments,
    ([id, date]) =>
      `<w16cex:commentExtensible w16cex:durableId="${durableIdOf(id)}" w16cex:dateUtc="${date}"/>`,
  );
  parts.set(
    `word/${NAME}.xml`,
    `<?xml version="1.0" encoding="UTF-8" standalone="yes"?><w16cex:${NAME} xmlns:w16cex="${WORD}/2018/wordml/cex">${list.join('')}</w16cex:${NAME}>`,
  );
  const relation = `<Relationship Id="${NAME}" Type="http://schemas.microsoft.com/office/2018/08/relationships/${NAME}" Target="${NAME}.xml"/>`;
  const type = `<Override ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.${NAME}+xml" PartName="/word/${NAME}.xml"/>`;
  edit('word/_rels/document.xml.rels', (xml) => xml.replace('</Relationships>', `${relation}$&`));
  edit('[Content_Types].xml', (xml) => xml.replace('</Types>', `${type}$&`));
}
