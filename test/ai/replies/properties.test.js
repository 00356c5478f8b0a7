import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { withPlainEdges } from '../../source/support.js';
import { editorWith, suggest } from '../../support/editor.js';
import { check, documents, replies, typeInto, typing, wordsIn } from '../../support/random-documents.mjs';

const RUNS = Number(globalThis.RUNS ?? 120);
const count = (text, pattern) => text.match(pattern)?.length ?? 0;

/** The images, and for each table its rows and cells. A table may go, but only as a whole. */
function fixtures(html) {
  const [tables, rows, cells] = [/<table/g, /<tr/g, /<td/g].map((pattern) => count(html, pattern));
  return [count(html, /<img/g), rows - tables, cells - 2 * tables];
}

describe('over random documents and replies', function () {
  this.timeout(300_000);
  let element;
  beforeEach(async () => (element = await editorWith()));

  async function load(html) {
    await element.aiToolkit.clearSuggestions();
    element.value = '';
    element.value = html;
    return element.value;
  }
  const undo = () => element.editor.execute('undo');
  const undoAll = () => {
    while (element.editor.commands.get('undo').isEnabled) undo();
  };

  it('accepting all yields the reply’s words, and undo the original', () =>
    check(RUNS, documents(), replies({ structural: true }), async (html, reply) => {
      const original = await load(html);
      let sent;
      const suggestions = await suggest(element, (request) => ({
        result: (sent = reply(request)),
        format: 'text',
      }));
      expect(element.value).to.equal(original);
      expect(element.aiToolkit.acceptAll()).to.have.length(suggestions.length);
      expect(wordsIn(element.value)).to.eql(sent.match(/\S+/g));
      expect(fixtures(element.value)).to.eql(fixtures(original));
      if (suggestions.length) undo();
      expect(element.value).to.equal(original);
      expect(element.aiToolkit.getSuggestions()).to.have.length(suggestions.length);
    }));

  it('a reply that changes only words keeps every block and its attributes', () =>
    check(RUNS, documents(), replies({ structural: false, most: 2 }), async (html, reply) => {
      const blocks = (value) => value.match(/<\/?(?:p|h2|ul|ol|li|td|blockquote)\b[^>]*>/g);
      const original = await load(html);
      await suggest(element, reply);
      element.aiToolkit.acceptAll();
      expect(blocks(element.value)).to.eql(blocks(original));
    }));

  it('rejecting all leaves the original, with nothing to undo', () =>
    check(RUNS / 4, documents(), replies({ structural: true }), async (html, reply) => {
      const original = await load(html);
      await suggest(element, reply);
      element.aiToolkit.rejectAll();
      expect(element.value).to.equal(original);
      expect(element.editor.commands.get('undo').isEnabled).to.equal(false);
      expect([...element.editor.model.markers]).to.eql([]);
    }));

  it('accepting in any order gives the same result', () =>
    check(
      RUNS,
      documents(),
      replies({ structural: true, least: 2 }),
      fc.infiniteStream(fc.nat(99)),
      async (html, reply, picks) => {
        await load(html);
        await suggest(element, reply);
        element.aiToolkit.acceptAll();
        const together = element.value;
        undoAll();
        const ids = element.aiToolkit.getSuggestions().map(({ id }) => id);
        while (ids.length)
          expect(
            element.aiToolkit.acceptSuggestion(ids.splice(picks.next().value % ids.length, 1)[0]),
          ).to.equal(true);
        expect(element.value).to.equal(together);
      },
    ));

  it('no character typed before or after the reply is lost', () =>
    check(
      RUNS,
      documents(),
      replies({ structural: true }),
      typing,
      typing,
      async (html, reply, meanwhile, afterwards) => {
        const original = await load(html);
        await suggest(element, (request) => {
          for (const step of meanwhile) typeInto(element, step);
          return reply(request);
        });
        for (const step of afterwards) typeInto(element, step);
        const typed = element.value;
        const accepted = element.aiToolkit.acceptAll();
        expect(count(element.value, /§/g)).to.equal(count(typed, /§/g));
        // CKEditor adds to tables and bullets, and joins lists. The value has them as they were given.
        const added =
          /<figure class="table">|<\/figure>|<\/?tbody>| class="ck-list-marker[^"]*"|<\/([ou]l)><\1>/g;
        const rendered = element.editor.getData({ skipListItemIds: true });
        expect(element.value.replace(added, '')).to.equal(withPlainEdges(rendered).replace(added, ''));
        if (accepted.length) undo();
        expect(element.value).to.equal(typed);
        undoAll();
        expect(element.value).to.equal(original);
        expect(element.aiToolkit.getSuggestions('outdated')).to.eql([]);
      },
    ));

  it('large batches, with typing around them, undo and redo exactly', () =>
    check(
      RUNS / 10,
      documents(25, 30),
      fc.array(fc.tuple(typing, replies({ structural: true, least: 60, most: 70 })), {
        minLength: 2,
        maxLength: 2,
      }),
      async (html, rounds) => {
        const undoStack = () => element.editor.commands.get('undo')._stack;
        const history = [await load(html)];
        for (const [steps, reply] of rounds) {
          for (const step of steps) {
            typeInto(element, step);
            history[undoStack().length] = element.value;
          }
          await suggest(element, reply);
          element.aiToolkit.acceptAll();
          history[undoStack().length] = element.value;
        }
        for (const direction of ['undo', 'redo', 'undo']) {
          while (element.editor.commands.get(direction).isEnabled) {
            element.editor.execute(direction);
            expect(element.value).to.equal(history[undoStack().length]);
          }
        }
      },
    ));
});
