import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { newPage, press, valueOf, visit } from '../e2e/support.mjs';
import { serveFolder } from '../frameworks/support.mjs';
import { STYLE } from '../server/site/support.mjs';
import { folderWith } from '../server/support/folder.mjs';
import { KEY, says, startProvider } from '../server/support/provider.mjs';
import { clientOf } from '../server/support/servers.mjs';

/** Starts the installed command with no variables but `env`, and returns its address. */
async function serve(t, project, env) {
  const child = spawn(join(project, 'node_modules/.bin/rte-ai-editor'), ['serve', '--port', '0'], {
    cwd: project,
    env: { PATH: dirname(process.execPath), ...env },
  });
  t.after(() => child.kill('SIGKILL'));
  const line = String(await Promise.race([once(child.stdout, 'data'), text(child.stderr)]));
  assert.match(line, /is at http:/);
  return /http:[^ ]+/.exec(line)[0];
}

/** What must work in a project that has the package, wherever it came from. */
export function testInstalled(project) {
  test('the editor runs in a page', async (t) => {
    writeFileSync(
      join(project, 'index.html'),
      `<!doctype html><script type="module" src="node_modules/rte-ai-editor/dist/cdn/rte-ai-editor.js"></script><rte-editor id="editor"></rte-editor>`,
    );
    const page = await visit(await newPage(t), await serveFolder(t, project));
    await page.locator('.ck-editor__editable').click();
    await page.keyboard.type('it is late.');
    await press(page, 'Ask AI');
    await page.getByRole('menuitem', { name: 'Proofread' }).click();
    await press(page, 'Accept all');
    assert.equal(await valueOf(page), '<p>It is late.</p>');
  });

  test('with no model, `serve` shows the demo and answers a rewrite by its rules', async (t) => {
    const origin = await serve(t, project);
    const page = await visit(await newPage(t), origin);
    assert.match(await valueOf(page), /<p>\w/);
    const response = await clientOf(`${origin}api`).post({ mode: 'rewrite', source: 'It is very good.' });
    const { result, demo } = await response.json();
    assert.deepEqual({ result, demo }, { result: 'It is good.', demo: true });
  });

  test('`review` and `openDocument` run the editor with no browser', async (t) => {
    const folder = folderWith(t, { 'a.md': '* Acme\n', 'b.html': '<P>Acme', 'style.json': STYLE });
    const command = join(project, 'node_modules/.bin/rte-ai-editor');
    const options = { cwd: folder, env: { PATH: dirname(process.execPath) }, encoding: 'utf8' };
    const { status, stdout, stderr } = spawnSync(
      command,
      ['review', '.', '--style', 'style.json', '--diff'],
      options,
    );
    assert.deepEqual([status, stdout.match(/^\+(?!\+).*/gm)], [1, ['+* Zenith', '+<P>Zenith']], stderr);
    const script = `import { openDocument } from 'rte-ai-editor/document';
      const opened = await openDocument('<P>a b');
      opened.acceptSuggestion(opened.addSuggestion({ quote: 'b', text: 'c' }).id);
      console.log(opened.value);`;
    assert.equal(
      spawnSync(process.execPath, ['--input-type=module', '-e', script], { ...options, cwd: project }).stdout,
      '<P>a c\n',
    );
  });

  test('`serve` answers a rewrite from a model', async (t) => {
    const { url } = await startProvider(t, says('We met at dusk.'));
    const origin = await serve(t, project, {
      RTE_AI_API_KEY: KEY,
      RTE_AI_BASE_URL: url,
      RTE_AI_MODEL: 'm',
    });
    const response = await clientOf(`${origin}api`).post({ mode: 'rewrite', source: 'We met late.' });
    assert.equal((await response.json()).result, 'We met at dusk.');
  });
}
