import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { OPERATIONS, isEditOperation } from '../../../src/replies/operations/index.ts';
import { lmdbStore, redisStore } from '../../../src/server/index.ts';
import { agentOn, overHttp } from '../support/agent.mjs';
import { folderWith } from '../support/folder.mjs';
import { startRedis } from '../support/redis.mjs';
import { reviewer, suggestion } from '../support/review.mjs';
import { as, byHeader, failureOf, startServer } from '../support/servers.mjs';

const TABLE =
  '<table><tr><th>Day</th><th>Beds</th></tr><tr><td>Mon</td><td>2</td></tr><tr><td>Tue</td><td>2</td></tr></table>';
const HTML = `<h1>Plan</h1><p>Read <a href="/g">teh guide</a> first.</p><p>Water daily.</p>${TABLE}<p><img src="/a.png" alt="Beds"></p>`;
const FIX = { segments: [{ id: 's2', text: 'Read <1>the guide</1> first.', reason: 'Typo.' }] };
const key = 'doc';

async function start(t, options) {
  const texts = { acme: { doc: HTML, secret: '<p>Pay</p>' }, globex: { own: '<p>Ours</p>' } };
  const documents = {
    list: ({ tenantId }) => Object.keys(texts[tenantId]).map((key) => ({ key, title: key.toUpperCase() })),
    load: async ({ tenantId }, key) => (texts[tenantId][key] ? { html: texts[tenantId][key] } : null),
  };
  const store = options?.store ?? lmdbStore({ directory: folderWith(t) });
  const server = await startServer(t, { store, authorize: byHeader, documents, ...options });
  const agentOf = (user, clientOptions) => agentOn(t, overHttp(server, as(user)), clientOptions);
  return { server, texts: texts.acme, agentOf, ann: reviewer(server, as('acme/ann')) };
}

async function reading(t, options) {
  const started = await start(t, options);
  const agent = await started.agentOf('acme/bot');
  const { version } = await agent.call('read_document', { key });
  return { ...started, agent, at: { key, version } };
}

describe('an outside agent', () => {
  for (const mode of ['legacy', 'auto']) {
    it(`suggests under its name, hears what was decided and replies, with ${mode} negotiation`, async (t) => {
      const { agentOf, ann } = await start(t);
      const agent = await agentOf('acme/bot', { versionNegotiation: { mode } });
      assert.deepEqual((await agent.call('list_documents')).documents[0], { key, title: 'DOC' });
      const { version, segments, images } = await agent.call('read_document', { key });
      assert.deepEqual(segments[1], {
        id: 's2',
        text: 'Read <1>teh guide</1> first.',
        tags: { 1: ['link'] },
        links: { 1: '/g' },
      });
      assert.equal(images[0].alt, 'Beds');

      const { suggestions } = await agent.call('suggest', { key, version, ...FIX });
      assert.deepEqual(await agent.call('suggest', { key, version, ...FIX }), { suggestions });
      const { suggestion: asked } = await agent.call('comment', {
        key,
        quote: 'daily',
        text: '<b>Twice?</b>',
      });
      const [edit, comment, extra] = (await ann.read()).suggestions;
      const { original, text, reason, author, authorId, origin } = edit;
      assert.deepEqual(
        [original, text, reason, author, authorId, origin, extra],
        ['teh', 'the', 'Typo.', 'Test agent', 'bot', 'agent', undefined],
      );

      const answer = suggestion('r', {
        kind: 'comment',
        origin: 'person',
        replyTo: asked.id,
        text: 'Once.',
        format: 3,
      });
      await ann.write({ ...edit, status: 'rejected' }, answer);
      await assert.rejects(ann.write({ ...comment, text: 'Other words' }), /forbidden/);
      const listed = async (status) => (await agent.call('list_suggestions', { key, status })).suggestions;
      assert.deepEqual(
        (await listed('rejected')).map(({ id }) => id),
        [edit.id],
      );
      await agent.call('reply', { key, id: 'r', text: 'Thanks.' });
      await agent.call('reply', { key, id: asked.id, text: 'Thanks.' });
      const [thread, other] = await listed('pending');
      assert.deepEqual(
        [thread.text, thread.segments, thread.replies.map(({ author, text }) => `${author}: ${text}`), other],
        ['<b>Twice?</b>', ['s3'], ['ann: Once.', 'Test agent: Thanks.'], undefined],
      );
    });
  }

  it('has a schema for every operation that edits, and no tool that decides or saves', async (t) => {
    const { tools } = (await reading(t)).agent;
    assert.equal(
      tools.map(({ name }) => name).join(),
      'list_documents,read_document,suggest,comment,list_suggestions,reply',
    );
    const types = tools[2].inputSchema.properties.operations.items.oneOf.map(
      ({ properties }) => properties.type.const,
    );
    assert.deepEqual(types.sort(), OPERATIONS.filter(isEditOperation).sort());
  });

  it('reads a long document and its threads in pages, or searches it', async (t) => {
    const { agent, texts, ann } = await reading(t);
    texts.doc = Array.from(
      { length: 300 },
      (_, at) => `<p>It’s <b>no.</b> ${at}; ${'word '.repeat(40)}</p>`,
    ).join('');
    await ann.write(
      ...Array.from({ length: 250 }, (_, at) =>
        suggestion(`r${at}`, { reason: 'why '.repeat(40), anchors: { first: [at] } }),
      ),
    );
    for (const [tool, list, count] of [
      ['read_document', 'segments', 300],
      ['list_suggestions', 'suggestions', 250],
    ]) {
      const pages = [await agent.call(tool, { key })];
      while (pages.at(-1).next) pages.push(await agent.call(tool, { key, from: pages.at(-1).next }));
      const ids = pages.flatMap((page) => page[list].map(({ id }) => id));
      assert.deepEqual([pages.length > 1, ids.length, new Set(ids).size], [true, count, count]);
    }
    const { segments, next } = await agent.call('read_document', { key, find: "it's NO. 250;" });
    assert.deepEqual([segments.map(({ id }) => id), next], [['s251'], undefined]);
  });

  it('is told what is wrong, and nothing of that call is stored', async (t) => {
    const { agent, at, ann, texts } = await reading(t);
    const withFix = (operation) => ({ ...at, ...FIX, operations: [operation] });
    Object.assign(texts, {
      deep: '<div>'.repeat(100_000),
      wide: '<table><td colspan=999999999>',
      long: 'a'.repeat(1_000_001),
      astray: `<table>${'a'.repeat(1_000_001)}`,
    });
    for (const [tool, input, problem] of [
      ['suggest', at, /give "segments"/],
      ['suggest', { ...at, segments: [{ id: 's3', text: 'Water daily.' }] }, /already/],
      ['suggest', { ...at, segments: [{ id: 's99', text: 'a' }] }, /"s99" that this version does not have/],
      ['suggest', { ...at, segments: Array(100_000).fill(0) }, /at most 500/],
      ['suggest', { ...at, ...FIX, version: 'guessed' }, /read_document again/],
      ['suggest', { ...at, ...FIX, answers: 'none' }, /list_suggestions/],
      [
        'suggest',
        withFix({ type: 'insert-row', after: 's6', cells: ['a', 'b', 'c'] }),
        /3 cells, but table 1 has 2/,
      ],
      [
        'suggest',
        withFix({ type: 'format-text', segment: 's3', link: 'javascript:a()' }),
        /could run script/,
      ],
      ['suggest', withFix({ type: 'replace-document', text: 'a' }), /operations/],
      ['comment', { key, quote: 'weekly', text: 'a' }, /not in the document/],
      ['comment', { key, quote: '2', text: 'a' }, /2 times/],
      ['reply', { key, id: 'none', text: 'a' }, /list_suggestions/],
      ['read_document', { key, from: 'page 2' }, /segment's id/],
      ['read_document', { key: 'deep' }, /over 200 elements deep/],
      ['read_document', { key: 'wide' }, /over 100,000 elements/],
      ['read_document', { key: 'long' }, /over 1,000,000 characters/],
      ['read_document', { key: 'astray' }, /over 1,000,000 characters/],
      [
        'suggest',
        {
          ...at,
          insertions: [
            {
              after: 's1',
              text: `<table>${'<td colspan=999 rowspan=999>a'.repeat(2000)}${'<tr>'.repeat(999)}</table>`,
            },
          ],
        },
        /over 100,000 cells/,
      ],
    ])
      assert.match(await agent.refusal(tool, input), problem);
    assert.deepEqual((await ann.read()).suggestions, []);
  });

  it('comments on words that repeat by naming their segment', async (t) => {
    const { agent } = await reading(t);
    await agent.call('comment', { key, quote: '2', segment: 's9', text: 'Three?' });
    assert.deepEqual((await agent.call('list_suggestions', { key })).suggestions[0].segments, ['s9']);
    assert.match(
      await agent.refusal('comment', { key, quote: '2', segment: 's99', text: 'a' }),
      /no segment/,
    );
  });

  it('writes into an empty document, once', async (t) => {
    const { agent, texts, ann } = await reading(t);
    texts.doc = ' ';
    const { version } = await agent.call('read_document', { key });
    const input = { key, version, insertions: [{ text: '## Plan\n\n- Sow\n- Water' }] };
    assert.deepEqual(await agent.call('suggest', input), await agent.call('suggest', input));
    assert.match((await ann.read()).suggestions[0].text, /Plan\s+Sow\s+Water/);
  });

  it('brings in no script and no image', async (t) => {
    const { agent, at, ann } = await reading(t);
    const text =
      '> Hi <img src="https://example.org/a" onerror="a()"> <script>b()</script> [c](javascript:d())';
    await agent.call('suggest', { ...at, insertions: [{ after: 's3', text }] });
    assert.doesNotMatch(JSON.stringify((await ann.read()).suggestions), /example\.org|onerror|script/);
  });
});

describe('a stale version', () => {
  const cell = { segments: [{ id: 's9', text: '3' }] };
  const column = { operations: [{ type: 'insert-column', after: 's5', cells: ['Who', 'A', 'B'] }] };
  const water = { segments: [{ id: 's3', text: 'Water weekly.' }] };
  const adding = (html) => html + HTML;
  for (const [what, now, edits, lands] of [
    ['follows text that has moved down', adding('<p>New</p>'), FIX, ['s3']],
    [
      'follows a cell by its row',
      HTML.replace('<tr><td>Mon', '<tr><td>Sun</td><td>2</td></tr>$&'),
      cell,
      ['s11'],
    ],
    ['tells twins apart by their neighbours', adding('<p>Water daily.</p>'), water, ['s4']],
    ['is refused for words that have changed', HTML.replace('first', 'last'), FIX],
    ['is refused for a link that has changed', HTML.replace('/g', '/h'), FIX],
    ['is refused for twins side by side', HTML.replace('<p>Water daily.</p>', '$&$&'), water],
    ['is refused for a cell whose row has changed', HTML.replace('Tue', 'Wed'), cell],
    ['is refused for a column once the rows are others', HTML.replace('Tue', 'Wed'), column],
  ]) {
    it(what, async (t) => {
      const { agent, at, texts } = await reading(t);
      texts.doc = now;
      if (!lands)
        return assert.match(await agent.refusal('suggest', { ...at, ...edits }), /read_document again/);
      await agent.call('suggest', { ...at, ...edits });
      assert.deepEqual((await agent.call('list_suggestions', { key })).suggestions[0].segments, lands);
    });
  }

  it('is followed by another instance too', async (t) => {
    const { url } = await startRedis(t);
    const { at } = await reading(t, { store: redisStore({ url }) });
    const other = await start(t, { store: redisStore({ url }) });
    other.texts.doc = adding('<p>New</p>');
    const { suggestions } = await (await other.agentOf('acme/bot')).call('suggest', { ...at, ...FIX });
    assert.equal(suggestions[0].original, 'teh');
  });
});

describe('/mcp', () => {
  it("shows an agent only its tenant's documents, and does only what its role allows", async (t) => {
    const access = ({ userId, key }) => (key === 'secret' ? 'none' : userId === 'bot' ? 'suggest' : userId);
    const { agent, at, agentOf } = await reading(t, { access });
    const [{ id }] = (await agent.call('suggest', { ...at, ...FIX })).suggestions;
    const calls = {
      read_document: { key },
      list_suggestions: { key },
      comment: { key, quote: 'Plan', text: 'a' },
      reply: { key, id, text: 'a' },
      suggest: { ...at, ...FIX },
    };
    for (const [user, keys, allowed, problem] of [
      ['globex/decide', ['own'], 0, /no document/],
      ['acme/none', [], 0, /no document/],
      ['acme/read', [key], 2, /forbidden/],
      ['acme/comment', [key], 4, /forbidden/],
      ['acme/suggest', [key], 5],
    ]) {
      const other = await agentOf(user);
      assert.deepEqual(
        (await other.call('list_documents')).documents.map(({ key }) => key),
        keys,
      );
      for (const [place, call] of Object.entries(calls).entries()) {
        if (place < allowed) await other.call(...call);
        else assert.match(await other.refusal(...call), problem);
      }
    }
  });

  it("keeps apart two tenants' suggestions on the same key", async (t) => {
    const { agent, at, agentOf } = await reading(t, {
      documents: { list: () => [], load: () => ({ html: HTML }) },
    });
    const [{ id }] = (await agent.call('suggest', { ...at, ...FIX })).suggestions;
    const other = await agentOf('globex/bot');
    assert.deepEqual((await other.call('list_suggestions', { key })).suggestions, []);
    assert.match(await other.refusal('reply', { key, id, text: 'a' }), /no suggestion/);
  });

  it('has the guards of the other routes', async (t) => {
    const { server } = await start(t, { limits: { bodyBytes: 100, requestsPerMinute: 2 } });
    const codeOf = async (body, headers) => (await failureOf(server.send('/mcp', body, { headers }))).code;
    const { headers } = as('acme');
    assert.equal(await codeOf({}), 'unauthorized');
    assert.equal(await codeOf({}, { ...headers, origin: 'https://example.org' }), 'origin-not-allowed');
    assert.equal(await codeOf({ a: 'a'.repeat(100) }, headers), 'body-too-large');
    assert.equal(await codeOf({}, { ...headers, 'content-type': 'text/plain' }), 'invalid-content-type');
    assert.equal(await codeOf({}, headers), 'rate-limited');
    const { ai } = (await start(t, { authorize: undefined })).server;
    assert.equal(
      (await failureOf(ai.fetch(new Request('http://example.org/api/mcp')))).code,
      'host-not-allowed',
    );
    const without = (await start(t, { documents: undefined })).server;
    assert.match((await failureOf(without.send('/mcp', {}))).message, /needs "documents"/);
  });

  it('holds no connection open for notifications', async (t) => {
    const { client } = await (await start(t)).agentOf('acme', { versionNegotiation: { mode: 'auto' } });
    await assert.rejects(client.listen({ toolsListChanged: true }), /limit/);
  });

  it("keeps a host's exception to itself", async (t) => {
    const { agentOf } = await start(t, { documents: { list: () => assert.fail('password'), load() {} } });
    assert.match(
      await (await agentOf('acme')).refusal('list_documents', {}),
      /^The tool failed unexpectedly/,
    );
  });
});

describe('set-html', () => {
  const marked = (at) => `<p class="rule">Rule <abbr title="${'long '.repeat(40)}">${at}</abbr></p>`;
  const setting = (id, html) => ({ operations: [{ type: 'set-html', segments: [id], html }] });

  it('comes with every block and its HTML in a short document, and follows a wrapper to a newer version', async (t) => {
    const { agentOf, texts } = await start(t);
    texts.doc = `${marked(1)}<div class="note"><pre><code>ls</code></pre></div><hr>`;
    const agent = await agentOf('acme/bot');
    const { version, segments, objects, wrappers } = await agent.call('read_document', { key });
    assert.deepEqual(
      [segments[0].html, segments[1], objects, wrappers],
      [
        marked(1),
        { id: 's2', text: 'ls', kind: 'code' },
        [{ id: 'o1', after: 's2', kind: 'rule' }],
        [{ id: 'w1', tag: 'div', attributes: { class: 'note' }, first: 's2', last: 's2' }],
      ],
    );
    texts.doc = `<div><p>New.</p></div>${texts.doc}`;
    const edits = setting('w1', '<div class="warning"><pre><code>ls</code></pre></div>');
    const { suggestions } = await agent.call('suggest', { key, version, ...edits });
    assert.deepEqual(
      suggestions.map(({ summary }) => summary),
      ['Change the layout. Set class="warning". Remove class="note"'],
    );
  });

  it('drops markup of a long document only once the agent has read it', async (t) => {
    const { agentOf, texts } = await start(t);
    texts.doc = Array.from({ length: 50 }, (_, at) => marked(at + 1)).join('');
    const agent = await agentOf('acme/bot');
    const { version, segments } = await agent.call('read_document', { key });
    assert.equal(segments[6].html, undefined);
    const call = { key, version, ...setting('s7', '<h2>Rule 7</h2>') };
    assert.match(await agent.refusal('suggest', call), /drop class="rule" of "s7", which you were not shown/);
    assert.equal(
      (await agent.call('read_document', { key, find: 'Rule 7', html: true })).segments[0].html,
      marked(7),
    );
    assert.ok((await agent.call('suggest', call)).suggestions.length);
  });
});
