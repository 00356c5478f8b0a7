import { expect } from '@open-wc/testing';
import { all, editorWith, press, statuses, type, until } from '../support/editor.js';

const html = (...blocks) => blocks.map((text) => `<p>${text}</p>`).join('');
const [A, B, C] = ['Alpha stands first.', 'Beta stands between.', 'Gamma stands last.'];
const TYPO = 'Here is teh typo to mend.';

/** The value after the suggestion was looked for in other content and accepted, or why it is outdated. */
async function outcome(before, after, where = {}) {
  const element = await editorWith(before);
  element.aiToolkit.addSuggestion({ quote: 'teh', text: 'the', ...where });
  element.value = after;
  const [{ outdatedBecause }] = element.aiToolkit.getSuggestions('all');
  element.aiToolkit.acceptAll();
  return outdatedBecause ?? element.value;
}

describe('a suggestion in changed content', () => {
  const found = {
    'paragraphs added around it': html(B, 'New', TYPO, 'Newer'),
    'its paragraph moved, and another put in its place': html(A, 'Something else.', B, C, TYPO),
    'its paragraph moved': html(A, B, C, TYPO),
    'another sentence of its paragraph reworded': html(A, `A new start. ${TYPO} A new end.`, B),
    'the word before it changed': html(A, 'Here was teh typo to mend.', B, C),
    'words on both sides changed': html(A, 'Here comes teh fault to mend.', 'New', B, C),
    'its formatting changed': `<h2>Here is <strong>teh</strong> typo to mend.</h2>`,
  };
  for (const [what, after] of Object.entries(found)) {
    it(`is found with ${what}`, async () =>
      expect(await outcome(html(A, TYPO, B, C), after)).to.equal(after.replace('teh', 'the')));
  }

  const lost = {
    'its paragraph is gone': [html(A, B, 'Some other teh word.'), 'missing'],
    'its words are changed': [html(A, 'Here is tehran to mend.', B), 'changed'],
    'two copies stand in new places': [html(TYPO, C, TYPO), 'ambiguous'],
    'it was reworded, and a copy of the old text stands elsewhere': [
      html(A, 'Here is no typo to mend.', B, C, TYPO),
      'ambiguous',
    ],
  };
  for (const [what, [after, reason]] of Object.entries(lost)) {
    it(`is outdated when ${what}`, async () =>
      expect(await outcome(html(A, TYPO, B, C), after)).to.equal(reason));
  }

  it('does not pass to the same word in a like sentence, once its own is gone', async () => {
    const hours = (monday) => html(A, `Monday: open at ${monday} hour. Friday: open at teh hour.`, B);
    expect(await outcome(hours('teh'), hours('one'), { prefix: 'Monday: open at ' })).to.equal('changed');
    const twice = (first) => html(A, `Please mend ${first} teh typo right now.`, B);
    expect(await outcome(twice('teh'), twice('the'), { prefix: 'mend ' })).to.equal('changed');
  });

  it('stays pending in a copy where its neighbour was accepted, and so does a comment', async () => {
    const element = await editorWith(html(A, 'It was a very good first year for us.', B));
    const { review } = element;
    review.addSuggestion({ quote: 'year', text: 'season' });
    review.addComment({ quote: 'It was a very good first year for us.', text: 'Really?' });
    element.value = html(A, 'It was a very fine first year for use.', B);
    expect(statuses(element)).to.eql(['pending', 'pending']);
    review.acceptAll();
    expect(element.value).to.equal(html(A, 'It was a very fine first season for use.', B));
  });

  it('stays with its own of two equal paragraphs', async () => {
    const second = { prefix: `${B}\n\nHere is` };
    const before = html(A, TYPO, B, TYPO, C);
    expect(await outcome(before, html('New', A, TYPO, B, TYPO, 'Newer', C), second)).to.equal(
      html('New', A, TYPO, B, TYPO.replace('teh', 'the'), 'Newer', C),
    );
    expect(await outcome(before, html(A, TYPO, B, C), second)).to.equal('ambiguous');
  });

  it('is found after source editing', async () => {
    const element = await editorWith(html(TYPO), { toolbar: 'full' });
    element.aiToolkit.addSuggestion({ quote: 'teh', text: 'the' });
    const source = element.editor.plugins.get('SourceEditing');
    source.isSourceEditingMode = true;
    all(element, '.ck-source-editing-area textarea')[0].setSelectionRange(0, 0);
    await type('<p>New</p>');
    source.isSourceEditingMode = false;
    element.aiToolkit.acceptAll();
    expect(element.value).to.equal(html('New', TYPO.replace('teh', 'the')));
  });

  it('follows its text through cut and paste', async () => {
    const element = await editorWith(html(`«${TYPO}»`, A));
    element.aiToolkit.addSuggestion({ quote: 'teh', text: 'the' });
    element.focus();
    await press('Control+x');
    expect(statuses(element)).to.eql(['outdated']);
    for (const key of ['Backspace', 'Control+End', 'Enter', 'Control+v']) await press(key);
    await until(() => statuses(element)[0] === 'pending');
    element.aiToolkit.acceptAll();
    expect(element.value).to.contain(html(A, TYPO.replace('teh', 'the')));
  });
});
