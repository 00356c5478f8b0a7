// Runs the sweep of `sweep.js` on HTML files, or on JSON lists of `{ html }`, and prints each fault.
// `--out` writes the value after each edit as a line of JSON, for another program to judge.
// Usage: node --import tsx test/source/sweep-files.mjs [--rounds N] [--load] [--suggest] [--out FILE] FILE…
import { appendFileSync, readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { splitPage } from '../../src/html/page.ts';
import { randomFrom } from '../bench/generated-document.mjs';
import { browserArgs, findLightBrowser } from '../support/find-browser.mjs';
import { SEED } from '../support/seed.mjs';

const { values, positionals } = parseArgs({
  options: {
    rounds: { type: 'string', default: '2' },
    load: { type: 'boolean' },
    suggest: { type: 'boolean' },
    out: { type: 'string' },
  },
  allowPositionals: true,
});
const documents = positionals.flatMap((file) => {
  const text = readFileSync(file, 'utf8');
  if (!file.endsWith('.json')) return [[file, splitPage(text, 'utf-8').body]];
  return JSON.parse(text).map(({ html }, at) => [`${file}#${at}`, html]);
});

const { outputFiles } = await build({
  stdin: { contents: `import './src/index.ts'; export * from './test/source/sweep.js';`, resolveDir: '.' },
  ...{
    bundle: true,
    write: false,
    globalName: 'tools',
    target: 'es2022',
    loader: { '.css': 'text' },
    logLevel: 'error',
  },
});
const browser = await chromium.launch({ executablePath: findLightBrowser(), args: browserArgs });
try {
  const page = await browser.newPage({ offline: true });
  await page.addScriptTag({ content: `${outputFiles[0].text};${randomFrom}` });
  await page.evaluate(async () => {
    document.body.innerHTML = '<rte-editor style="display:none"></rte-editor>'.repeat(2);
    for (const element of document.body.children) await element.ready;
  });
  const total = {};
  for (const [name, html] of documents) {
    const {
      made,
      faults,
      isXml,
      values: results,
    } = await page.evaluate(
      async ([html, seed, { rounds, load, suggest, out }]) => {
        const [first, second] = document.body.children;
        const options = { rounds: Number(rounds), random: window.randomFrom(seed), second: load && second };
        const { faults, ...rest } = await window.tools.sweep(first, html, { ...options, suggests: suggest });
        return { ...rest, values: out ? rest.values : [], faults: faults.map(window.tools.describeFault) };
      },
      [html, Number(SEED) + html.length, values],
    );
    for (const value of results) appendFileSync(values.out, `${JSON.stringify({ name, value })}\n`);
    for (const [edit, count] of Object.entries(made)) total[edit] = (total[edit] ?? 0) + count;
    console.log(
      `${name}${isXml ? ' (XML)' : ''}: ${Object.values(made).reduce((a, b) => a + b, 0)} edits, ${faults.length} faults`,
    );
    for (const fault of faults) console.log(fault);
    if (faults.length) process.exitCode = 1;
  }
  console.log(total, `${Object.values(total).reduce((a, b) => a + b, 0)} edits in all`);
} finally {
  await browser.close();
}
