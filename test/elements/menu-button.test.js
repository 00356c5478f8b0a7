import { expect } from '@open-wc/testing';
import { sendKeys } from '@web/test-runner-commands';
import { html, render } from 'lit';
import { MENU, menuButton } from '../../src/elements/shared/menu-button.ts';
import { CONTROLS } from '../../src/elements/shared/parts.ts';
import { all, click, clickOn, focused, page, press, until } from '../support/editor.js';

function placeMenu(style = '') {
  const chosen = [];
  const item = (label, more) => ({ label, press: () => chosen.push(label), ...more });
  const groups = () => [
    { items: [item('Copy'), false, item('Cut', { disabled: true })] },
    { label: 'Other', items: [item('Rename')] },
  ];
  const container = page(`<div style="${style}"><div></div></div>`);
  const root = container.firstChild.firstChild.attachShadow({ mode: 'open' });
  root.adoptedStyleSheets = [CONTROLS.styleSheet, MENU.styleSheet];
  render(html`<div class="ui">${menuButton({ label: 'More' }, groups)}<input /></div>`, root);
  const [button, field] = root.querySelectorAll('button, input');
  return { container, button, field, chosen, menu: () => all(container, ':popover-open')[0] };
}

describe('a menu button', () => {
  it('is worked by keyboard, and keeps its keys from the page', async () => {
    const { container, button, field, chosen, menu } = placeMenu();
    const heard = [];
    container.addEventListener('keydown', ({ key }) => heard.push(key));
    button.focus();
    const visited = [];
    for (const key of ['ArrowDown', 'ArrowUp', 'c', 'c', 'Enter', 'End', 'Home', 'Escape']) {
      await press(key);
      visited.push(focused().ariaLabel);
    }
    expect(visited).to.eql(['Copy', 'Rename', 'Copy', 'Cut', 'Cut', 'Rename', 'Copy', 'More']);
    expect([heard, chosen, menu(), button.ariaExpanded]).to.eql([[], [], undefined, 'false']);
    for (const key of ['ArrowUp', 'Enter']) await press(key);
    expect([chosen, focused() === button]).to.eql([['Rename'], true]);
    for (const key of ['Enter', 'Tab']) await press(key);
    expect([menu(), focused() === field]).to.eql([undefined, true]);
  });

  it('chooses nothing while Enter is held on the button', async () => {
    const { button, chosen, menu } = placeMenu();
    button.focus();
    for (let count = 0; count < 3; count++) await sendKeys({ down: 'Enter' });
    await sendKeys({ up: 'Enter' });
    expect([chosen, !!menu()]).to.eql([[], true]);
  });

  it('closes on a second click on the button, and on a click elsewhere, which keeps the focus', async () => {
    const { container, button, field, chosen, menu } = placeMenu();
    for (const target of [button, field]) {
      await clickOn(button);
      expect(button.ariaExpanded).to.equal('true');
      await clickOn(target);
      await until(() => button.ariaExpanded === 'false');
      expect([menu(), focused() === target]).to.eql([undefined, true]);
    }
    await clickOn(button);
    await click(container, 'Copy');
    expect(chosen).to.eql(['Copy']);
  });

  for (const style of [
    '',
    'zoom: 1.5',
    'zoom: 0.7',
    'transform: scale(0.8) translateX(30px); overflow: clip',
  ])
    it(`opens right below its button within "${style}"`, async () => {
      const { button, menu } = placeMenu(`margin: 40px 0 0 260px; ${style}`);
      await clickOn(button);
      const [anchor, box] = [button, menu()].map((node) => node.getBoundingClientRect());
      expect(box.right).to.be.closeTo(anchor.right, 1);
      expect(box.top).to.be.closeTo(anchor.bottom + 4, 1);
    });

  it('stays inside the window in a corner', async () => {
    const { button, menu } = placeMenu('position: fixed; left: 0; bottom: 0');
    await clickOn(button);
    const box = menu().getBoundingClientRect();
    expect(box.left).to.be.at.least(0);
    expect(box.bottom).to.be.at.most(button.getBoundingClientRect().top);
  });
});
