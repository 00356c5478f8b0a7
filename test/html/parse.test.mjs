import assert from 'node:assert/strict';
import { it } from 'node:test';
import { decodeEntities, parseHtml } from '../../src/html/parse.ts';
import { escapeAnywhere, escapeLikeBrowser, escapeText, writeHtml } from '../../src/html/serialise.ts';

const rewritten = (html, options) => writeHtml(parseHtml(html, options));

it('HTML is repaired as in a browser, and written back without comments', () => {
  assert.equal(
    rewritten(`<P title='"&amp;'>a<!--b--><input><p>&lt;<br>`),
    '<p title="&quot;&amp;">a<input></p><p>&lt;<br></p>',
  );
  assert.equal(rewritten('<svg><link>a</link></svg>'), '<svg><link>a</link></svg>');
  assert.equal(rewritten('a', { isWholePage: true }), '<html><head></head><body>a</body></html>');
});

it('noscript and template are entered only on request', () => {
  const html = '<noscript><br></noscript><template><br></template>';
  assert.equal(rewritten(html), '<noscript>&lt;br></noscript><template></template>');
  assert.equal(rewritten(html, { entersNoscript: true, entersTemplates: true }), html);
});

it('parents and positions are given on request', () => {
  const [paragraph] = parseHtml('<p><b>a</b>', { withParents: true, withPositions: true });
  const [bold] = paragraph.children;
  assert.equal(bold.parent, paragraph);
  assert.deepEqual(bold.position, { outer: { start: 3, end: 11 }, inner: { start: 6, end: 7 } });
  assert.equal(paragraph.position.inner, undefined);
});

it('an observer can stop the parser, and deep nesting alone does not', () => {
  const html = '<span>'.repeat(20_000);
  assert.equal(parseHtml(html).length, 1);
  let elements = 0;
  const observer = {
    onElement: () => elements++,
    onDepth: (depth) => assert.ok(depth < 10, 'Too deep'),
  };
  assert.throws(() => parseHtml(html, { observer }), /Too deep/);
  assert.ok(elements < 20);
});

it('text is escaped and decoded', () => {
  assert.deepEqual(
    [escapeText, escapeLikeBrowser, escapeAnywhere].map((escape) => escape(`&<>"'\u00a0`)),
    [`&amp;&lt;>"'\u00a0`, `&amp;&lt;&gt;"'&nbsp;`, '&amp;&lt;&gt;&quot;&#39;\u00a0'],
  );
  assert.equal(decodeEntities('<b>&eacute;&#x41;&amp &nope;'), '<b>éA& &nope;');
});
