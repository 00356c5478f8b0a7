import { expect } from '@open-wc/testing';
import {
  all,
  click,
  editorWith,
  expectEdit,
  failureOf,
  heldResolver,
  one,
  record,
  replacing,
  statuses,
  suggest,
  textOf,
  until,
} from '../support/editor.js';

const TEXT = '<p>Teh text</p>';

describe('a request', () => {
  it('has the fields of the contract', async () => {
    const element = await editorWith('<p>One «<strong>two</strong>» three</p><p>Four</p>');
    element.aiToolkit.registerAction({ id: 'formal', title: 'Formal', resolverMode: 'rewrite' });
    element.aiToolkit.registerOperationHandler('stamp', () => {});
    const requests = record(element, 'ai-request');
    await suggest(element, 'two', 'formal', { prompt: 'Be brief' });
    const { request } = requests[0];
    expect(request).to.deep.include({
      actionId: 'formal',
      mode: 'rewrite',
      scope: 'selection',
      source: 'two',
      segments: [
        {
          id: 's1',
          text: '<1>two</1>',
          tags: { 1: ['bold'] },
          html: '<p>One <strong>two</strong> three</p>',
        },
      ],
      objects: [],
      wrappers: [],
      selectionText: 'two',
      documentText: 'One two three\n\nFour',
      snapshot: {
        hasSelection: true,
        rangeHTML: '<strong>two</strong>',
        text: 'two',
        wholeText: 'One two three\n\nFour',
      },
      prompt: 'Be brief',
      language: '',
      messages: [],
    });
    expect(request.editor).to.equal(element);
    expect(request.contract.operations).to.include.members(['add-comment', 'stamp']);
  });

  it('is about the whole document when that starts with a table and nothing was selected', async () => {
    const element = await editorWith('<table><tr><td>a</td></tr></table><p>b</p>');
    const requests = record(element, 'ai-request');
    await suggest(element, { segments: [] });
    expect(requests[0].request).to.include({ scope: 'document', source: 'a\n\nb' });
  });

  it('is answered by respondWith first, then the resolver, then the demo', async () => {
    const element = await editorWith(TEXT);
    const ask = () => element.aiToolkit.resolveAction('rewrite', { source: 'It is very good.' });
    expect(await ask()).to.include({ result: 'It is good.', demo: true });
    element.aiToolkit.setResolver(() => 'resolver');
    expect(await ask()).to.eql({ result: 'resolver' });
    element.addEventListener('ai-request', ({ detail }) => detail.respondWith(Promise.resolve('listener')));
    expect(await ask()).to.eql({ result: 'listener' });
    expect(statuses(element)).to.eql([]);
  });

  it('can be cancelled by a listener', async () => {
    const element = await editorWith(TEXT);
    element.addEventListener('ai-request', (event) => event.preventDefault());
    expect((await failureOf(suggest(element, 'The text'))).code).to.equal('request-cancelled');
  });

  const failures = {
    throws: [() => Promise.reject(new Error('No <b>credit</b>')), 'resolver-failed', 'No <b>credit</b>'],
    hangs: [() => new Promise(() => {}), 'timeout', 'no answer'],
    'returns nothing': [() => {}, 'empty-reply', 'empty'],
    'returns blanks': [() => ' \n', 'empty-reply', 'empty'],
    'returns a number': [() => 42, 'invalid-reply', 'number'],
    'returns a wrong field': [() => ({ result: ['The text'] }), 'invalid-reply', '"result"'],
    'stops at the limit halfway': [
      () => ({ result: 'The', finishReason: 'length', autoRun: true }),
      'incomplete-reply',
      'length limit',
    ],
    'stops at the limit with no text': [
      () => ({ finishReason: 'length' }),
      'incomplete-reply',
      'length limit',
    ],
    'never stops reasoning': [() => '<think>Hm', 'incomplete-reply', 'reasoning'],
  };
  for (const [what, [resolver, code, words]] of Object.entries(failures)) {
    it(`whose resolver ${what} says so, changes nothing, and can be retried`, async () => {
      const element = await editorWith(TEXT, { aiToolkitTimeout: 100 });
      const errors = record(element, 'ai-error');
      expect((await failureOf(suggest(element, resolver))).code).to.equal(code);
      expect(textOf(await one(element, '.status-bar [role="alert"]'))).to.contain(words);
      expect([element.value, statuses(element), errors.length]).to.eql([TEXT, [], 1]);
      element.aiToolkitResolver = () => 'The text';
      await click(element, 'Retry');
      await until(() => statuses(element).length);
    });
  }

  it('is aborted by Stop, and a late reply is ignored', async () => {
    const [element, resolver] = [await editorWith(TEXT), heldResolver()];
    const failure = failureOf(suggest(element, resolver));
    const { request, resolve } = await resolver.call();
    await click(element, 'Stop');
    resolve('The text');
    expect([(await failure).code, request.signal.aborted, statuses(element)]).to.eql(['stopped', true, []]);
  });

  it('lands nothing in a document that was loaded while it streamed', async () => {
    const [element, resolver] = [await editorWith(TEXT), heldResolver()];
    const failure = failureOf(suggest(element, resolver));
    const { request, resolve } = await resolver.call();
    request.onDelta('The');
    element.value = `${TEXT}<p>Another</p>`;
    resolve({ result: 'The text', autoRun: true });
    expect([(await failure).code, element.value, statuses(element)]).to.eql([
      'document-replaced',
      `${TEXT}<p>Another</p>`,
      [],
    ]);
    await until(() => !all(element, '.status-bar .line').length);
  });

  it('splits a long text at blocks, and never cuts one', async () => {
    const blocks = ['a'.repeat(30), 'b'.repeat(30), 'c'.repeat(200), 'd'];
    const element = await editorWith(blocks.map((text) => `<p>${text}</p>`).join(''), {
      aiToolkitChunkSize: 70,
    });
    const requests = record(element, 'ai-request');
    await suggest(element, ({ source }) => ({ result: source, target: 'document' }));
    expect(requests.map(({ request }) => request.source).join('\n\n')).to.equal(blocks.join('\n\n'));
    expect(requests.map(({ request }) => request.part)).to.eql(
      [0, 1, 2].map((index) => ({ index, count: 3 })),
    );
    expect(statuses(element)).to.eql([]);
  });

  it('on an empty document needs an instruction, and then writes into it', async () => {
    const element = await editorWith();
    expect((await failureOf(suggest(element, 'Hello'))).code).to.equal('nothing-to-edit');
    await suggest(element, 'Hello', 'rewrite', { prompt: 'Greet' });
    element.aiToolkit.acceptAll();
    expect(element.value).to.equal('<p>Hello</p>');
  });

  it('queues the same suggestion only once', async () => {
    const element = await editorWith(TEXT);
    const [[first], [second]] = [
      await suggest(element, replacing(['Teh', 'The'])),
      await suggest(element, 'The text'),
    ];
    expect([second.id, statuses(element)]).to.eql([first.id, ['pending']]);
  });
});

describe('the demo resolver', () => {
  const LONG = 'One two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen.';
  const cases = {
    proofread: ['<p>it is <i>late</i> , and i know.</p>', '<p>It is <i>late</i>, and I know.</p>'],
    rewrite: ['<p>We ran in order to be <i>really on time</i>.</p>', '<p>We ran to be <i>on time</i>.</p>'],
    justify: ['<p>It is very good.</p>', '<p>It is good.</p>'],
    shorten: [`<p>${LONG}</p>`, '<p>One two three four five six seven eight nine.</p>'],
    expand: [
      '<p>It works.</p>',
      '<p>It works.</p><p>A concrete example would help readers see why this matters.</p>',
    ],
    summarize: [`<p>${LONG}</p>`, `<p>${LONG}</p><ul><li>One two three four five six seven.</li></ul>`],
    translate: ['<p>Hello <strong>you</strong></p>', '<p>[Translation] Hello <strong>you</strong></p>'],
  };
  for (const [mode, [before, after]] of Object.entries(cases)) {
    it(`answers ${mode}, labelled as a demo`, async () => {
      const { defaultResolveAction } = await import('/dist/cdn/rte-ai-editor.js');
      const [suggestion] = await expectEdit(before, defaultResolveAction, after, mode);
      expect(suggestion.demo).to.equal(true);
    });
  }
});
