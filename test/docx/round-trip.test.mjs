// A review goes from the real editor through LibreOffice into another editor. ARTICLE names other HTML to try it on,
// and KEEP a folder for the files.
import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { test } from 'node:test';
import validate from '@ooxml-tools/validate';
import { newPage, pageWith, startSite, visit } from '../e2e/support.mjs';
import { imageUri } from './support.mjs';
import { savedByLibreOffice } from './word-files.mjs';

async function ownArticle() {
  const line = (at) =>
    `Bed ${at} had a <strong class="k">good year</strong> with plenty of rain,&nbsp;and <a href="/plan?bed=${at}" rel="x">the plan</a> says <a href="https://example.org/a#b">in <i>its</i> last part too</a> that <span style="color:#a00">more beans</span> should follow next spring.`;
  const section = (
    at,
  ) => `<h2 id="s${at}">Part ${at}</h2>${[1, 2, 3, 4, 5, 6, 7].map((step) => `<p class="lead">${line(10 * at + step)}</p>`).join('\n')}
    <ul><li>${line(`${at}a`)}</li><li>${line(`${at}b`)}</li></ul><blockquote><p>${line(`${at}c`)}</p></blockquote>`;
  const report = readFileSync(new URL('report.html', import.meta.url), 'utf8').replace(
    'PICTURE',
    await imageUri(60, 20),
  );
  return `${/<body[^>]*>([^]*)<\/body>/.exec(report)?.[1] ?? report}<p>See <img src="/demo/garden.svg" alt="Beds" width="90"> and <img src="/missing.png" alt="a sketch"> <q>here</q>.</p>
    <section class="widget" data-id="1"></section><p hidden>Hidden</p>${Array.from({ length: 14 }, (_, at) => section(at)).join('')}`;
}

/** Runs in the page: 100 suggestions of every kind, and 20 threads. */
async function review() {
  const { editor } = window;
  editor.aiToolkitChunkSize = 0;
  editor.aiToolkitResolver = ({ segments, tables }) => {
    const reply = { segments: [], insertions: [], operations: [] };
    const inText = (text) => [...text.matchAll(/(?<=(?:^|>)[^<]* )[a-z]{4,}(?= )/g)];
    const cell = segments.findLast((each) => each.cell?.table === 1);
    reply.operations.push({
      type: 'insert-row',
      after: cell.id,
      cells: Array.from({ length: tables[0].columns }, (_, at) => `New ${at}`),
    });
    const usable = segments.filter(
      ({ text, cell, kind }) => !cell && kind !== 'caption' && inText(text).length,
    );
    usable.slice(0, 99).forEach(({ id, text, kind }, at) => {
      const [{ 0: word, index }, reason] = [
        inText(text).at(at % inText(text).length),
        at % 3 ? undefined : `Reason ${at}`,
      ];
      const reword = (words) =>
        reply.segments.push({
          id,
          reason,
          text: text.slice(0, index) + words + text.slice(index + word.length),
        });
      const operate = (type, fields) => reply.operations.push({ type, reason, ...fields });
      const isPlain = !kind && usable[at + 1];
      if (at % 12 === 1) reword(`${word} indeed`);
      else if (at % 12 === 2) reword(`${word.slice(0, -1)}zz`);
      else if (at % 12 === 3)
        operate('format-text', { segment: id, quote: word, occurrence: 1, underline: true });
      else if (at % 12 === 4)
        reply.insertions.push({ after: id, reason, text: `Added ${at} with **stress**.` });
      else if (at % 24 === 5) operate('remove-blocks', { segments: [id] });
      else if (at % 12 === 6 && isPlain)
        operate('set-block', { segments: [id], as: at % 24 === 6 ? 'heading' : 'bulleted' });
      else if (at % 12 === 7 && isPlain) reword(`${word}.\n\nThen`);
      else if (at % 12 === 8)
        operate('format-text', {
          segment: id,
          quote: word,
          occurrence: 1,
          link: `https://example.org/${at}`,
        });
      else if (at % 24 === 9 && isPlain) operate('move-blocks', { segments: [id], after: usable[at + 2].id });
      else if (at % 12 === 10)
        reply.segments.push({ id, reason, text: text.slice(0, index) + text.slice(index + word.length + 1) });
      else reword(`other${at}`);
    });
    return reply;
  };
  const suggestions = await editor.aiToolkit.runQuickAction('rewrite');
  const words = editor.editor
    .getData()
    .replace(/<[^>]*>/g, '<')
    .match(/(?<= )\w+ \w+ \w+(?= )/g);
  const quotes = [...new Set(words)].sort((a, b) => b.length - a.length);
  const numbered = editor.editor.getData().match(/Bed \d+ had/g) ?? [];
  let count = 0;
  for (const quote of [...numbered, ...quotes]) {
    if (count === 20) break;
    editor.userName = `Reader ${count % 3}`;
    try {
      const { id } = editor.review.addComment({ quote, text: `Comment ${count}\nin two lines` });
      for (let reply = 0; reply <= count % 3; reply++) editor.review.reply(id, `Reply ${reply} to ${count}`);
      count++;
    } catch (error) {
      if (!/quote/.test(error.code)) throw error;
    }
  }
  for (const { id } of suggestions.slice(0, 4)) editor.review.reply(id, 'Is that so?');
}

const exported = async (page, options) =>
  Buffer.from(
    await page.evaluate(async (options) => {
      const blob = await window.editor.aiToolkit.exportDocx({ download: false, onWarning() {}, ...options });
      return [...new Uint8Array(await blob.arrayBuffer())];
    }, options),
  );

const importAsReview = (page, bytes) =>
  page.evaluate((bytes) => window.editor.importDocx(new Uint8Array(bytes), { as: 'review' }), [...bytes]);

const pendingIn = async (page) =>
  (await page.evaluate(() => window.editor.review.getSuggestions())).map(
    ({ kind, original, text, summary, reason, origin, author, createdAt, replies }) =>
      JSON.stringify({
        kind,
        original,
        text,
        // One place may be named by either of its neighbours.
        summary: summary?.replace(/^Move .*/, 'Move'),
        reason,
        by: origin === 'ai' ? 'AI' : author,
        minute: createdAt.slice(0, 16),
        replies: replies.map((reply) => `${reply.author}: ${reply.text}`),
      }),
  );

const acceptAll = (page) => page.evaluate(() => (window.editor.review.acceptAll(), window.editor.value));

test('100 suggestions and 20 threads come back from LibreOffice as they went, and nothing else does', async (t) => {
  const article = process.env.ARTICLE ? readFileSync(process.env.ARTICLE, 'utf8') : await ownArticle();
  const site = await startSite(t, pageWith('<rte-editor id="editor"></rte-editor>'));
  const opened = async () => {
    const page = await visit(await newPage(t), `${site}/page`);
    await page.evaluate((html) => void (window.editor.value = html), article);
    return page;
  };
  const [first, second] = await Promise.all([opened(), opened()]);
  const plain = await exported(first, { review: true });
  await first.evaluate(review);
  const sent = await pendingIn(first);
  assert.deepEqual(
    ['edit', 'comment'].map((kind) => sent.filter((each) => JSON.parse(each).kind === kind).length),
    [100, 20],
  );

  const file = await exported(first, { review: true });
  const [plainAgain, fileAgain] = savedByLibreOffice([plain, file]);
  if (process.env.KEEP)
    for (const [name, bytes] of Object.entries({ file, fileAgain, plainAgain }))
      writeFileSync(`${process.env.KEEP}/${name}.docx`, bytes);

  assert.deepEqual(await importAsReview(second, plainAgain), { suggestions: [], warnings: [] });

  assert.deepEqual((await importAsReview(second, fileAgain)).warnings, []);
  const back = await pendingIn(second);
  assert.deepEqual(
    { lost: sent.filter((each) => !back.includes(each)), new: back.filter((each) => !sent.includes(each)) },
    { lost: [], new: [] },
  );
  assert.equal(back.length, 120);

  await importAsReview(first, fileAgain);
  assert.deepEqual(await validate(file, 'docx'), []);
  assert.deepEqual(await pendingIn(first), sent, 'the editor that has them already gets none twice');
  assert.deepEqual(
    (await acceptAll(second)).split(/(?=<(?:p|li|h\d)\b)/),
    (await acceptAll(first)).split(/(?=<(?:p|li|h\d)\b)/),
  );

  const news = async () => {
    const { suggestions, warnings } = await importAsReview(first, fileAgain);
    const edits = suggestions.filter(({ kind }) => kind === 'edit');
    return [...edits.map(({ original, text, summary }) => `${original} → ${text} ${summary}`), ...warnings];
  };
  assert.deepEqual(await news(), [], 'what was accepted here does not come back');
  await first.evaluate(() => {
    const { editor, review } = window.editor;
    editor.execute('undo');
    review.rejectAll();
    editor.execute('insertText', { text: 'Typed after the export. ' });
  });
  assert.deepEqual(await news(), [], 'nor does what was rejected, or typed');
});
