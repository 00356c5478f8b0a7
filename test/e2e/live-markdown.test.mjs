import assert from 'node:assert/strict';
import { test } from 'node:test';
import { lmdbStore } from '../../src/server/index.ts';
import { folderWith } from '../server/support/folder.mjs';
import { aiHandler, eventually, newPage, pageWith, startSite, valueOf, visit } from './support.mjs';

const SOURCE = '# Plan\n\nSome __bold__ words\n\n1) Pears\n2) Plums\n';
const PAGE =
  pageWith(`<rte-editor id="editor" value-format="markdown" ai-toolkit-persistence-key="doc"></rte-editor>
  <script type="module">
    const url = new URLSearchParams(location.search).get('url');
    Object.assign(editor, { value: ${JSON.stringify(SOURCE)}, collaborationUrl: url });
  </script>`);

test('two people type in one Markdown paragraph and list at once, with real keys', async (t) => {
  const site = await startSite(t, PAGE, (request, response) => api(request, response));
  const api = aiHandler(t, {
    store: lmdbStore({ directory: folderWith(t, {}) }),
    authorize: () => ({ userId: 'writer' }),
    allowedOrigins: [site],
  });
  const url = `${await startSite(t, '', api)}/api/ai/collaboration`;
  const open = async () => visit(await newPage(t), `${site}/page?${new URLSearchParams({ url })}`);
  const pages = [await open(), await open()];

  async function typeTogether(words, texts, right) {
    for (const page of pages) {
      await page.waitForFunction(() => !window.editor.isReadOnly);
      await page.getByText(words).click();
      await page.keyboard.press('End');
      await page.waitForFunction((text) => {
        const { isAtEnd, nodeBefore } = window.editor.editor.model.document.selection.focus;
        return isAtEnd && nodeBefore?.data.endsWith(text.slice(-5));
      }, words);
    }
    await Promise.all(pages.map((page, nth) => page.keyboard.type(texts[nth], { delay: 20 })));
    await eventually(async () => {
      const [one, other] = await Promise.all(pages.map(valueOf));
      assert.equal(one, other);
      assert.match(one, right);
    });
  }

  await typeTogether(
    'Some bold words',
    [' from Ada too', ' from Ben too'],
    /^# Plan\n\nSome __bold__ words +from (Ada|Ben) too +from (?!\1)(Ada|Ben) too *\n\n1\) Pears\n/,
  );
  await t.test('each gets an item of their own if both press Enter at one place', () =>
    typeTogether(
      'Pears',
      ['\nRed apples', '\nRipe figs'],
      /\n\n1\) Pears\n\d\) (Red apples|Ripe figs)\n\d\) (?!\1)(Red apples|Ripe figs)\n\d\) Plums\n$/,
    ),
  );
});
