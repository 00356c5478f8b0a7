// Each case is [document, reply, result, summaries], with one summary for each suggestion that the reply makes.
// They run on the engine alone, and again in the real editor.
import { IMAGE } from './cases.mjs';

const cell = (tag) => (text) => (text.startsWith(`<${tag}`) ? text : `<${tag}>${text || '&nbsp;'}</${tag}>`);
const row = (tag) => (cells) => `<tr>${cells.split('|').map(cell(tag)).join('')}</tr>`;

/** Each row is its cells with `|` between them. The first is the header, unless it is null. */
export const grid = (head, ...rows) =>
  `<figure class="table"><table>${head ? `<thead>${row('th')(head)}</thead>` : ''}<tbody>${rows.map(row('td')).join('')}</tbody></table></figure>`;
export const p = (...texts) => texts.map((text) => `<p>${text}</p>`).join('');
const list =
  (tag) =>
  (...items) =>
    `<${tag}>${items.map((item) => `<li>${item}</li>`).join('')}</${tag}>`;
export const [ul, ol] = [list('ul'), list('ol')];
export const figure = (alt, caption) =>
  `<figure class="image">${IMAGE.replace(' alt="dot"', alt ? ` alt="${alt}"` : '')}${caption ? `<figcaption>${caption}</figcaption>` : ''}</figure>`;

export const ops = (...operations) => ({ operations });
export const op = (type, fields) => ops({ type, ...fields });
const texts = (byId, more) => Object.entries(byId).map(([id, text]) => ({ id, text, ...more }));
export const segments = (byId) => ({ segments: texts(byId) });
export const markdown = (byId) => ({ segments: texts(byId, { format: 'markdown' }) });
const empty = (...ids) => segments(Object.fromEntries(ids.map((id) => [id, ''])));
/** A chat's reply of the released kind: some segments are emptied, and Markdown is inserted. */
const restated = (ids, after, text) => ({ ...empty(...ids), insertions: [{ after, text }] });

const LIFT = `${p('Intro.')}<p class="rule">Never lift over 15 kg.</p>${p('End.')}`;
const lift = (middle) => `${p('Intro.')}${middle}${p('End.')}`;
const SEE = '<p class="note">See <a href="/map">the map</a> before you leave.</p>';
export const HOURS = ['Day|Opens', 'Wed|11', '<a href="/mon">Mon</a>|9', 'Tue|10'];
const [HEAD, WED, MON, TUE] = HOURS;
export const SECTIONS = `<h2 id="a">Setup</h2>${SEE}${figure('Rack')}<h2>Checks</h2>${ul('Fuses', 'Cables')}<h2>Contact</h2>${p('Call us.')}`;
const NESTED = ul(`Fruit${ul('Apples', 'Pears')}`, 'Bread', 'Milk');
// s1 Area, s2 Day, s3 Who; s4 North, s5 Mon, s6 Ann; s7 Tue, s8 Bo; s9 Closed, s10 nobody
export const MERGED = [
  'Area|Day|Who',
  '<td rowspan="2">North</td>|Mon|Ann',
  'Tue|Bo',
  '<td colspan="2">Closed</td>|nobody',
];

export const RESTATED = {
  'with bold words becomes that formatting': [
    LIFT,
    restated(['s2'], 's2', 'Never lift over **15 kg**.'),
    lift('<p class="rule">Never lift over <strong>15 kg</strong>.</p>'),
    ['Make bold'],
  ],
  'before its own place does so too': [
    LIFT,
    restated(['s2'], 's1', 'Never lift over **15 kg**.'),
    lift('<p class="rule">Never lift over <strong>15 kg</strong>.</p>'),
    ['Make bold'],
  ],
  'as a heading is reshaped': [
    LIFT,
    restated(['s2'], 's2', '## Never lift over 15 kg.'),
    lift('<h2 class="rule">Never lift over 15 kg.</h2>'),
    ['Make a heading, level 2'],
  ],
  'as a quote is quoted': [
    LIFT,
    restated(['s2'], 's2', '> Never lift over 15 kg.'),
    lift('<blockquote><p class="rule">Never lift over 15 kg.</p></blockquote>'),
    ['Make a quote'],
  ],
  'with a link gets the link': [
    LIFT,
    restated(['s2'], 's2', 'Never [lift](https://example.org/lift) over 15 kg.'),
    lift('<p class="rule">Never <a href="https://example.org/lift">lift</a> over 15 kg.</p>'),
    ['Link to https://example.org/lift'],
  ],
  'as a table keeps its link': [
    p('Intro.', '<a href="/mon">Mon</a> 9', 'Tue 10'),
    restated(['s2', 's3'], 's3', '| Day | Opens |\n|---|---|\n| Mon | 9 |\n| Tue | 10 |'),
    p('Intro.') + grid(HEAD, MON, TUE),
    [undefined],
  ],
  'as it was changes nothing': [LIFT, restated(['s2'], 's2', 'Never lift over 15 kg.'), LIFT, []],
  'with another word changes that word': [
    SEE + p('End.'),
    restated(['s1'], 's1', 'See the map before you go.'),
    SEE.replace('leave', 'go') + p('End.'),
    [undefined],
  ],
  'further down moves, with its link and class': [
    SEE + p('Pack light.', 'Lock up.'),
    restated(['s1'], 's3', 'See the map before you leave.'),
    p('Pack light.', 'Lock up.') + SEE,
    ['Move below ‘Lock up.’'],
  ],
  'further down and reworded moves too': [
    SEE + p('Pack light.', 'Lock up.'),
    restated(['s1'], 's3', 'See the map before you go.'),
    p('Pack light.', 'Lock up.') + SEE.replace('leave', 'go'),
    ['Move below ‘Lock up.’'],
  ],
  'in the place of another trades places': [
    SEE + p('Pack light and travel far.'),
    segments({ s1: 'Pack light and travel far.', s2: 'See the map before you leave.' }),
    p('Pack light and travel far.') + SEE,
    1,
  ],
  'as list items becomes a list': [
    p('Bring:', 'a <a href="/map">map</a>', 'water'),
    restated(['s2', 's3'], 's3', '- a map\n- water'),
    p('Bring:') + ul('a <a href="/map">map</a>', 'water'),
    ['Make a bulleted list'],
  ],
  'with bullet signs becomes a list': [
    p('«a map', 'water»'),
    segments({ s1: '• a map', s2: '• water' }),
    ul('a map', 'water'),
    ['Make a bulleted list'],
  ],
  'with bullet signs in a plain reply does so too': [
    p('«a map', 'water»'),
    '• a map\n• water',
    ul('a map', 'water'),
    ['Make a bulleted list'],
  ],
  'in italics, in a plain reply, becomes italic': [
    p('Read «The Long Road» first.'),
    '*The Long Road*',
    p('Read <i>The Long Road</i> first.'),
    ['Make italic'],
  ],
  'in other rows moves the rows': [
    grid(...HOURS),
    segments({ s3: 'Mon', s4: '9', s5: 'Tue', s6: '10', s7: 'Wed', s8: '11' }),
    grid(HEAD, MON, TUE, WED),
    ['Reorder the rows'],
  ],
  'as a line of pipes after a table is a row': [
    grid(...HOURS),
    { insertions: [{ after: 's8', text: '| Fri | 9 |' }] },
    grid(...HOURS, 'Fri|9'),
    ['Add a row'],
  ],
  'as empty cells of a row removes the row': [
    grid(...HOURS),
    empty('s3', 's4'),
    grid(HEAD, MON, TUE),
    ['Remove a row'],
  ],
  'as empty cells of a column removes the column': [
    grid(...HOURS),
    empty('s2', 's4', 's6', 's8'),
    grid('Day', 'Wed', MON.split('|')[0], 'Tue'),
    ['Remove a column'],
  ],
  'as an empty table removes the table': [
    p('Hours:') + grid('A|B', '1|2'),
    empty('s2', 's3', 's4', 's5'),
    p('Hours:'),
    ['Remove the table'],
  ],
  'without its table, in a plain reply, removes the table whole': [
    p('Our hours.') + grid('Day|Opens', 'Mon|9') + p('Come by.'),
    'Our hours.\n\nCome by.',
    p('Our hours.', 'Come by.'),
    ['Remove the table'],
  ],
  'as a table with one more column adds the column': [
    grid(...HOURS),
    restated(
      ['s1', 's2', 's3', 's4', 's5', 's6', 's7', 's8'],
      's8',
      '| Day | Opens | Closes |\n|---|---|---|\n| Wed | 11 | 5 |\n| Mon | 9 | 6 |\n| Tue | 10 | 7 |',
    ),
    grid(`${HEAD}|Closes`, `${WED}|5`, `${MON}|6`, `${TUE}|7`),
    ['Add a column'],
  ],
};

export const MARKDOWN_SEGMENTS = {
  'make a paragraph and items, which keep their link': [
    p('Bring a <a href="/map">map</a> and water.'),
    markdown({ s1: 'Bring:\n\n- a <1>map</1>\n- water' }),
    p('Bring:') + ul('a <a href="/map">map</a>', 'water'),
    1,
  ],
  'add emphasis beside a tag': [
    SEE,
    markdown({ s1: 'See <1>the map</1> *before* you leave.' }),
    SEE.replace('before', '<i>before</i>'),
    ['Make italic'],
  ],
  'change a word and its formatting': [
    p('Go now.'),
    markdown({ s1: 'Go **today**.' }),
    p('Go <strong>today</strong>.'),
    1,
  ],
  'make a heading': [
    p('Plan', 'Text.'),
    markdown({ s1: '### Plan' }),
    `<h3>Plan</h3>${p('Text.')}`,
    ['Make a heading, level 3'],
  ],
  'leave marks that are the writer’s own': [
    p('Use 2 * 3 * 4 and snake_case_name, teh end.'),
    markdown({ s1: 'Use 2 * 3 * 4 and snake_case_name, the end.' }),
    p('Use 2 * 3 * 4 and snake_case_name, the end.'),
    [undefined],
  ],
  'give an item sub-items': [
    ul('Fruit', 'Milk'),
    markdown({ s1: 'Fruit\n  - Apples\n  - Pears' }),
    ul(`Fruit${ul('Apples', 'Pears')}`, 'Milk'),
    1,
  ],
  'work in a cell': [
    grid(...HOURS),
    markdown({ s4: '**11**' }),
    grid(HEAD, 'Wed|<strong>11</strong>', MON, TUE),
    ['Make bold'],
  ],
  'are one suggestion in a group': [
    p('Teh one.', 'Middle.', 'Teh other.'),
    { segments: texts({ s1: 'The one.', s3: 'The other.' }, { group: 'a' }) },
    p('The one.', 'Middle.', 'The other.'),
    1,
  ],
};

export const OPERATIONS = {
  'format-text makes words bold': [
    LIFT,
    op('format-text', { segment: 's2', quote: '15 kg', bold: true }),
    LIFT.replace('15 kg', '<strong>15 kg</strong>'),
    ['Make bold'],
  ],
  'format-text takes the whole segment, across a link': [
    p('See <a href="/m">it</a>.'),
    op('format-text', { segment: 's1', italic: true }),
    p('<i>See </i><a href="/m"><i>it</i></a><i>.</i>'),
    ['Make italic'],
  ],
  'format-text picks an occurrence': [
    p('go, go, go'),
    op('format-text', { segment: 's1', quote: 'go', occurrence: 2, code: true }),
    p('go, <code>go</code>, go'),
    ['Format as code'],
  ],
  'format-text removes formatting': [
    p('A <strong>loud word</strong>.'),
    op('format-text', { segment: 's1', quote: 'loud', bold: false }),
    p('A loud <strong>word</strong>.'),
    ['Remove bold'],
  ],
  'format-text changes a link': [
    SEE,
    op('format-text', { segment: 's1', quote: 'the map', link: '/atlas' }),
    SEE.replace('/map', '/atlas'),
    ['Change the link from /map to /atlas'],
  ],
  'format-text removes a link': [
    SEE,
    op('format-text', { segment: 's1', quote: 'the map', link: null }),
    '<p class="note">See the map before you leave.</p>',
    ['Remove the link to /map'],
  ],
  'format-text proposes nothing that is so already': [
    p('<strong>Yes</strong>'),
    op('format-text', { segment: 's1', bold: true }),
    p('<strong>Yes</strong>'),
    [],
  ],
  'format-text formats the new words of a segment': [
    p('Go now.'),
    { ...segments({ s1: 'Go today.' }), ...op('format-text', { segment: 's1', quote: 'today', bold: true }) },
    p('Go <strong>today</strong>.'),
    1,
  ],
  'format-text formats the old words of a segment that changes': [
    p('Press Restore and then go now.'),
    {
      ...segments({ s1: 'Press Restore and then go today.' }),
      ...op('format-text', { segment: 's1', quote: 'Restore', bold: true }),
    },
    p('Press <strong>Restore</strong> and then go today.'),
    ['Make bold', undefined],
  ],
  'format-text formats words that stay in a replacement': [
    p('It costs £25 now.'),
    ops(
      { type: 'format-text', segment: 's1', quote: '£25', strikethrough: true },
      { type: 'replace-text', find: '£25', text: '£25 £20' },
    ),
    p('It costs <s>£25</s> £20 now.'),
    1,
  ],
  'format-text may quote the old name or the new': [
    p('Ask Ace.', 'Call Ace.', 'See Ace.'),
    ops(
      { type: 'replace-text', find: 'Ace', text: 'Zed' },
      { type: 'format-text', segment: 's1', quote: 'Ace', bold: true },
      { type: 'format-text', segment: 's2', quote: 'Zed', italic: true },
    ),
    p('Ask <strong>Zed</strong>.', 'Call <i>Zed</i>.', 'See Zed.'),
    3,
  ],
  'format-text narrows formatting to the words between two quotes': [
    p('<u>Pay by 30 April or else</u>'),
    ops(
      ...['Pay by', 'or else'].map((quote) => ({
        type: 'format-text',
        segment: 's1',
        quote,
        underline: false,
      })),
    ),
    p('Pay by <u>30 April</u> or else'),
    2,
  ],
  'set-block makes a heading': [
    LIFT,
    op('set-block', { segments: ['s2'], as: 'heading', level: 3 }),
    lift('<h3 class="rule">Never lift over 15 kg.</h3>'),
    ['Make a heading, level 3'],
  ],
  'set-block makes a paragraph of a heading': [
    '<h2 id="x">Title</h2>',
    op('set-block', { segments: ['s1'], as: 'paragraph' }),
    '<p id="x">Title</p>',
    ['Make a paragraph'],
  ],
  'set-block makes one list of several blocks': [
    p('a', 'b', 'c'),
    op('set-block', { segments: ['s1', 's2'], as: 'numbered' }),
    ol('a', 'b') + p('c'),
    ['Make a numbered list'],
  ],
  'set-block numbers a nested list alone': [
    NESTED,
    op('set-block', { segments: ['s2', 's3'], as: 'numbered' }),
    ul(`Fruit${ol('Apples', 'Pears')}`, 'Bread', 'Milk'),
    ['Make a numbered list'],
  ],
  'set-block indents an item': [
    NESTED,
    op('set-block', { segments: ['s5'], as: 'bulleted', level: 2 }),
    ul(`Fruit${ul('Apples', 'Pears')}`, `Bread${ul('Milk')}`),
    1,
  ],
  'set-block takes items out of a list': [
    ul('a', 'b'),
    op('set-block', { segments: ['s1', 's2'], as: 'paragraph' }),
    p('a', 'b'),
    ['Make a paragraph'],
  ],
  'set-block makes one quote of several blocks': [
    p('a', 'b', 'c'),
    op('set-block', { segments: ['s1', 's2'], as: 'quote' }),
    `<blockquote>${p('a', 'b')}</blockquote>${p('c')}`,
    ['Make a quote'],
  ],
  'set-block takes a block out of a quote': [
    `<blockquote>${p('a', 'b', 'c')}</blockquote>`,
    op('set-block', { segments: ['s2'], as: 'paragraph' }),
    `<blockquote>${p('a')}</blockquote>${p('b')}<blockquote>${p('c')}</blockquote>`,
    1,
  ],
  'set-block makes a list in a quote': [
    `<blockquote>${p('a', 'b')}</blockquote>`,
    op('set-block', { segments: ['s1', 's2'], as: 'bulleted' }),
    `<blockquote>${ul('a', 'b')}</blockquote>`,
    1,
  ],
  'set-block makes a list in a cell': [
    grid(null, `<td>${p('a', 'b')}</td>|c`),
    op('set-block', { segments: ['s1', 's2'], as: 'bulleted' }),
    grid(null, `${ul('a', 'b')}|c`),
    1,
  ],
  'set-block makes one block of code': [
    p('npm ci', 'npm test'),
    op('set-block', { segments: ['s1', 's2'], as: 'code' }),
    '<pre><code class="language-plaintext">npm ci\nnpm test</code></pre>',
    1,
  ],
  'move-blocks moves a section, with its image': [
    SECTIONS,
    op('move-blocks', { segments: ['s1', 's2'], before: 's6' }),
    `<h2>Checks</h2>${ul('Fuses', 'Cables')}<h2 id="a">Setup</h2>${SEE}${figure('Rack')}<h2>Contact</h2>${p('Call us.')}`,
    ['Move above ‘Contact’'],
  ],
  'move-blocks moves an item with its sub-items': [
    NESTED,
    op('move-blocks', { segments: ['s1'], after: 's5' }),
    ul('Bread', 'Milk', `Fruit${ul('Apples', 'Pears')}`),
    ['Move below ‘Milk’'],
  ],
  'move-blocks moves an item into a sub-list': [
    NESTED,
    op('move-blocks', { segments: ['s5'], after: 's2' }),
    ul(`Fruit${ul('Apples', 'Milk', 'Pears')}`, 'Bread'),
    1,
  ],
  'move-blocks and set-block put an item under another': [
    NESTED,
    ops(
      { type: 'set-block', segments: ['s3'], as: 'bulleted', level: 2 },
      { type: 'move-blocks', segments: ['s3'], after: 's4' },
    ),
    ul(`Fruit${ul('Apples')}`, `Bread${ul('Pears')}`, 'Milk'),
    1,
  ],
  'an insertion may be indented': [
    ul('a'),
    { insertions: [{ after: 's1', text: '  - b\n  - c' }] },
    ul('a', 'b', 'c'),
    1,
  ],
  'an insertion may be code': [
    p('Run:'),
    { insertions: [{ after: 's1', text: '```\nnpm ci\n```' }] },
    `${p('Run:')}<pre><code class="language-plaintext">npm ci</code></pre>`,
    1,
  ],
  'set-image removes a caption': [
    p('a') + figure('Rack', 'Ours'),
    op('set-image', { image: 'i1', caption: '' }),
    p('a') + figure('Rack'),
    1,
  ],
  'move-blocks moves a table by one cell': [
    p('a') + grid(...HOURS) + p('b'),
    op('move-blocks', { segments: ['s4'], after: 's10' }),
    p('a', 'b') + grid(...HOURS),
    1,
  ],
  'move-blocks puts a paragraph below a table, not in it': [
    p('a') + grid(...HOURS),
    op('move-blocks', { segments: ['s1'], after: 's9' }),
    grid(...HOURS) + p('a'),
    1,
  ],
  'move-blocks moves within a quote': [
    `<blockquote>${p('a', 'b')}</blockquote>`,
    op('move-blocks', { segments: ['s2'], before: 's1' }),
    `<blockquote>${p('b', 'a')}</blockquote>`,
    1,
  ],
  'move-blocks moves an image': [
    p('a') + figure('Rack', 'Ours') + p('b'),
    op('move-blocks', { segments: ['i1'], before: 's1' }),
    figure('Rack', 'Ours') + p('a', 'b'),
    1,
  ],
  'move-blocks proposes nothing that is so already': [
    p('a', 'b'),
    op('move-blocks', { segments: ['s2'], after: 's1' }),
    p('a', 'b'),
    [],
  ],
  'remove-blocks removes blocks': [
    SECTIONS,
    op('remove-blocks', { segments: ['s3', 's4', 's5'] }),
    SECTIONS.replace(`<h2>Checks</h2>${ul('Fuses', 'Cables')}`, ''),
    1,
  ],
  'remove-blocks removes a table by one cell': [
    p('a') + grid(...HOURS),
    op('remove-blocks', { segments: ['s3'] }),
    p('a'),
    ['Remove the table'],
  ],
  'remove-blocks removes an image': [
    p('a') + figure('Rack') + p('b'),
    op('remove-blocks', { segments: ['i1'] }),
    p('a', 'b'),
    ['Remove the image'],
  ],
  'insert-row adds a row, with Markdown': [
    grid(...HOURS),
    op('insert-row', { after: 's3', cells: ['**Thu**', ''] }),
    grid(HEAD, WED, '<strong>Thu</strong>|', MON, TUE),
    ['Add a row'],
  ],
  'insert-row adds rows in their order': [
    grid(HEAD, WED),
    ops(...['Thu', 'Fri'].map((day) => ({ type: 'insert-row', after: 's3', cells: [day, '1'] }))),
    grid(HEAD, WED, 'Thu|1', 'Fri|1'),
    ['Add 2 rows'],
  ],
  'insert-row below the header is in the body': [
    grid(HEAD, WED),
    op('insert-row', { after: 's1', cells: ['Sun', '0'] }),
    grid(HEAD, 'Sun|0', WED),
    1,
  ],
  'insert-row stretches a merged cell': [
    grid(...MERGED),
    op('insert-row', { after: 's5', cells: ['', 'Wed', 'Cy'] }),
    grid(MERGED[0], MERGED[1].replace('2', '3'), 'Wed|Cy', MERGED[2], MERGED[3]),
    1,
  ],
  'insert-row lets the cell above reach down': [
    grid(...MERGED),
    op('insert-row', { after: 's7', cells: ['^^', 'Wed', 'Cy'] }),
    grid(MERGED[0], MERGED[1].replace('2', '3'), MERGED[2], 'Wed|Cy', MERGED[3]),
    1,
  ],
  'insert-row lets no cell reach over words, or out of the header': [
    grid(...MERGED),
    ops(
      { type: 'insert-row', after: 's9', cells: ['^^', 'Fri', 'Cy'] },
      { type: 'insert-row', after: 's1', cells: ['^^', 'Sun', 'Di'] },
    ),
    grid(MERGED[0], '|Sun|Di', ...MERGED.slice(1), '|Fri|Cy'),
    1,
  ],
  'insert-column adds a column': [
    grid(HEAD, WED),
    op('insert-column', { before: 's2', cells: ['Room', '4'] }),
    grid('Day|Room|Opens', 'Wed|4|11'),
    ['Add a column'],
  ],
  'insert-column stretches a merged cell': [
    grid(...MERGED),
    op('insert-column', { after: 's1', cells: ['No', '1', '2', ''] }),
    grid(
      'Area|No|Day|Who',
      '<td rowspan="2">North</td>|1|Mon|Ann',
      '2|Tue|Bo',
      '<td colspan="3">Closed</td>|nobody',
    ),
    1,
  ],
  'a new row and a new column fit each other': [
    grid(HEAD, WED),
    ops(
      { type: 'insert-row', after: 's3', cells: ['Thu', '8', 'B'] },
      { type: 'insert-column', after: 's2', cells: ['Room', 'A'] },
    ),
    grid('Day|Opens|Room', 'Wed|11|A', 'Thu|8|B'),
    1,
  ],
  'remove-row removes a row': [
    grid(...HOURS),
    op('remove-row', { segment: 's6' }),
    grid(HEAD, WED, TUE),
    ['Remove a row'],
  ],
  'remove-row keeps a cell that reaches into the next': [
    grid(...MERGED),
    op('remove-row', { segment: 's5' }),
    grid(MERGED[0], 'North|Tue|Bo', MERGED[3]),
    1,
  ],
  'remove-column narrows a merged cell': [
    grid(...MERGED),
    op('remove-column', { segment: 's2' }),
    grid('Area|Who', '<td rowspan="2">North</td>|Ann', 'Bo', 'Closed|nobody'),
    ['Remove a column'],
  ],
  'order-rows moves rows, with their links': [
    grid(...HOURS),
    op('order-rows', { segments: ['s5', 's7', 's3'] }),
    grid(HEAD, MON, TUE, WED),
    ['Reorder the rows'],
  ],
  'order-rows keeps merged rows together': [
    grid(...MERGED),
    op('order-rows', { segments: ['s9', 's4'] }),
    grid(MERGED[0], MERGED[3], MERGED[1], MERGED[2]),
    1,
  ],
  'set-image sets an alt text': [
    p('a') + figure(),
    op('set-image', { image: 'i1', alt: 'A rack' }),
    p('a') + figure('A rack'),
    ['Set the image’s alternative text to ‘A rack’'],
  ],
  'set-image adds a caption': [
    p('a') + figure('Rack'),
    op('set-image', { image: 'i1', caption: 'Ours' }),
    p('a') + figure('Rack', 'Ours'),
    ['Add the caption ‘Ours’'],
  ],
  'set-image rewords a caption': [
    p('a') + figure('Rack', 'Our <i>old</i> rack'),
    op('set-image', { image: 'i1', caption: 'The old rack' }),
    p('a') + figure('Rack', 'The <i>old</i> rack'),
    1,
  ],
  'set-image works on an image in a line': [
    p(`a ${IMAGE} b`),
    op('set-image', { image: 'i1', alt: 'spot' }),
    p(`a ${IMAGE.replace('dot', 'spot')} b`),
    1,
  ],
  'replace-text keeps formatting, and spares code, placeholders and longer words': [
    p('Ace is <a href="/a">Ace</a>.', 'Aces, ace, <code>Ace</code>, {{ Ace }}.') +
      grid(null, '<strong>Ace</strong>'),
    op('replace-text', { find: 'Ace', text: 'Zed' }),
    p('Zed is <a href="/a">Zed</a>.', 'Aces, ace, <code>Ace</code>, {{ Ace }}.') +
      grid(null, '<strong>Zed</strong>'),
    ['Replace in 3 places'],
  ],
  'replace-text can ignore case and word ends, in some segments': [
    p('Colour, colours.', 'colour'),
    op('replace-text', {
      find: 'colour',
      text: 'color',
      matchCase: false,
      wholeWord: false,
      segments: ['s1'],
    }),
    p('Color, colors.', 'colour'),
    1,
  ],
  'a block is moved, reworded and reshaped at once': [
    p('Teh plan', 'b', 'c'),
    {
      ...segments({ s1: 'The plan' }),
      ...ops(
        { type: 'move-blocks', segments: ['s1'], after: 's2' },
        { type: 'set-block', segments: ['s1'], as: 'heading' },
      ),
    },
    `${p('b')}<h2>The plan</h2>${p('c')}`,
    2,
  ],
};

export const LEFT_ALONE = {
  'curly quotes, when the reply has straight ones': [
    p('It’s the “blue” room, in teh hall.'),
    'It\'s the "blue" room, in the hall.',
    p('It’s the “blue” room, in the hall.'),
    1,
  ],
  'the style of quotes, in new words': [
    p('It’s the “blue” room.'),
    segments({ s1: 'It\'s the "blue" room, and that\'s "final".' }),
    p('It’s the “blue” room, and that’s “final”.'),
    1,
  ],
  'the start of the text, when the reply introduces it': [
    p('We met in teh hall.'),
    'Here is the corrected text:\n\nWe met in the hall.',
    p('We met in the hall.'),
    1,
  ],
  'the ends of the text, when the reply quotes it': [
    p('We met in teh hall.'),
    '"We met in the hall."',
    p('We met in the hall.'),
    1,
  ],
  'single spaces, when the reply has two': [
    p('We met. In teh hall.'),
    'We met.  In the hall.',
    p('We met. In the hall.'),
    1,
  ],
  'a quotation in doubled backticks': [
    p("He said ``stop'' and ``go'' to teh dog."),
    "He said ``stop'' and ``go'' to the dog.",
    p("He said ``stop'' and ``go'' to the dog."),
    1,
  ],
  'the comma, when a linked word is cut': [
    p('Read <a href="/g">carefully</a>, then sign.'),
    'Read, then sign.',
    p('Read, then sign.'),
    1,
  ],
};

const TWO = p('go and go', 'End.') + grid(HEAD, WED);

/** Each is [document, reply, what its error says]. */
export const REFUSED = {
  'an unknown id': [TWO, op('set-block', { segments: ['s99'], as: 'heading' }), /"s99"/],
  'an unknown image': [TWO, op('set-image', { image: 'i1', alt: 'x' }), /"i1"/],
  'a quote that is absent': [
    TWO,
    op('format-text', { segment: 's1', quote: 'stop', bold: true }),
    /“stop”, which is not in "s1"/,
  ],
  'a quote that repeats': [
    TWO,
    op('format-text', { segment: 's1', quote: 'go', bold: true }),
    /occurs 2 times/,
  ],
  'a row of the wrong length': [
    TWO,
    op('insert-row', { after: 's5', cells: ['a', 'b', 'c'] }),
    /3 cells.*2 columns/,
  ],
  'a column of the wrong length': [TWO, op('insert-column', { after: 's5', cells: ['a'] }), /1 cell.*2 rows/],
  'a row beside a paragraph': [TWO, op('insert-row', { after: 's1', cells: ['a', 'b'] }), /not in a table/],
  'a move into itself': [
    TWO,
    op('move-blocks', { segments: ['s1', 's2'], after: 's1' }),
    /within themselves/,
  ],
  'a move with no place': [TWO, op('move-blocks', { segments: ['s1'] }), /"after" or "before"/],
  'a javascript: link': [
    TWO,
    op('format-text', { segment: 's2', link: ' JaVa\tScript:alert(1)' }),
    /link|address/,
  ],
  'a block that is removed and moved': [
    TWO,
    ops({ type: 'remove-blocks', segments: ['s1'] }, { type: 'move-blocks', segments: ['s1'], after: 's2' }),
    /both/,
  ],
  'a block that is removed and formatted': [
    TWO,
    ops({ type: 'remove-blocks', segments: ['s2'] }, { type: 'format-text', segment: 's2', bold: true }),
    /both/,
  ],
  'words that are made bold and not bold': [
    TWO,
    ops(...[true, false].map((bold) => ({ type: 'format-text', segment: 's2', bold }))),
    /two ways/,
  ],
  'a block of two types': [
    TWO,
    ops(...['heading', 'code'].map((as) => ({ type: 'set-block', segments: ['s2'], as }))),
    /"s2"/,
  ],
  'a header row that is sorted down': [TWO, op('order-rows', { segments: ['s5', 's3'] }), /header row/],
  'a type of block that there is not': [TWO, op('set-block', { segments: ['s1'], as: 'banner' }), /"as"/],
};

export const STRUCTURE_CASES = {
  'a block that is deleted and restated': RESTATED,
  'Markdown segments': MARKDOWN_SEGMENTS,
  'an operation': OPERATIONS,
  'a reply leaves alone': LEFT_ALONE,
};
