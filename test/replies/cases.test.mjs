import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { accepted, propose } from '../edits/support.mjs';
import { PLAIN_REPLIES, RICH_REPLIES, SEGMENT_REPLIES } from './cases.mjs';
import { READING_CASES } from './reading-cases.mjs';
import { p, segments } from './structure-cases.mjs';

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

it('a segment that reads like its neighbour has a warning, unless the two swap or join', async () => {
  const texts = ['We meet at the old mill.', 'Bring a coat and flat shoes.', 'Lunch is served in the yard.'];
  const warned = async (byId) => {
    const { changes } = await propose(p(...texts), segments(byId));
    return changes.some(({ change }) => change.warnings.some(({ code }) => code === 'wrong-block'));
  };
  assert.equal(await warned({ s2: 'We meet at the new mill.' }), true);
  assert.equal(await warned({ s2: texts[0], s3: texts[1] }), true);
  assert.equal(await warned({ s1: texts[1], s2: texts[0] }), false);
  assert.equal(await warned({ s1: texts[1], s2: '' }), false);
  assert.equal(await warned({ s2: 'Dress for rain, please.' }), false);
});
