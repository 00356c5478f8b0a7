import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { openDocument } from '../headless/support.mjs';
import { HARD_HTML } from '../headless/hard-html.mjs';
import { agentOn, overHttp } from '../server/support/agent.mjs';
import { CLI, startServe } from '../server/support/cli.mjs';
import { folderWith } from '../server/support/folder.mjs';
import { downloadOf, eventually, newPage, pageWith, startSite, visit } from './support.mjs';

const FILE = `<!DOCTYPE html>
<html lang=en>
<head><meta charset="windows-1252"><title>Caf\xe9 plan</title></head>
<body onload="start()">
  <h1 class='top'>Caf&eacute; plan</h1>
  <p>Read <A HREF="/g" class="x" onclick="count()">teh guide</A> first.</p>
  <!-- keep -->
  <p>Never lift over 15 kg alone.</p>
  <p>Lock up last.</p>
  <p>Open the caf\xe9.</p>
  <table border=1>
    <tr><th>Day</th><th>Opens</th></tr>
    <tr><td>Mon</td><td>9</td></tr>
  </table>
  <script>function start() {}</script>
</body>
</html>
`;
const EXPECTED = FILE.replace('teh', 'the')
  .replace('15 kg', '<strong>$&</strong>')
  .replace(/( {2}<p>Lock.*\n)(.*\n)/, '$2$1')
  .replace(/.*Mon.*\n/, '$&    <tr><td>Tue</td><td>10</td></tr>\n');
const bytesOf = (text) => Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1');
const key = 'notes/plan.html';

const pending = (page, count) =>
  page.waitForFunction((count) => window.editor?.aiToolkit?.getSuggestions().length === count, count);

/** Waits until the server has saved these bytes. */
async function expectFile(path, content) {
  const [read, expected] = [() => readFileSync(path, 'latin1'), Buffer.from(content).toString('latin1')];
  await eventually(() => assert.equal(read(), expected));
}

async function assertAccessible(page) {
  await page.addScriptTag({ path: 'node_modules/axe-core/axe.min.js' });
  const { violations } = await page.evaluate(() => window.axe.run());
  assert.deepEqual(
    violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    [],
  );
}

for (const transport of ['HTTP', 'stdio']) {
  test(`an agent suggests over ${transport}, a person accepts, and nothing else in the file changes`, async (t) => {
    const documents = folderWith(t, { [key]: bytesOf(FILE) });
    const server = await startServe(t, {}, { documents });
    const command = {
      command: process.execPath,
      args: [CLI, 'mcp', '--documents', documents],
      cwd: tmpdir(),
    };
    const agent = await agentOn(
      t,
      transport === 'HTTP' ? overHttp(server) : new StdioClientTransport(command),
    );
    const { version } = await agent.call('read_document', { key });
    await agent.call('suggest', {
      key,
      version,
      segments: [{ id: 's2', text: 'Read <1>the guide</1> first.' }],
    });

    const page = await newPage(t);
    await page.goto(new URL('/', server.base).href);
    await page.getByRole('link', { name: 'Café plan' }).click();
    await pending(page, 1);
    const operations = [
      { type: 'format-text', segment: 's3', quote: '15 kg', bold: true },
      { type: 'move-blocks', segments: ['s4'], after: 's5' },
      { type: 'insert-row', after: 's8', cells: ['Tue', '10'] },
    ];
    await agent.call('suggest', { key, version, operations });
    await pending(page, 4);
    const authors = await page.evaluate(() =>
      window.editor.aiToolkit.getSuggestions().map(({ author }) => author),
    );
    assert.deepEqual(authors, Array(4).fill('Test agent'));

    assert.deepEqual(readFileSync(join(documents, key)), bytesOf(FILE));
    await page.getByText('Saved', { exact: true }).waitFor();
    await page.evaluate(() => window.editor.focus());
    for (let left = 3; left >= 0; left--) {
      await page.keyboard.press('Alt+ArrowDown');
      await page.locator('.rte-balloon').waitFor();
      await page.keyboard.press('Alt+Enter');
      await pending(page, left);
    }
    await expectFile(join(documents, key), bytesOf(EXPECTED));
    await page.evaluate(() => window.editor.aiToolkit.saveSuggestionLedger());
    assert.equal((await agent.call('list_suggestions', { key, status: 'accepted' })).suggestions.length, 4);
    await agent.client.close();
  });
}

/** Opens `a.html` from a new folder. */
async function openFile(t, content) {
  const documents = folderWith(t, { 'a.html': content });
  const page = await newPage(t);
  await page.goto(new URL('/', (await startServe(t, {}, { documents })).base).href);
  await page.getByRole('link', { name: 'a.html' }).waitFor();
  await assertAccessible(page);
  await page.getByRole('link', { name: 'a.html' }).click();
  await page.getByText('Saved', { exact: true }).waitFor();
  return { page, path: join(documents, 'a.html') };
}

test('saving merges in what changed on disk, with its head, script and line ends', async (t) => {
  const { page, path } = await openFile(t, bytesOf(FILE));
  await page.getByText('Lock up last.').click();
  await page.keyboard.type(' Voilà');
  const theirs = FILE.replace('15 kg', '16 kg')
    .replace('</head>', '<meta name="v" content="2"></head>')
    .replace('</body>', '<script>added()</script></body>');
  writeFileSync(path, bytesOf(theirs));
  await expectFile(path, bytesOf(theirs.replace('last.', '$& Voilà')));
});

test('where the writer and the file changed the same word, neither change is lost', async (t) => {
  const { page, path } = await openFile(t, '<p>One red</p><p>Two</p>');
  await page.getByText('One red').click();
  await page.keyboard.type(' hat');
  writeFileSync(path, '<p>One green</p><p>Two more</p>');
  await expectFile(path, '<p>One green hat</p><p>Two more</p>');
  await page.getByText('One green hat').waitFor();
  await assertAccessible(page);
});

test('words are not doubled when the page saves its own value to the file too', async (t) => {
  const { page, path } = await openFile(t, '<p>One</p><p>Two</p>');
  await page.getByText('One', { exact: true }).click();
  await page.keyboard.type(' hel');
  const saved = await page.evaluate(() => window.editor.value);
  await page.keyboard.type('lo');
  writeFileSync(path, saved.replace('Two', 'Two!'));
  await expectFile(path, '<p>One hello</p><p>Two!</p>');
});

test('an open page follows its file, and the writer types on', async (t) => {
  const { page, path } = await openFile(t, '<p>One</p><p>Two</p>');
  writeFileSync(path, '<p>First</p><p>Two</p>');
  await page.getByText('First', { exact: true }).waitFor();
  await page.getByText('Two', { exact: true }).click();
  await page.keyboard.type(' of ');
  writeFileSync(path, '<h2>Title</h2><p>First</p><p>Number Two</p>');
  await page.getByText('Title', { exact: true }).waitFor();
  await page.keyboard.type('mine');
  await expectFile(path, '<h2>Title</h2><p>First</p><p>Number Two of mine</p>');
});

test('a file that has become too deep to load is neither merged nor overwritten', async (t) => {
  const { page, path } = await openFile(t, '<p>One</p>');
  await page.getByText('One', { exact: true }).click();
  await page.keyboard.type('!');
  const theirs = '<div>'.repeat(300);
  writeFileSync(path, theirs);
  await page.getByText('levels deep').waitFor();
  assert.equal(String(await downloadOf(page, 'Download my version')), '<p>One!</p>');
  assert.equal(readFileSync(path, 'utf8'), theirs);
});

test('"Download my version" gives the whole file with the edit, even once the file is gone', async (t) => {
  const documents = folderWith(t, { 'a.html': bytesOf(FILE) });
  const page = await newPage(t);
  await page.goto(new URL('/documents/?key=a.html', (await startServe(t, {}, { documents })).base).href);
  await page.getByText('Saved', { exact: true }).waitFor();
  await page.getByText('Lock up last.').click();
  await page.keyboard.type(' Voilà');
  rmSync(join(documents, 'a.html'));
  assert.deepEqual(await downloadOf(page, 'Download my version'), bytesOf(FILE.replace('last.', '$& Voilà')));
});

test("the server's segments are the page's", async (t) => {
  const site = await startSite(t, pageWith('<rte-editor id="editor"></rte-editor>'));
  const page = await visit(await newPage(t), `${site}/page`);
  const factsOf = ({ segments, images, tables }) => ({ segments, images, tables });
  for (const html of HARD_HTML) {
    const request = await page.evaluate(async (value) => {
      let sent;
      const aiToolkitResolver = ({ segments, images, tables }) => {
        sent = { segments, images, tables };
        return { message: 'Read.' };
      };
      await Object.assign(window.editor, { value, aiToolkitResolver }).aiToolkit.chat.sendMessage({
        message: 'Read',
      });
      return sent;
    }, html);
    assert.deepEqual(factsOf((await openDocument(html)).describe()), factsOf(request), html);
  }
});
