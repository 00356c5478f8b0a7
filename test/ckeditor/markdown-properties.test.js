import { expect } from '@open-wc/testing';
import { randomFrom } from '../bench/generated-document.mjs';
import { all, load, pause } from '../support/editor.js';
import { SEED } from '../support/seed.mjs';
import { editableOf, markdownEditor } from './markdown-support.js';

const CASES = Number(globalThis.TEST_CASES) || 25;
const SOURCE = `---
title: A
---

One $x$

- [x] Two

  Three
  1. [ ] Four
- Five

> [!NOTE]
> Six

| A | B |
| - | -: |
| Seven | Eight |

<div>a</div>

Nine[^1]

[^1]: Ten
`;
const PASTED = [
  '<h2>a</h2><ul><li data-task="done">b</li></ul>',
  '<table><tr><td rowspan="2">c</td><td align="center">d</td></tr><tr><td><pre>e</pre></td></tr></table>',
  '<div data-markdown="front-matter" data-markdown-source="---%0Ab%3A%201%0A---"></div><p>f</p>',
  '<blockquote data-alert="tip"><p>g</p></blockquote><hr><video src="/v"></video>',
];
const COMMANDS = [
  ...`enter enter delete delete deleteForward todoList checkTask bulletedList numberedList indentList outdentList blockQuote
    codeBlock insertTable insertTableRowAbove removeTableRow insertTableColumnLeft`
    .split(/\s+/)
    .map((name) => [name]),
  ['heading', { value: 'heading2' }],
  ['alert', { value: 'warning' }],
  ['alignment', { value: 'center' }],
];

function editAtRandom(element, random) {
  const { model, commands } = element.editor;
  const pick = (list) => list[random(list.length)];
  const items = [...model.createRangeIn(model.document.getRoot()).getItems()];
  const blocks = items.filter((item) => item.is('element') && model.schema.checkChild(item, '$text'));
  const at = random(blocks.length);
  const start = model.createPositionAt(blocks[at], pick([0, 'end']));
  const last = random(4) ? undefined : blocks[at + 1];
  model.change((writer) =>
    writer.setSelection(writer.createRange(start, last && writer.createPositionAt(last, 'end'))),
  );
  const edit = random(5) ? pick(COMMANDS) : pick(PASTED);
  if (typeof edit === 'string') element.pasteHTML(edit);
  else commands.get(edit[0]).execute(edit[1]);
  return [start.path, !!last, edit];
}

/** The parts of the screen that Markdown has rules for. */
function shapeOf(element) {
  const inText = (selector, describe) => all(editableOf(element), selector).map(describe);
  return {
    boxes: inText('.rte-md-box', (box) => `${box.dataset.kind} ${box.textContent}`),
    tasks: inText('li', (item) =>
      Array.from(item.querySelectorAll(':scope > input'), ({ checked }) => checked),
    ).flat(),
    alerts: inText('[data-alert]', ({ dataset }) => dataset.label),
    cells: inText('th, td', (cell) => [
      cell.tagName,
      cell.childElementCount,
      cell.firstChild.style.textAlign,
      cell.textContent.replace(/[\s\u2060]/g, ''),
    ]),
  };
}

describe('random edits in Markdown', () => {
  it('show the boxes, tasks, alerts and tables that the value loads as', async () => {
    const [element, fresh] = [await markdownEditor(''), await markdownEditor('')];
    for (let round = 0; round < CASES; round++) {
      const [random, edits] = [randomFrom(SEED + round), []];
      await load(element, SOURCE);
      for (let step = 0; step < 4; step++) {
        edits.push(editAtRandom(element, random));
        fresh.value = element.value;
        expect(shapeOf(element), JSON.stringify(edits)).to.eql(shapeOf(fresh));
      }
      while (element.editor.commands.get('undo').isEnabled) element.editor.execute('undo');
      expect(element.value, JSON.stringify(edits)).to.equal(SOURCE);
      // The test runner gives up on a page that never answers.
      await pause();
    }
  }).timeout(CASES * 5000);
});
