// Stores 1,000 suggestions, scrambles the document outside the editor, reloads, and checks where they attach.
// Each block carries a `data-block` number, which the editor keeps and anchors never read, to tell right from wrong.
/* global randomFrom */
import { documentToUse, withPage } from './page.mjs';

const SEEDS = [1, 2, 3, 4, 5];

async function store({ html, seed }) {
  const random = randomFrom(seed);
  const { body } = new DOMParser().parseFromString(html, 'text/html');
  body.querySelectorAll('p, h2, h3, h4, li, td, th').forEach((block, at) => (block.dataset.block = at));
  const editor = Object.assign(document.createElement('rte-editor'), {
    value: body.innerHTML,
    aiToolkitPersistenceKey: `seed ${seed}`,
    aiToolkitChunkSize: 0,
  });
  await document.body.appendChild(editor).ready;

  // The new word names its suggestion, and is the only trace that accepting leaves.
  editor.aiToolkitResolver = ({ segments }) => {
    const words = segments.flatMap((segment) =>
      Array.from(segment.text.matchAll(/(?<=^| )[A-Za-z]{3,}(?=$|[ ,.])/g), (match) => ({ segment, match })),
    );
    const picked = new Map();
    while (picked.size < 1000) {
      const at = random(words.length);
      if (![-3, -2, -1, 0, 1, 2, 3].some((step) => picked.has(at + step))) picked.set(at, picked.size);
    }
    for (const [at, number] of [...picked].sort(([a], [b]) => b - a)) {
      const { segment, match } = words[at];
      const end = match.index + match[0].length;
      segment.text = `${segment.text.slice(0, end)}QQ${number}Q${segment.text.slice(end)}`;
    }
    return { segments };
  };
  const { length: stored } = await editor.aiToolkit.runQuickAction('proofread');
  await editor.aiToolkit.saveSuggestionLedger();
  return { stored, before: editor.value };
}

/** The content with every stored suggestion accepted. The stored queue is left pending. */
async function acceptIn({ html, seed }) {
  const editor = Object.assign(document.createElement('rte-editor'), {
    value: html,
    aiToolkitPersistenceKey: `seed ${seed}`,
  });
  await document.body.appendChild(editor).ready;
  await editor.aiToolkit.loadSuggestionLedger();
  editor.aiToolkit.acceptAll();
  const { value } = editor;
  editor.editor.execute('undo');
  await editor.aiToolkit.saveSuggestionLedger();
  return value;
}

function scramble({ html, seed }) {
  const random = randomFrom(seed * 7919);
  const { body } = new DOMParser().parseFromString(html, 'text/html');
  const pick = (list) => list[random(list.length)];
  const paragraphs = () => body.querySelectorAll(':scope > p');
  const vocabulary = body.textContent.match(/[a-z]{3,}/g);
  const changes = {
    insert: () =>
      pick(body.children).after(
        Object.assign(document.createElement('p'), {
          textContent: `${Array.from({ length: 30 }, () => pick(vocabulary)).join(' ')}.`,
        }),
      ),
    // The hardest insertion: a second paragraph with the very same words.
    copy: () =>
      pick(body.children).after(
        Object.assign(document.createElement('p'), { innerHTML: pick(paragraphs()).innerHTML }),
      ),
    delete: () => pick(paragraphs()).remove(),
    move: () => {
      const [moved, place] = [pick(paragraphs()), pick(body.children)];
      if (moved !== place) place.after(moved);
    },
    reword: () => {
      const texts = [...pick(paragraphs()).childNodes].filter((node) => node instanceof Text);
      for (const text of texts.length ? [pick(texts), pick(texts)] : [])
        text.data = text.data.replace(/\b[a-z]{3,}\b/g, (word) => (random(4) ? word : pick(vocabulary)));
    },
  };
  const tenth = Math.ceil(paragraphs().length / 10);
  for (let round = 0; round < tenth; round++)
    for (const name of ['insert', 'delete', 'move', 'reword']) changes[name]();
  for (let round = 0; round < tenth / 5; round++) changes.copy();
  return body.innerHTML;
}

function judge({ truth, scrambled, outcome }) {
  const MARK = /QQ(\d+)Q/g;
  const parse = (html) => new DOMParser().parseFromString(html, 'text/html').body;
  const placesIn = (html) => {
    const places = new Map();
    for (const block of parse(html).querySelectorAll('[data-block], p, dd, dt, figcaption, caption')) {
      const text = block.textContent.replaceAll('\u00a0', ' ');
      for (const { 1: number, index } of text.matchAll(MARK)) {
        const [before, after] = [text.slice(0, index), text.slice(index)].map((side) =>
          side.replace(MARK, ''),
        );
        const sentence = before.split(/[.!?]\S*\s/).at(-1) + after.split(/(?<=[.!?])\S*\s/)[0];
        places.set(number, {
          block: block.closest('[data-block]')?.dataset.block,
          words: before.split(' ').length,
          sentence,
        });
      }
    }
    return places;
  };
  const [right, found, now] = [placesIn(truth), placesIn(outcome), parse(scrambled)];
  const counts = { untouched: 0, attached: 0, others: 0, wrong: 0 };
  for (const [number, { block, words, sentence }] of right) {
    const text =
      block === undefined ? now.textContent : now.querySelector(`[data-block="${block}"]`)?.textContent;
    const isUntouched = text?.replaceAll('\u00a0', ' ').includes(sentence);
    const place = found.get(number);
    if (isUntouched) counts.untouched++;
    if (place)
      counts[
        place.block !== block || place.words !== words ? 'wrong' : isUntouched ? 'attached' : 'others'
      ]++;
  }
  return counts;
}

await withPage(async (page, load) => {
  const rows = [];
  for (const seed of SEEDS) {
    const afresh = async (work, html) => (await load(), page.evaluate(work, { html, seed }));
    const { stored, before } = await afresh(store, documentToUse());
    const truth = await afresh(acceptIn, before);
    const scrambled = await page.evaluate(scramble, { html: before, seed });
    const counts = await page.evaluate(judge, {
      truth,
      scrambled,
      outcome: await afresh(acceptIn, scrambled),
    });
    const unchanged = truth.match(/QQ\d+Q/g).length;
    rows.push({
      seed,
      stored,
      unchanged,
      ...counts,
      share: `${((100 * counts.attached) / counts.untouched).toFixed(1)}%`,
    });
    if (counts.wrong || unchanged < 1000 || counts.attached < 0.98 * counts.untouched) process.exitCode = 1;
  }
  console.table(rows);
});
