import { expect } from '@open-wc/testing';
import { expectSaved, markdownEditor } from '../ckeditor/markdown-support.js';
import { screenOf } from '../review/support.js';
import {
  all,
  caretAt,
  click,
  clickOn,
  editorWith,
  load,
  one,
  press,
  texts,
  type,
  until,
} from '../support/editor.js';
import { FORMS } from './forms.js';
import { addNote, clipboard, readPage, selectIn } from './support.js';

const BOTH = 'One[1: First.] and two.[2: Second.] End.';

describe('footnotes', () => {
  it('are added from the toolbar, the slash menu and the keyboard, and typed in without the mouse', async () => {
    const element = await editorWith('<p>One two.</p>', { toolbar: 'footnote' });
    expect(element.editor.plugins.has('RteNoteKeeper')).to.equal(false);
    caretAt(element, 'two.');
    await click(element, 'Footnote');
    await one(element, '.rte-note-mark');
    await type('Last.');
    expect(element.value.replaceAll(/-\w{5}"/g, '-x"')).to.equal(
      '<p>One two.<a href="#fn-x" id="fnref-x" role="doc-noteref"><sup>1</sup></a></p><section class="footnotes" role="doc-endnotes"><hr><ol><li id="fn-x">Last.<a href="#fnref-x" role="doc-backlink">↩︎</a></li></ol></section>',
    );
    await press('Control+Alt+f');
    await type(' Three.');
    caretAt(element, 'One');
    await press('Control+Alt+f');
    await type('A\nB\n\n,');
    expect(readPage(element.value)).to.equal('One[1: A¶B], two.[2: Last.] Three.');
    await press('ArrowLeft');
    await press('ArrowLeft');
    await press('Enter');
    await press('End');
    await type('C');
    await press('Control+Alt+f');
    caretAt(element, 'Three.');
    await type('\n/footn');
    await until(() => texts(element, '[role=option]').includes('Footnote'));
    await type('\nNew');
    expect(readPage(element.value)).to.equal('One[1: A¶BC], two.[2: Last.] Three.¶[3: New]');
  });

  for (const [name, html] of Object.entries(FORMS))
    it(`keep the markup of ${name}`, async () => {
      const element = await editorWith(html);
      const { editor } = element;
      const undoAll = () => {
        while (editor.commands.get('undo').isEnabled) editor.execute('undo');
        expect(element.value).to.equal(html);
      };
      expect([element.value, all(element, '.rte-note-mark').length]).to.eql([html, 2]);
      selectIn(element, 0, 4);
      editor.execute('insertText', { text: ',' });
      caretAt(element, 'Second');
      editor.execute('insertText', { text: 's' });
      expect(element.value).to.equal(html.replace(' and', ', and').replace('Second', 'Seconds'));
      undoAll();

      caretAt(element, ' and');
      await addNote(element, 'New.');
      expect(readPage(element.value)).to.equal('One[1: First.] and[2: New.] two.[3: Second.] End.');
      const added = /(?<=and)<.*?(?= two)|<li [^>]*-\w{5}"[^]*?<\/li>\n?/g;
      expect(element.value.replace(added, '')).to.equal(
        html.replace('>2<', '>3<').replace('reference 2', 'reference 3'),
      );
      expect(element.value).to.match(/and(?:<sup>)?<a [^>]*role="doc-noteref"/);
      undoAll();

      selectIn(element, 0, 3, 4);
      const cut = clipboard(element, 'cut');
      expect(readPage(element.value)).to.equal('One and two.[1: Second.] End.');
      caretAt(element, 'End.');
      clipboard(element, 'paste', cut);
      expect(readPage(element.value)).to.equal('One and two.[1: Second.] End.[2: First.]');
      selectIn(element, 0, 0);
      clipboard(element, 'paste', cut);
      expect(readPage(element.value)).to.equal('[1: First.]One and two.[2: Second.] End.[3: First.]');
      expect(all(element, '.rte-notice')).to.eql([]);
      undoAll();

      selectIn(element, 0, 3, 14);
      editor.execute('delete');
      expect(element.value.trim()).to.equal('<p>One End.</p>');
      undoAll();
    });

  it('say so when a note goes with its mark, and go when their note does', async () => {
    const element = await editorWith(FORMS.ours);
    selectIn(element, 0, 4);
    await press('Backspace');
    await until(() => texts(element, '.rte-note-opener').includes('First.'));
    await press('Backspace');
    expect(readPage(element.value)).to.equal('One and two.[1: Second.] End.');
    expect(texts(element, '.rte-notice span')).to.eql([
      'The note “First.” was removed with its mark. Undo brings it back.',
    ]);
    await press('Control+z');
    expect([element.value, all(element, '.rte-notice')]).to.eql([FORMS.ours, []]);

    caretAt(element, 'Second.');
    for (let left = 'Second.'.length + 1; left; left--) await press('Backspace');
    await type('!');
    expect(readPage(element.value)).to.equal('One[1: First.] and two.! End.');
  });

  it('are not joined or taken out of their list by a key', async () => {
    const element = await editorWith(FORMS.ours);
    for (const [text, offset, key] of [
      ['Second.', 0, 'Backspace'],
      ['First.', 0, 'Backspace'],
      ['First.', 6, 'Delete'],
      ['Second.', 7, 'Delete'],
      ['End.', 4, 'Delete'],
      ['Second.', 0, 'Tab'],
    ]) {
      caretAt(element, text, offset);
      await press(key);
      expect(element.value, `${key} in ${text}`).to.equal(FORMS.ours);
    }
    caretAt(element, 'First.');
    element.editor.execute('blockQuote');
    element.pasteHTML('<p>A</p><p>B</p><p>C</p>');
    expect(readPage(element.value)).to.equal('One[1: First.A¶B¶C] and two.[2: Second.] End.');
    await press('ArrowRight');
    expect(screenOf(element)).to.contain('¶|Second.');
    await clickOn(all(element, '.rte-note-backlink')[0]);
    expect(screenOf(element)).to.contain('One▣| and');
  });

  it('follow a mark that is dragged, and a paste into a document without notes', async () => {
    const element = await editorWith(FORMS.pandoc);
    const { editing, model } = element.editor;
    selectIn(element, 0, 0, 4);
    const [copy, dataTransfer] = [clipboard(element, 'copy'), new DataTransfer()];
    expect(copy.getData('text/plain')).to.not.contain('First');
    const text = editing.view.getDomRoot().firstChild;
    text.dispatchEvent(new DragEvent('dragstart', { dataTransfer, bubbles: true }));
    const { right, top, height } = text.getBoundingClientRect();
    Object.defineProperties(dataTransfer, {
      effectAllowed: { value: 'copyMove' },
      dropEffect: { value: 'move' },
    });
    const at = { clientX: right - 5, clientY: top + height / 2 };
    text.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true, ...at }));
    expect(readPage(element.value)).to.equal('and two.[1: Second.] End.One[2: First.]');
    expect(element.value).to.contain('<li id="fn1" role="doc-endnote"><p>First.<a href="#fnref1"\nclass=');
    expect([model.document.getRoot().childCount, all(element, '.rte-notice')]).to.eql([2, []]);

    const other = await editorWith('<p>A «»B</p><p>C</p>');
    clipboard(other, 'paste', copy);
    expect(readPage(other.value)).to.equal('A One[1: First.]B¶C');
  });

  it('leave an unusual document alone until its notes are edited, and flag a note without a mark', async () => {
    const odd = FORMS.ours.replace(/<a href="#fn1".*?<\/a>/, '');
    const element = await editorWith(FORMS.ours);
    await load(element, odd);
    caretAt(element, 'End');
    await type('s');
    expect(element.value).to.equal(odd.replace('End', 'Ends'));
    expect(texts(element, '[data-unmarked]')).to.eql(['First.↩︎']);
    await addNote(element, 'New.');
    expect(readPage(element.value)).to.equal('One and two.[1: Second.] Ends[2: New.]. | First.');
    await load(element, FORMS.ours);
    expect(readPage(element.value)).to.equal(BOTH);
  });

  it('are real notes in Markdown', async () => {
    const source = 'One[^1] and two.[^b] End.\n\n[^1]: First.\n[^b]: Second.\n';
    const element = await markdownEditor(source);
    caretAt(element, ' and');
    await press('Control+Alt+f');
    await type('New.');
    await press('Control+Alt+f');
    await type(',');
    expect(element.value.replace(/\n+/g, '\n')).to.equal(
      'One[^1] and[^2], two.[^b] End.\n[^1]: First.\n[^2]: New.\n[^b]: Second.\n',
    );
    await load(element, source);
    selectIn(element, 0, 0, 4);
    const cut = clipboard(element, 'cut');
    expect(element.value).to.equal('and two.[^b] End.\n\n[^b]: Second.\n');
    caretAt(element, 'End.');
    clipboard(element, 'paste', cut);
    clipboard(element, 'paste', cut);
    expect(element.value.replace(/\n+/g, '\n')).to.equal(
      'and two.[^b] End.One[^1]One[^2]\n[^b]: Second.\n[^1]: First.\n[^2]: First.\n',
    );

    await load(element, 'Plain.\n');
    caretAt(element, 'Plain.');
    await addNote(element, 'Only.');
    await expectSaved(element, 'Plain.[^1]\n\n[^1]: Only.\n');
    const page = new DataTransfer();
    page.setData('text/html', FORMS.pandoc);
    selectIn(element, 0, 7);
    clipboard(element, 'paste', page);
    await expectSaved(
      element,
      'Plain.[^1]One[^3] and two.[^2] End.\n\n[^1]: Only.\n\n[^3]: First.\n\n[^2]: Second.\n',
    );
  });
});
