import { expect } from '@open-wc/testing';
import { RichTextEditor } from '/dist/cdn/rte-ai-editor.js';
import {
  all,
  caretAt,
  clickOn,
  editorWith,
  failureOf,
  focused,
  nextUncaughtError,
  one,
  page,
  pause,
  press,
  record,
  takeWarnings,
  textOf,
  texts,
  type,
  until,
} from '../support/editor.js';

async function editorIn(html) {
  const container = page(html);
  const element = container.querySelector('rte-editor');
  await element.ready;
  return Object.assign([element, container.querySelector('form')], { container });
}
const dataOf = (form) => [...new FormData(form)];

describe('<rte-editor>', () => {
  describe('value', () => {
    const sources = {
      attribute: '<rte-editor value="<p>Hi</p>"><p>Not this</p></rte-editor>',
      textarea: '<rte-editor><textarea><p>Hi</p></textarea></rte-editor>',
      template: '<rte-editor><template><p>Hi</p></template></rte-editor>',
      'child markup': '<rte-editor> <p>Hi</p> <ai-review-drawer></ai-review-drawer></rte-editor>',
    };
    for (const [source, html] of Object.entries(sources)) {
      it(`starts from the ${source}`, async () =>
        expect((await editorIn(html))[0].value).to.equal('<p>Hi</p>'));
    }

    it('takes options that were set before the upgrade', async () => {
      const element = document.implementation.createHTMLDocument().createElement('rte-editor');
      Object.assign(element, { value: '<p>Early</p>', readonly: true, aiToolkitResolver: () => 'Late' });
      page('').append(element);
      expect(element.value).to.equal('<p>Early</p>');
      await element.ready;
      expect(element.isReadOnly).to.equal(true);
      expect((await element.aiToolkit.runQuickAction('rewrite'))[0].text).to.equal('Late');
    });

    it('takes a write made while it starts', async () => {
      const element = page('<rte-editor value="<p>Old</p>"></rte-editor>').firstChild;
      for (let turn = 0; element.state !== 'ready'; turn++, await pause())
        element.value = `<p>New</p><!--${turn}-->`;
      expect(textOf(element.editor.ui.getEditableElement())).to.equal('New');
    });

    it('fires input for typing and change on blur, and neither for a write', async () => {
      const element = await editorWith('<p>One</p>');
      const [inputs, changes] = [record(element, 'input'), record(element, 'change')];
      element.value = '<p>Two</p>';
      caretAt(element, 'Two');
      await type('!?');
      expect(inputs).to.eql([{ value: '<p>Two!</p>' }, { value: '<p>Two!?</p>' }]);
      expect(changes).to.eql([]);
      await clickOn(page('<input>').firstChild);
      expect(changes).to.eql([{ value: '<p>Two!?</p>' }]);
      element.value = null;
      expect(element.value).to.equal('');
    });

    it('keeps caret and text when bound two ways', async () => {
      const element = await editorWith('<p>Start end</p>');
      element.addEventListener('input', ({ detail }) => (element.value = detail.value));
      caretAt(element, 'Start ');
      await type('a ');
      await press('Control+b');
      await type('b ');
      expect(element.value).to.equal('<p>Start a <strong>b </strong>end</p>');
    });

    it('lets no input event of a field inside leak out', async () => {
      const element = await editorWith('<p>«One»</p>');
      const inputs = record(element, 'input');
      element.focus();
      await press('Control+k');
      await until(() => focused().localName === 'input');
      await type('abc');
      expect(focused().value).to.equal('abc');
      expect(inputs).to.eql([]);
    });
  });

  describe('in a form', () => {
    it('submits, and one reset restores the initial value', async () => {
      const [element, form] = await editorIn(
        '<form><rte-editor name="body" value="<p>A</p>"></rte-editor></form>',
      );
      caretAt(element, 'A');
      await type('B');
      expect(dataOf(form)).to.eql([['body', '<p>AB</p>']]);
      form.reset();
      expect(dataOf(form)).to.eql([['body', '<p>A</p>']]);
    });

    it('is submitted once when a child textarea has the same name', async () => {
      const [element, form] = await editorIn(
        '<form><rte-editor name="body"><textarea name="body">A</textarea></rte-editor></form>',
      );
      element.value = '<p>B</p>';
      expect(dataOf(form)).to.eql([['body', '<p>B</p>']]);
    });

    it('blocks submit while required and empty, with a message, and takes the focus', async () => {
      const [element, form] = await editorIn('<form><rte-editor name="body" required></rte-editor></form>');
      expect(form.reportValidity()).to.equal(false);
      expect(element.validationMessage).to.equal('Please fill in this field.');
      expect(document.activeElement).to.equal(element);
      await type('x');
      expect(form.checkValidity()).to.equal(true);
      element.setCustomValidity('Too short');
      expect(element.validity.customError).to.equal(true);
    });

    it('follows a disabled fieldset', async () => {
      const [element, form] = await editorIn(
        '<form><fieldset disabled><rte-editor name="body" value="A"></rte-editor></fieldset></form>',
      );
      expect([element.isReadOnly, dataOf(form)]).to.eql([true, []]);
      form.firstChild.disabled = false;
      expect([element.isReadOnly, dataOf(form).length]).to.eql([false, 1]);
    });

    it('takes its name and its focus from a label', async () => {
      const { 0: element, container } = await editorIn(
        '<label for="e">Story</label><rte-editor id="e"></rte-editor>',
      );
      await clickOn(container.firstChild);
      expect(focused()).to.equal(element.editor.ui.getEditableElement());
      expect(focused().ariaLabel).to.equal('Story');
    });
  });

  it('is read-only while any lock is held', async () => {
    const element = await editorWith('<p>A</p>');
    const states = [];
    for (const step of [
      () => element.enableReadOnlyMode('saving'),
      () => (element.readonly = true),
      () => element.disableReadOnlyMode('saving'),
      () => (element.readonly = false),
    ]) {
      step();
      states.push([element.isReadOnly, element.editor.isReadOnly]);
    }
    expect(states).to.eql([true, true, true, false].map((state) => [state, state]));
  });

  describe('options', () => {
    it('change while it runs, with the same editor', async () => {
      const element = await editorWith();
      const { editor } = element;
      Object.assign(element, {
        toolbar: ['bold'],
        height: 321,
        placeholder: 'Say it',
        theme: 'dark',
        config: {},
      });
      await element.updateComplete;
      await element.ready;
      const editable = editor.ui.getEditableElement();
      expect(element.editor).to.equal(editor);
      expect(editor.ui.view.toolbar.items.map(({ label }) => label)).to.eql(['Bold']);
      expect(editable.offsetHeight).to.equal(321);
      expect(editable.firstChild.dataset.placeholder).to.equal('Say it');
      expect(getComputedStyle(editable).colorScheme).to.equal('dark');
    });

    it('follow any language of CKEditor’s, and mirror the layout for Arabic', async () => {
      const element = await editorWith('<p>One</p>', { lang: 'pt-BR' });
      expect(texts(element, '.ck-button__label')).to.include.members(['Ask AI', 'Negrito']);
      element.lang = 'ar';
      await element.ready;
      element.aiToolkit.openReviewPanel();
      const [panel, text] = await Promise.all(
        ['.side-panel', '.ck-content'].map((selector) => one(element, selector)),
      );
      expect(panel.ariaLabel).to.match(/\p{sc=Arabic}/u);
      expect(panel.getBoundingClientRect().right).to.be.at.most(text.getBoundingClientRect().left);
    });

    it('change the language by starting again, with content and suggestions kept', async () => {
      const element = await editorWith('<p>Teh text</p>');
      const { id } = element.aiToolkit.addSuggestion({ quote: 'Teh', text: 'The' });
      element.lang = 'de-AT';
      await element.ready;
      expect(texts(element, '.ck-button__label')).to.include.members(['KI fragen', 'Fett']);
      expect(element.aiToolkit.acceptSuggestion(id)).to.equal(true);
      expect(element.value).to.equal('<p>The text</p>');
    });

    it('add plugins by name, class or function', async () => {
      const plugins = ({ Plugin }) => [
        'Highlight',
        class extends Plugin {
          static pluginName = 'Mine';
        },
      ];
      const { editor } = await editorWith('', { plugins });
      expect(['Highlight', 'Mine'].map((name) => editor.plugins.has(name))).to.eql([true, true]);
    });

    it('warn of an unknown toolbar item, and throw for a value of the wrong kind', async () => {
      const element = await editorWith('', { toolbar: 'bold blod' });
      expect(takeWarnings().join()).to.contain('"blod"');
      element.theme = 'blue';
      expect([element.theme, takeWarnings().length]).to.eql(['auto', 1]);
      expect((await failureOf(() => (element.aiToolkitResolver = '/api'))).code).to.equal('invalid-option');
      expect(element.aiToolkitResolver).to.equal(null);
    });

    it('can switch AI off', async () => {
      const [element] = await editorIn('<rte-editor ai-toolkit-enabled="false"></rte-editor>');
      expect([element.aiToolkit, all(element, '.rte-ask-ai')]).to.eql([undefined, []]);
    });
  });

  describe('life', () => {
    for (const delay of [undefined, 100]) {
      it(`keeps its text when moved ${delay ? 'later' : 'at once'}`, async () => {
        const element = await editorWith('<p>A</p>');
        caretAt(element, 'A');
        await type('B');
        element.remove();
        if (delay) await pause(delay);
        page('').append(element);
        await element.ready;
        caretAt(element, 'AB');
        await type('C');
        expect(element.value).to.equal('<p>ABC</p>');
      });
    }

    it('has one editor after mount, unmount and mount, and leaves nothing behind', async () => {
      const [container, element] = [page(''), document.createElement('rte-editor')];
      const outside = document.body.childElementCount;
      for (const wait of [0, 5]) {
        container.append(element);
        await pause(wait);
        element.remove();
        await pause(wait);
      }
      container.append(element);
      await element.ready;
      expect(all(element, '.ck-editor')).to.have.length(1);
      const { editor } = element;
      element.remove();
      await until(() => element.state === 'destroyed');
      expect([editor.state, all(element, '.ck'), document.body.childElementCount]).to.eql([
        'destroyed',
        [],
        outside,
      ]);
    });

    it('explains a start that fails, and the form still submits the content', async () => {
      const form = page(
        '<form><rte-editor name="body" value="<p>A</p>" license-key="wrong"></rte-editor></form>',
      ).firstChild;
      const errors = record(form, 'rte-error');
      // CKEditor also throws by itself, outside any promise.
      const thrown = nextUncaughtError();
      expect((await failureOf(form.firstChild.ready)).code).to.equal('invalid-license-key');
      expect(textOf(await one(form, '[role="alert"]'))).to.contain('licence key');
      expect(await thrown).to.contain('invalid-license-key');
      expect([errors.length, dataOf(form)]).to.eql([1, [['body', '<p>A</p>']]]);
    });
  });

  describe('new RichTextEditor()', () => {
    it('starts from an element’s content, with options', async () => {
      page('<div id="place"><p>Hi</p></div>');
      const element = new RichTextEditor('#place', { text_aiassist: 'Help me', readonly: true });
      await element.ready;
      expect([element.parentNode.id, element.value, element.isReadOnly]).to.eql(['place', '<p>Hi</p>', true]);
      expect(texts(element, '.rte-ask-ai')).to.eql(['Help me']);
    });

    it('keeps a textarea up to date', async () => {
      const form = page('<form><textarea name="body" required><p>A</p></textarea></form>').firstChild;
      const element = new RichTextEditor(form.firstChild);
      await element.ready;
      caretAt(element, 'A');
      await type('B');
      expect(dataOf(form)).to.eql([['body', '<p>AB</p>']]);
      form.reset();
      expect([element.value, element.required]).to.eql(['<p>A</p>', true]);
    });

    it('names a target that is not there', async () => {
      expect((await failureOf(() => new RichTextEditor('#nowhere'))).message).to.contain('#nowhere');
    });
  });
});
