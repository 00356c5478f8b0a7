// `src/ckeditor/internals` uses private members of CKEditor, and replaces a few of its methods. After an upgrade, these
// tests name the file and the member that has moved.
import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { test } from 'node:test';
import { newPage, pageWith, startSite, visit } from '../e2e/support.mjs';

const FOLDER = 'src/ckeditor/internals';

/** For each file, what it takes for granted. Each function runs in the page, on a running CKEditor, and must return true. */
const ASSUMPTIONS = {
  'add-plugins.ts': {
    'plugins._add(Plugin, instance) registers a plugin'({ plugins }) {
      class Late {}
      const instance = new Late();
      plugins._add(Late, instance);
      return plugins.get(Late) === instance;
    },
  },
  'data-conversion.ts': {
    'data.set() calls parse(), and data.get() calls stringify()'({ data }) {
      const calls = [];
      const stock = { parse: data.parse, stringify: data.stringify };
      for (const name in stock) data[name] = (...given) => (calls.push(name), stock[name](...given));
      data.set('<p>Text</p>');
      data.get();
      Object.assign(data, stock);
      return calls[0] === 'parse' && calls.at(-1) === 'stringify';
    },
  },
  'exact-undo.ts': {
    'undo and redo call _undo(batch, reverting), and list their batches in createdBatches'(editor) {
      editor.execute('insertText', { text: 'a' });
      return ['undo', 'redo'].every((name) => {
        const command = editor.commands.get(name);
        const stock = command._undo;
        let given = [];
        command._undo = (...batches) => stock(...(given = batches));
        editor.execute(name);
        command._undo = stock;
        return given.length === 2 && command.createdBatches.has(given[1]);
      });
    },
  },
  'inverses.ts': {
    'removed nodes go to the root $graveyard, and the inverse takes them from its sourcePosition'({ model }) {
      const block = model.document.getRoot().getChild(0);
      const batch = model.change((writer) => (writer.remove(writer.createRangeIn(block)), writer.batch));
      return batch.operations[0].getReversed().sourcePosition.root.rootName === '$graveyard';
    },
  },
  'link-endings.ts': {
    'Enter calls _checkAndApplyAutoLinkOnRange(range) with the block that it has ended'(editor) {
      const [autoLink, block] = [editor.plugins.get('AutoLink'), editor.model.document.getRoot().getChild(0)];
      const stock = autoLink._checkAndApplyAutoLinkOnRange;
      let given;
      autoLink._checkAndApplyAutoLinkOnRange = (range) => (given = range);
      editor.model.change((writer) => writer.setSelection(block, 'end'));
      editor.execute('enter');
      autoLink._checkAndApplyAutoLinkOnRange = stock;
      return given?.end.parent === block && given.end.isAtEnd;
    },
  },
  'model.ts': {
    'the model fires _afterChanges once, when _pendingChanges is empty and there is no _currentWriter'({
      model,
    }) {
      const states = [];
      const note = () => states.push([model._pendingChanges.length, !!model._currentWriter]);
      model.once('_afterChanges', note);
      model.change(note);
      return String(states) === '1,true,0,false';
    },
    '_clone(true) copies an element with its text'({ model }) {
      const copy = model.document.getRoot().getChild(0)._clone(true);
      return copy.parent === null && copy.getChild(0).data === 'Text';
    },
  },
  'sandbox.ts': {
    'undo is enabled while its _stack has a step'(editor) {
      const undo = editor.commands.get('undo');
      editor.execute('insertText', { text: 'a' });
      const wasEnabled = undo.isEnabled;
      undo._stack = [];
      undo.refresh();
      return wasEnabled && !undo.isEnabled;
    },
    'undo reads later operations through history.getOperations()'(editor) {
      const { history } = editor.model.document;
      let isRead = false;
      editor.execute('insertText', { text: 'a' });
      history.getOperations = (...given) => {
        isRead = true;
        return Object.getPrototypeOf(history).getOperations.apply(history, given);
      };
      editor.execute('undo');
      delete history.getOperations;
      return isRead;
    },
    'the buffer of each typing command keeps its undo step in _batch, and counts it in _size': ({
      commands,
    }) =>
      ['insertText', 'delete', 'deleteForward'].every((name) => {
        const { buffer } = commands.get(name);
        const { batch } = buffer;
        buffer.input(1);
        const isKept = buffer._batch === batch && buffer._size === buffer.size;
        buffer._batch = null;
        return isKept && buffer.batch !== batch;
      }),
  },
  'source-view.ts': {
    'the source view keeps its area in _replacedRoots, and its text in _dataFromRoots'({ plugins }) {
      const plugin = plugins.get('SourceEditing');
      plugin.isSourceEditingMode = true;
      const texts = [plugin._replacedRoots.get('main').dataset.value, plugin._dataFromRoots.get('main')];
      plugin.isSourceEditingMode = false;
      return texts.every((text) => text === '<p>Text</p>');
    },
  },
  'tooltips.ts': {
    'the tooltip manager has stopListening()': ({ ui }) =>
      typeof ui.tooltipManager.stopListening === 'function',
  },
  'trailing-space.ts': {
    'loading calls _processDomInlineNodes(parent, nodes), and a node has _remove()'({ data }) {
      const { domConverter } = data.htmlProcessor;
      const stock = domConverter._processDomInlineNodes;
      let isAsExpected = false;
      domConverter._processDomInlineNodes = (parent, nodes, options) => {
        isAsExpected ||= parent?.localName === 'p' && nodes[0]?.data === 'a' && !!nodes[0]._remove;
        stock(parent, nodes, options);
      };
      data.htmlProcessor.toView('<p>a</p>');
      domConverter._processDomInlineNodes = stock;
      return isAsExpected;
    },
    'the converter has _isBlockDomElement() and _isPreFormatted()'({ data: { htmlProcessor } }) {
      const { domConverter } = htmlProcessor;
      const code = htmlProcessor.toView('<pre>a</pre>').getChild(0).getChild(0);
      return (
        domConverter._isBlockDomElement(document.createElement('hr')) && domConverter._isPreFormatted(code)
      );
    },
  },
  'transformed-undo.ts': {
    'undo makes its change through _undo() alone'(editor) {
      const command = editor.commands.get('undo');
      const stock = command._undo;
      editor.execute('insertText', { text: 'a' });
      const { version } = editor.model.document;
      command._undo = (_batch, reverting) => command.createdBatches.add(reverting);
      editor.execute('undo');
      command._undo = stock;
      return editor.model.document.version === version;
    },
  },
  'undo-steps.ts': {
    'the last entry of _stack has the batch that undo reverts'({ model, commands }) {
      const block = model.document.getRoot().getChild(0);
      const batch = model.change((writer) => (writer.appendText('a', block), writer.batch));
      return commands.get('undo')._stack.at(-1).batch === batch;
    },
  },
  'view-focus.ts': {
    'editor.focus() calls editing.view.focus()'(editor) {
      const { view } = editor.editing;
      const stock = view.focus;
      let isCalled = false;
      view.focus = () => (isCalled = true);
      editor.focus();
      view.focus = stock;
      return isCalled;
    },
  },
};

test('every file of internals, and every private name that it uses, has an assumption', () => {
  assert.deepEqual(Object.keys(ASSUMPTIONS), readdirSync(FOLDER).sort());
  for (const [file, assumptions] of Object.entries(ASSUMPTIONS)) {
    const used = readFileSync(`${FOLDER}/${file}`, 'utf8').match(/(?<=[.']|^ +)_[a-z]\w+/gm) ?? [];
    const stated = Object.keys(assumptions).join();
    assert.deepEqual([file, used.filter((name) => !stated.includes(name))], [file, []]);
  }
});

test('CKEditor is as internals takes it to be', async (t) => {
  const site = await startSite(t, pageWith('<rte-editor id="editor"></rte-editor>'));
  const page = await visit(await newPage(t), `${site}/page`);
  for (const [file, assumptions] of Object.entries(ASSUMPTIONS))
    for (const [assumption, check] of Object.entries(assumptions))
      await t.test(`${file}: ${assumption}`, async () => {
        // A method's text is a function only inside an object.
        const code = String(check).startsWith("'") ? `Object.values({ ${check} })[0]` : `(${check})`;
        await page.evaluate(() => window.editor.editor.setData('<p>Text</p>'));
        const holds = await page.evaluate(`${code}(window.editor.editor)`);
        assert.equal(holds, true, `CKEditor has changed, so ${FOLDER}/${file} must be adapted.`);
      });
});
