// Measures `review --style` on generated files of 1,000 words, half HTML and half Markdown, against only parsing them.
// Each figure is the processor time of a process of its own, with its start.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { randomFrom } from './generated-document.mjs';

const FILES = Number(process.argv[2] ?? 1000);
const USAGE = `data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;
const PARSE = `
  import { readFileSync, readdirSync } from 'node:fs';
  import { fromMarkdown } from 'mdast-util-from-markdown';
  import { gfm } from 'micromark-extension-gfm';
  import { parseFragment } from 'parse5';
  for (const name of readdirSync(process.argv[1]).filter((name) => !name.startsWith('.'))) {
    const text = readFileSync(process.argv[1] + '/' + name, 'utf8');
    name.endsWith('.md') ? fromMarkdown(text, { extensions: [gfm()] }) : parseFragment(text);
  }`;
const WORDS = 'the garden needs water every morning and some shade when summer comes to our small town'.split(
  ' ',
);

/** A folder in which one file in `every` has the avoided term, three times. */
function siteOf(count, every) {
  const [folder, random] = [mkdtempSync(join(tmpdir(), 'rte-')), randomFrom(1)];
  const words = (length) => Array.from({ length }, () => WORDS[random(WORDS.length)]).join(' ');
  for (let at = 0; at < count; at++) {
    const isMarkdown = at % 2;
    const blocks = Array.from({ length: 20 }, (_, nth) => {
      const term = Math.floor(at / 2) % every === 0 && nth % 7 === 0 ? 'Acme' : 'we';
      const [heading, start, bold, link, end] = [2, 20, 2, 3, 22].map(words);
      return isMarkdown
        ? `${nth % 4 ? '' : `## ${heading}\n\n`}${start} **${bold}** ${term} [${link}](/a)\n${end}.\n`
        : `${nth % 4 ? '' : `<h2>${heading}</h2>\n`}<p>${start} <b>${bold}</b> ${term} <a href="/a">${link}</a>\n${end}.</p>`;
    });
    writeFileSync(join(folder, `${at}.${isMarkdown ? 'md' : 'html'}`), blocks.join('\n'));
  }
  writeFileSync(join(folder, '.style.json'), JSON.stringify({ terms: [{ use: 'Zenith', avoid: ['Acme'] }] }));
  return folder;
}

function measure(...args) {
  const { stderr, status } = spawnSync(process.execPath, ['--import', USAGE, ...args], {
    env: {},
    encoding: 'utf8',
  });
  if (status > 1) throw new Error(stderr);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split('\n').at(-1));
  return { seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: Math.round(maxRSS / 1024) };
}

console.log(`Node ${process.version}, ${availableParallelism()} × ${cpus()[0].model}`);
for (const every of [10, 1]) {
  const [few, all] = [siteOf(FILES / 10, every), siteOf(FILES, every)];
  const review = (folder) =>
    measure('dist/server/cli.js', 'review', folder, '--style', join(folder, '.style.json'));
  const [parsing, small, large] = [
    measure('--input-type=module', '-e', PARSE, all),
    review(few),
    review(all),
  ];
  console.log(
    `${FILES} files, 1 in ${every} with findings: ${large.seconds.toFixed(1)} s and ${large.megabytes} MB; ` +
      `${(large.seconds / parsing.seconds).toFixed(1)} times parsing (${parsing.seconds.toFixed(1)} s); ` +
      `${(large.seconds / small.seconds).toFixed(1)} times a tenth of the files`,
  );
  for (const folder of [few, all]) rmSync(folder, { recursive: true });
}
