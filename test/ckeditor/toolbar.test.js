import { expect } from '@open-wc/testing';
import { all, click, clickOn, editorWith, focused, one, press, type, until } from '../support/editor.js';

describe('buttons that load on demand', () => {
  it('are there once the editor is ready', async () => {
    const { editor } = await editorWith('', {
      toolbar: [{ label: 'More', items: ['fontColor'] }, 'findAndReplace'],
    });
    const has = (item) => editor.ui.componentFactory.has(item);
    expect(['fontColor', 'findAndReplace', 'fontBackgroundColor'].map(has)).to.eql([true, true, false]);
  });

  it('keep their keys when the toolbar is filled again', async () => {
    const element = await editorWith('<p>Text</p>', { toolbar: 'full' });
    element.toolbar = 'bold findAndReplace';
    await element.updateComplete;
    element.focus();
    await press('Control+f');
    await until(() => focused().localName === 'input');
  });

  it('work in an editor that was started without them', async () => {
    const element = await editorWith('<p>One «two» three</p>');
    const { editor } = element;
    element.toolbar = 'fontColor findAndReplace';
    await click(element, 'Font Color');
    await clickOn(await one(element, '.ck-color-grid__tile'));
    expect(element.value).to.match(/^<p>One <span style="color:[^"]+">two<\/span> three/);

    await click(element, 'Find and replace');
    await until(() => focused().localName === 'input');
    await type('three');
    await press('Enter');
    const found = await one(element, '.ck-find-result');
    expect([found.textContent, element.editor === editor]).to.eql(['three', true]);
    expect(getComputedStyle(found).backgroundColor).not.to.equal('rgba(0, 0, 0, 0)');
  });
});

describe('the arrow keys go through the buttons in their order', () => {
  const toolbars = [
    'bold | italic | aiChat | underline | aiReview | link',
    'aiChat aiReview comment | findAndReplace | bold | fontColor fontBackgroundColor | fullscreen',
  ];
  for (const shouldNotGroupWhenFull of [false, true])
    it(`in a toolbar that ${shouldNotGroupWhenFull ? 'wraps' : 'groups'}`, async () => {
      for (const toolbar of toolbars) {
        const config = { toolbar: { shouldNotGroupWhenFull } };
        const element = await editorWith('<p>Some «text»</p>', { toolbar, config });
        // The same items again, as when the code of some of them has arrived.
        element.toolbar = `${toolbar} `;
        await element.updateComplete;
        const buttons = all(element.editor.ui.view.toolbar.element, 'button');
        expect(buttons).to.have.length(toolbar.match(/\w+/g).length);
        buttons[0].focus();
        const reached = [];
        while (reached.length < buttons.length) {
          reached.push(buttons.indexOf(focused()));
          await press('ArrowRight');
        }
        expect(reached, toolbar).to.eql([...buttons.keys()]);
      }
    });
});

it('a plugin that the page adds brings its styles', async () => {
  const element = await editorWith('<p><mark class="marker-yellow">Lit</mark></p>', {
    plugins: ['Highlight'],
  });
  expect(getComputedStyle(await one(element, 'mark')).backgroundColor).to.equal('rgb(253, 253, 119)');
});
