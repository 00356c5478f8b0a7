import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { HARD_MARKDOWN } from '../headless/hard-markdown.mjs';
import { openDocument } from '../headless/support.mjs';
import { agentOn, overHttp } from '../server/support/agent.mjs';
import { startServe } from '../server/support/cli.mjs';
import { folderWith } from '../server/support/folder.mjs';
import { downloadOf, eventually, newPage, pageWith, press, startSite, valueOf, visit } from './support.mjs';

const FILE = `\ufeff---
title: Café plan
---

Plan
====

<div align="center" onclick="go()">
  <b>Welcome</b>
</div>

Press <kbd>Esc</kbd> {{ name }} and read [teh guide][g]
first[^1], or [count](javascript:go()).

* Lock up last
* [x] Water   _daily_

|Day|Opens|
|:--|--:|
|Mon|nien|

![A bed](img/bed.svg)

~~~html
<script>shown()</script>
~~~

[g]: /guide
[^1]: A nite.`.replaceAll('\n', '\r\n');
const key = 'notes/plan.md';
const BED = '<svg xmlns="http://www.w3.org/2000/svg" width="20" height="10"/>';

async function typeAfter(page, words, keys) {
  await page.locator('.ck-content').getByText(words).click();
  await page.keyboard.press('End');
  await page.keyboard.type(keys);
}

/** How many of `todoList`, `editMode`, `alert` and `sourceEditing` the toolbar has, with its overflow menu. */
async function extrasInToolbar(page) {
  const labels = await page.evaluate(() =>
    [...window.editor.editor.ui.view.toolbar.items].map((item) => (item.buttonView ?? item).label),
  );
  return labels.filter((label) => /^(?:Task|To-do|Editing|Alert|Source)/.test(label)).length;
}

test('a folder’s Markdown file differs only by what a person types and accepts', async (t) => {
  const documents = folderWith(t, { [key]: FILE, 'notes/img/bed.svg': BED });
  const server = await startServe(t, {}, { documents });
  const expectFile = (text) =>
    eventually(() => assert.equal(readFileSync(join(documents, key), 'utf8'), text));
  const agent = await agentOn(t, overHttp(server));
  const { version, segments } = await agent.call('read_document', { key });
  const fix = (text) => text.replace('teh', 'the').replace('nien', 'nine').replace('nite', 'note');
  const fixed = segments.flatMap(({ id, text }) => (fix(text) === text ? [] : { id, text: fix(text) }));
  await agent.call('suggest', { key, version, segments: fixed });

  const page = await newPage(t);
  await page.goto(new URL('/', server.base).href);
  await page.getByRole('link', { name: 'Café plan' }).click();
  await page.getByText('Saved', { exact: true }).waitFor();
  await page.waitForFunction(() => window.editor.shadowRoot.querySelector('.ck-content img')?.naturalWidth);
  assert.equal(await extrasInToolbar(page), 4);
  await typeAfter(page, 'Lock up last', ' today');
  const typed = FILE.replace('up last', '$& today');
  await expectFile(typed);

  await page.waitForFunction(() => window.editor.aiToolkit.getSuggestions().length === 3);
  await page.evaluate(() => window.editor.review.openReviewPanel());
  await press(page, 'Accept all');
  await press(page, 'Accept all 3');
  await expectFile(fix(typed));
  assert.equal(String(await downloadOf(page, 'Download my version')), fix(typed));
  await agent.client.close();
});

test('the demo keeps a Markdown file as Markdown, over a reload and in a second view, until it is reset', async (t) => {
  const page = await newPage(t);
  await page.route('**/harper.js/*', (route) => route.fulfill({ status: 404 }));
  page.on('dialog', (dialog) => dialog.accept());
  await visit(page, await startSite(t, ''));
  await page.waitForFunction(() => document.getElementById('sort').onclick);
  const sample = await valueOf(page);
  const buffer = Buffer.from('> '.repeat(500));
  await page.locator('#file').setInputFiles({ name: 'deep.md', mimeType: 'text/markdown', buffer });
  await page.getByText('200 levels deep').waitFor();
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], 'plan.mdx'));
    return transfer;
  }, FILE);
  await page.locator('.ck-content h1').dispatchEvent('drop', { dataTransfer });
  await page.getByText('The Markdown is exactly as it was given').waitFor();
  await typeAfter(page, 'Lock up last', ' today');
  await page.getByText('The Markdown still has').waitFor();
  assert.equal(await extrasInToolbar(page), 4);
  await page.getByText('Saved in this browser').waitFor();
  await visit(page, page.url());
  await page.locator('#second[href]').waitFor();

  const second = await page.context().newPage();
  await second.goto(await page.locator('#second').evaluate(({ href }) => href));
  await second.getByText('Put this beside the first tab').waitFor();
  await typeAfter(second, 'Lock up last', '!');
  await page.getByText('Lock up last today!').waitFor();
  assert.equal(String(await downloadOf(page, 'Save as Markdown')), FILE.replace('up last', '$& today!'));

  await press(page, 'Reset');
  await page.getByRole('heading', { name: 'A garden on the library roof' }).waitFor();
  await page.getByRole('button', { name: 'Save as HTML' }).waitFor();
  assert.equal(await valueOf(page), sample);
  await eventually(async () => assert.equal(await extrasInToolbar(page), 1));
});

const SOURCES = [FILE.replace(' onclick="go()"', '').replace('javascript:go()', '/count'), ...HARD_MARKDOWN];

test('the server’s segments of Markdown are the page’s', async (t) => {
  const site = await startSite(t, pageWith('<rte-editor id="editor" value-format="markdown"></rte-editor>'));
  const page = await visit(await newPage(t), `${site}/page`);
  const factsOf = ({ segments, images, tables, objects, wrappers }) =>
    JSON.parse(JSON.stringify({ segments, images, tables, objects, wrappers }));
  const requests = [];
  for (const value of SOURCES) {
    const request = await page.evaluate(async (value) => {
      let sent;
      const aiToolkitResolver = ({ segments, images, tables, objects, wrappers }) => {
        sent = { segments, images, tables, objects, wrappers };
        return { message: 'Read.' };
      };
      const { aiToolkit } = Object.assign(window.editor, { value, aiToolkitResolver });
      await aiToolkit.chat.sendMessage({ message: 'Read' });
      return sent;
    }, value);
    requests.push(factsOf(request));
  }
  const opened = await Promise.all(SOURCES.map((value) => openDocument(value, { format: 'markdown' })));
  assert.deepEqual(
    opened.map((each) => factsOf(each.describe())),
    requests,
  );
});
