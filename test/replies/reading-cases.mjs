// Each case is [document, reply, result]. They run on the engine alone, and again in the real editor.
import { IMAGE, insert, reply, table } from './cases.mjs';
import { ol, p, ul } from './structure-cases.mjs';

const after = (id, text) => ({ insertions: [{ after: id, text }] });
const before = (id, text) => ({ insertions: [{ before: id, text }] });
const unchanged = (html, text) => [html, text, html];
const [STEPS, DOTS] = ['1. Mix\n2. Bake', '- Mix\n- Bake'];

const LISTS = {
  'is its own after the last bullet': [
    ul('Eggs', 'Milk') + p('End'),
    after('s2', STEPS),
    ul('Eggs', 'Milk') + ol('Mix', 'Bake') + p('End'),
  ],
  'is its own after the last number': [
    ol('Eggs', 'Milk'),
    after('s2', DOTS),
    ol('Eggs', 'Milk') + ul('Mix', 'Bake'),
  ],
  'is its own before the first item': [ul('Eggs'), before('s1', STEPS), ol('Mix', 'Bake') + ul('Eggs')],
  'is a sub-list between two items': [
    ol('Eggs', 'Milk'),
    after('s1', DOTS),
    ol(`Eggs${ul('Mix', 'Bake')}`, 'Milk'),
  ],
  'is a sub-list before a later item': [
    ul('Eggs', 'Milk'),
    before('s2', STEPS),
    ul(`Eggs${ol('Mix', 'Bake')}`, 'Milk'),
  ],
  'follows a sub-list within its item': [
    ul(`Cake${ul('Eggs')}`, 'Tea'),
    after('s2', STEPS),
    ul(`Cake${ul('Eggs')}${ol('Mix', 'Bake')}`, 'Tea'),
  ],
  'follows the whole list after its last sub-item': [
    ul(`Cake${ul('Eggs')}`),
    after('s2', STEPS),
    ul(`Cake${ul('Eggs')}`) + ol('Mix', 'Bake'),
  ],
  'continues an outer list of its type': [
    ol(`Buy${ul('Eggs')}`, 'Eat'),
    after('s2', STEPS),
    ol(`Buy${ul('Eggs')}`, 'Mix', 'Bake', 'Eat'),
  ],
  'keeps its sub-items, and may follow a further item': [
    ul('Eggs'),
    after('s1', '- Milk\n\n1. Mix\n   - well\n2. Bake'),
    ul('Eggs', 'Milk') + ol(`Mix${ul('well')}`, 'Bake'),
  ],
  'stays apart from the next list': [
    `${ul('Eggs')}<ol start="5"><li>Eat</li></ol>`,
    after('s1', STEPS),
    `${ul('Eggs')}${ol('Mix', 'Bake')}<ol start="5"><li>Eat</li></ol>`,
  ],
  'stays apart from the list before': [
    ol('Eat') + ul('Eggs'),
    before('s2', STEPS),
    ol('Eat') + ol('Mix', 'Bake') + ul('Eggs'),
  ],
  'is its own in a reply of the whole text': [
    ul('Eggs', 'Milk'),
    `- Eggs\n- Milk\n\n${STEPS}`,
    ul('Eggs', 'Milk') + ol('Mix', 'Bake'),
  ],
  'is none if a whole text marks the old items alike': [
    ol('Eggs', 'Milk'),
    '- Eggs\n- Flour\n- Milk',
    ol('Eggs', 'Flour', 'Milk'),
  ],
};

const ruby = (base, reading) => `<ruby>${base}<rt>${reading}</rt></ruby>`;
const [HILL, TOKYO, EAT] = [ruby('山', 'やま'), ruby('東京', 'とうきょう'), ruby('食', 'た')];
const echo =
  (old, next) =>
  ({ segments }) =>
    reply(segments[0].text.replace(old, next));

const RUBIES = {
  'goes in a translation': [p(`${HILL}に`), echo(/^山に$/, 'To the mountain'), p('To the mountain')],
  'goes in a plain translation': [
    p(`${TOKYO}の${HILL}に行く`),
    ({ source }) => source.replace('東京の山に行く', 'I go to the hills of Tokyo'),
    p('I go to the hills of Tokyo'),
  ],
  'may be all of its block': [p(HILL), echo('山', 'Mountain'), p('Mountain')],
  'may start a list item': [ul(`${HILL}に`), echo(/^山に$/, 'Uphill'), ul('Uphill')],
  'stays at the start of an item': [ul(`${HILL}に行く。`), echo('に', 'へ'), ul(`${HILL}へ行く。`)],
  'may start a cell': [table(`${HILL}に`), echo(/^山に$/, 'Uphill'), table('Uphill')],
  'has its fallback brackets left out': [
    p('<ruby>漢<rp>(</rp><rt>かん</rt><rp>)</rp>字<rt>じ</rt></ruby>だ'),
    echo(/^漢字だ$/, 'Kanji'),
    p('Kanji'),
  ],
  'stays when other words change': [
    p(`${TOKYO}の${HILL}に行く。`),
    echo('に行く', 'へ行った'),
    p(`${TOKYO}の${HILL}へ行った。`),
  ],
  'stays when the ending of its word changes': [
    p(`パンを${EAT}べる。`),
    echo('食べる', '食べた'),
    p(`パンを${EAT}べた。`),
  ],
  'goes whole when a part of it changes': [
    p(`${ruby('東京大学', 'とうだい')}です。`),
    echo('東京', '京都'),
    p('京都大学です。'),
  ],
  'does not lend its reading to another word': [p(`${HILL}に行く。`), echo('山', '火山'), p('火山に行く。')],
  'leaves an image its tag': [
    p(`${TOKYO}と${IMAGE}`),
    echo(/^東京と<1\/>$/, '<1/> and Tokyo'),
    p(`${IMAGE} and Tokyo`),
  ],
  'goes with its deleted block': [p(`${HILL}に`, '次'), reply(''), p('次')],
};

const NBSP = 'Take 5&nbsp;kg to the co\u2011op by 9\u202fam.';

const LOOKALIKES = {
  'that only the reply has make no edit': unchanged(
    p('Take 5 kg to the co-op by 9 am.'),
    reply('Take 5\u00a0kg to the co\u2011op by 9\u202fam.'),
  ),
  'that only the document has make no edit': unchanged(p(NBSP), 'Take 5 kg to the co-op by 9 am.'),
  'that are swapped make no edit': unchanged(
    p(NBSP),
    reply('Take 5\u202fkg to the co\u2010op by 9\u00a0am.'),
  ),
  'stay out of an edit beside them': [
    p('Take 5 kg to teh co-op.'),
    reply('Take 6\u202fkg to the co\u2011op.'),
    p('Take 6 kg to the co-op.'),
  ],
  'are kept in new wording': [p('Take it.'), reply('Take it, all 5\u00a0kg.'), p('Take it, all 5&nbsp;kg.')],
  'include soft hyphens, which keep the formatting in its place': [
    p('The depart\u00adment has teh <strong>key</strong> now.'),
    reply('The department has the <1>key</1> n\u200bow.'),
    p('The depart\u00adment has the <strong>key</strong> now.'),
  ],
  'are found by a quote': [
    p('An e-mail'),
    { operations: [{ type: 'format-text', segment: 's1', quote: 'An\u00a0e\u2011mail', bold: true }] },
    p('<strong>An e-mail</strong>'),
  ],
};

const added = (markdown, html) => [p('Old'), insert(markdown), p('Old', html)];

const MARKDOWN = {
  'has no single tildes': added(
    '**Wait** 2~3 days, then 5~7 days',
    '<strong>Wait</strong> 2~3 days, then 5~7 days',
  ),
  'has no single tildes around a word': added(
    '**A** ~5 kg or 6~ and ~~7~~',
    '<strong>A</strong> ~5 kg or 6~ and <s>7</s>',
  ),
  'has no emphasis between digits': added('**So** 2*3 and 4*5', '<strong>So</strong> 2*3 and 4*5'),
  'has emphasis around Japanese brackets': added(
    'これは**「重要」**です',
    'これは<strong>「重要」</strong>です',
  ),
  'has emphasis that ends in a Chinese colon': added(
    '**注意：**请*（务必）*关门~~（旧）~~吧',
    '<strong>注意：</strong>请<i>（务必）</i>关门<s>（旧）</s>吧',
  ),
  'has emphasis before a Korean particle': added('**API(v2)**를 쓰세요', '<strong>API(v2)</strong>를 쓰세요'),
  'has emphasis in Thai': added('คำ**“สำคัญ”**มาก', 'คำ<strong>“สำคัญ”</strong>มาก'),
  'has emphasis between Latin letters and digits': added(
    'iPhone**最新**2台',
    'iPhone<strong>最新</strong>2台',
  ),
  'has no emphasis in code': added('型は`**「a」**`です', '型は<code>**「a」**</code>です'),
};

const MORNING = p('Good morning, <strong>Anna</strong>.');
const translated = (text) => [MORNING, text, p('Guten Morgen, <strong>Anna</strong>.')];
const fenced = (label = '') => `\`\`\`${label}\nGuten Morgen, Anna.\n\`\`\``;
const code = (text) => `<pre><code class="language-plaintext">${text}</code></pre>`;

const FENCES = {
  'between an introduction and a remark is the answer': translated(
    `Here is the translation:\n\n${fenced()}\n\nI kept the name as it is.`,
  ),
  'is the answer whatever the remarks say': translated(
    `Of course! In German:\n${fenced('text')}\nNotes:\n- “Morgen” is a noun.\n- It is formal.`,
  ),
  'is the answer before a remark alone': translated(`${fenced()}\n\nこれでいかがでしょうか。`),
  'may be labelled with its language': translated(`Sure:\n\n${fenced('german')}\n\nEnjoy!`),
  'is a sample among the writer’s words': [
    p('Install the tool first.'),
    'Install the tool first.\n\n```\nnpm i tool\n```\n\nThat takes a minute.',
    p('Install the tool first.') + code('npm i tool') + p('That takes a minute.'),
  ],
};

export const READING_CASES = {
  'a list of the other type': LISTS,
  'a ruby': RUBIES,
  'look-alike spaces and hyphens': LOOKALIKES,
  'a reply’s Markdown': MARKDOWN,
  'a code fence': FENCES,
};
