import { expect } from '@open-wc/testing';
import {
  all,
  caretAt,
  click,
  clickOn,
  editorWith,
  one,
  press,
  texts,
  type,
  until,
} from '../support/editor.js';
import { editableOf, expectSaved, markdownEditor } from './markdown-support.js';

const FRONT = '---\nt: 1\n---\n\nBody text\n';
const boxIn = (element) => all(element, '.rte-md-box, .rte-md-chip')[0];

async function saveSource(element, source) {
  await clickOn(boxIn(element));
  await press('Enter');
  await one(element, 'dialog textarea');
  await press('Control+a');
  await type(source);
  await click(element, 'Save');
}

async function typed(text, element) {
  element ??= await markdownEditor('');
  element.focus();
  await type(text);
  return element;
}

describe('typing at a box', () => {
  for (const [before, source, after] of [
    ['A {{x}} b\n', '{{y}}', 'A {{y}}, b\n'],
    ['A {{x}} b\n', '{{x}}', 'A {{x}}, b\n'],
    ['A\n\n<!-- a -->\n\nB\n', '<!-- b -->', 'A\n\n<!-- b -->\n\n,\n\nB\n'],
  ])
    it(`goes on after it once ${source} is saved`, async () => {
      const element = await markdownEditor(before);
      await saveSource(element, source);
      await type(',');
      await expectSaved(element, after);
    });

  for (const [before, word, keys, after] of [
    [FRONT, 'Body', ['Home', 'Backspace'], '---\nt: 1\n---\n\nx\n\nBody text\n'],
    [':::tip\n\nHint\n\n:::\n', 'Hint', ['Delete'], ':::tip\n\nHint\n\n:::\n\nx\n'],
    [FRONT, 'Body', ['Home', 'Backspace', 'Backspace'], 'x\n\nBody text\n'],
  ])
    it(`gives ${JSON.stringify(after)} after ${keys}`, async () => {
      const element = await markdownEditor(before);
      caretAt(element, word);
      for (const key of keys) await press(key);
      await type('x');
      await expectSaved(element, after);
    });

  for (const source of ['---\nt: 1\n--', '--\nt: 1\n---'])
    it(`refuses the front matter ${JSON.stringify(source)}`, async () => {
      const element = await markdownEditor(FRONT);
      await saveSource(element, source);
      expect(texts(element, 'dialog [role=alert]')[0]).to.contain('between two lines');
      expect(element.value).to.equal(FRONT);
    });
});

describe('typing over everything', () => {
  for (const [valueFormat, before, after] of [
    ['markdown', FRONT, 'New\n'],
    ['markdown', '| a |\n| - |\n| b |\n\nBody text\n', 'New\n'],
    ['markdown', 'Body text\n\n<!-- c -->\n', 'New\n'],
    ['html', '<table><tr><td>a</td></tr></table><p>Body text</p>', '<p>New</p>'],
  ])
    it(`replaces ${JSON.stringify(before)}`, async () => {
      const element = await editorWith(before, { valueFormat });
      await clickOn(all(editableOf(element), 'p').at(-1));
      await press('Control+a');
      await type('New');
      expect(element.value).to.equal(after);
    });
});

describe('a typed address', () => {
  for (const [valueFormat, mark, key] of [
    ['markdown', '.', 'Enter'],
    ['html', '?', 'Enter'],
    ['html', '.', 'Shift+Enter'],
    ['html', '', 'Enter'],
  ])
    it(`is linked without "${mark}" by ${key} in ${valueFormat}`, async () => {
      const element = await typed(`See https://a.org/docs${mark}`, await editorWith('', { valueFormat }));
      await press(key);
      expect(all(editableOf(element), 'a').map(({ href }) => href)).to.eql(['https://a.org/docs']);
    });
});

describe('typed Markdown', () => {
  for (const language of ['py', ''])
    it(`makes a code block of a fence with the language "${language}"`, async () => {
      const element = await typed(`\`\`\`${language}\nx`);
      await expectSaved(element, `\`\`\`${language}\nx\n\`\`\`\n`);
    });

  it('makes a link, which ends there', async () => {
    const element = await typed('See [docs](https://a.org/a_(b)) now');
    const links = all(editableOf(element), 'a').map(({ href, textContent }) => [href, textContent]);
    expect(links).to.eql([['https://a.org/a_(b)', 'docs']]);
    await expectSaved(element, 'See [docs](https://a.org/a_(b)) now\n');
  });

  for (const text of ['```py\n', '[docs](/docs)'])
    it(`gives ${JSON.stringify(text)} back by Backspace`, async () => {
      const element = await typed(`A\n${text}`);
      await press('Backspace');
      expect(texts(editableOf(element), 'p')).to.eql(['A', text.trim()]);
    });

  it('makes no link of code, an image or script', async () => {
    const element = await typed('a[0](x) ![a](b) [a](javascript:x)');
    expect(all(editableOf(element), 'a')).to.eql([]);
  });
});

describe('the card of a Markdown suggestion', () => {
  const keys =
    (word, ...chords) =>
    async (element) => {
      caretAt(element, word);
      for (const chord of chords) await press(chord);
    };
  for (const [before, edit, sentence] of [
    [FRONT, (element) => saveSource(element, '---\nt: 2\n---'), 'Change ‘t: 1’ to ‘t: 2’ in the source'],
    ['A {{x}} b\n', (element) => saveSource(element, '{{y}}'), 'Replace with the source ‘{{y}}’'],
    ['- [ ] One\n', keys('One', 'Control+Enter'), 'Tick the task'],
    ['- [x] One\n', keys('One', 'Control+Enter'), 'Untick the task'],
    ['- [ ] One\n', keys('One', 'Enter', 'x'), 'Make a task'],
  ])
    it(`says ${sentence}`, async () => {
      const element = await markdownEditor(before, { editMode: 'suggest' });
      await until(() => element.editor.plugins.get('RteStoredHtml').sandboxedValue);
      await edit(element);
      await until(() => element.aiToolkit.getSuggestions().length);
      element.editMode = 'edit';
      await element.updateComplete;
      await clickOn(await one(editableOf(element), '[data-suggestion]'));
      const said = await until(() => texts(element, '.rte-balloon__summary')[0]);
      expect(said)
        .to.contain(sentence)
        .and.not.match(/="|layout|embed/);
    });

  it('has a frame around a first box in an editor without focus', async () => {
    const element = await markdownEditor(FRONT, { editMode: 'suggest' });
    await until(() => element.editor.plugins.get('RteStoredHtml').sandboxedValue);
    await saveSource(element, '---\nt: 2\n---');
    await until(() => element.aiToolkit.getSuggestions().length);
    element.editMode = 'edit';
    await element.updateComplete;
    const box = await one(element, '.rte-md-box.rte-changed');
    element.editor.model.change((writer) =>
      writer.setSelection(writer.model.document.getRoot().getChild(0), 'on'),
    );
    editableOf(element).blur();
    await until(() => box.matches('.ck-blurred .ck-widget_selected:not(:hover)'));
    await Promise.all(box.getAnimations().map(({ finished }) => finished));
    expect(getComputedStyle(box).outlineColor).not.to.equal('rgba(0, 0, 0, 0)');
  });
});
