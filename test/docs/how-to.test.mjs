// Runs the examples of the how-to pages as they are printed, and follows each page's steps.
import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { promisify } from 'node:util';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import express from 'express';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { eventually, newPage, press } from '../e2e/support.mjs';
import { agentOn } from '../server/support/agent.mjs';
import { KEY, says, startProvider } from '../server/support/provider.mjs';
import { listen } from '../server/support/servers.mjs';
import { BUILT_ROOT } from '../support/built.mjs';
import { setUpExample } from './example.mjs';

const REPLY = '<segment id="s1">Read <1>the guide</1> first.</segment>\n<reason>A typo.</reason>';
const MISSPELT = '<p>Read <a href="/guide">teh guide</a> first.</p>';
const PROOFREAD = '<p>Read <a href="/guide">the guide</a> first.</p>';

async function newTab(t) {
  const page = await newPage(t);
  // The quick build from source loads CKEditor from this path, which the examples have no reason to serve.
  const root = BUILT_ROOT;
  await page.route('**/dist/ckeditor/*', (route) =>
    route.fulfill({ path: join(root, new URL(route.request().url()).pathname) }),
  );
  return page;
}

async function open(page, url) {
  await page.goto(url);
  await page.evaluate(async () => {
    await customElements.whenDefined('rte-editor');
    await document.querySelector('rte-editor').ready;
  });
  return page;
}

const inEditor = (page, action, argument) => page.locator('rte-editor').evaluate(action, argument);
const valueIn = (page) => inEditor(page, (editor) => editor.value.trim());
const serveFolder = (t, folder) => listen(t, express().use(express.static(folder)));

async function typeAtEnd(page, words) {
  await inEditor(page, ({ editor }) => {
    editor.focus();
    editor.model.change((writer) => writer.setSelection(editor.model.document.getRoot().getChild(0), 'end'));
  });
  await page.keyboard.type(words);
}

async function suggestionWith(page, wanted) {
  const found = await page.waitForFunction(
    (wanted) =>
      document
        .querySelector('rte-editor')
        ?.review?.getSuggestions('all')
        .find(({ status, text }) => status === wanted.status && text.includes(wanted.text)),
    { status: 'pending', ...wanted },
  );
  return found.jsonValue();
}

async function acceptNext(page) {
  await inEditor(page, (editor) => editor.focus());
  await page.keyboard.press('Alt+ArrowDown');
  await page.locator('.rte-balloon').waitFor();
  await page.keyboard.press('Alt+Enter');
}

async function proofreadAndAccept(page, example) {
  await press(page, 'Ask AI');
  await page.getByRole('menuitem', { name: 'Proofread' }).click();
  await suggestionWith(page, { text: 'the' });
  assert.equal(await valueIn(page), MISSPELT);
  await acceptNext(page);
  assert.equal(await valueIn(page), example.promises(PROOFREAD));
}

/** The check of an example that logs `count` lines, each as its comment says, and then shows `card` in the drawer. */
const logsItsComments = (count, card) => async (t, example) => {
  const page = await newTab(t);
  const logged = [];
  page.on('console', (message) => message.type() === 'log' && logged.push(message.text().trim()));
  await page.goto(await serveFolder(t, example.folder));
  await page.locator('ai-review-drawer').getByText(card).waitFor();
  const comments = example.files['index.html'].matchAll(/console\.log\(.*; \/\/ (.*)/g);
  assert.deepEqual(
    logged,
    Array.from(comments, (match) => match[1]),
  );
  assert.equal(logged.length, count);
};

const CHECKS = {
  async form(t, example) {
    const page = await open(await newTab(t), await example.start(['server.mjs']));
    await typeAtEnd(page, ' today');
    await Promise.all([page.waitForEvent('load'), press(page, 'Save')]);
    const saved = example.promises('<p class="lead">Caf&eacute; <em>opens today</em></p>');
    assert.equal(example.read('article.html'), `${saved}\n`);
    assert.equal(await page.locator('rte-editor').getAttribute('value'), `${saved}\n`);
  },

  /** The tests in test/frameworks build and run the apps that this page quotes. */
  frameworks(t, { files }) {
    const apps = new Set(Object.keys(files).map((file) => file.split('/')[1]));
    assert.deepEqual([...apps], ['vue', 'react', 'angular']);
    for (const [file, code] of Object.entries(files)) assert.equal(code, readFileSync(file, 'utf8'), file);
  },

  async 'connect-a-model'(t, example) {
    const provider = await startProvider(t, says(REPLY));
    const env = { MODEL_KEY: KEY, MODEL_URL: provider.url, MODEL_NAME: 'm' };
    await proofreadAndAccept(await open(await newTab(t), await example.start(['server.mjs'], env)), example);
    assert.equal(provider.requests[0].headers.authorization, `Bearer ${KEY}`);
  },

  async 'own-backend'(t, example) {
    const completion = (reason) => (response) =>
      response.end(JSON.stringify({ choices: [{ message: { content: REPLY }, finish_reason: reason }] }));
    const provider = await startProvider(t, completion('stop'), completion('length'));
    const env = { MODEL_KEY: KEY, MODEL_URL: `${provider.url}/v1`, MODEL_NAME: 'm' };
    const page = await open(await newTab(t), await example.start(['server.mjs'], env));
    await proofreadAndAccept(page, example);

    const [{ url, headers, body }] = provider.requests;
    assert.deepEqual(
      [url, headers.authorization, body.model],
      ['/v1/chat/completions', `Bearer ${KEY}`, 'm'],
    );
    assert.equal(body.messages[0].role, 'system');
    assert.match(body.messages.at(-1).content, /Read <1>teh guide<\/1> first\./);
    const cutShort = inEditor(page, (editor) =>
      editor.aiToolkit.runQuickAction('proofread').catch(({ code }) => code),
    );
    assert.equal(await cutShort, 'incomplete-reply');
  },

  'review-from-code': logsItsComments(3, 'Morning or evening?'),

  'newer-version': logsItsComments(2, 'Friday'),

  async 'shared-review'(t, example) {
    const address = await example.start(['server.mjs']);
    const ben = await open(await newTab(t), `${address}?user=ben`);
    const ada = await open(await newTab(t), `${address}?user=ada`);
    // The editor knows Ben's role once the ledger has answered.
    await inEditor(ben, (editor) => editor.review.loadSuggestionLedger());
    await typeAtEnd(ben, ' sharply');
    assert.equal((await suggestionWith(ada, { text: 'sharply' })).author, 'Ben');
    assert.deepEqual([await valueIn(ada), await valueIn(ben)], Array(2).fill('<p>Sales rose</p>'));

    await acceptNext(ada);
    assert.equal(await valueIn(ada), example.promises('<p>Sales rose sharply</p>'));
    assert.equal((await suggestionWith(ben, { text: 'sharply', status: 'accepted' })).decidedBy, 'Ada');
    assert.equal(await valueIn(ben), '<p>Sales rose sharply</p>');
  },

  async 'edit-together'(t, example) {
    const address = await example.start(['server.mjs']);
    const [ada, ben] = [
      await open(await newTab(t), `${address}?user=ada`),
      await open(await newTab(t), `${address}?user=ben`),
    ];
    await ada.getByText('Saved', { exact: true }).waitFor();
    await typeAtEnd(ada, ' sharply');
    await ben.getByText('Sales rose sharply').waitFor();
    await ben.locator('.rte-peer-name', { hasText: 'Ada' }).waitFor();
    await typeAtEnd(ben, ' in May');
    const saved = example.promises("<p class='lead'>Sales rose sharply in May</p>");
    await eventually(async () => assert.equal(await (await fetch(`${address}saved`)).text(), saved));
  },

  async 'suggest-in-a-job'(t, example) {
    const address = await example.start(['server.mjs']);
    const job = async () =>
      (
        await promisify(execFile)(process.execPath, ['job.mjs', address], { cwd: example.folder, env: {} })
      ).stdout.trim();
    assert.equal(await job(), example.promises('about: 1 new'));
    assert.equal(await job(), example.promises('about: 0 new'));
    const page = await open(await newTab(t), address);
    await suggestionWith(page, { text: 'Zenith', status: 'pending' });
    await acceptNext(page);
    const saved = example.promises("<p class='lead'>Zenith makes tools.</p>");
    await eventually(async () =>
      assert.equal((await (await fetch(`${address}api/document?key=about`)).json()).html, saved),
    );
  },

  async word(t, example) {
    const page = await open(await newTab(t), await serveFolder(t, example.folder));
    const [download] = await Promise.all([page.waitForEvent('download'), press(page, 'Download for Word')]);
    assert.equal(download.suggestedFilename(), example.promises('Notice.docx'));

    // In place of Word, the test changes the word in the file's XML.
    const parts = unzipSync(readFileSync(await download.path()));
    parts['word/document.xml'] = strToU8(strFromU8(parts['word/document.xml']).replace('Monday', 'Tuesday'));
    const file = {
      name: 'Notice.docx',
      mimeType: 'application/octet-stream',
      buffer: Buffer.from(zipSync(parts)),
    };
    await page.getByLabel('Review a Word file').setInputFiles(file);
    await suggestionWith(page, { text: 'Tuesday' });
    await page.locator('ai-review-drawer[open]').waitFor();
    await acceptNext(page);
    const accepted = '<p class="lead">The shop opens on <strong>Tuesday</strong>.</p>';
    assert.equal(await valueIn(page), example.promises(accepted));
  },

  async 'outside-agent'(t, example) {
    const [npx, program, ...args] = example.codeIn('sh').trim().split(' ');
    assert.equal(npx, 'npx');
    const { bin } = JSON.parse(example.read('node_modules/rte-ai-editor/package.json'));
    const address = await example.start([
      join('node_modules/rte-ai-editor', bin[program]),
      ...args,
      '--port',
      '0',
    ]);

    const { command, args: paths } = JSON.parse(example.codeIn('json')).mcpServers.documents;
    const transport = new StdioClientTransport({
      command,
      args: paths.map((path) => path.replace('/PATH/TO', example.folder)),
      cwd: example.folder,
    });
    const agent = await agentOn(t, transport);
    const key = 'welcome.html';
    const { version, segments } = await agent.call('read_document', { key });
    const [{ id, text }] = segments;
    await agent.call('suggest', { key, version, segments: [{ id, text: text.replace('teh', 'the') }] });
    await agent.client.close();

    const page = await newTab(t);
    await page.goto(address);
    await page.getByRole('link', { name: 'Welcome' }).click();
    assert.equal((await suggestionWith(page, { text: 'the' })).author, 'Test agent');
    const original = example.files['site/welcome.html'];
    await page.getByText('Saved', { exact: true }).waitFor();
    assert.equal(example.read('site/welcome.html'), original);
    await acceptNext(page);
    await eventually(() => assert.equal(example.read('site/welcome.html'), original.replace('teh', 'the')));
  },
};

for (const name of readdirSync('docs/how-to').map((file) => file.replace(/\.md$/, ''))) {
  test(`the example in how-to/${name}.md does what the page says`, async (t) => {
    assert.ok(CHECKS[name], 'Add a check for this page.');
    await CHECKS[name](t, await setUpExample(t, `docs/how-to/${name}.md`));
  });
}

test('the example on the first screen of the README proofreads with no model', async (t) => {
  const example = await setUpExample(t, 'README.md');
  const html = `<!doctype html>${example.codeIn('html')}`;
  const site = express().get('/', (request, response) => response.send(html));
  const page = await open(await newTab(t), await listen(t, site.use(express.static(example.folder))));
  await press(page, 'Ask AI');
  await page.getByRole('menuitem', { name: 'Proofread' }).click();
  await suggestionWith(page, { text: '' });
  await inEditor(page, (editor) => editor.review.acceptAll());
  assert.equal(await valueIn(page), '<p>A first draft, to proofread.</p>');
});
