import assert from 'node:assert/strict';
import { test } from 'node:test';
import { cleanNodes } from '../../src/html/clean.ts';
import { parseHtml } from '../../src/html/parse.ts';
import { writeHtml } from '../../src/html/serialise.ts';
import { htmlOfReply } from '../../src/replies/text/reply-html.ts';
import { withDollarsRead } from '../../src/replies/text/reply-math.ts';
import { replyIn } from '../../src/replies/text/reply-text.ts';

const tex = String.raw;
const cleaned = (html) => writeHtml(cleanNodes(parseHtml(html), () => 'alt')).trim();
const box = (kind, source) =>
  `<span data-markdown="${kind}" data-markdown-source="${encodeURIComponent(source)}"></span>`;

test('LaTeX that stays text keeps its signs, and the words between prices are still Markdown', () => {
  const html = (text) => cleaned(htmlOfReply(replyIn('markdown', text)));
  assert.equal(html(tex`**So** $\{a*b*c\} \\ <i>$.`), tex`<p><strong>So</strong> $\{a*b*c\} \\ &lt;i>$.</p>`);
  assert.equal(html('$$\na \\\\\n- b\n$$'), tex`<p>$$<br>a \\<br>- b<br>$$</p>`);
  assert.equal(html('$5 in *US*$.'), '<p>$5 in <em>US</em>$.</p>');
});

test('dollars become equations for a Markdown document, but not in code or around prices', () => {
  const sourcesIn = (text) =>
    Array.from(
      cleaned(htmlOfReply(withDollarsRead(replyIn('text', text)))).matchAll(/source="([^"]*)"/g),
      ([, source]) => decodeURIComponent(source),
    );
  assert.deepEqual(sourcesIn('Let $x$ cost $5 or $6, `$y$`, \\$z$ or a$b$.'), ['$x$']);
  assert.deepEqual(sourcesIn('So:\n\n$$\na % why\n- b\n$$\n\nDone.'), ['$$ a - b $$']);
  assert.deepEqual(sourcesIn('| A |\n| --- |\n| $\\|a$ |'), [tex`$\vert{}a$`]);
});

test('a colleague’s HTML keeps Markdown’s marks and equations, and no other box', () => {
  for (const kept of [box('footnote', '[^2-k3x9a]'), box('math', '$x^2$')]) assert.equal(cleaned(kept), kept);
  for (const dropped of [
    box('html', '<b>'),
    box('footnote', '[^1]: <b>'),
    box('math', '$a\n\n<b>$'),
    box('math', '$a$ <b>'),
  ])
    assert.equal(cleaned(dropped), '');
});
