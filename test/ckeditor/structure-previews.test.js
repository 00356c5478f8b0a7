import { expect } from '@open-wc/testing';
import { HOURS, SECTIONS, grid, op, ops, p } from '../replies/structure-cases.mjs';
import {
  all,
  caretAt,
  click,
  clickOn,
  editorWith,
  one,
  press,
  suggest,
  textOf,
  texts,
  until,
} from '../support/editor.js';

async function showing(html, reply, options) {
  const element = await editorWith(html, options);
  await suggest(element, reply);
  expect(element.value).to.equal(html);
  return element;
}

const rowsOf = (element) => all(element, '.ck-content tr').map((row) => [...row.cells].map(textOf).join('|'));

describe('the preview of', () => {
  it('formatting is on the words, and a link has both addresses', async () => {
    const element = await showing(
      SECTIONS,
      ops(
        { type: 'format-text', segment: 's7', quote: 'Call', bold: true },
        { type: 'format-text', segment: 's2', quote: 'the map', link: '/atlas' },
      ),
    );
    expect(getComputedStyle(await one(element, '.rte-as-bold')).fontWeight).to.equal('700');
    expect(texts(element, '.rte-label')).to.eql(['/map → /atlas']);
  });

  it('a move is at both ends, and is told to a screen reader in the page’s language', async () => {
    const element = await showing(p('One', 'Two'), op('move-blocks', { segments: ['s1'], after: 's2' }), {
      lang: 'de',
    });
    expect([texts(element, '.rte-moved'), texts(element, '.rte-arriving > *')]).to.eql([
      ['One'],
      ['Hierher verschoben', 'One'],
    ]);
    caretAt(element, 'Two');
    await press('Alt+ArrowDown');
    await until(() => texts(element, '[aria-live]').join().includes('Unter „Two“ verschieben'));
    await press('Alt+Enter');
    expect([element.value, all(element, '[data-suggestion]')]).to.eql([p('Two', 'One'), []]);
  });

  it('new rows is in the table’s body, in their order, and goes when they are rejected', async () => {
    const row = (after, day) => ({ type: 'insert-row', after, cells: [day, '1'] });
    const element = await showing(grid(...HOURS), ops(row('s1', 'Sun'), row('s7', 'Fri'), row('s7', 'Sat')));
    expect(rowsOf(element)).to.eql(['Day|Opens', 'Sun|1', 'Wed|11', 'Mon|9', 'Tue|10', 'Fri|1', 'Sat|1']);
    expect(all(element, 'tbody > .rte-row')).to.have.length(3);
    await clickOn(all(element, '.rte-row td').at(-1));
    await click(element, 'Reject');
    expect(rowsOf(element)).to.eql(['Day|Opens', 'Sun|1', 'Wed|11', 'Mon|9', 'Tue|10']);
  });

  it('a new column is in each row, and that of one that goes is struck', async () => {
    const element = await showing(
      grid(HOURS[0], HOURS[1]),
      ops(
        { type: 'insert-column', after: 's1', cells: ['Room', '4'] },
        { type: 'remove-column', segment: 's2' },
      ),
    );
    expect([rowsOf(element), texts(element, '.rte-removed')]).to.eql([
      ['Day|Room|Opens', 'Wed|4|11'],
      ['Opens', '11'],
    ]);
  });
});
