import { expect } from '@open-wc/testing';
import { fillQuota, putAll, readAll } from '../support/database.js';
import { caretAt, cleanUp, editorWith, record, texts, type, until } from '../support/editor.js';

const STORED = "<p>Moved on</p><p class='a'>One <b>fine</b></p>\n<ul><li>Three<li>Four</ul>";

/** Stores version 1 of the browser's copy under a new key, and returns the key. */
async function storeFixture() {
  const key = `live-${Math.random()}`;
  const records = await (await fetch('/test/storage/fixtures/live-v1.json')).json();
  for (const { value } of records)
    value.update &&= Uint8Array.from(atob(value.update), (sign) => sign.charCodeAt(0));
  await putAll(records.map((each) => [[key, 'live', each.value.id], each]));
  return key;
}

/** An editor whose server is not there. */
async function openOffline(aiToolkitPersistenceKey) {
  const element = await editorWith('<p>Stale</p>', {
    aiToolkitPersistenceKey,
    collaborationUrl: '/no-server',
  });
  await until(() => element.connection === 'offline' && !element.isReadOnly);
  return element;
}

const countUpdates = async (key) =>
  (await readAll()).filter(([[owner], { value }]) => owner === key && value.kind === 'update').length;

describe('the browser’s copy of a shared document', () => {
  it('opens in version 1, and takes further edits', async () => {
    const element = await openOffline(await storeFixture());
    expect(element.value).to.equal(STORED);
    caretAt(element, 'Four');
    await type('!');
    expect(element.value).to.equal(STORED.replace('Four', 'Four!'));
  });

  it('is compacted, and loses nothing by that', async () => {
    const key = await storeFixture();
    const element = await openOffline(key);
    caretAt(element, 'Four');
    let most = 0;
    for (let count = 0; (count = await countUpdates(key)) >= most; most = count) {
      expect(count).to.be.below(400);
      element.editor.execute('insertText', { text: 'x' });
    }
    const { value } = element;
    await cleanUp();
    expect((await openOffline(key)).value).to.equal(value);
  });

  it('says so when it cannot keep an edit that the server has not got either', async () => {
    const element = await openOffline(await storeFixture());
    const errors = record(element, 'rte-error');
    fillQuota();
    caretAt(element, 'Four');
    await type('!');
    await until(() => texts(element, '.note').join().includes('storage is full'));
    expect(errors.map(({ error }) => error.code)).to.include('storage-full');
    expect(texts(element, '.live .sign')).to.deep.equal(['Offline']);
    expect(dispatchEvent(new Event('beforeunload', { cancelable: true }))).to.equal(false);
  });
});
