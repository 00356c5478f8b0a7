import assert from 'node:assert/strict';
import { test } from 'node:test';
import { PlainDocument, SCHEMA } from '../support/plain-document.mjs';
import { Review } from '../../src/review/review.ts';

test('the queue takes, shows and applies a change with no AI, no editor and no page', async () => {
  const document = new PlainDocument('<p>Teh end</p>');
  const [events, shown] = [[], new Set()];
  const review = new Review({
    element: {
      userName: 'Editor 1',
      aiToolkitPersistenceKey: '',
      aiToolkitSuggestionLedgerUrl: '',
      aiToolkitReviewLogUrl: '',
    },
    emit: (type) => events.push(type) > 0,
  });
  await review.connect(() => ({
    reader: { schema: SCHEMA, read: () => document.capture(), capture: () => document.capture() },
    writer: {
      newUndoStep: () => ({}),
      transact: (_step, work) => work(),
      apply: (change) => document.accept(change),
    },
    view: {
      show: (previews) => previews.forEach(({ suggestion }) => shown.add(suggestion.id)),
      hide: (ids) => ids.forEach((id) => shown.delete(id)),
      collapseSelection() {},
    },
  }));

  const [entry] = review.queue.add(await document.propose({ result: 'The end' }), { actionId: 'custom' });
  assert.deepEqual([document.html, [...shown]], ['<p>Teh end</p>', [entry.suggestion.id]]);
  review.decide([entry], true);
  assert.deepEqual(
    [document.html, shown.size, entry.suggestion.decidedBy],
    ['<p>The end</p>', 0, 'Editor 1'],
  );
  assert.deepEqual(events, ['ai-suggestions-change', 'ai-before-apply', 'ai-suggestions-change']);
});
