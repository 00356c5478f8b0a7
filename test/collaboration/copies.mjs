import assert from 'node:assert/strict';
import * as Y from 'yjs';
import { seed, sharedSourceOf } from '../../src/collaboration/shared-document.ts';

/** Copies of one document, whose clients have the ids 1, 2 and so on unless `ids` gives others. */
export function copiesOf(source, ids = [1, 2], format = undefined) {
  const first = new Y.Doc();
  seed(first, source, format);
  return ids.map((clientID) => {
    const doc = Object.assign(new Y.Doc(), { clientID });
    Y.applyUpdate(doc, Y.encodeStateAsUpdate(first));
    return { doc, text: sharedSourceOf(doc) };
  });
}

export function sync(copies) {
  for (const from of copies) for (const to of copies) Y.applyUpdate(to.doc, Y.encodeStateAsUpdate(from.doc));
  for (const { text } of copies) assert.equal(text.read(), copies[0].text.read());
  return copies[0].text.read();
}
