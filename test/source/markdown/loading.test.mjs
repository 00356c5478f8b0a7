// Against the build
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { newPage, pageWith, startSite, visit } from '../../e2e/support.mjs';

/** All the script that a page with this editor has loaded once someone has typed in it. */
async function codeFor(t, attributes) {
  const [page, addresses] = [await newPage(t), []];
  page.on('request', (request) => addresses.push(request.url()));
  const html = pageWith(
    `<rte-editor id="editor" toolbar="full" revision-history value="One" ${attributes}></rte-editor>`,
  );
  await visit(page, `${await startSite(t, html)}/page`);
  await page.evaluate(async () => {
    const { Doc } = await import('/dist/cdn/yjs.js');
    window.editor.collaboration = { doc: new Doc() };
  });
  await page.waitForFunction(() => window.editor.connection === 'synced' && !window.editor.isReadOnly);
  await page.getByText('One', { exact: true }).click();
  await page.keyboard.type(' two');
  await page.evaluate(() =>
    window.editor.mergeValue('Three').then(() => window.editor.revisions.compare('initial', 'current')),
  );
  const scripts = addresses.filter((address) => address.endsWith('.js'));
  return (await Promise.all(scripts.map(async (address) => (await fetch(address)).text()))).join();
}

test('only a page that uses Markdown loads its code', async (t) => {
  const signs = [/gfmFootnoteDefinition/, /data-alert/, /sublistIndent/, /rangesToUndo:/];
  const [without, withIt] = [await codeFor(t, ''), await codeFor(t, 'value-format="markdown"')];
  assert.deepEqual(
    signs.filter((sign) => sign.test(without)),
    [],
  );
  assert.deepEqual(
    signs.filter((sign) => sign.test(withIt)),
    signs,
  );
});
