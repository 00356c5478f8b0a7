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

const open = (value = '<p>Saved</p>') =>
  editorWith(value, { draft: true, aiToolkitPersistenceKey: 'doc', aiToolkitEnabled: false });

async function typedInto(value) {
  const element = await open(value);
  caretAt(element, 'Saved');
  await type(' and more');
  await until(async () => (await readAll()).some(([, { value }]) => value.value.includes('more')));
  return element;
}

async function reload(value) {
  await cleanUp();
  await until(async () => !(await navigator.locks.query()).held.length);
  return open(value);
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
    await until(() => all(document, 'rte-editor')[0].value === '<p>Saved and more</p>');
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

  it('opens from version 1 of a last draft, with its image, and reports a newer one', async () => {
    const html = '<p>Saved<img src="data:image/gif;base64,R0lGODlhAQABAAAAACw=" alt=""></p>';
    Object.assign(localStorage, await (await fetch('/test/history/fixtures/last-draft-v1.json')).json());
    const newer = 'rte-ai-editor/last-draft/doc/newer';
    localStorage.setItem(newer, '{"version":2}');
    const errors = record(document, 'rte-error');
    const element = await open(html);
    await click(element, 'Restore them');
    expect(element.value).to.equal(html.replace('Saved', 'Saved and more'));
    expect(errors.map(({ error }) => error.code)).to.eql(['unreadable-record']);
    expect(Object.keys(localStorage)).to.eql([newer]);
    localStorage.clear();
  });
});
