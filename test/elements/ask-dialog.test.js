import { expect } from '@open-wc/testing';
import {
  all,
  click,
  clickOn,
  control,
  editorWith,
  focused,
  heldResolver,
  one,
  page,
  press,
  record,
  statuses,
  textOf,
  texts,
  type,
  until,
} from '../support/editor.js';

const BEFORE = '<p>«Teh <strong>cat</strong>»</p><p>Other</p>';
const UNCHANGED = '<p>Teh <strong>cat</strong></p><p>Other</p>';
const isClosed = (element) => until(() => !all(element, '.dialog').length);

async function opened(resolver, options) {
  const element = await editorWith(BEFORE, { aiToolkitResolver: resolver });
  element.aiToolkit.openDialog(options);
  await until(() => focused().matches('.instruction, .language'));
  return element;
}

describe('<ai-ask-dialog>', () => {
  it('puts each summary closer to its own change than to the one before', async () => {
    const element = await opened(() => ({
      operations: [
        { type: 'format-text', segment: 's1', quote: 'Teh', italic: true },
        { type: 'format-text', segment: 's1', quote: 'cat', underline: true },
      ],
    }));
    await type('format\n');
    await one(element, '.change + .change');
    const [, before, summary, own] = all(element, '.change p').map((line) => line.getBoundingClientRect());
    expect(summary.top - before.bottom).to.be.above(2 * (own.top - summary.bottom));
  });

  it('shows what an instruction does to formatting and structure, and applies it as one step', async () => {
    const element = await opened(() => ({
      operations: [
        { type: 'format-text', segment: 's1', quote: 'Teh', italic: true },
        { type: 'set-block', segments: ['s1'], as: 'bulleted' },
      ],
    }));
    await type('a list, in italics\n');
    await until(() => all(element, '.dialog .summary').length);
    expect(texts(element, '.dialog .summary').join('. '))
      .to.contain('Make italic')
      .and.to.contain('Make a bulleted list');
    await click(element, 'Apply');
    await isClosed(element);
    expect(element.value).to.equal('<ul><li><i>Teh</i> <strong>cat</strong></li></ul><p>Other</p>');
    element.editor.execute('undo');
    expect(element.value).to.equal(UNCHANGED);
  });
  it('opens from the keyboard, takes an instruction, and shows the diff and the reason', async () => {
    const element = await editorWith(BEFORE, {
      aiToolkitResolver: () => ({
        result: 'The cat',
        reason: 'A typo.',
        usage: { inputTokens: 9, outputTokens: 2 },
      }),
    });
    const [requests, inputs] = [record(element, 'ai-request'), record(element, 'input')];
    element.focus();
    await press('Control+j');
    await until(() => focused().matches('.instruction'));
    expect(texts(element, '.rte-scope').join(' ')).to.equal('Teh cat');
    await type('mend it\n');
    await one(element, '.pane ins');
    expect(requests[0].request).to.include({ mode: 'rewrite', prompt: 'mend it', scope: 'selection' });
    expect([texts(element, '.pane del'), texts(element, '.pane ins'), texts(element, '.notes p')]).to.eql([
      ['Teh'],
      ['The'],
      ['A typo.'],
    ]);
    expect(textOf(await one(element, '.views'))).to.contain('9 tokens in, 2 out');
    expect([element.value, inputs]).to.eql([UNCHANGED, []]);
  });

  const outcomes = {
    Apply: ['<p>The <strong>cat</strong></p><p>Other</p>', ['accepted']],
    'Replace selection': ['<p>The <strong>cat</strong></p><p>Other</p>', ['accepted']],
    'Insert below': [
      '<p>Teh <strong>cat</strong></p><p>The <strong>cat</strong></p><p>Other</p>',
      ['accepted'],
    ],
    'Send to review': [UNCHANGED, ['pending']],
    Reject: [UNCHANGED, []],
  };
  for (const [name, expected] of Object.entries(outcomes)) {
    it(`${name} does what it says, closes, and gives the focus back`, async () => {
      const element = await opened(() => ({ segments: [{ id: 's1', text: 'The <1>cat</1>' }] }), {
        presetMode: 'proofread',
        autoRun: true,
      });
      const dialog = await one(element, 'ai-ask-dialog');
      if (!['Apply', 'Reject'].includes(name)) await click(dialog, 'More actions');
      await click(dialog, name);
      await isClosed(element);
      expect([element.value, statuses(element)]).to.eql(expected);
      expect(element.editor.ui.focusTracker.isFocused).to.equal(true);
    });
  }

  it('can replace the source with a summary that would be inserted', async () => {
    const element = await opened(() => 'Short', { presetMode: 'summarize', autoRun: true });
    await click(element, 'More actions');
    await click(element, 'Replace selection');
    expect(element.value).to.match(/^<p>(<strong>)?Short(<\/strong>)?<\/p><p>Other<\/p>$/);
  });

  /** Opens the result's fields, and types `text` in place of all that one of them holds. */
  async function edit(element, text, at = 0) {
    await click(element, 'Edit');
    await until(() => focused().matches('.result-field'));
    const field = all(element, '.result-field')[at];
    const shown = all(element, '.result-field').map(({ value }) => value);
    field.focus();
    field.select();
    await (text ? type(text) : press('Backspace'));
    return shown;
  }

  const LINKED = '<p>«Read <a href="/g">teh guide</a> <b>now</b>.»</p><p>Other</p>';
  const edits = {
    'plain text': [
      'Read the guide now.',
      'Read the guide now.',
      'Read the manual now & then.',
      '<p>Read <a href="/g">the manual</a> <b>now</b> &amp; then.</p><p>Other</p>',
    ],
    'segments whose tags moved': [
      { segments: [{ id: 's1', text: '<2>Jetzt</2> <1>die Hilfe</1> lesen.' }] },
      'Jetzt die Hilfe lesen.',
      'Jetzt die Anleitung <1> lesen!',
      '<p><b>Jetzt</b> <a href="/g">die Anleitung</a> &lt;1&gt; lesen!</p><p>Other</p>',
    ],
    'words that would be dropped from a model’s reply': [
      'Read the guide now.',
      'Read the guide now.',
      '"Read the guide now."',
      '<p>"Read <a href="/g">the guide</a> <b>now</b>."</p><p>Other</p>',
    ],
    HTML: [
      { result: '<p>Read <a href="/g">the guide</a> <b>now</b> &amp; <i>here</i>.</p>', format: 'html' },
      'Read the guide now & here.',
      'Read the guide now & there.',
      '<p>Read <a href="/g">the guide</a> <b>now</b> &amp; <i>there</i>.</p><p>Other</p>',
    ],
  };
  for (const [kind, [reply, shown, typed, expected]] of Object.entries(edits)) {
    it(`applies an edited result of ${kind} with its link and formatting, as one step`, async () => {
      const element = await editorWith(LINKED, { aiToolkitResolver: () => reply });
      const before = element.value;
      element.aiToolkit.openDialog({ presetMode: 'rewrite', autoRun: true });
      expect(await edit(element, typed)).to.eql([shown]);
      expect(element.value).to.equal(before);
      await click(element, 'Apply');
      await isClosed(element);
      expect(element.value.replaceAll('strong>', 'b>')).to.equal(expected);
      element.editor.execute('undo');
      expect(element.value).to.equal(before);
    });
  }

  it('suggests only what differs once the result is edited, also in a paragraph that the model left alone', async () => {
    const element = await editorWith('<p>Teh cat sat.</p><p>Other words.</p>', {
      aiToolkitResolver: () => ({ segments: [{ id: 's1', text: 'The cat sat.' }] }),
    });
    element.aiToolkit.openDialog({ presetMode: 'proofread', autoRun: true });
    expect(await edit(element, 'Other things.', 1)).to.eql(['The cat sat.', 'Other words.']);
    await click(element, 'More actions');
    await click(element, 'Send to review');
    await isClosed(element);
    expect(element.aiToolkit.getSuggestions().map(({ original, text }) => [original, text])).to.eql([
      ['Teh', 'The'],
      ['words', 'things'],
    ]);
  });

  it('refuses an emptied result, and keeps an edited one when Escape closes the dialog', async () => {
    const element = await opened(() => 'The cat', { autoRun: true });
    await edit(element, '');
    expect(textOf(await one(element, '.dialog [role="alert"]'))).to.contain('empty');
    expect(all(element, '.actions .primary:enabled')).to.eql([]);
    await type('A cat');
    await press('Escape');
    await isClosed(element);
    await press('Control+j');
    expect((await one(element, '.result-field')).value).to.equal('A cat');
    await click(element, 'Reject');
    await isClosed(element);
    await press('Control+j');
    await one(element, '.dialog');
    expect([all(element, '.result-field'), element.value]).to.eql([[], UNCHANGED]);
  });

  it('retries on the same words after the writer has typed elsewhere, and leaves their caret there', async () => {
    const resolver = heldResolver();
    const element = await opened(resolver, { autoRun: true });
    const { model } = element.editor;
    model.change((writer) => writer.setSelection(model.document.getRoot().getChild(1), 'end'));
    element.focus();
    await type(' words');
    (await resolver.call()).resolve('The cat');
    await click(element, 'Retry');
    const { request, resolve } = await resolver.call(1);
    expect(request).to.include({ scope: 'selection', source: 'Teh cat' });
    expect(texts(element, '.rte-asked').join(' ')).to.equal('Teh cat');
    resolve('A cat');
    await click(element, 'Reject');
    await type('!');
    expect(element.value).to.equal('<p>Teh <strong>cat</strong></p><p>Other words!</p>');
  });

  it('leaves the caret alone if a result applies itself while the writer types elsewhere', async () => {
    const resolver = heldResolver();
    const element = await opened(resolver, { autoRun: true });
    const { model } = element.editor;
    model.change((writer) => writer.setSelection(model.document.getRoot().getChild(1), 'end'));
    element.focus();
    await type(' wor');
    (await resolver.call()).resolve({ result: 'The cat', autoRun: true });
    await isClosed(element);
    await type('ds');
    expect(element.value).to.equal('<p>The <strong>cat</strong></p><p>Other words</p>');
  });

  it('applies an edited result with Ctrl+Enter in the instruction field too', async () => {
    const element = await opened(() => 'The cat', { autoRun: true });
    await edit(element, 'A dog');
    await press('Escape');
    await isClosed(element);
    await press('Control+j');
    await until(() => focused().matches('.result-field'));
    await clickOn(await one(element, '.instruction'));
    await press('Control+Enter');
    await isClosed(element);
    expect(textOf(await one(element, '.ck-content p'))).to.equal('A dog');
  });

  it('replaces the last instruction by one that is typed on the next opening', async () => {
    const resolver = heldResolver();
    const element = await opened(resolver);
    await type('formal');
    await press('Escape');
    await isClosed(element);
    await press('Control+j');
    await until(() => focused().matches('.instruction'));
    await type('shorter\n');
    expect((await resolver.call()).request.prompt).to.equal('shorter');
  });

  it('does not retry on the whole document once its words are deleted', async () => {
    const resolver = heldResolver();
    const element = await opened(resolver, { autoRun: true });
    (await resolver.call()).resolve('The cat');
    await control(element, 'Apply');
    element.editor.execute('delete');
    await click(element, 'Retry');
    await one(element, '.dialog [role="alert"]');
    expect(resolver.calls).to.have.length(1);
  });

  it('streams, offers nothing after Stop, and can retry', async () => {
    const resolver = heldResolver();
    const element = await opened(resolver, { autoRun: true });
    const { request } = await resolver.call();
    request.onDelta('The <i>c');
    await until(() => texts(element, '.pane')[0] === 'The <i>c');
    await click(element, 'Stop');
    expect([request.signal.aborted, all(element, '.actions'), texts(element, '.badge')]).to.eql([
      true,
      [],
      ['Incomplete'],
    ]);
    await click(element, 'Retry');
    (await resolver.call(1)).resolve('The cat');
    await control(element, 'Apply');
  });

  it('shows why a reply was cut short, and does not offer Apply', async () => {
    const element = await opened(() => ({ result: 'The', finishReason: 'length' }), { autoRun: true });
    expect(textOf(await one(element, '.dialog [role="alert"]'))).to.contain('length limit');
    expect([all(element, '.actions'), element.value]).to.eql([[], UNCHANGED]);
  });

  it('switches scope, and takes any language', async () => {
    const resolver = heldResolver();
    const element = await opened(resolver, { presetMode: 'translate' });
    expect(all(element, 'datalist option').length).to.be.at.least(7);
    await type('Klingon');
    await click(element, 'Whole document');
    await click(element, 'Generate');
    expect((await resolver.call()).request).to.include({
      language: 'Klingon',
      scope: 'document',
      source: 'Teh cat\n\nOther',
    });
  });

  it('sends no prompt on the Enter that confirms an IME candidate', async () => {
    const resolver = heldResolver();
    await opened(resolver);
    for (const fields of [{ isComposing: true }, { keyCode: 229 }]) {
      focused().dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter', bubbles: true, ...fields }));
    }
    await type('x\n');
    expect((await resolver.call()).request.prompt).to.equal('x');
    expect(resolver.calls).to.have.length(1);
  });

  it('can be maximised, and stops its request when closed with Escape', async () => {
    const resolver = heldResolver();
    const element = await opened(resolver, { autoRun: true });
    const toggles = record(element, 'ai-panel-toggle');
    await click(element, 'Maximise');
    expect((await one(element, '.dialog')).offsetWidth).to.be.above(innerWidth - 50);
    await press('Escape');
    await isClosed(element);
    expect([toggles, resolver.calls[0].request.signal.aborted]).to.eql([
      [{ panel: 'dialog', open: false }],
      true,
    ]);
  });

  it('lists custom modes, as the menu does custom actions', async () => {
    const resolver = heldResolver();
    const element = await editorWith(BEFORE, {
      aiToolkitResolver: resolver,
      aiToolkitActions: [{ id: 'pirate', title: '<b>Pirate</b>' }],
    });
    element.aiToolkit.registerDialogMode({ id: 'haiku', title: 'Haiku' });
    await click(element, 'Ask AI');
    await click(element, '<b>Pirate</b>');
    element.aiToolkit.openDialog();
    await click(element, 'Haiku');
    await click(element, 'Generate');
    await resolver.call(1);
    expect(resolver.calls.map(({ request }) => request.mode)).to.eql(['pirate', 'haiku']);
  });

  it('can be placed by the page, before its editor, and reflects open', async () => {
    const dialog = page('<ai-ask-dialog for="late"></ai-ask-dialog>').firstChild;
    const element = await editorWith(BEFORE, { id: 'late' });
    element.aiToolkit.openDialog();
    await one(dialog, '.dialog');
    expect([dialog.hasAttribute('open'), all(element, 'ai-ask-dialog')]).to.eql([true, []]);
    dialog.open = false;
    await isClosed(dialog);
    dialog.setAttribute('open', '');
    await one(dialog, '.dialog');
  });

  it('works inside a modal dialog that clips its content', async () => {
    const modal = page(
      '<dialog style="overflow:hidden;width:420px;height:150px;padding:0"><rte-editor value="<p>Very very good</p>"></rte-editor></dialog>',
    ).firstChild;
    const element = modal.firstChild;
    await element.ready;
    modal.showModal();
    element.aiToolkit.openDialog({ presetMode: 'rewrite', autoRun: true });
    await click(element, 'Apply');
    expect([element.value, modal.open]).to.eql(['<p>Good</p>', true]);
  });
});
