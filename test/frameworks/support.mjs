import assert from 'node:assert/strict';
import { after } from 'node:test';
import express from 'express';
import { newPage, press } from '../e2e/support.mjs';
import { listen } from '../server/support/servers.mjs';

export const serveFolder = (t, folder) => listen(t, express().use(express.static(folder)));

export const whenReady = (page) =>
  page.waitForFunction(() => {
    const editors = [...document.querySelectorAll('rte-editor')];
    return editors.length > 0 && editors.every(({ state }) => state === 'ready');
  });

/**
 * For a suite, a function that loads its app anew. With one tab and one address, the browser compiles the app once.
 * `addressFor` is given the suite's context, for `serveFolder`.
 */
export function appAt(addressFor) {
  const endings = [];
  const suite = { after: (ending) => endings.push(ending) };
  after(() => Promise.all(endings.map((ending) => ending())));
  let opening;
  return async (t) => open(t, ...(await (opening ??= Promise.all([newPage(suite), addressFor(suite)]))));
}

/** What a framework catches and logs fails the test, as an uncaught error does. */
async function open(t, page, url) {
  const logged = [];
  for (const event of ['console', 'pageerror']) page.removeAllListeners(event);
  page.on('console', (message) => /error|warning/.test(message.type()) && logged.push(message.text()));
  page.on('pageerror', ({ stack }) => logged.push(stack));
  // Lit says this of any development build, such as the one that React's StrictMode needs.
  t.after(() =>
    assert.deepEqual(
      logged.filter((text) => !text.startsWith('Lit is in dev mode')),
      [],
    ),
  );
  await page.goto(url);
  await whenReady(page);
  return page;
}

/** Waits until a property of an element is `expected`, or matches it. Frameworks render a moment later. */
export async function shows(page, selector, expected, property = 'textContent') {
  const isPattern = expected instanceof RegExp;
  const fits = ([selector, property, wanted, isPattern]) => {
    const actual = document.querySelector(selector)[property];
    return isPattern ? new RegExp(wanted).test(actual) : actual === wanted;
  };
  await page
    .waitForFunction(fits, [selector, property, isPattern ? expected.source : expected, isPattern])
    .catch(async () => {
      const actual = await page.$eval(selector, (element, name) => element[name], property);
      assert[isPattern ? 'match' : 'equal'](actual, expected);
    });
}

/** Clicks into an editor, and puts the caret after `offset` characters of its first paragraph. */
export async function placeCaret(page, selector, offset = 'end') {
  await page.locator(`${selector} .ck-editor__editable`).click();
  // CKEditor hears of the click's selection a moment later, and that must not win over ours.
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
  await page.$eval(
    selector,
    ({ editor: { model } }, at) =>
      model.change((writer) => writer.setSelection(model.document.getRoot().getChild(0), at)),
    offset,
  );
}

/** What every app does, by the name of its test. Each starts from "we met on the bridge." */
export const commonFlows = {
  async 'typing and an accepted AI edit reach the app, which hears the event'(page) {
    await placeCaret(page, '#editor');
    await page.keyboard.type(' It rained.');
    await shows(page, '#html', '<p>we met on the bridge. It rained.</p>');

    await page.locator('#editor').getByRole('button', { name: 'Ask AI', exact: true }).click();
    await page.getByRole('menuitem', { name: 'Proofread' }).click();
    await page.locator('.rte-added').first().waitFor();
    await shows(page, '#answers', '1');
    await shows(page, '#html', '<p>we met on the bridge. It rained.</p>');

    await press(page, 'Accept all');
    await shows(page, '#html', '<p>We met on the bridge. It rained.</p>');
  },

  async 'fast typing mid-paragraph, with a trailing space and Ctrl+B, keeps caret and text'(page) {
    await placeCaret(page, '#editor', 'we met '.length);
    await page.keyboard.type('late at ');
    await page.keyboard.press('Control+b');
    await page.keyboard.type('night');
    await page.keyboard.press('Control+b');
    await page.keyboard.type(' ');
    const expected = '<p>we met late at <strong>night</strong> on the bridge.</p>';
    await shows(page, '#html', expected);
    await shows(page, '#editor', expected, 'value');
    // A write from the framework would have cleared the history.
    assert.ok(await page.evaluate(() => window.editor.editor.commands.get('undo').isEnabled));
  },
};
