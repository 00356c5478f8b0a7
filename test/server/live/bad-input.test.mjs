import assert from 'node:assert/strict';
import { once } from 'node:events';
import { describe, it } from 'node:test';
import { encode, writeVarString, writeVarUint, writeVarUint8Array } from 'lib0/encoding';
import { WebSocket } from 'ws';
import * as Y from 'yjs';
import { generationOf, seed } from '../../../src/collaboration/shared-document.ts';
import { changeOf, docOf } from '../../../src/server/live/replica.ts';
import { connect, open, socketUrlOf, startLive, until } from '../support/live.mjs';
import { byHeader } from '../support/servers.mjs';

const WRITERS = { string: writeVarString, number: writeVarUint, object: writeVarUint8Array };
/** Encodes strings, numbers and bytes as Hocuspocus and Yjs do. */
const packed = (...parts) =>
  encode((encoder) => parts.forEach((part) => WRITERS[typeof part](encoder, part)));
const asUpdate = (bytes) => packed('doc', 0, 2, bytes);
const asPresence = (id, clock, json) => packed('doc', 1, packed(1, id, clock, json));
const textIn = (doc) => doc.getMap('rte-ai-editor').get(generationOf(doc));

/** The update that `work` makes on a copy of the document. */
function updateOf(doc, work) {
  const copy = docOf([Y.encodeStateAsUpdate(doc)]);
  return changeOf(copy, () => work(copy));
}
const typing = (doc, text = 'bad') => updateOf(doc, (copy) => textIn(copy).insert(1, text));

/** A good insertion, and after it one that builds on a later one of its own. Yjs throws after it has applied the first. */
function halfGood(doc) {
  const { client, clock } = textIn(doc)._start.id;
  const insertion = (...origin) => [132, ...packed(...origin, 'bad')];
  return Uint8Array.from([...packed(1, 2, 7, 0), ...insertion(client, clock), ...insertion(7, 99), 0]);
}

const BAD = {
  'an empty message': () => new Uint8Array(),
  'a text message': () => 'hello',
  'an unknown type': () => packed('doc', 99),
  'an unknown step': () => packed('doc', 0, 9, new Uint8Array(1)),
  'another document': (doc) => packed('other', 0, 2, typing(doc)),
  'a broadcast': () => packed('doc', 6, '{"type":"closing"}'),
  'a length beyond the end': (doc) => asUpdate(typing(doc)).slice(0, -1),
  'bytes after the end': (doc) => Buffer.concat([asUpdate(typing(doc)), new Uint8Array(1)]),
  'an update that is cut short': (doc) => asUpdate(typing(doc).slice(0, -1)),
  'an update that fails halfway': (doc) => asUpdate(halfGood(doc)),
  'an insertion between neighbours in the wrong order': (doc) => {
    const { client, clock } = textIn(doc)._start.right.id;
    return asUpdate(
      Uint8Array.from([
        ...packed(1, 1, 7, 0),
        196,
        ...packed(client, clock + 2, client, clock + 1, 'bad', 0),
      ]),
    );
  },
  'a second generation': (doc) =>
    asUpdate(updateOf(doc, (copy) => copy.getMap('rte-ai-editor').set('0', new Y.Text('bad')))),
  'the removal of the generation': (doc) =>
    asUpdate(updateOf(doc, (copy) => copy.getMap('rte-ai-editor').clear())),
  'a broken state vector': () => packed('doc', 0, 0, Uint8Array.of(5)),
  'a stateless message that is no JSON': () => packed('doc', 5, '{'),
  'a seed that is no string': () => packed('doc', 5, '{"type":"seed","value":1}'),
  'a presence that is no JSON': (doc) => asPresence(doc.clientID, 9, '{'),
  'a presence of the wrong shape': (doc) => asPresence(doc.clientID, 9, '{"rte":1}'),
  'a long presence': (doc) =>
    asPresence(doc.clientID, 9, JSON.stringify({ rte: { name: 'x'.repeat(5000) } })),
};

describe('bad input to live editing', { concurrency: true }, () => {
  it('closes that connection alone, and is neither stored nor relayed', async (t) => {
    const server = await startLive(t);
    const ann = await open(t, server, { value: '<p>Text</p>' });
    for (const [what, make] of Object.entries(BAD)) {
      const page = await open(t, server);
      page.webSocket.send(make(page.doc));
      assert.equal(await page.refusal(), 'invalid-request', what);
    }
    ann.replace('Text', 'Text and more');
    await ann.stored();
    assert.deepEqual(new Set(ann.messages.map(({ type }) => type)), new Set(['you', 'stored']));
    assert.equal(ann.text(), '<p>Text and more</p>');
    await ann.leave();
    assert.equal((await open(t, server)).text(), '<p>Text and more</p>');
  });

  it('refuses an edit that builds on a missing one, and content for a document without a seed', async (t) => {
    const server = await startLive(t);
    const page = await open(t, server, { value: '<p>Text</p>' });
    page.webSocket.send(
      asUpdate(typing(docOf([Y.encodeStateAsUpdate(page.doc), typing(page.doc, 'missing')]))),
    );
    assert.equal(await page.refusal(), 'out-of-sync');
    const early = await open(t, server, { key: 'empty' });
    seed(early.doc, '<p>Mine</p>');
    assert.equal(await early.refusal(), 'invalid-request');
    assert.equal((await open(t, server, { key: 'empty' })).text(), undefined);
  });

  it('limits the size of a message, a seed and a document, which can still be shortened', async (t) => {
    const server = await startLive(t, { limits: { liveMessageBytes: 30_000, liveDocumentBytes: 20_000 } });
    const seeder = await open(t, server);
    seeder.say({ type: 'seed', value: 'x'.repeat(21_000) });
    assert.equal(await seeder.refusal(), 'document-too-large');
    const ann = await open(t, server, { value: `<p>${'a'.repeat(15_000)}</p>` });
    for (const [length, limit] of [
      [40_000, 'liveMessageBytes'],
      [6000, 'liveDocumentBytes'],
    ]) {
      const page = await open(t, server);
      textIn(page.doc).insert(1, 'b'.repeat(length));
      assert.equal(await page.refusal(), 'document-too-large');
      assert.match(page.failure.message, new RegExp(limit));
    }
    textIn(ann.doc).delete(1, 14_999);
    textIn(ann.doc).insert(1, 'c'.repeat(15_000));
    await ann.stored();
    assert.equal((await open(t, server)).text(), `<p>${'c'.repeat(15_000)}a</p>`);
  });

  it('takes a value of 10 MB by default', async (t) => {
    const server = await startLive(t);
    const value = `<p>Picture</p><p><img src="data:image/png;base64,${'A'.repeat(10_000_000)}"></p>`;
    await (await open(t, server, { value })).leave();
    assert.ok((await open(t, server)).text() === value);
  });

  it('drops a socket that sends no token, or much before it', async (t) => {
    const closeOf = async (limits, send) => {
      const socket = new WebSocket(socketUrlOf(await startLive(t, { limits }))).on('error', () => {});
      await once(socket, 'open');
      send(socket);
      return (await once(socket, 'close')).join();
    };
    assert.equal(await closeOf({ liveAuthTimeout: 200 }, () => {}), '1008,connection-timeout');
    const endless = (socket) => socket.send(new Uint8Array(1_000_000), { fin: false });
    assert.equal(await closeOf({ liveAuthTimeout: 1e9 }, endless), '1006,');
    assert.equal(
      await closeOf({}, (socket) => socket.send(packed('doc', 2, 0, 'plain'))),
      '1008,invalid-request',
    );
    assert.equal(
      await connect(t, await startLive(t), { key: 'k'.repeat(1001) }).refusal(),
      'invalid-request',
    );
  });

  it('drops a page that keeps asking for the whole document', async (t) => {
    const page = await open(t, await startLive(t), { value: '<p>Text</p>' });
    for (let round = 0; round < 50; round++) page.provider.forceSync();
    assert.equal(await page.refusal(), 'rate-limited');
  });

  it('drops a page that does not read, while the others go on', async (t) => {
    const server = await startLive(t);
    const ann = await open(t, server, { value: '<p>Text</p>' });
    const slow = await open(t, server, { state: { name: 'Slow' } });
    await until(() => ann.peers().length);
    slow.webSocket.pause();
    while (ann.peers().length) {
      textIn(ann.doc).insert(1, 'x'.repeat(500_000));
      textIn(ann.doc).delete(1, 500_000);
      await ann.stored();
    }
    assert.deepEqual(
      server.log.map(({ code }) => code),
      ['out-of-sync'],
    );
  });
});

describe('presence', { concurrency: true }, () => {
  it('has the name that the server knows, and only the state of the editor', async (t) => {
    const authorize = (request) => ({
      ...byHeader(request),
      name: request.headers.get('x-name') ?? undefined,
    });
    const server = await startLive(t, { authorize });
    const state = { name: 'The boss', editMode: 'edit', selection: { anchor: 1 } };
    const ann = await open(t, server, { user: 'acme/ann', headers: { 'x-name': 'Ann' }, state });
    ann.provider.setAwarenessField('other', 'text');
    const bob = await open(t, server, { user: 'acme/bob', state: { name: '<b>Bob</b>' } });
    await until(() => ann.peers().length && bob.peers().length);
    assert.deepEqual(bob.provider.awareness.getStates().get(ann.doc.clientID), {
      rte: { ...state, name: 'Ann' },
    });
    assert.deepEqual(ann.peers(), [{ name: '<b>Bob</b>' }]);
  });

  it('cannot be written for someone else, or for several people', async (t) => {
    const server = await startLive(t, { authorize: byHeader });
    const ann = await open(t, server, { user: 'acme/ann', state: { name: 'Ann' } });
    const bob = await open(t, server, { user: 'acme/bob' });
    const eve = await open(t, server, { user: 'acme/eve' });
    const forged = '{"rte":{"name":"Forged"}}';
    for (const [id, json] of [
      [ann.doc.clientID, forged],
      [ann.doc.clientID, 'null'],
      [5, forged],
    ])
      eve.webSocket.send(asPresence(id, 99, json));
    const twin = Object.assign(new Y.Doc(), { clientID: ann.doc.clientID });
    await (await open(t, server, { user: 'acme/eve', doc: twin, state: { name: 'Forged' } })).stored();
    eve.provider.setAwarenessField('rte', { name: 'Eve' });
    await until(() => bob.peers().some(({ name }) => name === 'Eve'));
    assert.deepEqual(bob.peers(), [{ name: 'Ann' }, { name: 'Eve' }]);
  });

  it('comes back with a page that connects again, and a lone page hears from the server', async (t) => {
    const server = await startLive(t);
    const [ann, bob] = [await open(t, server), await open(t, server)];
    for (let at = 0; at < 5; at++) ann.provider.setAwarenessField('rte', { name: 'Ann', selection: at });
    await until(() => bob.peers()[0]?.selection === 4);
    await ann.leave();
    await until(() => !bob.peers().length);
    await once(bob.webSocket, 'message');
    await open(t, server, { doc: ann.doc, state: { name: 'Ann again' } });
    await until(() => bob.peers()[0]?.name === 'Ann again');
  });
});
