import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import { block, faultsIn, heading, list, paragraph, post, quote } from '../source/wordpress/support.js';
import { caretAt, type } from '../support/editor.js';
import { check } from '../support/random-documents.mjs';
import {
  contentOf as shownIn,
  addWords,
  edited,
  hiddenEditors,
  open,
  openEditor,
  steps,
  textIn,
  wording,
  words,
} from './support.js';

const WORDPRESS = { valueFormat: 'wordpress' };

/** What an editor shows, without classes and styles: a new block gets those of WordPress only when it is stored. */
const contentOf = (element) => shownIn(element).replace(/ (?:class|style)="[^"]*"/g, '');

const BLOCKS = [
  (text) => paragraph(`${text} and <em>more</em>`),
  (text) => heading(text, 4),
  (text) => list([text, `item${list(['deep'], 'ol')}`]),
  (text) => quote([paragraph(text)]),
  (text) => post(block('archives'), paragraph(text)),
  (text) => block('group', `<div class="wp-block-group">${post(paragraph(text), heading('inner'))}</div>`),
];
const CLASSIC = [
  (text) => text,
  (text) => `${text} <em>and</em>\nmore`,
  (text) => `${text}\n\n<!--more-->\n\nafter`,
  (text) => `<h2>${text}</h2>\nbelow`,
  (text) => `<ul>\n\t<li>${text}</li>\n\t<li>item</li>\n</ul>`,
  (text) => `<blockquote>${text}\n\nquoted</blockquote>`,
];
const postsOf = (kinds) =>
  fc
    .array(fc.constantFrom(...kinds), { minLength: 1, maxLength: 3 })
    .map((blocks) => post(...blocks.map((write, at) => write(`w${at}a w${at}b w${at}c`))));

describe('another version of a WordPress post', function () {
  this.timeout(600_000);

  it('is read in the editor’s format, although it does not look like a post', async () => {
    const element = await openEditor('One\ntwo', WORDPRESS);
    await element.mergeValue('One\ntwo\nthree');
    expect(element.editor.getData()).to.equal('<p>One<br>two<br>three</p>');
    await element.review.suggestValue('One\ntwo three');
    element.review.acceptAll();
    expect(element.value).to.equal('One\ntwo three');
  });

  it('leaves an emptied editor writing blocks', async () => {
    const element = await openEditor(paragraph('One'), WORDPRESS);
    await element.mergeValue('');
    element.focus();
    await type('New');
    expect(element.value).to.equal(paragraph('New'));
  });

  it('keeps a block’s comment true to its tag where both sides changed them', async () => {
    const base = heading('Title of the post');
    const element = await openEditor(base);
    caretAt(element, 'Title');
    element.editor.execute('alignment', { value: 'center' });
    const ours = element.value;
    const theirs = block('heading', '<h2 class="wp-block-heading lead">Title of this post</h2>', {
      className: 'lead',
    });
    const { value, conflicts } = await element.mergeValue(theirs, { base });
    expect([value, conflicts.length]).to.eql([ours.replace('the', 'this'), 1]);
  });

  it('suggests no class that a new block has only in the value', async () => {
    const element = await openEditor(paragraph('One two'));
    caretAt(element, 'One');
    element.editor.execute('heading', { value: 'heading2' });
    element.editor.execute('alignment', { value: 'center' });
    expect(wording(await element.review.suggestValue(element.value.replace('two', '2')))).to.eql(['two → 2']);
  });

  it('offers a conflict in a classic post as words', async () => {
    const base = 'One two three.\n\nFour five six.';
    const element = await openEditor(base.replace('two', 'mine'));
    const theirs = base.replace('two', 'theirs').replace('five ', 'five\n\n');
    const { value, conflicts } = await element.mergeValue(theirs, { base });
    expect([value, wording(conflicts)]).to.eql([theirs.replace('theirs', 'mine'), ['mine → theirs']]);
  });

  const KINDS = {
    'blocks stay sound': [BLOCKS, (value, story) => expect(faultsIn(value), story).to.eql([])],
    'a classic post stays classic': [
      CLASSIC,
      (value, story) => expect(value, story).not.to.match(/wp:|data-rte/),
    ],
  };
  for (const [name, [kinds, judge]] of Object.entries(KINDS))
    it(`after random edits on both sides, ${name} and no word is lost`, async () => {
      const [element, other] = await hiddenEditors(2, WORDPRESS);
      await check(25, postsOf(kinds), steps(3), words, steps(3), words, async (base, ...edits) => {
        await edited(element, base, edits[0]);
        await edited(other, base, edits[2]);
        const [own, added] = [addWords(element, edits[1], 'ø'), addWords(other, edits[3], 'ŧ')];
        const [ours, theirs] = [element.value, other.value];
        const { value } = await element.mergeValue(theirs, { base });
        const story = JSON.stringify({ base, ours, theirs, value }, null, 1);
        judge(value, story);
        for (const word of own) expect(textIn(value).split(word), story + word).to.have.length(2);
        await open(other, value);
        expect(contentOf(element), story).to.equal(contentOf(other));
        element.review.acceptAll();
        judge(element.value, story);
        for (const word of added) expect(textIn(element.value).split(word), story + word).to.have.length(2);

        await Promise.all([open(element, ours), open(other, theirs)]);
        await element.review.suggestValue(theirs);
        element.review.acceptAll();
        judge(element.value, story);
        expect(contentOf(element), story).to.equal(contentOf(other));
      });
    });
});
