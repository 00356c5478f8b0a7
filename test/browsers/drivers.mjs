// Playwright drives only its own builds of Firefox and WebKit. These drive the ones that people install, each as
// `{ version, goto, reload, evaluate, click(x, y), type(text), press(...keys), screenshot }`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import puppeteer from 'puppeteer-core';
import { browserArgs, findBrowser, findFirefox } from '../support/find-browser.mjs';
import { need, programs } from '../support/programs.mjs';

const SIZE = { width: 1200, height: 900 };

async function withPuppeteer(t, options) {
  const browser = await puppeteer.launch({ defaultViewport: SIZE, timeout: 120_000, ...options });
  t.after(() => browser.close());
  const page = await browser.newPage();
  return {
    version: await browser.version(),
    goto: (url) => page.goto(url),
    reload: () => page.reload(),
    evaluate: (work, ...args) => page.evaluate(work, ...args),
    click: (x, y) => page.mouse.click(x, y),
    type: (text) => page.keyboard.type(text),
    async press(...keys) {
      for (const key of keys) await page.keyboard.down(key);
      for (const key of keys.toReversed()) await page.keyboard.up(key);
    },
    screenshot: () => page.screenshot(),
  };
}

export const chromium = (t) => withPuppeteer(t, { executablePath: findBrowser(), args: browserArgs });
export const firefox = (t) => withPuppeteer(t, { browser: 'firefox', executablePath: findFirefox() });

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts WebKitGTK's driver on a display of its own, and returns a function that sends it a command. */
async function startWebKitDriver(t) {
  need(programs.webkit, programs.xvfb);
  const screen = ['-screen', '0', `${SIZE.width}x${SIZE.height}x24`];
  const xvfb = spawn('Xvfb', ['-displayfd', '1', ...screen], { stdio: ['ignore', 'pipe', 'ignore'] });
  t.after(() => xvfb.kill());
  const display = String(await once(xvfb.stdout, 'data')).trim();

  const [port, home] = [await freePort(), mkdtempSync(join(tmpdir(), 'rte-webkit-'))];
  const env = { PATH: process.env.PATH, HOME: home, DISPLAY: `:${display}`, LANG: 'C.UTF-8' };
  // In a process group of its own, so that the browser ends with it.
  const driver = spawn('WebKitWebDriver', [`--port=${port}`], { env, stdio: 'ignore', detached: true });
  t.after(() => {
    process.kill(-driver.pid, 'SIGKILL');
    rmSync(home, { recursive: true, force: true, maxRetries: 5 });
  });

  async function send(path, body) {
    const init = body && { method: 'POST', body: JSON.stringify(body) };
    const response = await fetch(`http://127.0.0.1:${port}${path}`, init);
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error}: ${value.message}`);
    return value;
  }
  while (driver.exitCode === null && !(await send('/status').catch(() => false))) await sleep(100);
  return send;
}

const WEBDRIVER_KEYS = {
  Backspace: '\ue003',
  Enter: '\ue006',
  Shift: '\ue008',
  Control: '\ue009',
  End: '\ue010',
  ArrowLeft: '\ue012',
};

/**
 * The promises of a driver's script wait in WebKit until the page's next callback. After a ResizeObserver's, what they
 * go on to do is reported as a resize loop. A page's own script never runs that way.
 */
const inOwnTask = (work) =>
  `return new Promise((resolve) => setTimeout(resolve)).then(() => (${work})(...arguments))`;

export async function webkit(t) {
  const send = await startWebKitDriver(t);
  const { sessionId, capabilities } = await send('/session', { capabilities: {} });
  const command = (path, body) => send(`/session/${sessionId}/${path}`, body);
  const act = (type, actions) => command('actions', { actions: [{ type, id: type, actions }] });
  const strokes = (keys) => {
    const values = keys.map((key) => WEBDRIVER_KEYS[key] ?? key);
    return [
      ...values.map((value) => ({ type: 'keyDown', value })),
      ...values.toReversed().map((value) => ({ type: 'keyUp', value })),
    ];
  };
  return {
    version: `WebKitGTK/${capabilities.browserVersion}`,
    goto: (url) => command('url', { url }),
    reload: () => command('refresh', {}),
    evaluate: (work, ...args) => command('execute/sync', { script: inOwnTask(work), args }),
    click: (x, y) =>
      act('pointer', [
        { type: 'pointerMove', x, y },
        { type: 'pointerDown', button: 0 },
        { type: 'pointerUp', button: 0 },
      ]),
    type: (text) =>
      act(
        'key',
        [...text].flatMap((key) => strokes([key])),
      ),
    press: (...keys) => act('key', strokes(keys)),
    screenshot: async () => Buffer.from(await command('screenshot'), 'base64'),
  };
}
