import { expect } from '@open-wc/testing';
import { deleteDatabase, readAll } from '../support/database.js';
import { editorWith, pause, until } from '../support/editor.js';

describe('the shared ledger', () => {
  const { fetch } = window;
  beforeEach(deleteDatabase);
  afterEach(() => (window.fetch = fetch));

  it('gives a document’s log none of the decisions on the document that was opened after it', async () => {
    const [asked, logged] = [[], []];
    let answerFirst;
    const slow = new Promise((resolve) => (answerFirst = resolve));
    window.fetch = async (url, { body }) => {
      const { pathname, searchParams } = new URL(url);
      const { key = searchParams.get('key'), suggestions = [] } = JSON.parse(body ?? '{}');
      asked.push(key);
      if (key === 'first') await slow;
      if (pathname === '/log') {
        logged.push(key);
        await slow;
      }
      return Response.json({
        suggestions: suggestions.map((record) => ({ ...record, revision: record.revision + 1 })),
      });
    };
    const element = await editorWith('<p>One</p>', {
      aiToolkitPersistenceKey: 'first',
      aiToolkitSuggestionLedgerUrl: '/ledger',
      aiToolkitReviewLogUrl: '/log',
    });
    await until(() => asked.includes('first'));
    element.aiToolkitPersistenceKey = 'second';
    element.review.rejectSuggestion(element.review.addSuggestion({ quote: 'One', text: 'Two' }).id);
    await until(() => logged.length);
    answerFirst();
    await element.review.saveSuggestionLedger();
    await pause(100);
    expect([logged, (await readAll()).map(([[key]]) => key)]).to.eql([['second'], ['second']]);
  });
});
