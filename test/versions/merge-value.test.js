import { expect } from '@open-wc/testing';
import {
  caretAt,
  editorWith,
  heldResolver,
  one,
  page,
  pause,
  press,
  record,
  suggest,
  type,
} from '../support/editor.js';
import { A, B, OPTIONS, caretIn, openEditor as open, wording } from './support.js';

const many = (count, block) => Array.from({ length: count }, (_, at) => block(at)).join('\n');

/** The types of the operations that `work` makes in the document. */
async function operationsOf({ editor }, work) {
  const { version, history } = editor.model.document;
  await work();
  return history.getOperations(version).map(({ type }) => type);
}

describe('mergeValue()', () => {
  it('keeps the caret and the undo history, and is no undo step', async () => {
    const element = await open();
    caretAt(element, 'five');
    await type(' and ');
    await element.mergeValue(A.replace('One', 'First of all').replace('Four', '4'), { base: A });
    await type('so');
    expect(element.value).to.equal('<p>First of all two three.</p>\n<p>4 five and so six.</p>');
    await press('Control+z');
    await press('Control+z');
    expect(element.value).to.equal('<p>First of all two three.</p>\n<p>4 five six.</p>');
    expect(element.editor.commands.get('undo').isEnabled).to.equal(false);
    await element.mergeValue(element.value.replace('three', '3'));
    await press('Control+y');
    expect(element.value).to.contain('two 3.').and.to.contain('five and');
  });

  it('keeps a new list apart from the list next to it', async () => {
    const listOf = (count) =>
      `<ul style="list-style-type:square;">${many(count, (at) => `<li>Item ${at}</li>`)}</ul>`;
    for (const rest of [listOf(1), `<!-- note -->${listOf(1)}`, listOf(400)]) {
      const element = await open(`<p>One</p>${rest}<p>Two</p><p>Three</p>`);
      await element.mergeValue(element.value.replace('<p>One</p>', '<ul><li>One</li></ul>'));
      const lists = element.editor.ui.getEditableElement().querySelectorAll('ul');
      expect([...lists].map(({ style }) => style.listStyleType)).to.deep.equal(['', 'square']);
    }
  });

  it('leaves no stray space when the writer types on at the edge of a block', async () => {
    for (const [start, end] of [
      ['<p>', '</p>'],
      ['<P><b>', '</b></P>'],
    ]) {
      const base = `<p>One</p>${start}Two${end}`;
      const element = await open(base);
      caretAt(element, 'Two');
      await type(' ');
      await element.mergeValue(base.replace('One', '1'), { base });
      await type('too');
      expect(element.value).to.equal(`<p>1</p>${start}Two too${end}`);
    }
  });

  it('keeps a space that was just typed, and the caret before words that arrive at it', async () => {
    const element = await open('<p>One</p><p>Two</p>');
    caretAt(element, 'One');
    await element.mergeValue('<p>One more</p><p>Two</p>');
    expect(caretIn(element)).to.equal('One| more');
    caretAt(element, 'Two');
    await type(' ');
    await element.mergeValue('<p>One more</p><p>Number Two</p>', { base: '<p>One more</p><p>Two</p>' });
    await type('too');
    expect(element.value).to.equal('<p>One more</p><p>Number Two too</p>');
  });

  it('keeps words that arrive inside a paste when that paste is undone', async () => {
    const element = await open();
    caretAt(element, 'One');
    element.pasteHTML('&nbsp;was pasted here');
    await element.mergeValue(element.value.replace('pasted', 'pasted theirs'));
    element.editor.execute('undo');
    expect(element.value).to.match(/^<p>One(?:\s|&nbsp;)*theirs(?:\s|&nbsp;)+two three/);
  });

  const TEXT = 'Here the writer is busy with some words';
  const RESHAPED = {
    'is split': '<p>Top</p><p>Here the</p><p>writer is busy with some words</p><p>End</p>',
    'is joined': `<p>Top ${TEXT}</p><p>End</p>`,
    'is moved and edited': `<p>Top</p><p>End</p><p>More</p><h2>${TEXT} now</h2>`,
    'is quoted and edited': `<p>Top</p><blockquote><p>Oh. ${TEXT}</p></blockquote><p>End</p>`,
    'goes into a table': `<p>Top</p><table><tr><td>x</td><td>${TEXT}!</td></tr></table><p>End</p>`,
    'becomes an item': `<p>Top</p><ol><li>New</li><li>${TEXT}</li></ol><p>End</p>`,
  };
  for (const [name, next] of Object.entries(RESHAPED))
    it(`keeps the caret, a comment and a suggestion at their words when their paragraph ${name}`, async () => {
      const element = await open(`<p>Top</p><p>${TEXT}</p><p>End</p>`);
      element.review.addComment({ quote: 'busy', text: 'Why?' });
      const { id } = element.review.addSuggestion({ quote: 'some', text: 'many' });
      caretAt(element, 'is bu');
      await element.mergeValue(next);
      expect(caretIn(element)).to.contain('is bu|sy');
      expect(element.review.getSuggestions()).to.have.length(2);
      element.review.acceptSuggestion(id);
      expect(element.value).to.equal(next.replace('some', 'many'));
    });

  it('finds the caret’s words in a paragraph that became code', async () => {
    const element = await open(`<p>${TEXT}</p>`);
    caretAt(element, 'is bu');
    await element.mergeValue(`<pre><code>${TEXT}</code></pre>`);
    expect(caretIn(element)).to.contain('is bu|sy');
  });

  it('keeps the words in view where they are', async () => {
    const html = many(150, (at) => `<p>Line ${at}</p>`);
    const element = await open(html);
    const line = element.editor.ui.getEditableElement().children[80];
    line.scrollIntoView();
    await new Promise(requestAnimationFrame);
    const { top } = line.getBoundingClientRect();
    await element.mergeValue(`<h2>New</h2><p>Above</p>${html}`);
    await new Promise(requestAnimationFrame);
    expect(line.getBoundingClientRect().top).to.be.closeTo(top, 1);
  });

  it('lets a running request finish, and an accepted edit be undone', async () => {
    const [element, resolver] = [await editorWith(A), heldResolver()];
    const running = suggest(element, resolver);
    const { request, resolve } = await resolver.call();
    await element.mergeValue(`<h2>Title</h2>${B}`);
    resolve(request.source.replace('two', '2'));
    await running;
    element.aiToolkit.acceptAll();
    await element.mergeValue(element.value.replace('One', 'Only'));
    element.editor.execute('undo');
    expect(element.value).to.equal(`<h2>Title</h2>${B.replace('One', 'Only')}`);
    expect(wording(element.aiToolkit.getSuggestions())).to.eql(['two → 2']);
  });

  it('makes a suggestion of a conflict, and merges the rest', async () => {
    const element = await open(A, { userName: 'Me' });
    element.value = A.replace('two', 'mine');
    const { value, conflicts } = await element.mergeValue(B.replace('two', 'theirs'), {
      base: A,
      author: 'Ann',
    });
    expect(value).to.equal(B.replace('two', 'mine'));
    expect(wording(conflicts)).to.eql(['mine → theirs']);
    expect(conflicts[0].author).to.equal('Ann');
    expect(element.review.getSuggestions()).to.eql(conflicts);
    element.review.acceptAll();
    expect(element.value).to.equal(B.replace('two', 'theirs'));
  });

  it('gives the page the conflicts of an editor that has no queue', async () => {
    const element = await open(A.replace('two', 'mine'), { reviewEnabled: false });
    const { value, conflicts } = await element.mergeValue(B.replace('two', 'theirs'), { base: A });
    expect([value, wording(conflicts)]).to.eql([B.replace('two', 'mine'), ['mine → theirs']]);
  });

  it('takes in what the editor does not show, and keeps it through the next edit', async () => {
    const element = await open();
    const next = '<!-- v2 -->\n<P>One&#32;two three.</P>\n<p>Four five six.';
    expect(await operationsOf(element, () => element.mergeValue(next))).to.eql([]);
    caretAt(element, 'six');
    await type('!');
    expect(element.value).to.equal(next.replace('six', 'six!'));
    await element.mergeValue(next.replace('v2', 'v3'), { base: next });
    expect(element.value).to.equal(next.replace('six', 'six!').replace('v2', 'v3'));
  });

  const LONG = {
    paragraphs: many(60, (at) => `<p>Line <b>${at}</b> of many</p>`),
    'paragraphs that repeat': many(60, (at) => (at === 30 ? '<p>Line <b>30</b> of many</p>' : '<p>Same</p>')),
    'a list in a wrapper': `<div class=page><ul>${many(60, (at) => `<li>Line <b>${at}</b> of many`)}</ul></div>`,
  };
  for (const [name, html] of Object.entries(LONG))
    it(`loads and changes only what differs, in ${name}`, async () => {
      const element = await open(html);
      const [loaded, next] = [[], html.replace('30</b> of', '30</b> among')];
      element.editor.data.on('toModel', (_event, [view]) =>
        loaded.push(element.editor.data.processor.toData(view)),
      );
      expect(await operationsOf(element, () => element.mergeValue(next))).to.eql([
        'remove',
        'insert',
        'move',
      ]);
      expect(loaded.join('').length).to.be.within(50, html.length / 2);
      expect(element.editor.getData()).to.contain('30</strong> among');
    });

  it('tells the page and its form, but not of a version that changes nothing', async () => {
    const container = page('<form><rte-editor name="body"></rte-editor></form><button></button>');
    const element = Object.assign(container.querySelector('rte-editor'), { value: A, ...OPTIONS });
    const [inputs, changes] = [record(element, 'input'), record(element, 'change')];
    await element.mergeValue(B);
    element.focus();
    await element.mergeValue(B);
    container.querySelector('button').focus();
    expect([inputs, changes]).to.eql([[{ value: B, remote: true }], []]);
    expect(new FormData(container.firstChild).get('body')).to.equal(B);
    element.value = A;
    expect(element.value).to.equal(A);
  });

  it('works while the editor is read-only or in comment mode', async () => {
    for (const options of [{ readonly: true }, { editMode: 'comment' }]) {
      const element = await open(A.replace('five', '5'), options);
      await element.mergeValue(`${B}<hr>`, { base: A });
      expect(element.value).to.equal(`${A.replace('five', '5')}<hr>`);
      expect(wording(element.review.getSuggestions())).to.eql(['5 → FIVE']);
    }
  });

  it('changes the document under suggest mode, whose typing stays a suggestion', async () => {
    const element = await open(A, { editMode: 'suggest' });
    caretAt(element, 'six');
    await type(' and');
    await element.mergeValue(`<p>Top</p>${A.replace('Four', 'For')}`);
    await type(' more');
    expect(element.value).to.equal(`<p>Top</p>${A.replace('Four', 'For')}`);
    expect(wording(element.review.getSuggestions())).to.eql(['six → six and more']);
  });

  it('merges into the source view, which stays open at its caret', async () => {
    const element = await open();
    element.editor.plugins.get('SourceEditing').isSourceEditingMode = true;
    const field = await one(element, '.ck-source-editing-area textarea');
    field.focus();
    field.setSelectionRange(A.indexOf(' six'), A.indexOf(' six'));
    await type('<br>');
    await element.mergeValue(`<hr>${A}`, { base: A });
    await type('!');
    const expected = `<hr>${A.replace(' six', '<br>! six')}`;
    expect([field.value, element.value]).to.eql([expected, expected]);
  });

  it('takes calls in their order, and keeps what is typed while they wait', async () => {
    const element = await open();
    const C = B.replace('FIVE', '5').replace('One', '1');
    const calls = [element.mergeValue(B), element.mergeValue(C)];
    caretAt(element, 'three');
    element.editor.execute('insertText', { text: ' more' });
    const typed = (html) => ({ value: html.replace('three', 'three more'), conflicts: [] });
    expect(await Promise.all(calls)).to.eql([typed(B), typed(C)]);
  });

  it('leaves alone a document that the page writes while the call waits', async () => {
    const element = await open();
    const merging = element.mergeValue(B, { base: A });
    element.value = '<p>Another document</p>';
    expect(await merging).to.eql({ value: '<p>Another document</p>', conflicts: [] });
  });

  it('waits for an input method to finish its word', async () => {
    const element = await open();
    caretAt(element, 'three');
    const editable = element.editor.ui.getEditableElement();
    editable.dispatchEvent(new CompositionEvent('compositionstart', { bubbles: true }));
    const merging = element.mergeValue(B);
    await pause(200);
    expect(element.value).to.equal(A);
    element.editor.execute('insertText', { text: '語' });
    editable.dispatchEvent(new CompositionEvent('compositionend', { bubbles: true }));
    expect((await merging).value).to.equal(B.replace('three', 'three語'));
  });
});
