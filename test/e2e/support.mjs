import { mkdtempSync, rmSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { chromium } from 'playwright-core';
import '../support/light-dom.mjs';
import { demoSite } from '../../src/server/cli/demo-site.ts';
import { createAiServer, lmdbStore } from '../../src/server/index.ts';
import { listen } from '../server/support/servers.mjs';
import { BUILT_ROOT } from '../support/built.mjs';
import { browserArgs, findLightBrowser } from '../support/find-browser.mjs';

let launching;
after(async () => (await launching)?.close());

/** A tab in a browser profile of its own. An error on the page fails the test. */
export async function newPage(t, options) {
  launching ??= chromium.launch({ executablePath: findLightBrowser(), args: browserArgs });
  const context = await (await launching).newContext(options);
  const errors = [];
  context.setDefaultTimeout(60_000);
  context.on('weberror', (event) => errors.push(event.error()));
  t.after(async () => {
    await context.close();
    if (errors.length) throw errors[0];
  });
  return context.newPage();
}

export const pageWith = (body) =>
  `<!doctype html><html lang="en"><meta charset="utf-8"><title>Test</title><script type="module" src="/dist/cdn/rte-ai-editor.js"></script><main>${body}</main>`;

/** Serves `html` at `/page`, the demo and the built bundles beside it, and `api` under `/api`. */
export async function startSite(t, html, api, headers) {
  const files = demoSite(BUILT_ROOT);
  const handler = (request, response) => {
    if (request.url.split('?')[0] === '/page')
      response.writeHead(200, { 'content-type': 'text/html', ...headers }).end(html);
    else (api && request.url.startsWith('/api/') ? api : files)(request, response);
  };
  return listen(t, handler, api?.upgradeHandler);
}

export function aiHandler(t, options) {
  // The default store is in the working directory, where a second run of the tests would find the first one's records.
  const directory = mkdtempSync(join(tmpdir(), 'rte-'));
  const server = createAiServer({ logger: false, store: lmdbStore({ directory }), ...options });
  t.after(() => server.close({ grace: 0 }).finally(() => rmSync(directory, { recursive: true })));
  return Object.assign(server.nodeHandler, { upgradeHandler: server.upgradeHandler });
}

/** Opens a page whose editor has the id `editor`, and waits until that is ready. */
export async function visit(page, url) {
  await page.goto(url);
  await page.evaluate(() => customElements.whenDefined('rte-editor').then(() => window.editor.ready));
  return page;
}

/** Repeats an assertion until it holds, for up to a minute. */
export async function eventually(check) {
  for (const deadline = Date.now() + 60_000; ; await sleep(50)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

export const valueOf = (page) => page.evaluate(() => window.editor.value);
export const press = (page, name) => page.getByRole('button', { name, exact: true }).last().click();

/** Presses a button, and resolves to the bytes of the file that the browser then saves. */
export async function downloadOf(page, name) {
  const [download] = await Promise.all([page.waitForEvent('download'), press(page, name)]);
  return readFile(await download.path());
}

/** Presses a key that turns the selection into a caret. The editor hears of that a moment later. */
export async function collapseWith(page, key) {
  // CKEditor draws its selection again 50 ms after it gets the focus, which would undo a key from just before.
  await page.evaluate(() => new Promise((resolve) => setTimeout(resolve, 60)));
  await page.keyboard.press(key);
  await page.waitForFunction(() => window.editor.editor.model.document.selection.isCollapsed);
  await page.locator('.rte-selection-menu').waitFor({ state: 'hidden' });
}
