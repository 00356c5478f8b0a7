// Compares the Word export with @turbodocx/html-to-docx, and with itself on ten times the input.
// Usage: npm run build && node --expose-gc test/bench/docx.mjs article.html
import { readFileSync } from 'node:fs';
import rival from '@turbodocx/html-to-docx';
import { defaultTreeAdapter, parse, serialize } from 'parse5';
import { htmlToDocx } from '../../dist/esm/docx.js';
import { compare, inputFile } from './rounds.mjs';

/** The other library would download an image that is not a data URI. */
function dropRemoteImages(node) {
  for (const child of [...(node.childNodes ?? [])]) {
    const source = child.attrs?.find(({ name }) => name === 'src')?.value ?? '';
    if (child.nodeName === 'img' && !source.startsWith('data:')) defaultTreeAdapter.detachNode(child);
    else dropRemoteImages(child);
  }
  return node;
}

const page = dropRemoteImages(parse(readFileSync(inputFile(), 'utf8')));
const html = serialize(
  page.childNodes
    .find(({ nodeName }) => nodeName === 'html')
    .childNodes.find(({ nodeName }) => nodeName === 'body'),
);
const tenfold = html.repeat(10);
const quiet = { onWarning() {} };
await compare(`${Math.round(html.length / 1000)} kB`, 2, {
  ours: () => htmlToDocx(html, quiet),
  '@turbodocx/html-to-docx': () => rival(html),
  'ours, ten times the input': () => htmlToDocx(tenfold, quiet),
});
