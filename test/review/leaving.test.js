import { expect } from '@open-wc/testing';
import { deleteDatabase, fillQuota } from '../support/database.js';
import { caretAt, editorWith, failureOf, replacing, suggest, type } from '../support/editor.js';

const open = (options) => editorWith('<p>Teh text</p>', { aiToolkitPersistenceKey: 'doc', ...options });
const browserAsks = () => !dispatchEvent(new Event('beforeunload', { cancelable: true }));

describe('leaving the page', () => {
  beforeEach(deleteDatabase);

  it('needs the writer’s consent until a typed suggestion is stored', async () => {
    const element = await open({ editMode: 'suggest' });
    caretAt(element, 'text');
    await type('s');
    expect(browserAsks()).to.equal(true);
    await element.aiToolkit.saveSuggestionLedger();
    expect(browserAsks()).to.equal(false);
  });

  it('needs consent if a comment could not be stored', async () => {
    const element = await open();
    fillQuota();
    element.review.addComment({ quote: 'text', text: 'Which?' });
    await failureOf(() => element.aiToolkit.saveSuggestionLedger());
    expect(browserAsks()).to.equal(true);
  });

  it('needs no consent right after a script has accepted suggestions', async () => {
    const element = await open();
    await suggest(element, replacing(['Teh', 'The']));
    element.aiToolkit.acceptAll();
    expect([element.value, browserAsks()]).to.eql(['<p>The text</p>', false]);
  });
});
