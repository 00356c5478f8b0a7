import { expect } from '@open-wc/testing';
import {
  all,
  caretAt,
  click,
  editorWith,
  failureOf,
  load,
  press,
  record,
  suggest,
  texts,
  type,
  until,
} from '../support/editor.js';

const PNG = Object.assign(document.createElement('canvas'), { width: 4, height: 2 }).toDataURL();
const fileOf = async (element, review = true) =>
  new File([await element.exportDocx({ review, download: false })], 'Plan.docx');
const said = (suggestions) =>
  suggestions.map(({ origin, author, original, text }) => `${origin} ${author}: ${original} → ${text}`);

/** A file with a tracked change, a comment with a reply, and a picture. */
async function reviewedFile() {
  const element = await editorWith(
    `<p>An old roof leaks.</p><figure class="image"><img src="${PNG}" alt="Roof"></figure>`,
    { userName: 'Writer' },
  );
  await suggest(element, 'An older roof leaks.');
  element.review.reply(element.review.addComment({ quote: 'leaks', text: 'Where?' }).id, 'Left.');
  return fileOf(element);
}

function drop(element, file) {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(file);
  const editable = element.editor.ui.getEditableElement();
  const { x, y } = editable.firstElementChild.getBoundingClientRect();
  editable.dispatchEvent(
    new DragEvent('drop', {
      dataTransfer,
      clientX: x + 5,
      clientY: y + 5,
      bubbles: true,
      cancelable: true,
      composed: true,
    }),
  );
}

describe('the Word import in the browser', () => {
  let file;
  before(async () => (file = await reviewedFile()));

  it('replaces the document in one undo step, uploads its pictures, and queues its review', async () => {
    const [uploads, progress] = [[], []];
    const upload = (picture) => ({ src: `/demo/garden.svg?${uploads.push(picture.type)}`, fileUid: 7 });
    const element = await editorWith('<p class="mine">Before</p>', { imageProvider: { upload } });
    const { suggestions, warnings } = await element.importDocx(file, {
      onProgress: (done) => progress.push(done),
    });
    expect([said(suggestions), warnings]).to.deep.equal([
      ['file AI: old → older', 'file Writer: leaks → Where?'],
      [],
    ]);
    expect(suggestions[1].replies.map(({ text }) => text)).to.deep.equal(['Left.']);
    expect(element.value).to.match(/^<p>An old roof leaks.<\/p>.*garden.svg\?1.*file-uid="7"/);
    expect([uploads, progress.at(-1)]).to.deep.equal([['image/png'], 1]);
    element.editor.execute('undo');
    expect(element.value).to.equal('<p class="mine">Before</p>');
  });

  it('as a review leaves the markup, uploads only new pictures, and adds nothing twice', async () => {
    const [html, uploads] = [
      "<div data-x='1'><p class=a>An old <span lang=en>roof</span> leaks.</p></div>",
      [],
    ];
    const element = await editorWith(html, {
      aiToolkitEnabled: false,
      reviewEnabled: true,
      imageProvider: { upload: () => `/demo/garden.svg?${uploads.push(1)}` },
    });
    await element.importDocx(file, { as: 'review' });
    expect([element.value, element.review.getSuggestions().length, uploads.length]).to.deep.equal([
      html,
      3,
      1,
    ]);
    element.review.acceptAll();
    expect(element.value)
      .to.contain('<p class=a>An older <span lang=en>roof</span> leaks.</p>')
      .and.to.contain('garden.svg?1');
    await element.importDocx(file, { as: 'review' });
    expect([said(element.review.getSuggestions()), uploads.length]).to.deep.equal([
      ['file Writer: leaks → Where?'],
      1,
    ]);
  });

  it('asks about a dropped file, and says what came of it', async () => {
    const element = await editorWith(
      `<p>An old roof leaks.</p><figure class="image"><img src="${PNG}" alt="Roof"></figure>`,
    );
    drop(element, file);
    await click(element, 'Review its changes');
    await click(element, 'Show them');
    expect(element.review.getSuggestions()).to.have.length(2);

    const [{ value }, errors] = [element, record(element, 'rte-error')];
    drop(element, new File(['%PDF-1.7'], 'Renamed.docx'));
    await click(element, 'Replace the document');
    await until(() => all(element, '.rte-notice--error').length);
    expect(texts(element, '.rte-notice > span')[0])
      .to.contain('“Renamed.docx” was not imported')
      .and.to.contain('a PDF');
    expect([element.value, errors[0].error.code]).to.deep.equal([value, 'not-docx']);
  });

  it('is a chat attachment, as it reads with its changes and comments', async () => {
    const requests = [];
    const element = await editorWith('<p>Mine</p>', {
      aiToolkitResolver: (request) => requests.push(request) && 'Fine.',
    });
    await element.aiToolkit.chat.sendMessage({ message: 'Well?', attachments: [file] });
    const [{ name, type, text }] = requests[0].attachments;
    expect([name, type]).to.deep.equal(['Plan.docx', 'text/html']);
    expect(text)
      .to.match(/^<p>An older roof leaks.<\/p>.*Roof.*Writer, on “leaks”: Where\?/)
      .and.not.to.contain('<img');
  });

  it('refuses what the editor or the person may not do, and leaves the document', async () => {
    const element = await editorWith('<p>Mine</p>', { aiToolkitEnabled: false, readonly: true });
    const codeOf = async (options) => (await failureOf(element.importDocx(file, options))).code;
    expect([await codeOf(), await codeOf({ as: 'review' }), await codeOf({ as: 'merge' })]).to.deep.equal([
      'read-only',
      'review-off',
      'invalid-argument',
    ]);
    element.readonly = false;
    expect([await codeOf({ signal: AbortSignal.abort() }), element.value]).to.deep.equal([
      'aborted',
      '<p>Mine</p>',
    ]);
    expect((await element.importDocx(file)).warnings.map(({ code }) => code)).to.deep.equal([
      'review-left-out',
    ]);
  });

  it('carries what a person typed as suggestions, in code and lists too', async () => {
    const html =
      '<p>One two</p><pre><code class="language-js">let a;\nlet b;</code></pre><ul><li>item</li></ul>';
    const [element, other] = [
      await editorWith(html, { editMode: 'suggest', userName: 'Typist' }),
      await editorWith(),
    ];
    for (const [place, keys] of [
      ['One', ' more'],
      ['let b', 'c'],
      ['item', ''],
    ]) {
      caretAt(element, place);
      await (keys ? type(keys) : press('Enter').then(() => type('next')));
    }
    const typed = await fileOf(element);
    expect((await failureOf(element.importDocx(typed))).code).to.equal('forbidden');
    await element.importDocx(typed, { as: 'review' });
    expect(element.review.getSuggestions()).to.have.length(3);
    await load(other, html);
    const { suggestions } = await other.importDocx(typed, { as: 'review' });
    expect(suggestions.map(({ author }) => author)).to.deep.equal(['Typist', 'Typist', 'Typist']);
    other.review.acceptAll();
    expect(other.value).to.equal(
      html.replace('One', 'One more').replace('let b', 'let bc').replace('</ul>', '<li>next</li></ul>'),
    );
  });
});
