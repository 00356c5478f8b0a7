import { expect } from '@open-wc/testing';
import { deleteDatabase, putAll, readAll } from '../support/database.js';
import { caretAt, editorWith, pause, type, until } from '../support/editor.js';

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
    expect([logged, (await readAll()).map(([[key, kind]]) => `${kind} of ${key}`)]).to.eql([
      ['second'],
      ['role of second', 'suggestion of second'],
    ]);
  });

  const SHARED = {
    userName: 'Reviewer',
    aiToolkitPersistenceKey: 'doc',
    aiToolkitSuggestionLedgerUrl: '/ledger',
  };

  it('is not waited for if the browser knows the role, from format version 1', async () => {
    await putAll(await (await fetch('/test/storage/fixtures/role-v1.json')).json());
    window.fetch = () => new Promise(() => {});
    const element = await editorWith('<p>One</p>', SHARED);
    caretAt(element, 'One');
    await type('s');
    expect([element.value, element.review.getSuggestions()[0].text]).to.eql(['<p>One</p>', 'Ones']);
    expect((await editorWith('<p>One</p>', { ...SHARED, userName: 'Another' })).isReadOnly).to.equal(true);
  });

  it('leaves the text editable if it reports no roles, also when it is down later', async () => {
    window.fetch = async () => Response.json({ suggestions: [] });
    expect((await editorWith('<p>One</p>', SHARED)).isReadOnly).to.equal(false);
    await until(async () => (await readAll()).length);
    window.fetch = () => new Promise(() => {});
    expect((await editorWith('<p>One</p>', SHARED)).isReadOnly).to.equal(false);
  });
});
