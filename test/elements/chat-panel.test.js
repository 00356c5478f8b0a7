import { expect } from '@open-wc/testing';
import { deleteDatabase, putAll } from '../support/database.js';
import {
  all,
  caretAt,
  cleanUp,
  click,
  control,
  editorWith,
  failureOf,
  focused,
  heldResolver,
  one,
  pause,
  record,
  statuses,
  suggest,
  textOf,
  texts,
  type,
  until,
} from '../support/editor.js';
import { chooseFromMenu } from './drawer-support.js';

const TEXT =
  '<h2>First</h2><p>Keep <a href="/k">this</a>.</p><h2>Second</h2><p>Pay <strong>now</strong> or leave.</p><p>No excuses.</p>';
const RESULT = { type: 'result', toolName: 'shop-price', data: { price: 3 } };
const PROGRESS = { type: 'notification', toolName: 'shop-price', data: { progress: 1 } };

async function chatting(resolver, options = {}, value = TEXT) {
  const element = await editorWith(value, { aiToolkitResolver: resolver, ...options });
  element.aiToolkit.openChatPanel({ focusComposer: true });
  await until(() => focused().localName === 'textarea');
  return { element, chat: element.aiToolkit.chat, panel: await one(element, 'ai-chat-panel') };
}
const said = (chat) => chat.messages.map(({ content }) => content);

describe('<ai-chat-panel>', () => {
  beforeEach(deleteDatabase);

  it('streams sanitised Markdown, and sends earlier turns with the next message', async () => {
    const resolver = heldResolver();
    const { element, chat } = await chatting(resolver);
    await type('Is it <b>good</b>?\n');
    const first = await resolver.call();
    const answer = 'It is **fine** ![a chart](/leak) <img src="x" onerror="window.ran=1">';
    first.request.onDelta(answer);
    expect(textOf(await one(element, '.assistant strong'))).to.equal('fine');
    first.resolve({ result: answer, usage: { inputTokens: 30, outputTokens: 4 } });
    await until(() => texts(element, '.meta')[0] === '30 tokens in, 4 out');
    expect([texts(element, '.user'), all(element, '.message img'), statuses(element)]).to.eql([
      ['Is it <b>good</b>?'],
      [],
      [],
    ]);
    await type('Why?\n');
    expect((await resolver.call(1)).request).to.deep.include({
      mode: 'chat',
      prompt: 'Why?',
      messages: [
        { role: 'user', content: 'Is it <b>good</b>?' },
        { role: 'assistant', content: answer },
      ],
    });
    expect((await failureOf(chat.sendMessage({ message: 'And?' }))).code).to.equal('chat-busy');
  });

  it('turns an edit into suggestions on the blocks it names, and no others', async () => {
    const { element, panel } = await chatting(({ segments }) => ({
      message: `Done, under “${segments.findLast(({ kind }) => kind === 'heading').text}”.`,
      segments: [
        { id: 's4', text: 'Pay <1>soon</1> or leave.' },
        { id: 's5', text: '' },
      ],
      insertions: [{ after: 's3', text: 'Thanks for *reading*.' }],
    }));
    await type('Make the second section friendlier\n');
    await until(() => all(panel, '.edit').length === 3);
    expect([element.value, texts(panel, '.rich')]).to.eql([TEXT, ['Done, under “Second”.']]);
    expect(texts(panel, 'button'))
      .not.to.include('Replace selection')
      .and.not.to.include('Replace document')
      .and.not.to.include('Insert');
    await click(panel, 'Apply');
    expect(element.value).to.equal(
      '<h2>First</h2><p>Keep <a href="/k">this</a>.</p><h2>Second</h2><p>Thanks for <i>reading</i>.</p><p>Pay <strong>soon</strong> or leave.</p>',
    );
    element.editor.execute('undo');
    expect(element.value).to.equal(TEXT);
  });

  const uses = {
    Apply: '<p>One <strong>new</strong> three</p>',
    'Replace selection': '<p>One <strong>new</strong> three</p>',
    Insert: '<p>One twonew three</p>',
    'Send to review': '<p>One <strong>two</strong> three</p>',
  };
  for (const [name, expected] of Object.entries(uses)) {
    it(`${name} uses an answer on the selection`, async () => {
      const { element, panel } = await chatting(() => 'new', {}, '<p>One «<strong>two</strong>» three</p>');
      await type('Another word?\n');
      await click(panel, name);
      await until(() => element.value.includes('new') || statuses(element).length);
      expect(name === 'Insert' ? element.value.replace(/<\/?strong>/g, '') : element.value).to.equal(
        expected,
      );
      if (name !== 'Send to review') await until(() => focused() === element.editor.ui.getEditableElement());
    });
  }

  it('offers no way to put the help text of the demo into the document', async () => {
    const { panel } = await chatting(null);
    await type('Hello\n');
    await one(panel, '.reply-actions');
    expect(texts(panel, '.reply-actions button').filter(Boolean)).to.eql([]);
    await type('Summarize it\n');
    await until(() => texts(panel, '.reply-actions button').includes('Insert'));
  });

  it('retries on the same words after the selection has gone', async () => {
    const { element, panel } = await chatting(() => 'new', {}, '<p>One «two» three</p>');
    const requests = record(element, 'ai-request');
    await type('Another word?\n');
    await one(panel, '.reply-actions');
    const { model } = element.editor;
    model.change((writer) => writer.setSelection(model.document.getRoot().getChild(0), 'end'));
    await click(panel, 'Retry');
    await until(() => requests.length === 2);
    expect(requests[1].request).to.include({ scope: 'selection', source: 'two' });
  });

  it('moves a suggestion from the drawer to the chat and to the dialog', async () => {
    const element = await editorWith('<p>Teh text</p>');
    const [{ id }] = await suggest(element, 'The text');
    const requests = record(element, 'ai-request');
    element.aiToolkit.openReviewPanel();
    await chooseFromMenu(await one(element, '.card'), 'Send to chat');
    await until(() => focused().localName === 'textarea');
    await type('Why?\n');
    expect(requests[0].request.prompt).to.equal('“Teh” → “The”\n\nWhy?');
    await click(element, 'AI Review');
    await chooseFromMenu(await one(element, '.card'), 'Open in Ask AI');
    await click(await one(element, 'ai-ask-dialog'), 'Apply');
    expect([element.value, element.aiToolkit.getSuggestions('all').map((made) => made.id)]).to.eql([
      '<p>The text</p>',
      [id],
    ]);
  });

  it('stops, shows a failure, and retries in place', async () => {
    const resolver = heldResolver();
    const { chat, panel } = await chatting(resolver);
    await click(panel, 'Summarize this');
    await click(panel, 'Stop');
    expect(resolver.calls[0].request.signal.aborted).to.equal(true);
    await click(panel, 'Retry');
    (await resolver.call(1)).resolve({ message: 'Half an', finishReason: 'length' });
    expect(textOf(await one(panel, '[role="alert"]'))).to.contain('length limit');
    expect(all(panel, '.reply-actions')).to.eql([]);
    await click(panel, 'Retry');
    (await resolver.call(2)).resolve('مرحبا بك');
    await control(panel, 'Copy');
    expect([said(chat), all(panel, '.rich p')[0].dir]).to.eql([['Summarize this', 'مرحبا بك'], 'rtl']);
  });

  it('trims old turns to the budget, and shows where', async () => {
    const { element, chat } = await chatting(() => 'word '.repeat(2000));
    const requests = record(element, 'ai-request');
    for (const message of ['a', 'b', 'c', 'd']) await chat.sendMessage({ message });
    expect(
      requests[3].request.messages.filter(({ role }) => role === 'user').map(({ content }) => content),
    ).to.eql(['b', 'c']);
    expect(textOf((await one(element, '.trimmed')).nextElementSibling)).to.equal('c');
  });

  it('keeps conversations, which can be listed, reopened and deleted', async () => {
    const options = { aiToolkitPersistenceKey: 'doc' };
    const first = await chatting(() => 'Yes', options);
    await first.chat.sendMessage({ message: 'Older' });
    first.chat.newConversation();
    await pause(2);
    await first.chat.sendMessage({ message: 'Newer' });
    await cleanUp();
    const { chat, panel } = await chatting(null, options);
    expect(said(chat)).to.eql(['Newer', 'Yes']);
    await click(panel, 'Conversations');
    await click(panel, 'Remove Newer');
    await click(panel, 'Delete');
    await until(() => all(panel, '.conversation').length === 1);
    all(panel, '.conversation button')[0].click();
    expect(said(chat)).to.eql(['Older', 'Yes']);
  });

  it('opens a conversation of format version 1 whole', async () => {
    const records = await (await fetch('/test/storage/fixtures/conversation-v1.json')).json();
    await putAll(records);
    const { chat, panel } = await chatting(null, { aiToolkitPersistenceKey: 'fixture' });
    expect([chat.messages, texts(panel, '.pill')]).to.eql([records[0][1].value.messages, ['shop · price']]);
  });

  describe('tool data', () => {
    const withTools = ({ onToolData }) => (
      onToolData(PROGRESS),
      onToolData(RESULT),
      onToolData({ ...RESULT, data: { price: 4 } }),
      'Priced.'
    );

    it('is not shown without a callback', async () => {
      const { element, chat, panel } = await chatting(withTools);
      const events = record(element, 'ai-tool-data');
      await chat.sendMessage({ message: 'Price?', attributes: { shop: 7 } });
      await control(panel, 'Copy');
      expect([texts(panel, '.assistant .rich, .assistant .prose'), events[1]]).to.eql([
        ['Priced.'],
        { ...RESULT, attributes: { shop: 7 } },
      ]);
    });

    it('is drawn in arrival order, sanitised, past a callback that throws', async () => {
      const { element, chat, panel } = await chatting(withTools);
      const errors = record(element, 'rte-error');
      chat.registerToolDataCallback(() => JSON.parse('{'));
      chat.registerToolDataCallback(async ({ type, data }, api) => {
        if (type !== 'result') return;
        await pause(data.price === 3 ? 30 : 0);
        api.insertCustomElement(
          `<div style="background:url(/leak)" onclick="x()">$${data.price}<img src="/leak" alt="!"></div>`,
        );
      });
      await chat.sendMessage({ message: 'Price?' });
      await until(() => texts(panel, '.assistant .rich').join() === '$3!,$4!,Priced.');
      expect([
        all(panel, '.rich [style], .rich [onclick], img'),
        errors.map(({ error }) => error.code),
      ]).to.eql([[], Array(3).fill('tool-callback-failed')]);
    });

    it('goes out with context items until their pill is removed', async () => {
      const { element, chat, panel } = await chatting(() => 'Yes');
      const requests = record(element, 'ai-request');
      const item = { type: 'mcp-tool-context', mcpServerName: 'shop', toolName: 'price', data: { sku: 1 } };
      expect(
        (await failureOf(() => chat.addToolItemToContext({ ...item, id: 'x'.repeat(22) }))).code,
      ).to.equal('invalid-argument');
      const id = chat.addToolItemToContext(item);
      await chat.sendMessage({ message: 'One' });
      await click(panel, 'Remove shop · price');
      await chat.sendMessage({ message: 'Two' });
      expect([id.length, ...requests.map(({ request }) => request.context)]).to.eql([
        21,
        [{ ...item, id }],
        [],
      ]);
    });
  });

  it('is answered by the demo resolver', async () => {
    const { element, panel } = await chatting(null, {}, '<p>it is late.</p>');
    await click(panel, 'Fix spelling and grammar');
    await click(panel, 'Accept');
    expect([element.value, texts(panel, '.meta')]).to.eql(['<p>It is late.</p>', ['Demo']]);
  });

  it('is opened by an operation, with its message', async () => {
    const element = await editorWith(TEXT);
    await suggest(element, { operations: [{ type: 'open-chat-panel', message: 'Which tone?' }] });
    expect(textOf(await one(element, '.assistant .rich'))).to.equal('Which tone?');
  });
});

describe('Write with AI', () => {
  it('previews, refines over turns, and inserts clean HTML at the caret as one step', async () => {
    const resolver = heldResolver();
    const element = await editorWith('<p>Before. After.</p>', { aiToolkitResolver: resolver });
    caretAt(element, 'Before.');
    await click(element, 'Write with AI');
    await until(() => focused().matches('.instruction'));
    await type('A note\n');
    (await resolver.call()).resolve('```html\n<h1>Note</h1><p>Long.</p>\n```');
    await control(element, 'Refine');
    await type('Shorter\n');
    const { request, resolve } = await resolver.call(1);
    expect(request).to.deep.include({
      mode: 'generate',
      prompt: 'Shorter',
      messages: [
        { role: 'user', content: 'A note' },
        { role: 'assistant', content: '<h2>Note</h2><p>Long.</p>' },
      ],
    });
    resolve('<h2>Note</h2><h6>Small</h6><ul><li>Short<script>x()</script></li></ul>');
    await one(element, '.pane li');
    expect(element.value).to.equal('<p>Before. After.</p>');
    await click(element, 'Insert');
    await until(() => !all(element, '.dialog').length);
    expect(element.value).to.equal(
      '<p>Before.</p><h2>Note</h2><h4>Small</h4><ul><li>Short</li></ul><p> After.</p>',
    );
    element.editor.execute('undo');
    expect(element.value).to.equal('<p>Before. After.</p>');
  });

  it('stops asking when its editor is removed', async () => {
    const resolver = heldResolver();
    const element = await editorWith('', { aiToolkitResolver: resolver });
    await click(element, 'Write with AI');
    await until(() => focused().matches('.instruction'));
    await type('A note\n');
    const { signal } = (await resolver.call()).request;
    await cleanUp();
    expect(signal.reason?.code).to.equal('document-replaced');
  });

  it('is answered by the demo resolver, which keeps the instruction as text', async () => {
    const { aiToolkit } = await editorWith();
    expect((await aiToolkit.resolveAction('generate', { prompt: 'the <b> tag' })).result).to.match(
      /^<h2>The &lt;b> tag<\/h2>/,
    );
  });
});
