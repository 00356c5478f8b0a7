import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { test } from 'node:test';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { HeadlessDocument } from '../../src/headless/document.ts';
import { HARD_HTML } from '../headless/hard-html.mjs';
import { agentOn, overHttp } from '../server/support/agent.mjs';
import { CLI, startServe } from '../server/support/cli.mjs';
import { folderWith } from '../server/support/folder.mjs';
import { downloadOf, newPage, pageWith, press, startSite, visit } from './support.mjs';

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

async function assertAccessible(page) {
  await page.addScriptTag({ path: 'node_modules/axe-core/axe.min.js' });
  const { violations } = await page.evaluate(() => window.axe.run());
  assert.deepEqual(
    violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
    [],
  );
}

for (const transport of ['HTTP', 'stdio']) {
  test(`an agent suggests over ${transport}, a person accepts and saves, and nothing else in the file changes`, async (t) => {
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

    await page.evaluate(() => window.editor.focus());
    for (let left = 3; left >= 0; left--) {
      await page.keyboard.press('Alt+ArrowDown');
      await page.locator('.rte-balloon').waitFor();
      await page.keyboard.press('Alt+Enter');
      await pending(page, left);
    }
    assert.deepEqual(readFileSync(join(documents, key)), bytesOf(FILE));
    await page.getByText('Unsaved changes').waitFor();
    await page.keyboard.press('Control+s');
    await page.getByText('Saved', { exact: true }).waitFor();
    assert.equal(readFileSync(join(documents, key), 'latin1'), bytesOf(EXPECTED).toString('latin1'));
    await page.evaluate(() => window.editor.aiToolkit.saveSuggestionLedger());
    assert.equal((await agent.call('list_suggestions', { key, status: 'accepted' })).suggestions.length, 4);
    await agent.client.close();
  });
}

test('a file that changed on disk is not overwritten, and neither version is lost', async (t) => {
  const documents = folderWith(t, { 'a.html': '<p>One</p>' });
  const page = await newPage(t);
  await page.goto(new URL('/', (await startServe(t, {}, { documents })).base).href);
  await page.getByRole('link', { name: 'a.html' }).waitFor();
  await assertAccessible(page);
  await page.getByRole('link', { name: 'a.html' }).click();
  await page.getByText('Saved', { exact: true }).waitFor();
  await page.getByText('One', { exact: true }).click();
  await page.keyboard.type(' of mine');
  writeFileSync(join(documents, 'a.html'), '<p>Theirs</p>');
  await press(page, 'Save');
  await page.getByText('changed elsewhere').waitFor();
  await assertAccessible(page);
  await press(page, 'Load the file as it is now');
  await page.getByText('Theirs', { exact: true }).waitFor();
  const kept = await page.evaluate(async ({ revisions } = window.editor) =>
    revisions.getData((await revisions.list()).find(({ name }) => name?.startsWith('Before')).id),
  );
  assert.deepEqual(
    [kept, readFileSync(join(documents, 'a.html'), 'utf8')],
    ['<p>One of mine</p>', '<p>Theirs</p>'],
  );
});

test('"Download my version" gives the whole file with the edit, even once the file is gone', async (t) => {
  const documents = folderWith(t, { 'a.html': bytesOf(FILE) });
  const page = await newPage(t);
  await page.goto(new URL('/documents/?key=a.html', (await startServe(t, {}, { documents })).base).href);
  await page.getByText('Saved', { exact: true }).waitFor();
  await page.getByText('Lock up last.').click();
  await page.keyboard.type(' Voilà');
  rmSync(join(documents, 'a.html'));
  await press(page, 'Save');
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
    assert.deepEqual(factsOf(new HeadlessDocument(html).describe()), factsOf(request), html);
  }
});
