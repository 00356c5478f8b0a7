import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import fc from 'fast-check';
import { SEGMENT, cleanAcrossTags } from '../../../src/server/filters/across-tags.ts';
import { Outlet } from '../../../src/server/filters/outlet.ts';
import { regexFilter } from '../../../src/server/index.ts';
import { SEED } from '../../support/seed.mjs';

const RUNS = { seed: SEED, numRuns: 500 };

/** What a stream of these pieces has shown before its end, and in all. */
async function stream(filters, pieces) {
  let shown = '';
  let early;
  const emit = ({ event, data }) => (event === 'delta' ? (shown += data) : (early = shown));
  const outlet = new Outlet(filters, { context: {}, logger: { info() {} }, emit, stop: assert.ifError });
  for (const data of pieces) outlet.emit({ event: 'delta', data });
  outlet.emit({ event: 'notice', data: {} });
  await outlet.finish({});
  return { early, shown };
}

const cutsOf = (text) => [
  text.split(''),
  ...Array.from({ length: text.length }, (_, at) => [text.slice(0, at), text.slice(at)]),
];

describe('regexFilter in a stream', () => {
  it('removes a match that is split at any offset, and has shown all before the end', async () => {
    const filter = regexFilter([
      [/\b\d{3}-\d{2}-\d{4}\b/, '[number]'],
      [/[\w.]+@(?<host>\w+\.org)/i, 'someone at $<host>'],
      ['Project Blue Moon', '🌑'],
      [/🔑\p{L}+/u, ''],
    ]);
    const text =
      'Ask ann.lee@Example.org about Project Blue Moon, 123-45-6789 🔑größe and 123-45-67890, please!';
    const shown = 'Ask someone at Example.org about 🌑, [number]  and 123-45-67890, please!';
    for (const pieces of cutsOf(text))
      assert.deepEqual(await stream([filter], pieces), { early: shown, shown });
  });

  it('holds back only what could become a match, however long that is', async () => {
    const filter = regexFilter([[/BEGIN[^;]*;/, '']]);
    assert.deepEqual(await stream([filter], ['Hello BEG']), { early: 'Hello ', shown: 'Hello BEG' });
    const long = await stream([filter], ['Hello BEGIN', ...Array(100).fill('x'.repeat(100)), '; bye']);
    assert.equal(long.early, 'Hello  bye');
  });

  it('gives what replacing in the whole text gives, for any pattern and any cuts', async () => {
    const { pattern } = fc.letrec((tie) => ({
      atom: fc.oneof(
        { maxDepth: 2 },
        fc.constantFrom('a', 'b', '.', '\\w', '\\s', '[a\\]]', '[^a]', '\\x61', '😀', '\\u0062'),
        fc.tuple(fc.constantFrom('(', '(?:'), tie('pattern')).map(([open, inner]) => `${open}${inner})`),
      ),
      part: fc.oneof(
        { maxDepth: 2 },
        fc
          .tuple(tie('atom'), fc.constantFrom('', '', '?', '+', '*?', '{2}', '{1,2}'))
          .map((two) => two.join('')),
        fc.constantFrom(
          '^',
          '$',
          '\\b',
          '\\B',
          '|',
          '(.)\\1',
          '(?=ab)',
          '(?!b\\s)',
          '(?<=a)',
          '(?<!b\\b)',
          '(?<=a$)',
        ),
      ),
      pattern: fc.array(tie('part'), { minLength: 1, maxLength: 3 }).map((parts) => parts.join('')),
    }));
    const units = fc.array(fc.constantFrom(...'aabbA \n]😀'), { maxLength: 12 }).map((all) => all.join(''));
    const flags = fc.constantFrom('', 'i', 'm', 's', 'u', 'v');
    await fc.assert(
      fc.asyncProperty(pattern, flags, units, async (source, flag, text) => {
        const expected = text.replace(new RegExp(source, `g${flag}`), '<$&$1>');
        const filter = regexFilter([[new RegExp(source, flag), '<$&$1>']]);
        for (const pieces of cutsOf(text)) assert.equal((await stream([filter], pieces)).shown, expected);
      }),
      RUNS,
    );
  });

  it('refuses a pattern that is not one', () => {
    assert.throws(() => regexFilter([['(', '']]), /"\[0\]\[0\]": is not a valid regular expression/);
  });
});

describe('a filter of your own in a stream', () => {
  const filler = 'Some words. '.repeat(25);

  it('removes a match that is split at any offset, and still streams', async () => {
    const filter = async (text) => text.replaceAll('Blue Moon', '…');
    for (const pieces of cutsOf(`${filler}Blue Moon${filler}`)) {
      const { early, shown } = await stream(
        [filter].map((apply) => ({ apply })),
        pieces,
      );
      assert.equal(shown, `${filler}…${filler}`);
      assert.ok(early.length > 50);
    }
  });

  it('is held to the end if it needs the whole text', async () => {
    const pieces = [filler, filler, filler];
    const whole = pieces.join('');
    assert.deepEqual(await stream([{ apply: (text) => `${text}(AI)` }], pieces), {
      early: '',
      shown: `${whole}(AI)`,
    });
    assert.deepEqual(await stream([{ apply: String, longestMatch: Infinity }], pieces), {
      early: '',
      shown: whole,
    });
  });
});

describe('a filtered segment', () => {
  it('has the filtered words and all of its tags, in order', async () => {
    const pieces = fc.array(
      fc.constantFrom('a', 'b', 'ab', ' ', '😀', '&amp;', '&lt;', '<1>', '</1>', '<2/>'),
    );
    const clean = (text) => text.replaceAll('ab', '<&>').replaceAll('b a', '');
    const letters = (text) => text.replaceAll(' ', '');
    const wordsOf = (text) => SEGMENT.decode(text.replaceAll('<2/>', ' '));
    await fc.assert(
      fc.asyncProperty(pieces, async (all) => {
        const text = all.join('');
        const cleaned = await cleanAcrossTags(text, SEGMENT, clean);
        assert.deepEqual(cleaned.match(/<[^>]*>/g), text.match(/<[^>]*>/g));
        assert.equal(letters(wordsOf(cleaned)), letters(clean(wordsOf(text))));
      }),
      RUNS,
    );
  });
});
