import { expect } from '@open-wc/testing';
import {
  all,
  caretAt,
  editorWith,
  one,
  page,
  pause,
  press,
  record,
  replacing,
  suggest,
  texts,
  type,
  until,
} from '../support/editor.js';

const COUNT = 300;
const documentWith = (word) =>
  Array.from({ length: COUNT }, (_, nth) => `<p>Line ${nth} has ${word}${nth} in its middle.</p>`).join('');
const added = (element) => texts(element, '.ck-content .rte-added');
const isDrawn = (element, nth) => added(element).includes(`new${nth}`);

async function reviewed(options) {
  const element = await editorWith(documentWith('old'), options);
  expect(await suggest(element, replacing(['old', 'new']))).to.have.length(COUNT);
  await until(() => isDrawn(element, 0) && added(element).length < COUNT / 2);
  return element;
}

it('a form has a very long value at once, in its place among fields of the same name', async () => {
  const field = (value) => `<input name="body" value="${value}">`;
  const form = page(
    `<form>${field('first')}<rte-editor name="body"></rte-editor>${field('last')}</form>`,
  ).firstChild;
  const element = Object.assign(form.children[1], { value: `<p>${'word '.repeat(99)}end</p>`.repeat(250) });
  await element.ready;
  const heard = [];
  form.addEventListener('formdata', ({ formData }) => heard.push(formData.getAll('body')[1].slice(3, 6)));
  for (const text of ['A', 'B', 'C']) {
    element.editor.execute('insertText', { text });
    if (text === 'C') await pause(200);
    expect(new FormData(form).getAll('body')).to.eql(['first', element.value, 'last']);
  }
  expect(heard).to.eql(['Awo', 'ABw', 'ABC']);
});

it('CKEditor’s badge stays at the foot of a long text that grows', async () => {
  const element = await editorWith(documentWith('old'), { aiToolkitEnabled: false });
  caretAt(element, `old${COUNT - 1} in its middle.`);
  element.editor.editing.view.scrollToTheSelection();
  await one(element, '[data-rte-far]');
  for (let line = 0; line < 3; line++) await press('Enter');
  scrollBy(0, 200);
  const footOf = (selector) => all(element, selector)[0].getBoundingClientRect().bottom;
  await until(() => Math.abs(footOf('.ck-powered-by-balloon') - footOf('.ck-editor__editable')) < 12);
  scrollTo(0, 0);
});

describe('with hundreds of suggestions', () => {
  afterEach(() => scrollTo(0, 0));

  for (const [where, options] of [
    ['the page', {}],
    ['an editor with a height', { height: 300 }],
  ]) {
    it(`those near the view are drawn as ${where} scrolls`, async () => {
      const element = await reviewed(options);
      all(element, '.ck-content > p')[200].scrollIntoView();
      await until(() => isDrawn(element, 200) && isDrawn(element, 205) && !isDrawn(element, 0));
      expect(element.value).to.equal(documentWith('old'));
    });
  }

  it('the keys reach one that is not drawn, and accept it', async () => {
    const element = await reviewed();
    caretAt(element, 'Line 0', 0);
    await press('Alt+ArrowUp');
    await until(() => isDrawn(element, COUNT - 1));
    await press('Alt+Enter');
    expect(element.aiToolkit.getSuggestions('accepted').map(({ text }) => text)).to.eql([`new${COUNT - 1}`]);
  });

  it('a block that is rebuilt while far away is drawn when it comes near', async () => {
    const element = await reviewed();
    const { model } = element.editor;
    model.change((writer) => writer.rename(model.document.getRoot().getChild(250), 'heading2'));
    (await one(element, '.ck-content > h2')).scrollIntoView();
    await until(() => isDrawn(element, 250));
  });

  it('typing, Accept all, undo and redo count those that are not drawn too', async () => {
    const element = await reviewed();
    caretAt(element, 'old280', 2);
    await type('z');
    const typed = element.value;
    expect(element.aiToolkit.acceptAll()).to.have.length(COUNT - 1);
    const accepted = documentWith('new').replace('new280', 'olzd280');
    expect(element.value).to.equal(accepted);
    await press('Control+z');
    expect(element.value).to.equal(typed);
    await until(() => isDrawn(element, 279));
    await press('Control+y');
    expect([element.value, added(element)]).to.eql([accepted, []]);
  });

  it('one reply is queued in portions, and no more of it once another document is loaded', async () => {
    const element = await editorWith(documentWith('old'), { aiToolkitChunkSize: 0 });
    const batches = record(element, 'ai-suggestions-change');
    element.addEventListener(
      'ai-suggestions-change',
      () => queueMicrotask(() => (element.value = '<p>Other</p>')),
      { once: true },
    );
    await suggest(element, replacing(['old', 'new'])).catch(() => {});
    await pause(200);
    expect(batches[0].suggestions.length).to.be.within(2, COUNT / 2);
    expect(element.aiToolkit.getSuggestions('all')).to.have.length(batches[0].suggestions.length);
    expect([element.value, element.aiToolkit.getSuggestions()]).to.eql(['<p>Other</p>', []]);
  });

  it('a stuck toolbar makes room for the drawer', async () => {
    const element = await reviewed();
    element.focus();
    scrollTo(0, 2000);
    const toolbar = await one(element, '.ck-sticky-panel__content_sticky');
    element.aiToolkit.openReviewPanel();
    const drawer = await one(element, '.side-panel');
    await until(() => toolbar.getBoundingClientRect().right <= drawer.getBoundingClientRect().left);
  });
});

describe('blocks far from the view', () => {
  afterEach(() => scrollTo(0, 0));
  const isSkipped = (block) => getComputedStyle(block).contentVisibility === 'auto';
  const odd = `<ul><li><p>One</p><p>Two</p></li></ul><p><span style="float:left;height:90px">Float</span></p><pre><code>Code</code></pre>`;

  it('include tables and images, which keep their size and are as before once they are near', async () => {
    const picture = `data:image/svg+xml,${encodeURIComponent('<svg xmlns="http://www.w3.org/2000/svg" width="90" height="47"/>')}`;
    const figures = `<figure class="image"><img src="${picture}"><figcaption>A caption of several lines</figcaption></figure>
      <figure class="image image_resized" style="width:30%"><img src="${picture}"></figure>
      <table><tr><td>Cell old</td><td>Other</td></tr></table>`;
    const html = documentWith('old').replace('<p>Line 200', `${figures}<p>Line 200`);
    const element = await editorWith(html);
    await Promise.all(all(element, '.ck-content img').map((image) => image.decode()));
    const [blocks, far] = [all(element, '.ck-content > *'), all(element, '.ck-content > figure')];
    const boxes = () =>
      blocks
        .map((block) => block.getBoundingClientRect())
        .map(({ x, y, width }) => [x, y + scrollY, width].map(Math.round));
    const before = boxes();
    caretAt(element, 'Line 0', 0);
    await until(() => far.every(isSkipped));
    expect(boxes()).to.eql(before);

    const { id } = element.aiToolkit.addSuggestion({ quote: 'Cell old', text: 'Cell new' });
    await press('Alt+ArrowDown');
    await until(() => !far.some(isSkipped));
    const { top } = (await one(element, `.ck-content [data-suggestion="${id}"]`)).getBoundingClientRect();
    expect(top).to.be.within(0, innerHeight);
    element.aiToolkit.rejectAll();
    expect([boxes(), element.value]).to.eql([before, html]);
  });

  it('are skipped without moving anything, and are still found, selected and typed in', async () => {
    const html = documentWith('old').replace('<p>Line 200', `${odd}<p>Line 200`);
    const element = await editorWith(html);
    const blocks = all(element, '.ck-content > *');
    const places = () => blocks.map((block) => Math.round(block.getBoundingClientRect().top + scrollY));
    const caretLine = () => element.editor.model.document.selection.focus.parent.getChild(0).data;
    const before = places();
    caretAt(element, 'Line 0', 0);
    await until(() => isSkipped(blocks.at(-1)));
    expect([places(), isSkipped(blocks[5]), element.value]).to.eql([before, false, html]);

    await type('A');
    await press('Control+End');
    await until(() => caretLine().startsWith(`Line ${COUNT - 1} `));
    await type('Z');
    await until(() => isSkipped(blocks[1]) && !isSkipped(blocks.at(-2)));
    expect(element.value).to.equal(html.replace('Line 0', 'ALine 0').replace(/<\/p>$/, 'Z</p>'));

    // A caret that has been scrolled away from still goes to the next line.
    scrollTo(0, 0);
    await until(() => isSkipped(blocks.at(-2)));
    await press('ArrowUp');
    await until(() => caretLine().startsWith(`Line ${COUNT - 2} `));
    expect(window.find('old150 in', false, true)).to.equal(true);
    await press('Control+a');
    await type('B');
    expect(element.value).to.equal('<p>B</p>');
  });
});
