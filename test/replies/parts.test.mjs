import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { layoutOf } from '../../src/edits/document/layout.ts';
import { proseOf } from '../../src/edits/document/passage.ts';
import { planOf } from '../../src/replies/response.ts';
import { PlainDocument, SCHEMA } from '../support/plain-document.mjs';

const NAMES = ['Kestrel', 'Osprey', 'Merlin', 'Harrier'];
const HTML =
  NAMES.map((name) => `<p>${name} lands today.</p><p>All is well.</p>`).join('') +
  '<p>Between.</p><p>That’s the end.</p>';

/** Answers each two paragraphs as a part, and counts how often the last block is read for it. */
async function answerInParts(textsFor) {
  const capture = new PlainDocument(HTML).capture();
  const [layout, passages] = [layoutOf(capture), proseOf(capture.blocks)];
  const asked = { capture, layout, schema: SCHEMA, scope: 'document', protect: [], isPart: true };
  let reads = 0;
  const last = capture.blocks.at(-1);
  capture.blocks.splice(-1, 1, new Proxy(last, { get: (block, key) => (reads++, block[key]) }));
  const parts = [];
  for (const [at, name] of NAMES.entries()) {
    const own = passages.slice(2 * at, 2 * at + 2);
    const segments = textsFor(name).map((text, nth) => ({ id: own[nth].id, text }));
    reads = 0;
    const { steps } = await planOf({ segments }, { ...asked, passages: own, isCustom: () => false });
    parts.push({ reads, changes: steps[0].changes });
  }
  return parts;
}

const readers = (parts) => parts.map(({ reads }) => reads > 0);

describe('a document that is answered in parts', () => {
  it('is read once for its quotation marks, which every part follows', async () => {
    const parts = await answerInParts((name) => [`${name} lands today.`, "All isn't well."]);
    for (const { changes } of parts) assert.equal(changes[0].marks[0].text, 'isn’t');
    assert.deepEqual(readers(parts), [true, false, false, false]);
  });

  it('is read once for its rare words, which tie the changes that they move between', async () => {
    const parts = await answerInParts((name) => ['It lands today.', `${name} is well.`]);
    for (const { changes } of parts) assert.equal(changes.length, 1);
    assert.deepEqual(readers(parts), [true, false, false, false]);
  });
});
