// Against the build, for its classic script. In Node, because React needs bundling.
import assert from 'node:assert/strict';
import { after, before, test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { browserArgs, findLightBrowser } from '../../support/find-browser.mjs';

const problems = [];
let browser, page;

before(async () => {
  const { outputFiles } = await build({
    entryPoints: [fileURLToPath(new URL('frameworks.js', import.meta.url))],
    bundle: true,
    write: false,
    minify: true,
  });
  browser = await chromium.launch({ executablePath: findLightBrowser(), args: browserArgs });
  page = await browser.newPage();
  page.on('pageerror', (error) => problems.push(error.message));
  await page.goto(new URL('frameworks.html', import.meta.url).href);
  await page.addScriptTag({ content: outputFiles[0].text });
  await page
    .locator('rte-editor')
    .evaluate((editor) => Object.assign(editor, { widgets: globalThis.widgets }).ready);
});
after(() => browser?.close());

for (const name of ['lit', 'vue', 'react']) {
  test(`a ${name} component is styled, takes typing, follows undo and is unmounted`, async () => {
    const editor = page.locator('rte-editor');
    const storedAs = (text) => `<section class="${name}" data-text="${text}"></section>`;
    const shows = (text) => editor.locator('output').getByText(text, { exact: true }).waitFor();
    await editor.evaluate((element, widget) => element.insertWidget(widget, { text: 'ad' }), name);
    await editor.locator('rte-widget input').click();
    await page.keyboard.press('ArrowLeft');
    await page.keyboard.type('b c');
    await shows('ab cd');
    assert.equal(await editor.evaluate(({ value }) => value), storedAs('ab cd'));
    assert.equal(
      await editor.locator('output').evaluate((output) => getComputedStyle(output).color),
      'rgb(1, 2, 3)',
    );

    await page.keyboard.press('Escape');
    await page.keyboard.press('Control+z');
    await shows('ab d');
    await page.evaluate(() => (globalThis.unmounted.length = 0));
    await editor.evaluate((element) => (element.value = ''));
    assert.deepEqual(await page.evaluate(() => globalThis.unmounted), [name]);
    assert.deepEqual(problems, []);
  });
}
