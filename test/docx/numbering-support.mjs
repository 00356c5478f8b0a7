// Word files with numbering, and the lines that a reader sees in HTML.
import { isElement, wordsIn } from '../../src/html/tree.ts';
import { parseHtml } from '../../src/html/parse.ts';
import { partsWith, run, zipped } from './word-files.mjs';

export const level = (at, format, text, more = '', start = 1) =>
  `<w:lvl w:ilvl="${at}"><w:start w:val="${start}"/><w:numFmt w:val="${format}"/>${more}<w:lvlText w:val="${text}"/></w:lvl>`;
export const definition = (id, ...levels) =>
  `<w:abstractNum w:abstractNumId="${id}">${levels.join('')}</w:abstractNum>`;
export const list = (id, definitionId, ...overrides) =>
  `<w:num w:numId="${id}"><w:abstractNumId w:val="${definitionId}"/>${overrides.join('')}</w:num>`;
export const startAt = (at, start) =>
  `<w:lvlOverride w:ilvl="${at}"><w:startOverride w:val="${start}"/></w:lvlOverride>`;
export const paragraphStyle = (id, name, properties, more = '') =>
  `<w:style w:type="paragraph" w:styleId="${id}"><w:name w:val="${name}"/>${more}<w:pPr>${properties}</w:pPr></w:style>`;

let bookmarks = 0;
export const bookmark = (name, text) =>
  `<w:bookmarkStart w:id="${++bookmarks}" w:name="${name}"/>${run(text)}<w:bookmarkEnd w:id="${bookmarks}"/>`;
export const sign = (type) => `<w:r><w:fldChar w:fldCharType="${type}"/></w:r>`;
export const fieldStart = (instruction) =>
  `${sign('begin')}<w:r><w:instrText xml:space="preserve"> ${instruction} </w:instrText></w:r>${sign('separate')}`;
export const field = (instruction, text) =>
  fieldStart(instruction) + (text.startsWith('<') ? text : run(text)) + sign('end');

const ROMAN = 'i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx'.split(' ');

/** The marker that a browser gives an item of a plain list. */
function markerOf(type = 'decimal', count) {
  if (type === 'decimal-leading-zero') return `${count}.`.padStart(3, '0');
  if (type === 'decimal' || count < 1) return `${count}.`;
  const signs = type.endsWith('roman') ? ROMAN[count - 1] : String.fromCharCode(96 + count);
  return `${type.startsWith('upper') ? signs.toUpperCase() : signs}.`;
}

const typeOf = ({ attributes }) => /list-style-type:([^;]*)/.exec(attributes.style ?? '')?.[1];
const unquoted = (css) =>
  css?.slice(1, -1).replace(/\\([\da-f]{6}) ?/g, (_, code) => String.fromCodePoint(parseInt(code, 16)));
export const tidy = (line) => line.replace(/\s+/g, ' ').trim();

/** Each heading, paragraph and item with its number, worked out from standard HTML and CSS alone. */
export function linesIn(html) {
  const lines = [];
  const visit = (parent) => {
    let count = Number(parent.attributes.start ?? 1);
    for (const element of parent.children.filter(isElement)) {
      const isNumbered = element.name === 'li' && parent.name === 'ol' && typeOf(parent) !== 'none';
      const label = unquoted(typeOf(element)) ?? (isNumbered ? markerOf(typeOf(parent), count++) : '');
      const words = element.children.filter(({ name }) => !/^[ou]l$/.test(name)).map(wordsIn);
      if (/^(?:h\d|p|li)$/.test(element.name) && parent.name !== 'li')
        lines.push(tidy(`${label} ${words.join('')}`));
      visit(element);
    }
  };
  visit({ attributes: {}, children: parseHtml(html) });
  return lines.filter(Boolean);
}

/** The lines of a file that LibreOffice has saved as text, without their bullets. */
export const linesOfText = (bytes) =>
  String(bytes)
    .replace(/[\ufeff•◦▪]/g, '')
    .split('\n')
    .map(tidy)
    .filter(Boolean);

const TYPES = `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Override PartName="/word/document.xml" ContentType="application/vnd.openxmlformats-officedocument.wordprocessingml.document.main+xml"/>
</Types>`;

/** A file that LibreOffice opens too, which needs the list of content types. */
export const wholeFile = (...content) => zipped({ '[Content_Types].xml': TYPES, ...partsWith(...content) });
