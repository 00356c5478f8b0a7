// Each case is [document, reply, result]. They run on the engine alone, and again in the real editor.
export const IMAGE = '<img src="data:image/gif;base64,R0lGODlhAQABAAAAACw=" alt="dot">';
export const LINKED =
  '<p>I have read the <a href="/book">red book</a> and <a href="/letter">your letter</a>.</p>';
export const table = (...cells) =>
  `<figure class="table"><table><tbody><tr>${cells.map((cell) => `<td>${cell}</td>`).join('')}</tr></tbody></table></figure>`;
export const reply = (text, reason) => ({ segments: [{ id: 's1', text, reason }] });
export const insert = (result) => ({ result, target: 'insert' });

export const PLAIN_REPLIES = {
  'gives new words the formatting of those they replace': [
    '<p>Read <a href="/g">the guide</a> before you <strong>begin</strong> today.</p>',
    'Read the full manual before you start today.',
    '<p>Read <a href="/g">the full manual</a> before you <strong>start</strong> today.</p>',
  ],
  'does not stretch a link over words added beside it': [
    '<p>See <a href="/g">this</a>.</p>',
    'See this first.',
    '<p>See <a href="/g">this</a> first.</p>',
  ],
  'neither doubles nor loses the other half of a half-selected sentence': [
    '<p>It was late, «and we was very tired» of it.</p>',
    'so we were sick',
    '<p>It was late, so we were sick of it.</p>',
  ],
  'reads a row written as one line back into its cells': [
    table('Rain barels', 'for dry weeks', '240'),
    'Rain barrels for dry weeks 240',
    table('Rain barrels', 'for dry weeks', '240'),
  ],
  'keeps a table’s grid when a cell is left out': [
    table('alpha one', 'beta two', 'gamma three'),
    'alpha one\n\ngamma three',
    table('alpha one', '&nbsp;', 'gamma three'),
  ],
  'can part blocks with single newlines': [
    '<h2>Teh plan</h2><ul><li>one</li><li>tow</li></ul>',
    'The plan\none\ntwo',
    '<h2>The plan</h2><ul><li>one</li><li>two</li></ul>',
  ],
  'can split a block': [
    '<p>First we plan. Then <strong>we build</strong> it.</p>',
    'First we plan.\n\nThen we build it.',
    '<p>First we plan.</p><p>Then <strong>we build</strong> it.</p>',
  ],
  'can merge blocks': [
    '<p>First we plan.</p><p>Then <strong>we build</strong> it.</p>',
    'First we plan. Then we build it.',
    '<p>First we plan. Then <strong>we build</strong> it.</p>',
  ],
  'can add a list item, and drop a paragraph': [
    '<ul><li>Red apples</li><li>Green pears</li></ul><p>Needless remark.</p><p>The end is here.</p>',
    'Red apples\n\nBlue plums\n\nGreen pears\n\nThe end is here.',
    '<ul><li>Red apples</li><li>Blue plums</li><li>Green pears</li></ul><p>The end is here.</p>',
  ],
};

export const RICH_REPLIES = {
  'keeps a real code sample': [
    '<p>Intro.</p>',
    insert('Run this:\n\n```javascript\nif (a < b) go();\n```'),
    '<p>Intro.</p><p>Run this:</p><pre><code class="language-javascript">if (a &lt; b) go();</code></pre>',
  ],
  'leaves as text the markup that the source held as text': [
    '<p>Teh &lt;b&gt; tag and **stars** and a_b_c.</p>',
    'The <b> tag and **stars** and a_b_c.',
    '<p>The &lt;b&gt; tag and **stars** and a_b_c.</p>',
  ],
  'is taken as text when it says so': [
    '<p>Old</p>',
    { result: '<i>New</i> **one**', format: 'text' },
    '<p>&lt;i&gt;New&lt;/i&gt; **one**</p>',
  ],
  'cannot merge more cells than a table can have': [
    '<p>Intro.</p>',
    insert('<table><tr><td colspan="999999999">a</td></tr></table>'),
    '<p>Intro.</p><figure class="table"><table><tbody><tr><td>a</td></tr></tbody></table></figure>',
  ],
  'can add lists and tables': [
    '<p>Intro.</p>',
    insert('- one\n  - two\n\n| a |\n|---|\n| b |'),
    '<p>Intro.</p><ul><li>one<ul><li>two</li></ul></li></ul><figure class="table"><table><thead><tr><th>a</th></tr></thead><tbody><tr><td>b</td></tr></tbody></table></figure>',
  ],
};

export const SEGMENT_REPLIES = {
  'keep each link on the right words when a translation reorders them': [
    LINKED,
    reply('Ich habe <2>deinen Brief</2> und das <1>rote Buch</1> gelesen.'),
    '<p>Ich habe <a href="/letter">deinen Brief</a> und das <a href="/book">rote Buch</a> gelesen.</p>',
    'translate',
  ],
  'move an inline object with its tag': [
    `<p>Press ${IMAGE} to go on</p>`,
    reply('Zum Fortfahren <1/> drücken'),
    `<p>Zum Fortfahren ${IMAGE} drücken</p>`,
  ],
  'keep an object whose tag is left out': [
    `<p>Press ${IMAGE} to go on now</p>`,
    reply('Press to go on soon'),
    `<p>Press ${IMAGE} to go on soon</p>`,
  ],
  'are text, whatever they hold': [
    '<p>Use x</p>',
    reply('Use &lt;b&gt; or <script> &amp; **y**'),
    '<p>Use &lt;b&gt; or &lt;script&gt; &amp; **y**</p>',
  ],
};
