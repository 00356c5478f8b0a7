import assert from 'node:assert/strict';
import { json } from 'node:stream/consumers';
import { test } from 'node:test';
import { openAiResolver } from '../../src/server/index.ts';
import { KEY, startProvider } from '../server/support/provider.mjs';
import { deferred } from '../server/support/servers.mjs';
import { longArticle, smallModel } from '../server/support/small-model.mjs';
import { aiHandler, newPage, pageWith, press, startSite, valueOf, visit } from './support.mjs';

const BLOCKS = longArticle(40);
const TEXT = BLOCKS.map(({ text }) => text).join('\n\n');
const HTML = BLOCKS.map(({ level, text }) =>
  level ? `<h${level}>${text}</h${level}>` : `<p>${text}</p>`,
).join('');
const PAGE = pageWith(`<rte-editor id="editor" ai-toolkit-url="/api/ai">${HTML}</rte-editor>`);

const open = async (t, api) => visit(await newPage(t), `${await startSite(t, PAGE, api)}/page`);
const proofread = (page) => page.evaluate(() => window.editor.aiToolkit.runQuickAction('proofread'));

function assertWhole(requests) {
  assert.ok(requests.length > 10);
  requests.sort((a, b) => a.part.index - b.part.index);
  assert.equal(requests.map(({ source }) => source).join('\n\n'), TEXT);
  assert.ok(requests.every(({ documentText }) => documentText === TEXT));
}

test('proofreading uploads at most 3 bytes for each character even where gzip is refused, and a resolver gets every field', async (t) => {
  const requests = [];
  const api = aiHandler(t, { resolver: (request) => (requests.push(request), { segments: [] }) });
  let bytes = 0;
  let refused = 0;
  function count(request, response) {
    bytes += Number(request.headers['content-length'] ?? 0);
    if (!request.headers['content-encoding']) return api(request, response);
    refused++;
    response.writeHead(415).end();
  }
  await proofread(await open(t, count));
  assertWhole(requests);
  assert.ok(refused >= 1 && refused <= 3);
  assert.ok(bytes <= 3 * TEXT.length, `${bytes / TEXT.length} bytes for each character`);
});

test('a backend of your own gets every field with every part', async (t) => {
  const requests = [];
  async function backend(request, response) {
    if (request.url !== '/api/ai') return response.writeHead(404).end();
    requests.push(await json(request));
    response.end('{ "segments": [] }');
  }
  await proofread(await open(t, backend));
  assertWhole(requests);
});

test('with 16,000 tokens of context, chat edits the last section and Summarize shows its progress', async (t) => {
  const model = smallModel();
  let gate = deferred();
  const isHeld = ({ messages }) =>
    messages.at(-1).role === 'tool' || messages[1].content.startsWith('<notes>');
  const { url } = await startProvider(t, async (response, body) => {
    if (isHeld(body)) await gate.promise;
    model(response, body);
  });
  const page = await open(
    t,
    aiHandler(t, { resolver: openAiResolver({ apiKey: KEY, baseUrl: url, model: 'm' }) }),
  );
  await page.evaluate(() => window.editor.aiToolkit.openChatPanel());
  await page.getByRole('textbox', { name: 'Message' }).fill('How does it end? And edit that.');
  await press(page, 'Send');
  await page.getByText('Reading the document…').waitFor();
  gate.resolve();
  await page.getByText('It ends: The keeper of gate 40 is Ada40.').waitFor();
  await page.getByText(/too long for this model to take at once/).waitFor();
  await press(page, 'Apply');
  assert.equal(await valueOf(page), HTML.replace('Ada40.', 'Ada40. Knock twice.'));

  gate = deferred();
  const summary = page.evaluate(() => window.editor.aiToolkit.runQuickAction('summarize'));
  await page.getByText('3 of 3 parts').waitFor();
  gate.resolve();
  assert.match((await summary)[0].text, /Ada1\..*Ada40\./);
});
