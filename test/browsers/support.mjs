import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { chromium, firefox, webkit } from './drivers.mjs';

/** Runs in the page. Playwright's locators and error events are not there in every browser. */
export function pageHelpers() {
  window.problems = [];
  addEventListener('error', ({ message }) => window.problems.push(message));
  addEventListener('unhandledrejection', ({ reason }) => window.problems.push(String(reason)));
  addEventListener('rte-error', ({ detail }) => window.problems.push(detail.error.message));
  const within = (root) =>
    [...root.querySelectorAll('*')].flatMap((node) => [
      node,
      ...(node.shadowRoot ? within(node.shadowRoot) : []),
    ]);
  window.visible = (selector) =>
    within(document).filter((node) => node.matches(selector) && node.getBoundingClientRect().width > 0);
}

async function poll(read, isDone) {
  const deadline = Date.now() + 60_000;
  let value;
  while (!isDone((value = await read())) && Date.now() < deadline) await sleep(100);
  return value;
}

/** What a writer does and sees, with real clicks and keys. */
export function writerAt(browser) {
  async function expect(expected, ...query) {
    const fits = (value) => isDeepStrictEqual(value, expected);
    assert.deepEqual(await poll(() => browser.evaluate(...query), fits), expected);
  }
  const centreOf = (selector, label) => {
    const named = (node) => !label || (node.ariaLabel ?? node.textContent).trim().startsWith(label);
    const node = window.visible(selector).find(named);
    if (!node) return null;
    const { x, y, width, height } = node.getBoundingClientRect();
    const centre = [Math.round(x + width / 2), Math.round(y + height / 2)];
    return node.contains(node.getRootNode().elementFromPoint(...centre)) ? centre : null;
  };
  return {
    expect,
    hasValue: (html) => expect(html, () => window.editor.value),
    sees: (selector, texts) =>
      expect(texts, (selector) => window.visible(selector).map((node) => node.textContent.trim()), selector),
    async click(selector, label = '') {
      const centre = await poll(() => browser.evaluate(centreOf, selector, label), Boolean);
      assert.ok(centre, `There is no ${selector} "${label}" to click.`);
      await browser.click(...centre);
    },
  };
}

/** Adds a test for each browser. `flow` gets the test, the browser, and a function that keeps a picture of a step. */
export function inEachBrowser(title, flow) {
  for (const [name, launch] of Object.entries({ Chromium: chromium, Firefox: firefox, WebKit: webkit })) {
    const skip = launch === webkit && process.platform !== 'linux' && 'WebKitGTK runs on Linux only';

    test(`in ${name}: ${title}`, { skip }, async (t) => {
      const browser = await launch(t);
      t.diagnostic(browser.version);
      const folder = process.env.SCREENSHOTS;
      async function keepPicture(step) {
        if (!folder) return;
        // WebKit's picture is of the last frame that it drew.
        await sleep(500);
        writeFileSync(join(folder, `${name}-${step}.png`), await browser.screenshot());
      }
      await flow(t, browser, keepPicture).catch(async (error) => {
        await keepPicture('failure');
        throw error;
      });
    });
  }
}
