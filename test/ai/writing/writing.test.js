import { expect } from '@open-wc/testing';
import { deleteDatabase, putAll, readAll } from '../../support/database.js';
import {
  all,
  caretAt,
  click,
  clickOn,
  editorWith,
  failureOf,
  heldResolver,
  one,
  pause,
  press,
  record,
  replacing,
  suggest,
  texts,
  type,
  until,
} from '../../support/editor.js';

const mend = replacing(['teh', 'the'], ['zorblat', 'sorbet'], ['quux', 'quiz']);

function checker() {
  const sources = [];
  const resolver = (request) => {
    sources.push(request.source);
    return { result: mend(request), reason: 'Spelling.' };
  };
  return Object.assign(resolver, { sources });
}

const underlined = (element) => texts(element, '.rte-flagged');
const untilUnderlined = (element, ...words) =>
  until(() => String(underlined(element)) === String(words), `underlines on ${words}`);
const grey = (element) => all(element, '[data-rte-completion]')[0]?.dataset.rteCompletion;

function copied({ editor }) {
  editor.execute('selectAll');
  const clipboardData = new DataTransfer();
  editor.ui.getEditableElement().dispatchEvent(new ClipboardEvent('copy', { clipboardData, bubbles: true }));
  return clipboardData.getData('text/html');
}

describe('live checking', () => {
  beforeEach(deleteDatabase);
  afterEach(deleteDatabase);

  it('underlines in changed blocks only, spares the word being typed, and stores nothing', async () => {
    const liveCheck = checker();
    const element = await editorWith('<p>Old teh.</p><p>New</p>', {
      liveCheck,
      aiToolkitPersistenceKey: 'k',
    });
    caretAt(element, 'New');
    await type(' teh and teh');
    await untilUnderlined(element, 'teh');
    expect(liveCheck.sources.at(-1)).to.equal('New teh and teh');
    const { length: asked } = liveCheck.sources;
    await press('Home');
    await untilUnderlined(element, 'teh', 'teh');
    expect(liveCheck.sources).to.have.length(asked);
    expect(element.aiToolkit.getSuggestions().map(({ actionId }) => actionId)).to.eql(['live', 'live']);
    expect(element.value).to.equal('<p>Old teh.</p><p>New teh and teh</p>');
    expect(all(element, '.status-bar .line')).to.eql([]);

    await clickOn(await one(element, '.rte-flagged'));
    await until(() => texts(element, '.rte-balloon')[0].includes('Replace “teh” with “the”.Spelling.'));
    await expect(element).to.be.accessible();
    await click(element, 'Accept');
    expect(element.value).to.equal('<p>Old teh.</p><p>New the and teh</p>');
    await press('Control+z');
    await untilUnderlined(element, 'teh', 'teh');
    expect(copied(element)).to.equal(element.value);
    await element.aiToolkit.saveSuggestionLedger();
    expect(await readAll()).to.eql([]);

    // What is asked for takes the place of an underline, and is stored.
    await suggest(element, replacing(['New teh', 'New the']), 'proofread', { scope: 'document' });
    expect(element.aiToolkit.getSuggestions().map(({ actionId }) => actionId)).to.eql(['proofread', 'live']);
    element.readonly = true;
    await untilUnderlined(element);
  });

  it('remembers Ignore and Add to dictionary, and reads a released dictionary', async () => {
    await putAll(await (await fetch('/test/storage/fixtures/dictionary-v1.json')).json());
    const liveCheck = checker();
    const element = await editorWith('<p>A</p>', { liveCheck });
    caretAt(element, 'A');
    await type(' zorblat teh quux here');
    await untilUnderlined(element, 'teh', 'quux');
    await clickOn(await one(element, '.rte-flagged'));
    await click(element, 'Ignore');
    await press('Alt+ArrowDown');
    await click(element, 'Add to dictionary');
    await untilUnderlined(element);
    await until(async () => (await readAll()).length === 2);
    expect((await readAll())[0]).to.eql([['', 'word', 'quux'], { version: 1, value: { word: 'quux' } }]);
    caretAt(element, 'here');
    await type('.');
    await until(() => liveCheck.sources.at(-1).endsWith('.'));
    await pause(100);
    expect(underlined(element)).to.eql([]);
  });

  it('makes a fix the person’s own suggestion in suggest mode, and is silent in comment mode', async () => {
    const element = await editorWith('<p>On teh way</p>', { liveCheck: checker(), editMode: 'suggest' });
    caretAt(element, 'way');
    await type(' to teh sea');
    await untilUnderlined(element, 'teh', 'teh');
    const findings = () => element.aiToolkit.getSuggestions().filter(({ actionId }) => actionId === 'live');
    for (const { id } of findings()) element.aiToolkit.acceptSuggestion(id);
    expect(element.value).to.equal('<p>On teh way</p>');
    expect(element.aiToolkit.getSuggestions().map(({ origin }) => origin)).to.eql(['person', 'person']);
    await press('Control+z');
    await untilUnderlined(element, 'teh');
    await press('Control+y');
    await untilUnderlined(element);
    caretAt(element, 'sea');
    await type(' of quux ');
    await untilUnderlined(element, 'quux');
    const { id } = element.aiToolkit.addSuggestion({ quote: 'On', text: 'Along' });
    element.aiToolkit.acceptSuggestion(id);
    await pause();
    await untilUnderlined(element, 'quux');
    element.editMode = 'comment';
    await until(() => !findings().length);
    element.editMode = 'edit';
    element.aiToolkit.acceptAll();
    expect(element.value).to.equal('<p>Along the way to the sea of quux </p>');
  });
});

describe('autocomplete', () => {
  it('offers grey text at the end of a block, which Tab takes as one undo step', async () => {
    const resolver = heldResolver();
    const value = `<p>${'Far away. '.repeat(200)}Near.</p><ul><li>One</li><li>We</li></ul>`;
    const element = await editorWith(value, { autocomplete: true, aiToolkitResolver: resolver });
    const errors = record(element, 'ai-error');
    caretAt(element, 'We');
    await type(' ');
    const first = await resolver.call();
    await type('m');
    expect(first.request.signal.aborted).to.equal(true);
    first.resolve('late');
    const { request, resolve } = await resolver.call(1);
    expect(request.mode).to.equal('complete');
    expect(request.source).to.match(/Near\.\n\nOne\n\nWe m$/);
    expect(request.documentText.length).to.be.at.most(800);
    resolve('eet <b>now</b>.\nMore');
    expect(await until(() => grey(element))).to.equal('eet <b>now</b>.');
    const typed = value.replace('We', 'We m');
    expect(element.value).to.equal(typed);
    await press('Tab');
    expect([element.value, grey(element)]).to.eql([
      value.replace('We', 'We meet &lt;b&gt;now&lt;/b&gt;.'),
      undefined,
    ]);
    await press('Control+z');
    expect(element.value).to.equal(typed);
    await press('Tab');
    expect(element.value).to.include('<li>One<ul><li>We m</li>');

    caretAt(element, 'One', 1);
    await type('x');
    await pause(800);
    expect([resolver.calls.length, errors]).to.eql([2, []]);
  });

  it('leaves a line that starts with a slash to the slash menu', async () => {
    const resolver = heldResolver();
    const element = await editorWith('<p>We</p>', { autocomplete: true, aiToolkitResolver: resolver });
    for (const slash of ['/', '／']) {
      element.value = `<p>We</p><p>${slash}</p>`;
      caretAt(element, slash);
      await type('h');
      await pause(800);
    }
    expect(resolver.calls).to.eql([]);
  });

  it('waits for an input method, goes with Esc, and is suggested in suggest mode', async () => {
    const element = await editorWith('<p>We</p>', { autocomplete: true, editMode: 'suggest' });
    const requests = record(element, 'ai-request');
    const compose = (phase) =>
      element.editor.ui.getEditableElement().dispatchEvent(new CompositionEvent(phase, { bubbles: true }));
    caretAt(element, 'We');
    compose('compositionstart');
    element.editor.execute('insertText', { text: ' go' });
    await pause(800);
    expect(requests).to.eql([]);
    compose('compositionend');
    await until(() => grey(element));
    await press('Escape');
    expect(grey(element)).to.equal(undefined);
    await type(',');
    await until(() => grey(element));
    await press('Tab');
    expect(element.value).to.equal('<p>We</p>');
    element.aiToolkit.acceptAll();
    expect(element.value).to.equal('<p>We go, and a model would go on from here.</p>');
  });
});

describe('writing aids', () => {
  it('go quiet when they fail, and say so once', async () => {
    const modes = [];
    const aiToolkitResolver = ({ mode }) => (modes.push(mode), Promise.reject(new Error('Down')));
    const element = await editorWith('<p>A</p>', { liveCheck: true, autocomplete: true, aiToolkitResolver });
    const [errors, aiErrors] = [record(element, 'rte-error'), record(element, 'ai-error')];
    caretAt(element, 'A');
    await type('b');
    await until(() => texts(element, '.told')[0] === 'Live checking is not available right now.');
    await type('c');
    await pause(900);
    expect([modes, errors.length, aiErrors]).to.eql([['complete', 'proofread'], 2, []]);
    expect(element.value).to.equal('<p>Abc</p>');
  });

  it('hold requests and suggestions to a style guide that is set while the editor runs', async () => {
    const element = await editorWith('<p>E-mail us a note at Acme.</p>');
    const styleGuide = { terms: [{ use: 'email', avoid: ['e-mail'], note: 'No hyphen.' }], keep: ['Acme'] };
    const requests = record(element, 'ai-request');
    const codesOf = ({ warnings }) => warnings.map(({ code }) => code);
    await suggest(element, replacing(['note', 'e-mail']));
    expect(requests[0].request).not.to.have.property('styleGuide');

    const error = await failureOf(() => (element.styleGuide = { terms: [{ use: 'email' }] }));
    expect([error.code, element.styleGuide]).to.eql(['invalid-option', null]);
    expect(error.message).to.include('terms[0].avoid');
    element.styleGuide = styleGuide;
    await element.ready;
    expect(element.aiToolkit.getSuggestions().map(codesOf)).to.eql([['style-guide']]);
    expect((await suggest(element, replacing(['Acme', 'Apex']))).map(codesOf)).to.eql([['style-guide']]);
    expect(requests[1].request.styleGuide).to.eql(styleGuide);
    element.aiToolkit.rejectAll();

    const [found] = await element.aiToolkit.checkStyle();
    expect(found).to.deep.include({ original: 'E-mail', text: 'Email', reason: 'No hyphen.', warnings: [] });
    await element.aiToolkit.clearSuggestions();
    await click(element, 'Ask AI');
    await click(element, 'Check style');
    await until(() => element.aiToolkit.acceptAll().length);
    expect([element.value, requests.length]).to.eql(['<p>Email us a note at Acme.</p>', 2]);

    await click(element, 'Ask AI');
    await click(element, 'Change tone');
    await until(() => texts(element, '.hint')[0]?.startsWith('Name a tone'));
    expect(requests).to.have.length(2);
  });
});
