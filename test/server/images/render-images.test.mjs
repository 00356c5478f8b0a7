import assert from 'node:assert/strict';
import { readdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { test } from 'node:test';
import sharp from 'sharp';
import { renderImages } from '../../../src/server/index.ts';
import { folderWith } from '../support/folder.mjs';

const blank = (width, height) => sharp({ create: { width, height, channels: 3, background: 'teal' } });
const photo = await blank(1000, 500).jpeg().toBuffer();
const img = (attributes = '', uid = 1) => `<img src="old.jpg" data-htmlarea-file-uid="${uid}" ${attributes}>`;
const attribute = (html, name) => new RegExp(` ${name}="([^"]*)"`).exec(html)?.[1];

/** File 1 is a photo of 1000 × 500 pixels. */
function library(t, records = {}, contents = {}) {
  const root = folderWith(t, { 'my photo.jpg': photo, ...contents });
  const known = { 1: { path: 'my photo.jpg', alt: 'A "roof"', title: 'Roof' }, ...records };
  const files = {
    root,
    baseUrl: '/files/',
    find: ({ fileUid, fileTable }) => (fileTable === 'sys_file' ? known[fileUid] : null),
  };
  const warnings = [];
  const render = (html, options) =>
    renderImages(html, { files, onWarning: ({ code }) => warnings.push(code), ...options });
  const pathOf = (html) => join(root, decodeURIComponent(attribute(html, 'src').replace('/files/', '')));
  return { root, files, warnings, render, pathOf };
}

for (const [attributes, pixels] of [
  ['width="100"', 100],
  ['width="100" data-quality="low"', 90],
  ['width="100" data-quality="retina"', 200],
  ['height="50" data-quality="ultra"', 300],
  ['width="100" data-quality="print"', 600],
  ['width="100" data-quality="constructor"', 100],
  ['width="100" data-noscale="maybe"', 100],
  ['width="100" data-quality="none"', 'original'],
  ['width="100" data-quality="retina" data-noscale="true"', 'original'],
  ['width="600" data-quality="retina"', 'original'],
  ['width="50%"', 'original'],
  ['', 'original'],
]) {
  test(`<img ${attributes}> is served as: ${pixels}`, async (t) => {
    const { render, pathOf } = library(t);
    const html = await render(img(attributes));
    if (pixels === 'original') return assert.equal(attribute(html, 'src'), '/files/my%20photo.jpg');
    const { width, height } = await sharp(pathOf(html)).metadata();
    assert.deepEqual([width, height], [pixels, pixels / 2]);
    assert.deepEqual([attribute(html, 'width'), attribute(html, 'height')], ['100', '50']);
  });
}

test('a photo taken upright stays upright', async (t) => {
  const turned = await blank(400, 200).withMetadata({ orientation: 6 }).jpeg().toBuffer();
  const { render, pathOf } = library(t, { 2: { path: 'turned.jpg' } }, { 'turned.jpg': turned });
  const html = await render(img('width="100"', 2));
  assert.deepEqual([attribute(html, 'height'), (await sharp(pathOf(html)).metadata()).height], ['200', 200]);
});

test('a file is processed once, and again when it changes', async (t) => {
  const { render, pathOf, root } = library(t);
  const [html] = await Promise.all([1, 2, 3].map(() => render(img('width="100"'))));
  const { ino } = statSync(pathOf(html));
  assert.equal(await render(img('width="100"')), html);
  assert.equal(statSync(pathOf(html)).ino, ino);
  assert.deepEqual(readdirSync(join(root, '_processed')), [basename(pathOf(html))]);
  writeFileSync(join(root, 'my photo.jpg'), await blank(500, 500).jpeg().toBuffer());
  assert.equal((await sharp(pathOf(await render(img('width="100"')))).metadata()).height, 100);
});

test('where nothing can be written, the original is served', async (t) => {
  const { render, warnings } = library(t, {}, { _processed: 'not a folder' });
  assert.equal(attribute(await render(img('width="100"')), 'src'), '/files/my%20photo.jpg');
  assert.deepEqual(warnings, ['not-processed']);
});

test('alt and title come from the library unless their flag is on', async (t) => {
  const { render } = library(t);
  const textsOf = async (flags) => {
    const html = await render(img(`alt="" title="<Own>" ${flags}`));
    return [attribute(html, 'alt'), attribute(html, 'title')];
  };
  assert.deepEqual(await textsOf('data-alt-override="false" data-title-override="yes"'), [
    'A &quot;roof&quot;',
    'Roof',
  ]);
  assert.deepEqual(await textsOf('data-alt-override="true" data-title-override="1"'), ['', '&lt;Own&gt;']);
});

test('the rest of the HTML stays byte for byte, and a second pass changes nothing', async (t) => {
  const { render } = library(t);
  const head = `\ufeff<!DOCTYPE html>\r\n<P Class=a>😀 &nbsp &#x41;<IMG SRC=plain.png><!-- ${img()} --><textarea>${img()}</textarea><b><i>`;
  const tail = '</b>\r\n<table><td>open';
  const html = await render(head + img('class="image-left" id="x"') + tail);
  const shown =
    '<img src="/files/my%20photo.jpg" class="image-left" id="x" width="1000" height="500" alt="A &quot;roof&quot;" title="Roof">';
  assert.equal(html, head + shown + tail);
  assert.equal(await render(html), html);
});

test('each of the six templates gets its kind of image', async (t) => {
  const { render } = library(t);
  const names = ['plain', 'linked', 'zoom'].flatMap((kind) => [kind, `${kind}WithCaption`]);
  const templates = Object.fromEntries(names.map((name) => [name, () => `[${name}]`]));
  const html = [img(), `<a href="/a">${img()}</a>`, img('data-htmlarea-zoom="true"')]
    .map((image) => `${image}<figure class="image"> ${image} <figcaption>c</figcaption></figure>`)
    .join('');
  assert.equal(await render(html, { templates }), names.map((name) => `[${name}]`).join(''));
});

test('link, figure and caption keep their attributes; zoom opens the original', async (t) => {
  const { render } = library(t);
  const around = (image) =>
    `<figure class="image image-right"><a href="/p?a=1&amp;b=2" target="_blank" title="T" class="c">${image}</a><figcaption lang="de">Ein <b>Dach</b></figcaption></figure>`;
  assert.equal((await render(around(img()))).replace(/<img[^>]+>/, ''), around(''));
  const zooming = img('width="100" data-htmlarea-zoom="1"');
  assert.match(
    await render(zooming),
    /^<a href="\/files\/my%20photo.jpg" class="image-zoom"><img src="\/files\/_processed/,
  );
  assert.match(await render(`<a href="/a">See ${zooming}</a>`), /^<a href="\/a">See <img [^>]+><\/a>$/);
});

test('unsafe addresses are refused, however they are spelt', async (t) => {
  const { render, warnings } = library(t);
  const addresses = ['javascript:x()', ' JaVa&#9;Script:x()', 'vbscript:x', 'file:///a', 'data:text/html,x'];
  for (const address of addresses) {
    assert.match(await render(`<a href="${address}">${img()}</a>`), /^<img src="\/files[^>]+>$/);
    assert.equal(await render(`<img src="${address}" alt="<b>" data-htmlarea-zoom="true">`), '&lt;b&gt;');
  }
  assert.deepEqual(warnings, Array(10).fill('unsafe-url'));
});

test('a hidden file is left out, wherever it stands', async (t) => {
  const { render, warnings } = library(t, { 2: { path: 'my photo.jpg', hidden: true } });
  assert.equal(await render(`a<figure>${img('', 2)}<figcaption>Secret</figcaption></figure>b`), 'ab');
  assert.doesNotMatch(
    await render(`<figure>${img()}<figcaption>${img('', 2)}</figcaption></figure>`),
    /old\.jpg/,
  );
  assert.deepEqual(warnings, ['file-hidden', 'file-hidden']);
});

test('a file that is missing, broken or outside the source becomes its alt text', async (t) => {
  const elsewhere = folderWith(t, { 'other.jpg': photo });
  const paths = ['gone.jpg', 'broken.jpg', `../${basename(elsewhere)}/other.jpg`, 'link.jpg'];
  const records = Object.fromEntries(paths.map((path, at) => [at + 2, { path }]));
  const { render, warnings, root } = library(t, records, { 'broken.jpg': 'text' });
  symlinkSync(join(elsewhere, 'other.jpg'), join(root, 'link.jpg'));
  for (const uid of [2, 3, 4, 5, 99]) assert.equal(await render(img('alt="Alt"', uid)), 'Alt');
  assert.deepEqual(warnings, [
    'file-not-found',
    'file-unreadable',
    'file-outside-source',
    'file-outside-source',
    'file-not-found',
  ]);
});

test('each step can be replaced, with the built-in one at hand', async (t) => {
  const { render } = library(t);
  const html = await render(`${img()}|${img('id="b"')}`, {
    parse: (text, builtIn) => builtIn(text).slice(1),
    resolve: async (image, builtIn) => ({
      ...(await builtIn(image)),
      attributes: { id: image.attributes.id },
    }),
    render: (image, builtIn) => `(${builtIn(image)})`,
  });
  assert.equal(html, `${img()}|(<img id="b">)`);
});

test('misuse is named, and a library that fails is not taken for an empty one', async (t) => {
  const { render, files } = library(t);
  await assert.rejects(render(undefined), { code: 'invalid-argument' });
  await assert.rejects(renderImages(''), { code: 'invalid-option' });
  await assert.rejects(render('', { templates: { zoomed: () => '' } }), /zoomed/);
  await assert.rejects(render('', { files: { ...files, root: join(files.root, 'none') } }), /files\.root/);
  await assert.rejects(render(img(), { templates: { plain() {} } }), /must return a string/);
  await assert.rejects(
    render(img(), { files: { ...files, find: () => Promise.reject(new Error('down')) } }),
    /down/,
  );
});
