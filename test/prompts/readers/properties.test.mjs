import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { escapeText } from '../../../src/html/serialise.ts';
import { numbered, read } from './support.mjs';
import { SEED } from '../../support/seed.mjs';

fc.configureGlobal({ seed: SEED, numRuns: 1000 });

const joined = (parts, separator, minLength) =>
  fc
    .array(fc.constantFrom(...parts), { minLength, maxLength: 25, size: 'max' })
    .map((list) => list.join(separator));
const cuts = fc.array(fc.nat(), { maxLength: 40, size: 'max' });

function cut(text, places) {
  const ends = [...places.map((place) => place % (text.length + 1)).sort((a, b) => a - b), text.length];
  return ends.map((end, at) => text.slice(ends[at - 1] ?? 0, end));
}

const words = joined(
  ['cat', 'Größe', '語', '😀', 'a<b', '&', '&lt;', '<1>', '</segment>', '<think>', '"', '```', '>'],
  ' ',
  1,
);
/** A block as people read it, and as a segment. */
const block = fc.array(fc.tuple(words, fc.boolean()), { minLength: 1, maxLength: 3 }).map((runs) => ({
  plain: runs.map(([text]) => text).join(' '),
  tagged: runs
    .map(([text, isBold], at) => (isBold ? `<${at + 1}>${escapeText(text)}</${at + 1}>` : escapeText(text)))
    .join(' '),
}));
const edits = fc.array(fc.record({ old: block, edited: fc.option(block), reason: words }), {
  minLength: 1,
  maxLength: 4,
});

function exchange(blocks) {
  const changes = blocks.flatMap(({ old, edited, reason }, at) =>
    edited && edited.tagged !== old.tagged ? { id: `s${at + 1}`, ...edited, reason } : [],
  );
  const reply = changes.map(
    ({ id, tagged, reason }) =>
      `<segment id="${id}">${tagged}</segment>\n<reason>${escapeText(reason)}</reason>`,
  );
  return {
    request: { segments: numbered(blocks.map(({ old }) => old.tagged)) },
    reply: reply.join('\n') || '<unchanged/>',
    shown: changes.map(({ plain }) => plain).join('\n\n'),
    segments: changes.map(({ id, tagged, reason }) => ({ id, text: tagged, reason })),
  };
}

const noise = joined(
  [
    ...[
      '<segment id="s1">',
      '<segment id="s2">',
      '<segment id="s7">',
      '<segment',
      '</segment>',
      '<reason>',
      '</reason>',
    ],
    ...[
      '<unchanged/>',
      '<document>',
      '<think>',
      '</think>',
      '<1>',
      '</1>',
      '<2/>',
      '< 3 >',
      '<p>',
      '</p>',
      '<',
      '>',
      '/',
    ],
    ...['&', '&amp;', '&lt', ';', '`', '```', 'html', '\n', '\r\n', ' ', 'word', '1', '😀', '\ufeff'],
  ],
  '',
  0,
);
const SENT = { segments: numbered(['One <1>two</1>', 'Three<2/>four']) };

describe('the reply parser', () => {
  it('reads back any well-formed reply, and shows exactly its words', () => {
    fc.assert(
      fc.property(edits, cuts, (blocks, places) => {
        const { request, reply, shown, segments } = exchange(blocks);
        assert.deepEqual(read(cut(reply, places), request), { shown, response: { segments } });
      }),
    );
  });

  it('never gives half a segment for a reply that was cut short', () => {
    fc.assert(
      fc.property(edits, fc.nat(), (blocks, length) => {
        const { request, reply, segments } = exchange(blocks);
        const { response } = read([reply.slice(0, length % reply.length)], request);
        if (typeof response === 'string') return assert.match(response, /^(invalid|empty)-reply$/);
        assert.equal(response.result, undefined);
        response.segments.forEach(({ id, text }, at) =>
          assert.deepEqual([id, text], [segments[at].id, segments[at].text]),
        );
      }),
    );
  });

  it('gives the same for any reply of any output, wherever it is cut', () => {
    fc.assert(
      fc.property(
        noise,
        cuts,
        fc.constantFrom('edit', 'edit', 'html', 'markdown', 'message'),
        (reply, places, output) => {
          const whole = read([reply], SENT, output);
          assert.deepEqual(read(cut(reply, places), SENT, output), whole);
          assert.deepEqual(read(reply.split(''), SENT, output), whole);
        },
      ),
    );
  });

  it('lets through no unknown or repeated id, and shows no id or tag of ours', () => {
    fc.assert(
      fc.property(noise, (reply) => {
        const { shown, response } = read([reply], SENT);
        assert.match(response.segments?.map(({ id }) => id).join('') ?? '', /^(s1)?(s2)?$/);
        assert.doesNotMatch(shown + (response.result ?? ''), /id="s\d"|<\/?(reason|document)>|<2\/>/);
      }),
    );
  });

  it('returns plain prose as it is', () => {
    const prose = joined(
      ['cat', 'Größe', '語', '😀', 'a < b', 'R&D', '3 > 2', '<3', 'one.\n\nTwo', '`x`'],
      ' ',
      1,
    );
    fc.assert(
      fc.property(prose, cuts, (text, places) => {
        assert.deepEqual(read(cut(text, places), SENT), { shown: text, response: { result: text } });
      }),
    );
  });
});
