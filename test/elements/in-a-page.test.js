import { expect } from '@open-wc/testing';
import { emulateMedia } from '@web/test-runner-commands';
import { all, caretAt, editorWith, focused, one, press, type } from '../support/editor.js';

describe('the editor in a page', () => {
  it('is left by Escape and Tab, from a table, a list or code', async () => {
    const html =
      '<table><tr><td>cell</td><td>last</td></tr></table><ul><li>a</li><li>item</li></ul><pre><code>code</code></pre>';
    const element = await editorWith(html, { aiToolkitEnabled: false });
    const [before, after] = [1, 2].map(() => document.createElement('input'));
    element.before(before);
    element.after(after);
    for (const text of ['cell', 'last', 'item', 'code']) {
      for (const [key, target] of [
        ['Tab', after],
        ['Shift+Tab', before],
      ]) {
        caretAt(element, text);
        await press('Escape');
        await press(key);
        expect(focused() === target, `${key} from ${text}`).to.equal(true);
      }
    }
    expect(element.value).to.equal(html);
    caretAt(element, 'cell');
    await press('Tab');
    await type('next');
    expect(element.value).to.equal(html.replace('last', 'next'));
  });

  it('keeps typed characters from hotkeys that spare text fields, and passes shortcuts on', async () => {
    const element = await editorWith('<p>Tea:</p>');
    const search = element.parentNode.appendChild(document.createElement('input'));
    const [heard, stop] = [[], new AbortController()];
    const hotkey = (isField) => (event) => event.key === '/' && !isField(event.target) && search.focus();
    const { signal } = stop;
    document.addEventListener(
      'keydown',
      hotkey((target) => target.matches('input, [contenteditable]')),
      { signal },
    );
    document.addEventListener(
      'keydown',
      hotkey((target) => target.isContentEditable),
      { signal, capture: true },
    );
    document.addEventListener('keydown', ({ key }) => heard.push(key), { signal });
    caretAt(element, 'Tea:');
    await type('and/or');
    await press('Control+.');
    stop.abort();
    expect(element.value).to.equal('<p>Tea:and/or</p>');
    expect(heard).to.eql(['Control', '.']);
  });

  it('has a legible CKEditor badge in the dark theme', async () => {
    const element = await editorWith('<p>One</p>', { theme: 'dark' });
    element.focus();
    const name = await one(element, '.ck-powered-by path');
    expect(getComputedStyle(name).fill).to.equal(
      getComputedStyle(element.editor.ui.getEditableElement()).color,
    );
  });

  it('prints all its text, and no controls', async () => {
    const element = await editorWith('<p>Line</p>'.repeat(40), { height: 100 });
    await emulateMedia({ media: 'print' });
    try {
      const last = all(element, '.ck-content p').at(-1);
      expect(last.getBoundingClientRect().bottom).to.be.at.most(element.getBoundingClientRect().bottom);
      expect(all(element, 'button').filter((button) => button.checkVisibility())).to.have.length(0);
    } finally {
      await emulateMedia({ media: 'screen' });
    }
  });

  it('restarts for another regular expression or bound function, and not for an equal expression', async () => {
    const [one, two] = [() => 1, () => 2].map((callback) => callback.bind(null));
    const element = await editorWith('', { config: { own: { pattern: /a/i, callback: one } } });
    const restartsFor = async (own) => {
      const { editor } = element;
      element.config = { own };
      await element.ready;
      return element.editor !== editor;
    };
    expect(await restartsFor({ pattern: /a/i, callback: one })).to.equal(false);
    expect(await restartsFor({ pattern: /a/, callback: one })).to.equal(true);
    expect(await restartsFor({ pattern: /a/, callback: two })).to.equal(true);
  });

  it('reads a string in a property as it reads the attribute', async () => {
    const element = await editorWith('', {
      aiToolkitTimeout: '0',
      aiToolkitEnabled: 'false',
      recovery: 'false',
      readonly: '',
    });
    expect(element).to.include({
      aiToolkitTimeout: 0,
      aiToolkitEnabled: false,
      recovery: false,
      readonly: true,
    });
    expect(element.aiToolkit).to.equal(undefined);
  });
});
