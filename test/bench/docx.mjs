// Compares the Word export with @turbodocx/html-to-docx, and with itself on ten times the input.
// Usage: npm run build && node --expose-gc test/bench/docx.mjs article.html
import { readFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import rival from '@turbodocx/html-to-docx';
import { defaultTreeAdapter, parse, serialize } from 'parse5';
import { htmlToDocx } from '../../dist/esm/docx.js';

const ROUNDS = 5;
const LEAST_SPEED_UP = 2;
const MOST_GROWTH = 12;

/** The other library would download an image that is not a data URI. */
function dropRemoteImages(node) {
  for (const child of [...(node.childNodes ?? [])]) {
    const source = child.attrs?.find(({ name }) => name === 'src')?.value ?? '';
    if (child.nodeName === 'img' && !source.startsWith('data:')) defaultTreeAdapter.detachNode(child);
    else dropRemoteImages(child);
  }
  return node;
}

const [file] = process.argv.slice(2);
if (!file) {
  console.error('Name an HTML file: node --expose-gc test/bench/docx.mjs article.html');
  process.exit(2);
}
const page = dropRemoteImages(parse(readFileSync(file, 'utf8')));
const html = serialize(
  page.childNodes
    .find(({ nodeName }) => nodeName === 'html')
    .childNodes.find(({ nodeName }) => nodeName === 'body'),
);
const tenfold = html.repeat(10);
const quiet = { onWarning() {} };
const contenders = {
  ours: () => htmlToDocx(html, quiet),
  '@turbodocx/html-to-docx': () => rival(html),
  'ours, ten times the input': () => htmlToDocx(tenfold, quiet),
};

// They take turns, so that a busy moment costs each alike. The first round only warms up.
const times = Object.keys(contenders).map(() => []);
for (let round = 0; round <= ROUNDS; round++) {
  for (const [at, run] of Object.values(contenders).entries()) {
    globalThis.gc?.();
    const start = performance.now();
    await run();
    if (round) times[at].push(performance.now() - start);
  }
}

const medians = times.map((each) => each.sort((a, b) => a - b)[ROUNDS >> 1]);
const [speedUp, growth] = [medians[1] / medians[0], medians[2] / medians[0]];
console.log(
  `${Math.round(html.length / 1000)} kB, Node ${process.version}, ${availableParallelism()} × ${cpus()[0].model}`,
);
Object.keys(contenders).forEach((name, at) =>
  console.log(`${name.padEnd(28)}${medians[at].toFixed(0).padStart(7)} ms`),
);
console.log(`${speedUp.toFixed(1)} times as fast (target: at least ${LEAST_SPEED_UP})`);
console.log(`Ten times the input costs ${growth.toFixed(1)} times the time (target: at most ${MOST_GROWTH})`);
process.exitCode = speedUp >= LEAST_SPEED_UP && growth <= MOST_GROWTH ? 0 : 1;
