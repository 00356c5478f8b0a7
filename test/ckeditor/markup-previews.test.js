import { expect } from '@open-wc/testing';
import { sendMouse, setViewport } from '@web/test-runner-commands';
import { grid, op, p, segments } from '../replies/structure-cases.mjs';
import {
  all,
  click,
  clickOn,
  control,
  editorWith,
  load,
  one,
  press,
  suggest,
  texts,
  type,
} from '../support/editor.js';

const TITLE = '<h2>Prices</h2>';
const TABLE = grid('Day|Price', 'Sat|Free', 'Sun|Free');
const CLASSED = TABLE.replace('<table', '<table class="wide"');
const PIXEL = 'data:image/gif;base64,R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7';
const picture = (alt, caption) =>
  `<figure class="image"><img src="${PIXEL}" alt="${alt}" width="200">${caption ? `<figcaption>${caption}</figcaption>` : ''}</figure>`;
const code = (text) => `<pre><code class="language-js">${text}</code></pre>`;
const set = (id, html) => op('set-html', { segments: [id], html });

async function showing(html, reply) {
  const element = await editorWith(html);
  expect(await suggest(element, reply, 'rewrite', { prompt: 'x' })).not.to.be.empty;
  return element;
}

/** Clicks with the real mouse at the end of the text "Sat". */
async function clickAfterSat(element) {
  const walker = document.createTreeWalker(await one(element, '.ck-content'), NodeFilter.SHOW_TEXT);
  while (walker.nextNode().data !== 'Sat');
  const range = new Range();
  range.selectNode(walker.currentNode);
  const { right, top, height } = range.getBoundingClientRect();
  await sendMouse({ type: 'click', position: [Math.floor(right) - 1, Math.round(top + height / 2)] });
}

describe('with a pending change of markup', () => {
  after(() => setViewport({ width: 1200, height: 800 }));

  for (const [name, html, reply] of [
    ['a table', TABLE, set('s2', CLASSED)],
    ['the caption of an image', picture('Old', 'Sat'), set('s2', picture('New', 'Sat'))],
    ['a box', `<div class="a">${p('Sat')}</div>`, set('w1', `<div class="b">${p('Sat')}</div>`)],
  ])
    it(`typing in ${name} goes where the writer clicked`, async () => {
      const element = await showing(TITLE + html, reply);
      await clickAfterSat(element);
      await control(element, 'Accept');
      await type('ur');
      expect(element.value).to.equal(TITLE + html.replace('Sat', 'Satur'));
    });

  it('a click on a label in a table leaves the caret in that cell', async () => {
    const element = await showing(TITLE + TABLE, set('s2', CLASSED));
    await clickOn(await one(element, 'th .rte-label'));
    await control(element, 'Accept');
    await type('s');
    expect(element.value).to.equal(TITLE + TABLE.replace('Day', 'Days'));
  });

  it('a step to a marked table puts the caret in its first cell', async () => {
    const element = await showing(TITLE + TABLE, set('s2', CLASSED));
    element.focus();
    await press('Alt+ArrowDown');
    await control(element, 'Accept');
    await type('A ');
    expect(element.value).to.equal(TITLE + TABLE.replace('Day', 'A Day'));
  });

  for (const [name, html, reply] of [
    ['horizontalLine', '<hr>', op('remove-blocks', { segments: ['o1'] })],
    ['imageBlock', picture('Old', 'Sat'), set('s2', picture('New', 'Sat'))],
  ])
    it(`a click on a marked ${name} selects it, and opens the balloon`, async () => {
      const element = await showing(TITLE + html + p('End'), reply);
      await clickOn(await one(element, '.ck-widget[data-suggestion]'));
      expect(element.editor.model.document.selection.getSelectedElement()?.name).to.equal(name);
      await click(element, 'Reject');
      expect(element.aiToolkit.getSuggestions()).to.eql([]);
    });

  for (const width of [390, 800])
    it(`the table’s toolbar and the balloon are clear of each other at ${width} pixels`, async () => {
      await setViewport({ width, height: 600 });
      const element = await showing(p('1', '2', '3', '4', '5', '6') + TABLE, set('s7', CLASSED));
      await clickAfterSat(element);
      await one(element, '.ck-balloon-panel_visible .ck-toolbar');
      await control(element, 'Accept');
      const [upper, lower] = all(element, '.ck-balloon-panel_visible:has(button)')
        .map((panel) => panel.getBoundingClientRect())
        .sort((a, b) => a.top - b.top);
      expect(upper.bottom).to.be.at.most(lower.top);
    });
});

describe('the preview of', () => {
  for (const [name, html, reply] of [
    ['table', TABLE, set('s2', TABLE.replace('<table>', '<table><caption>Entry</caption>'))],
    ['image', picture('Dot'), set('i1', picture('Dot', 'Entry'))],
  ])
    it(`a new caption frames its ${name}, and has a label and a summary`, async () => {
      const element = await showing(TITLE + html, reply);
      expect(element.aiToolkit.getSuggestions()[0].summary).to.equal('Add the caption ‘Entry’');
      expect(texts(element, '.rte-label')).to.eql(['Add the caption ‘Entry’']);
      expect(all(element, '[data-suggestion]:not(.rte-label)')).to.eql(all(element, `figure.${name}`));
    });

  for (const [name, before, after, drawn] of [
    ['more indentation', 'a\n  b', 'a\n    b', ['+  ']],
    ['less indentation', 'a\n  b', 'a\n b', ['- ']],
    ['spaces on both sides of a line break', 'a \n  b', 'a\n    b', ['- ', '+  ']],
    ['a blank line that goes', 'a\n\n  b', 'a\n  b', ['-↵']],
    ['a new blank line', 'a\n  b', 'a\n\n  b', ['+↵\n']],
  ])
    it(`${name} in code shows only that`, async () => {
      const element = await editorWith();
      const signed = (part) => (part.matches('.rte-added') ? '+' : '-') + part.textContent;
      for (const reply of [set('s1', code(after)), segments({ s1: after })]) {
        await load(element, code(before));
        await suggest(element, reply, 'rewrite', { prompt: 'x' });
        expect(all(element, 'pre [data-suggestion]').map(signed)).to.eql(drawn);
        element.aiToolkit.acceptAll();
        expect(element.value).to.equal(code(after));
      }
    });

  it('a new rule or box is a label, and only the new words look like text', async () => {
    const html = `<hr><div class="note">${p('Mind.')}</div>`;
    const element = await showing(TITLE, op('set-html', { after: 's1', html }));
    expect(texts(element, '.rte-added .rte-label')).to.eql(['Add a rule', 'Add a box']);
    expect(texts(element, '.rte-added > :not(.rte-label)')).to.eql(['Mind.']);
  });
});
