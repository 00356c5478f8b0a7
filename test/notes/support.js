import { expect } from '@open-wc/testing';
import { editableOf } from '../ckeditor/markdown-support.js';

const wordsOf = (node) =>
  node.textContent
    .replace(/↩\ufe0e?/g, '')
    .replace(/\s+/g, ' ')
    .trim();

/**
 * What a reader of the plain page finds: its text, with each mark as `[number: note]`, and then any note without a
 * mark. It asserts that ids are unique, that each number is its note's place in the list, and that links lead back.
 */
export function readPage(html) {
  const page = new DOMParser().parseFromString(html, 'text/html');
  const ids = Array.from(page.querySelectorAll('[id]'), ({ id }) => id);
  expect(ids, html).to.eql([...new Set(ids)]);
  const items = [...page.querySelectorAll('li:is([id*=fn], [id^=note])')];
  expect(new Set(items.map(({ parentNode }) => parentNode)).size, html).to.be.below(2);
  const targetOf = (link) => page.getElementById(link.getAttribute('href').slice(1));
  const marks = [...page.querySelectorAll('a')].filter((link) => !link.textContent.includes('↩'));
  const unmarked = items.filter((item) => !marks.some((mark) => targetOf(mark) === item));
  for (const mark of marks) {
    const note = targetOf(mark);
    expect(mark.textContent, html).to.equal(String(items.indexOf(note) + 1));
    const backlink = note.querySelector('a');
    if (backlink) expect(targetOf(backlink), html).to.equal(mark);
  }
  for (const mark of marks) {
    const note = targetOf(mark);
    const lines = note.querySelector('p') ? [...note.querySelectorAll('p')] : [note];
    mark.replaceWith(`[${mark.textContent}: ${lines.map(wordsOf).join('¶')}]`);
  }
  const text = [...page.querySelectorAll('body > p')].map(wordsOf).join('¶');
  return [text, ...unmarked.map(wordsOf)].join(' | ');
}

/** Fires `copy`, `cut` or `paste`, and returns the clipboard. */
export function clipboard(element, type, clipboardData = new DataTransfer()) {
  editableOf(element).dispatchEvent(new ClipboardEvent(type, { clipboardData, bubbles: true }));
  return clipboardData;
}

/** Selects characters of a top-level block, in which a mark counts as one. */
export function selectIn(element, block, from, to = from) {
  const { model } = element.editor;
  element.focus();
  const at = (offset) => model.createPositionAt(model.document.getRoot().getChild(block), offset);
  model.change((writer) => writer.setSelection(writer.createRange(at(from), at(to))));
}

export async function addNote({ editor }, text) {
  await editor.execute('footnote');
  editor.execute('insertText', { text });
}
