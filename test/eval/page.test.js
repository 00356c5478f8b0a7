import { expect } from '@open-wc/testing';
import { promptResolver } from '../../src/prompts/index.ts';
import { selectionIn } from '../../src/server/eval/task.ts';
import { canonical } from '../../src/server/eval/expectation.ts';
import { judge } from '../../src/server/eval/judge.ts';
import { editorWith } from '../support/editor.js';
import { SETS, assertPinnedVerdicts, replayer } from './sets.js';

function select({ model }, text) {
  const items = [...model.createRangeIn(model.document.getRoot()).getItems()];
  const elements = items.filter((item) => item.is('element') && model.schema.checkChild(item, '$text'));
  const textOf = (element) => Array.from(element.getChildren(), ({ data = '\ufffc' }) => data).join('');
  const ranges = selectionIn(
    elements.map((element) => ({ text: textOf(element) })),
    text,
  );
  const [first = { block: 0, from: 0 }, last = { block: 0, to: 0 }] = [ranges[0], ranges.at(-1)];
  const start = model.createPositionAt(elements[first.block], first.from);
  const end = model.createPositionAt(elements[last.block], last.to);
  const cells = ranges.map(({ block }) => elements[block].findAncestor('tableCell'));
  // Dragging across cells selects them whole.
  const selection =
    cells.every(Boolean) && new Set(cells).size > 1
      ? [...new Set(cells)].map((cell) => model.createRangeOn(cell))
      : model.createRange(start, end);
  model.change((writer) => writer.setSelection(selection));
}

async function perform(element, task) {
  const { aiToolkit } = element;
  await aiToolkit.clearSuggestions();
  aiToolkit.chat.newConversation();
  element.value = task.html;
  expect(canonical(element.editor.getData({ skipListItemIds: true }))).to.equal(canonical(task.html));
  select(element.editor, task.select);
  const asking = task.chat
    ? aiToolkit.chat.sendMessage({ message: task.chat })
    : aiToolkit.runQuickAction('rewrite', { prompt: task.ask });
  const said = await asking.then(
    ({ message }) => ({ message }),
    ({ message }) => ({ error: message }),
  );
  expect(canonical(element.value), `${task.name} before Accept all`).to.equal(canonical(task.html));
  aiToolkit.acceptAll();
  return { ...said, html: element.value };
}

describe('recorded replies in the page', () => {
  for (const { name, tasks, fixture } of SETS) {
    it(`get their pinned verdicts for the ${name} tasks`, async () => {
      const replay = replayer(await (await fetch(fixture)).json());
      const [results, unrecorded] = [[], []];
      const aiToolkitResolver = promptResolver((prompt) => {
        const reply = replay(prompt);
        if (reply === undefined) unrecorded.push(tasks[results.length].name);
        return reply;
      });
      const element = await editorWith('', { aiToolkitResolver });
      for (const task of tasks) results.push([task.name, judge(task, await perform(element, task))]);
      assertPinnedVerdicts({ tasks }, results, unrecorded);
    }).timeout(300_000);
  }
});
