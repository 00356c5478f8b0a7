import assert from 'node:assert/strict';
import { test } from 'node:test';
import { withoutScript } from '../../../src/server/documents/no-script.ts';
import { withScript } from '../../../src/source/markdown/restore-script.ts';
import { markdownWithoutScript } from '../../../src/source/markdown/script.ts';
import { withStandIns } from '../../../src/source/markdown/stand-ins.ts';
import { markdownToHtml } from '../../../src/source/markdown/to-html.ts';

const clean = (source) => markdownWithoutScript(source, withoutScript);
/** What the editor shows, apart from what its boxes hold and where its links lead. */
const shapeOf = (source) => markdownToHtml(source).replace(/ (?:data-markdown[\w-]*|href|src)="[^"]*"/g, '');

/** Markdown with script, and the same without it. */
const SCRIPT = {
  'a script block': ['a\n\n<script>\ngo()\n\nmore()\n</script>\nb', 'a\n\n\nb'],
  'a handler in a block': ['<div onclick="go()">\r\na\r\n</div>\r\n\r\nb', '<div>\r\na\r\n</div>\r\n\r\nb'],
  'a block in a quoted item': ['> - <div onclick=go()>\n>   a\n>   </div>', '> - <div>\n>   a\n>   </div>'],
  'a tag that starts a paragraph': ['<a onclick="go()">a</a> *b*', '<a>a</a> *b*'],
  'a tag over two lines': ['<u>a</u> <a id=b\nonclick="go()" class=c>d', '<u>a</u> <a id=b class=c>d'],
  'a tag in a cell': ['| a |\n| - |\n| <img src=x onerror=go()> |', '| a |\n| - |\n| <img src=x> |'],
  'a link': ['[a *b*](javascript:go()) c', '[a *b*]() c'],
  'a link with a title': ['[a](<javascript:go( )> "b")', '[a](<> "b")'],
  'a link with references in its address': ['[a](&#106;ava&Tab;script&colon;go())', '[a]()'],
  'a link with an escape in its address': ['[a](javascript\\:go())', '[a]()'],
  'a tag in a link that runs script': ['[<u onclick=go()>a](javascript:go())', '[<u>a]()'],
  'an image': ['![a](javascript:go())', '![a]()'],
  'a definition': ['[a]\n\n[a]:\n  javascript:go() "b"', '[a]\n\n[a]:\n  <> "b"'],
  'a linked SVG': ['[a]\n\n[a]: data:image/svg+xml,go()', '[a]\n\n[a]: <>'],
  'a handler in MDX': ['<Button onClick={go}>\n\na\n\n</Button>', '<Button>\n\na\n\n</Button>'],
  'a handler inside a component': [
    '<A b={() => c} d={e}>\n<B onClick={go}>\n\nf',
    '<A b={() => c} d={e}>\n<B>\n\nf',
  ],
  'a tag in a formula': ['a $x<img src=x onerror=go()>$ b', 'a $x<img src=x>$ b'],
  'a tag in a shortcode': ['a {{< b <img onerror=go()> >}} c', 'a {{< b <img> >}} c'],
  'a tag between shortcodes with backticks': ['{{ ` }} <img onerror=go()> {{ ` }}', '{{ ` }} <img> {{ ` }}'],
  'a tag after a reference': ['[a][b](<img onerror=go()>)\n\n[b]: /c', '[a][b](<img>)\n\n[b]: /c'],
};

/** Script whose stand-in looks different from it in the editor. */
const DISGUISED = {
  'a script within a line': ['a <script>go(*b*)</script> c', 'a  c'],
  'an autolink': ['<javascript:go()> a', '\\<javascript:go()> a'],
  'a tag that is code only after a directive': [':::a\n    <img onerror=go()>', ':::a\n    <img>'],
  'a tag after a fence that starts in maths': [
    '$$\n```\n$$\n\na\n\n```\n<img onerror=go()>\n```',
    '$$\n```\n$$\n\na\n\n```\n<img>\n```',
  ],
  'an attribute that text ends': [
    "<div title='\n\na' &#111;nclick=go() b",
    "&lt;div title='\n\na' &#111;nclick=go() b",
  ],
  'an attribute that a link ends': [
    '<div title="\n\n[a]\n\n[a]: onclick=go()',
    '&lt;div title="\n\n[a]\n\n[a]: onclick=go()',
  ],
};

for (const [name, [source, expected]] of Object.entries({ ...SCRIPT, ...DISGUISED })) {
  test(`${name} is removed, or is kept behind a stand-in`, () => {
    assert.equal(clean(source), expected);
    const masked = withStandIns(source, withoutScript);
    assert.match(masked.source, /rte-kept-/);
    assert.equal(clean(masked.source), masked.source);
    assert.equal(withScript(masked.source, masked.kept), source);
    if (name in SCRIPT) assert.equal(shapeOf(masked.source), shapeOf(source));
  });
}

const SHOWN = '<script>go()</script> <a onclick="go()"> [a](javascript:go())';
const HARMLESS = {
  'fenced code': `\`\`\`html\n${SHOWN}\n\`\`\``,
  'fenced code in a directive': `:::tip\n\`\`\`html\n${SHOWN}\n\`\`\`\n:::\n\n\`${SHOWN}\``,
  'fenced code after maths': `$$\na\n$$\n\n~~~\n${SHOWN}\n~~~`,
  'fenced code in an item': `- <b>a</b>\n\n  \`\`\`\n  ${SHOWN}\n  \`\`\``,
  'indented code': `<br>\n\n    ${SHOWN}`,
  'a code span': `<kbd>a</kbd> \`${SHOWN}\``,
  'escaped text': '\\<script> &lt;a onclick="go()"> \\[a](javascript:go())',
  'front matter': `---\ntitle: ${SHOWN}\n---\n\na`,
  'a comment': `<!-- ${SHOWN} -->`,
  'the name of a tag': 'Put it in the <title> or a <textarea>, with `onclick=`.',
  'an SVG image': '![a](data:image/svg+xml,b) ![c]\n\n[c]: data:image/svg+xml,d',
};
for (const [name, source] of Object.entries(HARMLESS)) {
  test(`${name} stays as it is`, () => {
    assert.equal(clean(source), source);
    assert.equal(withStandIns(source, withoutScript).source, source);
  });
}

test('script that forms when other script is cut is removed too', () => {
  assert.equal(clean('a [b]<script></script>(javascript:go())'), 'a [b]()');
});

test('script gets the margin of the place that its stand-in has moved to, and keeps its name', () => {
  const { source, kept } = withStandIns('<script>\ngo()\n</script>\n', withoutScript);
  const moved = withScript(`> ${source}`, kept);
  assert.equal(moved, '> <script>\n> go()\n> </script>\n');
  assert.equal(withStandIns(moved, withoutScript).source, `> ${source}`);
});

test('the same script comes back as it was written at each of its places', () => {
  const file = '<script>\r\ngo()</script>\n\n><script>\n>go()</script>\n\n- <script>\n\tgo()</script>';
  const { source, kept } = withStandIns(file, withoutScript);
  assert.equal(withScript(source, kept), file);
});
