import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import {
  all,
  caretAt,
  click,
  editorWith,
  failureOf,
  focused,
  heldResolver,
  nextUncaughtError,
  once,
  one,
  page,
  pause,
  record,
  statuses,
  suggest,
  textOf,
  texts,
  type,
  until,
} from '../support/editor.js';
import { SEED } from '../support/seed.mjs';

const failure = () => {
  throw new Error('A plugin broke');
};

/** Throws inside a change block, outside any call of ours, and resolves once the element has heard of it. */
async function crash({ editor }) {
  const thrown = nextUncaughtError();
  setTimeout(() => editor.model.change(failure));
  await thrown;
}

describe('after a crash', () => {
  it('the page’s own HTML is still there, with the edit', async () => {
    const element = await editorWith('<!--a-->\n<P><em>Caf&eacute;</em> open</P>', {
      aiToolkitEnabled: false,
    });
    caretAt(element, 'open');
    await type('s');
    await crash(element);
    await element.ready;
    expect(element.value).to.equal('<!--a-->\n<P><em>Caf&eacute;</em> opens</P>');
  });

  it('the editor restarts with its text, selection, locks, queue and chat, and says so', async () => {
    const element = await editorWith('<p>Teh «cat» sat</p>', {
      config: { actionsRecorder: { maxEntries: 3 } },
    });
    const { editor: old, aiToolkit } = element;
    const { id } = aiToolkit.addSuggestion({ quote: 'Teh', text: 'The' });
    await aiToolkit.chat.sendMessage({ message: 'Hello' });
    element.enableReadOnlyMode('saving');
    const [errors, states, restarts] = ['rte-error', 'rte-state-change', 'rte-restart'].map((type) =>
      record(element, type),
    );
    await crash(element);
    await element.ready;
    expect(states.map(({ state }) => state)).to.eql(['crashed', 'initializing', 'ready']);
    expect([errors.length, restarts.length, old.state, element.editor.isReadOnly]).to.eql([
      1,
      1,
      'destroyed',
      true,
    ]);
    expect(errors[0]).to.include({ causesRestart: true });
    expect(errors[0].actions).to.have.length.within(1, 3);
    expect(element.crashes[0]).to.have.all.keys('message', 'stack', 'date', 'filename', 'lineno', 'colno');
    expect(textOf(await one(element, '.alerts'))).to.contain('restarted');
    element.disableReadOnlyMode('saving');
    element.editor.execute('bold');
    aiToolkit.acceptSuggestion(id);
    expect([element.value, aiToolkit.chat.messages.length]).to.eql([
      '<p>The <strong>cat</strong> sat</p>',
      2,
    ]);
  });

  it('the last good copy is used when the content cannot be read', async () => {
    const element = await editorWith('<p>A</p>');
    caretAt(element, 'A');
    await type('B');
    element.editor.data.on('get', failure, { priority: 'highest' });
    await crash(element);
    await element.ready;
    await type('C');
    expect(element.value).to.equal('<p>ABC</p>');
  });

  it('restarts stop past the limit: the content can be read, copied and submitted, and the writer can try again', async () => {
    const form = page(
      '<form><rte-editor name="body" value="<p>Kept <b>text</b></p>"></rte-editor></form>',
    ).firstChild;
    const element = Object.assign(form.firstChild, {
      recovery: { crashNumberLimit: 1, minimumNonErrorTimePeriod: 600_000 },
    });
    const errors = record(element, 'rte-error');
    for (let nth = 0; nth < 2; nth++) await element.ready.then(() => crash(element));
    expect((await failureOf(element.ready)).code).to.equal('editor-crashed');
    expect([element.state, errors.map(({ causesRestart }) => causesRestart)]).to.eql([
      'crashedPermanently',
      [true, false],
    ]);
    expect([textOf(await one(element, '.remains b')), new FormData(form).get('body')]).to.eql([
      'text',
      '<p>Kept <b>text</b></p>',
    ]);
    const copied = once(document, 'copy');
    await click(element, 'Copy');
    await copied;
    await click(element, 'Try again');
    await element.ready;
    expect([element.value, focused()]).to.eql([
      '<p>Kept <b>text</b></p>',
      element.editor.ui.getEditableElement(),
    ]);
  });

  it('nothing restarts with recovery off, or for an error from elsewhere on the page', async () => {
    const element = await editorWith('<p>A</p>', { recovery: false });
    const { editor } = element;
    const thrown = nextUncaughtError();
    setTimeout(failure);
    await thrown;
    expect(element.crashes).to.eql([]);
    await crash(element);
    expect([element.crashes.length, element.state, element.editor === editor]).to.eql([1, 'ready', true]);
  });

  it('no keystroke and no suggestion is lost, in 100 seeded crashes during typing, streaming and accepting', async function () {
    this.timeout(600_000);
    const words = Array.from({ length: 100 }, (_, at) => `old${at}x`);
    const element = await editorWith(
      `<p>Typed:</p>${words.map((word) => `<p>The <i>${word}</i> one.</p>`).join('')}`,
      // Drawing the whole toolbar would be a quarter of each restart.
      { recovery: { crashNumberLimit: 1000 }, toolbar: 'undo' },
    );
    const { aiToolkit } = element;
    for (const word of words) aiToolkit.addSuggestion({ quote: word, text: word.replace('old', 'new') });
    const steps = fc.record({
      during: fc.constantFrom('typing', 'streaming', 'accepting'),
      where: fc.constantFrom('operation', 'change', 'conversion'),
      keys: fc.stringMatching(/^[a-z]{1,3}$/),
      skip: fc.nat(2),
    });
    let typed = 'Typed:';
    for (const { during, where, keys, skip } of fc.sample(steps, { seed: SEED, numRuns: 100 })) {
      const { model, editing } = element.editor;
      const [emitter, event] = {
        operation: [model, 'applyOperation'],
        change: [model.document, 'change:data'],
        conversion: [editing.downcastDispatcher, 'insert:$text'],
      }[where];
      const arm = (calls) =>
        emitter.on(
          event,
          (_event, args) => args?.[0]?.isDocumentOperation === false || calls-- || failure(),
          { priority: 'lowest' },
        );
      const restarted = once(element, 'rte-restart');
      caretAt(element, typed);
      await type(keys);
      typed += keys;
      if (during === 'accepting') {
        arm(where === 'operation' ? skip % 2 : 0);
        expect(
          (await failureOf(() => aiToolkit.acceptSuggestion(aiToolkit.getSuggestions()[skip].id))).code,
        ).to.equal('editor-crashed');
      } else {
        const resolver = heldResolver();
        const request = during === 'streaming' && failureOf(suggest(element, resolver));
        if (request) (await resolver.call()).request.onDelta('Half');
        const thrown = nextUncaughtError();
        arm(0);
        await type('z');
        typed += 'z';
        await Promise.all([thrown, request]);
      }
      await restarted;
      const done = aiToolkit.getSuggestions('accepted').map(({ original }) => original);
      const expected = words.map(
        (word) => `<p>The <i>${done.includes(word) ? word.replace('old', 'new') : word}</i> one.</p>`,
      );
      expect(element.value, `${during} ${where}`).to.equal(`<p>${typed}</p>${expected.join('')}`);
      expect(aiToolkit.getSuggestions().length + done.length).to.equal(100);
    }
    expect(element.crashes).to.have.length(100);
  });
});

describe('<rte-context>', () => {
  async function three(attributes = '') {
    const context = page(
      `<rte-context ${attributes}><div>${'<rte-editor value="<p>A</p>"></rte-editor>'.repeat(3)}</div></rte-context>`,
    ).firstChild;
    const elements = [...context.querySelectorAll('rte-editor')];
    return {
      context,
      elements,
      editors: () => Promise.all(elements.map((element) => element.ready.then(() => element.editor))),
    };
  }

  it('gives its editors one context, and a crash restarts only the one that crashed', async () => {
    const { context, elements, editors } = await three();
    context.config = { shared: { by: new Map() } };
    await pause();
    const before = await editors();
    expect(new Set(before.map(({ _context }) => _context)).size).to.equal(1);
    await crash(elements[1]);
    const after = await editors();
    expect(after.map((editor, at) => editor === before[at])).to.eql([true, false, true]);
    expect([after[1]._context, elements.map(({ crashes }) => crashes.length)]).to.eql([
      before[0]._context,
      [0, 1, 0],
    ]);
  });

  it('restarts all of them when the context crashes', async () => {
    const { context, elements, editors } = await three();
    let CKEditorError;
    context.plugins = (ckeditor) => (({ CKEditorError } = ckeditor), []);
    await pause();
    const [{ _context: shared }] = await editors();
    elements[2].aiToolkit.addSuggestion({ quote: 'A', text: 'B' });
    const thrown = nextUncaughtError();
    setTimeout(() => {
      throw new CKEditorError('broken', shared);
    });
    await thrown;
    const contexts = new Set((await editors()).map(({ _context }) => _context));
    expect([contexts.size, contexts.has(shared), statuses(elements[2])]).to.eql([1, false, ['pending']]);
    expect(elements.map(({ crashes, value }) => [crashes.length, value])).to.eql(
      Array(3).fill([1, '<p>A</p>']),
    );
  });

  it('gives default options to editors that come and go', async () => {
    const { context, elements, editors } = await three('toolbar="bold" user-name="Team"');
    elements[0].toolbar = 'italic';
    const [{ _context: shared }] = await editors();
    const late = context.appendChild(document.createElement('rte-editor'));
    page('').append(elements[2]);
    context.userName = 'Crew';
    await Promise.all([late.ready, editors()]);
    expect([...elements, late].map(({ toolbar, userName }) => [toolbar, userName])).to.eql([
      ['italic', 'Crew'],
      ['bold', 'Crew'],
      ['default', ''],
      ['bold', 'Crew'],
    ]);
    await until(() => shared.editors.length === 3);
    expect([texts(late, '.ck-toolbar .ck-button__label').includes('Bold'), all(late, '.rte-ask-ai')]).to.eql([
      true,
      [],
    ]);
  });
});
