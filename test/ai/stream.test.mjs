import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { readStream } from '../../src/ai/requests/stream.ts';
import { SEED } from '../support/seed.mjs';

async function read(...chunks) {
  const heard = [];
  const listener = { onDelta: (chunk) => heard.push(chunk), onEvent: (...event) => heard.push(event) };
  const outcome = await readStream(new Response(ReadableStream.from(chunks)), listener).catch(
    ({ code }) => code,
  );
  return { heard, outcome };
}
const bytesOf = (text) => new TextEncoder().encode(text);

const STREAM =
  ': hello\n\ndata: "Grü"\n\nevent: tool\ndata: {"a":1}\n\ndata: "ße 😀\\n"\n\nevent: response\ndata: {"result":"x"}\n\nevent: done\ndata: {}\n\n';

test('a stream gives the same events with any line end, with or without the space, cut at any byte', async () => {
  const expected = {
    heard: ['Grü', ['tool', { a: 1 }], 'ße 😀\n'],
    outcome: { text: 'Grüße 😀\n', response: { result: 'x' } },
  };
  for (const lineEnd of ['\n', '\r\n', '\r']) {
    for (const colon of ['data: ', 'data:']) {
      const bytes = bytesOf(STREAM.replaceAll('data: ', colon).replaceAll('\n', lineEnd));
      for (let cut = 0; cut <= bytes.length; cut++)
        assert.deepEqual(await read(bytes.slice(0, cut), bytes.slice(cut)), expected);
      assert.deepEqual(await read(...Array.from(bytes, (byte) => Uint8Array.of(byte))), expected);
    }
  }
});

test('a stream that ends anywhere before "done" is incomplete', async () => {
  const bytes = bytesOf(STREAM);
  for (let cut = 0; cut < bytes.length; cut++)
    assert.equal((await read(bytes.slice(0, cut))).outcome, 'incomplete-reply');
});

test('any deltas come out as they went in', () =>
  fc.assert(
    fc.asyncProperty(fc.array(fc.string({ unit: 'binary' })), fc.nat(), async (deltas, cut) => {
      const bytes = bytesOf(
        `${deltas.map((delta) => `data: ${JSON.stringify(delta)}\n\n`).join('')}event: done\ndata: {}\n\n`,
      );
      const { heard } = await read(bytes.slice(0, cut % bytes.length), bytes.slice(cut % bytes.length));
      assert.deepEqual(heard, deltas);
    }),
    { seed: SEED, numRuns: 300 },
  ));
