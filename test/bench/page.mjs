import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { once } from 'node:events';
import { chromium } from 'playwright-core';
import { browserArgs, findBrowser } from '../support/find-browser.mjs';

/** Seeded, so that a run can be repeated. Gives whole numbers below `limit`. */
export function randomFrom(seed) {
  return (limit) => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return Math.floor((seed / 2 ** 32) * limit);
  };
}

/** About 30,000 words in sections, with lists, and with tables whose cells repeat. */
function generatedDocument() {
  const random = randomFrom(1);
  const syllables = 'ka lo mi ne su ta ri po de va en or ul is am'.split(' ');
  const words = Array.from({ length: 3000 }, () =>
    Array.from({ length: 1 + random(3) }, () => syllables[random(15)]).join(''),
  );
  const word = () => words[random(1 + random(words.length))];
  const many = (count, make, glue = '') => Array.from({ length: count }, make).join(glue);
  const sentence = () =>
    `${many(5 + random(8), word, ' ').replace(/^./, (letter) => letter.toUpperCase())} <a href="/${word()}">${word()}</a> ${many(3 + random(6), word, ' ')}.`;
  const table = () =>
    `<table>${many(4, () => `<tr><td>${word()}</td><td>${random(2) ? 'Yes' : 'No'}</td></tr>`)}</table>`;
  return many(
    60,
    () =>
      `<h2>${word()} ${word()}</h2>${many(7, () => `<p>${many(2 + random(5), sentence, ' ')}</p>`)}<ul>${many(3, () => `<li>${sentence()}</li>`)}</ul>${table()}`,
  );
}

export const documentToUse = () =>
  process.argv[2] ? readFileSync(process.argv[2], 'utf8') : generatedDocument();

/** Runs `work` with a page that has the built bundle, and `randomFrom`. `load()` loads it afresh. */
export async function withPage(work) {
  const server = createServer(({ url }, response) => {
    const isScript = /^\/dist\/cdn\/[\w-]+\.js$/.test(url);
    response.writeHead(200, { 'content-type': isScript ? 'text/javascript' : 'text/html' });
    response.end(
      isScript
        ? readFileSync(`.${url}`)
        : `<!doctype html><meta charset="utf-8"><script>${randomFrom}</script><script type="module" src="/dist/cdn/rte-ai-editor.js"></script>`,
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const browser = await chromium.launch({ executablePath: findBrowser(), args: browserArgs });
  try {
    const page = await browser.newPage();
    // A document may name remote images.
    await page.route(
      (url) => url.hostname !== '127.0.0.1',
      (route) => route.abort(),
    );
    const load = () => page.goto(`http://127.0.0.1:${server.address().port}/`);
    await load();
    await work(page, load);
  } finally {
    await browser.close();
    server.close();
  }
}
