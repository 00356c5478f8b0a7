import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { PlainDocument } from '../support/plain-document.mjs';
import { promptResolver } from '../../src/prompts/index.ts';
import { OPERATIONS } from '../../src/replies/operations/index.ts';

const marked = (at) =>
  `<p class="rule" data-rule="${at}">Rule <abbr title="${'long '.repeat(40)}">${at}</abbr></p>`;
const SHORT = `<h2 id="top">Top</h2>${marked(1)}<div class="note" id="n"><pre><code class="language-js">a &lt; b\nc</code></pre></div><hr><section class="poll"></section>`;
const LONG = Array.from({ length: 50 }, (_, at) => marked(at + 1)).join('');

/** Asks about a document, with a model that gives these replies in turn. */
function chat(html, replies, fields, options) {
  const [calls, deltas] = [[], []];
  const resolver = promptResolver((call) => replies[calls.push(call) - 1] ?? replies.at(-1), options);
  const facts = new PlainDocument(html).describe();
  const request = { ...facts, mode: 'chat', prompt: 'Do it.', contract: { operations: OPERATIONS } };
  return {
    calls,
    deltas,
    response: resolver({ ...request, onDelta: (text) => deltas.push(text), ...fields }),
  };
}
const lastOf = ({ messages }) => messages.at(-1).content;
const setting = (ids, html) => `Done.\n<set-html segments="${ids}">${html}</set-html><reason>Asked.</reason>`;

describe('what a model sees', () => {
  it('is every block, with the HTML of a short document at once', async () => {
    const { calls, response } = chat(SHORT, ['Yes.']);
    await response;
    assert.equal(
      lastOf(calls[0]),
      `<document>
<segment id="s1" kind="heading" level="2" anchor="top">Top</segment>
<segment id="s2" tags="1: other">Rule <1>1</1></segment>
<html>${marked(1)}</html>
<wrapper id="w1" tag="div" anchor="n" class="note">
<segment id="s3" kind="code" language="js">a &lt; b\nc</segment>
</wrapper>
<object id="o1" kind="rule"/>
<object id="o2" kind="widget"/>
<html><section class="poll"></section></html>
</document>

Do it.`,
    );
  });

  it('has the HTML of a long document only on asking, which the writer does not see', async () => {
    const html = marked(7).replace(' data-rule="7"', '');
    const { calls, deltas, response } = chat(LONG, ['<read-html segments="s7-s8"/>', setting('s7', html)]);
    assert.deepEqual((await response).operations, [
      { type: 'set-html', segments: ['s7'], html, reason: 'Asked.' },
    ]);
    assert.doesNotMatch(lastOf(calls[0]), /data-rule/);
    assert.deepEqual(lastOf(calls[1]).match(/data-rule="\d+"/g), ['data-rule="7"', 'data-rule="8"']);
    assert.equal(deltas.join(''), 'Done.');
  });

  it('cannot be asked for without end', async () => {
    const { calls, response } = chat(LONG, ['<read-html segments="s7"/>']);
    await assert.rejects(response, { code: 'invalid-reply', message: /more HTML than it may/ });
    assert.equal(calls.length, 5);
  });

  it('has no word of HTML for a released page, which cannot apply it', async () => {
    const operations = OPERATIONS.filter((type) => type !== 'set-html');
    const { calls, response } = chat('<p>One</p>', ['Yes.'], {
      contract: { operations },
      wrappers: undefined,
    });
    await response;
    assert.match(calls[0].system, /<move-blocks/);
    assert.doesNotMatch(calls[0].system, /set-html|align=|color=|wrapper/);
  });

  it('includes the pictures that are asked about, if the model takes images', async () => {
    const pictures = [{ name: 'i1', type: 'image/png', data: 'AAAA' }];
    const ask = async (options) => {
      const { calls, response } = chat(
        '<p>A</p><img src="/a.png">',
        ['Yes.'],
        { loadPictures: async () => pictures },
        options,
      );
      await response;
      return [calls[0].images, /in this order: i1/.test(calls[0].system)];
    };
    assert.deepEqual(
      [await ask({ takesImages: true }), await ask()],
      [
        [pictures, true],
        [undefined, false],
      ],
    );
  });
});

describe('HTML is sent back once, and then refused, if it', () => {
  const cases = {
    'drops markup that was not shown': [
      LONG,
      setting('s7', '<h2>Rule 7</h2>'),
      /drop class="rule" of "s7", which the model was not shown/,
    ],
    'drops a block that it does not name': [
      SHORT,
      setting('s1 s3', '<h2>Top</h2><pre>a b c</pre>'),
      /drop the word “Rule” of "s2"/,
    ],
    'drops the markup of a table for its caption': [
      `<table class="data"><caption>Sums</caption><tr><td>1</td></tr></table>${LONG}`,
      setting('s2', '<table><caption>Totals</caption><tr><td>1</td></tr></table>'),
      /drop class="data"/,
    ],
    'drops the markup of a sub-item': [
      `<ul><li>A<ul><li class="x">b</li></ul></li></ul>${LONG}`,
      setting('s1', '<li>B<ul><li>b</li></ul></li>'),
      /drop class="x" of "s2"/,
    ],
    'is cut short': [SHORT, 'Done.\n<set-html segments="s1"><h2>To', /ends in the middle/],
    'lacks its end tag': [
      SHORT,
      `<set-html segments="s1"><h2>A</h2>${setting('s2', '<p>B</p>')}`,
      /which is not HTML/,
    ],
    'has numbered tags': [SHORT, setting('s2', '<p>Rule <1>1</1></p>'), /<1>, which is not HTML/],
    'is empty': [SHORT, '<set-html segments="s1"/>', /has no HTML/],
    'meets another edit': [
      SHORT,
      `${setting('w1', '<p>A</p>')}<remove-blocks segments="s3"/>`,
      /another edit to it too/,
    ],
  };
  for (const [name, [html, reply, message]] of Object.entries(cases))
    it(name, async () => {
      const { calls, response } = chat(html, [reply]);
      await assert.rejects(response, { code: 'invalid-reply', message });
      assert.equal(calls.length, 2);
      assert.match(lastOf(calls[1]), message);
    });
});

it('a model that is sent back for unseen markup gets it, and can keep it', async () => {
  const html = `<div>${marked(7)}</div>`;
  const { calls, response } = chat(LONG, [setting('s7', '<div><p>Rule 7</p></div>'), setting('s7', html)]);
  assert.equal((await response).operations[0].html, html);
  assert.ok(lastOf(calls[1]).includes(marked(7)));
});
