import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { accepted } from '../edits/support.mjs';
import { PLAIN_REPLIES, RICH_REPLIES, SEGMENT_REPLIES } from './cases.mjs';
import { READING_CASES } from './reading-cases.mjs';

const groups = {
  'a plain reply': PLAIN_REPLIES,
  'a marked-up reply': RICH_REPLIES,
  segments: SEGMENT_REPLIES,
  ...READING_CASES,
};

for (const [group, cases] of Object.entries(groups)) {
  describe(group, () => {
    for (const [name, [before, reply, after]] of Object.entries(cases))
      it(name, async () => assert.equal(await accepted(before, reply), after));
  });
}

it('a look-alike makes no edit in code', async () => {
  const html = '<pre><code class="language-plaintext">«ls -l»</code></pre>';
  assert.equal(await accepted(html, 'ls\u00a0\u2011l'), html.replace(/[«»]/g, ''));
});
