import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { editorWith } from '../support/editor.js';
import { check, documents } from '../support/random-documents.mjs';

const COMMANDS = [
  ...`enter enter shiftEnter delete deleteForward bold bulletedList numberedList indentList outdentList blockQuote codeBlock
    horizontalLine insertTable insertTableRowBelow insertTableColumnLeft removeTableRow removeTableColumn mergeTableCellRight
    splitTableCellHorizontally setTableRowHeader setTableColumnHeader toggleTableCaption removeFormat undo undo redo`.split(
    /\s+/,
  ),
  ['insertText', { text: 'new ' }],
  ['insertText', { text: ' ' }],
  ['heading', { value: 'heading3' }],
  ['alignment', { value: 'center' }],
  ['link', '/elsewhere'],
  ['listStart', { startIndex: 4 }],
  ['listStyle', { type: 'square' }],
  ['listReversed', { reversed: true }],
];
const step = fc.record({
  command: fc.constantFrom(...COMMANDS),
  at: fc.nat(9999),
  length: fc.constantFrom(0, 0, 0, 3, 40),
});

function run({ editor }, { command, at, length }) {
  const { model, commands } = editor;
  const places = [
    ...model.createRangeIn(model.document.getRoot()).getPositions({ singleCharacters: true }),
  ].filter(
    (place) =>
      model.schema.checkChild(place, '$text') &&
      !/[\udc00-\udfff]/.test(place.textNode?.data[place.offset - place.textNode.startOffset]),
  );
  const [start, end] = [0, length].map(
    (more) => places[Math.min((at % places.length) + more, places.length - 1)],
  );
  if (start) model.change((writer) => writer.setSelection(writer.createRange(start, end)));
  const [name, ...args] = [command].flat();
  const { isEnabled } = commands.get(name);
  editor.execute(name, ...args);
  return isEnabled && name;
}

describe('the cached value', function () {
  this.timeout(300_000);

  it("is CKEditor's own output after any edits, in lists and tables too", async () => {
    const element = await editorWith();
    const used = new Set();
    await check(
      120,
      documents(2, 5),
      fc.array(step, { minLength: 25, maxLength: 30 }),
      async (html, steps) => {
        element.value = html;
        for (const each of steps) {
          used.add(run(element, each));
          expect(element.value).to.equal(element.editor.getData({ skipListItemIds: true }));
        }
      },
    );
    expect([...used]).to.include.members(COMMANDS.map((command) => [command].flat()[0]));
  });
});
