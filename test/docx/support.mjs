import { strFromU8, unzipSync } from 'fflate';
import sharp from 'sharp';
import { htmlToDocx } from '../../src/docx/index.ts';

export const all = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1] ?? match[0]);

const ENTITIES = { '&lt;': '<', '&gt;': '>', '&quot;': '"', '&apos;': "'", '&amp;': '&' };
const SIGNS = { '<w:tab/>': '\t', '<w:br/>': '\n' };

export const textOf = (xml) =>
  all(xml, /<w:t[ >].*?<\/w:t>|<w:tab\/>|<w:br\/>/gs)
    .map((piece) => SIGNS[piece] ?? piece.replace(/<[^>]+>/g, '').replace(/&\w+;/g, (name) => ENTITIES[name]))
    .join('');

export function unpack(bytes) {
  const files = unzipSync(bytes);
  const part = (name) => strFromU8(files[name]);
  const body = part('word/document.xml');
  const paragraphs = all(body, /<w:p\/>|<w:p>.*?<\/w:p>/gs);
  return { bytes, files, part, body, paragraphs, texts: paragraphs.map(textOf) };
}

/** Exports and unpacks. `warnings` are the codes. */
export async function exported(html, options) {
  const warnings = [];
  const bytes = await htmlToDocx(html, { onWarning: ({ code }) => warnings.push(code), ...options });
  return { ...unpack(bytes), warnings };
}

export async function imageUri(width, height, format = 'png') {
  const image = sharp({ create: { width, height, channels: 3, background: '#4f9a5d' } });
  return `data:image/${format};base64,${(await image.toFormat(format).toBuffer()).toString('base64')}`;
}
