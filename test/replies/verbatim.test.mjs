import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { layoutOf } from '../../src/edits/document/layout.ts';
import { proseOf } from '../../src/edits/document/passage.ts';
import { PlainDocument, SCHEMA } from '../support/plain-document.mjs';
import { planOf } from '../../src/replies/response.ts';
import { track } from '../../src/edits/changes/change.ts';

/** Returns the text of a one-paragraph document after accepting all of a response. */
async function accepted(response, isVerbatim) {
  const document = new PlainDocument('<p>We meet at noon.</p>');
  const capture = document.capture();
  const asked = { capture, layout: layoutOf(capture), passages: proseOf(capture.blocks), schema: SCHEMA };
  const { steps } = await planOf(response, {
    ...asked,
    scope: 'document',
    protect: [],
    isCustom: () => false,
    isVerbatim,
  });
  for (const live of steps.flatMap(({ changes }) => changes.map((change) => track(change, capture))))
    document.accept(live);
  return document.capture().blocks.map(({ text }) => text);
}

describe('a response that the writer has edited', () => {
  for (const text of ['“We meet at one.”', 'Here is the corrected text: We meet at one.']) {
    for (const response of [{ result: text }, { segments: [{ id: 's1', text }] }]) {
      it(`keeps what would be stripped from a model's: ${JSON.stringify(response)}`, async () => {
        assert.deepEqual(await accepted(response, true), [text]);
        assert.deepEqual(await accepted(response, false), ['We meet at one.']);
      });
    }
  }

  it('keeps what looks like reasoning in an insertion', async () => {
    const response = { insertions: [{ after: 's1', text: '<think>Why?</think> Bring lunch.' }] };
    assert.equal((await accepted(response, true))[1], '<think>Why?</think> Bring lunch.');
    assert.equal((await accepted(response, false))[1], 'Bring lunch.');
  });
});
