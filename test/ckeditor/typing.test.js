import { expect } from '@open-wc/testing';
import { all, caretAt, editorWith, load, press, suggest, type } from '../support/editor.js';

describe('Markdown shortcuts', () => {
  async function typed(element, text) {
    element.value = '<p>So</p>';
    caretAt(element, 'So');
    await type(` ${text}`);
    return element.value.replaceAll('&nbsp;', ' ').slice('<p>So '.length, -'</p>'.length);
  }

  it('leave arithmetic, names and patterns as they are typed', async () => {
    const element = await editorWith();
    for (const text of ['2 * 3 * 4 = 24', '2 ** 3 ** 4', 'a_b_c', '_ a _', '~~ a ~~', '*.a, *.b', 'I`m a`s'])
      expect(await typed(element, text)).to.equal(text);
    element.value = '';
    await type('1999. A');
    expect(element.value.replace('&nbsp;', ' ')).to.equal('<p>1999. A</p>');
  });

  it('still format what is meant as emphasis, or as a list', async () => {
    const element = await editorWith();
    expect(await typed(element, '2 * 3 *a b* **c** _d_ ~~e~~ `f g`')).to.equal(
      '2 * 3 <i>a b</i> <strong>c</strong> <i>d</i> <s>e</s> <code>f g</code>',
    );
    element.value = '';
    await type('1. A');
    expect(element.value).to.equal('<ol><li>A</li></ol>');
  });

  it('do not fire when an accepted suggestion adds one character', async () => {
    const element = await editorWith('<p>A colr *x*</p>');
    await suggest(element, 'A color *x*');
    caretAt(element, '*x*');
    element.aiToolkit.acceptAll();
    expect(element.value).to.equal('<p>A color *x*</p>');
  });
});

describe('a code block', () => {
  const block = (classes, text = 'a') => `<pre><code class="${classes}">${text}</code></pre>`;

  it('is labelled with the language of its class, and keeps that class alone', async () => {
    const element = await editorWith();
    for (const [classes, label] of [
      ['language-js', 'JavaScript'],
      ['language-python', 'Python'],
      ['hljs language-c++', 'C++'],
      ['language-json', 'JSON'],
      ['language-rust', 'Rust'],
      ['language-text', 'Plain text'],
      ['language-plaintext language-ts', 'TypeScript'],
    ]) {
      element.value = block(classes);
      expect(all(element, '.ck-content pre')[0].dataset.language).to.equal(label);
      expect(element.editor.getData().match(/language-/g)).to.have.length(1);
      caretAt(element, 'a');
      await type('b');
      expect(element.value).to.equal(block(classes, 'ab'));
    }
  });

  it('has only the new language after another is chosen', async () => {
    const element = await editorWith(block('language-js'));
    expect(element.editor.commands.get('codeBlock').value).to.equal('javascript');
    element.editor.execute('codeBlock', { language: 'python', forceValue: true });
    expect(element.value).to.equal(block('language-python'));
  });
});

for (const [dir, other, start, end] of [
  ['ltr', 'rtl', 'right', 'left'],
  ['rtl', 'ltr', 'left', 'right'],
]) {
  describe(`in an editor that runs ${dir}, a block that runs ${other}`, () => {
    const PARAGRAPH = `<p dir="${other}">One</p>`;
    const styleOf = (element, selector) => getComputedStyle(all(element, `.ck-content ${selector}`)[0]);
    async function editing(html) {
      const element = await editorWith(html, { dir });
      caretAt(element, 'One');
      return element;
    }

    it('can be aligned to either side', async () => {
      const element = await editing(PARAGRAPH);
      const command = element.editor.commands.get('alignment');
      expect(command.value).to.equal(start);
      for (const value of [end, 'center', end]) {
        command.execute({ value });
        expect([command.value, styleOf(element, 'p').textAlign]).to.eql([value, value]);
        await load(element, element.value);
        expect([command.value, styleOf(element, 'p').textAlign]).to.eql([value, value]);
      }
      command.execute({ value: start });
      expect(element.value).to.equal(PARAGRAPH);
    });

    it('is indented from its own start, also if it inherits its direction', async () => {
      const auto = `<p dir="auto">${other === 'rtl' ? 'א ' : ''}One</p>`;
      const element = await editing(PARAGRAPH);
      for (const [html, selector] of [
        [PARAGRAPH, 'p'],
        [auto, 'p'],
        [`<div dir="${other}"><h2>One</h2><p>Two</p></div>`, 'h2'],
        [`<ul dir="${other}"><li>One</li><li>Two</li></ul>`, 'ul'],
      ]) {
        await load(element, html);
        caretAt(element, 'One', 0);
        element.editor.execute('indent');
        const { marginInlineStart, marginInlineEnd } = styleOf(element, selector);
        expect([marginInlineStart, marginInlineEnd], html).to.eql(['40px', '0px']);
        await load(element, element.value);
        caretAt(element, 'One', 0);
        element.editor.execute('outdent');
        expect(element.value).to.equal(html);
      }
    });

    it('keeps its direction as a list, a heading and a quote', async () => {
      const element = await editing(PARAGRAPH);
      for (const [command, options, expected] of [
        ['bulletedList', {}, `<ul dir="${other}"><li>One</li></ul>`],
        ['numberedList', {}, `<ol dir="${other}"><li>One</li></ol>`],
        ['numberedList', {}, PARAGRAPH],
        ['heading', { value: 'heading2' }, `<h2 dir="${other}">One</h2>`],
        ['paragraph', {}, PARAGRAPH],
        ['blockQuote', {}, `<blockquote dir="${other}">${PARAGRAPH}</blockquote>`],
        ['blockQuote', {}, PARAGRAPH],
      ]) {
        element.editor.execute(command, options);
        expect(element.value, command).to.equal(expected);
      }
    });

    it('passes its direction on to the paragraph that Enter starts', async () => {
      const element = await editing(`<h2 dir="${other}">One</h2>`);
      await type('\n- Two\n\nThree');
      expect(element.value).to.equal(
        `<h2 dir="${other}">One</h2><ul dir="${other}"><li>Two</li></ul><p dir="${other}">Three</p>`,
      );
      await press('Control+z');
      expect(element.value).not.to.contain('Three');
    });
  });
}
