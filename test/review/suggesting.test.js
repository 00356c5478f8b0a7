import { expect } from '@open-wc/testing';
import { sendMouse } from '@web/test-runner-commands';
import { shown, withPlainEdges } from '../source/support.js';
import { deleteDatabase, putAll, readAll } from '../support/database.js';
import {
  all,
  caretAt,
  click,
  clickInToolbar,
  editorWith,
  failureOf,
  page,
  pause,
  press,
  record,
  suggest,
  texts,
  type,
  until,
} from '../support/editor.js';

const SOURCE = "<p CLASS='a'>The  quick fox.</p>\n<!-- kept -->\n<p>It jumps.</p>";
const suggesting = (value = SOURCE, options) =>
  editorWith(value, { editMode: 'suggest', userName: 'Reviewer', ...options });
const wordsOf = ({ review }) => review.getSuggestions().map(({ original, text }) => [original, text]);
const drawn = (element) => ['.rte-typed', '.rte-removed'].map((selector) => texts(element, selector));
const isEnabled = ({ editor }, name) => editor.commands.get(name).isEnabled;

describe('suggest mode', () => {
  beforeEach(deleteDatabase);

  it('shows typing at once, queues it after a pause, and changes no value', async () => {
    const form = page('<form></form>').firstChild;
    const element = form.appendChild(await suggesting(SOURCE, { name: 'body' }));
    const [inputs, changes] = [record(element, 'input'), record(element, 'ai-suggestions-change')];
    const data = element.editor.getData();
    caretAt(element, 'quick');
    for (let left = 2; left; left--) await press('Backspace');
    await type('et');
    expect(drawn(element)).to.eql([['et'], ['ck']]);
    await until(() => changes.at(-1)?.suggestions[0]?.text === 'quiet');
    expect(element.review.getSuggestions()).to.have.length(1);
    expect(changes.at(-1).suggestions[0]).to.include({
      author: 'Reviewer',
      origin: 'person',
      status: 'pending',
    });
    expect([element.value, new FormData(form).get('body'), element.editor.getData(), inputs]).to.eql([
      SOURCE,
      SOURCE,
      data,
      [],
    ]);

    element.review.openReviewPanel();
    await until(() => texts(element, '.card .words')[0] === 'The quicket fox.');
    element.review.acceptAll();
    expect([element.value, inputs.length, drawn(element)]).to.eql([
      SOURCE.replace('quick', 'quiet'),
      1,
      [[], []],
    ]);
    await type('ish');
    expect(wordsOf(element)).to.eql([['quiet', 'quietish']]);
  });

  it('lets one go back into a suggestion, take it back, and undo and redo that', async () => {
    const element = await suggesting();
    caretAt(element, 'fox');
    await type('es');
    const [{ id }] = element.review.getSuggestions();
    caretAt(element, 'jumps');
    await type(' high');
    caretAt(element, 'foxe');
    await type('s');
    expect(element.review.getSuggestions()[0]).to.include({ id, text: 'foxess' });
    await press('Delete');
    for (let left = 2; left; left--) await press('Backspace');
    expect(element.review.getSuggestions('all').map(({ text }) => text)).to.eql(['jumps high']);
    await press('Control+z');
    expect(element.review.getSuggestions()[0]).to.include({ id, text: 'foxes' });
    while (isEnabled(element, 'undo')) await press('Control+z');
    expect([element.review.getSuggestions('all'), drawn(element)]).to.eql([[], [[], []]]);
    await press('Control+y');
    expect(element.review.getSuggestions()[0]).to.include({ id });
  });

  it('makes one suggestion of each thing that is done, and says what it is', async () => {
    const table = '<table><tr><td>a1</td><td>b1</td></tr><tr><td>a2</td><td>b2</td></tr></table>';
    const element = await suggesting(
      `<p>One two.</p><p>Three.</p><p>Four.</p><p>Five.</p><p>Six.</p>${table}`,
    );
    caretAt(element, 'One two.');
    await type(' More.');
    await press('Enter');
    await type('New.');
    caretAt(element, 'Four.', 0);
    await press('Backspace');
    caretAt(element, 'Five', 0);
    await press('Shift+End');
    await press('Control+b');
    caretAt(element, 'Six', 0);
    await type('## ');
    caretAt(element, 'a1');
    element.editor.execute('insertTableColumnRight');
    expect(element.review.getSuggestions().map(({ summary, text }) => summary ?? text)).to.eql([
      'two. More.\n\nNew.',
      'Three.Four',
      'Make bold',
      'Make a heading, level 2',
      'Add cells',
    ]);
    const expected = shown(element);
    element.review.acceptAll();
    expect(element.editor.getData({ skipListItemIds: true })).to.equal(expected);
  });

  it('keeps what was edited before undoable, and shows its suggestions as any others when it ends', async () => {
    const element = await editorWith(SOURCE, { userName: 'Reviewer', toolbar: 'full' });
    caretAt(element, 'It jumps');
    await type(' far');
    const edited = element.value;
    await clickInToolbar(element, 'Editing');
    await click(element, 'Suggesting');
    await element.ready;
    expect([element.editMode, isEnabled(element, 'undo')]).to.eql(['suggest', false]);
    caretAt(element, 'It', 0);
    await press('Backspace');
    await type(' So ');
    element.editMode = 'edit';
    expect([element.value, texts(element, '.rte-added'), isEnabled(element, 'undo')]).to.eql([
      edited,
      ['So'],
      true,
    ]);
    await press('Control+z');
    expect([element.value, element.review.getSuggestions().length]).to.eql([SOURCE, 1]);
  });

  it('disables what cannot be a suggestion', async () => {
    const element = await suggesting(SOURCE, { revisionHistory: true, aiToolkitPersistenceKey: 'doc' });
    expect([isEnabled(element, 'uploadImage'), element.editor.plugins.get('SourceEditing').isEnabled]).to.eql(
      [false, false],
    );
    const { id } = await element.revisions.save();
    element.value = '<p>Other.</p>';
    expect(await failureOf(element.revisions.restore(id))).to.include({ code: 'read-only' });
    expect([element.value, element.review.getSuggestions('all')]).to.eql(['<p>Other.</p>', []]);
    element.value = '<hr>';
    expect(element.isReadOnly).to.equal(true);
  });

  it('leaves the suggestions of others pending, and has the AI suggest beside one’s own', async () => {
    const element = await suggesting();
    const [theirs] = await suggest(element, ({ source }) => source.replace('quick', 'swift'));
    caretAt(element, 'quick');
    await type('est');
    await press('End');
    await press('Enter');
    await type('New.');
    const asked = await suggest(element, ({ source }) => ({
      result: source.replace('jumps', 'leaps'),
      autoRun: true,
    }));
    expect([asked.map(({ text }) => text), element.value]).to.eql([['leaps'], SOURCE]);
    expect(element.review.getSuggestions()).to.have.length(4);
    for (const { id } of [theirs, ...asked]) element.review.acceptSuggestion(id);
    expect(element.value).to.equal(SOURCE.replace('quick', 'swift').replace('jumps', 'leaps'));
    expect([element.review.getSuggestions('outdated')[0].text, drawn(element)[0]]).to.eql([
      'quickest',
      ['New.'],
    ]);
  });

  it('keeps its suggestions through a new value from the page and a restart', async () => {
    const element = await suggesting();
    caretAt(element, 'jumps');
    await type(' high');
    element.value = `<h1>Title</h1>${SOURCE}`;
    expect([wordsOf(element), drawn(element)[0]]).to.eql([[['jumps', 'jumps high']], ['high']]);
    caretAt(element, 'Title');
    await type('s');
    element.config = { typing: { undoStep: 10 } };
    await element.ready;
    await pause();
    expect([element.value, drawn(element)[0]]).to.eql([`<h1>Title</h1>${SOURCE}`, ['s', 'high']]);
  });

  it('puts the caret at the end of a line that ends in struck words, on a click behind them', async () => {
    const element = await suggesting();
    caretAt(element, 'fox.');
    await press('Backspace');
    caretAt(element, 'It');
    const { right, y, height } = all(element, '.rte-removed')[0].getBoundingClientRect();
    await sendMouse({ type: 'click', position: [Math.round(right + 100), Math.round(y + height / 2)] });
    await until(() => element.editor.model.document.selection.focus.path[0] === 0);
    await type('!');
    expect(wordsOf(element)).to.eql([['fox.', 'fox!']]);
  });

  it('has the browser type into the highlight, and takes formatting there', async () => {
    const element = await suggesting('<p>One.</p>');
    caretAt(element, 'One.');
    await type('ab');
    expect(texts(element, '.ck-editor__editable p')).to.eql(['One.ab']);
    await press('Control+b');
    await type('cd');
    await press('Control+b');
    await type('e');
    expect(texts(element, '.rte-typed').join('')).to.equal('abcde');
    element.review.acceptAll();
    expect(element.value).to.equal('<p>One.ab<strong>cd</strong>e</p>');
  });

  it('does not offer to split a paragraph again once the page has the split', async () => {
    const element = await suggesting('<p>One two three.</p>');
    caretAt(element, 'One two');
    await press('Enter');
    element.value = '<p>One two</p><p>&nbsp;three.</p>';
    expect(element.review.getSuggestions('all').map(({ status }) => status)).to.eql(['outdated']);
  });

  it('draws each author in a colour of their own', async () => {
    const element = await suggesting();
    caretAt(element, 'fox');
    await type('es');
    element.review.getSuggestions();
    element.editMode = 'edit';
    element.userName = 'Owner';
    element.editMode = 'suggest';
    caretAt(element, 'jumps');
    await type('!');
    const colours = all(element, '.rte-added, .rte-typed').map((node) => getComputedStyle(node).color);
    expect([colours.length, new Set(colours).size]).to.eql([2, 2]);
  });

  it('opens whole from format version 3, and stores mere wording as version 1', async () => {
    const fixture = await (await fetch('/test/storage/fixtures/suggestions-v3.json')).json();
    await putAll(fixture.records);
    const element = await suggesting(fixture.document, { aiToolkitPersistenceKey: 'fixture' });
    expect(element.review.getSuggestions('all')).to.eql(fixture.suggestions);
    element.review.acceptAll();
    expect(element.value).to.equal(withPlainEdges(fixture.accepted));
    caretAt(element, 'Last');
    await type('ly');
    await element.review.saveSuggestionLedger();
    expect((await readAll()).find(([, { value }]) => value.suggestion.text === 'Lastly')[1].version).to.equal(
      1,
    );
  });
});
