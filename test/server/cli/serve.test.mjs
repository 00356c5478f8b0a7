import assert from 'node:assert/strict';
import { mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { demoSite } from '../../../src/server/cli/demo-site.ts';
import { listen as listenOnFirstFree } from '../../../src/server/cli/serve.ts';
import { packageRoot } from '../../../src/server/package-root.ts';
import { run, startServe } from '../support/cli.mjs';
import { folderWith } from '../support/folder.mjs';
import { KEY, delta, finish, openStream, startProvider } from '../support/provider.mjs';
import { reviewer, suggestion } from '../support/review.mjs';
import { clientOf, deferred, eventData, listen, readEvents } from '../support/servers.mjs';

describe('rte-ai-editor', () => {
  it('has help', async (t) => {
    const { printed, ended } = run(t, ['serve', '--help']);
    assert.match(await printed, /^Usage: rte-ai-editor serve.*RTE_AI_TOKEN/s);
    assert.match(await printed, /With --documents, \/ leads to .* \/documents\//);
    assert.equal((await ended).code, 0);
  });

  it('says what is wrong in one line', async (t) => {
    const { port } = new URL(await listen(t, () => {}));
    const cases = [
      [['serve', '--prot', '1'], "Unknown option '--prot'. See rte-ai-editor --help. (invalid-command)"],
      [['serve', '--port', port], `Port ${port} is in use. Choose another with --port. (listen-failed)`],
    ];
    for (const [args, message] of cases) {
      assert.deepEqual(await run(t, args).ended, { code: 1, errors: `rte-ai-editor: ${message}\n` });
    }
  });

  it('serves a model from .env behind its token, and finishes a reply before it exits', async (t) => {
    const { promise: reached, resolve } = deferred();
    const provider = await startProvider(t, resolve);
    const token = 'a-long-enough-token';
    const { child, printed, ended } = run(t, ['serve', '--port', '0'], {
      '.env': `RTE_AI_API_KEY=${KEY}\nRTE_AI_BASE_URL=${provider.url}\nRTE_AI_MODEL=m\nRTE_AI_TOKEN=${token}`,
      'index.html': 'From the working directory',
    });
    const line = await printed;
    assert.match(
      line,
      /^rte-ai-editor is at http:\/\/127\.0\.0\.1:\d+\/ with provider openai-compatible, model m at /,
    );
    const origin = /http:[^ ]+/.exec(line)[0];
    const client = clientOf(`${origin}api`);
    const headers = { authorization: `Bearer ${token}` };

    assert.doesNotMatch(await (await fetch(origin)).text(), /working directory/);
    assert.equal(
      (await client.post({ source: 'a' }, { headers: { authorization: 'Bearer wrong' } })).status,
      401,
    );
    assert.deepEqual(await (await client.health()).json(), { status: 'ok', authorized: false });
    assert.equal((await (await client.health(headers)).json()).model, 'm');

    const running = await client.stream({ source: 'Private words' }, { headers });
    const reply = await reached;
    child.kill('SIGTERM');
    while ((await client.health().catch(() => undefined))?.ok);
    openStream(reply).end(delta('Finished') + finish());
    assert.equal((await readEvents(running)).response.result, 'Finished');

    const { code, errors } = await ended;
    assert.equal(code, 0);
    assert.equal(JSON.parse(errors.trim().split('\n').at(-1)).msg, 'request answered');
    assert.doesNotMatch(line + errors, new RegExp(`Private|Finished|${KEY}|${token}`));
  });

  it("knows people by their tokens, and nobody by a tenant's", async (t) => {
    const [guest, shared] = ['the-token-of-a-guest', 'the-token-of-the-tenant'];
    const users = { guest: { token: guest, name: 'Guest', role: 'read', roles: { open: 'suggest' } } };
    const server = await startServe(t, { RTE_AI_TOKEN: shared }, { users });
    const holder = (token, key) => reviewer(server, { headers: { authorization: `Bearer ${token}` } }, key);
    assert.deepEqual((await holder(guest).read()).you, { userId: 'guest', name: 'Guest', role: 'read' });
    await holder(guest, 'open').write(suggestion('a'));
    const { suggestions, you } = await holder(shared, 'open').read();
    assert.deepEqual([suggestions[0].author, you], ['Guest', { role: 'decide' }]);
  });

  it("shows the demo's MCP table without a key, from any directory", async (t) => {
    const config = join(packageRoot(), 'demo/mcp/config.json');
    const line = await run(t, ['serve', '--port', '0', '--config', config]).printed;
    assert.match(line, /with provider demo/);
    const client = clientOf(`${/http:[^ ]+/.exec(line)[0]}api`);
    const ask = async (prompt) => eventData(await client.stream({ mode: 'chat', source: 'Text.', prompt }));
    const { tool, response } = await ask('Show the planting Calendar');
    assert.equal(tool[0].data.message, 'Looking up the crops');
    assert.deepEqual(tool.at(-1).data.structuredContent.columns, ['Crop', 'Sow', 'Harvest', 'Beds']);
    assert.equal(response[0].demo, true);
    assert.match(response[0].message, /a fixed rule called the MCP tool `garden-planting-calendar`/);
    assert.deepEqual((await ask('Hello')).tool, []);
  });

  it('serves harper.js from its package', async (t) => {
    const origin = await listen(t, demoSite(packageRoot()));
    const head = (path) => fetch(`${origin}/harper.js/${path}`, { method: 'HEAD' });
    assert.match((await head('index.js')).headers.get('content-type'), /javascript/);
    assert.match((await head('binary.js')).headers.get('content-type'), /javascript/);
    assert.equal((await head('harper_wasm_bg.wasm')).headers.get('content-type'), 'application/wasm');
    assert.equal((await head('..%2fpackage.json')).status, 404);
  });

  it('moves on from a port that is taken, if it may', async (t) => {
    const taken = Number(new URL(await listen(t, () => {})).port);
    const server = createServer();
    t.after(() => server.close());
    const port = await listenOnFirstFree(server, '127.0.0.1', [taken, 0]);
    assert.deepEqual([port === taken, server.address().port], [false, port]);
  });

  it("serves the package's demo and dist folders, and nothing beside them", async (t) => {
    const root = folderWith(t, { '.env': 'secret', 'package.json': '{}' });
    for (const [folder, file] of [
      ['demo', 'index.html'],
      ['demo', '.env'],
      ['dist', 'a.js'],
    ]) {
      mkdirSync(join(root, folder), { recursive: true });
      writeFileSync(join(root, folder, file), file);
    }
    const origin = await listen(t, demoSite(root));
    assert.equal(await (await fetch(origin)).text(), 'index.html');
    assert.match((await fetch(`${origin}/dist/a.js`)).headers.get('content-type'), /javascript/);
    for (const path of [
      '/.env',
      '/package.json',
      '/dist/..%2fpackage.json',
      '/dist/',
      '/harper.js/index.js',
    ]) {
      assert.equal((await fetch(origin + path)).status, 404, path);
    }
  });
});
