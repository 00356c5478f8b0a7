import { expect } from '@open-wc/testing';
import {
  all,
  caretAt,
  click,
  clickOn,
  editorWith,
  focused,
  heldResolver,
  one,
  page,
  press,
  record,
  replacing,
  statuses,
  suggest,
  textOf,
  texts,
  type,
} from '../support/editor.js';

const BEFORE = '<p>Teh cat sat on a big warm matt.</p>';
const fix = (request) => ({
  result: replacing(['Teh', 'The'], ['matt', 'mat'])(request),
  reason: 'A <b>typo</b>.',
});

async function withSuggestions(options) {
  const element = await editorWith(BEFORE, options);
  await suggest(element, fix);
  return element;
}

describe('suggestions in the text', () => {
  it('strike the old words, put the new beside them, and are decided in a balloon', async () => {
    const element = await withSuggestions();
    expect([texts(element, '.rte-removed'), texts(element, '.rte-added')]).to.eql([
      ['Teh', 'matt'],
      ['The', 'mat'],
    ]);
    await clickOn(all(element, '.rte-added')[0]);
    expect(textOf(await one(element, '.rte-balloon p:not([hidden])'))).to.equal('A <b>typo</b>.');
    await click(element, 'Accept');
    await clickOn(all(element, '.rte-removed')[0]);
    await click(element, 'Reject');
    expect([element.value, statuses(element)]).to.eql([
      BEFORE.replace('Teh', 'The'),
      ['accepted', 'rejected'],
    ]);
    expect(all(element, '[data-suggestion]')).to.eql([]);
  });

  it('can be decided by keyboard alone', async () => {
    const element = await withSuggestions();
    caretAt(element, 'cat');
    await press('Alt+ArrowDown');
    await press('Tab');
    expect(textOf(focused())).to.equal('Accept');
    await press('Enter');
    await press('Alt+ArrowUp');
    await press('Alt+Shift+Enter');
    expect([element.value, statuses(element)]).to.eql([
      BEFORE.replace('matt', 'mat'),
      ['rejected', 'accepted'],
    ]);
  });

  it('are in neither the value, a copy nor the form’s data', async () => {
    const element = await withSuggestions({ name: 'body' });
    const form = page('<form></form>').firstChild;
    form.append(element);
    element.focus();
    await press('Control+a');
    await press('Control+c');
    const field = page('<div contenteditable></div>').firstChild;
    const pasted = [];
    field.onpaste = ({ clipboardData }) =>
      pasted.push(clipboardData.getData('text/html'), clipboardData.getData('text/plain'));
    field.focus();
    await press('Control+v');
    expect([element.value, new FormData(form).get('body'), ...pasted]).to.eql([
      BEFORE,
      BEFORE,
      'Teh cat sat on a big warm matt.',
      'Teh cat sat on a big warm matt.',
    ]);
  });

  it('undo as one step, apart from the typing before, even if the reply came in 500 pieces', async () => {
    const element = await editorWith('<p>Old</p>');
    caretAt(element, 'Old');
    await type(' text');
    const words = Array.from({ length: 500 }, (_, at) => `w${at.toString(26).replace(/\d/g, 'z')} `);
    await suggest(element, ({ onDelta }) => (words.forEach(onDelta), words.join('')));
    await click(element, 'Accept all');
    expect(element.value).to.equal(`<p>${words.join('').trim()}</p>`);
    await press('Control+z');
    expect([element.value, statuses(element)]).to.eql(['<p>Old text</p>', ['pending']]);
    await press('Control+z');
    expect(element.value).to.equal('<p>Old</p>');
  });

  it('follow what is typed while the request runs: only touched words go out of date', async () => {
    const resolver = heldResolver();
    const element = await editorWith(BEFORE);
    const done = suggest(element, resolver);
    const { request, resolve } = await resolver.call();
    caretAt(element, 'ma');
    await type('X');
    caretAt(element, 'Teh', 0);
    await type('New. ');
    await press('Enter');
    resolve(fix(request));
    expect((await done).map(({ status }) => status)).to.eql(['pending', 'outdated']);
    element.aiToolkit.acceptAll();
    expect(element.value).to.equal('<p>New. </p><p>The cat sat on a big warm maXtt.</p>');
  });

  it('go out of date when the writer adds the very thing they would add', async () => {
    const element = await editorWith('<p>This is the end</p>');
    await suggest(element, 'This is the end.');
    caretAt(element, 'end');
    await type('.');
    expect(statuses(element)).to.eql(['outdated']);
  });

  it('take on formatting that was added meanwhile', async () => {
    const element = await withSuggestions();
    element.focus();
    await press('Control+a');
    await press('Control+b');
    element.aiToolkit.acceptAll();
    expect(element.value).to.equal('<p><strong>The cat sat on a big warm mat.</strong></p>');
  });

  it('put an overlapping one out of date when accepted, until that is undone', async () => {
    const element = await editorWith(BEFORE);
    const [first] = ['cat,', 'dog'].map((text) => element.aiToolkit.addSuggestion({ quote: 'cat', text }));
    const batches = record(element, 'ai-suggestions-change');
    element.aiToolkit.acceptSuggestion(first.id);
    expect(batches.map(({ suggestions }) => suggestions.map(({ status }) => status))).to.eql([
      ['accepted', 'outdated'],
    ]);
    element.editor.execute('undo');
    expect(statuses(element)).to.eql(['pending', 'pending']);
  });

  it('read right to left when translated to Arabic on an English page', async () => {
    const element = await editorWith('<p>Good morning</p>');
    await suggest(element, 'صباح الخير يا صديقي', 'translate', { language: 'Arabic' });
    element.aiToolkit.openReviewPanel();
    for (const selector of ['.rte-added', '.card .prose']) {
      expect(getComputedStyle(await one(element, selector)).direction).to.equal('rtl');
    }
  });
});

it('steps through suggestions by key in and beside a table', async () => {
  const row = (word) => `<tr><td>kept</td><td>old ${word}</td></tr><tr><td>kept</td><td>kept</td></tr>`;
  const element = await editorWith(
    `<p>Start old one</p><table>${row('two')}${row('three')}</table><p>old four</p>`,
  );
  await suggest(element, replacing(['old', 'new']));
  caretAt(element, 'Start', 0);
  const visited = [];
  for (const key of ['Down', 'Down', 'Down', 'Down', 'Up', 'Up', 'Up']) {
    await press(`Alt+Arrow${key}`);
    visited.push(element.editor.model.document.selection.focus.parent.getChild(0).data.split(' ').at(-1));
  }
  expect(visited).to.eql(['one', 'two', 'three', 'four', 'three', 'two', 'one']);
});
