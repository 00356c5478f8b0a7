// Runs the sweep of `sweep.js` on Markdown files, and prints each fault. `--spec` adds CommonMark's examples.
// Usage: node --import tsx test/source/markdown/sweep-files.mjs [--rounds N] [--spec] FILE…
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { tests } from 'commonmark-spec';
import { build } from 'esbuild';
import { chromium } from 'playwright-core';
import { sharedTextEnds } from '../../../src/edits/diff/matching.ts';
import { randomFrom } from '../../bench/generated-document.mjs';
import { browserArgs, findLightBrowser } from '../../support/find-browser.mjs';
import { SEED } from '../../support/seed.mjs';

const { values, positionals } = parseArgs({
  options: { rounds: { type: 'string', default: '4' }, spec: { type: 'boolean' } },
  allowPositionals: true,
});
const documents = [
  ...(values.spec
    ? tests.map(({ number, markdown }) => [`example ${number}`, markdown.replaceAll('→', '\t')])
    : []),
  ...positionals.map((file) => [file, readFileSync(file, 'utf8')]),
];

const { outputFiles } = await build({
  stdin: {
    contents: `import './src/index.ts'; export * from './test/source/markdown/sweep.js';`,
    resolveDir: '.',
  },
  ...{ bundle: true, write: false, globalName: 'tools', loader: { '.css': 'text' }, logLevel: 'error' },
});
const browser = await chromium.launch({ executablePath: findLightBrowser(), args: browserArgs });
try {
  const page = await browser.newPage({ offline: true });
  await page.addScriptTag({ content: `${outputFiles[0].text};${randomFrom}` });
  const start = () =>
    page.evaluate(() => {
      document.body.innerHTML =
        '<rte-editor value-format="markdown" style="display:none"></rte-editor>'.repeat(2);
      return Promise.all([...document.body.children].map(({ ready }) => ready)).then(() => {});
    });
  await start();
  const total = { documents: documents.length, judged: 0 };
  for (const [nth, [name, source]] of documents.entries()) {
    const { faults, isJudged } = await page
      .evaluate(
        ([source, seed, rounds]) =>
          window.tools.sweep(document.body.firstChild, source, {
            rounds,
            random: window.randomFrom(seed),
            second: document.body.lastChild,
          }),
        [source, SEED + nth, Number(values.rounds)],
      )
      .catch(
        async ({ message }) => (
          await start(),
          { faults: [{ fault: 'crash', message: message.slice(0, 600), value: source }] }
        ),
      );
    total.judged += Number(!!isJudged);
    for (const { value, ...fault } of faults) {
      total[fault.fault] = (total[fault.fault] ?? 0) + 1;
      const [head, tail] = sharedTextEnds(source, value);
      const [was, is] = [source, value].map((text) =>
        text.slice(Math.max(0, head - 60), text.length - tail + 60).slice(0, 400),
      );
      console.log(name, JSON.stringify({ ...fault, was, is }));
    }
  }
  console.log(total);
} finally {
  await browser.close();
}
