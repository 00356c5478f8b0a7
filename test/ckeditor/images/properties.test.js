import { expect } from '@open-wc/testing';
import {
  all,
  click,
  editorWith,
  focused,
  one,
  press,
  record,
  texts,
  type,
  until,
} from '../../support/editor.js';
import {
  LINK,
  MANAGED,
  SRC,
  fieldOf,
  figure,
  img,
  linked,
  selectImage,
  shortcut,
  stored,
} from './support.js';

const BARE = { src: SRC, alt: 'Old', width: '360', height: '100', 'data-htmlarea-file-uid': '7' };
const INFO = { alt: 'From the library', title: 'Library title', width: 720, height: 200 };

async function dialogFor(html, options) {
  const element = await editorWith(html, options);
  await selectImage(element);
  await click(element, 'Image properties');
  await one(element, 'dialog[open]');
  return element;
}

async function fill(element, name, text) {
  const field = fieldOf(element, name);
  field.focus();
  if (field.localName === 'input') field.select();
  await type(text);
}

describe('the image properties dialog', () => {
  it('changes nothing when saved as it opened', async () => {
    const element = await dialogFor(figure(linked(img()), 'image image-left'));
    await click(element, 'Save');
    expect(stored(element, 'a, img')).to.deep.equal([LINK, MANAGED]);
    expect(element.editor.commands.get('undo').isEnabled).to.equal(false);
    expect(focused().className).to.contain('ck-editor__editable');
  });

  it('keeps the ratio, and saves everything as one undo step', async () => {
    const element = await dialogFor(figure(img(BARE)));
    const [before, inputs] = [element.value, record(element, 'input')];
    await type('180');
    expect(fieldOf(element, 'Height (px)').value).to.equal('50');
    await fill(element, 'Height (px)', '25');
    await fill(element, 'Position', 'Right');
    await fill(element, 'Quality', 'Print');
    await fill(element, 'When clicked', 'Enlarge');
    await click(element, 'Use the original file');
    await click(element, 'Write my own title');
    await fill(element, 'Title', '<b>Mine</b>');
    await press('Enter');
    expect(stored(element, 'figure, img')).to.deep.equal([
      { class: 'image image-right' },
      {
        ...BARE,
        width: '90',
        height: '25',
        title: '<b>Mine</b>',
        'data-title-override': 'true',
        'data-quality': 'print',
        'data-noscale': 'true',
        'data-htmlarea-zoom': 'true',
      },
    ]);
    expect(inputs).to.have.length(1);
    await shortcut('z');
    expect(element.value).to.equal(before);
  });

  it('shows the library’s texts until they are overridden, and warns of a file too small', async () => {
    const asked = [];
    const element = await dialogFor(figure(img(BARE)), {
      imageProvider: { info: async (file) => asked.push(file) && INFO },
    });
    const alt = fieldOf(element, 'Alternative text');
    await until(() => alt.value === INFO.alt);
    expect([asked, alt.disabled]).to.deep.equal([[{ fileUid: '7', fileTable: 'sys_file' }], true]);
    await fill(element, 'Quality', 'Ultra');
    expect(texts(element, 'dialog [role=status]')[0]).to.contain('only 720 × 200');
    await click(element, 'Write my own alternative text');
    await fill(element, 'Alternative text', 'Mine');
    await click(element, 'Write my own alternative text');
    expect(alt.value).to.equal(INFO.alt);
    await click(element, 'Write my own alternative text');
    await click(element, 'Save');
    expect(stored(element, 'img')[0]).to.include({
      alt: 'Mine',
      'data-alt-override': 'true',
      title: INFO.title,
    });
  });

  it('still works when the library does not answer', async () => {
    const element = await dialogFor(figure(img(BARE)), {
      imageProvider: { info: () => Promise.reject(new Error('Offline')) },
    });
    expect(texts(element, 'dialog [role=status]')[0]).to.contain('Offline');
    await type('36');
    await press('Enter');
    expect(stored(element, 'img')).to.deep.equal([{ ...BARE, width: '36', height: '10' }]);
  });

  for (const [kind, html] of Object.entries({
    block: figure(img(BARE)),
    inline: `<p>a ${img(BARE)} b</p>`,
  })) {
    it(`links and unlinks a ${kind} image, and refuses script`, async () => {
      const element = await dialogFor(html);
      const before = element.value;
      await fill(element, 'When clicked', 'Open');
      await fill(element, 'Link address', 'javascript:alert(1)');
      await press('Enter');
      expect(element.value).to.equal(before);
      await fill(element, 'Link address', 'example.org/a?b=1&c=2');
      await fill(element, 'Open in', 'A new');
      await fill(element, 'Link title', 'More');
      await fill(element, 'Link CSS class', 'internal');
      await press('Enter');
      expect(stored(element, 'a')).to.deep.equal([{ ...LINK, href: 'https://example.org/a?b=1&c=2' }]);
      element.editor.execute('imageProperties');
      await one(element, 'dialog[open]');
      await fill(element, 'When clicked', 'Do');
      await click(element, 'Save');
      expect(element.value).to.equal(before);
    });
  }

  it('offers an ordinary image no library settings, and Escape discards', async () => {
    const element = await dialogFor(figure(img({ src: SRC })));
    expect(texts(element, 'dialog label').join()).not.to.match(/Quality|my own/);
    await fill(element, 'Alternative text', 'Unsaved');
    await press('Escape');
    await until(() => !all(element, 'dialog').length);
    expect(stored(element, 'img')).to.deep.equal([{ src: SRC }]);
  });

  it('says so when the image has gone meanwhile', async () => {
    const element = await dialogFor(figure(img(BARE)));
    element.value = '<p>Another</p>';
    await click(element, 'Save');
    expect(texts(element, 'dialog [role=status]')[0]).to.contain('removed');
    expect(element.value).to.equal('<p>Another</p>');
  });
});
