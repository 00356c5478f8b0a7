// Against the build
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { test } from 'node:test';
import { build } from 'esbuild';
import { WebSocketServer } from 'ws';
import { lmdbStore } from '../../src/server/index.ts';
import { folderWith } from '../server/support/folder.mjs';
import { aiHandler, eventually, newPage, pageWith, press, startSite, valueOf, visit } from './support.mjs';

const PAGE = pageWith(`<rte-editor id="editor" ai-toolkit-persistence-key="doc"></rte-editor>
  <script type="module">
    const { user, value = '', url } = Object.fromEntries(new URLSearchParams(location.search));
    Object.assign(editor, { value, aiToolkitHeaders: () => ({ 'x-user': user }), collaborationUrl: url });
  </script>`);

/** A server with roles that the test may change. Each person reaches it through a line that the test can cut. */
async function startTeam(t, roles = {}) {
  const options = {
    store: lmdbStore({ directory: folderWith(t, {}) }),
    authorize: ({ headers }) => {
      const [userId, tenantId] = headers.get('x-user').split('@');
      return { userId, tenantId, name: userId };
    },
    access: ({ userId }) => roles[userId] ?? 'decide',
  };
  const site = await startSite(t, PAGE, (request, response) => api(request, response));
  const api = aiHandler(t, { ...options, allowedOrigins: [site] });
  const { port } = new URL(await startSite(t, '', api));

  async function person(user, value = '', { isCut = false } = {}) {
    const sockets = new Set();
    const line = createServer((socket) => {
      if (isCut) return socket.destroy();
      const other = connect(port, '127.0.0.1');
      for (const each of [socket, other]) sockets.add(each.on('error', () => {}));
      socket.pipe(other).pipe(socket);
    }).listen(0, '127.0.0.1');
    await once(line, 'listening');
    const cut = () => ((isCut = true), sockets.forEach((socket) => socket.destroy()));
    t.after(() => (cut(), line.close()));
    const url = `ws://127.0.0.1:${line.address().port}/api/ai/collaboration`;
    const page = await visit(await newPage(t), `${site}/page?${new URLSearchParams({ user, value, url })}`);
    return Object.assign(page, { cut, mend: () => (isCut = false) });
  }
  const deleteRecords = () =>
    fetch(`${site}/api/ai/ledger?key=doc`, { method: 'DELETE', headers: { 'x-user': 'admin' } });
  return { person, deleteRecords };
}

const is = (page, connection) =>
  page.waitForFunction((wanted) => window.editor.connection === wanted, connection);
const isLocked = (page) => page.evaluate(() => window.editor.isReadOnly);
const allHave = (pages, html) =>
  eventually(async () =>
    assert.deepEqual(
      await Promise.all(pages.map(valueOf)),
      pages.map(() => html),
    ),
  );

async function typeAfter(page, words, keys) {
  await page.waitForFunction(() => !window.editor.isReadOnly);
  await page.getByText(words, { exact: true }).click();
  await page.keyboard.type(keys);
}

/** Resolves once what the page has begun to write to IndexedDB is there. */
const stored = (page) => page.waitForTimeout(500);

test('of pages that arrive together, one initial value is used, and a later page gets the shared text', async (t) => {
  const { person } = await startTeam(t);
  const values = ['<p>Ada</p>', '<p>Ben</p>'];
  const pages = await Promise.all(values.map((value, at) => person(`user${at}`, value)));
  for (const page of pages) await is(page, 'synced');
  const value = await valueOf(pages[0]);
  assert.ok(values.includes(value), value);
  await allHave([...pages, await person('cleo', '<p>Stale</p>')], value);
});

test('offline work outlasts a reload, and merges on return', async (t) => {
  const { person } = await startTeam(t);
  const [ada, ben] = [await person('Ada', '<p>One</p><p>Two</p>'), await person('Ben')];
  await allHave([ada, ben], '<p>One</p><p>Two</p>');
  await is(ada, 'synced');
  ada.cut();
  await ada.getByTitle('Offline. Edits stay on this device.').waitFor();
  await ben.waitForFunction(() => !window.editor.peers.length);
  await typeAfter(ada, 'Two', ' offline');
  await typeAfter(ben, 'One', ' online');
  await stored(ada);
  await visit(ada, ada.url());
  await typeAfter(ada, 'Two offline', ' again');
  assert.equal(await ada.evaluate(() => window.editor.connection), 'offline');
  ada.mend();
  await allHave([ada, ben], '<p>One online</p><p>Two offline again</p>');
  await is(ada, 'synced');
  await ben.getByRole('button', { name: 'Ada: Editing' }).waitFor();
});

test('a browser that has never had the document stays locked, and says why', async (t) => {
  const ada = await (await startTeam(t)).person('Ada', '<p>One</p>', { isCut: true });
  await ada.getByText('The text is locked until it arrives.').waitFor();
  assert.equal(await isLocked(ada), true);
  ada.mend();
  await typeAfter(ada, 'One', '!');
  await is(ada, 'synced');
});

test('offline edits are merged into a document that was deleted and started anew', async (t) => {
  const { person, deleteRecords } = await startTeam(t);
  const ada = await person('Ada', '<p>One</p><p>Two</p>');
  await is(ada, 'synced');
  ada.cut();
  await is(ada, 'offline');
  await typeAfter(ada, 'Two', ' offline');
  await stored(ada);
  assert.equal((await deleteRecords()).status, 200);
  const ben = await person('Ben', '<h2>New</h2><p>One</p><p>Two</p>');
  await is(ben, 'synced');
  ada.mend();
  await visit(ada, ada.url());
  await allHave([ada, ben], '<h2>New</h2><p>One</p><p>Two offline</p>');
});

test('edits that a lost role no longer allows wait in the browser, and a refusal locks the text', async (t) => {
  const roles = {};
  const { person } = await startTeam(t, roles);
  const [ada, ben] = [await person('Ada', '<p>One</p>'), await person('Ben')];
  await allHave([ada, ben], '<p>One</p>');
  await is(ben, 'synced');
  ben.cut();
  await typeAfter(ben, 'One', ' more');
  roles.Ben = 'read';
  ben.mend();
  await ben.getByText('Some of your edits were not shared').waitFor();
  await allHave([ada, ben], '<p>One</p>');
  assert.equal(await isLocked(ben), true);
  roles.Ben = 'decide';
  await allHave([ada, ben], '<p>One more</p>');
  roles.Ben = 'none';
  await is(ben, 'refused');
  assert.equal(await isLocked(ben), true);
});

/** Opens the page again with other settings, in this tab or with `newTab` in another of the same browser. */
async function reopen(page, settings, newTab) {
  const url = new URL(page.url());
  for (const [name, value] of Object.entries(settings)) url.searchParams.set(name, value);
  return visit(newTab ? await page.context().newPage() : page, url.href);
}

test('the browser’s copy is neither shown to a refused user, nor merged into another tenant’s document', async (t) => {
  const ada = await (await startTeam(t, { Eve: 'none' })).person('Ada@acme', '<p>One</p>');
  await is(ada, 'synced');
  ada.cut();
  await typeAfter(ada, 'One', ' secret');
  await stored(ada);
  await ada.goto(new URL('/garden.svg?' + new URL(ada.url()).searchParams, ada.url()).href);
  ada.mend();
  await visit(ada, ada.url().replace('garden.svg', 'page').replace('Ada', 'Eve'));
  await is(ada, 'refused');
  assert.equal(await valueOf(ada), '<p>One</p>');
  await is(await reopen(ada, { user: 'Ada@globex' }), 'synced');
  await stored(ada);
  assert.equal(await valueOf(ada), '<p>One</p>');
  await allHave([await reopen(ada, { user: 'Ada@acme' })], '<p>One secret</p>');
});

test('offline edits of a tab that was closed are sent by one that stays open', async (t) => {
  const { person } = await startTeam(t);
  const [ada, ben] = [await person('Ada', '<p>One</p>'), await person('Ben')];
  const tab = await reopen(ada, {}, true);
  await is(tab, 'synced');
  ada.cut();
  await typeAfter(tab, 'One', ' more');
  await stored(tab);
  await tab.close();
  ada.mend();
  await allHave([ada, ben], '<p>One more</p>');
});

test('offline edits outlast a reload although another tab has left records of a deleted document', async (t) => {
  const { person, deleteRecords } = await startTeam(t);
  const ada = await person('Ada', '<p>One</p>');
  const tab = await reopen(ada, {}, true);
  await typeAfter(tab, 'One', '!');
  await allHave([ada], '<p>One!</p>');
  await tab.close();
  await deleteRecords();
  await stored(ada);
  await is(ada, 'synced');
  ada.cut();
  await typeAfter(ada, 'One!', ' offline');
  await stored(ada);
  await allHave([await reopen(ada, {})], '<p>One! offline</p>');
});

test('two tabs merge the edits that were kept back only once', async (t) => {
  const roles = {};
  const ada = await (await startTeam(t, roles)).person('Ada', '<p>One</p>');
  await is(ada, 'synced');
  ada.cut();
  await typeAfter(ada, 'One', ' more');
  roles.Ada = 'read';
  ada.mend();
  await ada.getByText('Some of your edits were not shared').waitFor();
  const tab = await reopen(ada, {}, true);
  await tab.getByText('Some of your edits were not shared').waitFor();
  roles.Ada = 'decide';
  for (const page of [ada, tab]) await page.waitForFunction(() => !window.editor.isReadOnly);
  await stored(ada);
  await allHave([ada, tab], '<p>One more</p>');
});

test('a page’s own provider works in place of our server: y-websocket', async (t) => {
  const { setupWSConnection, docs } = await import('@y/websocket-server/utils');
  const sockets = new WebSocketServer({ port: 0, host: '127.0.0.1' }).on('connection', setupWSConnection);
  await once(sockets, 'listening');
  t.after(() => (sockets.close(), docs.forEach((doc) => doc.destroy())));
  const { outputFiles } = await build({
    stdin: {
      contents: `import { Doc } from 'yjs'; import { WebsocketProvider } from 'y-websocket';
        const doc = new Doc();
        const provider = new WebsocketProvider('ws://127.0.0.1:${sockets.address().port}', 'room', doc);
        editor.userName = location.search.slice(1);
        provider.once('sync', () => (editor.collaboration = { doc, awareness: provider.awareness }));`,
      resolveDir: '.',
    },
    bundle: true,
    format: 'esm',
    external: ['yjs'],
    write: false,
  });
  const site = await startSite(
    t,
    `<!doctype html><script type="importmap">{ "imports": { "yjs": "/dist/cdn/yjs.js" } }</script>
    ${pageWith(`<rte-editor id="editor" value="<p>One</p><p>Two</p>"></rte-editor>`)}
    <script type="module">${outputFiles[0].text}</script>`,
  );
  const pages = await Promise.all(
    ['Ada', 'Ben'].map(async (name) => visit(await newPage(t), `${site}/page?${name}`)),
  );
  for (const page of pages) await is(page, 'synced');
  await pages[0].getByRole('button', { name: 'Ben: Editing' }).waitFor();
  await Promise.all([typeAfter(pages[0], 'One', ' by Ada'), typeAfter(pages[1], 'Two', ' by Ben')]);
  await allHave(pages, '<p>One by Ada</p><p>Two by Ben</p>');
});

test('another person’s edit waits for an input method, whose word stays whole', async (t) => {
  const { person } = await startTeam(t);
  const [ada, ben] = [await person('Ada', '<p>One</p>'), await person('Ben')];
  await typeAfter(ada, 'One', '');
  const input = await ada.context().newCDPSession(ada);
  const compose = (text) =>
    input.send('Input.imeSetComposition', { text, selectionStart: text.length, selectionEnd: text.length });
  await compose('に');
  await typeAfter(ben, 'One', '');
  await ben.keyboard.press('Home');
  await ben.waitForFunction(() => window.editor.editor.model.document.selection.focus.isAtStart);
  await ben.keyboard.type('Ben ');
  await is(ben, 'synced');
  await compose('にほ');
  await input.send('Input.insertText', { text: '日本' });
  await allHave([ada, ben], '<p>Ben One日本</p>');
});

test('a page without these options loads none of the code', async (t) => {
  const page = await newPage(t);
  const scripts = [];
  const collect = (response) => response.url().endsWith('.js') && scripts.push(response.text());
  page.on('response', collect);
  await visit(
    page,
    `${await startSite(t, pageWith('<rte-editor id="editor" value="<p>One</p>"></rte-editor>'))}/page`,
  );
  await typeAfter(page, 'One', '!');
  // A script that is still being read when the page closes would fail the whole file.
  page.off('response', collect);
  const code = (await Promise.all(scripts)).join();
  assert.match(code, /ck-editor__editable/);
  assert.doesNotMatch(code, /Yjs was already imported|rte-peer-caret/);
  assert.deepEqual(await page.evaluate(() => [window.editor.connection, window.editor.peers]), [
    undefined,
    [],
  ]);
});

test('the demo opens a second person’s view, which follows it through a reset and a reload', async (t) => {
  const first = await visit(await newPage(t), await startSite(t, ''));
  const link = first.getByRole('link', { name: 'Open a second person’s view' });
  const [second] = await Promise.all([first.context().waitForEvent('page'), link.click()]);
  await typeAfter(second, 'What we learned', ' together');
  await first.getByRole('heading', { name: 'What we learned together' }).waitFor();
  await first.getByText('Saved in this browser').waitFor();
  await visit(first, first.url());
  await first.getByRole('button', { name: 'Second person: Editing' }).waitFor();
  await typeAfter(first, 'What we learned together', '!');
  await second.getByRole('heading', { name: 'What we learned together!' }).waitFor();
  first.on('dialog', (dialog) => dialog.accept());
  await press(first, 'Reset');
  await second.getByRole('heading', { name: 'What we learned', exact: true }).waitFor();
});
