// Compares the Word import with mammoth, and with itself on ten times the input. The files are made by the export.
// Usage: npm run build && node --expose-gc test/bench/docx-import.mjs article.html
import { readFileSync } from 'node:fs';
import mammoth from 'mammoth';
import { docxToHtml, htmlToDocx } from '../../dist/esm/docx.js';
import { compare, inputFile } from './rounds.mjs';

const html = readFileSync(inputFile(), 'utf8');
const [once, tenfold] = await Promise.all(
  [html, html.repeat(10)].map((each) => htmlToDocx(each, { onWarning() {} })),
);
await compare(`${Math.round(once.length / 1000)} kB as a Word file`, 1, {
  docxToHtml: () => docxToHtml(once),
  mammoth: () => mammoth.convertToHtml({ buffer: Buffer.from(once) }),
  'docxToHtml, ten times': () => docxToHtml(tenfold),
});
