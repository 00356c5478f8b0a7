// Against the build, because its chunks and its classic script are what is tested.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, relative, resolve } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { newPage, pageWith, startSite, visit } from './support.mjs';

const read = (path) => readFileSync(path, 'utf8');
const filesIn = (folder, ending) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith(ending))
    .map((file) => join(folder, file));

function temporaryFolder(t) {
  const folder = mkdtempSync(join(tmpdir(), 'rte-'));
  t.after(() => rmSync(folder, { recursive: true }));
  return folder;
}

test('no server code is in a browser bundle', () => {
  const sources = [...filesIn('dist/cdn', '.map'), ...filesIn('dist/esm', '.map')].flatMap(
    (map) => JSON.parse(read(map)).sources,
  );
  assert.ok(sources.some((source) => source.includes('src/ai/')));
  assert.deepEqual(
    sources.filter((source) => /src\/server\/|node_modules\/(?:hono|ai|@ai-sdk|zod|pino)\//.test(source)),
    [],
  );
});

test('custom-elements.json is up to date', (t) => {
  const folder = temporaryFolder(t);
  execFileSync(process.execPath, [
    'node_modules/@custom-elements-manifest/analyzer/cem.js',
    'analyze',
    '--outdir',
    relative('.', folder),
  ]);
  assert.ok(
    read(join(folder, 'custom-elements.json')) === read('custom-elements.json'),
    'Run "npm run manifest".',
  );
});

test('the manual lists every error code that the code raises', () => {
  const manual = filesIn('docs', '.md').map(read).join('\n');
  const raised = filesIn('src', '.ts').flatMap((file) => [
    ...read(file).matchAll(/(?:new RteError|\bwarn|\bexplain)\(\s*'([a-z-]+)'|asRteError\([^']*'([a-z-]+)'/g),
  ]);
  const codes = new Set(raised.map((match) => match[1] ?? match[2]));
  assert.ok(codes.size > 30);
  assert.deepEqual(
    [...codes].filter((code) => !new RegExp(`^\\|.*\`${code}\``, 'm').test(manual)),
    [],
  );

  const source = filesIn('src', '.ts').map(read).join('\n');
  const listed = Array.from(read('docs/errors.md').matchAll(/^\| `([a-z-]+)`/gm), (match) => match[1]);
  assert.deepEqual(
    listed.filter((code) => !source.includes(`'${code}'`)),
    [],
  );
});

test('the classic script works from a file, even when it is there twice', async (t) => {
  const file = join(temporaryFolder(t), 'page.html');
  const script = `<script src="${pathToFileURL(resolve('dist/rte-ai-editor.global.js'))}"></script>`;
  writeFileSync(
    file,
    `<!doctype html>${script}${script}<div id="place"><p>it is late.</p></div><script>var editor = new RichTextEditor('#place')</script>`,
  );
  const page = await visit(await newPage(t), pathToFileURL(file).href);
  const value = await page.evaluate(async () => {
    await window.editor.aiToolkit.runQuickAction('proofread');
    window.editor.aiToolkit.acceptAll();
    return window.editor.value;
  });
  assert.equal(value, '<p>It is late.</p>');
});

test('a second copy of the script, from another address or of the other kind, is harmless', async (t) => {
  const page = await newPage(t);
  await page.route('**/copy/**', (route) =>
    route.fulfill({ path: new URL(route.request().url()).pathname.replace('/copy', 'dist/cdn') }),
  );
  await visit(page, `${await startSite(t, pageWith('<rte-editor id="editor"></rte-editor>'))}/page`);
  await page.addScriptTag({ url: '/dist/rte-ai-editor.global.js' });
  const values = await page.evaluate(async () => {
    const copy = await import('/copy/rte-ai-editor.js');
    const made = [copy.RichTextEditor, window.RichTextEditor].map(
      (Editor) => new Editor(document.body.appendChild(document.createElement('div'))),
    );
    const proofread = async (editor) => {
      editor.value = '<p>it is late.</p>';
      await editor.ready;
      await editor.aiToolkit.runQuickAction('proofread');
      editor.aiToolkit.acceptAll();
      return editor.value;
    };
    return Promise.all([window.editor, ...made].map(proofread));
  });
  assert.deepEqual(values, Array(3).fill('<p>It is late.</p>'));
});

test('with AI off, no AI code is loaded', async (t) => {
  const page = await newPage(t);
  const loaded = [];
  page.on(
    'request',
    (request) => request.url().endsWith('.js') && loaded.push(new URL(request.url()).pathname),
  );
  await visit(
    page,
    `${await startSite(t, pageWith('<rte-editor id="editor" ai-toolkit-enabled="false"></rte-editor>'))}/page`,
  );
  const sources = loaded.flatMap((path) => JSON.parse(read(`.${path}.map`)).sources);
  assert.ok(sources.some((source) => source.includes('src/ckeditor/start')));
  assert.deepEqual(
    sources.filter((source) => /src\/(?:ai|review|ckeditor\/(?:document|previews))\//.test(source)),
    [],
  );
});

test('the text is editable before the AI code arrives, and the toolbar does not shift then', async (t) => {
  const page = await newPage(t);
  let release;
  const held = new Promise((resolve) => (release = resolve));
  await page.route('**/ai-*.js', (route) => held.then(() => route.continue()));
  await page.goto(`${await startSite(t, pageWith('<rte-editor id="editor"></rte-editor>'))}/page`);
  await page.getByRole('textbox').pressSequentially('early');
  const [askAi, bold] = ['Ask AI', 'Bold'].map((name) => page.getByRole('button', { name, exact: true }));
  const place = await bold.boundingBox();
  assert.equal(await askAi.isDisabled(), true);
  release();
  await page.evaluate(() =>
    window.editor.ready.then(() => window.editor.aiToolkit.runQuickAction('proofread')),
  );
  assert.deepEqual([await bold.boundingBox(), await askAi.isDisabled()], [place, false]);
  assert.match(
    await page.evaluate(() => (window.editor.aiToolkit.acceptAll(), window.editor.value)),
    /^<p>Early/,
  );
});

test('the loader is fetched once even with a query, and the editor needs one more round', async (t) => {
  const page = await newPage(t);
  const asked = [];
  let release;
  const allAsked = new Promise((resolve) => (release = resolve));
  await page.route('**/*.js*', async (route) => {
    asked.push(
      route
        .request()
        .url()
        .match(/(rte-ai-editor|ckeditor|start|common|review|ai|merge|focus|word-count)\b[^/]*$/)?.[1],
    );
    if (asked.length === 3) release();
    // Neither of the editor's chunks is answered until both have been asked for.
    if (asked.length > 1) await allAsked;
    await route.continue();
  });
  const html = pageWith('<rte-editor id="editor"></rte-editor>').replace('editor.js', 'editor.js?v=2');
  await visit(page, `${await startSite(t, html)}/page`);
  await page.getByText('Words: 0').waitFor();
  assert.deepEqual(
    [asked[0], asked.slice(1, 3).sort(), asked.slice(3).sort()],
    ['rte-ai-editor', ['ckeditor', 'start'], ['ai', 'common', 'focus', 'merge', 'review', 'word-count']],
  );
});

const failures = {
  'a chunk that does not load': [
    (page) => page.route('**/start-*.js', (route) => route.abort()),
    /did not load/,
  ],
  'another CKEditor on the page': [
    (page) => page.addInitScript(() => (window.CKEDITOR_VERSION = '41.0.0')),
    /another copy of CKEditor/,
  ],
};
for (const [what, [cause, words]] of Object.entries(failures)) {
  test(`${what} is explained, and the form still submits the content`, async (t) => {
    const page = await newPage(t);
    await cause(page);
    await page.goto(
      `${await startSite(t, pageWith('<form><rte-editor name="body" value="<p>Kept</p>"></rte-editor></form>'))}/page`,
    );
    assert.match(await page.getByRole('alert').innerText(), words);
    assert.equal(await page.evaluate(() => new FormData(document.forms[0]).get('body')), '<p>Kept</p>');
  });
}
