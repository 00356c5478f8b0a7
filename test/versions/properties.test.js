import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { run } from '../source/support.js';
import { caretAt } from '../support/editor.js';
import { check } from '../support/random-documents.mjs';
import {
  addWords,
  textIn,
  words,
  anyDocument,
  caretIn,
  contentOf,
  edited,
  hiddenEditors,
  open,
  steps,
} from './support.js';

const RUNS = 30;

describe('for random versions', function () {
  this.timeout(600_000);
  let element, other;
  beforeEach(async () => ([element, other] = await hiddenEditors(2)));

  /** Runs `work` with a document A, and a document B that is unrelated or is an edit of A. */
  const forPairs = (work) =>
    check(
      RUNS * 2,
      anyDocument,
      fc.oneof(anyDocument, steps(5), steps(5)),
      fc.nat(),
      async (a, next, choice) => {
        const b = typeof next === 'string' ? next : await edited(other, a, next);
        await Promise.all([open(element, a), open(other, b)]);
        await work(a, b, choice).catch((error) => {
          throw Object.assign(error, {
            message: `${error.message}\nA: ${a}\nB: ${b}\n${error.actual}\n${error.expected}`,
          });
        });
      },
    );

  it('mergeValue(B) gives exactly B, and shows what B loads as', () =>
    forPairs(async (_a, b) => {
      expect(await element.mergeValue(b)).to.eql({ value: b, conflicts: [] });
      expect(element.value).to.equal(b);
      expect(contentOf(element)).to.equal(contentOf(other));
      expect(element.editor.commands.get('undo').isEnabled).to.equal(false);
    }));

  it('restoring B gives exactly B, and undo and redo give exactly A and B', async () => {
    let revision;
    element.revisionHistory = { list: () => [{ id: 'b' }], load: () => revision, save() {} };
    await element.updateComplete;
    await element.ready;
    await forPairs(async (a, b) => {
      const before = contentOf(element);
      revision = b;
      await element.revisions.restore('b');
      expect([element.value, contentOf(element)]).to.eql([b, contentOf(other)]);
      if (a === b) return;
      element.editor.execute('undo');
      expect([element.value, contentOf(element)]).to.eql([a, before]);
      element.editor.execute('redo');
      expect([element.value, contentOf(element)]).to.eql([b, contentOf(other)]);
    });
  });

  it('accepting all of suggestValue(B), in any order, loads as B', () =>
    forPairs(async (a, b, choice) => {
      const suggestions = await element.review.suggestValue(b);
      expect(element.value).to.equal(a);
      if (choice % 2) element.review.acceptAll();
      else {
        const rank = (each) => (choice >> suggestions.indexOf(each)) & 3;
        for (const { id } of suggestions.toSorted((x, y) => rank(x) - rank(y)))
          element.review.acceptSuggestion(id);
      }
      expect(element.review.getSuggestions('accepted')).to.have.length(suggestions.length);
      // No suggestion removes a comment, and a document that has nothing else left shows its comments in a box.
      const withoutComments = (editor) => contentOf(editor).replace(/^(?:<!--[^]*?-->\s*)+(?=<p><\/p>$)/, '');
      expect(withoutComments(element)).to.equal(withoutComments(other));
    }));

  it('a three-way merge loses no word that either side added', () =>
    check(
      RUNS * 2,
      anyDocument,
      steps(3),
      words,
      steps(3),
      words,
      async (base, mine, myWords, others, theirWords) => {
        await edited(other, base, others);
        const added = addWords(other, theirWords, 'ŧ');
        const theirs = other.value;
        await edited(element, base, mine);
        const own = addWords(element, myWords, 'ø');
        const ours = element.value;

        const { value, conflicts } = await element.mergeValue(theirs, { base });
        const story = `\nbase: ${base}\nours: ${ours}\ntheirs: ${theirs}\nmerged: ${value}\n`;
        for (const word of own) expect(textIn(value).split(word), story + word).to.have.length(2);
        const suggested = conflicts.map(({ text }) => text).join(' ');
        for (const word of added)
          expect((textIn(value) + suggested).includes(word), story + word).to.equal(true);
        await open(other, value);
        expect(contentOf(element), story).to.equal(contentOf(other));
        element.review.acceptAll();
        for (const word of added) expect(textIn(element.value).split(word), story + word).to.have.length(2);
      },
    ));

  it('the caret stays at its word, and undo takes back only what the writer typed', () =>
    check(RUNS, anyDocument, words, steps(3), words, async (base, myWords, others, theirWords) => {
      await open(element, base);
      const own = addWords(element, myWords, 'ø');
      if (!own.length) return;
      caretAt(element, own[0], 2);
      // The other side starts from what the writer has typed, and neither deletes nor cuts up those words.
      const ours = element.value;
      await open(other, ours);
      const used = others.map((each) => run(other, each));
      const added = addWords(other, theirWords, 'ŧ');
      const theirs = other.value;
      if (!own.every((word) => theirs.includes(word))) return;

      await element.mergeValue(theirs);
      const story = `\nours: ${ours}\ntheirs: ${theirs}\n`;
      expect(caretIn(element), story).to.contain('ø0|ø');
      const undo = element.editor.commands.get('undo');
      while (undo.isEnabled) undo.execute();
      for (const word of added) expect(textIn(element.value), story).to.contain(word);
      // Text that becomes code is written anew, and is then no longer the writer's to take back.
      if (!used.includes('codeBlock'))
        for (const word of own) expect(textIn(element.value), story).not.to.contain(word);
      const redo = element.editor.commands.get('redo');
      while (redo.isEnabled) redo.execute();
      for (const word of [...own, ...added]) expect(textIn(element.value), story).to.contain(word);
    }));
});
