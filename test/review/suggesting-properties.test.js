import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { COMMAND_NAMES, messyBlocks, run, shown, step } from '../source/support.js';
import { deleteDatabase } from '../support/database.js';
import { caretAt, editorWith, pause, press, record } from '../support/editor.js';
import { check } from '../support/random-documents.mjs';

const steps = (length) => fc.array(step, { minLength: length, maxLength: length });
const RUNS = 70;
const KEYED = '<p>One <b>bold</b></p><p>two</p><ul><li>item</li></ul>';
const KEYS =
  `a b Space Backspace Backspace Backspace Delete Enter ArrowLeft ArrowLeft ArrowRight ArrowRight Shift+ArrowLeft
  Shift+ArrowRight Home End Control+b Control+z`.split(/\s+/);
const OPTIONS = { aiToolkitEnabled: false, reviewEnabled: true, userName: 'Reviewer' };
const statusesOf = ({ review }) => review.getSuggestions('all').map(({ status }) => status);

/**
 * The order of a tag's attributes is no content, and nor is the format that an empty item's bullet has from the caret.
 * Comments show once nothing else is left, and only deleting everything directly takes them along.
 */
const contentOf = (element) =>
  shown(element)
    .replace(/<!--.*?-->\n?/g, '')
    .replace(/--ck-content-list-marker-[^;]*;| ?ck-list-marker-[\w-]+/g, '')
    .replace(/ (?:class|style)=""/g, '')
    .replace(/(?: [\w-]+="[^"]*")+/g, (attributes) =>
      attributes
        .match(/ [\w-]+="[^"]*"/g)
        .sort()
        .join(''),
    );

describe('the same random edits, in edit mode and in suggest mode', function () {
  this.timeout(600_000);
  let editing, suggesting, reloaded;
  let documents = 0;

  beforeEach(async () => {
    await deleteDatabase();
    const modes = ['edit', 'suggest', 'edit'];
    [editing, suggesting, reloaded] = await Promise.all(
      modes.map((editMode) => editorWith('', { ...OPTIONS, editMode })),
    );
    for (const element of [editing, suggesting, reloaded]) element.style.display = 'none';
  });

  /** A new editor would find the same: the source, and what the browser has stored under the key. */
  async function open(element, html, key) {
    element.aiToolkitPersistenceKey = '';
    await pause();
    element.value = '';
    element.value = html;
    element.aiToolkitPersistenceKey = key;
    await element.review.loadSuggestionLedger();
  }

  it('give the same content once all is accepted, and the source once all is rejected', async () => {
    const [used, inputs] = [new Set(), record(suggesting, 'input')];
    let count = 0;
    await check(RUNS, messyBlocks(false), steps(8), fc.nat(), async (blocks, each, choice) => {
      const [html, key] = [blocks.join('\n'), `document ${++documents}`];
      editing.editor.setData(html);
      await open(suggesting, html, key);
      const source = contentOf(editing);
      for (const one of each) {
        used.add(run(editing, one));
        run(suggesting, one);
        expect(suggesting.value).to.equal(html);
        if (one.at % 2) suggesting.review.getSuggestions();
      }
      const expected = contentOf(editing);
      expect(contentOf(suggesting), 'what is shown').to.equal(expected);
      await suggesting.review.saveSuggestionLedger();
      const suggestions = suggesting.review.getSuggestions();
      count += suggestions.length;
      expect(inputs).to.eql([]);

      await open(reloaded, html, key);
      expect(statusesOf(reloaded), 'after a reload').to.eql(suggestions.map(() => 'pending'));
      reloaded.editMode = 'suggest';
      expect(contentOf(reloaded), 'shown after a reload').to.equal(expected);
      reloaded.editMode = 'edit';
      expect(reloaded.value).to.equal(html);
      expect(reloaded.review.getSuggestions().map(({ id }) => id)).to.have.members(
        suggestions.map(({ id }) => id),
      );

      const decider = choice % 2 ? reloaded : suggesting;
      if (choice % 8 < 2) {
        decider.review.rejectAll();
        await pause();
        expect([decider.value, contentOf(decider)], 'rejected').to.eql([html, source]);
        return;
      }
      // In one step, or one by one in some other order.
      const order = suggestions.toSorted(
        (a, b) => ((choice >> suggestions.indexOf(a)) & 3) - ((choice >> suggestions.indexOf(b)) & 3),
      );
      const isAtOnce = choice % 8 < 5;
      if (isAtOnce) decider.review.acceptAll();
      else for (const { id } of order) decider.review.acceptSuggestion(id);
      expect(statusesOf(decider), 'accepted').to.eql(suggestions.map(() => 'accepted'));
      expect(contentOf(decider), 'accepted').to.equal(expected);
      inputs.length = 0;
      decider.editMode = 'edit';
      for (let left = isAtOnce ? Math.min(1, order.length) : order.length; left > 0; left--)
        decider.editor.execute('undo');
      expect(decider.value, 'undone').to.equal(html);
      suggesting.editMode = 'suggest';
      inputs.length = 0;
    });
    expect(COMMAND_NAMES.filter((name) => !used.has(name)).length).to.be.below(8);
    expect(count).to.be.above(2 * RUNS);
  });

  it('do so with real keystrokes too', async () => {
    const keys = fc.array(fc.constantFrom(...KEYS), { minLength: 30, maxLength: 30 });
    await check(4, keys, fc.constantFrom('One', 'two', 'item'), async (each, word) => {
      const models = [];
      for (const element of [editing, suggesting]) {
        await open(element, KEYED, `document ${++documents}`);
        element.style.display = '';
        caretAt(element, word);
        const { model } = element.editor;
        const states = [];
        for (const key of each) {
          await press(key);
          // The editor hears of a moved caret a moment later.
          if (/Arrow|Home|End/.test(key))
            await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
          states.push(`${key} ${model.document.selection.focus.path} ${contentOf(element)}`);
        }
        models.push(states);
      }
      models[0].forEach((state, at) => expect(models[1][at], `after ${models[0][at - 1]}`).to.equal(state));
      expect(suggesting.value).to.equal(KEYED);
      suggesting.review.acceptAll();
      expect(suggesting.value).to.equal(editing.value);
    });
  });
});
