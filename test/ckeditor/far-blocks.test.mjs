import assert from 'node:assert/strict';
import { test } from 'node:test';
import { chromium } from 'playwright-core';
import { pageWith, startSite, visit } from '../e2e/support.mjs';
import { browserArgs, findLightBrowser } from '../support/find-browser.mjs';

const LINES = Array.from({ length: 150 }, (_, nth) => `Line ${nth}`);
const PAGE = pageWith(
  `<rte-editor id="editor">${LINES.map((line) => `<p>${line}</p>`).join('')}</rte-editor>`,
);

test('blocks that the browser skips are there for a screen reader, and in print', async (t) => {
  const args = [...browserArgs, '--force-renderer-accessibility'];
  const browser = await chromium.launch({ executablePath: findLightBrowser(), args });
  t.after(() => browser.close());
  const page = await visit(await browser.newPage(), `${await startSite(t, PAGE)}/page`);
  const isSkipped = () =>
    page
      .getByRole('textbox')
      .getByText(LINES.at(-1))
      .evaluate((block) => getComputedStyle(block).contentVisibility === 'auto');
  await page.getByRole('textbox').getByText(LINES[0]).click();
  await page.locator('[data-rte-far]').last().waitFor({ state: 'attached' });
  assert.equal(await isSkipped(), true);

  const { nodes } = await (await page.context().newCDPSession(page)).send('Accessibility.getFullAXTree');
  const read = nodes
    .filter(({ ignored, role }) => !ignored && role.value === 'StaticText')
    .map(({ name }) => name.value);
  assert.deepEqual(
    LINES.filter((line) => !read.includes(line)),
    [],
  );
  await page.emulateMedia({ media: 'print' });
  assert.equal(await isSkipped(), false);
});
