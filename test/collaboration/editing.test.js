import { expect } from '@open-wc/testing';
import * as Y from '/dist/cdn/yjs.js';
import {
  all,
  caretAt,
  editorWith,
  nextUncaughtError,
  once,
  pause,
  press,
  record,
  takeWarnings,
  texts,
  type,
  until,
} from '../support/editor.js';
import { Person, peopleWith, sync } from './support.js';

const TEXT = "<p class='a'>One two</p>\n<p>Three</p>";

/** Types without the keyboard, which only one editor can have. */
function insert({ element }, after, text) {
  const { model } = element.editor;
  const item = [...model.createRangeIn(model.document.getRoot()).getItems()].find(({ data }) =>
    data?.includes(after),
  );
  model.change((writer) =>
    writer.setSelection(item.parent, item.startOffset + item.data.indexOf(after) + after.length),
  );
  element.editor.execute('insertText', { text });
}

describe('editing together', () => {
  it('keeps the caret at its words, also when a colleague types right there', async () => {
    const people = await peopleWith(TEXT);
    const [ada, ben] = people;
    const inputs = record(ada.element, 'input');
    caretAt(ada.element, 'One');
    await type(' a');
    await sync(people);
    insert(ben, 'One a', ' BEN');
    insert(ben, 'O', 'O');
    await sync(people);
    await type('nd');
    expect(await sync(people)).to.equal(TEXT.replace('One', 'OOne and BEN'));
    expect(inputs.map(({ remote }) => !!remote)).to.deep.equal([false, false, true, false, false]);
  });

  it('undoes and redoes only its own edits, and puts the caret after them', async () => {
    const people = await peopleWith(TEXT);
    const [ada, ben] = people;
    caretAt(ada.element, 'Three');
    ada.element.editor.execute('insertTable', { rows: 1, columns: 1 });
    await type('mine');
    await sync(people);
    insert(ben, 'mine', ' yours');
    const withTable = await sync(people);
    await press('Control+z');
    expect(await sync(people)).to.equal(withTable.replace('mine', ''));
    await press('Control+z');
    expect(await sync(people)).to.match(/^<p class='a'>One two<\/p>\n<p>Three<\/p>\s*<p> yours<\/p>$/);
    for (const key of ['Control+y', 'Control+y']) await press(key);
    expect(await sync(people)).to.equal(withTable);
    await type('!');
    expect(await sync(people)).to.equal(withTable.replace('mine ', 'mine !'));
  });

  it('applies a suggestion once when two accept it together, and undo makes it pending again', async () => {
    const people = await peopleWith(TEXT, 2, { aiToolkitPersistenceKey: `together-${Math.random()}` });
    const [ada, ben] = people.map(({ element }) => element.review);
    ada.addSuggestion({ quote: 'two', text: 'two and a half' });
    ada.addSuggestion({ quote: 'Three', text: 'Four' });
    await until(() => ben.getSuggestions().length === 2);
    ada.acceptAll();
    ben.acceptSuggestion(ben.getSuggestions()[0].id);
    expect(await sync(people)).to.equal(TEXT.replace('two', 'two and a half').replace('Three', 'Four'));
    people[0].element.editor.execute('undo');
    expect(await sync(people)).to.equal(TEXT);
    await until(() => ada.getSuggestions().length === 2 && ben.getSuggestions().length === 2);
  });

  it('restores a revision for everyone, and keeps what a colleague types meanwhile', async () => {
    const people = await peopleWith(TEXT, 2, { revisionHistory: true });
    const [ada, ben] = people;
    const { id } = await ada.element.revisions.save({ name: 'Before' });
    insert(ada, 'One', ' more');
    await sync(people);
    insert(ben, 'Three', '!');
    await ada.element.revisions.restore(id);
    expect(await sync(people)).to.equal(TEXT.replace('Three', 'Three!'));
  });

  it('ignores a value that is written back late, and shares any other', async () => {
    const people = await peopleWith(TEXT);
    const [ada, ben] = people;
    const inputs = record(ada.element, 'input');
    insert(ada, 'One', '!');
    insert(ben, 'Three', '?');
    const value = await sync(people);
    for (const old of [inputs[0].value, TEXT]) ada.element.value = old;
    await pause();
    expect(await sync(people)).to.equal(value);
    ada.element.value = value.replace('two', 'four');
    insert(ben, 'Three', '?');
    await pause();
    expect(await sync(people)).to.equal(value.replace('two', 'four').replace('?', '??'));
  });

  it('takes a first value that comes late as the initial one', async () => {
    const people = await peopleWith(TEXT);
    people[1].element.value = '<p>Fetched from the database</p>';
    await pause();
    expect(await sync(people)).to.equal(TEXT);
    expect(takeWarnings().join()).to.include('value-ignored');
    const [alone] = await peopleWith('', 1);
    alone.element.value = TEXT;
    await pause();
    expect(Y.sourceOf(alone.doc)).to.equal(TEXT);
  });

  it('does not write the next document’s value into the one that it leaves', async () => {
    const [ada] = await peopleWith(TEXT, 1);
    const doc = new Y.Doc();
    Object.assign(ada.element, { value: '<p>Next</p>', collaboration: { doc } });
    await until(() => Y.sourceOf(doc) === '<p>Next</p>');
    expect(Y.sourceOf(ada.doc)).to.equal(TEXT);
  });

  it('does not start the next document with the text of the last', async () => {
    const [ada] = await peopleWith(TEXT, 1);
    const doc = new Y.Doc();
    ada.element.collaboration = { doc };
    await until(() => Y.sourceOf(doc) === '');
    ada.element.value = '<p>Fetched</p>';
    await until(() => Y.sourceOf(doc) === '<p>Fetched</p>');
    expect(Y.sourceOf(ada.doc)).to.equal(TEXT);
  });

  it('takes a write as an edit once the writer has typed, also in a page that started empty', async () => {
    const people = await peopleWith(TEXT);
    insert(people[1], 'One', '!');
    people[1].element.value += '<p>Signed</p>';
    await pause();
    expect(await sync(people)).to.equal(`${TEXT.replace('One', 'One!')}<p>Signed</p>`);
  });

  it('keeps what was typed before the editor went live', async () => {
    const [ada] = await peopleWith(TEXT.replace('Three', 'Newer'), 1);
    const element = await editorWith(TEXT);
    insert({ element }, 'One', ' early');
    const doc = new Y.Doc();
    Y.applyUpdate(doc, Y.encodeStateAsUpdate(ada.doc));
    element.collaboration = { doc };
    await until(() => element.connection === 'synced');
    expect([element.value, Y.sourceOf(doc)]).to.deep.equal(
      Array(2).fill("<p class='a'>One early two</p>\n<p>Newer</p>"),
    );
  });

  it('is locked while it restarts, and shares a value that is written meanwhile', async () => {
    const people = await peopleWith(TEXT);
    const { element } = people[0];
    const [old, locks] = [element.editor, []];
    element.addController({
      hostUpdated: () => element.editor && element.editor !== old && locks.push(element.isReadOnly),
    });
    element.addEventListener('rte-state-change', () => (element.value = `${TEXT}<p>Four</p>`), {
      once: true,
    });
    element.config = { placeholder: 'Another' };
    await once(element, 'rte-ready');
    expect([locks[0], element.isReadOnly]).to.deep.equal([true, false]);
    expect(await sync(people)).to.equal(`${TEXT}<p>Four</p>`);
  });

  it('shares what is typed in the source view when that closes', async () => {
    const people = await peopleWith(TEXT, 2, { toolbar: 'sourceEditing' });
    const [ada, ben] = people;
    const view = ada.element.editor.plugins.get('SourceEditing');
    view.isSourceEditingMode = true;
    all(ada.element, '.ck-source-editing-area textarea')[0].focus();
    await type('<!-- no');
    insert(ben, 'On', '-b-');
    ada.receive();
    await pause(100);
    expect([ada.element.connection, ben.inbox]).to.deep.equal(['saving', []]);
    expect(texts(ada.element, '.note').join()).to.include('when you close the source view');
    await type('te -->');
    view.isSourceEditingMode = false;
    expect(await sync(people)).to.equal(`<!-- note -->${TEXT.replace('On', 'On-b-')}`);
    ada.element.editor.execute('undo');
    expect(await sync(people)).to.equal(TEXT.replace('On', 'On-b-'));
  });

  it('holds back an edit that makes the document too large, until it is undone', async () => {
    const people = await peopleWith(TEXT);
    const [ada, ben] = people;
    const errors = record(ada.element, 'rte-error');
    insert(ada, 'One', '!');
    await sync(people);
    ada.element.editor.execute('insertImage', {
      source: `data:image/png;base64,${'A'.repeat(11 * 1024 * 1024)}`,
    });
    insert(ben, 'Three', '?');
    ada.receive();
    await until(() => texts(ada.element, '.note').join().includes('too large'));
    expect([errors[0].error.code, ben.inbox]).to.deep.equal(['value-too-large', []]);
    ada.element.editor.execute('undo');
    expect(await sync(people)).to.equal(TEXT.replace('One', 'One!').replace('Three', 'Three?'));
    expect(ada.element.connection).to.equal('synced');
  });

  it('merges the edits of a page that started the document before it heard of the others', async () => {
    const people = [];
    const [ada, ben] = [new Person(await editorWith(), people), new Person(await editorWith(), people)];
    await ada.open(`<h2>First</h2>${TEXT}`);
    await pause(5);
    await ben.open(TEXT);
    insert(ben, 'Three', ' more');
    await sync(people);
    await until(async () => (await sync(people)) === `<h2>First</h2>${TEXT.replace('Three', 'Three more')}`);
    expect(ada.doc.getMap('rte-ai-editor').size).to.equal(1);
  });

  it('neither runs nor keeps script from the shared text', async () => {
    const [ada] = await peopleWith(TEXT, 1);
    const [shared] = ada.doc.getMap('rte-ai-editor').values();
    shared.insert(4, '<img src=x onerror="window.hacked = 1"><script>window.hacked = 1</script>');
    await until(() => ada.value.includes('<img'));
    expect(ada.value).to.equal(TEXT.replace('One', 'One<img src=x>'));
    insert(ada, 'Three', '!');
    expect(Y.sourceOf(ada.doc)).to.equal(ada.value);
    await pause(100);
    expect(window.hacked).to.equal(undefined);
  });

  it('locks the text while the shared document is past the limits of a value', async () => {
    const [ada] = await peopleWith(TEXT, 1);
    const errors = record(ada.element, 'rte-error');
    const [shared] = ada.doc.getMap('rte-ai-editor').values();
    const deep = '<div>'.repeat(300);
    shared.insert(0, deep);
    await until(() => ada.element.isReadOnly);
    expect([errors[0].error.code, ada.value]).to.deep.equal(['value-too-deep', TEXT]);
    shared.delete(0, deep.length);
    await until(() => !ada.element.isReadOnly);
  });

  it('goes on after a crash, with what was typed meanwhile', async () => {
    const people = await peopleWith(TEXT);
    const [ada, ben] = people;
    insert(ada, 'One', '!');
    const [reported, restarted] = [nextUncaughtError(), once(ada.element, 'rte-restart')];
    const { model } = ada.element.editor;
    setTimeout(() => model.change((writer) => writer.insertText('x', model.document.getRoot(), 99)));
    await reported;
    insert(ben, 'Three', '?');
    ada.receive();
    await restarted;
    insert(ada, 'two', '.');
    expect(await sync(people)).to.equal("<p class='a'>One! two.</p>\n<p>Three?</p>");
  });

  it('shows who is here, with a name as text and a selection at its words', async () => {
    const doc = new Y.Doc();
    const awareness = new Y.awarenessProtocol.Awareness(doc);
    const element = await editorWith(TEXT, { collaboration: { doc, awareness }, userName: 'Ada' });
    const events = record(element, 'rte-peers');
    const other = new Y.awarenessProtocol.Awareness(new Y.Doc());
    const tell = (rte) => {
      other.setLocalState({ rte });
      const update = Y.awarenessProtocol.encodeAwarenessUpdate(other, [other.clientID]);
      Y.awarenessProtocol.applyAwarenessUpdate(awareness, update, 'remote');
    };
    const name = '<img src=x onerror=alert(1)>';
    // The paths are those of an editor that has one more paragraph above.
    const [anchor, focus] = [4, 7].map((at) => ({
      path: [1, at],
      before: 'One two'.slice(0, at),
      after: 'One two'.slice(at),
    }));
    tell({ name, editMode: 'suggest', selection: { anchor, focus } });
    const box = (await until(() => all(element, '.rte-peer-selection')[0])).getBoundingClientRect();
    const words = new Range();
    words.selectNodeContents(all(element, '.ck-editor__editable p')[0].firstChild);
    words.setStart(words.startContainer, 4);
    for (const side of ['left', 'right', 'top'])
      expect(box[side]).to.be.closeTo(words.getBoundingClientRect()[side], 1);
    expect(texts(element, '.rte-peer-name')).to.deep.equal([name]);
    expect(element.peers).to.deep.equal(events[0].peers);
    expect(element.peers[0]).to.include({ name, editMode: 'suggest' });
    expect(CSS.supports('color', element.peers[0].color)).to.equal(true);
    for (const selection of [7, { focus: { path: [-1, 1e9], before: '', after: '' } }])
      tell({ name: 5, selection });
    tell(null);
    expect([element.peers, all(element, '.rte-peer')]).to.deep.equal([[], []]);
    for (const each of [awareness, other]) each.destroy();
  });

  it('refuses a document from another copy of Yjs, and names the cause', async () => {
    const element = await editorWith(TEXT);
    const errors = record(element, 'rte-error');
    element.collaboration = { doc: { getMap() {} } };
    await until(() => errors.length);
    expect(errors[0].error.message).to.include('another copy of Yjs');
    expect(element.isReadOnly).to.equal(true);
  });
});
