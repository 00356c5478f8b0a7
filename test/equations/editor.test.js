import { expect } from '@open-wc/testing';
import {
  editableOf,
  expectSaved,
  expectUndoneTo,
  markdownEditor,
  paste,
} from '../ckeditor/markdown-support.js';
import { peopleWith, select, sync } from '../collaboration/support.js';
import {
  all,
  caretAt,
  click,
  clickOn,
  editorWith,
  expectEditIn,
  focused,
  load,
  one,
  press,
  suggest,
  texts,
  type,
  until,
} from '../support/editor.js';
import { stored, withDollars } from './support.js';

const SQUARE = stored('x^2', '<msup><mi>x</mi><mn>2</mn></msup>');
const TEXT = `<p>Let ${SQUARE} be small.</p>\n<p>End.</p>`;
const WIKIPEDIA = `<math xmlns='http://www.w3.org/1998/Math/MathML'  alttext="{\\displaystyle {{a}}}">
  <semantics>
    <mrow class="MJX-TeXAtom-ORD"><mi mathvariant="double-struck">R</mi><mo>&#x2212;<!-- − --></mo><mspace width="1em" /></mrow>
    <annotation encoding="application/x-tex">{\\displaystyle {{a}}}</annotation>
  </semantics>
</math>`;
const BARE = '<math display=block><mfenced><mfrac><mn>1</mn><mi>&alpha;</mi></mfrac></mfenced></math>';

const valueOf = (element) => withDollars(element.value);
const cardsOf = ({ review }) =>
  review
    .getSuggestions()
    .map(({ original, text, summary }) => [original, text, summary].filter(Boolean).join(' → '));
const fileOf = async (element) => new File([await element.exportDocx({ download: false })], 'Paper.docx');

/** Opens the dialog of the equation after some words, by keyboard. */
async function openAfter(element, words) {
  await one(element, '.rte-equation');
  caretAt(element, words);
  await press('ArrowRight');
  await press('Enter');
  return one(element, 'dialog textarea');
}

async function rewrite(latex) {
  await press('Control+a');
  await type(latex);
  await press('Enter');
}

describe('equations in HTML', () => {
  it('are written and changed by keyboard alone, with a preview', async () => {
    const element = await editorWith('<p>A</p>');
    caretAt(element, 'A');
    await type('\n/equa');
    await until(() => texts(element, '[role=option]').join() === 'Equation');
    await press('Enter');
    await one(element, 'dialog textarea');
    await type('x^2');
    expect(texts(element, 'dialog msup')).to.eql(['x2']);
    await press('Enter');
    await type(' is small.');
    expect(element.value).to.equal(`<p>A</p><p>${SQUARE} is small.</p>`);
    await load(element, `<p>Let ${SQUARE} be small.</p>`);
    expect((await openAfter(element, 'Let ')).value).to.equal('x^2');
    await type('+1');
    await press('Tab');
    await press('Space');
    await press('Enter');
    await type('!');
    expect(valueOf(element)).to.equal('<p>Let $$x^2+1$$! be small.</p>');
    await press('Control+z');
    expectUndoneTo(element, `<p>Let ${SQUARE} be small.</p>`);
  });

  it('get a paragraph of their own if they are displayed, and typing goes on below', async () => {
    const element = await editorWith('<p>So:</p><ul><li>a</li></ul>');
    for (const words of ['a', 'So:']) {
      caretAt(element, words);
      await element.editor.execute('equation', { latex: 'x', display: true });
      await type('with');
    }
    expect(valueOf(element)).to.equal('<p>So:</p><p>$$x$$</p><p>with</p><ul><li>a$$x$$with</li></ul>');
    element.editor.execute('undo');
    element.editor.execute('undo');
    expect(valueOf(element)).to.equal('<p>So:</p><ul><li>a$$x$$with</li></ul>');
  });

  it('stay as typed if they do not parse, and say why', async () => {
    const element = await editorWith(TEXT);
    await openAfter(element, 'Let ');
    await type(' \\nope <b>');
    expect(texts(element, 'dialog [role=status]')[0]).to.match(/stays as typed: .*\\nope$/);
    await press('Enter');
    await load(element, element.value.replace('End', 'Fin'));
    const [equation] = all(element, '.rte-equation');
    expect([texts(equation, 'merror'), all(equation, 'b')]).to.eql([['x^2 \\nope <b>'], []]);
    expect(equation.title).to.contain('\\nope');
    expect((await openAfter(element, 'Let ')).value).to.equal('x^2 \\nope <b>');
    await press('Control+a');
    await press('Delete');
    await press('Enter');
    expect(element.value.replace('&nbsp;', ' ')).to.equal('<p>Let  be small.</p>\n<p>Fin.</p>');
  });

  it('that the page has are drawn, and keep their bytes through edits around them', async () => {
    const source = `<p>One ${WIKIPEDIA} two ${SQUARE}</p>\n${BARE}\n<ul><li>${BARE} three</li></ul>`;
    const element = await editorWith(source);
    expect(texts(element, '.rte-equation :is(mi, mo)').join('')).to.equal('ℝ−x(α)(α)');
    expect(
      all(element, '.rte-equation math').every((math) => math.getBoundingClientRect().width > 5),
    ).to.equal(true);
    caretAt(element, 'One');
    await type('s');
    caretAt(element, ' two');
    await press('Enter');
    caretAt(element, 'three');
    await type('!');
    expect(element.value).to.equal(
      source.replace('One', 'Ones').replace('two ', 'two</p>\n<p> ').replace('three', 'three!'),
    );
    await load(element, source);
    select({ element }, [0, 0], 11);
    element.editor.execute('bold');
    expect(element.value).to.equal(source.replace('<p>', '<p><strong>').replace('</p>', '</strong></p>'));

    await load(element, source);
    await clickOn(all(element, '.rte-equation')[2]);
    await click(element, 'Edit equation');
    expect(focused().value).to.equal('\\left(\\frac{1}{\\alpha}\\right)');
    await press('Enter');
    expect(element.value).to.equal(source);
    await openAfter(element, 'One ');
    await rewrite('y');
    expect(element.value).to.equal(source.replace(WIKIPEDIA, stored('y', '<mi>y</mi>')));
  });

  it('of Wikipedia and KaTeX show once, and lose their drawing when they change', async () => {
    const image =
      '<img src="/demo/garden.svg" class="mwe-math-fallback-image-inline" aria-hidden="true" alt="x">';
    const element = await editorWith('');
    for (const wrapped of [
      `<span class="mwe-math-element"><span class="mwe-math-mathml-inline mwe-math-mathml-a11y" style="display: none;">${WIKIPEDIA}</span>${image}</span>`,
      `<span class="katex"><span class="katex-mathml">${SQUARE}</span><span class="katex-html" aria-hidden="true"><span class="base"><span class="strut" style="height:1em;"></span><span class="mord">x</span><span class="mord mtight">2</span></span></span></span>`,
    ]) {
      await load(element, `<p>Let ${wrapped} be.</p>`);
      await one(element, '.rte-equation');
      const shown = [...editableOf(element).querySelectorAll('math, img, .mord')].filter((each) =>
        each.checkVisibility(),
      );
      expect(shown.map(({ localName }) => localName)).to.eql(['math']);
      caretAt(element, ' be');
      await type(' so');
      expect(element.value).to.equal(`<p>Let ${wrapped} be so.</p>`);
      await openAfter(element, 'Let ');
      await rewrite('y');
      expect(element.value).to.equal(`<p>Let ${stored('y', '<mi>y</mi>')} be so.</p>`);
    }
  });

  it('come once from a paste of Wikipedia or KaTeX, and bring no script', async () => {
    const element = await editorWith('<p>A</p>');
    caretAt(element, 'A');
    paste(element, {
      html: `<span class="mwe-math-element"><span style="display: none;">${SQUARE}</span><img src="x.svg"></span> and <span class="katex"><span class="katex-mathml">${SQUARE}</span><span class="katex-html">x2</span></span>`,
    });
    expect(element.value).to.equal(`<p>A${SQUARE} and ${SQUARE}</p>`);
    element.addEventListener('rte-error', (event) => event.preventDefault());
    paste(element, {
      html: '<math><mi href="javascript:alert(1)" onclick="alert(1)">z</mi><mtext><table><mglyph><style><img src=x onerror=alert(1)></math>',
    });
    expect(
      new DOMParser()
        .parseFromString(element.value, 'text/html')
        .querySelector('[href], [onclick], [onerror]'),
    ).to.equal(null);
    await until(() => texts(element, '.rte-equation mi').includes('z'));
    expect(all(editableOf(element), 'img, style, [href]')).to.eql([]);
  });

  it('are kept by a rewrite, and a model can read and write them', async () => {
    const element = await editorWith(TEXT);
    let segment;
    const moved = ({ segments }) => (
      (segment = segments[0]),
      { segments: [{ id: 's1', text: 'Assume a small <1/>.' }] }
    );
    const suggestions = await expectEditIn(element, moved, `<p>Assume a small ${SQUARE}.</p>\n<p>End.</p>`);
    expect([segment.text, segment.tags]).to.eql([
      'Let <1/> be small.',
      { 1: ['object', 'equation', '$x^2$'] },
    ]);
    for (const side of ['original', 'text'])
      expect(suggestions.map((each) => each[side]).join()).to.contain('$x^2$');
    await load(element, TEXT);
    const [added, unsafe] = [
      stored('y', '<mi>y</mi>'),
      stored('y', '<mi href="https://example.com" id="a">y</mi>'),
    ];
    const operations = [{ type: 'set-html', segments: ['s1'], html: `<p>Let ${unsafe} be small.</p>` }];
    await suggest(element, { operations, insertions: [{ after: 's2', text: `<p>So ${unsafe}.</p>` }] });
    expect(cardsOf(element).join(' | ')).to.match(/^Let \$x\^2\$ → Let \$y\$.* \| So \$y\$\./);
    element.review.acceptAll();
    expect(element.value).to.equal(`${TEXT.replace(SQUARE, added)}\n<p>So ${added}.</p>`);
  });

  it('become suggestions, which go through Word and back, and are outdated by another change', async () => {
    const element = await editorWith(TEXT, { editMode: 'suggest', userName: 'Writer' });
    await openAfter(element, 'Let ');
    await rewrite('y^3');
    caretAt(element, 'End');
    await type(' of ');
    element.editor.execute('equation', { latex: 'a\\le b' });
    await until(() => element.review.getSuggestions().length === 2);
    expect([element.value, cardsOf(element)]).to.eql([
      TEXT,
      ['Let $x^2$ → Let $y^3$', 'End → End of $a\\le b$'],
    ]);
    const file = new File([await element.exportDocx({ review: true, download: false })], 'Paper.docx');
    element.editMode = 'edit';
    await element.ready;
    await element.importDocx(file, { as: 'review' });
    expect(cardsOf(element)).to.have.length(2);

    const plain = await fileOf(element);
    const other = await editorWith(TEXT);
    expect((await other.importDocx(file, { as: 'review' })).warnings).to.eql([]);
    other.review.acceptAll();
    expect(valueOf(other)).to.equal('<p>Let $y^{3}$ be small.</p>\n<p>End of $a\\leq b$.</p>');

    await openAfter(element, 'Let ');
    await rewrite('z');
    await element.importDocx(plain, { as: 'review' });
    expect(element.review.getSuggestions().filter(({ origin }) => origin === 'file')).to.eql([]);
    element.review.acceptAll();
    expect(valueOf(element)).to.equal('<p>Let $z$ be small.</p>\n<p>End of $a\\le b$.</p>');
  });

  it('change as a whole when another version is merged or suggested', async () => {
    const [element, other] = [await editorWith(TEXT), stored('x^3', '<msup><mi>x</mi><mn>3</mn></msup>')];
    const next = TEXT.replace(SQUARE, other);
    await element.review.suggestValue(next);
    expect(cardsOf(element)).to.eql(['Let $x^2$ → Let $x^3$']);
    element.review.rejectAll();
    select({ element }, [0, 4], 1);
    await element.editor.execute('equation', { latex: 'y^2' });
    const { value, conflicts } = await element.mergeValue(next.replace('End', 'Fin'), { base: TEXT });
    expect([withDollars(value), conflicts.map(({ text }) => text)]).to.eql([
      '<p>Let $y^2$ be small.</p>\n<p>Fin.</p>',
      ['Let $x^3$'],
    ]);
  });

  it('are content on their own, and survive a cut and a paste', async () => {
    for (const source of [BARE, `<table><tr><td>${SQUARE}</td></tr></table>`, `<h2>${SQUARE}</h2>`]) {
      const element = await editorWith(source, { required: true });
      expect([element.value, element.validity.valid]).to.eql([source, true]);
    }
    const element = await editorWith(TEXT);
    caretAt(element, 'Let ');
    await press('ArrowRight');
    await press('Control+x');
    caretAt(element, 'End');
    await press('Control+v');
    expect(element.value.split('\n')[1]).to.equal(`<p>End${SQUARE}.</p>`);
  });

  it('stay whole while two people change one, and a dialog outlives its equation', async () => {
    const people = await peopleWith(TEXT);
    const [first, second] = people.map(({ element }) => element);
    for (const [person, latex] of [
      [people[0], '\\frac{a}{b}'],
      [people[1], '\\sqrt{c}'],
    ]) {
      select(person, [0, 4], 1);
      await person.element.editor.execute('equation', { latex });
    }
    const merged = withDollars(await sync(people));
    expect(merged).to.match(
      /^<p>Let (?:\$(?:\\frac\{a\}\{b\}|\\sqrt\{c\})\$){1,2} be small\.<\/p>\n<p>End\.<\/p>$/,
    );
    expect(texts(first, '.rte-equation')).to.eql(texts(second, '.rte-equation'));

    await openAfter(first, 'Let ');
    select(people[1], [0, 4], merged.split('$').length >> 1);
    second.editor.execute('insertText', { text: 'it' });
    await sync(people);
    await rewrite('q');
    expect(withDollars(await sync(people))).to.match(/^<p>Let (?:it\$q\$|\$q\$it) be small/);
  });
});

describe('equations in Markdown', () => {
  const SOURCE = 'Let $x^2$ cost $5 and $6.\n\n$$\na = b\n$$\n\n| A |\n| - |\n| c |\n';

  it('are drawn, and changed in their own form', async () => {
    const element = await markdownEditor(SOURCE);
    expect(texts(element, '.rte-equation :is(mi, mn, mo)').join('')).to.equal('x2a=b');
    expect((await openAfter(element, 'Let ')).value).to.equal('x^2');
    await rewrite('n');
    await type('th');
    await expectSaved(
      element,
      SOURCE.replace('$x^2$', () => '$n$&#116;h'),
    );
    await load(element, SOURCE);
    await clickOn(all(element, '.rte-equation')[1]);
    await press('Enter');
    await rewrite('c<d');
    await expectSaved(element, SOURCE.replace('a = b', 'c<d'));
    expectUndoneTo(element, SOURCE);
    caretAt(element, '$6.');
    element.editor.execute('equation', { latex: 'e', display: true });
    await type('Next');
    await expectSaved(element, SOURCE.replace('$6.', '$&\n\n$$$$\ne\n$$$$\n\nNext'));
    await load(element, SOURCE);
    select({ element }, [2, 1, 0, 0, 0], 1);
    element.editor.execute('equation', { latex: '|c|' });
    await expectSaved(
      element,
      SOURCE.replace('| c |', () => '| $\\vert c\\vert$ |'),
    );
  });

  it('become suggestions that show their LaTeX', async () => {
    const element = await markdownEditor(SOURCE, { editMode: 'suggest' });
    await openAfter(element, 'Let ');
    await rewrite('y');
    await clickOn(all(element, '.rte-equation')[1]);
    await press('Enter');
    await rewrite('c');
    await until(() => element.review.getSuggestions().length === 2);
    expect(cardsOf(element)[0]).to.equal('Let $x^2$ → Let $y$');
    expect(cardsOf(element)[1]).to.match(/\$\$ ↵ c ↵ \$\$/);
    element.editMode = 'edit';
    await element.ready;
    element.review.acceptAll();
    await expectSaved(element, SOURCE.replace('x^2', 'y').replace('a = b', 'c'));
  });

  it('come from the dollars in a model’s new blocks', async () => {
    const element = await markdownEditor('Start.\n');
    const text = String.raw`So $a*b*\{c\}$ costs $5 or $6.`;
    await suggest(element, { insertions: [{ after: 's1', text }] });
    element.review.acceptAll();
    await expectSaved(element, `Start.\n\n${text}\n`);
  });

  it('come from a paste, and go through Word and back', async () => {
    const element = await markdownEditor('Let\n');
    caretAt(element, 'Let');
    await type(' ');
    paste(element, { html: `${SQUARE} be ${BARE}` });
    await until(() => element.value.includes('$'));
    await expectSaved(element, 'Let $x^2$ be $$\\left(\\frac{1}{\\alpha}\\right)$$\n');
    await load(element, SOURCE);
    const file = await fileOf(element);
    expect((await element.importDocx(file, { as: 'review' })).suggestions).to.eql([]);
    await element.importDocx(file);
    expect(element.value).to.match(/^Let \$x\^\{2\}\$ cost \$5 and \$6\.\n\n\$\$a=b\$\$\n/);
  });
});
