import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { all, exported, textOf } from './support.mjs';
import { SEED } from '../support/seed.mjs';

const rowsOf = ({ body }) => all(body, /<w:tr>.*?<\/w:tr>/gs);
const columnCount = ({ body }) => all(body, /<w:gridCol /g).length;
const spansOf = (row) =>
  all(row, /<w:tc>.*?<\/w:tc>/gs).map((cell) => Number(/gridSpan w:val="(\d+)/.exec(cell)?.[1] ?? 1));

test('with a 2×2 merged cell and a row fully covered by spans, every row fills the grid', async () => {
  const file = await exported(
    '<table><tr><td rowspan=2 colspan=2>a<td rowspan=2>b<tr><tr><td>c<td>d<td>e</table>',
  );
  assert.deepEqual(rowsOf(file).map(spansOf), [
    [2, 1],
    [2, 1],
    [1, 1, 1],
  ]);
  assert.deepEqual(all(file.body, /vMerge w:val="(\w+)/g), ['restart', 'restart', 'continue', 'continue']);
  assert.equal(columnCount(file), 3);
});

test('any spans give full rows and keep every cell', async () => {
  const span = fc.constantFrom(1, 1, 2, 3, 0, -1, 100, 'x');
  const table = fc.array(fc.array(fc.tuple(span, span), { maxLength: 4 }), { maxLength: 5 });
  const fillsTheGrid = fc.asyncProperty(table, async (rows) => {
    const cell = ([across, down]) => `<td colspan=${across} rowspan=${down}>x`;
    const file = await exported(`<table>${rows.map((row) => `<tr>${row.map(cell).join('')}`).join('')}`);
    for (const row of rowsOf(file))
      assert.equal(
        spansOf(row).reduce((a, b) => a + b),
        columnCount(file),
      );
    assert.equal(textOf(file.body), 'x'.repeat(rows.flat().length));
  });
  await fc.assert(fillsTheGrid, { seed: SEED, numRuns: 80 });
});

for (const [html, repeats] of [
  ['<thead><tr><td>a<tr><td>b<tbody><tr><th>c', [true, true, false]],
  ['<tr><th>a<th>b<tr><th>c<td>d', [true, false]],
  ['<tr><th>a<tr><th>b', [false, false]],
  [`<thead>${'<tr><th>'.repeat(9)}`, Array(9).fill(false)],
]) {
  test(`the header rows of ${html} repeat`, async () => {
    const rows = rowsOf(await exported(`<table>${html}`));
    assert.deepEqual(
      rows.map((row) => row.includes('<w:tblHeader/>')),
      repeats,
    );
  });
}

test('a table too wide for Word keeps its text and is reported', async () => {
  const file = await exported(`<table><tr>${'<td>x'.repeat(64)}`);
  assert.deepEqual([file.texts.length, file.warnings], [64, ['table-flattened']]);
});

test('two tables in a row stay two', async () => {
  assert.match((await exported('<table><td>a</table><table><td>b</table>')).body, /<\/w:tbl><w:p>.*<w:tbl>/);
});
