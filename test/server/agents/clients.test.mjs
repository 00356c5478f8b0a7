// What MCP clients need of a server: results that are small enough to pass on, and a way to find the sign-in.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import {
  discoverOAuthProtectedResourceMetadata,
  extractWWWAuthenticateParams,
} from '@modelcontextprotocol/client';
import { createAiServer, lmdbStore } from '../../../src/server/index.ts';
import { agentOn, overHttp } from '../support/agent.mjs';
import { folderWith } from '../support/folder.mjs';
import { reviewer, suggestion } from '../support/review.mjs';
import { byHeader, jsonRequest, startServer } from '../support/servers.mjs';

const times = (length, make) => Array.from({ length }, (_item, at) => make(at));

describe('pages of at most 30,000 bytes', () => {
  async function start(t, html, listed = []) {
    const documents = { list: () => listed, load: () => ({ html }) };
    const server = await startServer(t, { documents, store: lmdbStore({ directory: folderWith(t) }) });
    const agent = await agentOn(t, overHttp(server));
    async function pagesOf(tool, input) {
      const pages = [];
      do pages.push(await agent.call(tool, { ...input, from: pages.at(-1)?.next }));
      while (pages.at(-1).next);
      for (const page of pages) assert.ok(Buffer.byteLength(JSON.stringify(page)) <= 30_000);
      return pages;
    }
    return { server, agent, pagesOf };
  }

  it('list every document once, or those that are sought', async (t) => {
    const listed = times(1500, (at) => ({ key: `guide/${at}.html`, title: `庭の手引き ${at}` }));
    const { agent, pagesOf } = await start(t, '', listed);
    assert.deepEqual(
      (await pagesOf('list_documents')).flatMap(({ documents }) => documents),
      listed,
    );
    assert.deepEqual(await agent.call('list_documents', { find: 'GUIDE/77.' }), { documents: [listed[77]] });
    assert.match(await agent.refusal('list_documents', { from: 'gone.html' }), /from the start/);
  });

  it('hold every segment, image and empty cell once', async (t) => {
    const text = times(60, () => `<p>${'庭'.repeat(400)}</p>`);
    const pictures = times(
      150,
      (at) => `<p>Bed ${at}</p><p><img src="/${at}.png" alt="${'花'.repeat(100)}"></p>`,
    );
    const rows = times(
      200,
      (at) => `<tr><td></td><td>${at % 3 ? `Row ${at}` : ''}</td>${'<td></td>'.repeat(4)}</tr>`,
    );
    const html = `<p><img src="/top.png" alt="Top"></p>${text.join('')}${pictures.join('')}<table>${rows.join('')}</table>`;
    const pages = await (await start(t, html)).pagesOf('read_document', { key: 'doc' });
    const counts = ['segments', 'images', 'emptyCells'].map((name) => {
      const ids = pages
        .flatMap((page) => page[name] ?? page.tables.flatMap((table) => table[name]))
        .map(({ id }) => id);
      assert.equal(new Set(ids).size, ids.length);
      return ids.length;
    });
    assert.deepEqual(counts, [60 + 150 + 133, 151, 1200 - 133]);
  });

  it('list every suggestion once', async (t) => {
    const { server, pagesOf } = await start(t, '<p>Hi</p>');
    await reviewer(server).write(...times(20, (at) => suggestion(`r${at}`, { text: '庭'.repeat(3000) })));
    const pages = await pagesOf('list_suggestions', { key: 'doc' });
    assert.deepEqual(
      pages.flatMap(({ suggestions }) => suggestions.map(({ id }) => id)),
      times(20, (at) => `r${at}`),
    );
  });
});

describe('a client that is not signed in', () => {
  const options = { authorize: byHeader, documents: { list: () => [], load: () => null }, logger: false };
  const oauth = {
    resource: 'https://cms.example/api/mcp',
    authorizationServers: ['https://login.example'],
    scopes: ['read', 'suggest'],
  };
  function start(t, more) {
    const ai = createAiServer({ ...options, ...more });
    t.after(() => ai.close());
    return (url, init) => ai.fetch(new Request(url, init));
  }

  it('finds the authorization server through the 401', async (t) => {
    const send = start(t, { oauth });
    const refused = await send(oauth.resource, jsonRequest({}));
    const { resourceMetadataUrl, scope, error } = extractWWWAuthenticateParams(refused);
    assert.deepEqual([refused.status, scope, error], [401, 'read suggest', undefined]);
    const metadata = await discoverOAuthProtectedResourceMetadata(
      oauth.resource,
      { resourceMetadataUrl },
      send,
    );
    assert.deepEqual(
      [metadata.resource, metadata.authorization_servers],
      [oauth.resource, oauth.authorizationServers],
    );
  });

  it('is told that a bearer token is needed, or that its own is not valid', async (t) => {
    const send = start(t);
    const challenge = async (headers) =>
      (await send(oauth.resource, jsonRequest({}, { headers }))).headers.get('www-authenticate');
    assert.equal(await challenge(), 'Bearer realm="rte-ai-editor"');
    assert.match(await challenge({ authorization: 'Bearer old' }), /error="invalid_token"/);
  });

  it('cannot be sent astray by a wrong option', () => {
    for (const [wrong, message] of [
      [{ oauth: { ...oauth, resource: 'https://cms.example' } }, /"oauth.resource".*ends in \/mcp/],
      [{ oauth: { ...oauth, scopes: ['read write'] } }, /"oauth.scopes\[0\]"/],
      [{ oauth, authorize: undefined }, /"oauth" needs "authorize"/],
    ])
      assert.throws(() => createAiServer({ ...options, ...wrong }), { code: 'invalid-option', message });
  });
});
