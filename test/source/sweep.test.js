import { expect } from '@open-wc/testing';
import { randomFrom } from '../bench/generated-document.mjs';
import { editorWith } from '../support/editor.js';
import { SEED } from '../support/seed.mjs';
import { EDITS, describeFault, faultOf, sweep } from './sweep.js';

/** As DocBook writes a manual: XHTML, with empty anchors, deep wrappers and a paragraph in each item. */
const MANUAL = `
<div class="section" id="top">
  <div class="titlepage"><div><h2 class="title"><a id="setup"/>2.1.&#160;Setting <em>up</em></h2></div></div>
  <a id="index-1" class="indexterm"/>
  <p id="intro">Run <code class="literal">make&#160;all</code> &amp; wait.<a id="note"/> It takes
  a <span id="while" class="emphasis"><em>long &#x201c;while&#x201d;</em></span>.</p>
  <p>
    <span class="keycap">
      <strong>Ctrl-C</strong>
    </span> stops it.<br/>Then start again.
  </p>
  <p>See <a class="xref" href="#setup" title="2.1.">Section&#160;2.1</a>.</p>
  <div class="itemizedlist">
    <ul class="itemizedlist" id="steps">
      <li class="listitem" id="first">
        <p> Fetch the <code>sources</code> &lt;now&gt; </p>
      </li>
      <li class="listitem">
        <p>Build them, caf&#233; in hand.</p>
      </li>
    </ul>
  </div>
  <table summary="Sizes" border="1">
    <colgroup><col align="left"/><col/></colgroup>
    <thead><tr><th align="left">Name</th><th/></tr></thead>
    <tbody>
      <tr id="row"><td align="left">small</td><td>1&#160;MB</td></tr>
    </tbody>
  </table>
  <hr/>
</div>`;

/** As people write a template by hand: capitals, entities, omitted end tags and a list directly in a list. */
const TEMPLATE = `<meta charset=utf-8>
<H1 ID=top>Hello {{ user.name }} &mdash; <B>welcome</B></H1>
<p class='lead'>{% if n > 5 && a<b %}Many &eacute;clairs{% endif %} <!-- why --> for <?= $user->name ?> today.</p>
<p>Second <em>one</em> &copy; <a title=t href='/?a=1&b=2'>here</a>.</p>
<p>Third &amp; last.</p>
<ol start=3>
  <li>Tea &amp; {{ item }}</li>
  <li>Cake</li><ol type=a><li>Plum &#38; fig</li></ol>
  <li>Soup of the day
</ol>
<table>{% for row in rows %}<tr><td>{{ row.a }} left<td>right</tr>{% endfor %}</table>`;

describe('each edit of structure', function () {
  this.timeout(300_000);

  for (const [name, html] of Object.entries({ 'an XHTML manual': MANUAL, 'a template': TEMPLATE }))
    for (const suggests of [false, true])
      it(`changes only its own blocks in ${name}${suggests ? ', as a suggestion' : ''}, and undo gives the source`, async () => {
        const [element, second] = await Promise.all([1, 2].map(() => editorWith()));
        element.style.display = second.style.display = 'none';
        const options = { rounds: suggests ? 2 : 3, random: randomFrom(SEED), second, suggests };
        const { made, faults } = await sweep(element, html, options);
        expect(faults.length, faults.map(describeFault).join('\n')).to.equal(0);
        expect(made).to.have.all.keys(Object.keys(EDITS));
        expect(element.value).to.equal(html);
      });
});

describe('the judge of the sweep', () => {
  const source = '<P>a</P><p>b&#99;</p><p>d</p><P>e</P>';
  const judge = (edit, old, now, ranges = [[8, 21]]) =>
    faultOf(source, source.replace(old, now), ranges, EDITS[edit]);

  it('passes a local edit, and names each kind of fault', () => {
    expect(judge('Enter within', 'b', 'b</p><p>')).to.equal(false);
    expect(judge('Enter within', '<P>a</P><p>b', '<p>a</p><p>b</p><p>')).to.equal(
      'a change before the blocks',
    );
    expect(judge('join', '</p><p>d</p><P>e</P>', 'd</p><p>e</p>', [[8, 29]])).to.equal(
      'a change after the blocks',
    );
    expect(judge('Enter within', '&#99;', '</p><p>c')).to.equal('the text is spelt otherwise');
    expect(judge('new row', 'b&#99;', 'bc</p><p>')).to.equal('old characters changed');
    expect(judge('removal', '<p>b&#99;</p>', '<br>')).to.equal('new characters came');
    expect(judge('move', '<p>b&#99;</p><p>d</p>', '<p>d</p><p>bc</p>', [[8, 29]])).to.equal(
      'the moved block changed',
    );
  });
});
