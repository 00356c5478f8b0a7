import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { deleteDatabase } from '../support/database.js';
import {
  all,
  caretAt,
  click,
  editorWith,
  heldResolver,
  one,
  pause,
  press,
  record,
  texts,
  type,
  until,
} from '../support/editor.js';
import { check } from '../support/random-documents.mjs';
import { cardsOf, remoteEdit, screenOf } from './support.js';

const TEXT = '<p>The quick fox runs.</p><p>It jumps over the dog.</p><p>Then it sleeps.</p>';
const REST = '¶It jumps over the dog.¶Then it sleeps.';
const open = (options, value = TEXT) => editorWith(value, { userName: 'Reviewer', ...options });
const suggesting = (value) => open({ editMode: 'suggest' }, value);
const isEnabled = ({ editor }, name) => editor.commands.get(name).isEnabled;

function select(element, words) {
  caretAt(element, words, 0);
  const { model } = element.editor;
  model.change((writer) =>
    writer.setSelectionFocus(model.document.selection.focus.getShiftedBy(words.length)),
  );
}

beforeEach(deleteDatabase);

describe('suggest mode while a colleague types', () => {
  it('lets the person type on in the same paragraph, and writes to the queue only when they pause', async () => {
    const element = await suggesting();
    caretAt(element, 'runs.');
    const changes = record(element, 'ai-suggestions-change');
    for (const [at, key] of [...' It is red.'].entries()) {
      element.editor.execute('insertText', { text: key });
      await remoteEdit(element, ' fox', `${' and nimble'[at]} fox`);
    }
    expect(screenOf(element)).to.equal(`The quick and nimble fox runs. It is red.|${REST}`);
    expect(changes.length).to.be.below(2);
    expect(cardsOf(element)).to.eql(['runs. It is red. (pending)']);
    changes.length = 0;
    for (const word of ['A', 'One']) await remoteEdit(element, /The|A/, word);
    await pause(700);
    expect(changes).to.eql([]);
    await press('Control+z');
    expect(screenOf(element)).to.equal(`One quick and nimble fox runs.|${REST}`);
  });

  it('undoes and redoes step by step, with the same ids', async () => {
    const element = await suggesting();
    const screens = [];
    const note = () => screens.push(screenOf(element).replace(/[|[\]]|\d /g, ''));
    const steps = [
      () => (caretAt(element, 'runs.'), type(' Fast.')),
      () => press('Enter'),
      () => type('New.'),
      () => (select(element, 'over '), press('Backspace')),
      () => (select(element, 'sleeps'), type('w')),
    ];
    let count = 0;
    const remote = () => remoteEdit(element, 'quick', `${count++ % 10} quick`);
    for (const step of steps) {
      note();
      await step();
      await remote();
    }
    note();
    const ids = element.review.getSuggestions().map(({ id }) => id);
    const goes = async (key, expected) => {
      for (const screen of expected) {
        await press(key);
        await remote();
        expect(screenOf(element).replace(/[|[\]]|\d /g, '')).to.equal(screen);
      }
    };
    await goes('Control+z', screens.slice(0, -1).reverse());
    expect([isEnabled(element, 'undo'), cardsOf(element)]).to.eql([false, []]);
    await goes('Control+y', screens.slice(1));
    expect(element.review.getSuggestions().map(({ id }) => id)).to.eql(ids);
    expect(element.value.replace(/\d /g, '')).to.equal(TEXT);
  });

  it('keeps a selection, and formatting that is turned on for the next key', async () => {
    const element = await suggesting();
    caretAt(element, 'runs.');
    await type(' Very fast.');
    select(element, 'Very');
    await remoteEdit(element, 'The quick', 'First.</p><p>A quick');
    expect(screenOf(element)).to.equal(`First.¶A quick fox runs. [Very] fast.${REST}`);
    expect(getSelection().toString()).to.equal('Very');
    caretAt(element, 'Very');
    await press('Control+b');
    await remoteEdit(element, 'fox', 'red fox');
    await type('!');
    element.review.acceptAll();
    expect(element.value).to.contain('A quick red fox runs. Very<strong>!</strong> fast.');
  });

  for (const [what, old, next, expected] of [
    ['replaces the word before them', 'quick', 'swift', 'The swift red| fox runs.'],
    ['lengthens the word before them', 'quick', 'quickest', 'The quickest red| fox runs.'],
    ['deletes the words around them', ' quick fox', '', 'The red| runs.'],
    ['types at the same place', 'quick', 'quick old', 'The quick red| old fox runs.'],
    ['splits the paragraph before them', 'The quick', 'The</p><p>quick', 'The¶quick red| fox runs.'],
    ['makes the word before them bold', 'quick', '<b>quick</b>', 'The quick red| fox runs.'],
  ])
    it(`keeps the typed words in the text when the colleague ${what}`, async () => {
      const element = await suggesting();
      caretAt(element, 'quick');
      await type(' red');
      await remoteEdit(element, old, next);
      expect(screenOf(element)).to.equal(expected + REST);
      element.review.acceptAll();
      expect(screenOf(element).replace('|', '')).to.equal(expected.replace('|', '') + REST);
      expect(cardsOf(element)).to.have.length(1);
    });

  it('keeps unsaved words on a card when their paragraph is deleted, and shows them when it returns', async () => {
    const element = await suggesting();
    caretAt(element, 'dog.');
    element.editor.execute('insertText', { text: ' Twice.' });
    await remoteEdit(element, '<p>It jumps over the dog.</p>', '');
    expect(cardsOf(element)).to.eql(['dog. Twice. (outdated)']);
    await remoteEdit(element, '<p>Then', '<p>It jumps over the dog.</p><p>Then');
    await until(() => texts(element, '.rte-typed')[0] === 'Twice.');
    expect(cardsOf(element)).to.eql(['dog. Twice. (pending)']);
  });

  it('keeps a replacement on a card when the colleague has replaced the same word', async () => {
    const element = await suggesting();
    select(element, 'quick');
    await type('slow');
    await remoteEdit(element, 'quick', 'red');
    expect([cardsOf(element), element.value]).to.eql([['slow (outdated)'], TEXT.replace('quick', 'red')]);
  });

  it('does not double words that arrive in a saved version before the ledger tells of their acceptance', async () => {
    const element = await suggesting();
    caretAt(element, 'runs.');
    await type(' It is');
    element.review.getSuggestions();
    await type(' red.');
    await remoteEdit(element, 'runs.', 'runs. It is');
    expect(screenOf(element)).to.equal(`The quick fox runs. It is red.|${REST}`);
    expect(cardsOf(element)).to.eql(['is red. (pending)']);
  });

  it('loses and doubles no typed word under random edits, and undo takes back all of them', async function () {
    this.timeout(300_000);
    const element = await suggesting();
    element.style.display = 'none';
    const step = fc.record({ kind: fc.nat(7), at: fc.nat(999) });
    await check(40, fc.array(step, { minLength: 14, maxLength: 14 }), async (steps) => {
      await element.review.clearSuggestions();
      element.value = '';
      element.value = TEXT;
      const [{ model }, typed] = [element.editor, []];
      for (const [nth, { kind, at }] of steps.entries()) {
        if (kind < 4) {
          const ends = [
            ...model.createRangeIn(model.document.getRoot()).getPositions({ singleCharacters: true }),
          ].filter(
            (place) =>
              place.parent.name === 'paragraph' &&
              (place.isAtEnd ||
                (place.textNode ?? place.nodeAfter).data[
                  place.offset - (place.textNode ?? place.nodeAfter).startOffset
                ] === ' '),
          );
          model.change((writer) => writer.setSelection(ends[at % ends.length]));
          if (kind === 3) element.editor.execute('enter');
          element.editor.execute('insertText', { text: ` m${nth}m` });
          typed.push(`m${nth}m`);
          if (kind === 2) element.review.getSuggestions();
        } else {
          const words = [...element.value.matchAll(/ (\w+)/g)];
          const { 0: word, index } = words[at % words.length] ?? { 0: '', index: 3 };
          const next = [`${word} r${nth}`, ` r${nth}`, '', `${word}</p><p>r${nth}`][kind - 4];
          const { value } = element;
          await element.mergeValue(value.slice(0, index) + next + value.slice(index + word.length), {
            base: value,
          });
        }
      }
      const outdated = element.review.getSuggestions('outdated').map(({ text }) => text);
      const everywhere = [screenOf(element).replace('|', ''), ...outdated].join(' ');
      expect(everywhere.match(/m\d+m/g) ?? [], everywhere).to.have.members(typed);
      const { value } = element;
      while (isEnabled(element, 'undo')) element.editor.execute('undo');
      expect([element.review.getSuggestions(), element.value]).to.eql([[], value]);
    });
  });
});

describe('a comment that is being written', () => {
  const startOn = async (element, words) => {
    select(element, words);
    await press('Control+Alt+m');
    await one(element, '.new-comment textarea:focus');
  };
  const commented = (element) => texts(element, '.rte-commented').join('');

  for (const editMode of ['edit', 'suggest'])
    it(`keeps its words and its place through remote edits and a new value, in ${editMode} mode`, async () => {
      const element = await open({ editMode, reviewEnabled: true });
      await startOn(element, 'the dog');
      for (const [at, key] of [...'Which'].entries()) {
        await type(key);
        await remoteEdit(element, '<p>', `<p>Line ${at}.</p><p>`);
      }
      element.value = `<h1>Title</h1>${element.value}`;
      await (await one(element, '.new-comment textarea')).focus();
      await type('?');
      await remoteEdit(element, 'jumps', 'leaps');
      await press('Enter');
      expect([cardsOf(element), commented(element)]).to.eql([['Which? (pending)'], 'the dog']);
      element.value = element.value.replace('Title', 'Other');
      expect(commented(element)).to.equal('the dog');
    });

  it('is kept as an outdated comment if its words are deleted', async () => {
    const element = await open({ reviewEnabled: true });
    await startOn(element, 'the dog');
    await type('Which?');
    await remoteEdit(element, '<p>It jumps over the dog.</p>', '');
    await press('Enter');
    expect(cardsOf(element)).to.eql(['Which? (outdated)']);
  });

  it('stays, as a reply or a change, when its thread is resolved and its words change', async () => {
    const element = await open({ reviewEnabled: true });
    const { id } = element.review.addComment({ quote: 'the dog', text: 'Which?' });
    element.review.openReviewPanel();
    await click(element, 'Reply');
    await type('The ');
    await remoteEdit(element, '<p>It jumps over the dog.</p>', '');
    await type('old ');
    element.review.acceptSuggestion(id);
    await pause();
    await type('one.');
    await press('Enter');
    expect(element.review.getSuggestions('all')[0].replies[0].text).to.equal('The old one.');

    await click(element, 'More actions');
    await click(element, 'Edit');
    await type(' Mine');
    element.review.reopen(id);
    await remoteEdit(element, 'fox', 'cat');
    await type('!');
    await press('Enter');
    expect(element.review.getSuggestions('all')[0].replies[0].text).to.equal('The old one. Mine!');
  });

  it('attaches to the words that its author has suggested, before and after they are accepted', async () => {
    const element = await suggesting();
    caretAt(element, 'runs.');
    await type(' Its tail is red.');
    await startOn(element, 'tail');
    await type('Is it?');
    await press('Enter');
    const comment = () => element.review.getSuggestions('all').find(({ kind }) => kind === 'comment');
    expect([comment().original, commented(element)]).to.eql(['tail', 'tail']);
    await remoteEdit(element, 'quick', 'swift');
    expect([comment().status, commented(element)]).to.eql(['pending', 'tail']);
    element.editMode = 'edit';
    expect(comment().status).to.equal('pending');
    element.review.acceptAll();
    expect([comment().status, commented(element)]).to.eql(['pending', 'tail']);
    element.editor.execute('undo');
    element.review.rejectSuggestion(element.review.getSuggestions().find(({ kind }) => kind === 'edit').id);
    expect(comment().status).to.equal('outdated');
  });
});

describe('a sentence that is moved', () => {
  const SENTENCE = ' The second sentence has teh comment.';
  const LONG = `<p>Several other words stand here before it.${SENTENCE} Further words follow.</p><p>Between.</p><p>Last.</p>`;
  const MOVED = LONG.replace(SENTENCE, '').replace('Last.', `Last.${SENTENCE}`);
  async function reviewed(options) {
    const element = await open({ reviewEnabled: true, ...options }, LONG);
    element.review.addComment({ quote: 'second sentence', text: 'Why?' });
    element.review.addSuggestion({ quote: 'teh', text: 'the' });
    await pause();
    return element;
  }
  const blocksWith = (element, selector) =>
    all(element, selector).map((node) => node.closest('p').textContent.slice(0, 5));

  it('takes its comment and its suggestion along when it is cut and pasted', async () => {
    const element = await reviewed();
    select(element, SENTENCE);
    await press('Control+x');
    await pause(700);
    caretAt(element, 'Last.');
    await press('Control+v');
    await until(() => element.review.getSuggestions().length === 2);
    expect([texts(element, '.rte-commented'), blocksWith(element, '.rte-commented')]).to.eql([
      ['second sentence'],
      ['Last.'],
    ]);
    element.review.acceptAll();
    expect(element.value).to.equal(MOVED.replace('teh', 'the'));
  });

  it('does so at once when a colleague has moved it', async () => {
    const element = await reviewed();
    await element.mergeValue(MOVED, { base: LONG });
    expect(cardsOf(element)).to.eql(['Why? (pending)', 'the (pending)']);
    expect(blocksWith(element, '.rte-commented')).to.eql(['Last.']);
  });

  it('has its comment in a page that opens the new text', async () => {
    const element = await reviewed();
    element.value = MOVED;
    expect(blocksWith(element, '.rte-commented')).to.eql(['Last.']);
  });
});

describe('an AI request during which a colleague edits', () => {
  for (const editMode of ['edit', 'suggest'])
    it(`lands, and is outdated only where its own words changed, in ${editMode} mode`, async () => {
      const aiToolkitResolver = heldResolver();
      const element = await open({ editMode, aiToolkitResolver });
      const running = element.aiToolkit.runQuickAction('proofread');
      const { request, resolve } = await aiToolkitResolver.call();
      await remoteEdit(element, '<p>The quick', '<h1>Title</h1><p>Look. The quick');
      await remoteEdit(element, 'the dog', 'a cat');
      await remoteEdit(element, 'Then it', 'Then</p><p>it');
      resolve(request.source.replace('runs', 'ran').replace('dog', 'hound').replace('sleeps', 'slept'));
      await running;
      expect(cardsOf(element)).to.have.members(['ran (pending)', 'hound (outdated)', 'slept (pending)']);
      // Only anchors find the suggestions in a value that is assigned.
      element.value += '<p>End.</p>';
      element.review.acceptAll();
      expect(element.value).to.equal(
        '<h1>Title</h1><p>Look. The quick fox ran.</p><p>It jumps over a cat.</p><p>Then</p><p>it slept.</p><p>End.</p>',
      );
    });
});
