import { expect } from '@open-wc/testing';
import { peopleWith, press as pressAs, select, share, sync } from '../collaboration/support.js';
import { reviewOf } from '../review/support.js';
import { all, caretAt, editorWith, load, suggest, type, until } from '../support/editor.js';
import { FORMS } from './forms.js';
import { addNote, clipboard, readPage, selectIn } from './support.js';

const shownNumbers = (element) =>
  all(element, '.rte-note-mark').map((mark) => mark.dataset.numeral ?? mark.textContent);

describe('footnotes in suggest mode', () => {
  let element;
  beforeEach(async () => {
    element = await editorWith(FORMS.ours, { userName: 'Ann' });
    await reviewOf(element);
  });

  /** Makes edits as suggestions, and returns those once the mode has ended. */
  async function suggested(value, edit) {
    await load(element, value);
    element.editMode = 'suggest';
    await element.updateComplete;
    await until(() => element.editor.plugins.get('RteStoredHtml').sandboxedValue !== undefined);
    await edit();
    expect(element.value).to.equal(value);
    element.editMode = 'edit';
    await until(() => element.editor.plugins.get('RteStoredHtml').sandboxedValue === undefined);
    expect(element.value).to.equal(value);
    return element.review.getSuggestions();
  }

  it('make one suggestion of each mark and its note, which can be accepted in any order', async () => {
    const addTwo = async () => {
      caretAt(element, 'End.');
      await addNote(element, 'Late.');
      caretAt(element, ' and');
      await addNote(element, 'Early.');
    };
    for (const order of [
      [0, 1],
      [1, 0],
    ]) {
      const suggestions = await suggested('<p>One and two. End.</p>', addTwo);
      expect(suggestions.map(({ summary }) => summary)).to.eql(['Add a footnote', 'Add a footnote']);
      for (const at of order) element.review.acceptSuggestion(suggestions[at].id);
      expect(readPage(element.value)).to.equal('One and[1: Early.] two. End.[2: Late.]');
    }
    const suggestions = await suggested(FORMS.GitHub, async () => {
      await addTwo();
      expect(shownNumbers(element)).to.eql(['1', '2', '3', '4']);
      // A colleague's edit rebuilds what is shown.
      await element.mergeValue(FORMS.GitHub.replace('One', 'Won'));
      await element.mergeValue(FORMS.GitHub);
      expect(shownNumbers(element)).to.eql(['1', '2', '3', '4']);
    });
    expect(suggestions).to.have.length(2);
    element.review.acceptSuggestion(suggestions.find(({ text }) => text.includes('Early')).id);
    expect(readPage(element.value)).to.equal('One[1: First.] and[2: Early.] two.[3: Second.] End.');
    element.review.acceptAll();
    expect(readPage(element.value)).to.equal('One[1: First.] and[2: Early.] two.[3: Second.] End.[4: Late.]');
    element.editor.execute('undo');
    element.editor.execute('undo');
    expect(element.value).to.equal(FORMS.GitHub);
  });

  it('show the words of a note that goes with its mark, and move both as one', async () => {
    const [removal, ...others] = await suggested(FORMS.pandoc, () => {
      selectIn(element, 0, 3, 4);
      element.editor.execute('delete');
    });
    expect([removal.summary, removal.original, others]).to.eql([
      'Remove a footnote’s mark',
      'One\n\nFirst.',
      [],
    ]);
    element.review.acceptAll();
    expect(readPage(element.value)).to.equal('One and two.[1: Second.] End.');

    const moves = await suggested(FORMS.pandoc, () => {
      selectIn(element, 0, 3, 4);
      const cut = clipboard(element, 'cut');
      caretAt(element, 'End.');
      clipboard(element, 'paste', cut);
    });
    expect(moves).to.have.length(1);
    element.review.acceptAll();
    expect(readPage(element.value)).to.equal('One and two.[1: Second.] End.[2: First.]');
  });

  it('are one suggestion when another version adds one', async () => {
    await load(element, FORMS.ours);
    selectIn(element, 0, 0);
    await addNote(element, 'New.');
    const next = element.value;
    await load(element, FORMS.ours);
    expect(await element.review.suggestValue(next)).to.have.length(1);
    element.review.acceptAll();
    expect(element.value).to.equal(next);
  });
});

describe('footnotes and the AI', () => {
  it('keep their marks through a rewrite, and are proofread', async () => {
    const element = await editorWith(FORMS.pandoc);
    const fix = (text) => text.replace('One', 'Uno').replace('two.', 'dos!').replace('Second', 'Segundo');
    const expected = fix(FORMS.pandoc);
    await suggest(
      element,
      ({ segments }) => ({ segments: segments.map(({ id, text }) => ({ id, text: fix(text) })) }),
      'proofread',
    );
    element.aiToolkit.acceptAll();
    expect(element.value).to.equal(expected);
    await load(element, FORMS.pandoc);
    await suggest(
      element,
      ({ source }) => (expect(source).to.equal('One and two. End.\n\nFirst.\n\nSecond.'), fix(source)),
    );
    element.aiToolkit.acceptAll();
    expect(readPage(element.value).replace(/!(\[.*\])/, '$1!')).to.equal(
      'Uno[1: First.] and dos[2: Segundo.]! End.',
    );
    await load(element, FORMS.pandoc);
    await suggest(element, ({ segments: [{ id }] }) => ({
      segments: [{ id, text: 'A model forgot the tags.' }],
    }));
    element.aiToolkit.acceptAll();
    expect(readPage(element.value).match(/\[.*?\]/g)).to.eql(['[1: First.]', '[2: Second.]']);
  });

  it('stay as they are when a model rewrites the HTML around them', async () => {
    const element = await editorWith(FORMS.GitHub);
    const reply = ({ segments: [{ id, html }] }) => ({
      operations: [
        {
          type: 'set-html',
          segments: [id],
          html: html.replace('<p', '<p class="lead"').replace('End', 'Fin'),
        },
      ],
    });
    await suggest(element, reply, 'rewrite', { prompt: 'Make it the lead.' });
    element.aiToolkit.acceptAll();
    expect(element.value).to.equal(FORMS.GitHub.replace('<p', '<p class="lead"').replace('End', 'Fin'));
  });

  it('keep a note whose paragraph a suggestion removes', async () => {
    const element = await editorWith(`<p>Start.</p>${FORMS.ours}`);
    const [{ summary }] = await suggest(element, ({ segments }) => ({
      segments: [{ id: segments[1].id, text: '' }],
    }));
    element.aiToolkit.acceptAll();
    expect(readPage(element.value), summary).to.match(/First\.[^]*Second\./);
  });
});

describe('footnotes through Word', () => {
  const fileOf = (element) => element.exportDocx({ review: true, download: false });

  it('go from HTML to Markdown and back', async () => {
    const [page, text] = [await editorWith(FORMS.GitHub), await editorWith('', { valueFormat: 'markdown' })];
    await text.importDocx(await fileOf(page));
    expect(text.value).to.equal('One[^1] and two.[^2] End.\n\n[^1]: First.\n\n[^2]: Second.\n');
    await page.importDocx(await fileOf(text));
    expect(page.value).to.equal(FORMS.ours);
  });

  for (const [valueFormat, value, plain] of [
    ['html', FORMS.pandoc, '<p>One and two. End.</p>'],
    ['markdown', 'One[^a] and two.[^1] End.\n\n[^1]: Second.\n[^a]: First.\n', 'One and two. End.\n'],
  ])
    it(`are tracked in a review of ${valueFormat}`, async () => {
      const element = await editorWith(value, { valueFormat, editMode: 'suggest', userName: 'Ann' });
      await until(() => element.editor.plugins.get('RteStoredHtml').sandboxedValue);
      selectIn(element, 0, 3, 4);
      element.editor.execute('delete');
      caretAt(element, 'End.');
      await addNote(element, 'New.');
      caretAt(element, 'Second');
      element.editor.execute('insertText', { text: 's' });
      const file = await fileOf(element);
      await element.importDocx(file, { as: 'review' });
      expect(element.review.getSuggestions()).to.have.length(3);

      const [owner, page] = [await editorWith(value, { valueFormat }), await editorWith()];
      const accepted = async () => {
        const { suggestions, warnings } = await owner.importDocx(file, { as: 'review' });
        owner.review.acceptAll();
        expect(warnings).to.eql([]);
        if (valueFormat !== 'html') await page.importDocx(await fileOf(owner));
        return [suggestions.length, readPage((valueFormat === 'html' ? owner : page).value)];
      };
      const expected = 'One and two.[1: Seconds.] End.[2: New.]';
      expect(await accepted()).to.eql([3, expected]);
      await load(owner, plain);
      expect(await accepted()).to.eql([2, expected]);
    });
});

describe('footnotes while editing together', () => {
  const typeAs = (person, text) => [...text].forEach((key) => pressAs(person, key));

  it('are added by two people at once, and put in order by the next edit only', async () => {
    const people = await peopleWith('<p>Plain.</p>');
    const [ann, bob] = people;
    for (const value of ['<p>One and two. End.</p>', FORMS.ours, FORMS.GitHub])
      for (const repairers of [[ann], people]) {
        await share(people, value);
        select(ann, [0, ann.element.editor.model.document.getRoot().getChild(0).maxOffset - 1]);
        select(bob, [0, 2]);
        for (const [person, text] of [
          [ann, 'Ann'],
          [bob, 'Bob'],
        ]) {
          await person.element.editor.execute('footnote');
          typeAs(person, text);
        }
        for (const person of people) person.receive();
        await until(() => ann.value === bob.value);
        expect(people.flatMap(({ inbox }) => inbox)).to.eql([]);
        for (const person of repairers) typeAs(person, '!');
        await sync(people);
        for (const person of [bob, ann]) {
          typeAs(person, '?');
          await sync(people);
        }
        const [a, b] = ['Ann!?', repairers.includes(bob) ? 'Bob!?' : 'Bob?'];
        expect(readPage(ann.value)).to.equal(
          value.includes('First')
            ? `On[1: ${b}]e[2: First.] and two.[3: Second.] End[4: ${a}].`
            : `On[1: ${b}]e and two. End[2: ${a}].`,
        );
      }
  });

  it('keep their section if its author takes their own note back', async () => {
    const people = await peopleWith('<p>One and two.</p>');
    for (const [at, person] of people.entries()) {
      select(person, [0, at ? 13 : 3]);
      await person.element.editor.execute('footnote');
      if (at) typeAs(person, 'Bob');
      await sync(people);
    }
    people[0].element.editor.execute('undo');
    await sync(people);
    people[1].element.focus();
    await type('!');
    const value = await sync(people);
    expect(readPage(value)).to.equal('One and two.[1: Bob!]');
    expect(value).to.match(/<section class="footnotes" role="doc-endnotes"><hr><ol><li /);
  });

  it('get labels of their own in Markdown', async () => {
    const people = await peopleWith('One and two.\n', 2, { valueFormat: 'markdown' });
    for (const [at, person] of people.entries()) {
      select(person, [0, at ? 3 : 12]);
      await person.element.editor.execute('footnote');
      typeAs(person, at ? 'Bob' : 'Ann');
    }
    const value = await sync(people);
    const [, first, second] = /^One(\[\^.*?\]) and two\.(\[\^.*?\])\n/.exec(value);
    expect(value.split(/\n+/).slice(1, -1)).to.have.members([`${first}: Bob`, `${second}: Ann`]);
  });
});
