import assert from 'node:assert/strict';
import { test } from 'node:test';
import { LLMock } from '@copilotkit/aimock';
import { openAiResolver } from '../../src/server/index.ts';
import { EVERYTHING, callsTools } from '../server/support/mcp.mjs';
import {
  KEY,
  delta,
  fails,
  finish,
  frame,
  openStream,
  says,
  startProvider,
  streams,
} from '../server/support/provider.mjs';
import { deferred } from '../server/support/servers.mjs';
import { aiHandler, newPage, pageWith, press, startSite, valueOf, visit } from './support.mjs';

const TEXT = '<h2>Title</h2><p>Read teh <a href="/g"><strong>guide</strong></a> &amp; more.</p>';
const FIXED = TEXT.replace('teh', 'the');
const REPLY = '<segment id="s2">Read the <1>guide</1> &amp; more.</segment>\n<reason>A typo.</reason>';
const PAGE = pageWith(
  `<rte-editor id="editor" ai-toolkit-url="/api/ai" ai-toolkit-persistence-key="doc">${TEXT}</rte-editor>`,
);

async function open(t, baseUrl, options, wrap = (api) => api) {
  const api = aiHandler(t, { resolver: openAiResolver({ apiKey: KEY, baseUrl, model: 'm' }), ...options });
  return visit(await newPage(t), `${await startSite(t, PAGE, wrap(api))}/page`);
}
const proofread = (page) =>
  page.evaluate(() => window.editor.aiToolkit.openDialog({ presetMode: 'proofread', autoRun: true }));

test('a reply streams from the provider to the dialog, and is applied with its formatting intact', async (t) => {
  const seen = deferred();
  const provider = await startProvider(t, async (response) => {
    openStream(response).write(delta(REPLY.slice(0, 42)));
    await seen.promise;
    response.end(delta(REPLY.slice(42)) + finish());
  });
  const page = await open(t, provider.url);
  await proofread(page);
  await page.locator('.pane').getByText('Read the guide', { exact: true }).waitFor();
  seen.resolve();
  await page.getByText('11 tokens in, 7 out').waitFor();
  await page.getByText('A typo.').waitFor();
  assert.equal(await valueOf(page), TEXT);
  await press(page, 'Apply');
  assert.equal(await valueOf(page), FIXED);
});

test('the same from the toolbar, against an independent mock, where a proxy has no streaming route', async (t) => {
  const mock = new LLMock({ port: 0, host: '127.0.0.1' });
  mock.onMessage(/teh/, { content: REPLY });
  await mock.start();
  t.after(() => mock.stop());
  const withoutStreams = (api) => (request, response) =>
    request.url.endsWith('/stream') ? response.writeHead(404).end() : api(request, response);
  const page = await open(t, `${mock.url}/v1`, {}, withoutStreams);
  await press(page, 'Ask AI');
  await page.getByRole('menuitem', { name: 'Proofread' }).click();
  await page.locator('.rte-added').click();
  await press(page, 'Accept');
  assert.equal(await valueOf(page), FIXED);
});

const troubles = {
  'a refused key': [fails(401, { message: `Bad key ${KEY}` }), /key/i],
  'an error frame after two deltas': [
    streams(delta('Read'), delta(' the'), frame({ error: { message: 'Overloaded' } })),
    /Overloaded/,
  ],
  'the length limit': [streams(delta(REPLY), finish('length')), /length limit/],
  'a refusal': [streams(delta('No.'), finish('content_filter')), /declined/],
  'an early close': [streams(delta(REPLY)), /./],
};
test('a provider’s trouble reaches the writer as one plain message, and Apply is not offered', async (t) => {
  let step;
  const page = await open(t, (await startProvider(t, (response) => step(response))).url);
  for (const [what, [answer, words]] of Object.entries(troubles)) {
    step = answer;
    await proofread(page);
    const message = await page.locator('.dialog').getByRole('alert').innerText();
    assert.match(message, words, what);
    assert.ok(!message.includes(KEY));
    assert.equal(await page.getByRole('button', { name: 'Apply' }).count(), 0, what);
    await page.keyboard.press('Escape');
  }
  assert.equal(await valueOf(page), TEXT);
});

for (const [how, leave] of Object.entries({
  Stop: (page) => press(page, 'Stop'),
  'a closed tab': (page) => page.close(),
})) {
  test(`${how} closes the connection to a stalled provider`, async (t) => {
    const provider = await startProvider(t, (response) =>
      openStream(response).write(delta('<segment id="s2">Read on and on')),
    );
    const page = await open(t, provider.url);
    await proofread(page);
    await page.locator('.pane').getByText('Read on').waitFor();
    await leave(page);
    await provider.requests[0].closed;
  });
}

test('streamRequest gives deltas, the response and the whole text, with the page’s headers', async (t) => {
  const authorize = (request) =>
    request.headers.get('x-pass') === 'yes' ? { tenantId: 't', userId: 'u' } : null;
  const page = await open(t, (await startProvider(t, streams(delta('Hello '), delta('you'), finish()))).url, {
    authorize,
  });
  const heard = await page.evaluate(async () => {
    const { editor } = window;
    const calls = [];
    const note = (name) => (first) => calls.push([name, first.code ?? first.result ?? first]);
    const ask = () =>
      editor.aiToolkit.streamRequest({
        url: '/api/ai/stream',
        body: { prompt: 'Hi' },
        onResponse: note('response'),
        onDone: note('done'),
        onError: note('error'),
        onDelta: (_chunk, full) => (calls.full = full),
      });
    await ask().promise.catch(() => {});
    editor.aiToolkitHeaders = async () => ({ 'x-pass': 'yes' });
    const whole = await ask().promise;
    const aborted = ask();
    aborted.abort();
    return [...calls, calls.full, whole, await aborted.promise.catch(({ code }) => code)];
  });
  assert.deepEqual(heard, [
    ['error', 'unauthorized'],
    ['response', 'Hello you'],
    ['done', 'Hello you'],
    'Hello you',
    'Hello you',
    'stopped',
  ]);
});

test('an MCP tool shows progress and a result, and after a reload only the result is replayed', async (t) => {
  const provider = await startProvider(
    t,
    callsTools(['all-trigger-long-running-operation', { duration: 1, steps: 3 }]),
    says('It is done.'),
  );
  const page = await open(t, provider.url, { mcpServers: { all: { ...EVERYTHING, requireApproval: true } } });
  const openChat = () =>
    page.evaluate(() => {
      const { aiToolkit } = window.editor;
      aiToolkit.chat.registerToolDataCallback(({ type, toolName, data }, api) => {
        if (type === 'notification') api.insertTextReply(`Step ${data.progress} of ${data.total}`);
        else api.insertCustomElement(`<p><b>${toolName}</b>: <span>${data.content[0].text}</span></p>`);
      });
      aiToolkit.openChatPanel();
    });
  const reply = page.locator('.message.assistant');
  await openChat();
  await page.getByRole('textbox', { name: 'Message' }).fill('Run it');
  await page.keyboard.press('Enter');
  await press(page, 'Allow');
  await reply.getByRole('button', { name: 'Copy' }).waitFor();
  assert.match(
    await reply.innerText(),
    /^Step 1 of 3\s+Step 2 of 3[^]*all-trigger-long-running-operation: Long running operation completed[^]*It is done\./,
  );

  await page.evaluate(() => window.editor.aiToolkit.saveSuggestionLedger());
  await visit(page, page.url());
  await openChat();
  assert.match(
    await reply.innerText(),
    /^all-trigger-long-running-operation: Long running operation completed[^]*It is done\./,
  );
});

test('a chat edit changes only the blocks that it names', async (t) => {
  const page = await open(t, (await startProvider(t, says(`I mended it.\n${REPLY}`))).url);
  await press(page, 'AI Chat');
  await page.getByRole('textbox', { name: 'Message' }).fill('Mend the second block');
  await page.keyboard.press('Enter');
  await press(page, 'Apply');
  assert.deepEqual(
    [await valueOf(page), await page.locator('.assistant .rich').innerText()],
    [FIXED, 'I mended it.'],
  );
});

test('a model gets the picture that the writer asks about, unless it takes none, and gets none otherwise', async (t) => {
  const provider = await startProvider(
    t,
    says('No.'),
    says('Here.<set-image image="i2" alt="A red square"/>'),
    fails(400, { message: 'This model does not support image input.' }),
    says('A guess.'),
  );
  const page = await open(t, provider.url);
  await page.evaluate(() => {
    const canvas = Object.assign(document.createElement('canvas'), { width: 2000, height: 1000 });
    Object.assign(canvas.getContext('2d'), { fillStyle: 'red' }).fillRect(0, 0, 2000, 1000);
    window.editor.value = `<p>One <img src="data:image/png;base64,AAAA"></p><p><img src="${canvas.toDataURL()}"></p>`;
  });
  const say = (message) =>
    page.evaluate((message) => window.editor.aiToolkit.chat.sendMessage({ message }), message);
  for (const message of ['Is it too long? Imagine a reader.', 'Write the alt text.', 'What is in the photo?'])
    await say(message);
  const sent = provider.requests.map(
    ({ body }) => JSON.stringify(body).match(/data:image\/jpeg;base64,[^"]+/g) ?? [],
  );
  assert.deepEqual(
    sent.map(({ length }) => length),
    [0, 1, 1, 0],
  );
  assert.match(provider.requests[1].body.messages[0].content, /in this order: i2\./);
  const seen = await page.evaluate(async (src) => {
    const image = Object.assign(new Image(), { src });
    await image.decode();
    const context = document.createElement('canvas').getContext('2d');
    context.drawImage(image, 0, 0);
    return [
      image.width,
      image.height,
      ...context.getImageData(5, 5, 1, 1).data.map((value) => Math.round(value / 255)),
    ];
  }, sent[1][0]);
  assert.deepEqual(seen, [1024, 512, 1, 0, 0, 1]);
  await page.evaluate(() => window.editor.aiToolkit.openChatPanel());
  await page.getByText('This model cannot see pictures').waitFor();
});
