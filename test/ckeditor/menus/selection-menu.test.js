import { expect } from '@open-wc/testing';
import { sendMouse } from '@web/test-runner-commands';
import {
  all,
  caretAt,
  click,
  clickOn,
  editorWith,
  focused,
  one,
  pause,
  press,
  record,
  textOf,
  type,
  until,
} from '../../support/editor.js';

const isShown = (element) => all(element, '.rte-selection-menu.ck-balloon-panel_visible')[0];
const menuOf = (element) => until(() => isShown(element), 'the selection menu');
const namesIn = (menu) => all(menu, '.ck-toolbar__items > button, .ck-dropdown__button').map(textOf);

async function focusedEditor(value, options) {
  const element = await editorWith(value, options);
  element.focus();
  return element;
}

async function expectNoMenu(element) {
  await pause(350);
  expect(!!isShown(element)).to.equal(false);
}

describe('the selection menu', () => {
  it('waits for the end of a drag, formats, and stays where it is', async () => {
    const element = await focusedEditor('<p>One</p><p><u>Two words</u> more</p>');
    const { left, right, top } = (await one(element, 'u')).getBoundingClientRect();
    await one(element, '.rte-selection-menu');
    await sendMouse({ type: 'move', position: [Math.round(left), Math.round(top + 8)] });
    await sendMouse({ type: 'down' });
    await sendMouse({ type: 'move', position: [Math.round(right), Math.round(top + 8)] });
    await expectNoMenu(element);
    await sendMouse({ type: 'up' });
    const menu = await menuOf(element);
    expect(namesIn(menu)).to.eql(['Ask AI', 'Add a comment', 'Bold', 'Italic', 'Link']);
    await click(menu, 'Italic');
    expect([element.value, !!isShown(element)]).to.eql([
      '<p>One</p><p><i><u>Two words</u></i> more</p>',
      true,
    ]);
    element.selectionMenu = false;
    await expectNoMenu(element);
  });

  it('is reached with Alt+F10, and Esc goes back and then closes it', async () => {
    const element = await focusedEditor('<p>One «two»</p>', { aiToolkitEnabled: false });
    const menu = await menuOf(element);
    expect(namesIn(menu)).to.eql(['Bold', 'Italic', 'Link']);
    for (const key of ['Alt+F10', 'ArrowRight']) await press(key);
    expect([menu.contains(focused()), textOf(focused())]).to.eql([true, 'Italic']);
    await press('Escape');
    expect([focused().isContentEditable, !!isShown(element)]).to.eql([true, true]);
    await press('Escape');
    await expectNoMenu(element);
    await press('Shift+ArrowLeft');
    await menuOf(element);
    for (const key of ['Alt+F10', 'Enter']) await press(key);
    expect(element.value).to.equal('<p>One <strong>tw</strong>o</p>');
  });

  it('asks the AI about the selection, and gives way to the link form', async () => {
    const element = await focusedEditor('<p>One «two» three</p>', {
      aiToolkitResolver: ({ source }) => source,
    });
    const requests = record(element, 'ai-request');
    await click(await menuOf(element), 'Link');
    await until(() => focused().localName === 'input');
    await expectNoMenu(element);
    await press('Escape');
    const menu = await menuOf(element);
    await click(menu, 'Ask AI');
    await click(menu, 'Rewrite');
    expect((await until(() => requests[0])).request.source).to.equal('two');
    await expectNoMenu(element);
  });

  it('covers no other balloon, and leaves an image to its own', async () => {
    const element = await focusedEditor(
      '<p>One</p><p>Two</p><table><tr><td><a href="/a">«Three»</a></td></tr></table><p>A <a href="/b">teh</a></p><hr>',
    );
    const expectApart = async (count) => {
      await menuOf(element);
      const boxes = all(element, '.ck-balloon-panel_visible:not(.ck-tooltip, .ck-powered-by-balloon)');
      const own = isShown(element).getBoundingClientRect();
      const touched = boxes
        .map((box) => box.getBoundingClientRect())
        .filter(
          (box) =>
            box.left < own.right && box.right > own.left && box.top < own.bottom && box.bottom > own.top,
        );
      expect([boxes.length, touched.length]).to.eql([count, 1]);
    };
    await expectApart(2);
    const link = await one(element, 'a[href="/b"]');
    caretAt(element, 'teh');
    for (let left = 3; left; left--) await press('Shift+ArrowLeft');
    await menuOf(element);
    link.click();
    await expectApart(2);
    element.aiToolkit.addSuggestion({ quote: 'Two', text: 'Too' });
    caretAt(element, 'Two', 0);
    await press('Shift+End');
    await menuOf(element);
    await clickOn(await one(element, '.rte-added'));
    await one(element, '.ck-balloon-panel_visible .rte-balloon');
    await expectNoMenu(element);
    await clickOn(await one(element, '.ck-horizontal-line'));
    await expectNoMenu(element);
  });

  it('suggests in suggest mode, only comments in comment mode, and is absent when read-only', async () => {
    const element = await focusedEditor('<p>One «two»</p>');
    element.readonly = true;
    await expectNoMenu(element);
    Object.assign(element, { readonly: false, editMode: 'suggest' });
    await element.ready;
    await click(await menuOf(element), 'Bold');
    expect([element.value, element.review.getSuggestions().length]).to.eql(['<p>One two</p>', 1]);

    element.editMode = 'comment';
    caretAt(element, 'One');
    await press('Shift+Home');
    const menu = await menuOf(element);
    expect(namesIn(menu)).to.eql(['Add a comment']);
    await click(menu, 'Add a comment');
    await until(() => focused().localName === 'textarea');
    await type('Why?\n');
    expect(element.review.getSuggestions().find(({ kind }) => kind === 'comment')).to.include({
      original: 'One',
      text: 'Why?',
    });
  });
});
