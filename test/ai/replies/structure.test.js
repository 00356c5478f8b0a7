import { expect } from '@open-wc/testing';
import fc from 'fast-check';
import {
  HOURS,
  REFUSED,
  SECTIONS,
  STRUCTURE_CASES,
  grid,
  op,
  p,
  segments,
} from '../../replies/structure-cases.mjs';
import {
  caretAt,
  editorWith,
  expectEditIn,
  load,
  failureOf,
  statuses,
  suggest,
  type,
} from '../../support/editor.js';
import { check } from '../../support/random-documents.mjs';
import {
  areRectangular,
  lostOrDoubled,
  strayLinks,
  structureReplies,
  structuredDocuments,
} from '../../support/random-structure.mjs';

for (const [group, cases] of Object.entries(STRUCTURE_CASES)) {
  it(`in the editor: ${group}`, async function () {
    this.timeout(120_000);
    const element = await editorWith();
    for (const [name, [before, reply, after, expected]] of Object.entries(cases)) {
      await load(element, before);
      const made = await expectEditIn(element, reply, after).catch((error) => {
        throw Object.assign(error, { message: `${name}: ${error.message}` });
      });
      expect(Array.isArray(expected) ? made.map(({ summary }) => summary) : made.length, name).to.eql(
        expected,
      );
    }
  });
}

it('a reply with one bad operation is refused whole, and says why', async () => {
  const element = await editorWith();
  for (const [name, [html, reply, message]] of Object.entries(REFUSED)) {
    element.value = html;
    const error = await failureOf(
      suggest(element, { ...reply, insertions: [{ after: 's6', text: 'New.' }] }),
    );
    expect([error.code, statuses(element), element.value], name).to.eql(['invalid-reply', [], html]);
    expect(error.message).to.match(message);
  }
});

describe('a request', () => {
  const HTML = `${SECTIONS}${grid('Day|Opens', 'Wed|')}`;
  async function sent(action, options) {
    let request;
    await suggest(await editorWith(HTML), (given) => ((request = given), { segments: [] }), action, options);
    return request;
  }

  it('says what each segment is, and lists images and tables', async () => {
    const { segments, images, tables } = await sent('rewrite');
    expect([0, 1, 3, 9].map((at) => segments[at])).to.eql([
      { id: 's1', text: 'Setup', kind: 'heading', level: 2 },
      { id: 's2', text: 'See <1>the map</1> before you leave.', tags: { 1: ['link'] } },
      { id: 's4', text: 'Fuses', kind: 'item', list: 'bulleted', level: 1 },
      { id: 's10', text: 'Wed', kind: 'cell', cell: { table: 1, row: 2, column: 1 } },
    ]);
    expect(images).to.eql([{ id: 'i1', after: 's2', alt: 'Rack' }]);
    expect(tables[0].emptyCells).to.eql([{ id: 'c1', table: 1, row: 2, column: 2 }]);
  });

  it('holds a link’s address only with an instruction of the writer’s', async () => {
    expect(JSON.stringify((await sent('rewrite')).segments)).not.to.contain('/map');
    expect((await sent('rewrite', { prompt: 'Mend the link' })).segments[1].links).to.eql({ 1: '/map' });
  });
});

describe('a change of structure follows typing', () => {
  async function typed(html, reply, place, text) {
    const element = await editorWith(html);
    await suggest(element, reply);
    caretAt(element, place);
    await type(text);
    element.aiToolkit.acceptAll();
    return element;
  }

  it('in a block that moves', async () => {
    const element = await typed(
      p('One', 'Two'),
      op('move-blocks', { segments: ['s1'], after: 's2' }),
      'On',
      'ce\nmor',
    );
    expect(element.value).to.equal(p('Two', 'Once', 'more'));
  });

  it('in a block that becomes a heading', async () => {
    const element = await typed(
      p('One', 'Two'),
      op('set-block', { segments: ['s1'], as: 'heading' }),
      'On',
      'c',
    );
    expect(element.value).to.equal(`<h2>Once</h2>${p('Two')}`);
  });

  it('before words that become bold', async () => {
    const element = await typed(
      p('Lift 15 kg'),
      op('format-text', { segment: 's1', quote: '15 kg', bold: true }),
      'Lift',
      ' only',
    );
    expect(element.value).to.equal(p('Lift only <strong>15 kg</strong>'));
  });

  it('in rows that are sorted', async () => {
    const element = await typed(
      grid(...HOURS),
      op('order-rows', { segments: ['s7', 's5', 's3'] }),
      'Wed',
      'nesday',
    );
    expect(element.value).to.equal(grid(HOURS[0], HOURS[3], HOURS[2], 'Wednesday|11'));
  });

  it('but takes no typed words along with a row that goes', async () => {
    const element = await typed(grid(...HOURS), op('remove-row', { segment: 's3' }), 'Wed', ' and Thu');
    expect(element.value).to.contain('Wed and Thu');
    expect(statuses(element)).to.eql(['outdated']);
  });

  it('and a renaming leaves out a place that was typed over', async () => {
    const element = await typed(
      p('Ace one', 'An Ace'),
      op('replace-text', { find: 'Ace', text: 'Zed' }),
      'An Ac',
      'tiv',
    );
    expect(element.value).to.equal(p('Zed one', 'An Active'));
  });
});

describe('warnings', () => {
  const warningsOf = async (element, before, reply, action) => {
    await load(element, before);
    return (await suggest(element, reply, action)).flatMap(({ warnings }) =>
      warnings.map(({ code }) => code),
    );
  };
  const reworded = (before, after) => [p(before), segments({ s1: after })];
  const cases = {
    'number-changed': [
      reworded('It draws 2 mA at rest.', 'It draws 2 MA at rest.'),
      reworded('The link is 40 Gb wide.', 'The link is 40 GB wide.'),
      reworded('Die Last ist 1,250 kg und nicht mehr.', 'Die Last ist 1250 kg und nicht mehr.'),
      reworded('It rose from 10 to 20 in May.', 'It rose from 20 to 10 in May.'),
      reworded('It was 7 outside.', 'It was –7 outside.'),
    ],
    'url-changed': [
      [p('Go here.'), op('format-text', { segment: 's1', quote: 'here', link: '/new' })],
      [p('Go <a href="/old">here</a>.'), op('format-text', { segment: 's1', quote: 'here', link: '/new' })],
      [p('Go.'), { insertions: [{ after: 's1', text: 'See [this](/new).' }] }],
      [grid(...HOURS), op('insert-row', { after: 's3', cells: ['[Thu](/new)', '8'] })],
    ],
    'protected-changed': [
      reworded('Hello {{ first_name }}.', 'Hello {{ vorname }}.'),
      reworded('Hello {{ first_name }}, welcome.', 'Hello, welcome.'),
      reworded('Due on {date}.', 'Due on {Datum}.'),
      reworded('We found %s files.', 'We found some files.'),
      reworded('Look: [gallery size="large"]', 'Look: [gallery size="big"]'),
      [p('Try <span translate="no">Blue Box</span>.'), segments({ s1: 'Try <1>Blue Crate</1>.' })],
      [p('See <span class="notranslate">Blue Box</span>.'), segments({ s1: 'See <1>Blue Crate</1>.' })],
      [p('Hi {{ name }}.'), op('format-text', { segment: 's1', quote: 'name', bold: true })],
      [p('Hi {{ name }}.'), { segments: [{ id: 's1', text: 'Hey {{ **name** }}!', format: 'markdown' }] }],
      [p('Hi <b>Bob</b> and {{ name }}.'), segments({ s1: '{{ <1>name</1> }} ist da, mit Bob.' })],
      [p('A <img src="data:," alt="{{ name }} smiling">'), op('set-image', { image: 'i1', alt: 'A smile' })],
    ],
    'formatting-lost': [[p('Read <a href="/g">carefully</a>, then sign.'), 'Read, then sign.']],
  };
  for (const [code, edits] of Object.entries(cases)) {
    it(`has ${code}`, async () => {
      const element = await editorWith();
      for (const [before, reply] of edits)
        expect(await warningsOf(element, before, reply), before).to.contain(code);
    });
  }

  it('has none for grouped thousands in English, a placeholder that stays, or a link that moves', async () => {
    const element = await editorWith();
    for (const edit of [
      reworded('The load is 1250 kg.', 'The load is 1,250 kg.'),
      reworded('Hello {{ name }}, wellcome.', 'Hi {{ name }}, welcome.'),
      [p('Hi {{ name }}.'), op('format-text', { segment: 's1', quote: '{{ name }}', bold: true })],
      [
        p('A <img src="data:," alt="{{ name }}">'),
        op('set-image', { image: 'i1', alt: '{{ name }} smiling' }),
      ],
      [SECTIONS, op('move-blocks', { segments: ['s2'], after: 's7' })],
    ])
      expect(await warningsOf(element, ...edit), edit[0]).to.eql([]);
  });

  it('covers what the page protects', async () => {
    const element = await editorWith('', { aiToolkitProtect: [/SKU-\w+/] });
    expect(await warningsOf(element, ...reworded('Order SKU-ab now.', 'Order SKU-ac now.'))).to.eql([
      'protected-changed',
    ]);
  });
});

it('a placeholder that comes to replace a formatted word stays in one piece', async () => {
  const element = await editorWith(p('Hi <b>dear</b> old Bob, your pal {{ name }} there.'));
  await suggest(element, 'Hi {{ name }} old Bob, your pal there.');
  element.aiToolkit.acceptAll();
  expect(element.value).to.equal(p('Hi {{ name }} old Bob, your pal there.'));
});

it('“Due to the fact that the” gives way to “Because the” in whole words', async () => {
  const element = await editorWith(p('Due to the fact that the road is shut, we walk.'));
  const suggestions = await suggest(element, 'Because the road is shut, we walk.');
  expect(suggestions.map(({ original, text }) => [original, text])).to.eql([
    ['Due to the fact that', 'Because'],
  ]);
});

it('any of a reply’s suggestions, in any order, lose nothing, and undo gives the identical value', async function () {
  this.timeout(300_000);
  const element = await editorWith();
  const { aiToolkit, editor } = element;
  const picks = fc.array(fc.nat(99), { minLength: 12, maxLength: 12 });
  const runs = Number(globalThis.RUNS ?? 80);
  let used = 0;
  await check(runs, structuredDocuments, structureReplies, picks, async (html, reply, order) => {
    const original = await load(element, html);
    const waiting = await suggest(element, reply).catch(
      ({ code, stack }) => (expect(code, stack).to.equal('invalid-reply'), []),
    );
    expect(element.value).to.equal(original);
    if (!aiToolkit.acceptAll().length) return;
    used++;
    const whole = element.value;
    editor.execute('undo');
    expect(element.value).to.equal(original);
    const steps = [];
    while (waiting.length) {
      const [{ id }] = waiting.splice(order[waiting.length % 12] % waiting.length, 1);
      if (!aiToolkit.getSuggestions().some((pending) => pending.id === id)) continue;
      steps.push(element.value);
      aiToolkit.acceptSuggestion(id);
      expect(
        [...lostOrDoubled(original, whole, element.value), ...strayLinks(element.value)],
        element.value,
      ).to.eql([]);
      expect(areRectangular(element.value), element.value).to.equal(true);
    }
    for (const value of steps.reverse()) {
      editor.execute('undo');
      expect(element.value).to.equal(value);
    }
  });
  expect(used).to.be.above(runs / 2);
});
