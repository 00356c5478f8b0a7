// Measures the editor beside its peers in one run. Usage: npm run bench -- [file] [--only load,typing,…] [--runs N]
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { documentToUse, withSite } from '../page.mjs';
import { load, loadPages } from './first-load.mjs';
import { growth } from './growth.mjs';
import { live } from './live.mjs';
import { WORK_PAGES, accepting, reply, stored, typing } from './long-document.mjs';
import { markdown } from './markdown.mjs';
import { limitRounds } from './samples.mjs';
import { source } from './source.mjs';
import { suggesting } from './suggesting.mjs';
import { versions } from './versions.mjs';
import { writing } from './writing.mjs';

const MEASURES = {
  load,
  typing,
  suggesting,
  writing,
  accepting,
  stored,
  reply,
  growth,
  source,
  markdown,
  versions,
  live,
};

const { values, positionals } = parseArgs({
  options: { only: { type: 'string' }, runs: { type: 'string' } },
  allowPositionals: true,
});
const names = values.only?.split(',') ?? Object.keys(MEASURES);
const unknown = names.find((name) => !Object.hasOwn(MEASURES, name));
if (unknown) throw new Error(`"${unknown}" is not one of ${Object.keys(MEASURES).join(', ')}.`);
if (values.runs && !/^[1-9]\d*$/.test(values.runs)) throw new Error('--runs takes a whole number above 0.');
if (values.runs) limitRounds(Number(values.runs));
const html = documentToUse(positionals[0] ?? '');

const shown = (number) => number && Number(number.toPrecision(3));

await withSite({ ...loadPages(html), ...WORK_PAGES }, async (newPage, site, browser) => {
  console.log(`Chromium ${browser.version()} on ${cpus().length} × ${cpus()[0].model}`);
  for (const name of names) {
    const table = {};
    const began = Date.now();
    console.log(`Measuring ${name}…`);
    // Without a peer, the limit is on our own figure.
    for (const [measure, ours, peer, limit] of await MEASURES[name]({ newPage, site, html })) {
      const ratio = ours / (peer ?? 1);
      table[measure] = {
        ours: shown(ours),
        ...(peer && { beside: shown(peer), ratio: shown(ratio) }),
        ...(limit && { limit, met: ratio <= limit }),
      };
    }
    console.table(table, ['ours', 'beside', 'ratio', 'limit', 'met']);
    console.log(`That took ${Math.round((Date.now() - began) / 1000)} s.`);
    if (Object.values(table).some(({ met }) => met === false)) process.exitCode = 1;
  }
});
