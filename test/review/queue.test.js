import { expect } from '@open-wc/testing';
import { filterBy } from '../elements/drawer-support.js';
import {
  NAME,
  deleteDatabase,
  fillQuota,
  putAll,
  readAll,
  replace,
  restore,
  settled,
} from '../support/database.js';
import {
  all,
  caretAt,
  cleanUp,
  click,
  editorWith,
  failureOf,
  one,
  page,
  record,
  replacing,
  statuses,
  suggest,
  textOf,
  type,
  until,
} from '../support/editor.js';

const TEXT = '<p>Teh first one.</p><p>A <a href="/x">secnod</a> one.</p>';
const FIXED = '<p>The first one.</p><p>A <a href="/x">second</a> one.</p>';
const FIX = replacing(['Teh', 'The'], ['secnod', 'second']);
const open = (value = TEXT, key = 'doc') => editorWith(value, { aiToolkitPersistenceKey: key });

async function stored() {
  const element = await open();
  await suggest(element, FIX);
  await element.aiToolkit.saveSuggestionLedger();
  return element;
}

async function reload(...args) {
  await cleanUp();
  return open(...args);
}

describe('the stored queue', () => {
  beforeEach(deleteDatabase);

  it('comes back after a reload, with its decisions', async () => {
    const first = await stored();
    first.aiToolkit.rejectSuggestion(first.aiToolkit.getSuggestions()[0].id);
    const before = first.aiToolkit.getSuggestions('all');
    const element = await reload();
    expect(element.aiToolkit.getSuggestions('all')).to.eql(before);
    element.aiToolkit.acceptAll();
    expect(element.value).to.equal(FIXED.replace('The', 'Teh'));
  });

  it('is kept apart by key, and not at all without one', async () => {
    await suggest(await editorWith(TEXT), FIX);
    expect(await readAll()).to.eql([]);
    const element = await stored();
    element.aiToolkitPersistenceKey = 'other';
    expect(await element.aiToolkit.loadSuggestionLedger()).to.eql([]);
    element.aiToolkitPersistenceKey = 'doc';
    await until(() => statuses(element).join() === 'pending,pending');
    await element.aiToolkit.clearSuggestions();
    expect([await readAll(), all(element, '.rte-added')]).to.eql([[], []]);
  });

  it('attaches when the content arrives after it', async () => {
    await stored();
    const element = await reload('');
    expect(statuses(element)).to.eql(['outdated', 'outdated']);
    element.value = TEXT;
    element.aiToolkit.acceptAll();
    expect(element.value).to.equal(FIXED);
  });

  for (const isSaved of [true, false]) {
    it(`attaches to a sentence that was typed in, if the page ${isSaved ? 'saved' : 'dropped'} the typing`, async () => {
      const first = await stored();
      caretAt(first, 'Teh ');
      await type('very ');
      expect(statuses(await reload(isSaved ? first.value : TEXT))).to.eql(['pending', 'pending']);
    });
  }

  it('offers again what was accepted but never saved by the page', async () => {
    (await stored()).aiToolkit.acceptAll();
    const element = await reload(FIXED.replace('The', 'Teh'));
    await until(() => statuses(element).join() === 'pending,accepted');
    element.aiToolkit.acceptAll();
    expect(element.value).to.equal(FIXED);

    // An edit that the page is known to have saved does not return, but can be applied to an older copy.
    element.value = TEXT;
    await until(() => statuses(element).join() === 'pending,accepted');
    element.aiToolkit.acceptAll();
    element.aiToolkit.openReviewPanel();
    await filterBy(element, 'Accepted');
    expect(all(element, '.card')).to.have.length(2);
    await click(element, 'Apply here');
    expect([element.value, all(element, '.card button:not(.icon)')]).to.eql([FIXED, []]);
  });

  it('shows another tab’s changes at once, and never edits its text', async () => {
    const frame = page('<iframe></iframe>').firstChild;
    frame.srcdoc = `<script type="module" src="/dist/cdn/rte-ai-editor.js"></script><rte-editor ai-toolkit-persistence-key="doc">${TEXT}</rte-editor>`;
    const other = await until(() => frame.contentDocument.querySelector('rte-editor:defined'));
    await other.ready;
    const element = await stored();
    await until(() => statuses(other).length === 2);
    const [a, b] = element.aiToolkit.getSuggestions();
    element.aiToolkit.acceptSuggestion(a.id);
    other.aiToolkit.rejectSuggestion(b.id);
    await until(() => [element, other].every((tab) => statuses(tab).join() === 'accepted,rejected'));
    expect(other.value).to.equal(TEXT);
    await other.aiToolkit.clearSuggestions();
    await until(() => !statuses(element).length);
  });

  it('opens whole from format version 1', async () => {
    const fixture = await (await fetch('/test/storage/fixtures/suggestions-v1.json')).json();
    await putAll(fixture.records);
    const element = await open(fixture.document, 'fixture');
    const byId = (a, b) => a.id.localeCompare(b.id);
    expect(element.aiToolkit.getSuggestions('all').sort(byId)).to.eql(
      fixture.records.map(([, { value }]) => ({ ...value.suggestion, origin: 'ai', replies: [] })).sort(byId),
    );
    element.aiToolkit.acceptAll();
    expect(element.value).to.equal(fixture.accepted);
  });

  it('keeps and reports records that are corrupt or newer, and loads the rest', async () => {
    await stored();
    await cleanUp();
    const [[, good]] = await readAll();
    const outOfRange = structuredClone(good);
    outOfRange.value.suggestion.id = 'c';
    outOfRange.value.change.edits[0].to = 999;
    const unreadable = Object.entries({
      '~a': 'junk',
      '~b': { version: 99, value: {} },
      '~c': outOfRange,
    }).map(([id, record]) => [['doc', 'suggestion', id], record]);
    await putAll(unreadable);
    const errors = record(document.body, 'rte-error');
    const element = await open();
    expect(statuses(element)).to.eql(['pending', 'pending']);
    expect(errors[0].error.message).to.contain('2 damaged, 1 from a newer version');
    await element.aiToolkit.clearSuggestions();
    expect(await readAll()).to.eql(unreadable);
  });

  it('reconnects when the connection was closed under it', async () => {
    const { transaction } = IDBDatabase.prototype;
    const connections = new Set();
    replace(IDBDatabase.prototype, 'transaction', {
      value(...args) {
        connections.add(this);
        return transaction.apply(this, args);
      },
    });
    const element = await stored();
    for (const connection of connections) connection.close();
    element.aiToolkit.rejectAll();
    await element.aiToolkit.saveSuggestionLedger();
    expect(statuses(await reload())).to.eql(['rejected', 'rejected']);
  });

  const outages = {
    'is missing': { value: undefined },
    throws: {
      get: () => {
        throw new DOMException('Denied', 'SecurityError');
      },
    },
    'never answers': { value: { open: () => ({}) } },
  };
  for (const [what, descriptor] of Object.entries(outages)) {
    it(`works in memory, and says so, when IndexedDB ${what}`, async () => {
      replace(window, 'indexedDB', descriptor);
      const element = await open();
      await suggest(element, FIX);
      element.aiToolkit.openReviewPanel();
      expect(textOf(await one(element, '.notices'))).to.contain('Not saved');
      element.aiToolkit.acceptAll();
      expect(element.value).to.equal(FIXED);
      expect((await failureOf(element.aiToolkit.saveSuggestionLedger())).code).to.equal(
        'storage-unavailable',
      );
      restore();
      await element.aiToolkit.saveSuggestionLedger();
      expect(await readAll()).to.have.length(2);
    });
  }

  it('gives notice of a full quota, keeps the suggestion usable, and saves it later', async () => {
    const element = await open();
    fillQuota();
    await suggest(element, FIX);
    element.aiToolkit.openReviewPanel();
    expect(textOf(await one(element, '.notices'))).to.contain('storage is full');
    expect(element.aiToolkit.rejectSuggestion(element.aiToolkit.getSuggestions()[0].id)).to.equal(true);
    await failureOf(element.aiToolkit.saveSuggestionLedger());
    restore();
    await element.aiToolkit.saveSuggestionLedger();
    await until(() => !all(element, '.notices').length);
    expect(statuses(await reload())).to.eql(['rejected', 'pending']);
  });

  it('adds its object store to a database that lacks it', async () => {
    (await settled(indexedDB.open(NAME, 3))).close();
    await stored();
    expect(statuses(await reload())).to.eql(['pending', 'pending']);
  });
});
