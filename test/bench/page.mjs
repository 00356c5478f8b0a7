import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { once } from 'node:events';
import { extname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { chromium } from 'playwright-core';
import { browserArgs, findBrowser } from '../support/find-browser.mjs';
import { generatedDocument, randomFrom } from './generated-document.mjs';

export const documentToUse = (file = process.argv[2]) =>
  file ? readFileSync(file, 'utf8') : generatedDocument();

const TYPES = { '.js': 'text/javascript', '.css': 'text/css' };
const packed = new Map();

/** The project's scripts and stylesheets, gzipped as a CDN would send them, and `pages` by their paths. */
function siteWith(pages) {
  return createServer(({ url }, response) => {
    const { pathname } = new URL(url, 'http://127.0.0.1');
    const type = TYPES[extname(pathname)];
    if (!(type ? existsSync(`.${pathname}`) : pathname in pages)) return void response.writeHead(404).end();
    if (!packed.has(pathname)) {
      const body = type
        ? readFileSync(`.${pathname}`)
        : `<!doctype html><meta charset="utf-8">${pages[pathname]}`;
      packed.set(pathname, gzipSync(body, { level: 9 }));
    }
    const body = packed.get(pathname);
    response
      .writeHead(200, {
        'content-type': type ?? 'text/html',
        'content-encoding': 'gzip',
        'content-length': body.length,
      })
      .end(body);
  });
}

/** Runs `work` with a function that gives a page in a browser profile of its own, and the address of the site. */
export async function withSite(pages, work) {
  const server = siteWith(pages);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  // A document may name remote images.
  const args = [...browserArgs, '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
  const browser = await chromium.launch({ executablePath: findBrowser(), args });
  try {
    await work(() => browser.newPage(), `http://127.0.0.1:${server.address().port}`, browser);
  } finally {
    await browser.close();
    server.close();
  }
}

export const BUNDLE = '<script type="module" src="/dist/cdn/rte-ai-editor.js"></script>';

/** Runs `work` with a page that has the built bundle, and `randomFrom`. `load()` loads it afresh. */
export function withPage(work) {
  return withSite({ '/': `<script>${randomFrom}</script>${BUNDLE}` }, async (newPage, site) => {
    const page = await newPage();
    const load = () => page.goto(site);
    await load();
    await work(page, load);
  });
}
