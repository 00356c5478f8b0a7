// What it costs to keep the page's HTML, and to merge edits into it.
import { tenTimes } from './growth.mjs';
import { call, openBare, openOurs } from './long-document.mjs';
import { inTurns, median } from './samples.mjs';

const WITHOUT_AI = { aiToolkitEnabled: false };

async function reading(bench, how, html) {
  const page = await openOurs({ ...bench, html }, WITHOUT_AI);
  await call(page, 'placeCaret');
  const { value, getData } = await call(page, 'readValue');
  await page.close();
  return [`ms to read value ${how}, beside getData()`, median(value), median(getData), 0.02];
}

/** The document as a manual's tools write it: void tags end in `/>`, and each heading has an empty anchor. */
function asXhtml(html) {
  let anchors = 0;
  return html
    .replace(/<((?:br|hr|img|col)\b(?:"[^"]*"|[^">])*?)\/?>/g, '<$1/>')
    .replaceAll('&nbsp;', '&#160;')
    .replace(/<h\d\b[^>]*>/g, (tag) => `${tag}<a id="anchor-${++anchors}"/>`);
}

async function entering(bench) {
  const [xhtml, clean] = [
    await openOurs({ ...bench, html: asXhtml(bench.html) }, WITHOUT_AI),
    await openOurs(bench, WITHOUT_AI),
  ];
  const times = await inTurns(15, {
    xhtml: () => call(xhtml, 'splitParagraph'),
    clean: () => call(clean, 'splitParagraph'),
  });
  await Promise.all([xhtml.close(), clean.close()]);
  return ['ms for Enter in XHTML, beside clean HTML', median(times.xhtml), median(times.clean), 1.5];
}

export async function source(bench) {
  const { html } = bench;
  const empty = { ...bench, html: '' };
  const ours = await openOurs(empty, WITHOUT_AI);
  const bare = await openBare(empty, ours);
  const commented = await call(ours, 'withComments', html);
  const times = await inTurns(5, {
    ours: () => call(ours, 'loadValue', html),
    bare: async () => (await call(bare, 'setData', ''), call(bare, 'setAndGetData', html)),
  });
  const tenfold = await call(ours, 'loadValue', tenTimes(html));
  await Promise.all([ours.close(), bare.close()]);
  return [
    await reading(bench, 'of the document as it is', html),
    await reading(bench, 'with comments around every block', commented),
    await reading(bench, 'in one div', `<div class="page">${html}</div>`),
    await entering(bench),
    ['ms to load, beside setData() and getData()', median(times.ours), median(times.bare), 1.15],
    ['ms to load ten times the size', tenfold, median(times.ours), 12],
  ];
}
