import { expect } from '@open-wc/testing';
import {
  caretAt,
  clickOn,
  editorWith,
  failureOf,
  focused,
  page,
  pause,
  press,
  record,
  texts,
  type,
  until,
} from '../../support/editor.js';
import { shortcut } from '../images/support.js';

const CARD = '<section class="card" data-product-id="a" data-count="2"></section>';

/** Draws itself afresh on every change, and logs its life. */
function card(log = []) {
  return {
    name: 'card',
    className: 'card',
    attributes: { productId: '', count: 1 },
    render(container, { productId, count }, update) {
      log.push(`render ${productId} ${count}`);
      container.innerHTML = `<b>${count}</b> <input name="inner" required> <button>More</button>`;
      const input = container.querySelector('input');
      input.value = productId;
      input.oninput = () => update({ productId: input.value });
      container.querySelector('button').onclick = () => update({ count: count + 1 });
      return () => log.push('clean');
    },
  };
}

const withCard = (html = `<p>Text</p>${CARD}`, log) => editorWith(html, { widgets: [card(log)] });

describe('a widget', () => {
  it('is inserted at the selection and stored as an empty section', async () => {
    const element = await withCard('<p>«One»</p><p>Two</p>');
    element.insertWidget('card', { productId: '"<a>' });
    element.insertWidget('card', { productId: 'b', count: 3 });
    expect(element.value.replace('&lt;a&gt;', '<a>')).to.equal(
      '<p>One</p><section class="card" data-product-id="&quot;<a>" data-count="1"></section><section class="card" data-product-id="b" data-count="3"></section><p>Two</p>',
    );
  });

  it('renders again when an attribute changes, undo included, and not for typing elsewhere', async () => {
    const log = [];
    const element = await withCard(undefined, log);
    await clickOn(element.querySelector('button'));
    expect(element.value).to.contain('data-count="3"');
    element.editor.execute('undo');
    caretAt(element, 'Text');
    await type('s');
    element.value = '';
    expect(log).to.deep.equal(['render a 2', 'clean', 'render a 3', 'clean', 'render a 2', 'clean']);
    expect(element.children).to.have.length(0);
  });

  it('keeps its keys to itself, and its caret through each render', async () => {
    const element = await withCard();
    await clickOn(element.querySelector('input'));
    await press('Home');
    await type('xyz');
    await press('Backspace');
    expect(element.value).to.equal(`<p>Text</p>${CARD.replace('"a"', '"xya"')}`);
    await shortcut('a');
    await press('Delete');
    expect(element.value).to.equal(`<p>Text</p>${CARD.replace('"a"', '""')}`);
  });

  it('is selected by a click or by Escape, and can then be cut, pasted and deleted', async () => {
    const element = await withCard(`${CARD}<p>Text</p>`);
    caretAt(element, 'Text');
    await clickOn(element.querySelector('b'));
    await shortcut('x');
    await until(() => !element.value.includes('section'));
    caretAt(element, 'Text');
    await shortcut('v');
    await until(() => element.value.endsWith(`<p>Text</p>${CARD}`));
    await clickOn(element.querySelector('input'));
    await press('Escape');
    await press('Delete');
    expect(element.value).not.to.contain('section');
    await shortcut('z');
    expect(element.querySelector('b').checkVisibility()).to.equal(true);
  });

  it('is entered with Tab', async () => {
    const element = await withCard(`${CARD}${CARD}`);
    await clickOn(element.querySelectorAll('b')[1]);
    await press('Tab');
    expect(focused() === element.querySelectorAll('input')[1]).to.equal(true);
  });

  it('takes the page’s styles, and stays out of the page’s form', async () => {
    const box = page(`<style>rte-widget[name=card] b { color: rgb(1, 2, 3) }</style>
      <form><rte-editor name="body">${CARD}</rte-editor></form>`);
    const [form, element] = [box.querySelector('form'), box.querySelector('rte-editor')];
    let submits = 0;
    form.onsubmit = (event) => (event.preventDefault(), submits++);
    element.widgets = [card()];
    await element.ready;
    const events = [record(element, 'input'), record(element, 'change')];
    expect(getComputedStyle(element.querySelector('b')).color).to.equal('rgb(1, 2, 3)');
    await clickOn(element.querySelector('input'));
    await press('Backspace');
    await press('Enter');
    expect([[...new FormData(form).keys()], form.checkValidity(), submits]).to.deep.equal([
      ['body'],
      true,
      0,
    ]);
    expect(events.flat().every((detail) => typeof detail?.value === 'string')).to.equal(true);
    form.reset();
    expect(element.value).to.equal(CARD);
  });

  it('survives while unknown, with attributes of its own, and appears once it is defined', async () => {
    const html = '<section class="wide card" id="c" data-product-id="a" data-other="x"></section>';
    const element = await editorWith(html);
    const { editor } = element;
    expect([element.value, texts(element, '.rte-widget__stand-in strong')]).to.deep.equal([
      html,
      ['wide card'],
    ]);
    element.widgets = [card()];
    await clickOn(await until(() => element.querySelector('button')));
    expect(element.value).to.equal(html.replace('></', ' data-count="2"></'));
    expect(element.editor).to.equal(editor);
  });

  it('leaves a section with content alone, and lives in cells and lists', async () => {
    const html = `<section class="card"><p>Own</p></section><ul><li><p>a</p>${CARD}</li></ul><figure class="table"><table><tbody><tr><td>${CARD}</td></tr></tbody></table></figure>`;
    const element = await withCard(html);
    expect(element.value).to.equal(html);
    expect([...element.querySelectorAll('b')].map((each) => each.checkVisibility())).to.deep.equal([
      true,
      true,
    ]);
  });

  it('is not drawn again for an equal list, and comes back when the page removes it or the editor restarts', async () => {
    const log = [];
    const element = await withCard(CARD, log);
    element.widgets = [card(log)];
    element.replaceChildren();
    await pause();
    expect([log, element.querySelector('b').checkVisibility()]).to.deep.equal([['render a 2'], true]);
    element.config = { typing: { undoStep: 5 } };
    await element.ready;
    expect([log.length, element.querySelectorAll('b').length, element.value]).to.deep.equal([3, 1, CARD]);
  });

  it('changes nothing while the editor is read-only', async () => {
    const element = await withCard(CARD);
    element.readonly = true;
    await clickOn(element.querySelector('button'));
    expect(element.value).to.equal(CARD);
    expect((await failureOf(() => element.insertWidget('card'))).code).to.equal('read-only');
  });

  it('may update itself while it renders', async () => {
    const render = (container, { count }, update) => (container.append(count), void update({ count: 5 }));
    const element = await editorWith(CARD, { widgets: [{ ...card(), render }] });
    expect([element.textContent, element.value]).to.deep.equal(['5', CARD.replace('2', '5')]);
  });

  for (const [when, render] of Object.entries({ 'at once': () => null.x, later: async () => null.x })) {
    it(`is reported when it throws ${when}, and its data is kept`, async () => {
      const element = await editorWith('', { widgets: [{ ...card(), render }] });
      const errors = record(element, 'rte-error');
      element.value = CARD;
      await until(() => errors.length);
      expect([errors[0].error.code, element.value]).to.deep.equal(['widget-failed', CARD]);
      expect(texts(element, '.rte-widget__stand-in')[0]).to.contain('could not be shown');
    });
  }

  it('names misuse', async () => {
    const element = await withCard('');
    const codeOf = async (action) => (await failureOf(action)).code;
    expect(await codeOf(() => element.insertWidget('cart'))).to.equal('unknown-widget');
    expect(await codeOf(() => element.insertWidget('card', { id: 1 }))).to.equal('invalid-widget-attribute');
    expect(await codeOf(() => element.insertWidget('card', { count: {} }))).to.equal(
      'invalid-widget-attribute',
    );
    expect(await codeOf(() => (element.widgets = [{ name: 'a' }]))).to.equal('invalid-option');
    expect(element.value).to.equal('');
  });
});
