import { expect } from '@open-wc/testing';
import { deleteDatabase } from '../support/database.js';
import { caretAt, click, editorWith, replacing, suggest, textOf, type, until } from '../support/editor.js';

const TEXT = '<p>Teh first one.</p><p>Teh last one.</p>';
const FIX = replacing(['Teh', 'The']);
const queueOf = (element) =>
  element.aiToolkit.getSuggestions('all').map(({ status, text }) => `${status} ${text}`);

/** An editor in which the last of two fixes was rejected in the drawer. */
async function proofread(options) {
  const element = await editorWith(TEXT, options);
  await suggest(element, FIX, 'proofread');
  element.aiToolkit.openReviewPanel();
  await click(element, 'Reject');
  return element;
}

describe('proofreading again', () => {
  beforeEach(deleteDatabase);

  it('neither doubles a pending fix nor brings back a rejected one, after typing and after a reload', async () => {
    const options = { aiToolkitPersistenceKey: 'doc' };
    const element = await proofread(options);
    caretAt(element, 'last one.');
    await type(' More.');
    await suggest(element, FIX, 'proofread');
    expect(queueOf(element)).to.eql(['pending The', 'rejected The']);
    await element.aiToolkit.saveSuggestionLedger();
    const reloaded = await editorWith(element.value, options);
    await suggest(reloaded, FIX, 'proofread');
    expect(queueOf(reloaded)).to.eql(['pending The', 'rejected The']);
  });

  it('leaves a pending fix alone when the model words it differently, and offers another fix for a rejected one', async () => {
    const element = await proofread();
    await suggest(element, replacing(['Teh', 'That']), 'proofread');
    expect(queueOf(element)).to.eql(['pending The', 'rejected The', 'pending That']);
  });

  it('says how many rejected fixes it left out', async () => {
    const element = await editorWith('<p>Teh only one.</p>');
    await suggest(element, FIX, 'proofread');
    element.aiToolkit.rejectAll();
    await suggest(element, FIX, 'proofread');
    await until(() => textOf(element.shadowRoot).includes('1 suggestion that was rejected before'));
  });

  it('holds for the check of the style guide too', async () => {
    const element = await editorWith(TEXT, {
      styleGuide: { terms: [{ avoid: ['Teh'], use: 'The' }] },
    });
    const [, last] = await element.aiToolkit.checkStyle();
    element.aiToolkit.rejectSuggestion(last.id);
    await element.aiToolkit.checkStyle();
    expect(queueOf(element)).to.eql(['pending The', 'rejected The']);
  });

  it('finds the same mistake at a new place', async () => {
    const element = await proofread();
    caretAt(element, 'last one.');
    await type(' Teh end.');
    await suggest(element, FIX, 'proofread');
    expect(queueOf(element)).to.eql(['pending The', 'rejected The', 'pending The']);
  });

  it('does not apply a rejected fix when the reply applies itself', async () => {
    const element = await proofread();
    await suggest(element, (request) => ({ result: FIX(request), autoRun: true }), 'proofread');
    expect(element.value).to.equal(TEXT.replace('Teh', 'The'));
  });

  for (const [action, options] of [['proofread', { prompt: 'Look again.' }], ['rewrite']])
    it(`does not hold back the answer to ${options ? 'an instruction' : 'another mode'}`, async () => {
      const element = await proofread();
      await suggest(element, FIX, action, options);
      expect(queueOf(element)).to.eql(['pending The', 'rejected The', 'pending The']);
    });
});
