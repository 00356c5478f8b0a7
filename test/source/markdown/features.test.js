import { expect } from '@open-wc/testing';
import { unzipSync, strFromU8, strToU8, zipSync } from 'fflate';
import {
  caretAt,
  editorWith,
  expectEditIn,
  failureOf,
  load,
  one,
  press,
  record,
  replacing,
  suggest,
  type,
  until,
} from '../../support/editor.js';
import { EXTENDED, PLAIN } from './documents.js';

const open = (value, options) => editorWith(value, { valueFormat: 'markdown', ...options });
const operate = (element, ...operations) => suggest(element, { operations }, 'rewrite', { prompt: 'Do it' });

describe('The AI in Markdown', () => {
  it('changes only the words of its fixes', async () => {
    const fixes = [
      ['wrapped', 'folded'],
      ['reference', 'link'],
      ['deeper', 'lower'],
      ['lazily', 'idly'],
      ['Size', 'Length'],
    ];
    const fixed = fixes.reduce((text, [old, next]) => text.replace(old, next), PLAIN);
    await expectEditIn(await open(PLAIN), replacing(...fixes), fixed, 'proofread');
  });

  it('is not sent the boxes, and leaves them as they are', async () => {
    let request;
    const reply = (given) =>
      (request = given).source.replace(/\b(?:Press|or|title|raw|comment|Tabs|note)\b/g, 'X');
    const expected = EXTENDED.replace('Press', 'X').replace(' or ', ' X ').replace('The note', 'The X');
    await expectEditIn(await open(EXTENDED), reply, expected, 'proofread');
    expect(request.source).not.to.match(/title|raw|comment|Tabs|x_1|ref/);
    expect(request.valueFormat).to.equal('markdown');
  });

  it('keeps the boxes when it replaces the whole text', async () => {
    const element = await open('---\na: b\n---\n\nOne.\n\n<!-- c -->\n\nTwo.\n');
    await operate(element, { type: 'replace-document', text: 'One thing.' });
    element.aiToolkit.acceptAll();
    expect(element.value).to.equal('---\na: b\n---\n\nOne thing.\n\n<!-- c -->\n');
  });

  it('writes new blocks in the file’s habits', async () => {
    const element = await open('* a _b_\n\nText\n');
    await operate(element, { type: 'insert-below', text: '## New\n\n- *one*\n- two' });
    element.aiToolkit.acceptAll();
    expect(element.value).to.equal('* a _b_\n\nText\n\n## New\n\n* _one_\n* two\n');
  });

  it('suggests only what Markdown can hold', async () => {
    const element = await open('One two\n\nThree\n');
    const format = { type: 'format-text', segment: 's1' };
    expect(
      await operate(
        element,
        { ...format, underline: true },
        { type: 'set-block', segments: ['s2'], align: 'center' },
      ),
    ).to.deep.equal([]);
    await operate(
      element,
      { ...format, quote: 'two', bold: true, color: 'red' },
      { type: 'set-html', segments: ['s2'], html: '<p style="color:red"><u>Three</u> <em>more</em></p>' },
    );
    element.aiToolkit.acceptAll();
    expect(element.value).to.equal('One **two**\n\nThree *more*\n');
    expect(element.editor.getData()).to.equal('<p>One <strong>two</strong></p><p>Three <i>more</i></p>');
  });
});

describe('Markdown', () => {
  it('keeps its value in suggest mode until the suggestions are accepted', async () => {
    const element = await open(PLAIN, { editMode: 'suggest' });
    caretAt(element, 'three');
    await type(' more\nfour');
    expect(element.value).to.equal(PLAIN);
    element.editMode = 'edit';
    await until(() => element.review.getSuggestions().length);
    element.review.acceptAll();
    expect(element.value).to.equal(PLAIN.replace('* three', '* three more\n* four'));
  });

  it('merges another version, with the bytes of both sides, and suggests a conflict', async () => {
    const element = await open(PLAIN);
    caretAt(element, 'eight');
    await type('y');
    caretAt(element, 'Name');
    await type('s');
    const elsewhere = (text) =>
      text.replace('* * *', '___').replace('_wrapped_', '*wrapped* up').replace('a b>', 'c>');
    const { value, conflicts } = await element.mergeValue(elsewhere(PLAIN).replace('eight', 'acht'), {
      base: PLAIN,
    });
    expect(value).to.equal(elsewhere(PLAIN).replace('eight', 'eighty').replace('Name', 'Names'));
    expect(conflicts.map(({ original, text }) => [original, text])).to.deep.equal([['eighty', 'acht']]);
    await type('!');
    expect(element.value).to.equal(value.replace('Names', 'Names!'));
  });

  it('merges the changes of both sides within one box', async () => {
    const base = '---\na: 1\nb: 1\n---\n\nText\n';
    const element = await open(base.replace('a: 1', 'a: 2'));
    const merged = await element.mergeValue(base.replace('b: 1', 'b: 3'), { base });
    expect(merged).to.deep.equal({ value: '---\na: 2\nb: 3\n---\n\nText\n', conflicts: [] });
  });

  it('keeps the caret’s empty paragraph through a merge', async () => {
    const element = await open('One\n\nTwo\n');
    caretAt(element, 'One');
    await press('Enter');
    await element.mergeValue('Zero\n\nOne\n\nTwo too\n');
    await type('New');
    expect(element.value).to.equal('Zero\n\nOne\n\nNew\n\nTwo too\n');
  });

  it('turns another version into suggestions, boxes included', async () => {
    const element = await open(EXTENDED);
    const next = EXTENDED.replace('[ ] open', '[x] open')
      .replace('An alert', 'A warning')
      .replace('A: b', 'C');
    expect(await element.review.suggestValue(next)).to.have.length(3);
    element.review.acceptAll();
    expect(element.value).to.equal(next);
  });

  it('is shown and edited in the source view', async () => {
    const element = await open(PLAIN, { toolbar: 'sourceEditing' });
    const view = element.editor.plugins.get('SourceEditing');
    view.isSourceEditingMode = true;
    const field = await one(element, '.ck-source-editing-area textarea');
    expect(field.value).to.equal(PLAIN);
    field.focus();
    await type('+  <b>new</b>\n\n');
    view.isSourceEditingMode = false;
    expect(element.value).to.equal(`+  <b>new</b>\n\n${PLAIN}`);
    expect(element.editor.getData()).to.include('<strong>new</strong></li>');
  });

  it('compares and restores revisions', async () => {
    const element = await open(EXTENDED, {
      revisionHistory: true,
      aiToolkitPersistenceKey: 'markdown-revisions',
    });
    const { id } = await element.revisions.save('First');
    await element.mergeValue(EXTENDED.replace('An alert', 'A warning').replace('a comment', 'a remark'));
    const compared = await element.revisions.compare(id, 'current');
    expect(compared)
      .to.match(/comment.{0,20}<ins>remark<\/ins>/)
      .and.to.match(/<ins>A warning<\/ins>/);
    await element.revisions.restore(id);
    expect(element.value).to.equal(EXTENDED);
  });

  it('keeps code that shows script, and loses script that would run', async () => {
    const shown = '```html\n<script>a()</script>\n```\n\n`<b onclick="a()">`\n';
    const element = await open(shown);
    const errors = record(element, 'rte-error');
    expect(element.value).to.equal(shown);
    await load(element, `${shown}\n[a](javascript:b) <i onclick="a()">c</i>\n`);
    expect(element.value).to.equal(`${shown}\n[a]() <i>c</i>\n`);
    expect((await until(() => errors[0])).error.code).to.equal('script-removed');
  });

  it('is read as Markdown whether the value or the format is set first', async () => {
    const source = '# A\n\n    <script>a()</script>\n';
    for (const options of [
      { value: source, valueFormat: 'markdown' },
      { valueFormat: 'markdown', value: source },
    ]) {
      const element = await editorWith('<p>HTML</p>');
      record(element, 'rte-error');
      Object.assign(element, options);
      await until(() => element.editor?.plugins.has('RteMarkdown'));
      await element.ready;
      expect(element.value).to.equal(source);
    }
  });

  it('refuses pathological nesting, and keeps its content', async () => {
    const element = await open('One');
    const errors = record(element, 'rte-error');
    element.value = `${'> '.repeat(5000)}a`;
    expect([errors[0].error.code, element.value]).to.deep.equal(['value-too-deep', 'One']);
    expect((await failureOf(element.mergeValue('['.repeat(50_000)))).code).to.equal('value-too-deep');
  });
});

describe('Word and Markdown', function () {
  this.timeout(120_000);
  const BOTH = `${EXTENDED}\n${PLAIN}`;

  /** Exports the document, and returns the file after `edit` has changed its XML. */
  async function edited(element, edit, review = false) {
    const parts = unzipSync(
      new Uint8Array(
        await (await element.exportDocx({ download: false, review, onWarning() {} })).arrayBuffer(),
      ),
    );
    for (const name of ['word/footnotes.xml', 'word/document.xml'])
      if (parts[name]) parts[name] = strToU8(edit(strFromU8(parts[name])));
    return new File([zipSync(parts)], 'Edited.docx');
  }

  it('exports what a reader of the published page sees', async () => {
    let words;
    await edited(
      await open(BOTH),
      (xml) => ((words = xml.replace(/<m:sSub>/g, '[sub]').replace(/<[^>]*>/g, '')), xml),
    );
    expect(words)
      .to.include('Press Ctrl for [sub]x1')
      .and.include('☑ done')
      .and.include('Some wrapped text')
      .and.include('raw');
    expect(words).not.to.match(/title:|import|comment|\*\*|:::/);
  });

  for (const review of [false, true])
    it(`brings back only a colleague’s changes, from an export ${review ? 'with' : 'without'} suggestions`, async () => {
      const element = await open(BOTH);
      const change = (text) =>
        text
          .replace('lazily', 'idly')
          .replace('done', 'finished')
          .replace('Press', 'Hit')
          .replace('And on', 'And so on');
      if (review) await suggest(element, replacing(['deeper', 'lower']));
      await element.importDocx(await edited(element, change, review), { as: 'review' });
      element.review.acceptAll();
      expect(element.value).to.equal(change(review ? BOTH.replace('deeper', 'lower') : BOTH));
    });

  it('takes a box that is ticked in Word for a task that is done', async () => {
    const element = await open('- [ ] mend it\n- [x] paint it\n');
    const file = await edited(element, (xml) => xml.replace('☑', '☐').replace('☐ mend', '☒ fix'));
    await element.importDocx(file, { as: 'review' });
    element.review.acceptAll();
    expect(element.value).to.equal('- [x] fix it\n- [ ] paint it\n');
    element.value = '';
    await element.importDocx(file);
    expect(element.value).to.equal('- [x] fix it\n- [ ] paint it\n');
  });

  it('imports a file as Markdown', async () => {
    const html =
      '<h1>Plan</h1><p style="text-align:center"><u>2 * 3</u> <strong>ways</strong></p><ul><li>a</li></ul>';
    const file = await edited(await editorWith(html), (xml) => xml);
    const element = await open('* old\n');
    await element.importDocx(file, { as: 'replace' });
    expect(element.value).to.equal('# Plan\n\n2 * 3 **ways**\n\n* a\n');
  });
});
