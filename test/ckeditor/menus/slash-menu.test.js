import { expect } from '@open-wc/testing';
import {
  all,
  caretAt,
  clickOn,
  editorWith,
  focused,
  one,
  press,
  record,
  textOf,
  texts,
  type,
  until,
} from '../../support/editor.js';

const OPTIONS = '.ck-balloon-panel_visible .rte-slash-list [role="option"] > :last-child';
const offered = (element) => texts(element, OPTIONS);

/** With the caret in a new block. */
async function start(options) {
  const element = await editorWith('<p>One</p>', options);
  caretAt(element, 'One');
  await one(element, '.rte-slash-list');
  await press('Enter');
  return element;
}

describe('the slash menu', () => {
  it('filters, tells screen readers, and makes a block in one undo step', async () => {
    const element = await start();
    await type('/head');
    expect(offered(element)).to.eql(['Heading 1', 'Heading 2', 'Heading 3']);
    expect(textOf(await one(element, '[aria-live="polite"] li:last-child'))).to.equal(
      'Insert: Heading 1, 1 of 3',
    );
    for (const key of ['ArrowUp', 'ArrowUp']) await press(key);
    const current = element.shadowRoot.getElementById(focused().getAttribute('aria-activedescendant'));
    expect([textOf(current.lastChild), current.ariaSelected]).to.eql(['Heading 2', 'true']);
    await press('Enter');
    expect(focused().hasAttribute('aria-activedescendant')).to.equal(false);
    await press('Control+z');
    expect([element.value, offered(element)]).to.eql(['<p>One</p><p>/head</p>', []]);
    await press('Control+y');
    await type('Two\n/ul');
    await press('Tab');
    await type('Three');
    expect(element.value).to.match(/^<p>One<\/p><h2>Two<\/h2><ul><li[^>]*>Three<\/li><\/ul>$/);
  });

  it('stays shut for other slashes, and Esc keeps what was typed', async () => {
    const element = await start();
    for (const line of ['and/', '24/1', '/usr', '/t/', '/ t']) {
      await type(line);
      expect(offered(element), line).to.eql([]);
      await press('Enter');
    }
    await type('/tx');
    await press('Backspace');
    expect(offered(element)).to.contain('Table');
    await press('Escape');
    await type('a\n');
    element.slashMenu = false;
    await type('/t\n');
    element.slashMenu = true;
    element.editor.execute('codeBlock');
    await type('/');
    expect(offered(element)).to.eql([]);
    expect(texts(element, '.ck-content > *')).to.eql([
      'One',
      'and/',
      '24/1',
      '/usr',
      '/t/',
      '/ t',
      '/ta',
      '/t',
      '/',
    ]);
  });

  it('has the page’s own widgets and actions', async () => {
    const widgets = [{ name: 'price', title: '<b>Price</b> card', className: 'price', render() {} }];
    const element = await start({ widgets, aiToolkitResolver: ({ source }) => source });
    const requests = record(element, 'ai-request');
    element.aiToolkit.registerAction({ id: 'legal', title: 'Légal check' });
    await type('/legal ch\n');
    expect((await until(() => requests[0])).request).to.include({ mode: 'legal' });
    expect(requests[0].request.source.trim()).to.equal('One');
    await type('/pri');
    expect(offered(element)).to.eql(['<b>Price</b> card']);
    await clickOn(all(element, OPTIONS)[0]);
    expect(element.value).to.equal('<p>One</p><section class="price"></section>');
  });

  it('speaks the editor’s language, and opens the image dialog', async () => {
    const element = await start({ lang: 'de', aiToolkitEnabled: false });
    await type('/');
    expect(offered(element)).to.contain('Tabelle').and.not.contain('Anweisung geben …');
    await type('uber');
    expect(offered(element)).to.have.length(3);
    for (let left = 4; left; left--) await press('Backspace');
    await type('url\n');
    await until(() => focused().localName === 'input');
  });

  it('makes suggestions in suggest mode', async () => {
    const element = await start({ editMode: 'suggest' });
    await type('/h2\nTwo\n/table\nCell');
    expect(element.value).to.equal('<p>One</p>');
    element.review.acceptAll();
    element.editMode = 'edit';
    expect(element.value).to.match(
      /^<p>One<\/p><h2>Two<\/h2><figure class="table"><table><tbody><tr><td>Cell</,
    );
  });
});
