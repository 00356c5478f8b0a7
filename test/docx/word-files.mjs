// Word files written out as XML, for what the programs at hand will not make.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { strToU8, zipSync } from 'fflate';
import { need, programs } from '../support/programs.mjs';

const OPEN_XML = 'http://schemas.openxmlformats.org';
const NAMESPACES = Object.entries({
  w: `${OPEN_XML}/wordprocessingml/2006/main`,
  r: `${OPEN_XML}/officeDocument/2006/relationships`,
  m: `${OPEN_XML}/officeDocument/2006/math`,
  a: `${OPEN_XML}/drawingml/2006/main`,
  wp: `${OPEN_XML}/drawingml/2006/wordprocessingDrawing`,
  mc: `${OPEN_XML}/markup-compatibility/2006`,
  v: 'urn:schemas-microsoft-com:vml',
  w14: 'http://schemas.microsoft.com/office/word/2010/wordml',
  w16du: 'http://schemas.microsoft.com/office/word/2023/wordml/word16du',
  pic: `${OPEN_XML}/drawingml/2006/picture`,
  wps: 'http://schemas.microsoft.com/office/word/2010/wordprocessingShape',
  w15: 'http://schemas.microsoft.com/office/word/2012/wordml',
}).map(([prefix, address]) => ` xmlns:${prefix}="${address}"`);

const root = (name, content) => `<?xml version="1.0"?><${name}${NAMESPACES.join('')}>${content}</${name}>`;
const relations = (list) =>
  `<Relationships xmlns="${OPEN_XML}/package/2006/relationships">${list
    .map(
      ([id, type, target, isExternal]) =>
        `<Relationship Id="${id}" Type="${OPEN_XML}/officeDocument/2006/relationships/${type}" Target="${target}"${isExternal ? ' TargetMode="External"' : ''}/>`,
    )
    .join('')}</Relationships>`;

/** The parts of a file. Others, such as `styles` or `comments`, are given by their content. */
export function partsWith(body, { links = {}, media = {}, ...others } = {}) {
  return {
    '_rels/.rels': relations([['main', 'officeDocument', 'word/document.xml']]),
    'word/document.xml': root('w:document', `<w:body>${body}</w:body>`),
    'word/_rels/document.xml.rels': relations([
      ...Object.keys(others).map((type) => [type, type, `${type}.xml`]),
      ...Object.keys(media).map((id) => [id, 'image', `media/${id}`]),
      ...Object.entries(links).map(([id, address]) => [id, 'hyperlink', address, true]),
    ]),
    ...Object.fromEntries(
      Object.entries(others).map(([type, xml]) => [`word/${type}.xml`, root(`w:${type}`, xml)]),
    ),
    ...Object.fromEntries(Object.entries(media).map(([id, bytes]) => [`word/media/${id}`, bytes])),
  };
}

export const zipped = (parts, options) =>
  zipSync(
    Object.fromEntries(
      Object.entries(parts).map(([name, part]) => [name, typeof part === 'string' ? strToU8(part) : part]),
    ),
    options,
  );

export const wordFile = (...content) => zipped(partsWith(...content));

export const WHEN = '2023-03-04T05:06:00.000Z';
export const by = (author = 'A') => `w:id="1" w:author="${author}" w:date="${WHEN.replace('.000', '')}"`;

const asRuns = (content) => content.map((each) => (each.startsWith('<') ? each : run(each))).join('');

export const run = (text, look = '') =>
  `<w:r><w:rPr>${look}</w:rPr><w:t xml:space="preserve">${text}</w:t></w:r>`;
export const styled = (properties, ...content) => `<w:p><w:pPr>${properties}</w:pPr>${asRuns(content)}</w:p>`;
export const p = (...content) => styled('', ...content);
export const style = (id) => `<w:pStyle w:val="${id}"/>`;
export const item = (list, level = 0) =>
  `<w:numPr><w:ilvl w:val="${level}"/><w:numId w:val="${list}"/></w:numPr>`;
export const ins = (text, author) => `<w:ins ${by(author)}>${asRuns([text])}</w:ins>`;
export const del = (text, author) =>
  `<w:del ${by(author)}>${asRuns([text]).replace(/(<\/?w:)t\b/g, '$1delText')}</w:del>`;
/** The properties of a paragraph whose end is tracked, as `ins` or `del`. */
export const end = (how, author) => `<w:rPr><w:${how} ${by(author)}/></w:rPr>`;
export const cell = (content, properties = '') =>
  `<w:tc><w:tcPr>${properties}</w:tcPr>${content.startsWith('<w:p') || content.startsWith('<w:tbl') ? content : p(content)}</w:tc>`;
export const row = (cells, properties = '') =>
  `<w:tr><w:trPr>${properties}</w:trPr>${cells.map((each) => (each.startsWith('<w:tc') ? each : cell(each))).join('')}</w:tr>`;
export const table = (...rows) => `<w:tbl>${rows.join('')}</w:tbl>`;
export const commented = (id, ...content) =>
  `<w:commentRangeStart w:id="${id}"/>${asRuns(content)}<w:commentRangeEnd w:id="${id}"/><w:r><w:commentReference w:id="${id}"/></w:r>`;
export const comment = (id, text, author) =>
  `<w:comment ${by(author).replace('"1"', `"${id}"`)}><w:p w14:paraId="P${id}">${run(text)}</w:p></w:comment>`;
export const picture = (id, alt) =>
  `<w:r><w:drawing><wp:inline><wp:extent cx="190500" cy="95250"/><wp:docPr descr="${alt}"/><a:blip r:embed="${id}"/></wp:inline></w:drawing></w:r>`;

/** A picture as Word writes it. `crop` and `turn` are the attributes of its `a:srcRect` and its `a:xfrm`. */
export const editedPicture = (id, crop, turn = '') =>
  picture(id, 'Beds').replace(
    /<a:blip.*?>/,
    `<pic:pic><pic:blipFill>$&<a:srcRect ${crop}/></pic:blipFill><pic:spPr><a:xfrm ${turn}/></pic:spPr></pic:pic>`,
  );

export const GIF = Buffer.from('R0lGODlhAQABAAAAACw=', 'base64');

export function pandoc(input, ...options) {
  const { status, stdout, stderr } = spawnSync(need(programs.pandoc)[0], options, { input, maxBuffer: 1e8 });
  if (status) throw new Error(String(stderr));
  return stdout;
}

/** What LibreOffice makes of some files when it opens and saves them, in one start. */
export function savedByLibreOffice(files, format = 'docx') {
  const folder = mkdtempSync(join(tmpdir(), 'rte-'));
  try {
    const paths = files.map(
      (bytes, at) => (writeFileSync(join(folder, `${at}.docx`), bytes), join(folder, `${at}.docx`)),
    );
    const profile = `-env:UserInstallation=${pathToFileURL(join(folder, 'profile'))}`;
    const options = ['--headless', '--convert-to', format, '--outdir', join(folder, 'out')];
    const { status, stderr } = spawnSync(need(programs.libreOffice)[0], [profile, ...options, ...paths]);
    if (status) throw new Error(String(stderr));
    return files.map((_, at) => readFileSync(join(folder, 'out', `${at}.${format}`)));
  } finally {
    rmSync(folder, { recursive: true });
  }
}
