// Two notes, as each tool writes them.

export const FORMS = {
  ours: `<p>One<a href="#fn1" id="fnref1" role="doc-noteref"><sup>1</sup></a> and two.<a href="#fn2" id="fnref2" role="doc-noteref"><sup>2</sup></a> End.</p><section class="footnotes" role="doc-endnotes"><hr><ol><li id="fn1">First.<a href="#fnref1" role="doc-backlink">↩︎</a></li><li id="fn2">Second.<a href="#fnref2" role="doc-backlink">↩︎</a></li></ol></section>`,
  pandoc: `<p>One<a href="#fn1" class="footnote-ref" id="fnref1"
role="doc-noteref"><sup>1</sup></a> and two.<a href="#fn2"
class="footnote-ref" id="fnref2" role="doc-noteref"><sup>2</sup></a> End.</p>
<section class="footnotes footnotes-end-of-document"
role="doc-endnotes">
<hr />
<ol>
<li id="fn1" role="doc-endnote"><p>First.<a href="#fnref1"
class="footnote-back" role="doc-backlink">↩︎</a></p></li>
<li id="fn2" role="doc-endnote"><p>Second.<a href="#fnref2"
class="footnote-back" role="doc-backlink">↩︎</a></p></li>
</ol>
</section>
`,
  GitHub: `<p>One<sup><a href="#user-content-fn-a" id="user-content-fnref-a" data-footnote-ref aria-describedby="footnote-label">1</a></sup> and two.<sup><a href="#user-content-fn-b" id="user-content-fnref-b" data-footnote-ref aria-describedby="footnote-label">2</a></sup> End.</p>
<section data-footnotes class="footnotes"><h2 id="footnote-label" class="sr-only">Footnotes</h2>
<ol>
<li id="user-content-fn-a">
<p>First. <a href="#user-content-fnref-a" data-footnote-backref="" aria-label="Back to reference 1" class="data-footnote-backref">↩</a></p>
</li>
<li id="user-content-fn-b">
<p>Second. <a href="#user-content-fnref-b" data-footnote-backref="" aria-label="Back to reference 2" class="data-footnote-backref">↩</a></p>
</li>
</ol>
</section>
`,
  'an earlier import': `<p>One<a href="#note-1"><sup>1</sup></a> and two.<a href="#note-2"><sup>2</sup></a> End.</p><hr><ol><li id="note-1">First.</li><li id="note-2">Second.</li></ol>`,
};
