import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { OPERATIONS } from '../../src/replies/operations/index.ts';
import { PlainDocument } from '../support/plain-document.mjs';
import { promptResolver } from '../../src/prompts/index.ts';
import { HOURS, SECTIONS, grid } from '../replies/structure-cases.mjs';

// s1–s7 and i1 are the sections, s8–s15 the table.
const facts = new PlainDocument(SECTIONS + grid(...HOURS)).describe();
const request = (fields) => ({
  ...facts,
  mode: 'chat',
  prompt: 'Tidy it.',
  contract: { operations: OPERATIONS },
  ...fields,
});

/** A model that gives these replies in turn. */
function modelSaying(...replies) {
  const calls = [];
  const resolver = promptResolver((call) => replies[calls.push(call) - 1]);
  return { calls, ask: (fields) => resolver(request(fields)) };
}

describe('promptResolver', () => {
  it('streams the answer and none of the edits, and passes on the usage', async () => {
    const pieces = [
      'I propose ',
      'bold.\n<format-te',
      'xt segment="s7" bold="true"/><reason>Stands out.</reason>',
    ];
    const usage = { inputTokens: 9, outputTokens: 4 };
    let shown = '';
    const response = await promptResolver(({ onText }) => {
      pieces.forEach(onText);
      return { text: pieces.join(''), finishReason: 'end_turn', usage };
    })(request({ onDelta: (text) => (shown += text) }));
    assert.equal(shown.trim(), 'I propose bold.');
    assert.deepEqual(response.operations, [
      { type: 'format-text', segment: 's7', bold: true, reason: 'Stands out.' },
    ]);
    assert.deepEqual(response.usage, usage);
  });

  it('takes a page’s own prompts and suffix', async () => {
    let system;
    const options = { prompts: { chat: 'Be a pirate.' }, systemSuffix: 'Use Oxford spelling.' };
    await promptResolver((call) => ((system = call.system), 'Arr.'), options)(request());
    assert.match(system, /Be a pirate\.[^]*Use Oxford spelling\./);
  });

  it('teaches no operations to a page that cannot run them', async () => {
    const { calls, ask } = modelSaying('Fine.', 'Fine.');
    await ask();
    await ask({ contract: { operations: ['preview-suggestion'] } });
    assert.deepEqual(
      calls.map(({ system }) => system.includes('<move-blocks')),
      [true, false],
    );
  });

  it('gives no edits for a reply that hit the token limit', async () => {
    const response = await modelSaying({
      text: 'So.\n<remove-blocks segments="s1"/>',
      finishReason: 'max_tokens',
    }).ask();
    assert.deepEqual([response.finishReason, response.operations], ['length', undefined]);
  });

  it('says what it needs', async () => {
    assert.throws(() => promptResolver(), { code: 'invalid-argument' });
    await assert.rejects(modelSaying({ content: 'x' }).ask(), {
      code: 'resolver-failed',
      message: /\{ text \}/,
    });
  });
});

describe('the notation of edits', () => {
  const cases = {
    '<move-blocks segments="s1-s3" after="s7"/>': { segments: ['s1', 's2', 'i1', 's3'], after: 's7' },
    '<set-block segments="s4, s5" as="numbered" level="2"/>': {
      segments: ['s4', 's5'],
      as: 'numbered',
      level: 2,
    },
    '<format-text segment="s2" quote="the map" link=""/>': { segment: 's2', quote: 'the map', link: null },
    '<insert-row after="s14">| a \\| b | |</insert-row>': { after: 's14', cells: ['a | b', ''] },
    '<insert-column before="s9">No | 1 | 2 | 3</insert-column>': {
      before: 's9',
      cells: ['No', '1', '2', '3'],
    },
    '<set-image image="i1" alt="A &quot;rack&quot; > 2 m"/>': { image: 'i1', alt: 'A "rack" > 2 m' },
    '<replace-text find="us" text="me" match-case="false"/>': { find: 'us', text: 'me', matchCase: false },
  };
  for (const [written, fields] of Object.entries(cases)) {
    it(`reads ${written}`, async () => {
      const expected = [{ type: /[a-z-]+/.exec(written)[0], ...fields }];
      assert.deepEqual((await modelSaying(`Here.\n${written}`).ask()).operations, expected);
      assert.deepEqual((await modelSaying(written).ask({ mode: 'rewrite' })).operations, expected);
    });
  }
});

describe('a reply that breaks the format', () => {
  const cases = {
    '<remove-blocks segments="s77"/>': /"s77"/,
    '<format-text segment="s2" quote="atlas" bold="true"/>': /“atlas”, which is not in "s2"/,
    '<format-text segment="s2" link="javascript:alert(1)"/>': /javascript:/,
    '<insert-row after="s14">a | b | c</insert-row>': /3 cells/,
    '<move-blocks segments="s1-s3" after="s2"/>': /within themselves/,
  };
  for (const [bad, reason] of Object.entries(cases)) {
    it(`is sent back once, with the reason: ${bad}`, async () => {
      const mended = modelSaying(bad, '<remove-blocks segments="s7"/>');
      assert.deepEqual((await mended.ask()).operations, [{ type: 'remove-blocks', segments: ['s7'] }]);
      const [said, told] = mended.calls[1].messages.slice(-2);
      assert.equal(said.content, bad);
      assert.match(told.content, reason);

      const stubborn = modelSaying(bad, bad, 'Never asked for.');
      await assert.rejects(stubborn.ask(), { code: 'invalid-reply', message: reason });
      assert.equal(stubborn.calls.length, 2);
    });
  }
});
