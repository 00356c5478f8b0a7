import { expect } from '@open-wc/testing';
import { sendMouse } from '@web/test-runner-commands';
import {
  all,
  caretAt,
  click,
  clickInToolbar,
  clickOn,
  load,
  one,
  pause,
  press,
  type,
  until,
} from '../support/editor.js';
import { editableOf, expectSaved, expectUndoneTo, markdownEditor } from './markdown-support.js';

const checkboxesIn = (element) => all(editableOf(element), 'input[type=checkbox]');
const checksIn = (element) => checkboxesIn(element).map(({ checked }) => checked);

/** The browser reports a move of the caret in a later task, which the editor must get before the next key. */
async function pressInTurn(...keys) {
  for (const key of keys) {
    await press(key);
    await pause(50);
  }
}

describe('tasks in Markdown', () => {
  it('are ticked by a click and by Ctrl+Enter', async () => {
    const source = '1. [ ] One\n\n   More\n2. Plain\n   - [x] Two\n';
    const element = await markdownEditor(source);
    expect(checksIn(element)).to.eql([false, true]);
    await clickOn(checkboxesIn(element)[0]);
    expect(element.value).to.equal(source.replace('[ ]', '[x]'));
    caretAt(element, 'Two');
    await press('Control+Enter');
    expect(checksIn(element)).to.eql([true, false]);
    await expectSaved(element, '1. [x] One\n\n   More\n2. Plain\n   - [ ] Two\n');
    element.editor.execute('undo');
    expectUndoneTo(element, source);
    expect(checksIn(element)).to.eql([false, true]);
  });

  it('cannot be ticked while read-only, and are suggested in suggest mode', async () => {
    const element = await markdownEditor('- [ ] One\n', { readonly: true });
    await clickOn(checkboxesIn(element)[0]);
    expect([element.value, ...checksIn(element)]).to.eql(['- [ ] One\n', false]);
    Object.assign(element, { readonly: false, editMode: 'suggest' });
    await until(() => element.editor.plugins.get('RteStoredHtml').sandboxedValue);
    await clickOn(checkboxesIn(element)[0]);
    await until(() => element.aiToolkit.getSuggestions().length);
    expect(element.value).to.equal('- [ ] One\n');
    element.editMode = 'edit';
    await element.updateComplete;
    element.aiToolkit.acceptAll();
    await expectSaved(element, '- [x] One\n');
  });

  it('are made by typing, and Enter gives an open one', async () => {
    const element = await markdownEditor('');
    element.focus();
    await type('[x] One\nTwo\n[x] Three\n\n1. [ ] Four');
    await expectSaved(element, '- [x] One\n- [ ] Two\n- [x] Three\n\n1. [ ] Four\n');
    expect(checksIn(element)).to.eql([true, false, true, false]);
  });

  it('stay done when Enter makes room above them, and lose the checkbox when joined', async () => {
    const element = await markdownEditor('- [x] One\n');
    caretAt(element, 'One', 0);
    await press('Enter');
    await press('ArrowLeft');
    await type('New');
    await press('ArrowRight');
    await type('x');
    await expectSaved(element, '- [ ] New\n- [x] xOne\n');
    caretAt(element, 'xOne', 0);
    await press('Backspace');
    expect(checksIn(element)).to.eql([false]);
  });

  it('let the caret and the selection pass their checkboxes', async () => {
    const element = await markdownEditor('- [ ] ab\n- [ ] cd\n');
    caretAt(element, 'ab');
    await pressInTurn('ArrowDown', 'Home', '1', 'ArrowUp', 'Home', 'ArrowLeft', '2', 'End');
    expect(element.value).to.equal('- [ ] 2ab\n- [ ] 1cd\n');
    await pressInTurn('Shift+ArrowRight', 'Shift+ArrowRight', 'Delete');
    await expectSaved(element, '- [ ] 2abcd\n');
    await press('Enter');
    await pressInTurn('Shift+ArrowLeft', 'Shift+ArrowLeft', 'Delete');
    // CKEditor does not join two blocks if the selection ends at the start of the second.
    expect(element.value).to.equal('- [ ] 2a\n- [ ] cd\n');
  });

  it('are made and unmade by the toolbar and the slash menu', async () => {
    const element = await markdownEditor('1. One\n2. Two\n\nEnd\n');
    caretAt(element, 'One');
    await clickInToolbar(element, 'To-do List');
    expect(element.value).to.equal('1. [ ] One\n2. Two\n\nEnd\n');
    await clickInToolbar(element, 'To-do List');
    expect(checksIn(element)).to.eql([]);
    caretAt(element, 'End');
    await type('\n/task');
    await one(element, '[role=option]');
    await type('\nNew');
    await expectSaved(element, '1. One\n2. Two\n\nEnd\n\n- [ ] New\n');
  });
});

describe('alerts in Markdown', () => {
  it('have a translated title, which offers the other kinds', async () => {
    const element = await markdownEditor('Text\n\n> [!NOTE]\n> Mind this\n', { lang: 'de' });
    const quote = await one(element, 'blockquote');
    expect(getComputedStyle(quote, '::before').content).to.equal('"Hinweis"');
    const { x, y } = quote.getBoundingClientRect();
    await sendMouse({ type: 'click', position: [Math.round(x + 70), Math.round(y + 20)] });
    await click(element, 'Warnung');
    expect(getComputedStyle(quote, '::before').content).to.equal('"Warnung"');
    await expectSaved(element, 'Text\n\n> [!WARNING]\n> Mind this\n');
  });

  it('are made by the toolbar, the slash menu and typing', async () => {
    const element = await markdownEditor('Text\n', { toolbar: 'alert' });
    caretAt(element, 'Text');
    await clickInToolbar(element, 'Alert');
    await click(element, 'Tip');
    expect(element.value).to.equal('> [!TIP]\n> Text\n');
    await clickInToolbar(element, 'Alert');
    await click(element, 'No alert');
    expect(element.value).to.equal('> Text\n');
    await type('\n\n/caut');
    await one(element, '[role=option]');
    await type('\nHot\n\n> [!note] Last');
    await expectSaved(element, '> Text\n\n> [!CAUTION]\n> Hot\n\n> [!NOTE]\n> Last\n');
  });
});

describe('footnotes in Markdown', () => {
  it('are edited as text, keep their label, and are left by Enter', async () => {
    const element = await markdownEditor('');
    await load(element, 'A[^n] b\n\n[^n]: Note\n');
    expect(getComputedStyle(await one(element, '[data-footnote]'), '::before').content).to.equal('"n"');
    caretAt(element, 'Note', 0);
    await press('Backspace');
    await press('Delete');
    await press('End');
    await type('s\n\nAfter');
    await expectSaved(element, 'A[^n] b\n\n[^n]: Notes\n\nAfter\n');
  });
});
