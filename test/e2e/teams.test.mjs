import assert from 'node:assert/strict';
import { test } from 'node:test';
import { memoryVault, openAiResolver } from '../../src/server/index.ts';
import { startServe } from '../server/support/cli.mjs';
import { KEY } from '../server/support/provider.mjs';
import { startRedis } from '../server/support/redis.mjs';
import { aiHandler, newPage, pageWith, press, startSite, valueOf, visit } from './support.mjs';

const TEXT = '<p>Teh first one.</p><p>A <a href="/x">secnod</a> one.</p><p>The thrid one.</p>';

async function reviewer(t, { base }, userName) {
  const page = await visit(await newPage(t), `${new URL(base).origin}/`);
  const open = async (value) => {
    // The demo has to finish setting itself up before its page is emptied.
    await page.waitForFunction(() => document.getElementById('colleague').onclick !== null);
    await page.evaluate(
      async (options) => {
        document.body.replaceChildren(
          (window.editor = Object.assign(document.createElement('rte-editor'), options)),
        );
        await window.editor.ready;
        window.editor.aiToolkit.openReviewPanel();
      },
      {
        value,
        userName,
        aiToolkitPersistenceKey: 'doc',
        aiToolkitSuggestionLedgerUrl: '/api/ai/ledger',
        aiToolkitReviewLogUrl: '/api/ai/review-log',
        aiToolkitReviewSyncInterval: 300,
      },
    );
  };
  await open(TEXT);
  // The page saves its value first, since an acceptance that was never saved returns to the queue.
  const reopen = async () => {
    const saved = await valueOf(page);
    await visit(page, page.url());
    await open(saved);
  };
  return Object.assign(page, { reopen });
}

const queueOf = (page) =>
  page.evaluate(() =>
    window.editor.aiToolkit
      .getSuggestions('all')
      .map(({ text, status, decidedBy }) => [text, status, decidedBy ?? '']),
  );
const decide = (page, how, nth) =>
  page.evaluate(
    ([how, nth]) => window.editor.aiToolkit[how](window.editor.aiToolkit.getSuggestions('all')[nth].id),
    [how, nth],
  );
const untilStatus = (page, nth, status) =>
  page.waitForFunction(
    ([nth, status]) => window.editor.aiToolkit.getSuggestions('all')[nth]?.status === status,
    [nth, status],
  );
const sync = (page) => page.evaluate(() => window.editor.aiToolkit.saveSuggestionLedger());

test('two browsers, on two server processes with one Redis', async (t) => {
  const redis = await startRedis(t);
  const servers = await Promise.all([0, 1].map(() => startServe(t, { RTE_AI_REDIS_URL: redis.url })));
  const [one, two] = [await reviewer(t, servers[0], 'One'), await reviewer(t, servers[1], '<b>Two</b>')];

  await t.test('converge, and the ledger edits no document', async () => {
    await one.evaluate(() => {
      for (const [quote, text] of [
        ['Teh', 'The'],
        ['secnod', 'second'],
        ['thrid', 'third'],
      ])
        window.editor.aiToolkit.addSuggestion({ quote, text });
    });
    await untilStatus(two, 2, 'pending');
    await decide(two, 'acceptSuggestion', 1);
    await untilStatus(one, 1, 'accepted');
    assert.deepEqual([await queueOf(one), await valueOf(one)], [await queueOf(two), TEXT]);
    await one.getByRole('button', { name: /^Filter/ }).click();
    await one.getByRole('menuitemradio', { name: 'Accepted' }).click();
    await press(one, 'Apply here');
    assert.deepEqual(
      [await valueOf(one), await valueOf(two)],
      Array(2).fill(TEXT.replace('secnod', 'second')),
    );
    await sync(one);
    assert.deepEqual((await queueOf(one))[1], ['second', 'accepted', '<b>Two</b>']);
  });

  await t.test('have exactly one winner when both decide at once, and the other is told', async () => {
    // Both writes are held until both are on their way.
    const held = [];
    for (const page of [one, two]) {
      await page.route(
        '**/ai/ledger',
        (route) => held.push(route) === 2 && held.forEach((each) => each.continue()),
        { times: 1 },
      );
    }
    await Promise.all([decide(one, 'acceptSuggestion', 0), decide(two, 'rejectSuggestion', 0)]);
    await Promise.all([one, two].map(sync));
    const [[, , winner]] = await queueOf(one);
    assert.deepEqual(await queueOf(two), await queueOf(one));
    const [won, lost] = winner === 'One' ? [one, two] : [two, one];
    assert.match(
      await lost.locator('.conflict').innerText(),
      new RegExp(`^${winner} (accepted|rejected) “Teh” first`),
    );
    assert.equal(await won.locator('.conflict').count(), 0);
  });

  await t.test(
    'keep a decision in the outbox while Redis is down, over a reload too, and recover alone',
    async () => {
      await redis.stop();
      await decide(one, 'rejectSuggestion', 2);
      await one.getByText('Offline · 1 change to send').waitFor();
      await one.reopen();
      await one.getByText('Offline · 1 change to send').waitFor();
      await redis.start();
      await untilStatus(two, 2, 'rejected');
      await one.getByText('Shared and up to date').waitFor();
    },
  );

  await t.test('list each decision that counted once, as text', async () => {
    await press(two, 'Activity');
    await two.locator('li.card').nth(2).waitFor();
    const lines = await two.locator('li.card .grow').allInnerTexts();
    assert.deepEqual([lines.length, lines[0], lines[2]], [3, 'One rejected', '<b>Two</b> accepted']);
  });

  await t.test('take no script, and no edit that differs from what it shows', async () => {
    const url = `${servers[0].base}/ai/ledger`;
    const { suggestions } = await (await fetch(`${url}?key=doc`)).json();
    const forged = (id, run) => {
      const record = structuredClone({
        ...suggestions.find(({ text }) => text === 'third'),
        id,
        status: 'pending',
        revision: 0,
        writeId: id,
      });
      Object.assign(record.change.edits[0].runs[0], run);
      return record;
    };
    const style = JSON.stringify({
      htmlSpan: { attributes: { onclick: 'x()' } },
      linkHref: 'javascript:x()',
    });
    await servers[0].send('/ai/ledger', {
      key: 'doc',
      suggestions: [forged('hidden', { text: 'other words' }), forged('script', { style })],
    });
    await two.evaluate(() => window.editor.aiToolkit.loadSuggestionLedger());
    assert.deepEqual(await two.evaluate(() => window.editor.aiToolkit.acceptAll().map(({ id }) => id)), [
      'script',
    ]);
    assert.ok((await valueOf(two)).endsWith('<p>The third one.</p>'));
  });

  await t.test('share changes of formatting and structure', async () => {
    const text = '<p>Our first step.</p><p>Then <a href="/x">another</a>.</p>';
    for (const page of [one, two]) await page.evaluate((text) => (window.editor.value = text), text);
    const operations = [
      { type: 'move-blocks', segments: ['s2'], before: 's1' },
      { type: 'format-text', segment: 's1', quote: 'first', bold: true },
    ];
    await one.evaluate(async (operations) => {
      window.editor.aiToolkitResolver = () => ({ operations });
      await window.editor.aiToolkit.runQuickAction('rewrite', { scope: 'document' });
    }, operations);
    await sync(one);
    await two.evaluate(async () => {
      await window.editor.aiToolkit.loadSuggestionLedger();
      window.editor.aiToolkit.acceptAll();
    });
    assert.equal(
      await valueOf(two),
      '<p>Then <a href="/x">another</a>.</p><p>Our <strong>first</strong> step.</p>',
    );
  });
});

test('<ai-key-settings> adds, lists and deletes a key, and never shows it again', async (t) => {
  const vault = memoryVault();
  const api = aiHandler(t, {
    resolver: openAiResolver({ apiKey: KEY, baseUrl: 'http://127.0.0.1:9/v1', model: 'm' }),
    vault,
    admin: { authorize: () => true },
  });
  const page = await newPage(t);
  await page.goto(
    `${await startSite(t, pageWith('<ai-key-settings id="keys" tenant="acme"></ai-key-settings>'), api)}/page`,
  );
  const warnsOnLeaving = () =>
    page.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));

  await page.getByText('fallback key is in use').waitFor();
  await page.getByLabel('API key').fill('secret-of-acme-123');
  await page.getByLabel('Endpoint').fill('http://127.0.0.1:9/other');
  await press(page, 'Save');
  assert.match(await page.getByRole('alert').innerText(), /endpoint/i);
  assert.deepEqual(
    [await warnsOnLeaving(), await page.getByLabel('API key').inputValue()],
    [true, 'secret-of-acme-123'],
  );

  await page.getByLabel('Endpoint').fill('');
  await page.keyboard.press('Enter');
  await page.getByText('own key').waitFor();
  assert.equal((await vault.getKey({ tenantId: 'acme', provider: 'openai' })).apiKey, 'secret-of-acme-123');
  assert.deepEqual([await warnsOnLeaving(), await page.getByLabel('API key').inputValue()], [false, '']);
  assert.doesNotMatch(await page.evaluate(() => window.keys.shadowRoot.innerHTML), /secret-of/);

  await press(page, 'Remove OpenAI');
  await press(page, 'Delete');
  await page.getByText('No key is stored.').waitFor();
});
