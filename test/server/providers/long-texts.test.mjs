import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { chunksOf } from '../../../src/server/long/long-text.ts';
import { estimateTokens } from '../../../src/server/providers/tokens.ts';
import { startWithProvider } from '../support/provider.mjs';
import { eventData } from '../support/servers.mjs';
import { longArticle, smallModel } from '../support/small-model.mjs';
import { SEED } from '../../support/seed.mjs';

const segments = longArticle(100);
const LAST = 'The keeper of gate 100 is Ada100.';
const EDIT = [{ id: 's600', text: `${LAST} Knock twice.`, reason: 'Asked.' }];
const codesOf = (notices) => notices.map(({ code }) => code);

async function start(t, model, options) {
  const server = await startWithProvider(t, [smallModel(model)], options);
  const ask = async (fields) => eventData(await server.stream({ mode: 'chat', segments, ...fields }));
  return { ask, requests: server.requests };
}

/** A model that makes these calls in turn, and then says this. */
const calling = (calls, text = 'Done.') => {
  const left = [...calls];
  return () => (left.length ? { call: left.shift() } : { text });
};
const resultsIn = ({ body }) =>
  body.messages.filter(({ role }) => role === 'tool').map(({ content }) => content);

describe('a chat about a text beyond the context', () => {
  it('answers about the last section and edits it, and remembers the limit', async (t) => {
    const { ask, requests } = await start(t);
    const first = await ask({ prompt: 'How does it end?' });
    assert.equal(first.response[0].message, `It ends: ${LAST}`);
    assert.deepEqual(first.progress, [{ step: 'reading' }]);
    assert.match(first.notice[0].message, /read the outline and 5 of its 600 passages/);
    assert.equal(requests.length, 3);
    assert.deepEqual((await ask({ prompt: 'Now edit that.' })).response[0].segments, EDIT);
    assert.equal(requests.length, 5);
  });

  for (const [name, model, options] of [
    ['the provider does not state its limit', { statesLimit: false }],
    ['the model cannot call tools', { takesTools: false }],
    ['the context has 6,000 tokens', { context: 6000 }, { contextTokens: 6000 }],
  ]) {
    it(`does so too where ${name}`, async (t) => {
      const { response, error } = await (
        await start(t, model, options)
      ).ask({ prompt: 'Please edit the end.' });
      assert.deepEqual([error, response[0]?.segments], [[], EDIT]);
    });
  }

  it('has an outline that fits and reaches the end, at ten times the length or with no heading', async (t) => {
    const { ask } = await start(t, {}, { contextTokens: 16_000 });
    const { response } = await ask({ prompt: 'How does it end?', segments: longArticle(1000) });
    assert.equal(response[0].message, 'It ends: The keeper of gate 1000 is Ada1000.');
    const plain = await ask({
      prompt: 'How does it end?',
      segments: segments.map(({ id, text }) => ({ id, text })),
    });
    assert.equal(plain.response[0].message, `It ends: ${LAST}`);
  });

  it('searches, says where a reading stops, and makes room for more', async (t) => {
    const reads = ['s1', 's100', 's200', 's300'].map((from) => ['read_document', { from, to: 's600' }]);
    const reply = calling([
      ['search_document', { query: 'ADA42 gate' }],
      ['read_document', { from: 'x' }],
      ...reads,
    ]);
    const { ask, requests } = await start(t, { reply }, { contextTokens: 16_000 });
    assert.equal((await ask({ prompt: 'Who?' })).response[0].message, 'Done.');
    const [found, refused, read] = resultsIn(requests[3]);
    assert.match(found, /<segment id="s252">The keeper of gate 42 is Ada42\.<\/segment>.*88 more segments/s);
    assert.match(refused, /must be ids of segments, in order, from s1 to s600/);
    const [, last, next] = /id="s(\d+)".*\nThat is all that fits. The rest starts at s(\d+)\.$/.exec(read);
    assert.equal(Number(next), Number(last) + 1);
    assert.match(resultsIn(requests.at(-1))[2], /left out to make room/);
  });

  it('goes through all of it for a question about the whole', async (t) => {
    const { response, notice } = await (await start(t)).ask({ prompt: 'Sum up the whole.' });
    assert.equal(response[0].message, `The keeper of gate 1 is Ada1. ${LAST}`);
    assert.match(notice[0].message, /all of it part by part/);
  });

  it('refuses a rewrite of what the model has not read', async (t) => {
    const reply = calling([], 'Here.\n<segment id="s300">Invented.</segment>');
    const { error } = await (await start(t, { reply })).ask({ prompt: 'Change it.' });
    assert.match(error[0].error.message, /has not read/);
  });

  it('says so when earlier messages do not fit', async (t) => {
    const messages = ['user', 'assistant', 'user', 'assistant'].map((role) => ({
      role,
      content: 'word '.repeat(1000),
    }));
    const { notice } = await (await start(t)).ask({ prompt: 'How does it end?', messages });
    assert.deepEqual(codesOf(notice), ['read-excerpts', 'history-left-out']);
  });

  it('is not needed for a text that fits, even if the longest reply would not', async (t) => {
    const { ask, requests } = await start(t);
    const { response, notice } = await ask({ prompt: 'How does it end?', segments: longArticle(5) });
    assert.deepEqual(
      [response[0].message, notice, requests.at(-1).body.tools],
      ['It ends: The keeper of gate 5 is Ada5.', [], undefined],
    );
  });
});

describe('a summary of a text beyond the context', () => {
  it('is made from notes on every part, with progress and the tokens of all calls', async (t) => {
    const { ask, requests } = await start(t, {}, { contextTokens: 16_000 });
    const { response, progress } = await ask({ mode: 'summarize' });
    assert.equal(response[0].result, `The keeper of gate 1 is Ada1. ${LAST}`);
    const count = requests.length - 1;
    assert.deepEqual(
      progress,
      Array.from({ length: count + 1 }, (_step, done) => ({ step: 'parts', done, count })),
    );
    const sent = requests.map(({ body }) => body.messages[1].content).join();
    assert.deepEqual(
      segments.filter(({ text }) => !sent.includes(text)),
      [],
    );
    assert.equal(response[0].usage.outputTokens, 9 * requests.length);
  });

  it('takes notes on the notes if it must, and reads one endless paragraph', async (t) => {
    const { ask } = await start(t, { context: 3000 }, { contextTokens: 3000 });
    const source = longArticle(400)
      .map(({ text }) => text)
      .join(' ');
    const { response, progress } = await ask({ mode: 'summarize', segments: [], source });
    assert.match(response[0].result, /gate 1 is Ada1\. .*gate 400 is/);
    assert.equal(progress.filter(({ done }) => done === 0).length, 2);
  });

  it('has parts that fit, lose nothing and split no character', () => {
    const text = fc.string({
      unit: fc.constantFrom('a', 'word ', '\n', '語', '😀'),
      maxLength: 400,
      size: 'max',
    });
    const holds = fc.property(text, fc.integer({ min: 3, max: 60 }), (text, tokens) => {
      const pieces = chunksOf(text, tokens);
      return (
        pieces.join('') === text &&
        pieces.every((piece) => piece.isWellFormed() && estimateTokens(piece) <= tokens)
      );
    });
    fc.assert(holds, { seed: SEED });
  });
});
