import assert from 'node:assert/strict';
import { test } from 'node:test';
import { latexOfMathml } from '../../src/equations/normal-form.ts';
import { typeset } from '../../src/equations/typeset.ts';
import { sanitisedChange } from '../../src/edits/changes/validate.ts';
import { cleanMathml, parseMathml, writeMathml } from '../../src/html/clean-mathml.ts';
import { cleanNodes } from '../../src/html/clean.ts';
import { latexIn } from '../../src/html/mathml.ts';
import { parseHtml } from '../../src/html/parse.ts';
import { writeHtml } from '../../src/html/serialise.ts';
import { piecesOf } from '../../src/html/tokenizer.ts';
import { htmlOfReply } from '../../src/replies/text/reply-html.ts';
import { blockSourceOf, equationOfSource, inlineSourceOf } from '../../src/source/markdown/math.ts';
import { markdownToHtml } from '../../src/source/markdown/to-html.ts';
import { SAMPLES, stored } from './support.js';

const tex = String.raw;
const displayed = (latex) => typeset({ latex, display: true });

test('an equation is MathML with its LaTeX, and needs no style sheet', () => {
  assert.equal(
    typeset({ latex: 'x^2', display: false }).mathml,
    stored('x^2', '<msup><mi>x</mi><mn>2</mn></msup>'),
  );
  for (const latex of SAMPLES) {
    const { mathml, problem } = displayed(latex);
    assert.deepEqual([problem, latexIn(mathml), /class=/.test(mathml)], [undefined, latex, false]);
    assert.equal(writeMathml(parseHtml(mathml)[0]), mathml, 'a browser reads it as it is written');
    assert.equal(piecesOf(mathml).length, 1, 'a merge cannot divide it');
  }
  assert.match(displayed(tex`\overline{ab}`).mathml, /border-top/);
  assert.match(displayed(tex`\xcancel{ab}`).mathml, /linear-gradient.*linear-gradient/);
});

test('LaTeX that cannot be typeset stays as typed, with the reason', () => {
  const cases = [
    [tex`\frac{a`, 'syntax', /expected '}'/],
    [tex`\nope <img src=x onerror=alert(1)> & $`, 'syntax', /\\nope$/],
    [tex`\href{javascript:alert(1)}{a}`, 'syntax', /\\href/],
    [tex`\includegraphics{a.png}`, 'syntax', /\\includegraphics/],
    [tex`\def\a#1{\a{#1#1}}\a x`, 'definition', /^\\def$/],
    [tex`\newcommand{\a}{\a\a}\a`, 'definition', /^\\newcommand$/],
    ['{'.repeat(3000), 'tooLarge', /^$/],
    [tex`\left(`.repeat(1600), /syntax|tooLarge/, /^/],
    [tex`\llap{`.repeat(30) + 'x' + '}'.repeat(30), 'tooLarge', /^$/],
    [tex`\begin{matrix}${'&'.repeat(1500)}${'a\\\\'.repeat(500)}\end{matrix}`, 'tooLarge', /^$/],
    [tex`\begin{alignedat}{999999999}a\end{alignedat}`, 'tooLarge', /^$/],
    ['x'.repeat(10_001), 'tooLarge', /^$/],
  ];
  for (const [latex, code, detail] of cases) {
    const { mathml, problem } = displayed(latex);
    assert.match(problem.code, new RegExp(code), latex);
    assert.match(problem.detail, detail);
    assert.equal(latexIn(mathml), latex);
    assert.deepEqual(mathml.match(/(?<=<)\w+/g), ['math', 'semantics', 'merror', 'mtext', 'annotation']);
  }
});

test('no LaTeX gives a link, an id, or something that covers the page', () => {
  const { mathml, problem } = displayed(
    tex`\ref{a}\label{b}\rule{999em}{999em}\raisebox{-50em}{x}\kern-900em\kern900em`,
  );
  assert.equal(problem, undefined);
  assert.doesNotMatch(mathml.replace(/<annotation[^]*/, ''), /<a |href|id=|50em|900em|999em/);
});

const HOSTILE = `<math href="javascript:alert(1)" id="top" class="rte-form" onclick="alert(1)" style="position:fixed;color:red">
  <mi href="https://example.com" mathsize="900em" style="background-image:url(x);margin-left:-90em">x<img src="x" onerror="alert(1)"></mi>
  <maction actiontype="statusline"><mn>1</mn><mtext>hidden</mtext></maction>
  <semantics><mfenced><mi>a</mi><mi>b</mi></mfenced><annotation-xml encoding="text/html"><iframe src="x"></iframe></annotation-xml></semantics>
  <mglyph src="x"></mglyph></math>`;
const HARMLESS =
  '<math style="color:red;"><mi>x</mi><mn>1</mn><semantics><mrow><mo fence="true">(</mo><mi>a</mi><mo>,</mo><mi>b</mi><mo fence="true">)</mo></mrow></semantics><mrow></mrow></math>';

test('a reply and a colleague’s suggestion keep safe MathML, and nothing else', () => {
  assert.equal(writeHtml(cleanNodes(parseHtml(HOSTILE), () => 'alt')), HARMLESS);
  const nodes = [
    {
      name: 'rteEquation',
      attributes: { mathml: HOSTILE, linkHref: 'javascript:1', bold: true },
      children: [{ text: 'x', style: '' }],
    },
    { name: 'rteEquation', attributes: { mathml: '<img src=x onerror=alert(1)>' }, children: [] },
    { name: 'paragraph', attributes: { mathml: HOSTILE }, children: [] },
    ...['$x$', '$x$ [a](b) $y$', '$$\nx\n$$\n# A\n$$\ny\n$$', '<b>'].map((source) => ({
      name: 'rteMarkdownInline',
      attributes: { kind: 'math', source: encodeURIComponent(source) },
      children: [],
    })),
  ];
  const span = { block: 0, from: 0, to: 0, runs: [], prefix: '', suffix: '' };
  const { edits } = sanitisedChange(
    { spans: [span], edits: [{ type: 'graft', span: 0, from: 0, to: 0, nodes }], marks: [] },
    String,
  );
  assert.deepEqual(
    edits[0].nodes.map(({ attributes, children }) => [attributes, ...children]),
    [
      [{ bold: true, mathml: HARMLESS }],
      [{ mathml: '<math><mrow></mrow></math>' }],
      [{}],
      [{ kind: 'math', source: '%24x%24' }],
    ],
  );
  for (const latex of SAMPLES) {
    const { mathml } = displayed(latex);
    assert.equal(writeMathml(cleanMathml(parseMathml(mathml))), mathml);
  }
});

test('an equation in a Markdown reply is not read as Markdown', () => {
  const { mathml } = typeset({ latex: tex`a*b*c \\ \{x\}_1`, display: false });
  const reply = {
    text: `So ${mathml}, and <none> *more*.`,
    format: 'markdown',
    literal: { markdown: [], tags: [] },
  };
  assert.equal(htmlOfReply(reply).trim(), `<p>So ${mathml}, and &lt;none> <em>more</em>.</p>`);
});

test('MathML without LaTeX gets LaTeX that means the same', () => {
  const cases = {
    '<mfenced open="[" close="]"><mi>a</mi><mi>b</mi></mfenced>': tex`\left[a,b\right]`,
    '<mrow><mo>(</mo><mi>a</mi><mo>)</mo><mo>+</mo><mo>(</mo><mi>b</mi><mo>)</mo></mrow>': '(a)+(b)',
    '<mstyle mathvariant="bold"><mi>v</mi></mstyle><mo>∈<!-- in --></mo><mi mathvariant="double-struck">R</mi>': tex`\mathbf{v}\in\mathbb{R}`,
    '<mover accent="true"><mi>x</mi><mo>¯</mo></mover><menclose notation="box"><mn>1</mn></menclose>': tex`\bar{x}\boxed{1}`,
    '<mmultiscripts><mi>C</mi><mn>2</mn><none/><mprescripts/><mn>6</mn><mn>14</mn></mmultiscripts>':
      '{}_{6}^{14}{C_{2}}',
    '<mrow><mo>{</mo><mtable columnalign="left"><mtr><mtd><mn>1</mn></mtd></mtr></mtable></mrow>': tex`\begin{cases}1\end{cases}`,
  };
  for (const [content, latex] of Object.entries(cases))
    assert.equal(latexOfMathml(`<math>${content}</math>`, false), latex);
});

test('any LaTeX is one equation in Markdown, and prices are none', () => {
  const sourcesIn = (markdown) =>
    Array.from(
      markdownToHtml(markdown).matchAll(/data-markdown="math" data-markdown-source="([^"]*)"/g),
      ([, source]) => decodeURIComponent(source),
    );
  for (const latex of [...SAMPLES, tex`\text{a $b$}`, '\\', '$', 'a`b', tex`\$5`, 'a*b*c_1']) {
    for (const source of [inlineSourceOf(latex, false), inlineSourceOf(latex, true)]) {
      assert.deepEqual(sourcesIn(`A ${source} b`), [source]);
      assert.equal(equationOfSource(source).latex, latex);
    }
    assert.deepEqual(
      sourcesIn(`${blockSourceOf(latex)}\n\nb`).map((each) => equationOfSource(each)),
      [{ latex, display: true }],
    );
  }
  assert.equal(inlineSourceOf('a % note\n+ 5\\%\n+ b', false), '$a + 5\\% + b$');
  assert.equal(inlineSourceOf(tex`|a|\|b\|`, false, true), tex`$\vert a\vert \Vert b\Vert$`);
  assert.deepEqual(sourcesIn('It is $5 and $6, or US$7 to US$8.'), []);
});
