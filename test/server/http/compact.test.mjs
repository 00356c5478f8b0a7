import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { fullBody, postCompact } from '../../../src/ai/requests/compact-request.ts';
import { joinPieces, toPieces } from '../../../src/protocol/compact.ts';
import { failureOf as errorOf } from '../../../src/protocol/http.ts';
import { redisStore } from '../../../src/server/index.ts';
import { toRequestFields } from '../../../src/server/request-fields.ts';
import { startRedis } from '../support/redis.mjs';
import { as, byHeader, failureOf, startServer } from '../support/servers.mjs';
import { SEED } from '../../support/seed.mjs';

const BLOCKS = Array.from({ length: 30 }, (_block, at) => `Block ${at} has words.`);
const documentText = BLOCKS.join('\n\n');

function partsOfJob() {
  const snapshot = { hasSelection: true, rangeHTML: '<p>Block 3</p>' };
  const common = { mode: 'proofread', documentText, selectionText: 'Block 3', snapshot };
  return BLOCKS.map((source, index) => ({ ...common, source, part: { index, count: BLOCKS.length } }));
}

/** Sends a job's parts, three at a time, to the servers in turn. Gives how often the document went along. */
async function sendParts(parts, posts) {
  let [turn, uploads] = [0, 0];
  async function post(body) {
    if (typeof body.documentText === 'string') uploads++;
    const response = await posts[turn++ % posts.length](body);
    if (!response.ok) throw await errorOf(response);
    return response;
  }
  const left = [...parts];
  const work = async () => {
    for (let part; (part = left.shift());) {
      const got = JSON.parse((await (await postCompact(part, post)).json()).result);
      for (const [name, value] of Object.entries(toRequestFields(fullBody(part))))
        assert.deepEqual(got[name], value, name);
    }
  };
  await Promise.all([work(), work(), work()]);
  return uploads;
}

const resolver = (request) => JSON.stringify(request);
const instances = async (t, options = () => ({})) =>
  Promise.all([1, 2, 3].map(async () => (await startServer(t, { resolver, ...options() })).post));

describe('the parts of a long document give a resolver every field, and carry the document', () => {
  it('once to one server', async (t) => {
    assert.equal(await sendParts(partsOfJob(), (await instances(t)).slice(0, 1)), 1);
  });

  it('once to instances that share a Redis', async (t) => {
    const { url } = await startRedis(t);
    assert.equal(
      await sendParts(partsOfJob(), await instances(t, () => ({ store: redisStore({ url }) }))),
      1,
    );
  });

  it('a few times to instances that share nothing', async (t) => {
    assert.ok((await sendParts(partsOfJob(), await instances(t))) <= 9);
  });

  it('anew when a listener has changed it', async (t) => {
    const parts = partsOfJob();
    parts.at(-1).documentText = 'Redacted';
    assert.equal(await sendParts(parts, (await instances(t)).slice(0, 1)), 2);
  });

  it('in full to an instance that does not know the compact form', async (t) => {
    async function older(body) {
      try {
        return Response.json({ result: resolver(toRequestFields(body)) });
      } catch ({ code, message }) {
        return Response.json({ error: { code, message } }, { status: 400 });
      }
    }
    await sendParts(partsOfJob(), [older, ...(await instances(t))]);
  });
});

describe('the compact form', () => {
  it("does not reach another user's text", async (t) => {
    const server = await startServer(t, { resolver, authorize: byHeader });
    await server.post({ documentText, keepAs: 'a' }, as('acme/ann'));
    const ask = (user) => server.post({ documentText: { kept: 'a' } }, as(user));
    assert.equal((await ask('acme/ann')).status, 200);
    for (const user of ['acme/bob', 'globex/ann'])
      assert.equal((await failureOf(ask(user))).code, 'text-not-kept');
  });

  it('cannot stand for more text than was sent', async (t) => {
    const server = await startServer(t, { resolver: assert.fail });
    for (const source of [
      [
        [0, 9],
        [0, 9],
      ],
      [[0, 99_999]],
      [{}],
    ])
      assert.equal((await failureOf(server.post({ documentText, source }))).code, 'invalid-request');
  });

  it('may be gzipped, within a limit that follows a lowered body limit', async (t) => {
    const server = await startServer(t, { resolver: ({ source }) => source, limits: { bodyBytes: 1000 } });
    const post = (body) => server.post('', { body, headers: { 'content-encoding': 'gzip' } });
    const packed = (source) => gzipSync(JSON.stringify({ source }));
    assert.equal((await (await post(packed('Größe'))).json()).result, 'Größe');
    assert.match((await failureOf(post(packed('a'.repeat(2000))))).message, /1,000 bytes.*unpackedBytes/);
    assert.equal((await failureOf(post(packed('Größe').subarray(0, 15)))).code, 'invalid-json');
  });

  it('gives back any source', () => {
    const text = fc.string({ unit: fc.constantFrom('a', 'b', '\n', '\n\n', '😀'), maxLength: 30 });
    const holds = fc.property(text, text, text, (source, before, after) =>
      [before, before + source + after].every(
        (whole) => joinPieces(toPieces(source, whole), whole) === source,
      ),
    );
    fc.assert(holds, { seed: SEED, numRuns: 500 });
  });
});
