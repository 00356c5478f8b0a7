import { expect } from '@open-wc/testing';
import { all, caretAt, click, editorWith, one, page, press, texts, type, until } from '../support/editor.js';

it('the counts follow edits, undo, the selection and a new value, with AI off', async () => {
  const element = await editorWith(
    '<p>On<b>e</b> two<br>three</p><table><tr><td>four</td><td>five</td></tr></table>',
    { aiToolkitEnabled: false },
  );
  const shows = (words, characters) =>
    until(
      () => texts(element, '.status-bar')[0] === `Words: ${words} Characters: ${characters}`,
      `${words} words and ${characters} characters`,
    );
  await shows(5, 20);
  caretAt(element, 'four', 2);
  await type(' x\n');
  await shows(7, 22);
  element.editor.execute('undo');
  await shows(6, 22);
  caretAt(element, 'three');
  await press('Control+Shift+Home');
  await shows('3 of 6', '12 of 22');
  element.wordCount = false;
  await element.updateComplete;
  expect((await one(element, '.status-bar')).offsetHeight).to.equal(0);
  element.value = '<p>Many words</p>'.repeat(600);
  element.wordCount = true;
  await shows('1,200', '6,000');
});

describe('full screen', () => {
  const isFull = (element) => {
    const { x, y, width, height } = element.shadowRoot.querySelector('.frame').getBoundingClientRect();
    return !x && !y && width === innerWidth && height === innerHeight;
  };

  it('takes the panels along, out of any ancestor, and Esc leaves once nothing else is open', async () => {
    const element = await editorWith('<p>One</p>', { toolbar: 'fullscreen aiReview', height: 100 });
    element.parentElement.style.cssText = 'transform: scale(1); overflow: hidden; width: 300px';
    caretAt(element, 'One');
    await click(element, 'Enter fullscreen mode');
    await type('\n/');
    const list = await one(element, '.ck-balloon-panel_visible .rte-slash-list');
    const { x, y } = list.getBoundingClientRect();
    expect(list.contains(element.shadowRoot.elementFromPoint(x + 20, y + 40))).to.equal(true);
    await press('Escape');
    await click(element, 'AI Review');
    await one(element, '.empty');
    expect(all(element, '.side')[0].getBoundingClientRect()).to.include({
      right: innerWidth,
      bottom: innerHeight,
    });
    await press('Escape');
    expect(isFull(element)).to.equal(true);
    await press('Escape');
    expect([isFull(element), element.popover, document.documentElement.style.overflow]).to.eql([
      false,
      null,
      '',
    ]);
  });

  it('ends when the focus goes to the page, or the element moves or restarts', async () => {
    const element = await editorWith('<p>One</p>', { toolbar: 'fullscreen' });
    const other = page('<button>Other</button>');
    for (const act of [
      () => other.firstChild.focus(),
      () => other.append(element),
      () => (element.lang = 'de'),
    ]) {
      await click(element, 'Enter fullscreen mode');
      expect(isFull(element)).to.equal(true);
      act();
      await until(() => !element.popover && !document.documentElement.style.overflow);
    }
    await element.ready;
  });
});
