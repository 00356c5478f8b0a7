import assert from 'node:assert/strict';
import { test } from 'node:test';
import validate from '@ooxml-tools/validate';
import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import { docxToHtml } from '../../src/docx/docx-to-html.ts';
import { htmlToDocx } from '../../src/docx/html-to-docx.ts';
import { typeset } from '../../src/equations/typeset.ts';
import { SAMPLES, withDollars } from '../equations/support.js';
import { SEED } from '../support/seed.mjs';
import { exportReview, imported } from './review-support.mjs';
import { unpack } from './support.mjs';
import {
  by,
  cell,
  del,
  end,
  ins,
  p,
  pandoc,
  partsWith,
  row,
  styled,
  table,
  wordFile,
  zipped,
} from './word-files.mjs';

const tex = String.raw;
const withMath = (html) =>
  html.replace(/(\$\$?)(.+?)\1/g, (_, fence, latex) => typeset({ latex, display: fence === '$$' }).mathml);

const r = (text, properties = '') =>
  `<m:r><m:rPr>${properties}</m:rPr><m:t xml:space="preserve">${text}</m:t></m:r>`;
const m = (name, settings, parts) => {
  const own = Object.entries(settings).map(([key, value]) => `<m:${key} m:val="${value}"/>`);
  const content = Object.entries(parts).flatMap(([key, all]) =>
    [all].flat().map((each) => `<m:${key}>${/^(?:<|$)/.test(each) ? each : r(each)}</m:${key}>`),
  );
  return `<m:${name}><m:${name}Pr>${own.join('')}</m:${name}Pr>${content.join('')}</m:${name}>`;
};
const math = (...content) =>
  `<m:oMath>${content.map((each) => (each[0] === '<' ? each : r(each))).join('')}</m:oMath>`;
const shown = (...content) => `<m:oMathPara>${math(...content)}</m:oMathPara>`;
const upright = (text) => r(text, '<m:sty m:val="p"/>');

function pandocReads(bytes) {
  const found = [];
  JSON.parse(pandoc(bytes, '-f', 'docx', '-t', 'json'), (_key, value) => {
    if (value?.t === 'Math') found.push(`${value.c[0].t} ${value.c[1]}`);
    return value;
  });
  return found;
}

/** Equations as Word writes them, with their LaTeX. */
const FROM_WORD = [
  [
    m('f', {}, { num: m('d', {}, { e: 'a+b' }) + r('+') + m('d', {}, { e: 'c+d' }), den: '2' }),
    tex`\frac{\left(a+b\right)+\left(c+d\right)}{2}`,
  ],
  [r('2') + m('f', {}, { num: '1', den: '2' }), tex`2\frac{1}{2}`],
  [m('acc', { chr: '\u0305' }, { e: 'x' }) + m('acc', {}, { e: 'y' }), tex`\overline{x}\hat{y}`],
  [m('d', {}, { e: m('f', { type: 'noBar' }, { num: 'n', den: 'k' }) }), tex`\binom{n}{k}`],
  [r('P') + m('d', {}, { e: ['A', 'B'] }), tex`P\left(A\middle|B\right)`],
  [m('nary', { limLoc: 'subSup' }, { sub: '0', sup: '∞', e: 'x dx' }), tex`\int_{0}^{\infty}{x\ dx}`],
  [
    m(
      'nary',
      { chr: '∑', limLoc: 'undOvr', supHide: 1 },
      { sub: 'i', sup: '', e: m('sSub', {}, { e: 'x', sub: 'i' }) },
    ),
    tex`\sum_{i}x_{i}`,
  ],
  [m('func', {}, { fName: upright('cos'), e: '2θ' }), tex`\cos{2\theta}`],
  [
    m('func', {}, { fName: m('limLow', {}, { e: upright('lim'), lim: 'n→∞' }), e: 'a' }),
    tex`\lim_{n\to\infty}a`,
  ],
  [
    m('rad', { degHide: 1 }, { deg: '', e: 'x' }) + m('rad', {}, { deg: '3', e: 'y' }),
    tex`\sqrt{x}\sqrt[3]{y}`,
  ],
  [
    m('sSup', {}, { e: 'f', sup: '′' }) + m('sPre', {}, { sub: '6', sup: '14', e: 'C' }),
    tex`f^{\prime}{}_{6}^{14}C`,
  ],
  [
    r('R', '<m:scr m:val="double-struck"/><m:sty m:val="p"/>') +
      r('v', '<m:sty m:val="b"/>') +
      r(' 5 % of {a_b}', '<m:nor/>'),
    tex`\mathbb{R}\mathbf{v}\text{ 5 \% of \{a\_b\}}`,
  ],
  [
    m('d', { begChr: '{', endChr: '' }, { e: m('eqArr', {}, { e: ['x&amp;=1', 'y&amp;=2'] }) }),
    tex`\left\{\begin{aligned}x&=1 \\ y&=2\end{aligned}\right.`,
  ],
  [
    m('limLow', {}, { e: m('groupChr', { chr: '⏟', pos: 'bot' }, { e: 'a+b' }), lim: 'n' }) +
      m('bar', { pos: 'bot' }, { e: 'c' }),
    tex`\underbrace{a+b}_{n}\underline{c}`,
  ],
  [m('borderBox', {}, { e: 'a' }) + m('phant', { show: 0 }, { e: 'b' }), tex`\boxed{a}\phantom{b}`],
  [m('eqArr', { maxDist: 1 }, { e: r('E=m#') + m('d', {}, { e: '2.1' }) }), tex`E=m\tag{2.1}`],
];

test('Word’s equations come in as LaTeX, and pandoc reads the same from the file that goes out', async () => {
  const written = wordFile(FROM_WORD.map(([omml]) => p(shown(omml))).join(''));
  const markdown = SAMPLES.map((latex) => `Inline $${latex}$.\n\n$$${latex}$$`).join('\n\n');
  for (const bytes of [written, pandoc(markdown, '-f', 'markdown', '-t', 'docx')]) {
    const { html, warnings } = await docxToHtml(bytes);
    if (bytes === written)
      assert.deepEqual(
        withDollars(html)
          .split(/<\/?p>/)
          .filter(Boolean),
        FROM_WORD.map(([, latex]) => `$$${latex}$$`),
      );
    assert.deepEqual(warnings, []);
    const out = await htmlToDocx(html);
    assert.equal(pandocReads(out).length, bytes === written ? FROM_WORD.length : 2 * SAMPLES.length);
    assert.deepEqual(pandocReads(out), pandocReads(bytes));
  }
});

test('what the editor and pandoc store goes out as a valid file, which changes no more on a second trip', async () => {
  const all = [
    ...SAMPLES,
    tex`\cancel a \xrightarrow{f} \color{red} b \tag{1}`,
    tex`\begin{align}a&=b\\c&=d\tag{x}\end{align}`,
    tex`|x|^2+|y|^2`,
  ];
  const own = all
    .map((latex) => withMath(`<p>So $$${latex}$$ <a href="https://example.com">holds $x$</a>.</p>`))
    .join('');
  const foreign = String(pandoc(SAMPLES.map((latex) => `$$${latex}$$`).join('\n\n'), '--mathml'));
  const bytes = await htmlToDocx(own + foreign);
  assert.deepEqual(await validate(bytes, 'docx'), []);
  const { html, warnings } = await docxToHtml(bytes);
  assert.deepEqual(
    warnings.filter(({ code }) => code.startsWith('equation')),
    [],
  );
  assert.match(
    withDollars(html),
    /^<p>So\$\$x=\\frac\{-b\\pm\\sqrt\{b\^\{2\}-4ac\}\}\{2a\}\$\$<a href="https:\/\/example.com\/?">holds \$x\$<\/a>\.<\/p>/,
  );
  assert.ok(withDollars(html).includes(tex`\left|x\right|^{2}+\left|y\right|^{2}`));
  assert.deepEqual(
    withDollars((await docxToHtml(await htmlToDocx(html))).html).split('<p>'),
    withDollars(html).split('<p>'),
  );
});

test('Word’s defaults count, and how it divides text into runs does not', async () => {
  const content = [
    upright('co') + upright('s'),
    m('groupChr', {}, { e: 'a' }),
    m('bar', {}, { e: 'b' }),
    m('nary', {}, { e: 'x\u0305' }),
  ];
  const { html } = await docxToHtml(wordFile(p(math(...content))));
  assert.equal(withDollars(html), tex`<p>$\cos\underbrace{a}\underline{b}\int\overline{x}$</p>`);
});

test('an equation has the text that a reader sees in it', async () => {
  const inRun = (content) => `<m:r>${content}</m:r>`;
  const withLook = (look, text) => inRun(`<w:rPr>${look}</w:rPr><m:t>${text}</m:t>`);
  const sign = (type) => inRun(`<w:fldChar w:fldCharType="${type}"/>`);
  const styles = '<w:style w:type="character" w:styleId="H"><w:rPr><w:vanish/></w:rPr></w:style>';
  const prompt = `<w:sdt><w:sdtPr><w:showingPlcHdr/></w:sdtPr><w:sdtContent>${r('Type here')}</w:sdtContent></w:sdt>`;
  const offer = `<mc:Choice Requires="w14">${r('x')}</mc:Choice><mc:Fallback>${r('x')}</mc:Fallback>`;
  for (const [content, wanted, warned = []] of [
    [['5', inRun('<w:sym w:font="Symbol" w:char="F06D"/>'), 'g'], tex`$5\mu g$`],
    [
      ['5', withLook('<w:rFonts w:ascii="Symbol" w:hAnsi="Symbol"/>', 'm')],
      tex`$5\mu$`,
      ['formatting-left-out'],
    ],
    [['x=', sign('begin'), r(' SEQ Equation '), sign('separate'), '1', sign('end')], '$x=1$'],
    [
      [withLook('<w:rFonts w:ascii="Cambria Math"/>', 'x'), withLook('<w:rStyle w:val="H"/>', '+s')],
      '$x$',
      ['hidden-left-out'],
    ],
    [[withLook('<w:vanish/>', 's+'), 'y'], '$y$', ['hidden-left-out']],
    [
      [m('f', {}, { num: withLook('<w:vanish/>', 's'), den: withLook('<w:vanish/>', 't') })],
      '',
      ['hidden-left-out'],
    ],
    [[prompt], '', ['placeholder-left-out']],
    [[`<mc:AlternateContent>${offer}</mc:AlternateContent>`], '$x$'],
  ]) {
    const { html, warnings } = await docxToHtml(wordFile(p('A', math(...content)), { styles }));
    assert.deepEqual([withDollars(html), warnings.map(({ code }) => code)], [`<p>A${wanted}</p>`, warned]);
  }
});

test('a note keeps its mark in an equation, a code block and a ruby', async () => {
  const reference = '<w:r><w:footnoteReference w:id="1"/></w:r>';
  const mark = '<a href="#fn1" id="fnref1" role="doc-noteref"><sup>1</sup></a>';
  const parts = {
    footnotes: `<w:footnote w:id="1">${p('Why')}</w:footnote>`,
    styles: '<w:style w:type="paragraph" w:styleId="C"><w:name w:val="HTML Preformatted"/></w:style>',
  };
  const ruby = `<w:ruby><w:rt><w:r><w:t>r</w:t></w:r></w:rt><w:rubyBase><w:r><w:t>x</w:t></w:r>${reference}</w:rubyBase></w:ruby>`;
  for (const [body, wanted] of [
    [p(math('x', reference)), `<p>$x$${mark}</p>`],
    [styled('<w:pStyle w:val="C"/>', 'x', reference), `<pre><code>x</code></pre><p>${mark}</p>`],
    [p(`<w:r>${ruby}</w:r>`), `<p><ruby>x<rt>r</rt></ruby>${mark}</p>`],
  ]) {
    const [text, notes] = withDollars((await docxToHtml(wordFile(body, parts))).html).split('<section');
    assert.deepEqual([text, notes.includes('Why')], [wanted, true]);
  }
});

test('an equation with an error goes out as typed with a warning, and Wikipedia’s goes out once', async () => {
  const wikipedia = `<span class="mwe-math-element"><span style="display: none;"><math><mi>y</mi></math></span><img src="y.svg" alt="y"></span>`;
  const warnings = [];
  const bytes = await htmlToDocx(`<p>${withMath(tex`$\frac{a$`)} ${wikipedia}</p>`, {
    onWarning: ({ code }) => warnings.push(code),
  });
  assert.deepEqual(warnings, ['equation-as-text']);
  assert.equal(withDollars((await docxToHtml(bytes)).html), tex`<p>$\text{\textbackslash{}frac\{a}$ $y$</p>`);
});

test('what Word cannot draw of an equation is named, and what it can is kept', async () => {
  for (const [latex, expected, isNamed] of [
    [tex`\pmb{x}`, /<m:sty m:val="bi"\/>/, false],
    [tex`a_{\angl{n}}`, /<m:hideBot m:val="1"\/><m:hideLeft m:val="1"\/>/, false],
    [tex`\longdiv{5}`, /<m:hideBot m:val="1"\/><m:hideRight m:val="1"\/>/, true],
    [tex`\begin{array}{c|c}a&b\end{array}`, /<m:m>/, true],
  ]) {
    const warnings = [];
    const bytes = await htmlToDocx(`<p>${withMath(`$${latex}$`)}</p>`, {
      onWarning: ({ code }) => warnings.push(code),
    });
    assert.match(strFromU8(unzipSync(bytes)['word/document.xml']), expected);
    assert.deepEqual(warnings, isNamed ? ['equation-simplified'] : [], latex);
  }
});

test('tracked changes around and inside an equation are read', async () => {
  const control = `<m:fPr><m:ctrlPr><w:ins ${by('C')}><w:rPr/></w:ins></m:ctrlPr></m:fPr>`;
  const bytes = wordFile(
    p(
      'A ',
      math('x=', `<w:del ${by('B')}>${r('1')}</w:del>`, `<m:r><w:ins ${by('B')}><m:t>2</m:t></w:ins></m:r>`),
    ) +
      p(
        'B ',
        math(
          `<m:f>${control}<m:num>${r('a')}</m:num><m:den><w:ins ${by('C')}>${r('b')}</w:ins></m:den></m:f>`,
        ),
      ) +
      p('C ', ins(math('y')), ins(' '), 'and ', math(`<w:del ${by()}>${r('z')}</w:del>`), '.'),
  );
  const [old, next] = await Promise.all(
    ['reject', 'accept'].map((trackedChanges) => docxToHtml(bytes, { trackedChanges })),
  );
  assert.equal(withDollars(old.html), '<p>A $x=1$</p><p>B $a$</p><p>C and $z$.</p>');
  assert.equal(withDollars(next.html), tex`<p>A $x=2$</p><p>B $\frac{a}{b}$</p><p>C $y$ and .</p>`);
  assert.deepEqual(
    old.changes.map(({ type, author, text }) => `${type} ${author} ${text}`),
    [
      'deletion B $x=1$',
      'insertion B $x=2$',
      'deletion C $a$',
      tex`insertion C $\frac{a}{b}$`,
      'insertion A $y$ ',
      'deletion A $z$',
    ],
  );
  const { edits, acceptAll, warnings } = await imported(bytes);
  assert.deepEqual([warnings, edits.map(({ author }) => author)], [[], ['B', 'C', 'A']]);
  assert.equal(withDollars(acceptAll()), withDollars(next.html));
});

const square = m('sSup', {}, { e: 'x', sup: '2' });
const DOCUMENT = '<p>Let $x^2$ be <strong>small</strong>.</p><p>$$a=b$$</p><p>End.</p>';
const [FIRST, SECOND] = [
  ['Let ', math(square), ' be ', '<w:r><w:rPr><w:b/></w:rPr><w:t>small</w:t></w:r>', '.'],
  shown('a=b'),
];
const fileWith = ({ before = '', first = FIRST, second = p(SECOND) }) =>
  wordFile(before + p(...first) + second + p('End.'));

for (const [name, file, cards, old = '', next = ''] of [
  ['nothing', { second: p(shown('a', '=', 'b')) }, []],
  ['a changed equation', { first: FIRST.with(1, math('y')) }, ['Let $x^2$ → Let $y$'], '$x^2$', '$y$'],
  [
    'a changed displayed equation',
    { second: p(shown('a=', `<w:ins ${by()}>${r('2')}</w:ins>`, 'b')) },
    ['$$a=b$$ → $$a=2b$$'],
    'a=b',
    'a=2b',
  ],
  [
    'words with an equation',
    { first: FIRST.toSpliced(4, 0, ins(' if '), ins(math('n>0')), ins(' holds')) },
    ['small → small if $n>0$ holds'],
    '</strong>',
    '</strong> if $n>0$ holds',
  ],
  [
    'an equation before another',
    { first: FIRST.toSpliced(1, 0, math('y'), ' and ') },
    undefined,
    'Let ',
    'Let $y$ and ',
  ],
  [
    'deleted words with an equation',
    { first: ['Let ', `<w:del ${by()}>${math(square)}</w:del>`, del(' be '), ...FIRST.slice(3)] },
    undefined,
    '$x^2$ be ',
    '',
  ],
  [
    'a displayed equation that splits a paragraph',
    {
      before: styled(end('ins'), ...FIRST.slice(0, 2), ' be') + styled(end('ins'), ins(shown('c'))),
      first: [ins('and'), ' ', ...FIRST.slice(3)],
    },
    undefined,
    ' be ',
    ' be</p><p>$$c$$</p><p>and ',
  ],
  ['a word beside an equation', { first: FIRST.with(2, ' stay ') }, ['be → stay'], ' be ', ' stay '],
  ['a removed displayed equation', { second: '' }, ['$$a=b$$ → '], '<p>$$a=b$$</p>', ''],
  [
    'a new displayed equation',
    { second: p(SECOND) + styled(end('ins'), ins(shown('c'))) },
    [' → $$c$$'],
    '<p>End',
    '<p>$$c$$</p><p>End',
  ],
  [
    'a new table with an equation',
    { second: p(SECOND) + table(row([cell(p(math('c')))])) },
    undefined,
    '<p>End',
    '<figure class="table"><table><tbody><tr><td>$c$</td></tr></tbody></table></figure><p>End',
  ],
])
  test(`a review brings ${name}, which goes out again as tracked changes`, async () => {
    const [html, expected] = [withMath(DOCUMENT), DOCUMENT.replace(old, () => next)];
    const first = await imported(fileWith(file), html);
    assert.deepEqual(
      first.warnings.filter((code) => code !== 'formatting-left-out'),
      [],
    );
    if (cards)
      assert.deepEqual(
        first.edits.map(({ original, text }) => `${original} → ${text}`),
        cards,
      );
    const bytes = await exportReview(first.document, first.edits);
    assert.equal(withDollars(first.acceptAll()), expected);
    const second = await imported(bytes, html);
    assert.equal(second.edits.length, first.edits.length);
    assert.equal(withDollars(second.acceptAll()), expected);
    if (name === 'a changed displayed equation') assert.deepEqual(await validate(bytes, 'docx'), []);
  });

test('what LibreOffice loses of an equation is no suggestion, but what its user changes is', async () => {
  const html = withMath(
    tex`<p>A $\mathbf{v}\,\sin(x)$ and $\boxed{a+1}$.</p><p>B $1.5$ or $(a+b)c$ or $x^2+1$.</p>`,
  );
  const regrouped = p(
    'B ',
    math('15'),
    ' or ',
    math('a+bc'),
    ' or ',
    math(m('sSup', {}, { e: 'x', sup: '2+1' })),
    '.',
  );
  const parts = partsWith(
    p('A ', math('vsin', m('d', {}, { e: 'x' })), ' and ', math('a+2'), '.') + regrouped,
  );
  const type = 'http://schemas.openxmlformats.org/officeDocument/2006';
  parts['_rels/.rels'] = parts['_rels/.rels'].replace(
    '</Rel',
    `<Relationship Id="a" Type="${type}/relationships/extended-properties" Target="app.xml"/></Rel`,
  );
  parts['app.xml'] =
    `<Properties xmlns="${type}/extended-properties"><Application>LibreOffice/7.4</Application></Properties>`;
  const { acceptAll } = await imported(zipped(parts), html);
  assert.equal(
    withDollars(acceptAll()),
    tex`<p>A $\mathbf{v}\,\sin(x)$ and $a+2$.</p><p>B $15$ or $a+bc$ or $x^{2+1}$.</p>`,
  );
});

test('a damaged equation is read without an error, and gives only MathML', async () => {
  const own = unpack(await htmlToDocx(withMath(SAMPLES.map((latex) => `<p>$$${latex}$$</p>`).join('')))).body;
  const sources = [...own.match(/<m:oMath>.*?<\/m:oMath>/g), ...FROM_WORD.map(([omml]) => math(omml))];
  const names = [...new Set(sources.join('').match(/(?<=<)m:\w+/g))];
  const odd = fc.constantFrom(
    '',
    ' ',
    '\\',
    '{',
    '}',
    '$',
    '%',
    '#',
    '^',
    '_',
    '~',
    "'",
    '[',
    '&amp;',
    '&lt;b>',
    '\\def',
    '𝐱',
    'é²',
    '\u0301',
    '-1',
    '999999999',
    'constructor',
    '__proto__',
  );
  const mutation = fc.tuple(fc.nat(3), fc.nat(), odd, fc.constantFrom(...names));
  const mutated = (xml, [kind, nth, text, name]) => {
    const pattern = [/(?<=m:val=")[^"]*/g, /(?<=<m:t [^>]*>)[^<]*/g, /<(m:\w+)>(?:(?!<\1>).)*?<\/\1>/g][
      Math.min(kind, 2)
    ];
    const matches = [...xml.matchAll(pattern)].filter(({ index }) => index);
    if (!matches.length) return xml;
    const { 0: old, 1: tag, index } = matches[nth % matches.length];
    const next =
      kind < 2
        ? text
        : kind === 2
          ? old.repeat(nth % 3)
          : `<${name}>${old.slice(tag.length + 2, -tag.length - 3)}</${name}>`;
    return xml.slice(0, index) + next + xml.slice(index + old.length);
  };
  const equation = fc
    .tuple(fc.constantFrom(...sources), fc.array(mutation, { minLength: 1, maxLength: 4 }))
    .map(([xml, all]) => all.reduce(mutated, xml));
  const cases = fc.sample(equation, { seed: SEED, numRuns: Number(process.env.TEST_CASES ?? 400) });
  const { html, warnings } = await docxToHtml(
    wordFile(cases.map((xml) => p(`<m:oMathPara>${xml}</m:oMathPara>`)).join('')),
  );
  assert.deepEqual(html.match(/<(?!\/|p>|m[a-z]+[ >]|semantics|annotation|none)[^>]*>/g), null);
  const failed = html.match(/(?<=<merror><mtext>)[^<]*/g) ?? [];
  assert.equal(
    warnings.some(({ code }) => code === 'equation-as-text'),
    failed.length > 0,
  );
  assert.ok(failed.length < cases.length / 100, failed.join('\n'));
  assert.ok((await htmlToDocx(html, { onWarning() {} })).length);
});

test('an equation in a footnote, a heading and a list goes through Word', async () => {
  const markdown = '# Of $a^2$\n\n- An item $b_1$[^1]\n\n[^1]: Since $\\frac{c}{d}$.\n';
  const bytes = pandoc(markdown, '-f', 'markdown', '-t', 'docx');
  const out = await htmlToDocx((await docxToHtml(bytes)).html);
  assert.deepEqual(pandocReads(out), ['InlineMath a^{2}', 'InlineMath b_{1}', tex`InlineMath \frac{c}{d}`]);
});
