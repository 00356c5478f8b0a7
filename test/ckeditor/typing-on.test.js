import { expect } from '@open-wc/testing';
import { caretAt, clickOn, editorWith, focused, one, press, type, until } from '../support/editor.js';

const IMAGE = '<img src="/demo/garden.svg" alt="Roof">';
const shapeOf = ({ value }) => value.replace(/ \w+="[^"]*"|<\/?(?:tbody|tr)>|\n/g, '');

describe('typing on', () => {
  for (const [name, html, expected] of [
    [
      'a table',
      '<table><tr><td>Cell</td></tr></table>',
      '<figure><table><td>Cell</td></table></figure><p>So</p>',
    ],
    ['a block image', `<figure class="image">${IMAGE}</figure>`, '<figure><img></figure><p>So</p>'],
  ]) {
    it(`goes after ${name} that was just pasted`, async () => {
      const element = await editorWith('<p>Text</p><p>End</p>');
      caretAt(element, 'Text');
      await press('Enter');
      await element.pasteHTML(html);
      await type('So');
      expect(shapeOf(element)).to.equal(`<p>Text</p>${expected}<p>End</p>`);
    });
  }

  it('goes after a new inline image, and replaces one that the writer has clicked', async () => {
    const element = await editorWith('<p>Text</p>');
    const insert = () =>
      element.editor.execute('insertImage', { source: '/demo/garden.svg', imageType: 'imageInline' });
    caretAt(element, 'Text');
    insert();
    await type('So');
    expect(shapeOf(element)).to.equal('<p>Text<img>So</p>');
    await press('Control+a');
    insert();
    const image = await one(element, '.ck-content img');
    await image.decode();
    await clickOn(image);
    await type('So');
    expect(shapeOf(element)).to.equal('<p>So</p>');
  });

  it('goes after words that were just linked, outside the link', async () => {
    const element = await editorWith('<p>The «roof».</p>');
    element.focus();
    await press('Control+k');
    await until(() => focused().closest('.ck-link-form'));
    await type('/roof\ntop');
    expect(element.value).to.equal('<p>The <a href="/roof">roof</a>top.</p>');
  });
});
