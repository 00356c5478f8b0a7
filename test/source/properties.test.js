import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { editorWith } from '../support/editor.js';
import { check, documents } from '../support/random-documents.mjs';
import { COMMAND_NAMES, messyBlocks, loadsAs, run, shown, step, withPlainEdges } from './support.js';

const steps = (length) => fc.array(step, { minLength: length, maxLength: length });

describe('the value, after random edits', function () {
  this.timeout(300_000);
  let element, second;

  beforeEach(async () => {
    [element, second] = await Promise.all([1, 2].map(() => editorWith('', { aiToolkitEnabled: false })));
    element.style.display = second.style.display = 'none';
  });

  function expectItLoads() {
    const [{ value }, expected] = [element, shown(element)];
    expect(!value || loadsAs(second, value, expected), `${value}\nshould load as\n${expected}`).to.equal(
      true,
    );
  }

  function expectUndoGives(html) {
    while (element.editor.commands.get('undo').isEnabled) element.editor.execute('undo');
    expect(element.value).to.equal(html);
  }

  it('loads to what the editor shows, and has the blocks that were not touched as they were', async () => {
    const root = element.editor.model.document.getRoot();
    const used = new Set();
    let untouched = 0;
    await check(40, messyBlocks(false), steps(6), async (blocks, each) => {
      // A rule between them, so that each is a block of its own in the editor too.
      const html = blocks.join('\n<hr class=gap>\n');
      element.editor.setData(html);
      expect(element.value).to.equal(html);
      const nodes = [...root.getChildren()];
      const states = nodes.map((node) => JSON.stringify(node));
      const gaps = nodes.flatMap((node, at) => (states[at].includes('"gap"') ? [at] : []));
      expect(gaps).to.have.length(blocks.length - 1);
      const isIntact = (number) => {
        const [from, to] = [(gaps[number - 1] ?? -1) + 1, gaps[number] ?? nodes.length];
        const now = nodes.slice(from, to);
        return now.every(
          (node, at) =>
            node.parent === root &&
            JSON.stringify(node) === states[from + at] &&
            node.previousSibling === (nodes[from + at - 1] ?? null) &&
            node.nextSibling === (nodes[from + at + 1] ?? null),
        );
      };
      for (const one of each) {
        used.add(run(element, one));
        expectItLoads();
        for (const block of blocks.filter((_, number) => isIntact(number))) {
          expect(element.value).to.contain(block);
          untouched++;
        }
      }
      expectUndoGives(html);
    });
    expect(untouched).to.be.above(300);
    expect([...used]).to.include.members(['insertText', 'bold', 'enter', 'delete', 'paste', 'move', 'undo']);
  });

  it('loads to what the editor shows when the source is malformed', async () => {
    await check(15, messyBlocks(true), steps(5), async (blocks, each) => {
      const html = blocks.join('\n');
      element.editor.setData(html);
      expect(element.value).to.equal(html);
      for (const one of each) {
        run(element, one);
        expectItLoads();
      }
      expectUndoGives(html);
    });
  });

  it("is CKEditor's own output for what was written in the editor, in lists and tables too", async () => {
    const used = new Set();
    await check(48, documents(2, 5), steps(25), async (html, each) => {
      element.editor.setData('');
      element.editor.model.insertContent(element.editor.data.parse(html));
      for (const one of each) {
        used.add(run(element, one));
        expect(element.value).to.equal(withPlainEdges(element.editor.getData({ skipListItemIds: true })));
      }
    });
    expect([...used]).to.include.members(COMMAND_NAMES);
  });
});
