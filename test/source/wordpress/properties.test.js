import { expect } from '@open-wc/testing';
import { autop } from '@wordpress/autop';
import fc from 'fast-check';
import { editorWith } from '../../support/editor.js';
import { check } from '../../support/random-documents.mjs';
import { run, shown, step } from '../support.js';
import { block, faultsIn, heading, list, paragraph, post, quote } from './support.js';

const column = (...blocks) => block('column', `<div class="wp-block-column">${post(...blocks)}</div>`);

const BLOCKS = [
  (a) => paragraph(`${a} caf&eacute; <em>and</em> more`),
  (a) =>
    block('paragraph', `<p class="has-text-align-right has-red-color has-text-color">${a}</p>`, {
      align: 'right',
      textColor: 'red',
    }),
  (a) => heading(a, 4),
  (a, b) => list([a, `${b}${list(['deep', 'down'], 'ol')}`, 'last']),
  (a, b) => block('list', `<ol start="3"><li>${a}</li><li>${b}</li></ol>`, { ordered: true, start: 3 }),
  (a, b) => quote([paragraph(a)], `<cite>${b}</cite>`),
  (a) => block('code', `<pre class="wp-block-code"><code>${a}\n  b &lt; c</code></pre>`),
  (a) =>
    block(
      'image',
      `<figure class="wp-block-image alignleft"><img src="data:," alt=""/><figcaption class="wp-element-caption">${a}</figcaption></figure>`,
      { align: 'left' },
    ),
  (a, b) =>
    block(
      'table',
      `<figure class="wp-block-table"><table class="has-fixed-layout"><tbody><tr><td>${a}</td><td></td></tr><tr><td>c</td><td>${b}</td></tr></tbody></table></figure>`,
    ),
  (a, b) =>
    block(
      'columns',
      `<div class="wp-block-columns">${post(column(paragraph(a)), column(block('archives'), heading(b)))}</div>`,
    ),
  (a) => post(block('latest-posts'), paragraph(a), block('separator', '<hr class="wp-block-separator"/>')),
  (a) => block('shortcode', `[gallery name="${a}"]`),
  (a) => block('acme/note', `<aside class="note"><p>${a}</p></aside>`, { tone: 'warm' }),
];

const CLASSIC = [
  (a, b) => `${a} caf&eacute; <em>and</em>\n${b}`,
  (a, b) => `${a}\n\n<!--more-->\n\n${b}`,
  (a, b) => `<h2>${a}</h2>\n${b}`,
  (a, b) => `<ul>\n\t<li>${a}</li>\n\t<li>${b}</li>\n</ul>`,
  (a, b) => `<blockquote>${a}\n\n${b}</blockquote>`,
  (a) => `[gallery name="${a}"]`,
  (a) => `<p style="text-align: center;">${a}</p>`,
];

const postsOf = (kinds) =>
  fc
    .array(fc.constantFrom(...kinds), { minLength: 3, maxLength: 5 })
    .map((blocks) => post(...blocks.map((write, at) => write(`w${at}a w${at}b`, `w${at}c`))));
const steps = fc.array(step, { minLength: 6, maxLength: 6 });

/** The lines of text in some HTML, as a browser breaks them. */
function linesOf(html) {
  const broken = html.replace(/<\/?(?:p|h\d|li|br|t[dh]|pre|div|blockquote|figcaption)\b[^>]*>/g, '¶');
  const { textContent } = Object.assign(document.createElement('template'), { innerHTML: broken }).content;
  return textContent
    .split('¶')
    .map((line) => line.replace(/\s+/g, ' ').trim())
    .filter(Boolean);
}

describe('a WordPress post, after random edits', function () {
  this.timeout(300_000);

  /** Runs the edits on posts of these kinds, and lets `judge` see each value. */
  async function edit(count, kinds, judge) {
    const element = await editorWith('', { aiToolkitEnabled: false, valueFormat: 'wordpress' });
    element.style.display = 'none';
    const used = new Set();
    await check(count, postsOf(kinds), steps, async (source, each) => {
      element.editor.setData(source);
      expect(element.value).to.equal(source);
      for (const one of each) {
        used.add(run(element, one));
        judge(element.value, linesOf(shown(element)));
      }
      while (element.editor.commands.get('undo').isEnabled) element.editor.execute('undo');
      expect(element.value).to.equal(source);
    });
    expect([...used]).to.include.members(['enter', 'delete', 'paste']);
  }

  it('has only sound blocks, and the lines that the editor shows', () =>
    edit(50, BLOCKS, (value, lines) => {
      expect(faultsIn(value), value).to.eql([]);
      expect(linesOf(value), value).to.eql(lines);
    }));

  it('stays classic, and is published with the lines that the editor shows', () =>
    edit(20, CLASSIC, (value, lines) => {
      expect(value).not.to.match(/<!-- wp:|data-rte/);
      expect(linesOf(autop(value)), value).to.eql(lines);
    }));

  it('is judged by a check that finds what the editor once wrote', () => {
    const unsound = [
      `${paragraph('a')}<p>b</p>`,
      block('paragraph', '<p>a</p><p>b</p>'),
      block('heading', '<h3>a</h3>'),
      list(['a']).replace('</ul>', '<li>b</li>$&'),
      '<!-- wp:paragraph --><p>a</p>',
    ];
    for (const value of unsound) expect(faultsIn(value), value).not.to.eql([]);
  });
});
