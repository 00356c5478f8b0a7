import { expect } from '@open-wc/testing';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { peopleWith, press as pressIn, share, sync } from '../collaboration/support.js';
import {
  all,
  caretAt,
  click,
  clickOn,
  editorWith,
  one,
  press,
  replacing,
  suggest,
  texts,
  type,
  until,
} from '../support/editor.js';
import { SEED } from '../support/seed.mjs';
import {
  CONTRACT,
  LINES,
  expectLines,
  heading,
  onPage,
  onScreen,
  whenNumbering,
} from './numbering-support.js';

const WITH_NEW = LINES.replace('1.2 Costs', '1.2 New|1.3 Costs').replace('See 1.2', 'See 1.3');
const undoAll = ({ editor }) => {
  while (editor.commands.get('undo').isEnabled) editor.execute('undo');
};
const NEW_REFERENCE = '<w:fldSimple w:instr="REF _Ref1 \\r \\h"><w:r><w:t>1.7</w:t></w:r></w:fldSimple>';
/** A Word file with its text edited. */
async function withBody(file, edit) {
  const parts = unzipSync(new Uint8Array(await file.arrayBuffer()));
  return zipSync({ ...parts, 'word/document.xml': strToU8(edit(strFromU8(parts['word/document.xml']))) });
}
const EDITS = [
  ...'enter enter delete deleteForward indentList outdentList numberedList bulletedList clauses numberedHeadings blockQuote'
    .split(' ')
    .map((name) => [name]),
  ...['heading1', 'heading2', 'paragraph'].map((value) => ['heading', { value }]),
  ['insertText', { text: 'x' }],
];
let state = SEED;
const pick = (list) => list[(state = Math.abs((state * 48_271) % 2_147_483_647) || 1) % list.length];

/** Makes one of the edits at an edge of some block, and returns what it did. */
function editAtRandom(editor, edits) {
  const { model } = editor;
  const blocks = [...model.createRangeIn(model.document.getRoot()).getItems()].filter(
    (item) => item.is('element') && model.schema.checkChild(item, '$text'),
  );
  const [block, edge, edit] = [pick(blocks), pick([0, 'end']), pick(edits)];
  const path = block.getPath();
  model.change((writer) => writer.setSelection(block, edge));
  editor.execute(...edit);
  return [path, edge, edit];
}

const summaries = ({ review }) => review.getSuggestions().map(({ summary, text }) => summary ?? text);

describe('numbered clauses', () => {
  it('renumber with Enter, Tab and undo, and change only what they must', async () => {
    const element = await editorWith(CONTRACT);
    expect(element.value).to.equal(CONTRACT);
    expectLines(element, LINES);
    caretAt(element, 'Fees');
    await press('Enter');
    await type('New');
    expect(element.value).to.equal(
      CONTRACT.replaceAll('1.2', '1.3').replace(
        'Fees</li>',
        `$&\n  <li style="list-style-type:'1.2 ';">New</li>`,
      ),
    );
    await press('Tab');
    expectLines(element, LINES.replace('Fees', 'Fees|(a) New'));
    await press('Shift+Tab');
    expectLines(element, WITH_NEW);
    undoAll(element);
    expect(element.value).to.equal(CONTRACT);
  });

  it('go on after a paragraph, also when a sublist comes first', async () => {
    const element = await editorWith(CONTRACT);
    caretAt(element, 'Costs');
    element.editor.execute('numberedList');
    expectLines(element, LINES.replace('1.2 Costs|(a)', 'Costs|1.2'));
    expect(all(element, 'a[data-rte-broken]')).to.have.length(1);
    undoAll(element);
    expect(all(element, 'a[data-rte-broken]')).to.have.length(0);
    caretAt(element, 'Fees');
    element.editor.execute('bulletedList');
    expect(onScreen(element)).to.equal(onPage(element.value)).and.include('• Fees');
  });

  it('follow a move and a deletion', async () => {
    const element = await editorWith(CONTRACT);
    const { model } = element.editor;
    const root = model.document.getRoot();
    model.change((writer) => writer.move(writer.createRangeOn(root.getChild(5)), root, 1));
    expectLines(
      element,
      '1. Ending|2. Payment|1. Ending|2. Payment|2.1 Fees|2.2 Costs|(a) travel|See 2.2 & more.',
    );
    model.change((writer) => writer.remove(root.getChild(3)));
    expect(onPage(element.value)).to.include('2.1 Costs|(a) travel|See 2.1 &');
  });

  it('stay right through random edits, which undo takes back exactly', async () => {
    const [element, reloaded] = [await editorWith(CONTRACT), await editorWith(CONTRACT)];
    const { editor } = element;
    for (let round = 0; round < (globalThis.TEST_CASES || 12); round++) {
      const steps = [];
      while (steps.length < 6) {
        steps.push(editAtRandom(editor, EDITS));
        expect(onPage(element.value), JSON.stringify(steps)).to.equal(onScreen(element));
      }
      reloaded.value = element.value;
      expect(onScreen(reloaded), JSON.stringify(steps)).to.equal(onScreen(element));
      undoAll(element);
      expect(element.value, JSON.stringify(steps)).to.equal(CONTRACT);
    }
  });

  it('keep their numbering and their references through cut and paste', async () => {
    const element = await editorWith(CONTRACT);
    const { model } = element.editor;
    const root = model.document.getRoot();
    caretAt(element, 'Ending');
    model.change((writer) => {
      const [start, end] = [
        writer.createPositionAt(root.getChild(5), 0),
        writer.createPositionAt(root.getChild(6), 'end'),
      ];
      writer.setSelection(writer.createRange(start, end));
    });
    await press('Control+x');
    expect(onPage(element.value)).not.to.include('Ending');
    caretAt(element, 'Payment', 0);
    await press('Enter');
    await press('ArrowUp');
    await press('Control+v');
    await until(() => element.value.includes('Ending'));
    expect(onPage(element.value)).to.include(
      '1. Ending|2. Payment|1. Ending|See 2.2 & more.|2. Payment|2.1 Fees',
    );
    expect(element.value).to.include('data-reference="full">2.2<');
  });

  it('start again where the writer says, and only there', async () => {
    const element = await editorWith(CONTRACT);
    caretAt(element, 'Fees');
    element.editor.execute('listStart', { startIndex: 5 });
    await press('Enter');
    expect(onPage(element.value)).to.include('1.5 Fees|1.6|1.7 Costs');
  });

  it('show the right numbers in a source that has wrong ones, which the first edit mends', async () => {
    const stale = CONTRACT.replace("'1.1 '", "'9.9 '");
    const element = await editorWith(stale);
    caretAt(element, 'more');
    expect([element.value, onScreen(element)]).to.eql([stale, LINES]);
    await type('s');
    expect(element.value).to.equal(CONTRACT.replace('more', 'mores'));
    undoAll(element);
    expect([element.value, onScreen(element)]).to.eql([stale, LINES]);
  });
});

describe('numbered headings', () => {
  it('are turned on with clauses below them, and off again, and leave plain lists alone', async () => {
    const plain = '<h1>Deal</h1>\n<h2>A</h2>\n<p>one</p>\n<h2>B</h2>\n<h3>C</h3>\n<ol><li>plain</li></ol>';
    const element = await editorWith(plain, { toolbar: 'numberedHeadings clauses' });
    caretAt(element, 'one');
    expect(element.editor.plugins.has('RteRenumbering')).to.equal(false);
    await click(element, 'Numbered headings');
    await whenNumbering(element);
    await click(element, 'Numbered clauses');
    expectLines(element, 'Deal|1. A|1.1 one|2. B|2.1 C|# plain');
    expect(texts(element, '.ck-toolbar [aria-pressed=true]')).to.eql([
      'Numbered headings',
      'Numbered clauses',
    ]);
    await click(element, 'Numbered clauses');
    await click(element, 'Numbered headings');
    expect(element.value).to.equal(plain.replace('<p>one</p>', '<ol><li>one</li></ol>'));
  });

  it('number a new heading, change level with Tab and lose their number with Backspace', async () => {
    const element = await editorWith(`${heading('1.', 'a', 'Alpha')}${heading('2.', 'b', 'Beta')}`);
    caretAt(element, 'Alpha');
    await press('Enter');
    await type('text');
    await press('Enter');
    await type('# New');
    expectLines(element, '1. Alpha|text|2. New|3. Beta');
    await press('Home');
    await press('Tab');
    expectLines(element, '1. Alpha|text|1.1 New|2. Beta');
    await press('Shift+Tab');
    expectLines(element, '1. Alpha|text|2. New|3. Beta');
    await press('Backspace');
    expectLines(element, '1. Alpha|text|New|2. Beta');
    expect(element.value).to.include('<p>text</p><h1>New</h1>');
    caretAt(element, 'Beta');
    element.editor.execute('numberedList');
    expect(element.value).to.include('<ol><li><h1 id="b">Beta</h1></li></ol>');
  });
});

describe('a report that is written from the top', () => {
  it('has contents without its title, and can be undone to the start and redone', async () => {
    const element = await editorWith('');
    const { editor } = element;
    element.focus();
    await type('# W\n/conte');
    await until(() => texts(element, '[role=option]').length === 1);
    await press('Enter');
    await until(() => element.value.includes('<nav'));
    await type('I\n## M\na\n# N');
    expectLines(element, 'W|M|N|I|M|a|N');
    const written = element.value;
    undoAll(element);
    expect(element.value).to.equal('');
    while (editor.commands.get('redo').isEnabled) editor.execute('redo');
    expect(element.value).to.equal(written);
  });
});

describe('a cross-reference', () => {
  it('is inserted from a list, leads to its target, and keeps what is typed beside or in it', async () => {
    const element = await editorWith(CONTRACT, { toolbar: 'crossReference' });
    caretAt(element, 'more');
    await click(element, 'Cross-reference');
    const targets = await one(element, 'dialog select');
    expect(texts(targets, 'option')).to.eql([
      '1 Payment',
      '1.1 Fees',
      '1.2 Costs',
      '1.2(a) travel',
      '2 Ending',
    ]);
    for (const key of ['ArrowDown', 'ArrowDown', 'ArrowDown']) await press(key);
    await click(element, 'Insert');
    await type('!');
    expect(element.value).to.match(
      /id="(_Ref\d+)"[^]*more<a href="#\1" data-reference="full">1.2\(a\)<\/a>!\./,
    );

    await clickOn(await one(element, 'a[href="#costs"]'));
    await clickOn(await one(element, '.ck-link-toolbar__preview'));
    await type('All ');
    caretAt(element, '1.2');
    await type('0');
    expect(element.value).to.include('>All Costs<').and.include('full">1.2</a>0 &amp;');
    caretAt(element, '1.2', 2);
    await type('1');
    expect(element.value).to.include('<a href="#costs">1.12</a>0');
  });
});

describe('a table of contents', () => {
  it('comes from the slash menu, follows the headings and leads to them', async () => {
    const source =
      '<h1>Report</h1>\n<p>Lead</p>\n<h2>Aims &amp; ends</h2>\n<h3 id="x">Cost</h3>\n<p>Text</p>';
    const element = await editorWith(source);
    caretAt(element, 'Lead');
    await press('Enter');
    await type('/toc');
    await one(element, '[role=option]');
    await press('Enter');
    await one(element, 'nav.ck-widget');
    const list = '<ol style="list-style-type:none;">';
    expect(element.value).to.equal(
      source.replace(
        '<h2>',
        `<nav role="doc-toc" data-levels="2-4">${list}<li><a href="#aims-ends">Aims &amp; ends</a>${list}<li><a href="#x">Cost</a></li></ol></li></ol></nav>\n<h2 id="aims-ends">`,
      ),
    );
    await clickOn(await one(element, 'nav a[href="#x"]'));
    await type('Low ');
    caretAt(element, 'Text');
    await press('Enter');
    await type('## Next');
    expectLines(element, 'Report|Lead|Aims & ends|Low Cost|Next|Aims & ends|Low Cost|Text|Next');
    undoAll(element);
    expect(element.value).to.equal(source);
  });

  it('loses an empty or doubled item with the next edit', async () => {
    const element = await editorWith(CONTRACT.replace(/<li><a href="#end">.*/, '<li></li>$&$&'));
    caretAt(element, 'more');
    await type('s');
    expectLines(element, LINES.replace('more', 'mores'));
  });

  it('is ordinary content if another program wrote it, and is not offered in Markdown', async () => {
    const other = `<nav role="doc-toc"><ul><li><a href="#a">Mine</a></li></ul></nav>${heading('1.', 'a', 'Alpha')}`;
    const element = await editorWith(other);
    caretAt(element, 'Alpha');
    await type('s');
    expect(element.value).to.equal(other.replace('Alpha', 'Alphas'));
    const markdown = await editorWith('# A\n', { valueFormat: 'markdown', toolbar: 'bold contents clauses' });
    expect(texts(markdown, '.ck-toolbar button')).to.eql(['Bold']);
    const { warnings } = await markdown.importDocx(
      await (await editorWith(CONTRACT)).exportDocx({ download: false }),
    );
    expect(onPage(markdown.editor.getData()).replaceAll('• ', '')).to.equal(LINES);
    expect(warnings.map(({ code }) => code)).to.eql(['numbering-as-text']);
  });
});

describe('numbering with other people and the AI', () => {
  it('makes no suggestions of its own, and catches up when one is accepted', async () => {
    const element = await editorWith(CONTRACT, { editMode: 'suggest' });
    caretAt(element, 'Fees');
    await press('Enter');
    await type('New');
    caretAt(element, 'Ending');
    await type('s');
    await until(() => element.review.getSuggestions().length === 2);
    expect(summaries(element)).to.eql(['New', 'Endings']);
    expect(onScreen(element)).to.include('1.1 Fees|1.2 New|1.3 Costs');
    expect(element.value).to.equal(CONTRACT);
    element.review.acceptAll();
    expectLines(element, WITH_NEW.replaceAll('Ending', 'Endings'));
    expect(element.review.getSuggestions()).to.eql([]);
  });

  it('can itself be suggested', async () => {
    const element = await editorWith('<h2>A</h2><p>Text</p>', { editMode: 'suggest' });
    caretAt(element, 'A');
    await element.editor.execute('numberedHeadings');
    await element.editor.execute('contents');
    await until(() => element.review.getSuggestions().length === 2);
    expect(summaries(element)).to.eql(['Change the numbering', 'Add a table of contents']);
    element.editMode = 'edit';
    await element.updateComplete;
    element.review.acceptAll();
    expectLines(element, '1. A|1. A|Text');
    expect(element.value).to.include('id="a"').and.include('href="#a"');
  });

  it('names a suggested cross-reference, and does not warn of its address', async () => {
    const element = await editorWith(CONTRACT, { editMode: 'suggest' });
    await whenNumbering(element);
    caretAt(element, 'Fees');
    await type('\nNew');
    caretAt(element, 'more.');
    await type('\nAs in ');
    await element.editor.execute('crossReference');
    await one(element, 'dialog select');
    for (const key of ['ArrowDown', 'ArrowDown']) await press(key);
    await click(element, 'Insert');
    await until(() => element.review.getSuggestions().some(({ text }) => text.includes('As in 1.2')));
    expect(element.review.getSuggestions().map(({ summary = '', warnings }) => [summary, warnings])).to.eql([
      ['', []],
      ['Add a cross-reference', []],
    ]);
  });

  it('is not sent to a model or rewritten by it, and numbers what it adds', async () => {
    const element = await editorWith(CONTRACT);
    let asked;
    const [rewritten] = await suggest(element, (request) => replacing(['1.2', '7.7'])((asked = request)));
    expect(asked.segments.map(({ text }) => text).slice(0, 2)).to.eql(['Payment', 'Fees']);
    expect(rewritten.warnings.map(({ code }) => code)).to.include('protected-changed');
    element.review.acceptAll();
    expect(element.value).to.equal(CONTRACT);
    await suggest(element, ({ segments }) => ({
      insertions: [
        { after: segments[1].id, text: '1. New' },
        { before: segments[4].id, text: '# Term' },
      ],
    }));
    element.review.acceptAll();
    expectLines(element, WITH_NEW.replaceAll('2. Ending', '2. Term|3. Ending'));
    element.editor.execute('undo');
    expect(element.value).to.equal(CONTRACT);
  });

  it('shows no differences in a Word review but the colleague’s own', async () => {
    const [element, colleague] = [await editorWith(CONTRACT), await editorWith(CONTRACT)];
    const review = async () =>
      (await element.importDocx(await colleague.exportDocx({ download: false }), { as: 'review' }))
        .suggestions;
    expect(await review()).to.eql([]);
    caretAt(colleague, 'Fees');
    await press('Enter');
    await type('New');
    caretAt(colleague, 'Ending');
    await type('s');
    expect((await review()).map(({ text }) => text)).to.eql(['New', 'Endings']);
    element.review.acceptAll();
    expectLines(element, WITH_NEW.replaceAll('Ending', 'Endings'));

    await press('Enter');
    await type('Notice');
    colleague.editor.execute('clauses');
    caretAt(colleague, 'travel');
    await press('Shift+Tab');
    await review();
    element.review.acceptAll();
    expect(onPage(element.value)).to.include('1.3 Costs|1.4 travel|2. Endings|2.1 Notice|See');
  });

  it('shows none either where both sides have renumbered since the export', async () => {
    const element = await editorWith(CONTRACT.replaceAll('costs', '_Ref1'));
    const sent = await element.exportDocx({ download: false });
    caretAt(element, 'more.');
    await press('Enter');
    await type('# Last');
    caretAt(element, 'Fees');
    await press('Enter');
    await type('Mine');
    const edited = await withBody(sent, (xml) =>
      xml.replace('>1.2<', '>1.7<').replace('more.', `less, as in </w:t></w:r>${NEW_REFERENCE}<w:r><w:t>.`),
    );
    const { warnings } = await element.importDocx(edited, { as: 'review' });
    element.review.acceptAll();
    expect(warnings).to.eql([]);
    expect(onPage(element.value)).to.include(
      '1.2 Mine|1.3 Costs|(a) travel|2. Ending|See 1.3 & less, as in 1.3.|3. Last',
    );
  });

  it('starts in a colleague’s editor when it is turned on, and is undone for both', async () => {
    const plain = '<h2>A</h2><h2>B</h2>';
    const people = await peopleWith(plain);
    const [first, second] = people;
    caretAt(first.element, 'A');
    await first.element.editor.execute('numberedHeadings');
    await sync(people);
    await whenNumbering(second.element);
    caretAt(second.element, 'B', 0);
    pressIn(second, '\n');
    await sync(people);
    expectLines(first.element, '1. A|2.|3. B');
    for (const { element } of [second, first]) {
      undoAll(element);
      await sync(people);
    }
    expect(second.value).to.equal(plain);
  });

  it('is right again with the next key after two people’s random edits', async () => {
    const people = await peopleWith(CONTRACT);
    for (const { element } of people) await whenNumbering(element);
    const edits = EDITS.filter(([name]) => /^(?:enter|heading|insertText|\w+dentList)$/.test(name));
    for (let round = 0; round < (globalThis.TEST_CASES || 8); round++) {
      await share(people, CONTRACT);
      const steps = [...people, ...people].map(({ element }) => editAtRandom(element.editor, edits));
      await sync(people);
      caretAt(people[0].element, 'more');
      pressIn(people[0], 's');
      const page = new DOMParser().parseFromString(await sync(people), 'text/html');
      for (const { element } of people)
        expect(onScreen(element), JSON.stringify(steps)).to.equal(onPage(element.value));
      const listed = [...page.querySelectorAll('h1, h2')].filter(({ textContent }) => textContent.trim());
      expect(
        Array.from(page.querySelectorAll('nav a'), ({ hash }) => hash),
        JSON.stringify(steps),
      ).to.eql(listed.map(({ id }) => `#${id}`));
    }
  });

  it('is shared with the edit that caused it, and nobody answers a colleague’s edit', async () => {
    const people = await peopleWith(CONTRACT);
    const [first, second] = people;
    for (const { element } of people) await whenNumbering(element);
    const add = (person, after, words) => {
      caretAt(person.element, after);
      for (const key of `\n${words}`) pressIn(person, key);
    };
    add(first, 'Fees', 'New');
    second.receive();
    await until(() => second.value === first.value);
    expect(first.inbox).to.eql([]);
    expectLines(second.element, WITH_NEW);

    add(first, 'Fees', 'One');
    add(second, 'New', 'Two');
    caretAt(second.element, 'Ending');
    pressIn(second, 's');
    for (const person of people) person.receive();
    await until(() => second.value === first.value);
    expect(people.flatMap(({ inbox }) => inbox)).to.eql([]);
    const lines = '1.1 Fees|1.2 One|1.3 New|1.4 Two|1.5 Costs|(a) travel|2. Endings|See';
    for (const { element } of people) expect(onScreen(element)).to.include(lines);
    caretAt(first.element, 'more');
    pressIn(first, 's');
    await sync(people);
    expectLines(second.element, `1. Payment|2. Endings|1. Payment|${lines} 1.5 & mores.`);
  });
});
