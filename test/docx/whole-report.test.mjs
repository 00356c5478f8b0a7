// One report with everything at once, from Word and back. pandoc writes it, and other programs judge it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import validate from '@ooxml-tools/validate';
import sharp from 'sharp';
import { docxToHtml } from '../../src/docx/index.ts';
import {
  bookmark,
  definition,
  field,
  fieldStart,
  level,
  linesIn,
  linesOfText,
  list,
  sign,
} from './numbering-support.mjs';
import { imported } from './review-support.mjs';
import { all, exported, unpack } from './support.mjs';
import { item, p, pandoc, run, savedByLibreOffice, style, styled, zipped } from './word-files.mjs';

const GREEN = [79, 154, 93];
/** A picture whose right half is red, and is cropped away. */
const picture = await sharp({ create: { width: 120, height: 60, channels: 3, background: '#4f9a5d' } })
  .extend({ right: 120, background: 'red' })
  .png()
  .toBuffer();

const block = (...xml) => `\`\`\`{=openxml}\n${xml.join('')}\n\`\`\``;
const inline = (xml) => `\`${xml}\`{=openxml}`;
const heading = (name, text) => block(styled(style('Heading1') + item(7, 0), bookmark(name, text)));
const entry = (name, text) => `<w:hyperlink w:anchor="${name}">${run(text)}</w:hyperlink>`;

const MARKDOWN = String.raw`
${block(styled(style('Title'), 'Water for the roof'))}

${block(p(fieldStart('TOC \\o "1-2" \\h'), entry('_Toc1', '1. Method')), p(entry('_Toc2', '2. Terms'), sign('end')))}

${heading('_Toc1', 'Method')}

A bed of area $A = \pi r^2$ needs 5 µg of feed.[^feed] All beds need

$$V = \sum_{i=1}^{n} \frac{A_i d}{\sqrt{1 - e}}$$

litres a day.[^loss]

![The south bed](data:image/png;base64,${picture.toString('base64')})

${heading('_Toc2', 'Terms')}

${block(
  styled(item(7, 1), 'The library pays for:'),
  styled(item(7, 2), 'seeds, and'),
  styled(item(7, 2), bookmark('_Ref1', 'water.')),
  styled(item(7, 1), 'The club does the work.'),
)}

Clause ${inline(field('REF _Ref1 \\w \\h', '2.1(b)'))} ends in May.[^may]

[^feed]: Measured in *July*.

[^loss]: The loss $e \leq \frac{1}{3}$ is an estimate.

    It was [lower before](https://example.org/loss).

[^may]: Unless it is renewed.
`;

function report() {
  const { files, part, body } = unpack(pandoc(MARKDOWN, '-t', 'docx', '-o', '-'));
  const levels = [level(0, 'decimal', '%1.'), level(1, 'decimal', '%1.%2'), level(2, 'lowerLetter', '(%3)')];
  return zipped({
    ...files,
    'word/document.xml': body.replace(/<a:blip .*?>/, '$&<a:srcRect r="50000"/>'),
    'word/numbering.xml': part('word/numbering.xml').replace(
      '<w:num ',
      `${definition(7, ...levels)}${list(7, 7)}$&`,
    ),
  });
}

function pandocReads(bytes) {
  const found = { Note: [], Math: [] };
  JSON.parse(pandoc(bytes, '-f', 'docx', '-t', 'json'), (_key, value) => {
    found[value?.t]?.push(value.c);
    return value;
  });
  return found;
}

test('a report with notes, equations, clauses, contents and a cropped picture goes in and out', async () => {
  const theirs = report();
  const { html, warnings } = await docxToHtml(theirs);
  const ours = await exported(html);
  assert.deepEqual([warnings, ours.warnings], [[], []]);
  assert.deepEqual(await validate(Buffer.from(ours.bytes), 'docx'), []);

  const read = pandocReads(theirs);
  assert.deepEqual([read.Note.length, read.Math.length], [3, 3]);
  assert.deepEqual(pandocReads(ours.bytes), read);

  const [before, after] = savedByLibreOffice([theirs, ours.bytes], 'txt').map(linesOfText);
  assert.deepEqual(after, before);
  const numbered = (lines) => lines.filter((line) => /^(?:\d\.|\(\w\))/.test(line));
  assert.equal(numbered(before).length, 8);
  assert.deepEqual(numbered(linesIn(html)).slice(0, 8), numbered(before));
  assert.deepEqual(all(ours.body, /<w:instrText>(\w+)/g), ['TOC', 'REF']);

  const media = Object.keys(ours.files).filter((name) => name.includes('media/'));
  assert.equal(media.length, 1);
  const { data, info } = await sharp(ours.files[media[0]]).raw().toBuffer({ resolveWithObject: true });
  assert.deepEqual([info.width, info.height], [120, 60]);
  assert.deepEqual([...data.subarray(-info.channels)].slice(0, 3), GREEN);

  assert.deepEqual((await imported(ours.bytes, html)).edits, []);
});
