import { expect } from '@open-wc/testing';
import {
  all,
  caretAt,
  click,
  clickOn,
  focused,
  load,
  one,
  press,
  record,
  texts,
  type,
  until,
} from '../support/editor.js';
import { editableOf, expectSaved, expectUndoneTo, markdownEditor, paste } from './markdown-support.js';

const FRONT = '---\ntitle: A\n---\n\nText\n';
const boxesIn = (element) => all(element, '.rte-md-box, .rte-md-chip');

async function editSource(element, source, nth = 0) {
  await clickOn(boxesIn(element)[nth]);
  await press('Enter');
  (await one(element, 'dialog textarea')).value = source;
  await click(element, 'Save');
}

describe('boxes in Markdown', () => {
  it('show a translated label, and their source as text', async () => {
    const element = await markdownEditor('<!-- <b>hi</b> -->\n\nA <kbd>K</kbd> {{x}}[^n]\n\n[^n]: Note\n', {
      lang: 'de',
    });
    expect(boxesIn(element).map((box) => [box.dataset.label ?? box.title, box.textContent])).to.eql([
      ['Kommentar', '<!-- <b>hi</b> -->'],
      ['HTML', '<kbd>'],
      ['HTML', '</kbd>'],
      ['Shortcode', '{{x}}'],
      ['Fußnote', 'n'],
    ]);
  });

  it('are edited by keyboard, as one undo step', async () => {
    const element = await markdownEditor('A **b {{x}}** c\n');
    caretAt(element, 'b ');
    await press('ArrowRight');
    await press('Enter');
    expect(focused().value).to.equal('{{x}}');
    await press('Control+a');
    await type('{{y}}');
    await press('Enter');
    await expectSaved(element, 'A **b {{y}}** c\n');
    expectUndoneTo(element, 'A **b {{x}}** c\n');
  });

  it('open by their button and by a double click, but not while read-only', async () => {
    const element = await markdownEditor('Text\n\n<div>a</div>\n');
    const doubleClick = () =>
      boxesIn(element)[0].dispatchEvent(new MouseEvent('dblclick', { bubbles: true }));
    await clickOn(boxesIn(element)[0]);
    await click(element, 'Edit source');
    await click(element, 'Cancel');
    doubleClick();
    expect(texts(element, 'dialog h2')).to.eql(['HTML']);
    await press('Escape');
    element.readonly = true;
    await until(() => element.editor.isReadOnly);
    doubleClick();
    expect(texts(element, 'dialog h2')).to.eql([]);
  });

  for (const [before, source, after] of [
    ['A\n\n<div>a</div>\n\nB\n', '## Title\n\n<!-- c -->', 'A\n\n## Title\n\n<!-- c -->\n\nB\n'],
    ['A\n\n<div>a</div>\n\nB\n', '', 'A\n\nB\n'],
    ['- A\n\n  <div>a</div>\n', '$$\nx\n$$', '- A\n\n  $$\n  x\n  $$\n'],
    ['A {{x}} b\n', '*y* z', 'A *y* z b\n'],
    ['A{{x}}b\n', '', 'Ab\n'],
    ['A[^1]\n\n[^1]: One\n\n[^2]: Two\n', '[^2]', 'A[^2]\n\n[^1]: One\n\n[^2]: Two\n'],
    [FRONT, '---\ntitle: B\n---', '---\ntitle: B\n---\n\nText\n'],
    ['<!-- c -->\n\nText\n', '---\ntitle: A\n---', FRONT],
    ['[a]: /x\n', '[a]: /y', '[a]: /y\n'],
  ]) {
    it(`become what the source ${JSON.stringify(source)} loads as, in ${JSON.stringify(before)}`, async () => {
      const element = await markdownEditor(before);
      await editSource(element, source);
      await expectSaved(element, after);
      expectUndoneTo(element, before);
    });
  }

  it('become text if they refer to a footnote that is not defined', async () => {
    const element = await markdownEditor('A[^1]\n\n[^1]: One\n');
    await editSource(element, '[^none]');
    expect([boxesIn(element).length, texts(editableOf(element), 'p')[0]]).to.eql([0, 'A[^none]']);
  });

  it('lose the script in a new source, and in a pasted one', async () => {
    const element = await markdownEditor('A\n\n<div>a</div>\n');
    const errors = record(element, 'rte-error');
    element.addEventListener('rte-error', (event) => event.preventDefault());
    await editSource(element, '<div onclick="x()">b</div>');
    await expectSaved(element, 'A\n\n<div>b</div>\n');
    await clickOn(boxesIn(element)[0]);
    const source = encodeURIComponent('<p onclick="x()">c</p>');
    paste(element, { html: `<div data-markdown="html" data-markdown-source="${source}"></div>` });
    await expectSaved(element, 'A\n\n<p>c</p>\n');
    expect(errors.map(({ error }) => error.code)).to.eql(['script-removed', 'script-removed']);
  });

  it('refuse a source that would swallow the text after it', async () => {
    const element = await markdownEditor('<!-- a -->\n\nText\n');
    await editSource(element, '<!-- a');
    expect(texts(element, 'dialog [role=alert]')[0]).to.contain('not closed');
    expect(element.value).to.equal('<!-- a -->\n\nText\n');
  });

  it('are edited as a suggestion in suggest mode', async () => {
    const element = await markdownEditor('');
    for (const [before, source, after] of [
      ['A {{x}} b\n', '{{y}}', 'A {{y}} b\n'],
      ['A\n\n<div>a</div>\n', '<div>b</div>', 'A\n\n<div>b</div>\n'],
      [FRONT, '---\ntitle: B\n---', '---\ntitle: B\n---\n\nText\n'],
    ]) {
      await load(element, before);
      element.editMode = 'suggest';
      await until(() => element.editor.plugins.get('RteStoredHtml').sandboxedValue);
      await editSource(element, source);
      await until(() => element.aiToolkit.getSuggestions().length);
      expect(element.value).to.equal(before);
      element.editMode = 'edit';
      await element.updateComplete;
      element.aiToolkit.acceptAll();
      await expectSaved(element, after);
    }
  });

  it('keep plain spaces around them when the text beside them is edited', async () => {
    const element = await markdownEditor('$w$ A $x$ $y$\n');
    caretAt(element, 'A');
    await type(' b');
    await press('End');
    await type(' c');
    await expectSaved(element, '$w$ A b $x$ $y$ c\n');
  });

  it('keep a link definition that is typed into their source', async () => {
    const element = await markdownEditor('A\n\n<!-- c -->\n');
    await editSource(element, '[a]: /x');
    expect(element.value).to.equal('A\n\n[a]: /x\n');
  });

  it('survive cut and paste', async () => {
    const source = `${FRONT}\n<div>a</div>\n\nA $x$[^1]\n\n- [x] Task\n\n> [!TIP]\n> Hint\n\n[^1]: One\n`;
    const element = await markdownEditor(source);
    caretAt(element, 'Text');
    for (const key of ['a', 'x']) await press(`Control+${key}`);
    expect(element.value).to.equal('');
    await press('Control+v');
    await expectSaved(element, source);
  });
});

describe('front matter', () => {
  it('is not replaced by the first key', async () => {
    const element = await markdownEditor(FRONT);
    element.focus();
    await type('x');
    expect(element.value).to.equal('---\ntitle: A\n---\n\nxText\n');
  });

  it('stays the first block', async () => {
    const element = await markdownEditor(FRONT);
    await clickOn(boxesIn(element)[0]);
    expect(
      ['blockQuote', 'bulletedList', 'alert'].filter((name) => element.editor.commands.get(name).isEnabled),
    ).to.eql([]);
    await press('Shift+Enter');
    await type('New');
    await expectSaved(element, '---\ntitle: A\n---\n\nNew\n\nText\n');
    await load(element, FRONT);
    element.editor.execute('selectAll');
    element.editor.execute('blockQuote');
    await expectSaved(element, '---\ntitle: A\n---\n\n> Text\n');
    expectUndoneTo(element, FRONT);
  });

  it('becomes code if the document has one already', async () => {
    const element = await markdownEditor(FRONT);
    caretAt(element, 'Text');
    await press('Enter');
    paste(element, { plain: '---\ntitle: B\n---\n\nMore' });
    await until(() => element.value.includes('```'));
    await expectSaved(element, `${FRONT}\n\`\`\`yaml\ntitle: B\n\`\`\`\n\nMore\n`);
  });
});
