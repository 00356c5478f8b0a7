import { expect } from '@open-wc/testing';
import {
  all,
  caretAt,
  click,
  editorWith,
  failureOf,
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
  figure,
  img,
  linked,
  pasteFile,
  pngFile,
  selectImage,
  shortcut,
  stored,
} from './support.js';

const FILE = { src: `${SRC}?9`, fileUid: 9, alt: 'Nine', title: 'IX', width: 720, height: 360 };
const STORED = {
  src: FILE.src,
  alt: 'Nine',
  title: 'IX',
  width: '720',
  height: '360',
  'data-htmlarea-file-uid': '9',
  'data-htmlarea-file-table': 'sys_file',
};

const notices = (element) => texts(element, '.rte-notice > span');
const isUploading = ({ editor }) => editor.plugins.get('PendingActions').hasAny;

/** An editor with a pasted file, whose uploads end when the test says so. */
async function uploading() {
  const calls = [];
  const upload = (file, tools) =>
    new Promise((resolve, reject) => calls.push({ file, ...tools, resolve, reject }));
  const element = await editorWith('', { imageProvider: { upload } });
  pasteFile(element, await pngFile('<i>.png'));
  const call = (nth = 0) => until(() => calls[nth]);
  await call();
  return { element, call };
}

describe('picking an image', () => {
  it('is offered once there is a provider, and inserts managed images', async () => {
    const element = await editorWith('', { toolbar: ['pickImage'] });
    const { editor } = element;
    expect(all(element, '.ck-toolbar button')[0].checkVisibility()).to.equal(false);
    element.imageProvider = { pick: async () => [FILE, SRC] };
    await click(element, 'Choose from library');
    expect(stored(element, 'img')).to.deep.equal([STORED, { src: SRC }]);
    expect(element.editor).to.equal(editor);
    await shortcut('z');
    expect(element.value).to.equal('');
  });

  it('replaces the selected one, which keeps its width, link, caption and own alt text', async () => {
    const html = figure(`${linked(img())}<figcaption>Cap</figcaption>`);
    const element = await editorWith(html, { toolbar: ['pickImage'], imageProvider: { pick: () => FILE } });
    await selectImage(element);
    await click(element, 'Replace from library');
    expect(stored(element, 'a, img')).to.deep.equal([
      LINK,
      { ...MANAGED, ...STORED, alt: MANAGED.alt, width: '360', height: '180' },
    ]);
    expect(element.value).to.contain('Cap');
  });

  it('is silent when cancelled, and explains a bad answer', async () => {
    const answers = [null, { url: SRC }];
    const element = await editorWith('', {
      toolbar: ['pickImage'],
      imageProvider: { pick: () => answers.shift() },
    });
    const errors = record(element, 'rte-error');
    await click(element, 'Choose from library');
    expect(notices(element)).to.deep.equal([]);
    await click(element, 'Choose from library');
    expect(notices(element)[0]).to.contain('"src"');
    expect([element.value, errors.map(({ error }) => error.code)]).to.deep.equal(['', ['invalid-image']]);
    expect((await failureOf(() => (element.imageProvider = { pick: 'yes' }))).code).to.equal(
      'invalid-option',
    );
  });
});

describe('a pasted image', () => {
  it('becomes a data URI without a provider, also within HTML', async () => {
    const element = await editorWith();
    pasteFile(element, await pngFile());
    const { src } = await until(() => !isUploading(element) && stored(element, 'img[width]')[0]);
    expect(src).to.match(/^data:image\/png/);
    element.value = '';
    element.pasteHTML(`<p>a <img src="${src}" alt="b"></p>`);
    await until(() => !isUploading(element) && stored(element, 'img[width]').length);
    expect(stored(element, 'img')).to.deep.equal([{ src, alt: 'b', width: '40', height: '20' }]);
  });

  it('shows its progress, is in the value meanwhile, and ends as a managed image', async () => {
    const { element, call } = await uploading();
    (await call()).onProgress(0.4);
    expect((await one(element, '.ck-progress-bar')).style.width).to.equal('40%');
    expect(stored(element, 'img')[0].src).to.match(/^data:image\/png/);
    (await call()).resolve(FILE);
    await until(() => !isUploading(element));
    expect(stored(element, 'img')).to.deep.equal([STORED]);
  });

  it('stays when its upload fails, and can be tried again', async () => {
    const { element, call } = await uploading();
    const errors = record(element, 'rte-error');
    (await call()).reject(new Error('Disk full'));
    await until(() => notices(element).length);
    expect(notices(element)).to.deep.equal(['“<i>.png” was not uploaded: Disk full']);
    expect(errors[0].error.code).to.equal('image-upload-failed');
    await click(element, 'Try again');
    (await call(1)).resolve(FILE);
    await until(() => !isUploading(element));
    expect([stored(element, 'img'), notices(element)]).to.deep.equal([[STORED], []]);
  });

  for (const [choice, count] of [
    ['Keep in the document', 1],
    ['Remove', 0],
  ]) {
    it(`leaves ${count} after a failure and "${choice}"`, async () => {
      const { element, call } = await uploading();
      (await call()).reject('No');
      await click(element, choice);
      await until(() => !isUploading(element));
      expect(stored(element, 'img[src^=data]')).to.have.length(count);
    });
  }

  it('stops uploading when it is deleted', async () => {
    const { element, call } = await uploading();
    await press('Delete');
    expect([(await call()).signal.aborted, element.value]).to.deep.equal([true, '']);
  });

  it('is not lost when the editor restarts during the upload', async () => {
    const { element, call } = await uploading();
    element.lang = 'de';
    await until(async () => (await call()).signal.aborted);
    await element.ready;
    (await call()).resolve(FILE);
    expect(stored(element, 'img')[0].src).to.match(/^data:image\/png/);
  });

  it('is refused with a reason if it is of another type', async () => {
    const element = await editorWith();
    pasteFile(element, new File([''], 'a.heic', { type: 'image/heic' }));
    expect(notices(element)[0]).to.match(/a\.heic.*jpeg, png/);
  });
});

describe('replacing an image from the computer', () => {
  const OLD = `${figure(
    `${linked(img({ src: SRC, alt: 'Old', title: 'Roof', width: '360', height: '100' }))}<figcaption>Cap</figcaption>`,
    'image image-style-side image_resized" style="width:50%;',
  )}<p>Text</p>`;

  async function replacing(imageProvider, html = OLD) {
    const element = await editorWith(html, { imageProvider });
    await selectImage(element);
    element.editor.execute('uploadImage', { file: [await pngFile()] });
    return element;
  }

  it('keeps the caption, link, position and width, asks for a new alt text, and undoes in one step', async () => {
    const element = await replacing(null);
    await until(() => focused().matches('.ck-text-alternative-form input'));
    await type('New\n');
    const [{ src, ...image }] = stored(element, 'img');
    expect(src).to.match(/^data:image\/png/);
    expect(image).to.eql({ alt: 'New', title: 'Roof', width: '360', height: '180' });
    expect(stored(element, 'figure, a')).to.eql(stored({ value: OLD }, 'figure, a'));
    expect(element.value).to.contain('<figcaption>Cap</figcaption>');
    await shortcut('z');
    await shortcut('z');
    expect([element.value, notices(element), isUploading(element)]).to.eql([OLD, [], false]);
  });

  it('keeps the old image while the upload runs, and if it fails', async () => {
    const element = await replacing({ upload: () => Promise.reject(new Error('Disk full')) });
    await until(() => notices(element).some((text) => text.includes('Disk full')));
    expect(element.value).to.equal(OLD);
    await click(element, 'Cancel');
    await until(() => !isUploading(element));
    expect([element.value, notices(element)]).to.eql([OLD, []]);
  });

  it('shows the file that was chosen last, even if an earlier one is slower', async () => {
    const uploads = [];
    const element = await replacing({ upload: () => new Promise((resolve) => uploads.push(resolve)) });
    await until(() => uploads.length);
    element.editor.execute('uploadImage', { file: [await pngFile()] });
    (await until(() => uploads[1]))({ src: `${SRC}#second`, alt: 'Second' });
    await until(() => element.value.includes('#second'));
    uploads[0]({ src: `${SRC}#first`, alt: 'First' });
    await until(() => !isUploading(element));
    expect([stored(element, 'img')[0].src, notices(element)]).to.eql([`${SRC}#second`, []]);
  });

  it('does not interrupt a writer who has typed on, and drops the alt text that they wrote for the old picture', async () => {
    let finish;
    const upload = () => new Promise((resolve) => (finish = resolve));
    const element = await replacing({ upload }, `${figure(img())}<p>Text</p>`);
    caretAt(element, 'Text');
    (await until(() => finish))({ src: FILE.src, fileUid: 9 });
    await until(() => notices(element).includes('The new image has no alternative text yet.'));
    await type('s');
    expect(element.value).to.contain('<p>Texts</p>').and.not.contain('A roof');
    await click(element, 'Describe the image');
    await until(() => focused().matches('.ck-text-alternative-form input'));
    await type('New\n');
    expect(stored(element, 'img')[0]).to.include({ alt: 'New', 'data-htmlarea-file-uid': '9', width: '360' });
  });
});

describe('an image file in suggest mode', () => {
  it('is refused with a notice, whether it is pasted, dropped or within HTML', async () => {
    const uploads = [];
    const imageProvider = { upload: (file) => (uploads.push(file), SRC) };
    const element = await editorWith('<p>Text</p>', { editMode: 'suggest', userName: 'Ada', imageProvider });
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(await pngFile());
    const paragraph = await one(element, '.ck-content p');
    const { x, y } = paragraph.getBoundingClientRect();
    const drop = { dataTransfer, bubbles: true, clientX: x + 5, clientY: y + 5 };
    for (const add of [
      () => pasteFile(element, dataTransfer.files[0]),
      () => paragraph.dispatchEvent(new DragEvent('drop', drop)),
      () => element.pasteHTML('<p>More<img src="data:image/png;base64,AAAA"></p>'),
    ]) {
      add();
      expect(notices(element)).to.have.length(1);
      expect(notices(element)[0]).to.contain('cannot be added as a suggestion');
      await click(element, 'Dismiss');
    }
    expect([uploads, all(element, '.ck-content img'), element.value]).to.eql([[], [], '<p>Text</p>']);
  });
});

describe('a photo that would make the document too large to open again', () => {
  it('may use the room of the picture that it replaces', async () => {
    const photo = async (size) =>
      new File([await pngFile(), new Uint8Array(size)], 'photo.png', { type: 'image/png' });
    const element = await editorWith();
    pasteFile(element, await photo(4_500_000));
    await until(() => element.value.length > 6_000_000 && !isUploading(element));
    await selectImage(element);
    element.editor.execute('uploadImage', { file: [await photo(3_000_000)] });
    await until(() => !isUploading(element));
    expect(Math.floor(element.value.length / 1e6)).to.equal(4);
  });

  it('is scaled down, or else refused, with a notice', async () => {
    const element = await editorWith();
    for (const [start, count, notice] of [
      [await pngFile(), 1, 'was scaled down'],
      ['No picture', 0, 'was not added'],
    ]) {
      element.value = '';
      pasteFile(element, new File([start, new Uint8Array(8_000_000)], 'photo.png', { type: 'image/png' }));
      await until(() => notices(element).length && !isUploading(element));
      expect(notices(element)[0]).to.contain(notice);
      expect([stored(element, 'img').length, element.value.length < 10_000]).to.eql([count, true]);
      await click(element, 'Dismiss');
    }
  });
});
