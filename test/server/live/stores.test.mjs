import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { generationOf } from '../../../src/collaboration/shared-document.ts';
import { documentOf } from '../../../src/server/review/records.ts';
import { connect, open, startLive, until } from '../support/live.mjs';
import { reviewer } from '../support/review.mjs';
import { STORES } from '../support/stores.mjs';

const DOCUMENT = documentOf({ tenantId: 'default', key: 'doc' });
const bytes = (text) => Buffer.from(text);
const textsOf = ({ rows }) => rows.map(({ update }) => String(update));

for (const [name, create] of Object.entries(STORES)) {
  async function twoInstances(t, options) {
    const stores = await create(t);
    const one = await startLive(t, { ...options, store: stores.store });
    return { ...stores, one, two: await startLive(t, { ...options, store: stores.another() }) };
  }

  describe(`live documents in ${name}`, { concurrency: true }, () => {
    it('shares edits and presence between instances', async (t) => {
      const { one, two } = await twoInstances(t);
      const ann = await open(t, one, { value: '<p>One two</p>', state: { name: 'Ann' } });
      const bob = await open(t, two, { state: { name: 'Bob' } });
      ann.replace('One', 'One and');
      bob.replace('two', 'two more');
      await Promise.all([ann, bob].map((page) => page.sees('<p>One and two more</p>')));
      await until(() => ann.peers()[0]?.name === 'Bob' && bob.peers()[0]?.name === 'Ann');
      bob.provider.setAwarenessField('rte', { name: 'Bob', selection: [3] });
      await until(() => ann.peers()[0].selection?.[0] === 3);
      await bob.leave();
      await until(() => !ann.peers().length, 10_000);
    });

    it('seeds once, however many pages and instances arrive together', async (t) => {
      const { one, two } = await twoInstances(t);
      const pages = await Promise.all(Array.from({ length: 8 }, (_, at) => open(t, at % 2 ? one : two)));
      pages.forEach((page, at) => page.say({ type: 'seed', value: `<p>Page ${at}</p>` }));
      await Promise.all(pages.map((page) => page.stored()));
      await until(() => pages.every((page) => page.text()));
      assert.match(pages[0].text(), /^<p>Page \d<\/p>$/);
      for (const { doc } of pages)
        assert.deepEqual([...doc.getMap('rte-ai-editor').keys()], [generationOf(pages[0].doc)]);
    });

    it('keeps what it has called stored, and takes in offline work', async (t) => {
      const { one, two } = await twoInstances(t);
      const ann = await open(t, one, { value: '<p>One</p><p>Two</p>' });
      ann.replace('One', 'One more');
      await ann.stored();
      const bob = await open(t, two);
      assert.equal(bob.text(), '<p>One more</p><p>Two</p>');
      await one.ai.close();
      assert.equal(await ann.refusal(), 'server-closing');
      ann.replace('more', 'more offline');
      bob.replace('Two', 'Two online');
      const back = await open(t, two, { doc: ann.doc });
      await Promise.all([back, bob].map((page) => page.sees('<p>One more offline</p><p>Two online</p>')));
    });

    it('is deleted with the ledger, and open pages on all instances are told', async (t) => {
      const { one, two, store } = await twoInstances(t);
      const [ann, bob] = [await open(t, one, { value: '<p>Old</p>' }), await open(t, two)];
      await reviewer(one).remove();
      assert.deepEqual(
        [await ann.refusal(), await bob.refusal()],
        ['document-replaced', 'document-replaced'],
      );
      assert.equal(await store.live.exchange(DOCUMENT, { after: 0 }), undefined);
      assert.equal(await connect(t, two, { doc: ann.doc }).refusal(), 'document-replaced');
      const fresh = await open(t, one, { value: '<p>New</p>' });
      assert.equal(await connect(t, two, { doc: bob.doc }).refusal(), 'document-replaced');
      await fresh.stored();
      assert.equal(fresh.text(), '<p>New</p>');
    });

    it('expires after ledgerDays without an edit, and an edit keeps the ledger', async (t) => {
      const { one, two, store } = await twoInstances(t, { limits: { ledgerDays: 1 } });
      const ann = await open(t, one, { value: '<p>Text</p>' });
      const documents = new Set();
      for await (const document of store.documents()) documents.add(document);
      assert.deepEqual([...documents], [DOCUMENT]);
      await reviewer(two).write({ id: 'a', status: 'pending' });
      await sleep(50);
      const beforeEdit = Date.now();
      ann.replace('Text', 'More text');
      await ann.stored();
      await store.remove(DOCUMENT, beforeEdit);
      assert.equal((await reviewer(two).read()).suggestions.length, 1);
      await ann.stored();
      await store.remove(DOCUMENT, Date.now() + 1000);
      assert.equal(await ann.refusal(), 'document-replaced');
    });

    it('reads version 1 of the stored form, with a save that has yet to happen', async (t) => {
      const { store, reset } = await create(t);
      await reset('live-v1');
      const file = { html: '<h1>Title</h1><p>One saved</p><p>Two</p><p>Outside</p>', version: 'outside' };
      const save = (_caller, _key, { html }) => void Object.assign(file, { html, version: html });
      const ann = await open(
        t,
        await startLive(t, { store, documents: { list: () => [], load: () => file, save } }),
      );
      const all = '<h1>Title</h1><p>One saved</p><p>Two <b>unsaved</b></p><p>Outside</p>';
      await Promise.all([ann.sees(all), until(() => file.html === all)]);
    });

    it('compacts a log without losing what another instance appends', async (t) => {
      const { store } = await create(t);
      t.after(() => store.close());
      const { live } = store;
      const append = (text, after = 0) => live.exchange('a', { generation: 'g', after, update: bytes(text) });
      await live.create('a', 'g', bytes('1'));
      await live.create('a', 'other', bytes('late'));
      await append('2');
      const [first, second, third] = (await append('3')).rows.map(({ tick }) => tick);
      await append('4');
      await live.compact('a', 'g', third, bytes('123'));
      await live.compact('a', 'g', second, bytes('12'));
      await live.compact('a', 'other', third, bytes('none'));
      await live.exchange('a', { generation: 'other', after: 0, update: bytes('none') });
      const behind = await append('5', first);
      assert.deepEqual([textsOf(behind), behind.count, behind.hasLostRows], [['123', '4', '5'], 3, false]);
      assert.deepEqual(textsOf(await live.exchange('a', { after: third })), ['4', '5']);
    });

    it('compacts as a document grows and when all have left, which drops deleted text', async (t) => {
      const { one, two, store } = await twoInstances(t);
      const [ann, bob] = [await open(t, one, { value: '<p>A</p><p>B</p>' }), await open(t, two)];
      const stored = async () => textsOf(await store.live.exchange(DOCUMENT, { after: 0 }));
      const long = 'secret'.repeat(50_000);
      for (let round = 0; round < 12; round++) {
        ann.replace('A', `A ${long}`);
        bob.replace('B', 'B.');
        await ann.stored();
        ann.replace(` ${long}`, '');
      }
      await Promise.all([ann.stored(), bob.stored()]);
      assert.ok((await stored()).join('').length < 6 * long.length);
      await Promise.all([ann.leave(), bob.leave()]);
      await until(async () => (await stored()).length === 1);
      assert.doesNotMatch((await stored())[0], /secret/);
      assert.equal((await open(t, two)).text(), `<p>A</p><p>B${'.'.repeat(12)}</p>`);
    });
  });
}
