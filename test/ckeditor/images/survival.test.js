import { expect } from '@open-wc/testing';
import { caretAt, click, editorWith, press, suggest, type, until } from '../../support/editor.js';
import { LINK, MANAGED, SRC, figure, img, linked, selectImage, shortcut, stored } from './support.js';

const CAPTION = '<figcaption>Our <strong>roof</strong></figcaption>';
const IMAGES = {
  'a block image': figure(linked(img({ ...MANAGED, class: 'photo' })), 'image image-left'),
  'a block image with a caption': figure(linked(img({ ...MANAGED, class: 'image-right' })) + CAPTION),
  'an inline image': `<p>See ${linked(img({ ...MANAGED, class: 'image-inline' }))} here</p>`,
  'an unlinked inline image': `<p>See ${img({ ...MANAGED, class: 'image-center' })} here</p>`,
};

const markupOf = (element) => stored(element, 'figure, a, img, figcaption');

describe('a managed image', () => {
  for (const [name, html] of Object.entries(IMAGES)) {
    const expected = markupOf({ value: html });

    it(`${name} keeps every attribute through load, typing and save`, async () => {
      const element = await editorWith(`${html}<p>End</p>`);
      caretAt(element, 'End');
      await type('!');
      expect(element.value).to.contain('End!');
      expect(markupOf(element)).to.deep.equal(expected);
      expect(markupOf({ value: element.editor.getData() })).to.deep.equal(expected);
    });

    for (const [place, offset] of [
      ['within a line', 1],
      ['on an empty line', 3],
    ]) {
      it(`${name} keeps every attribute when pasted ${place}`, async () => {
        const element = await editorWith(`${html}<p>End</p>`);
        await selectImage(element);
        await shortcut('c');
        caretAt(element, 'End', offset);
        if (offset === 3) await press('Enter');
        await shortcut('v');
        await until(() => stored(element, 'img').length === 2);
        expect(markupOf(element)).to.deep.equal([...expected, ...expected]);
        expect(element.value).not.to.contain('<span');
      });
    }
  }

  it('goes from block to inline without its caption and block classes, in one undo step', async () => {
    const element = await editorWith(
      figure(linked(img({ ...MANAGED, class: 'image-block photo' })) + CAPTION, 'image image-left'),
    );
    const [before, command] = [element.value, element.editor.commands.get('toggleImageType')];
    await selectImage(element);
    expect(command.value).to.equal('block');
    await click(element, 'Place within the line');
    expect(command.value).to.equal('inline');
    expect(markupOf(element)).to.deep.equal([LINK, { ...MANAGED, class: 'photo image-inline' }]);
    await shortcut('z');
    expect(element.value).to.equal(before);
  });

  it('goes from inline to block and back with every attribute', async () => {
    const element = await editorWith(`<p>${linked(img({ ...MANAGED, class: 'image-inline' }))}</p>`);
    const before = markupOf(element);
    await selectImage(element);
    element.editor.execute('toggleImageType');
    expect(markupOf(element)).to.deep.equal([{ class: 'image' }, LINK, MANAGED]);
    element.editor.execute('toggleImageType');
    expect(markupOf(element)).to.deep.equal(before);
  });

  it('keeps a link that wraps its whole figure', async () => {
    const element = await editorWith(linked(figure(img())));
    expect(element.value).to.equal(linked(figure(img())));
    expect(stored({ value: element.editor.getData() }, 'figure > a, img')).to.deep.equal([LINK, MANAGED]);
  });

  it('keeps its link when it is given a caption', async () => {
    const element = await editorWith(IMAGES['an inline image']);
    await selectImage(element);
    element.editor.execute('toggleImageCaption');
    expect(stored(element, 'figure > a')).to.deep.equal([LINK]);
  });

  it('takes alt text from CKEditor’s own form as an override, and forgets its file when replaced by URL', async () => {
    const element = await editorWith(figure(img({ src: SRC, 'data-htmlarea-file-uid': '7' })));
    await selectImage(element);
    element.editor.execute('imageTextAlternative', { newValue: 'Mine' });
    expect(stored(element, 'img')[0]).to.include({ alt: 'Mine', 'data-alt-override': 'true' });
    element.editor.execute('replaceImageSource', { source: `${SRC}?other` });
    expect(stored(element, 'img')[0]).not.to.have.property('data-htmlarea-file-uid');
  });
});

describe('an ordinary image', () => {
  it('gains nothing by being toggled', async () => {
    const attributes = { src: SRC, class: 'wp-image-5', loading: 'lazy', 'data-id': '5' };
    const element = await editorWith(`<p>${img(attributes)}</p>`);
    await selectImage(element);
    for (const times of [1, 2]) {
      element.editor.execute('toggleImageType');
      expect(stored(element, 'img'), `toggle ${times}`).to.deep.equal([attributes]);
    }
  });
});

describe('images and widgets under AI edits', () => {
  const prose =
    'this is very really a long sentence , written in order to give every mode something to change here';
  const widget = '<section class="card" data-id="4"></section>';
  const html = `<p>${prose} ${linked(img({ ...MANAGED, class: 'image-inline' }))} ${prose}</p>${widget}
    ${figure(`${linked(img())}<figcaption>${prose}</figcaption>`, 'image image-left')}<p>${prose}</p>${widget}`;
  const objectsOf = (element) => stored(element, 'figure, a, img, section');
  const replies = { 'the demo reply': null, 'a reply that ignores them': () => 'Something else entirely.' };

  for (const mode of ['proofread', 'rewrite', 'shorten', 'expand', 'summarize', 'translate', 'justify']) {
    for (const [name, reply] of Object.entries(replies)) {
      it(`survive ${mode} with ${name}`, async () => {
        const element = await editorWith(html);
        const before = element.value;
        const options = { language: 'German', scope: 'document' };
        await (reply
          ? suggest(element, reply, mode, options)
          : element.aiToolkit.runQuickAction(mode, options));
        element.aiToolkit.acceptAll();
        expect(element.value).not.to.equal(before);
        expect(objectsOf(element)).to.deep.equal(objectsOf({ value: html }));
      });
    }
  }
});
