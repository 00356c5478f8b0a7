import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { summariesOfChange } from '../../src/edits/changes/diff-parts.ts';
import { inEnglish } from '../../src/edits/changes/summary.ts';
import { isChange, sanitisedChange, showsItsEdits } from '../../src/edits/changes/validate.ts';
import { propose } from '../edits/support.mjs';
import { INSTRUCTION, MARKUP_CASES, REFUSED_MARKUP } from './markup-cases.mjs';

for (const [group, cases] of Object.entries(MARKUP_CASES)) {
  describe(group, () => {
    for (const [name, [before, reply, after, expected]] of Object.entries(cases)) {
      it(name, async () => {
        // The second time, the changes are accepted in reverse, and as a colleague gets them.
        for (const isShared of [false, true]) {
          const { document, changes } = await propose(before, reply, INSTRUCTION);
          const summaries = changes.map(
            ({ change }) => summariesOfChange(change).map(inEnglish).join('. ') || undefined,
          );
          for (const { change, ranges } of isShared ? changes.toReversed() : changes) {
            const stored = JSON.parse(JSON.stringify(change));
            assert.ok(isChange(stored) && showsItsEdits(stored), 'it can be stored');
            assert.ok(
              document.accept({ change: isShared ? sanitisedChange(stored, String) : change, ranges }),
              'it fits',
            );
          }
          assert.equal(document.html, after);
          assert.deepEqual(Array.isArray(expected) ? summaries : summaries.length, expected);
        }
      });
    }
  });
}

describe('a reply is refused whole for', () => {
  for (const [name, [html, reply, message]] of Object.entries(REFUSED_MARKUP))
    it(name, () => assert.rejects(propose(html, reply, INSTRUCTION), { code: 'invalid-reply', message }));
});

describe('after other edits', () => {
  const set = (id, html) => ({ operations: [{ type: 'set-html', segments: id.split(' '), html }] });

  /** Proposes `first`, accepts `second`, and then tries to accept `first`. */
  async function late(html, first, second) {
    const { document, changes } = await propose(html, first);
    for (const change of await document.propose(second)) assert.ok(document.accept(change));
    return [changes.map((change) => document.accept(change)), document.html];
  }

  it('a new class joins the attributes that were added meanwhile', async () => {
    const [first, second] = [
      set('s1', '<p class="a b">One</p>'),
      set('s1', '<p class="a" lang="de">One</p>'),
    ];
    assert.deepEqual(await late('<p class="a">One</p>', first, second), [
      [true],
      '<p class="a b" lang="de">One</p>',
    ]);
  });

  it('a change to a wrapper that is gone does not take the one around it', async () => {
    const html = '<div class="o"><div class="a"><p>A</p></div><p>X</p></div><p>B</p>';
    for (const first of [
      { operations: [{ type: 'move-blocks', segments: ['w2'], after: 's3' }] },
      { insertions: [{ after: 'w2', text: 'New' }] },
      set('w2', '<div class="b"><p>A</p></div>'),
    ])
      assert.deepEqual(await late(html, first, set('w2', '<p>A</p>')), [
        [false],
        '<div class="o"><p>A</p><p>X</p></div><p>B</p>',
      ]);
  });

  it('moved blocks stay out of a box that their neighbour was put into', async () => {
    const first = { operations: [{ type: 'move-blocks', segments: ['s1'], after: 's3' }] };
    const result = await late(
      '<p>One a</p><p>Two b</p><p>End c</p>',
      first,
      set('s3', '<div><p>End c</p></div>'),
    );
    assert.deepEqual(result, [[true], '<p>Two b</p><div><p>End c</p></div><p>One a</p>']);
  });

  it('a box is unwrapped with the words that were typed into it', async () => {
    const second = { segments: [{ id: 's2', text: 'Bring cash. Lots.' }] };
    const result = await late(
      '<p>Top</p><div><p>Bring cash.</p></div>',
      set('w1', '<p>Bring cash.</p>'),
      second,
    );
    assert.deepEqual(result, [[true], '<p>Top</p><p>Bring cash. Lots.</p>']);
  });

  it('a box does not take two blocks from around a new one', async () => {
    const second = { insertions: [{ after: 's1', text: 'Mine' }] };
    const result = await late(
      '<p>One a</p><p>Two b</p><p>End</p>',
      set('s1 s2', '<div><p>One a</p><p>Two b</p></div>'),
      second,
    );
    assert.deepEqual(result, [[false], '<p>One a</p><p>Mine</p><p>Two b</p><p>End</p>']);
  });

  it('a record that lies about the old markup changes nothing', async () => {
    const { document, changes } = await propose('<p>One</p>', set('s1', '<p class="paywall">One</p>'));
    const [edit] = changes[0].change.edits;
    edit.was = edit.form.attributes;
    document.accept(changes[0]);
    assert.equal(document.html, '<p>One</p>');
  });
});

it('a frame keeps its sandbox, and takes no address from a picture', async () => {
  const html = '<p><iframe sandbox="" src="/f" width="560"></iframe><img src="/a.png"></p><p>One</p>';
  const frames = '<p><iframe src="/f" width="650"></iframe><iframe src="/a.png"></iframe></p>';
  const { document, changes } = await propose(html, {
    operations: [{ type: 'set-html', after: 's1', html: frames }],
  });
  assert.equal(changes[0].change.warnings[0].detail, '/a.png');
  document.accept(changes[0]);
  assert.equal(document.html, `${html}<p><iframe src="/f" width="650" sandbox=""></iframe></p>`);
});
