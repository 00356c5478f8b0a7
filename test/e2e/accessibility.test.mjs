import assert from 'node:assert/strict';
import { test } from 'node:test';
import { memoryVault } from '../../src/server/index.ts';
import { aiHandler, newPage, pageWith, press, startSite, visit } from './support.mjs';

const BODY = `<h1>Test</h1>
  <rte-editor id="editor" revision-history ai-toolkit-persistence-key="doc" value="<h2>Title</h2><p>It is very good, and <a href='/x'>costs</a> 5 dollars in all.</p>"></rte-editor>
  <ai-key-settings tenant="acme"></ai-key-settings>`;

for (const colorScheme of ['light', 'dark']) {
  test(`axe finds no violation in any open element, in the ${colorScheme} theme`, async (t) => {
    const vault = memoryVault();
    await vault.upsert({ tenantId: 'acme', provider: 'openai', apiKey: 'secret-of-acme' });
    const api = aiHandler(t, { vault, admin: { authorize: () => true } });
    const html = pageWith(`<style>:root { color-scheme: light dark; background: Canvas }</style>${BODY}`);
    const page = await visit(
      await newPage(t, { colorScheme, reducedMotion: 'reduce' }),
      `${await startSite(t, html, api)}/page`,
    );
    await page.addScriptTag({ path: 'node_modules/axe-core/axe.min.js' });
    const found = [];
    const check = async (state, shows) => {
      await page.locator(shows).first().waitFor();
      await page.mouse.move(0, 0);
      const { violations } = await page.evaluate(() => window.axe.run());
      found.push(
        ...violations.flatMap(({ id, nodes }) =>
          nodes.map(({ html }) => `${state}: ${id}: ${html.slice(0, 160)}`),
        ),
      );
    };

    await check('at rest', '.keys');
    await press(page, 'AI Review');
    await check('empty drawer', '.empty');
    await page.evaluate(() =>
      window.editor.aiToolkit.addSuggestion({ quote: '5', text: '6', reason: 'A new price.' }),
    );
    await press(page, 'Accept all');
    await check('drawer', '.question');
    await press(page, 'AI Chat');
    await check('empty chat', '.empty');
    await page.keyboard.type('rewrite\n');
    await check('chat', '.reply-actions');
    await page.keyboard.press('Escape');
    await page.keyboard.press('Alt+ArrowDown');
    await check('balloon and status bar', '.rte-balloon');
    await page.keyboard.press('Alt+Enter');
    await page.evaluate(() => window.editor.aiToolkit.openDialog({ presetMode: 'expand', autoRun: true }));
    await check('dialog', '.actions');
    await page.keyboard.press('Escape');
    await press(page, 'Write with AI');
    await page.getByRole('textbox', { name: 'Instruction' }).fill('a note');
    await page.keyboard.press('Enter');
    await check('writer', '.actions');
    await page.keyboard.press('Escape');
    await press(page, 'Revision history');
    await check('history', '.document del');
    assert.deepEqual(found, []);
  });
}
