import { expect } from '@open-wc/testing';
import { deleteDatabase, readAll } from '../support/database.js';
import { caretAt, editorWith, pause, record, texts, type, until } from '../support/editor.js';
import { cardsOf, remoteEdit, reviewOf, screenOf } from './support.js';

const TEXT = '<p>The quick fox runs.</p><p>It jumps.</p>';

/** An editor whose review takes it to be live. `arrive` takes in a colleague's edit of the value. */
async function liveEditor(options) {
  const element = await editorWith(TEXT, {
    userName: 'Reviewer',
    aiToolkitPersistenceKey: 'doc',
    ...options,
  });
  const [review, applied] = [await reviewOf(element), new Set()];
  review.live = { applying: (id) => applied.add(id), isApplied: (id) => applied.has(id) };
  const receive = review.receive.bind(review);
  async function arrive(old, next, ids = {}) {
    for (const id of ids.applied ?? []) applied.add(id);
    for (const id of ids.unapplied ?? []) applied.delete(id);
    review.receive = (edit, takeIn) => receive({ ...edit, ...ids }, takeIn);
    await remoteEdit(element, old, next);
  }
  /** Merges in a record as the ledger does when a colleague has changed it. */
  function hear(id, fields, version = review.queue.find(id)) {
    const { suggestion, change, anchors, position } = version;
    const changedAt = review.queue.find(id).changedAt + 1;
    review.queue.merge([{ suggestion: { ...suggestion, ...fields }, change, anchors, position, changedAt }]);
  }
  return { element, review, applied, arrive, hear };
}

describe('the review of a live document', () => {
  beforeEach(deleteDatabase);

  it('applies each accepted edit as a change of its own, in one undo step and one rendering', async () => {
    const { element, applied } = await liveEditor();
    const ids = [
      ['quick', 'slow'],
      ['jumps', 'leaps'],
    ].map(([quote, text]) => element.review.addSuggestion({ quote, text }).id);
    const { model, editing } = element.editor;
    const [changes, rendered] = [[], new Set()];
    model.document.on('change:data', () => changes.push([[...applied], element.value]));
    editing.view.on('render', () => rendered.add(element.value));
    element.review.acceptAll();
    const [half, whole] = [
      TEXT.replace('quick', 'slow'),
      TEXT.replace('quick', 'slow').replace('jumps', 'leaps'),
    ];
    expect(changes).to.eql([
      [ids.slice(0, 1), half],
      [ids, whole],
    ]);
    expect(rendered.has(half)).to.equal(false);
    applied.clear();
    element.editor.execute('undo');
    expect([element.value, cardsOf(element)]).to.eql([TEXT, ['slow (pending)', 'leaps (pending)']]);
  });

  it('counts an edit as accepted while the text has it, but stores no decision', async () => {
    const { element, arrive } = await liveEditor();
    const { id } = element.review.addSuggestion({ quote: 'quick', text: 'slow' });
    const changes = record(element, 'ai-suggestions-change');
    await arrive('quick', 'slow', { applied: [id] });
    expect(changes.map(({ suggestions }) => suggestions[0].status)).to.eql(['accepted']);
    expect(element.review.acceptSuggestion(id)).to.equal(false);
    await element.review.saveSuggestionLedger();
    expect((await readAll()).map(([, { value }]) => value.suggestion.status)).to.eql(['pending']);

    await arrive('slow', 'quick', { unapplied: [id] });
    expect([cardsOf(element), texts(element, '.rte-added')]).to.eql([['slow (pending)'], ['slow']]);
  });

  it('offers "Apply here" only once the text has failed to follow the ledger', async function () {
    this.timeout(20_000);
    const { element, hear } = await liveEditor();
    const { id } = element.review.addSuggestion({ quote: 'quick', text: 'slow' });
    await pause();
    hear(id, { status: 'accepted' });
    expect(element.review.acceptSuggestion(id)).to.equal(false);
    await until(() => element.review.acceptSuggestion(id));
    expect(element.value).to.equal(TEXT.replace('quick', 'slow'));
  });

  it('finds lost words again although a colleague never pauses', async function () {
    this.timeout(20_000);
    const { element, arrive } = await liveEditor();
    element.review.addComment({ quote: 'quick fox', text: 'Why?' });
    await arrive('The quick fox runs.', 'Gone.');
    await arrive('Gone.', 'The quick fox runs.');
    await until(async () => (await arrive('jumps', 'jumps on'), element.review.getSuggestions().length));
    expect(texts(element, '.rte-commented')).to.eql(['quick fox']);
  });

  it('takes the role from the live connection while no ledger has answered', async () => {
    const { fetch } = window;
    window.fetch = () => new Promise(() => {});
    try {
      const { element, review } = await liveEditor({ aiToolkitSuggestionLedgerUrl: '/ledger' });
      expect(element.isReadOnly).to.equal(true);
      review.setLiveViewer({ role: 'suggest', name: 'Ada' });
      await until(() => !element.isReadOnly);
      caretAt(element, 'jumps');
      await type('!');
      expect([element.value, element.review.getSuggestions()[0].author]).to.eql([TEXT, 'Ada']);
    } finally {
      window.fetch = fetch;
    }
  });

  it('saves what was added to an accepted suggestion if the text is late, and takes the rest out when it comes', async function () {
    this.timeout(30_000);
    const { element, review, arrive, hear } = await liveEditor({ editMode: 'suggest' });
    caretAt(element, 'runs.');
    await type(' It is');
    const [{ id }] = element.review.getSuggestions();
    hear(id, { status: 'accepted' });
    await type(' red.');
    await until(() => review.queue.entries('pending').length);
    expect(element.review.getSuggestions()[0].text).to.equal('runs. It is red.');
    await arrive('runs.', 'runs. It is', { applied: [id] });
    expect(screenOf(element)).to.equal('The quick fox runs. It is red.|¶It jumps.');
    expect(cardsOf(element)).to.have.members(['runs. It is (accepted)', 'is red. (pending)']);
  });

  for (const first of ['text', 'ledger'])
    for (const [sent, more, value, expected] of [
      [' It is', '', 'runs. It is', []],
      [' It is re', 'd.', 'runs. It is re', ['red.']],
      [' Fast.', '\nNew one.', 'runs. Fast.', ['New one.']],
      ['\nNew', ' one.\nTwo.', 'runs.</p><p>New', ['New one.\n\nTwo.']],
    ])
      it(`goes on from ${JSON.stringify(sent)} to ${JSON.stringify(more)} when the ${first} first tells of an acceptance`, async () => {
        const { element, review, arrive, hear } = await liveEditor({ editMode: 'suggest' });
        caretAt(element, 'runs.');
        await type(sent);
        const [{ id }] = element.review.getSuggestions();
        const version = { ...review.queue.find(id) };
        await type(more);
        const screen = screenOf(element);
        const steps = [
          () => arrive('quick fox runs.', `quick fox ${value}`, { applied: [id] }),
          () => hear(id, { status: 'accepted' }, version),
        ];
        for (const step of first === 'text' ? steps : steps.reverse()) {
          await step();
          await pause(500);
          expect(screenOf(element)).to.equal(screen);
        }
        expect(element.value).to.equal(TEXT.replace('runs.', value));
        expect(cardsOf(element).filter((card) => !card.endsWith('(accepted)'))).to.eql(
          expected.map((text) => `${text} (pending)`),
        );
        element.review.acceptAll();
        element.editMode = 'edit';
        expect(screenOf(element).replace('|', '')).to.equal(screen.replace('|', ''));
      });
});
