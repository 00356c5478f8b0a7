import assert from 'node:assert/strict';

import { PlainDocument } from '../support/plain-document.mjs';
import { toResponse } from '../../src/protocol/response.ts';

/** What lies between `«` and `»`, in the document without them. */
function selectionIn(html) {
  let isInside = false;
  return new PlainDocument(html).capture().blocks.flatMap(({ text }, block) => {
    const [start, end] = [text.indexOf('«'), text.replace('«', '').indexOf('»')];
    const isTouched = isInside || start >= 0;
    isInside = isTouched && end < 0;
    return isTouched
      ? [{ block, from: Math.max(0, start), to: end < 0 ? text.replace('«', '').length : end }]
      : [];
  });
}

/** A document, and the changes of a fixed reply or of one made from the request. */
export async function propose(html, reply, instructions) {
  const [document, selection] = [new PlainDocument(html.replace(/[«»]/g, '')), selectionIn(html)];
  const request = document.describe(selection);
  const response = toResponse(typeof reply === 'function' ? reply(request) : reply);
  return { document, changes: await document.propose(response, selection, instructions) };
}

/** The HTML once every change of a reply is accepted. */
export async function accepted(html, reply) {
  const { document, changes } = await propose(html, reply);
  for (const change of changes) assert.ok(document.accept(change), 'every change of a reply fits');
  return document.html;
}
