import { expect } from '@open-wc/testing';
import {
  all,
  click,
  editorWith,
  expectEdit,
  failureOf,
  one,
  record,
  statuses,
  suggest,
  texts,
  until,
} from '../support/editor.js';

const plan = (...operations) => ({ operations });
const SELECTED = '<p>«One»</p><p>Two</p>';

describe('operations', () => {
  const cases = {
    'preview-suggestion': '<p>New</p><p>Two</p>',
    'replace-selection': '<p>New</p><p>Two</p>',
    'replace-document': '<p>New</p>',
    'insert-below': '<p>One</p><p>New</p><p>Two</p>',
  };
  for (const [type, expected] of Object.entries(cases)) {
    it(`${type} waits for a decision`, () => expectEdit(SELECTED, plan({ type, text: 'New' }), expected));
  }

  it('add-comment marks the text, changes nothing, and is left open by Accept all', async () => {
    const element = await editorWith(SELECTED);
    const [comment] = await suggest(
      element,
      plan({ type: 'add-comment', text: 'Source?' }, { type: 'open-review-panel' }),
    );
    expect(comment).to.include({ kind: 'comment', original: 'One', text: 'Source?' });
    expect([texts(element, '.rte-commented'), element.aiToolkit.acceptAll()]).to.eql([['One'], []]);
    await click(await one(element, 'ai-review-drawer'), 'Resolve');
    expect([element.value, statuses(element), all(element, '.rte-commented')]).to.eql([
      '<p>One</p><p>Two</p>',
      ['accepted'],
      [],
    ]);
  });

  it('with autoRun are applied as one undo step, the page’s own included', async () => {
    const element = await editorWith('<p>One</p><p>«Two»</p>');
    element.aiToolkit.registerOperationHandler('sign', ({ name }, { editor, escape }) =>
      editor.editor.model.insertContent(
        editor.editor.data.parse(`<p>${escape(name)}</p>`),
        editor.editor.model.document.getRoot(),
        'end',
      ),
    );
    await suggest(element, {
      autoRun: true,
      ...plan({ type: 'replace-selection', text: 'New' }, { type: 'sign', name: '<Me>' }),
    });
    expect(element.value).to.equal('<p>One</p><p>New</p><p>&lt;Me&gt;</p>');
    element.editor.execute('undo');
    expect(element.value).to.equal('<p>One</p><p>Two</p>');
  });

  it('with autoRun are only queued while the editor is read-only', async () => {
    const element = await editorWith('<p>One</p>', { readonly: true });
    const [{ id }] = await suggest(element, { result: 'New', autoRun: true });
    expect((await failureOf(() => element.aiToolkit.acceptSuggestion(id))).code).to.equal('read-only');
    expect([element.value, statuses(element)]).to.eql(['<p>One</p>', ['pending']]);
  });

  it('are not half run when one is unknown', async () => {
    const element = await editorWith(SELECTED);
    const error = await failureOf(
      suggest(element, {
        autoRun: true,
        ...plan({ type: 'replace-selection', text: 'New' }, { type: 'toString' }),
      }),
    );
    expect([error.code, element.value, statuses(element)]).to.eql([
      'unknown-operation',
      '<p>One</p><p>Two</p>',
      [],
    ]);
  });

  it('of the page’s own wait in the dialog, to be run one by one or all at once', async () => {
    const ran = [];
    const element = await editorWith(SELECTED, {
      aiToolkitOperationHandlers: { note: ({ text }) => ran.push(text) },
    });
    await suggest(
      element,
      plan({ type: 'note', text: 'a' }, { type: 'insert-below', text: 'New' }, { type: 'note', text: 'b' }),
    );
    await click(element, 'Run');
    expect([ran, element.value]).to.eql([['b'], '<p>One</p><p>Two</p>']);
    await click(element, 'Run all');
    await until(() => !all(element, '.dialog').length);
    expect([ran, element.value]).to.eql([['b', 'a'], '<p>One</p><p>New</p><p>Two</p>']);
  });

  it('report a handler that throws, and the editor goes on', async () => {
    const element = await editorWith(SELECTED, {
      aiToolkitOperationHandlers: { fail: () => JSON.parse('{') },
    });
    const error = await failureOf(suggest(element, { autoRun: true, ...plan({ type: 'fail' }) }));
    expect(error.message).to.contain('"fail"');
    element.editor.execute('insertText', { text: 'Still' });
    expect(element.value).to.equal('<p>Still</p><p>Two</p>');
  });
});

describe('the suggestions of aiToolkit', () => {
  const TEXT = '<p>A cat and a <strong>cat</strong> met.</p>';

  it('are plain JSON, and record who decided', async () => {
    const { aiToolkit } = await editorWith(TEXT, { userName: 'Editor 1' });
    const added = aiToolkit.addSuggestion({ quote: 'met', text: 'meet', reason: 'Tense' });
    expect(JSON.parse(JSON.stringify(added))).to.eql(added);
    expect(added).to.deep.include({
      kind: 'edit',
      status: 'pending',
      original: 'met',
      text: 'meet',
      reason: 'Tense',
      warnings: [],
    });
    aiToolkit.rejectSuggestion(added.id);
    expect(aiToolkit.getSuggestions('rejected')[0]).to.include({ id: added.id, decidedBy: 'Editor 1' });
  });

  it('need a quote that occurs once', async () => {
    const element = await editorWith(TEXT);
    const add = (fields) => () => element.aiToolkit.addSuggestion({ text: 'dog', ...fields });
    const codes = await Promise.all(
      [{ quote: 'cat' }, { quote: 'cow' }, {}].map(async (fields) => (await failureOf(add(fields))).code),
    );
    expect(codes).to.eql(['quote-ambiguous', 'quote-not-found', 'invalid-argument']);
    element.aiToolkit.acceptSuggestion(add({ quote: 'cat', prefix: 'and a' })().id);
    expect(element.value).to.equal('<p>A cat and a <strong>dog</strong> met.</p>');
  });

  it('can be vetoed or reworded just before they are applied', async () => {
    const element = await editorWith(TEXT);
    element.aiToolkit.addSuggestion({ quote: 'A', suffix: 'cat and', text: 'One' });
    element.aiToolkit.addSuggestion({ quote: 'met', text: 'ran' });
    element.addEventListener('ai-before-apply', (event) =>
      event.detail.text === 'One' ? event.preventDefault() : (event.detail.text = 'sat'),
    );
    const inputs = record(element, 'input');
    expect(element.aiToolkit.acceptAll().map(({ text }) => text)).to.eql(['sat']);
    expect([inputs, statuses(element)]).to.eql([
      [{ value: TEXT.replace('met', 'sat') }],
      ['pending', 'accepted'],
    ]);
  });

  const warnings = [
    ['It costs $1,200 a year.', 'It costs $1,500 a year.', ['number-changed']],
    ['It costs $12 a year.', 'It costs €12 a year.', ['number-changed']],
    ['We raised 5 million in all.', 'We raised 5 billion in all.', ['number-changed']],
    ['We walked 5 km that day.', 'We walked 5 miles that day.', ['number-changed']],
    ['It is due on 3 March this year.', 'It is due on 3 April this year.', ['number-changed']],
    ['See https://example.org/a for more.', 'See https://example.org/b for more.', ['url-changed']],
    ['Write to a@example.org for more.', 'Write to b@example.org for more.', ['url-changed']],
    ['Read the guide for more.', 'Read [the guide](https://example.org) for more.', ['url-changed']],
    ['We do not agree with it.', 'We do agree with it.', ['negation-changed']],
    ['We can go there today.', 'We can’t go there today.', ['negation-changed']],
    ['We dont agree with it.', 'We do not agree with it.', []],
    ['It costs 1200 a yaer.', 'It costs 1,200 a year.', []],
    ['You might ask us.', 'You may ask us.', []],
  ];
  for (const [before, after, codes] of warnings) {
    it(`warn of ${codes[0] ?? 'nothing'} for “${after}”`, async () => {
      const found = await suggest(await editorWith(`<p>${before}</p>`), after);
      expect(found).not.to.eql([]);
      expect(found.flatMap((suggestion) => suggestion.warnings.map(({ code }) => code))).to.eql(codes);
    });
  }
});
