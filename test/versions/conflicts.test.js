import { expect } from '@open-wc/testing';
import { all, caretAt, press, type, until } from '../support/editor.js';
import { openEditor, wording } from './support.js';

const on = (day, hour = 9) => `<p>Open on ${day} at ${hour}.</p><p>See you.</p>`;

/** An editor in which the writer has begun to type over “Monday”, and has then merged `theirs`. */
async function inConflict(theirs) {
  const element = await openEditor(on('Monday'));
  caretAt(element, 'Monday');
  await press('Control+Shift+ArrowLeft');
  await type('Tue');
  await element.mergeValue(theirs, { base: on('Monday'), author: 'Bob' });
  return element;
}

const pending = (element) => wording(element.review.getSuggestions('pending'));
const shows = (element, ...words) => until(() => String(pending(element)) === String(words));

describe('a conflict', () => {
  it('stays pending while the writer types on, and can then be accepted', async () => {
    const element = await inConflict(on('Friday', 10));
    const [{ id }] = element.review.getSuggestions();
    await type('sday');
    await shows(element, 'Tuesday → Friday');
    expect(element.value).to.equal(on('Tuesday', 10));
    element.review.acceptSuggestion(id);
    expect(element.value).to.equal(on('Friday', 10));
  });

  it('stays pending when the writer undoes their side', async () => {
    const element = await inConflict(on('Friday'));
    while (element.editor.commands.get('undo').isEnabled) await press('Control+z');
    await shows(element, 'Monday → Friday');
  });

  it('stays pending if the other side removed the block', async () => {
    const element = await inConflict('<p>See you.</p>');
    await type('s');
    await until(() => pending(element)[0]?.includes('Tues'));
    element.review.acceptAll();
    expect(element.value).to.equal('<p>See you.</p>');
  });

  it('does not come back once it is rejected', async () => {
    const element = await openEditor(on('Monday'));
    element.value = on('Tue', 8);
    const { conflicts } = await element.mergeValue(on('Friday', 10), { base: on('Monday') });
    element.review.rejectSuggestion(conflicts[1].id);
    caretAt(element, 'Tue');
    await type('s');
    await shows(element, 'Tues → Friday');
    expect(element.review.getSuggestions('all')).to.have.length(2);
  });

  it('is replaced by the other side’s newer words, and its card says what it is', async () => {
    const element = await inConflict(on('Friday'));
    await element.mergeValue(on('Saturday'), { base: on('Friday'), author: 'Bob' });
    expect(wording(element.review.getSuggestions('all'))).to.eql(['Tue → Saturday']);
    element.review.openReviewPanel();
    await until(() => all(element, '.signature')[0]?.textContent.includes('Conflict'));
  });
});

it('undoing a join keeps the order of the blocks', async () => {
  const element = await openEditor('<p>A</p><p>B</p><p>C</p>');
  caretAt(element, 'A');
  await press('Delete');
  await element.mergeValue('<p>AB</p><p>New</p><p>C</p>');
  await press('Control+z');
  expect(element.value).to.equal('<p>A</p><p>B</p><p>New</p><p>C</p>');
  await press('Control+y');
  expect(element.value).to.equal('<p>AB</p><p>New</p><p>C</p>');

  const source = '<p>A</p><p>B</p><hr><p>C</p>';
  element.value = source;
  caretAt(element, 'A');
  await press('Delete');
  caretAt(element, 'C', 0);
  for (const key of ['Backspace', 'Backspace', 'Control+z', 'Control+z']) await press(key);
  expect(element.value).to.equal(source);
});
