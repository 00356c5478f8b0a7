// Replies to a request with an instruction, which has code, objects and wrappers. Each case is [document, reply, result,
// summaries], as in `structure-cases.mjs`. They run on the engine alone, in the real editor, and through a ledger record.
import { grid, ol, op, ops, p, segments, ul } from './structure-cases.mjs';

/** What the writer says in every case. */
export const INSTRUCTION = 'Do it, with /new.png or (https://video.example/v/1).';

const set = (ids, html, more) => op('set-html', { segments: ids.split(' '), html, ...more });
const add = (side, id, html) => op('set-html', { [side]: id, html });
const box = (content, name = 'note') => `<div class="${name}">${content}</div>`;
const code = (text) => `<pre><code class="language-sh">${text}</code></pre>`;
const terms = (...pairs) =>
  `<dl>${pairs.map(([term, text]) => `<dt>${term}</dt><dd>${text}</dd>`).join('')}</dl>`;
const FRAME = '<p><iframe src="https://maps.example/1"></iframe></p>';
const WIDGET = '<section class="poll"></section>';
const PICTURE = `<figure class="image"><img src="data:image/png;base64,${'A'.repeat(800)}" alt="Dot"></figure>`;
const SETUP = `<h2>Setup</h2>${p('Run it:')}${code('serve --port 80\n  --open')}${box(p('Mind the port.'))}<hr>`;
const USE = `<h2>Use</h2>${p('Open it.')}`;
const sections = (...contents) => contents.map((content) => `<section>${content}</section>`).join('');
const [TEA, JAM] = [
  ['Tea', 'A drink.'],
  ['Jam', 'A spread.'],
];

const WHOLE_DOCUMENT = {
  'code is edited, and keeps its lines': [
    SETUP,
    segments({ s3: 'serve --port 8080\n  --open' }),
    SETUP.replace('80', '8080'),
    1,
  ],
  'a section moves with its code, box and rule': [
    SETUP + USE,
    op('move-blocks', { segments: ['s1', 's2', 's3', 's4', 'o1'], after: 's6' }),
    USE + SETUP,
    ['Move below ‘Open it.’'],
  ],
  'a section moves below a rule': [
    USE + SETUP,
    op('move-blocks', { segments: ['s1', 's2'], after: 'o1' }),
    SETUP + USE,
    ['Move below the element'],
  ],
  'a section goes with its code, box and rule': [
    SETUP + USE,
    op('remove-blocks', { segments: ['s1', 's2', 's3', 's4', 'o1'] }),
    USE,
    ['Remove the rule. Remove the box'],
  ],
  'wrappers change places': [
    sections(p('One.'), p('Two.', 'More.'), p('Three.')),
    op('move-blocks', { segments: ['w1'], after: 'w2' }),
    sections(p('Two.', 'More.'), p('One.'), p('Three.')),
    1,
  ],
  'code that is not named stays': [
    `${p('One.')}${code('ls')}${p('Two.', 'End.')}`,
    op('move-blocks', { segments: ['s1', 's3'], after: 's4' }),
    `${code('ls')}${p('End.', 'One.', 'Two.')}`,
    1,
  ],
  'an embed, a widget and an empty line go': [
    `${p('One.')}${FRAME}${WIDGET}${p('&nbsp;', 'Two.')}`,
    op('remove-blocks', { segments: ['o1', 'o2', 'o3'] }),
    p('One.', 'Two.'),
    1,
  ],
  'an embed and a widget move': [
    `${p('One.')}${FRAME}${WIDGET}${p('Two.')}`,
    op('move-blocks', { segments: ['o1', 'o2'], after: 's2' }),
    `${p('One.', 'Two.')}${FRAME}${WIDGET}`,
    1,
  ],
  'text goes below a box, and into it': [
    box(p('In.')) + box(p('Next.')),
    {
      insertions: [
        { after: 'w1', text: 'Below.' },
        { after: 's2', text: 'Inside.' },
      ],
    },
    box(p('In.')) + p('Below.') + box(p('Next.', 'Inside.')),
    2,
  ],
  'text goes above a rule': [
    `${p('One.')}<hr><hr>${p('Two.')}`,
    { insertions: [{ before: 'o2', text: 'Between.' }] },
    `${p('One.')}<hr>${p('Between.')}<hr>${p('Two.')}`,
    1,
  ],
  'a box that gets new text is not removed as emptied': [
    box(p('Old.')) + p('Two.', 'Three.'),
    ops({ type: 'move-blocks', segments: ['s3'], after: 's1' }, { type: 'remove-blocks', segments: ['s1'] }),
    box(p('Three.')) + p('Two.'),
    1,
  ],
  'what moves into a box that is unwrapped stays': [
    box(p('One.')) + p('Two.', 'Three.'),
    ops({ type: 'move-blocks', segments: ['s3'], after: 's1' }, set('w1', p('One.')).operations[0]),
    p('One.', 'Three.', 'Two.'),
    1,
  ],
  'a box with only a rule goes': [
    p('One.') + '<aside><hr></aside>',
    op('remove-blocks', { segments: ['w1'] }),
    p('One.'),
    ['Remove the rule. Remove the box'],
  ],
  'a fence around code is not code, and its edits are one suggestion': [
    code('a = 1\nkeep this line as it is\nb = 2'),
    segments({ s1: '```sh\na = 3\nkeep this line as it is\nb = 4\n```' }),
    code('a = 3\nkeep this line as it is\nb = 4'),
    1,
  ],
  'a heading goes beside a list of terms, and not into it': [
    terms(TEA),
    {
      insertions: [
        { before: 's1', text: '## Terms' },
        { after: 's2', text: '## More' },
      ],
    },
    `<h2>Terms</h2>${terms(TEA)}<h2>More</h2>`,
    2,
  ],
  'a list of terms moves before another': [
    terms(TEA) + terms(JAM),
    op('move-blocks', { segments: ['s3', 's4'], before: 's1' }),
    terms(JAM) + terms(TEA),
    1,
  ],
  'a section goes with its anchor': [
    p('One.') + sections('<p><span id="old"></span></p><h2>Two</h2>'),
    op('remove-blocks', { segments: ['s2'] }),
    p('One.'),
    1,
  ],
  'terms change places': [
    terms(TEA, JAM),
    op('move-blocks', { segments: ['s3', 's4'], before: 's1' }),
    terms(JAM, TEA),
    1,
  ],
  'a term goes with its definition': [
    terms(TEA, JAM),
    op('remove-blocks', { segments: ['s1', 's2'] }),
    terms(JAM),
    1,
  ],
  'an empty table is filled': [
    p('Fill it.') + grid(null, '|'),
    segments({ c2: 'B' }),
    p('Fill it.') + grid(null, '|B'),
    1,
  ],
  'a picture comes from an address that the writer gave': [
    p('One.'),
    { insertions: [{ after: 's1', text: '![Plan](/new.png)' }] },
    `${p('One.')}<p><img src="/new.png" alt="Plan"></p>`,
    1,
  ],
  'no picture comes from a longer address': [
    p('One.'),
    { insertions: [{ after: 's1', text: '![Plan](/new.png?text=One)' }] },
    p('One.', 'Plan'),
    1,
  ],
};

const format = (fields) => op('format-text', { segment: 's1', ...fields });
const RED = '<span style="color:red;">two</span>';

const FORMATTING = {
  'a title is centred': [
    '<h1>Title</h1>',
    op('set-block', { segments: ['s1'], align: 'center' }),
    '<h1 style="text-align:center;">Title</h1>',
    ['Centre'],
  ],
  'left is no alignment': [
    '<p style="text-align:right;">One</p>',
    op('set-block', { segments: ['s1'], align: 'left' }),
    p('One'),
    ['Change the alignment'],
  ],
  'a line becomes a centred heading': [
    p('Title'),
    op('set-block', { segments: ['s1'], as: 'heading', level: 2, align: 'center' }),
    '<h2 style="text-align:center;">Title</h2>',
    1,
  ],
  'words are coloured': [
    p('one two'),
    format({ quote: 'two', color: 'red' }),
    p(`one ${RED}`),
    ['Set the colour to red'],
  ],
  'a colour is removed': [p(`one ${RED}`), format({ color: null }), p('one two'), ['Remove the colour']],
  'words are highlighted': [
    p('one two'),
    format({ quote: 'one', highlight: true }),
    p('<mark>one</mark> two'),
    ['Highlight'],
  ],
  'subscript takes the place of superscript': [
    p('H<sup>2</sup>O'),
    format({ quote: '2', subscript: true }),
    p('H<sub>2</sub>O'),
    ['Remove superscript. Make subscript'],
  ],
  'clearing keeps links and languages': [
    p(`<strong>one</strong> ${RED} <a href="/a"><i>three</i></a> <span lang="fr">merci</span>`),
    format({ clear: true }),
    p('one two <a href="/a">three</a> <span lang="fr">merci</span>'),
    1,
  ],
};

const NOTE = box(`<h3 id="tip">Tip</h3>${p('Keep it dry.')}`);
const CAPTIONED = (caption) =>
  grid('A|B', '1|2').replace('</table>', `</table><figcaption>${caption}</figcaption>`);
const DETAILS = `<details><summary>More</summary>${p('Hidden.')}</details>`;

const SET_HTML = {
  'only the differences are suggested': [
    p('Teh first stays as it is, all of it, until teh end.', 'Other.'),
    set('s1', p('The first stays as it is, all of it, until the end.')),
    p('The first stays as it is, all of it, until the end.', 'Other.'),
    [undefined, undefined],
  ],
  'one of two equal blocks changes': [
    p('Same.', 'Same.', 'Same.'),
    set('s2', '<p class="x">Same.</p>'),
    `${p('Same.')}<p class="x">Same.</p>${p('Same.')}`,
    ['Change the layout. Set class="x"'],
  ],
  'a class and a style are exchanged': [
    '<p class="a b">One.</p>',
    set('s1', '<p class="b" style="font-size:2em">One.</p>'),
    '<p class="b" style="font-size:2em;">One.</p>',
    ['Change the layout. Set font-size: 2em. Remove class="a"'],
  ],
  'a no-break space that is retyped stays': [
    p('5&nbsp;kg of teh'),
    set('s1', p('5 kg of the')),
    p('5&nbsp;kg of the'),
    1,
  ],
  'attributes keep the order of their classes, and their no-break spaces': [
    '<p class="b a" title="5&nbsp;kg">Teh <span class="d c">end</span></p>',
    set('s1', '<p class="a b" title="5 kg">The <span class="c d">end</span></p>'),
    '<p class="b a" title="5&nbsp;kg">The <span class="d c">end</span></p>',
    [undefined],
  ],
  'a block keeps its id and data when it gets a class': [
    '<p class="a" data-a="/b" id="k">One.</p>',
    set('s1', '<p class="a b" data-a="/b" id="k">One.</p>'),
    '<p class="a b" data-a="/b" id="k">One.</p>',
    ['Change the layout. Set class="b"'],
  ],
  'a list of terms that is written again is not nested': [
    terms(TEA, JAM),
    set('s1 s2', terms(['Tee', 'A drink.'])),
    terms(['Tee', 'A drink.'], JAM),
    1,
  ],
  'nothing covers the page by a class, a height or a growing font': [
    p('One.'),
    set(
      's1',
      '<p class="ck ck-dialog-overlay" style="height:0">One <span style="font-size:20em"><kbd style="font-size:20em">more</kbd></span>.</p>',
    ),
    p('One <kbd><span style="font-size:20em;">more</span></kbd>.'),
    1,
  ],
  'a header row': [
    grid(null, 'A|B', '1|2'),
    set('s1', grid('A|B', '1|2')),
    grid('A|B', '1|2'),
    ['Make the first row a header'],
  ],
  'two cells are merged': [
    grid('A|B', 'Closed|'),
    set('s3', grid('A|B', '<td colspan="2">Closed</td>')),
    grid('A|B', '<td colspan="2">Closed</td>'),
    1,
  ],
  'a caption, above a summary': [
    grid('A|B', '1|2') + DETAILS,
    set(
      's1',
      '<table><caption>Sums</caption><thead><tr><th>A</th><th>B</th></tr></thead><tr><td>1</td><td>2</td></tr></table>',
    ),
    CAPTIONED('Sums') + DETAILS,
    1,
  ],
  'a table becomes a list': [
    grid(null, 'Tea|Jam') + p('End.'),
    set('s1 s2', ul('Tea', 'Jam')),
    ul('Tea', 'Jam') + p('End.'),
    1,
  ],
  'a box like another, without its id': [
    NOTE + p('End.'),
    add('after', 's3', box(`<h3 id="tip">Tip</h3>${p('Keep it cool.')}`)),
    NOTE + p('End.') + box(`<h3>Tip</h3>${p('Keep it cool.')}`),
    ['Add a box. Set class="note"'],
  ],
  'a paragraph goes into a box': [
    p('One.', 'Mind this.', 'End.'),
    set('s2', box(p('Mind this.'))),
    p('One.') + box(p('Mind this.')) + p('End.'),
    1,
  ],
  'a box that is not named stays': [box(p('One.')), set('s1', '<h3>One.</h3>'), box('<h3>One.</h3>'), 1],
  'a box that is written again is not doubled': [
    box(p('One.')),
    set('s1', box(p('One.'), 'warning')),
    box(p('One.'), 'warning'),
    ['Change the layout. Set class="warning". Remove class="note"'],
  ],
  'a box that is named is unwrapped': [
    p('Top.') + box(p('One.', 'Two.')),
    set('w1', p('One.', 'Two.')),
    p('Top.', 'One.', 'Two.'),
    ['Remove the box. Rearrange the blocks'],
  ],
  'a new term, beside a definition': [
    terms(TEA),
    add('after', 's2', '<dt>Jam</dt><dd>A spread.</dd>'),
    terms(TEA, JAM),
    [undefined],
  ],
  'a new term, with the last one repeated': [
    terms(TEA),
    set('s2', '<dd>A drink.</dd><dt>Jam</dt><dd>A spread.</dd>'),
    terms(TEA, JAM),
    1,
  ],
  'a summary': [DETAILS, set('s1', '<summary>Less</summary>'), DETAILS.replace('More', 'Less'), 1],
  'an anchor, and a link to it': [
    `${p('See below.')}<h2>Use</h2>`,
    ops(set('s2', '<h2 id="use">Use</h2>', { group: '1' }).operations[0], {
      type: 'format-text',
      segment: 's1',
      quote: 'below',
      link: '#use',
      group: '1',
    }),
    `${p('See <a href="#use">below</a>.')}<h2 id="use">Use</h2>`,
    1,
  ],
  'a nested item keeps its place': [
    ol(`One${ul('a', 'b')}`, 'Two'),
    set('s2', '<li class="done">a</li><li>new</li>'),
    ol(`One<ul><li class="done">a</li><li>new</li><li>b</li></ul>`, 'Two'),
    2,
  ],
  'an item with its sub-list is not doubled': [
    ol(`One${ul('a')}`, 'Two'),
    set('s1', `<ol><li>First${ul('a')}</li></ol>`),
    ol(`First${ul('a')}`, 'Two'),
    1,
  ],
  'a list starts at another number': [
    ol('One', 'Two'),
    set('s1 s2', '<ol start="5"><li>One</li><li>Two</li></ol>'),
    '<ol start="5"><li>One</li><li>Two</li></ol>',
    1,
  ],
  'a picture is kept by its stand-in': [
    p('One.') + PICTURE,
    ({ images: [{ html }] }) => set('i1', box(html)),
    p('One.') + box(PICTURE),
    1,
  ],
  'a frame and a widget are kept': [
    `${p('One.')}${FRAME}${WIDGET}${p('Two.')}`,
    set('s1 s2', `<h2>One.</h2>${FRAME}${WIDGET}${p('Two.')}`),
    `<h2>One.</h2>${FRAME}${WIDGET}${p('Two.')}`,
    1,
  ],
  'a picture from the writer': [
    p('One.'),
    add('after', 's1', '<figure class="image"><img src="/new.png" alt="Plan"></figure>'),
    `${p('One.')}<figure class="image"><img src="/new.png" alt="Plan"></figure>`,
    ['Add an image. Set src="/new.png", alt="Plan"'],
  ],
  'a data attribute of the document takes no address, and no other is added': [
    '<p data-kind="a">One.</p>',
    add('after', 's1', '<p data-kind="//x.example" data-new="c">Two.</p>'),
    `<p data-kind="a">One.</p>${p('Two.')}`,
    1,
  ],
  'script, frames and covering styles are left out': [
    p('One.'),
    set(
      's1',
      `<p onclick="x()" hidden style="position:fixed;width:100vw;padding:900px;background:url(//x.example)">One <a href="javascript:x()">more</a>.<img src="//x.example/a.png"><iframe src="https://x.example"></iframe><svg onload="x()"></svg></p><script>x()</script><style>p{color:red}</style>`,
    ),
    p('One more.'),
    1,
  ],
  'two operations and an insertion beside them': [
    `${p('One.')}<hr>${p('Two.', 'Three.')}`,
    {
      operations: [set('o1', '<hr class="thick">'), set('s3', box(p('Three.')))].map(
        ({ operations }) => operations[0],
      ),
      insertions: [{ after: 's1', text: 'New.' }],
    },
    `${p('One.', 'New.')}<hr class="thick">${p('Two.')}${box(p('Three.'))}`,
    2,
  ],
  'a selection changes within its paragraph': [
    p('Keep «this» too.'),
    set('s1', p('Keep <kbd>this</kbd> too.')),
    p('Keep <kbd>this</kbd> too.'),
    ['Change the formatting. Set <kbd>'],
  ],
};

export const MARKUP_CASES = {
  'the whole document': WHOLE_DOCUMENT,
  'alignment and colours': FORMATTING,
  'set-html': SET_HTML,
};

/** Each is [document, reply, the error's message]. */
export const REFUSED_MARKUP = {
  'a block between that is dropped': [
    p('One.', 'Two.', 'Three.'),
    set('s1 s3', p('One.', 'Three.')),
    /drop the word “Two” of "s2", which it does not name/,
  ],
  'a rule between that is dropped': [
    `${p('One.')}<hr>${p('Two.')}`,
    set('s1 s2', p('One.', 'Two!')),
    /drop <hr> of "o1"/,
  ],
  'a short block between that is dropped': [
    p('Do this.', 'No.', 'Nothing else.'),
    set('s1 s3', p('Do this!', 'Nothing else.')),
    /drop the word “No”/,
  ],
  'a line of stars that is dropped': [
    p('One.', '* * *', 'Two.'),
    set('s1 s3', p('One!', 'Two.')),
    /drop the word “\*”/,
  ],
  'a picture that is dropped for its caption': [
    PICTURE.replace('</f', '<figcaption>A dot</figcaption></f'),
    set('s1', p('A dot')),
    /drop <img> of "i1"/,
  ],
  'a table in a cell that is dropped': [
    grid(null, `A|${grid(null, 'Inner')}`),
    set('s1', grid(null, 'A|B')),
    /drop the word “Inner”/,
  ],
  'a short neighbour that is repeated': [
    ul(p('a', 'a2')),
    set('s1', `<li class="x">${p('a', 'a2')}</li>`),
    /repeats "s2"/,
  ],
  'a summary without the rest of its box': [
    DETAILS,
    set('s1', '<details open><summary>More</summary></details>'),
    /drop the word “Hidden”/,
  ],
  'a covering style on another element': [
    p('<span style="position:fixed;">One.</span>'),
    set('s1', '<p style="position:fixed;"><span style="position:fixed;">One.</span></p>'),
    /not allowed: position: fixed/,
  ],
  'a row for a table': [
    grid('A|B', '1|2'),
    set('s3', '<tr><td>3</td><td>4</td></tr>'),
    /only a part of a table/,
  ],
  'a paragraph for a cell': [grid('A|B', '1|2'), set('s3', p('3')), /drop the word “A” of "s1"/],
  'the rest of a selected paragraph': [
    p('Keep «this» too.'),
    set('s1', p('<b>this</b>')),
    /drop the word “Keep”/,
  ],
  'a neighbour that is repeated': [
    box(p('One.', 'This is the second paragraph.')),
    set('s1', box(p('One!', 'This is the second paragraph.'))),
    /repeats "s2"/,
  ],
  'another address for a picture': [
    p('One.') + PICTURE,
    set('i1', '<p>A<img src="https://x.example/a.png"></p>'),
    /address that the writer did not give/,
  ],
  'nothing but script': [
    p('One.'),
    set('s1', '<script>x()</script>'),
    /nothing that is allowed, only <script>/,
  ],
  'nothing new but a handler': [
    p('One.'),
    set('s1', '<p onclick="x()">One.</p>'),
    /only what is not allowed: onclick/,
  ],
  'no HTML': [p('One.'), set('s1', ' '), /needs "html"/],
  'nesting without end': [p('One.'), set('s1', '<div>'.repeat(5000)), /nests over 50/],
  'another edit to the same block': [
    p('One.'),
    { ...set('s1', '<h2>One.</h2>'), ...segments({ s1: 'Two.' }) },
    /both rewrites and changes "s1"/,
  ],
  'a colour that is none': [p('One.'), format({ color: 'red;position:fixed' }), /to be a colour/],
  'a wrapper for a segment': [box(p('One.')), format({ segment: 'w1', bold: true }), /is a wrapper/],
};
