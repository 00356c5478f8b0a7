import { expect } from '@open-wc/testing';
import { deleteDatabase, fillQuota, putAll, readAll } from '../support/database.js';
import {
  all,
  caretAt,
  cleanUp,
  click,
  editorWith,
  one,
  record,
  textOf,
  type,
  until,
} from '../support/editor.js';

const open = (value = '<p>Saved</p>', options = {}) =>
  editorWith(value, { draft: true, aiToolkitPersistenceKey: 'doc', aiToolkitEnabled: false, ...options });

async function typedInto(value, options) {
  const element = await open(value, options);
  caretAt(element, 'Saved');
  await type(' and more');
  await until(async () => (await readAll()).some(([, { value }]) => value.value.includes('more')));
  return element;
}

async function reload(value, options) {
  await cleanUp();
  await until(async () => !(await navigator.locks.query()).held.length);
  return open(value, options);
}

describe('a draft', () => {
  beforeEach(deleteDatabase);

  it('is the page’s own HTML with the edit', async () => {
    const html = '<!--a-->\n<P><em>Saved</em>&#33;</P>';
    await typedInto(html);
    const element = await reload(html);
    await click(element, 'Restore them');
    expect(element.value).to.equal(html.replace('Saved', 'Saved and more'));
  });

  it('is the page’s own Markdown with the edit', async () => {
    const [markdown, options] = ['* _Saved_\n  `<script>`\n', { valueFormat: 'markdown' }];
    await typedInto(markdown, options);
    const element = await reload(markdown, options);
    await click(element, 'Restore them');
    expect(element.value).to.equal(markdown.replace('Saved', 'Saved and more'));
  });

  it('lets the writer type on where they left off', async () => {
    const html = '<h2>Title</h2><p>Saved</p><p>End</p>';
    await typedInto(html);
    const element = await reload(html);
    await click(element, 'Restore them');
    await type('!');
    expect(element.value).to.equal(html.replace('Saved', 'Saved and more!'));
  });

  it('comes back with its comments, although the words beside them are not in the page’s version', async () => {
    const html = '<p>Saved two hives this year.</p>';
    const options = {
      draft: true,
      aiToolkitPersistenceKey: 'doc',
      aiToolkitEnabled: false,
      reviewEnabled: true,
    };
    const first = await editorWith(html, options);
    first.review.addComment({ quote: 'two hives', text: 'Only two?' });
    caretAt(first, 'Saved');
    await type(' up for');
    await first.review.saveSuggestionLedger();
    await cleanUp();
    await until(async () => !(await navigator.locks.query()).held.length);
    const element = await editorWith(html, options);
    await element.review.saveSuggestionLedger();
    await click(element, 'Restore them');
    await until(() => element.value.includes('up for'));
    await element.review.saveSuggestionLedger();
    expect(element.review.getSuggestions('all').map(({ status }) => status)).to.eql(['pending']);
  });

  it('cannot be restored while suggesting, and still can afterwards', async () => {
    await typedInto();
    const element = await reload();
    element.editMode = 'suggest';
    await element.updateComplete;
    await element.ready;
    expect((await one(element, '.alerts button')).matches(':disabled, [aria-disabled="true"]')).to.equal(
      true,
    );
    element.editMode = 'edit';
    await element.updateComplete;
    await element.ready;
    await click(element, 'Restore them');
    expect(element.value).to.equal('<p>Saved and more</p>');
  });

  it('is offered back, replaces nothing unasked, and restoring it can be undone', async () => {
    await typedInto();
    const element = await reload();
    const inputs = record(element, 'input');
    expect(element.value).to.equal('<p>Saved</p>');
    expect(textOf(await one(element, '.alerts'))).not.to.contain('changed since');
    await click(element, 'Restore them');
    expect(inputs).to.eql([{ value: '<p>Saved and more</p>' }]);
    element.editor.execute('undo');
    expect(element.value).to.equal('<p>Saved</p>');
  });

  it('says if the page’s content has changed since, and can be discarded', async () => {
    await typedInto();
    const element = await reload('<p>Newer</p>');
    expect(textOf(await one(element, '.alerts'))).to.contain('changed since');
    await click(element, 'Discard');
    await until(async () => !(await readAll()).length);
  });

  it('is merged into a page that has changed since, as one undo step', async () => {
    await typedInto('<p>Saved</p><p>End</p>');
    const newer = '<h2>New</h2><p>Saved</p><p>The end</p>';
    const element = await reload(newer, { reviewEnabled: true });
    expect(textOf(await one(element, '.alerts'))).to.contain('merges the two');
    await click(element, 'Restore them');
    expect(element.value).to.equal(newer.replace('Saved', 'Saved and more'));
    expect([element.review.getSuggestions(), all(element, '.alerts')]).to.eql([[], []]);
    element.editor.execute('undo');
    expect(element.value).to.equal(newer);
  });

  it('keeps what was typed while it was on offer', async () => {
    await typedInto('<p>Saved</p><p>End</p>');
    const element = await reload('<p>Saved</p><p>End</p>');
    caretAt(element, 'End');
    await type(' of');
    await click(element, 'Restore them');
    await type(' it');
    expect(element.value).to.equal('<p>Saved and more</p><p>End of it</p>');
  });

  const BASE = '<p>Saved red words</p><p>End</p>';
  const THEIRS = '<p>Saved green words</p><p>The end</p>';
  const MERGED = '<p>Saved reddish words</p><p>The end</p>';
  async function typedIntoRed(options) {
    const element = await open(BASE, options);
    caretAt(element, 'red');
    await type('dish');
    await until(async () => JSON.stringify(await readAll()).includes('reddish'));
    return element;
  }
  const conflictsIn = ({ review }) =>
    review.getSuggestions().map(({ original, text, author }) => [original, text, author]);

  it('wins a conflict, and the page’s words become a suggestion that outlasts a reload', async () => {
    await typedIntoRed();
    const first = await reload(THEIRS, { reviewEnabled: true });
    await click(first, 'Restore them');
    expect([first.value, conflictsIn(first)]).to.eql([MERGED, [['reddish', 'green', 'Saved version']]]);
    await first.review.saveSuggestionLedger();
    await until(async () => (await readAll()).filter(([key]) => key[1] === 'draft').length === 1);
    const element = await reload(THEIRS, { reviewEnabled: true });
    await click(element, 'Restore them');
    expect([element.value, conflictsIn(element)]).to.eql([MERGED, [['reddish', 'green', 'Saved version']]]);
    element.review.acceptAll();
    expect(element.value).to.equal(THEIRS);
  });

  it('asks about a conflict in a notice if the editor has no queue', async () => {
    await typedIntoRed();
    const element = await reload(THEIRS);
    await click(element, 'Restore them');
    expect(element.value).to.equal(MERGED);
    caretAt(element, 'end');
    await type('!');
    await click(element, 'Use the saved words');
    expect([element.value, all(element, '.alerts')]).to.eql([THEIRS.replace('end', 'end!'), []]);
  });

  it('is based on the version that was merged in last, whose conflict comes back with it', async () => {
    const first = await typedIntoRed({ reviewEnabled: true });
    await first.mergeValue(THEIRS, { base: BASE, author: 'Ann' });
    await first.review.saveSuggestionLedger();
    const element = await reload(THEIRS.replace('The end', 'The very end'), { reviewEnabled: true });
    await click(element, 'Restore them');
    expect(element.value).to.equal(MERGED.replace('The end', 'The very end'));
    expect(conflictsIn(element)).to.eql([['reddish', 'green', 'Ann']]);
  });

  it('brings no script, and stays on offer if it is too deep to load', async () => {
    const draft = (id, value, savedAt) => [
      ['doc', 'draft', id],
      { version: 1, value: { id, value, base: '', savedAt } },
    ];
    await putAll([draft('a', '<p onclick="x()">Mine</p>', 2), draft('b', '<div>'.repeat(300), 1)]);
    const element = await open();
    const errors = record(element, 'rte-error');
    await click(element, 'Restore them');
    await click(element, 'Restore them');
    expect(element.value).to.equal('<p>Mine</p>');
    expect(errors.map(({ error }) => error.code)).to.eql(['script-removed', 'value-too-deep']);
    expect(textOf(await one(element, '.alerts'))).to.contain('unsaved changes');
  });

  it('survives typing that ignores the offer', async () => {
    await typedInto();
    caretAt(await reload(), 'Saved');
    await type('!');
    await until(async () => (await readAll()).length === 2);
  });

  it('is still offered after the page has saved other edits', async () => {
    await typedInto();
    const element = await reload();
    caretAt(element, 'Saved');
    await type('!');
    await element.clearDraft();
    await click(await reload(element.value), 'Restore them');
    await until(() => all(document, 'rte-editor')[0].value === '<p>Saved and more!</p>');
  });

  it('is obsolete once the page has saved, even if the page closes before it is removed', async () => {
    const element = await typedInto();
    const stored = await readAll();
    await type('!');
    const clearing = element.clearDraft();
    dispatchEvent(new Event('pagehide'));
    const left = { ...localStorage };
    expect(Object.values(left).join()).not.to.contain('Saved');
    await clearing;
    await putAll(stored);
    Object.assign(localStorage, left);
    expect(all(await reload('<p>Saved and more, as the server wrote it</p>'), '.alerts')).to.eql([]);
    expect([await readAll(), localStorage.length]).to.eql([[], 0]);
  });

  it('is not offered while its own editor is open', async () => {
    await typedInto();
    expect(all(await open(), '.alerts')).to.eql([]);
  });

  it('is dropped once the page comes back with its text, and by clearDraft()', async () => {
    await typedInto();
    expect(all(await reload('<p>Saved and more</p>'), '.alerts')).to.eql([]);
    await until(async () => !(await readAll()).length);
    await (await typedInto()).clearDraft();
    expect(await readAll()).to.eql([]);
  });

  it('reports a full quota, and editing goes on', async () => {
    const element = await open();
    fillQuota();
    caretAt(element, 'Saved');
    await type('!');
    expect(textOf(await one(element, '.alerts'))).to.contain('storage is full');
    await type('!');
    expect(element.value).to.equal('<p>Saved!!</p>');
  });

  it('opens from format version 1', async () => {
    await putAll(await (await fetch('/test/history/fixtures/draft-v1.json')).json());
    const element = await open();
    expect(textOf(await one(element, '.alerts'))).not.to.contain('changed since');
    await click(element, 'Restore them');
    expect(element.value).to.equal('<p>Saved and more</p>');
  });

  it('replaces a changed page if it is of format version 1, which has no base, and says so', async () => {
    await putAll(await (await fetch('/test/history/fixtures/draft-v1.json')).json());
    const element = await open('<p>Newer</p>');
    expect(textOf(await one(element, '.alerts'))).to.contain('replaces that version');
    await click(element, 'Restore them');
    expect(element.value).to.equal('<p>Saved and more</p>');
  });

  it('opens from format version 2, also as a last draft', async () => {
    const records = await (await fetch('/test/history/fixtures/draft-v2.json')).json();
    for (const store of [
      () => putAll(records),
      () =>
        localStorage.setItem(
          `rte-ai-editor/last-draft/doc/${records[0][0][2]}`,
          JSON.stringify(records[0][1]),
        ),
    ]) {
      await store();
      const element = await reload('<h2>New</h2><p>Saved</p>');
      await click(element, 'Restore them');
      expect(element.value).to.equal('<h2>New</h2><p>Saved and more</p>');
      await element.clearDraft();
    }
  });

  it('has its base when it is written as the page closes', async () => {
    const element = await open();
    caretAt(element, 'Saved');
    element.editor.execute('insertText', { text: '!' });
    dispatchEvent(new Event('pagehide'));
    const left = { ...localStorage };
    await until(() => !localStorage.length);
    await element.clearDraft();
    Object.assign(localStorage, left);
    const next = await reload('<h2>New</h2><p>Saved</p>');
    await click(next, 'Restore them');
    expect(next.value).to.equal('<h2>New</h2><p>Saved!</p>');
  });

  it('opens from version 1 of a last draft, with its image, and reports a newer one', async () => {
    const html = '<p>Saved<img src="data:image/gif;base64,R0lGODlhAQABAAAAACw=" alt=""></p>';
    Object.assign(localStorage, await (await fetch('/test/history/fixtures/last-draft-v1.json')).json());
    const newer = 'rte-ai-editor/last-draft/doc/newer';
    localStorage.setItem(newer, '{"version":3}');
    const errors = record(document, 'rte-error');
    const element = await open(html);
    await click(element, 'Restore them');
    expect(element.value).to.equal(html.replace('Saved', 'Saved and more'));
    expect(errors.map(({ error }) => error.code)).to.eql(['unreadable-record']);
    expect(Object.keys(localStorage)).to.eql([newer]);
    localStorage.clear();
  });
});
