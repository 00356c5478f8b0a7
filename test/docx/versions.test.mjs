// The writer goes on editing after an export, and the colleague's file then brings only the colleague's changes.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { strFromU8, unzipSync } from 'fflate';
import { docxToHtml, htmlToDocx } from '../../src/docx/index.ts';
import { withStamp } from '../../src/docx/version/add-stamp.ts';
import { stampedItemOf } from '../../src/docx/version/hashes.ts';
import { PlainDocument } from '../support/plain-document.mjs';
import { check } from '../support/random-documents.mjs';
import { DATE, exportReview, imported } from './review-support.mjs';
import { del, end, p, styled, wordFile, zipped } from './word-files.mjs';

const PROPERTIES = 'docProps/custom.xml';
const SAME_DOCUMENT = { from: 'document', closed: new Map() };
const normal = (html) => new PlainDocument(html).html;

/** A file with the changes that lead from one HTML to another as tracked ones. */
async function trackedFile(from, to) {
  const { document, edits } = await imported(await htmlToDocx(to), from);
  return exportReview(document, edits);
}

/** The export of `sent`, as it comes back from a colleague who has made it `edited`. */
async function returned(sent, edited, isTracked) {
  const stamp = unzipSync(await withStamp(await htmlToDocx(sent), 'id', []))[PROPERTIES];
  const file = await (isTracked ? trackedFile(sent, edited) : htmlToDocx(edited));
  return zipped({ ...unzipSync(file), [PROPERTIES]: stamp }, { level: 0 });
}

const paragraphs = (text) =>
  text.startsWith('<') ? text : text.replace(/[^|]+\|?/g, (line) => `<p>${line.replace('|', '')}</p>`);
const grid = (...rows) =>
  `<figure class="table"><table><tbody>${rows.map((cells) => `<tr>${cells.replace(/[^ ]+ ?/g, (text) => `<td>${text.trim()}</td>`)}</tr>`).join('')}</tbody></table></figure>`;

/** What was exported, the colleague's version, the writer's, both together, and the warnings. A bar parts paragraphs. */
const CASES = {
  'a typed sentence': [
    'The roof leaks.',
    'The roof leaks.',
    'The roof leaks. Call a roofer.',
    'The roof leaks. Call a roofer.',
  ],
  'a sentence each, at one place': [
    'It rains.',
    'It rains. We added a table.',
    'It rains. We added a note.',
    'It rains. We added a note. We added a table.',
  ],
  'a sentence each, at the start': [
    'It rains.',
    'Look out. It rains.',
    'Good day. It rains.',
    'Good day. Look out. It rains.',
  ],
  'two words of one sentence': [
    'The old roof leaks on the left.',
    'The new roof leaks on the left.',
    'The old roof leaks on the right.',
    'The new roof leaks on the right.',
  ],
  'neighbouring words': [
    'The old roof leaks.',
    'The new roof leaks.',
    'The old pipe leaks.',
    'The new pipe leaks.',
  ],
  'the same word': [
    'The old roof leaks.',
    'The new roof leaks.',
    'The red roof leaks.',
    'The new roof leaks.',
  ],
  'the same change': [
    'The old roof leaks.|It rains.',
    'The older roof leaks badly.|It rains.',
    'The older roof leaks badly.|It pours.',
    'The older roof leaks badly.|It pours.',
  ],
  'two words that both swapped': [
    'A red big barn.',
    'A big red barn.',
    'A big red barn. It is ours.',
    'A big red barn. It is ours.',
  ],
  'a paragraph that both added': [
    'One.|Two.',
    'One.|A new line here.|Two.',
    'One.|A new line here.|Two. More.',
    'One.|A new line here.|Two. More.',
  ],
  'a paragraph each': [
    'One.|Two.',
    'One.|Theirs is here.|Two.',
    'One.|Mine was there.|Two.',
    'One.|Theirs is here.|Mine was there.|Two.',
  ],
  'a deleted paragraph': [
    'One.|Two.|Three is odd.',
    'One.|Two.|Three is prime.',
    'One.|Three is odd.',
    'One.|Three is prime.',
  ],
  'a split': [
    'One is first. Two is next.',
    'One is best. Two is last.',
    'One is first.|Two is next.',
    'One is best.|Two is last.',
  ],
  'a join': [
    'One is first.|Two is next.',
    'One is best.|Two is last.',
    'One is first. Two is next.',
    'One is best. Two is last.',
  ],
  'the writer’s move': [
    'One is first.|Two.|Three.',
    'One is best.|Two.|Three.',
    'Two.|Three.|One is first.',
    'Two.|Three.|One is best.',
  ],
  'the colleague’s move': [
    'One is first.|Two.|Three.',
    'Two.|Three.|One is first.',
    'One is first.|Two. And more.|Three.',
    'Two. And more.|Three.|One is first.',
  ],
  'the colleague’s move of a paragraph that the writer has changed': [
    'The fee is ten pounds. Pay in May.|Two.|Three.|Four.',
    'Two.|Three.|Four.|The fee is ten pounds. Pay in May.',
    '<p>The fee is <strong>twenty</strong> pounds. Pay in May.</p><p>Two.</p><p>Three.</p><p>Four.</p>',
    '<p>Two.</p><p>Three.</p><p>Four.</p><p>The fee is <strong>twenty</strong> pounds. Pay in May.</p>',
  ],
  'the colleague’s move of a sentence that the writer has changed': [
    'One is first. The fee is ten pounds.|Two.|Three is last.',
    'One is first.|Two.|Three is last. The fee is ten pounds.',
    'One is first. The fee is twenty pounds a year.|Two.|Three is last.',
    'One is first.|Two.|Three is last. The fee is twenty pounds a year.',
  ],
  'typing in a paragraph that the colleague deleted': [
    'One.|Two is even.|Three.',
    'One.|Three.',
    'One.|Two is even. Keep this.|Three.',
    'One.|Keep this.|Three.',
  ],
  'formatting and a type': [
    'Title|One big two. Three small four.',
    '<p>Our title</p><p>One <strong>big</strong> two. Three small four.</p>',
    '<h2>Title</h2><p>One big two. Three <i>small</i> four.</p>',
    '<h2>Our title</h2><p>One <strong>big</strong> two. Three <i>small</i> four.</p>',
  ],
  'a type, and a paragraph after it': [
    'One.|Two is even.',
    '<h3>One.</h3><p>Six is even.</p>',
    'One.|Mine.|Two is even.',
    '<h3>One.</h3><p>Mine.</p><p>Six is even.</p>',
  ],
  'a table of contents': [
    '<h1>Plan</h1><p>Old roof.</p>',
    '<h1>Plan</h1><p>New roof.</p>',
    '<nav role="doc-toc"><ol><li><a href="#p">Plan</a></li></ol></nav><h1 id="p">Plan</h1><p>Old roof.</p>',
    '<nav role="doc-toc"><ol><li><a href="#p">Plan</a></li></ol></nav><h1 id="p">Plan</h1><p>New roof.</p>',
  ],
  'a row and a cell': [
    grid('a Yes', 'b Yes'),
    grid('a Yes', 'b No'),
    grid('a Yes', 'c Yes', 'b Yes'),
    grid('a Yes', 'c Yes', 'b No'),
  ],
  'a column and a cell': [
    grid('a 1', 'b 2'),
    grid('a 1', 'b 3'),
    grid('a x 1', 'b y 2'),
    grid('a x 1', 'b y 3'),
  ],
  'cells that repeat': [
    grid('Yes No Yes', 'a b c'),
    grid('Yes No Yes', 'a x c'),
    grid('No Yes No', 'a b c'),
    grid('No Yes No', 'a x c'),
  ],
  'the same cell': [grid('a 10'), grid('a 11'), grid('a 12'), grid('a 11')],
  'a row that the colleague deleted': [
    grid('a 1', 'b 2', 'c 3'),
    grid('a 1', 'c 3'),
    grid('z 0', 'a 1', 'b 2', 'c 4'),
    grid('z 0', 'a 1', 'c 4'),
  ],
  Japanese: [
    '屋根が漏れる。雨だ。',
    '屋根が漏れる。雪だ。',
    '古い屋根が漏れる。雨だ。',
    '古い屋根が漏れる。雪だ。',
  ],
};

for (const [name, versions] of Object.entries(CASES))
  test(`only the colleague’s changes come in: ${name}`, async () => {
    const [sent, edited, now, both] = versions.map(paragraphs);
    for (const isTracked of [false, true]) {
      const { acceptAll, warnings } = await imported(
        await returned(sent, edited, isTracked),
        now,
        SAME_DOCUMENT,
      );
      assert.deepEqual([isTracked, acceptAll(), warnings], [isTracked, normal(both), []]);
    }
  });

test('a change in a sentence that the writer has deleted is named, and lands nowhere else', async () => {
  const [sent, edited, now] = [
    'One.|The old roof leaks.|Three.',
    'One.|The new roof leaks.|Three.',
    'One.|Three.',
  ].map(paragraphs);
  const { edits, warnings } = await imported(await returned(sent, edited, true), now, SAME_DOCUMENT);
  assert.deepEqual([edits, warnings], [[], ['change-left-out']]);
});

test('a move of a sentence that the writer has deleted is named', async () => {
  const [sent, edited, now] = [
    'Pay ten.|Two.|Three.|Four.',
    'Two.|Three.|Four.|Pay ten.',
    'Two.|Three.|Four.',
  ].map(paragraphs);
  const { warnings } = await imported(await returned(sent, edited, false), now, SAME_DOCUMENT);
  assert.deepEqual(warnings, ['old-wording']);
});

test('contents are named only if the colleague added or removed them', async () => {
  const plain = '<h1 id="p">Plan</h1><p>Old roof.</p>';
  const listed = `<nav role="doc-toc" data-levels="1-3"><ol><li><a href="#p">Plan</a></li></ol></nav>${plain}`;
  for (const [sent, edited, now, named] of [
    [plain, plain, listed, []],
    [listed, listed, plain, []],
    [plain, listed, `${plain}<p>More.</p>`, ['change-left-out']],
    [listed, plain, `${listed}<p>More.</p>`, ['change-left-out']],
  ])
    assert.deepEqual(
      (await imported(await returned(sent, edited, false), now, SAME_DOCUMENT)).warnings,
      named,
    );
});

test('other numbering, and a reference that cannot follow its target, are named', async () => {
  const clauses = (scheme, ...items) =>
    `<ol data-numbering="${scheme}">${items.map((item) => (item[0] === '<' ? item : `<li>${item}</li>`)).join('')}</ol>`;
  const heading = (attributes = '') => `<h1 id="t"${attributes}>Terms</h1>`;
  const sent = heading() + clauses('(%1)', 'Pay', 'Leave');
  const review = async (edited) => imported(await returned(sent, edited, false), sent, SAME_DOCUMENT);
  for (const edited of [
    heading() + clauses('(%1);lowerLetter', 'Come', 'Pay', 'Leave'),
    heading() + clauses('(%1)', 'Pay', '<li data-start="7">Leave</li>'),
    heading(' data-numbering="%1." data-sequence="h"') + clauses('(%1)', 'Pay', 'Leave'),
  ])
    assert.deepEqual((await review(edited)).warnings, ['change-left-out'], edited);
  assert.deepEqual((await review(heading() + clauses('(%1)', 'Come', 'Leave', 'Pay'))).warnings, []);
  const cited = await review(`${sent}<p>See <a href="#t" data-reference="text">Terms</a>.</p>`);
  assert.deepEqual(cited.warnings, ['change-left-out']);
  assert.match(cited.acceptAll(), /<p>See Terms\.<\/p>$/);
});

/** Paragraphs in which each note stands at its mark, in square brackets. */
function withNotes(text) {
  const items = [];
  const body = paragraphs(text).replace(/\[(.*?)\]/g, (_, words) => {
    const n = items.length + 1;
    items.push(`<li id="fn${n}">${words}<a href="#fnref${n}" role="doc-backlink">↩︎</a></li>`);
    return `<a href="#fn${n}" id="fnref${n}" role="doc-noteref"><sup>${n}</sup></a>`;
  });
  return items.length
    ? `${body}<section class="footnotes" role="doc-endnotes"><hr><ol>${items.join('')}</ol></section>`
    : body;
}

/** The text, in that form, once all of a review is accepted, and the codes of its warnings. */
async function mergedWithNotes(versions, isTracked) {
  const [sent, edited, now] = versions.map(withNotes);
  const { acceptAll, warnings } = await imported(await returned(sent, edited, isTracked), now, SAME_DOCUMENT);
  const [body, notes = ''] = acceptAll().split('<section');
  const wordsOf = (id) =>
    new RegExp(`<li id="${id}">(.*?)</li>`).exec(notes)?.[1].replace(/<a .*?<\/a>|<\/?p>/g, '');
  const text = body.replace(/<a href="#(.*?)".*?<\/a>/g, (_, id) => `[${wordsOf(id)}]`);
  return [text.replaceAll('</p><p>', '|').replace(/<\/?p>/g, ''), warnings];
}

test('each note stays with its mark, whatever both sides have done to the others', async () => {
  const [one, two] = ['One is first.', 'Two is next.'];
  for (const [versions, both, warnings = []] of [
    [[`${one}|${two}`, `${one}|${two}[Theirs.]`, `${one}[Mine.]|${two}`], `${one}[Mine.]|${two}[Theirs.]`],
    [
      [
        `${one}[Ibid.]|${two}[Ibid.]`,
        `${one}[Ibid.]|${two}[Ibid., p. 3.]`,
        `Zero.[Ibid.]|${one}[Ibid.]|${two}[Ibid.]`,
      ],
      `Zero.[Ibid.]|${one}[Ibid.]|${two}[Ibid., p. 3.]`,
    ],
    [
      [
        `${one}[A note.]|${two}[B note.]|Three.`,
        `${two}[B note.]|Three.|${one}[A note.]`,
        `${one}[A source.]|${two}[B note.]|Three.`,
      ],
      `${two}[B note.]|Three.|${one}[A source.]`,
    ],
    [
      [`${one}[An old long note.]`, `${one}[A new long note.]`, `${one}[An old long text.]`],
      `${one}[A new long text.]`,
    ],
    [
      [`${one}[A note.]|${two}[B note.]`, `${one}[A source.]|${two}[B note.]`, `${one}|${two}[B note.]`],
      `${one}|${two}[B note.]`,
      ['change-left-out'],
    ],
  ])
    for (const isTracked of [false, true])
      assert.deepEqual(await mergedWithNotes(versions, isTracked), [both, warnings]);
});

test('any edits of the notes of different paragraphs come together', async () => {
  const EDITS = [
    (line) => line,
    (line) => line.replace(/\[.*?\]/, ''),
    (line) => line.replace('cited', 'quoted'),
    (line, at) => line.replace(' is', `[New${at} words here.] is`),
    (line) => line.replace('plain', 'clear'),
    (line, at) => `${line}|More${at} to say.[Further${at} reading.]`,
    () => '',
  ];
  const edits = fc.array(fc.tuple(fc.nat(EDITS.length - 1), fc.boolean(), fc.boolean()), {
    minLength: 4,
    maxLength: 4,
  });
  await check(25, edits, fc.boolean(), async (chosen, isTracked) => {
    const versionWith = (takes) => {
      const lines = chosen.map(([how, isTheirs, hasNote], at) => {
        const line = `Line${at} is plain text${at}.${hasNote ? `[Book${at} cited page${at}.]` : ''}`;
        return [takes(isTheirs) ? EDITS[how](line, at) : line, `Rest${at}.`];
      });
      return ['Start.', ...lines.flat()].filter(Boolean).join('|');
    };
    const [sent, theirs, mine, both] = [() => false, (is) => is, (is) => !is, () => true].map(versionWith);
    assert.deepEqual(
      await mergedWithNotes([sent, theirs, mine], isTracked),
      [both, []],
      [sent, theirs, mine].join('\n'),
    );
  });
});

test('a paragraph that is deleted with the mark before it leaves the writer’s new one apart', async () => {
  const [sent, now] = ['One.|Two.|Three.', 'One.|Mine.|Two.|Three.'].map(paragraphs);
  const parts = unzipSync(await returned(sent, sent, false));
  const body = unzipSync(wordFile(styled(end('del'), 'One.') + p(del('Two.')) + p('Three.')))[
    'word/document.xml'
  ];
  const { acceptAll } = await imported(zipped({ ...parts, 'word/document.xml': body }), now, SAME_DOCUMENT);
  assert.equal(acceptAll(), paragraphs('One.|Mine.|Three.'));
});

test('a new row and a new column that do not go together are compared in full, with a warning', async () => {
  const file = await returned(grid('a 1'), grid('a 1', 'b 2'), false);
  const { acceptAll, warnings } = await imported(file, grid('a 1 x'), SAME_DOCUMENT);
  assert.deepEqual([acceptAll(), warnings], [normal(grid('a 1', 'b 2')), ['version-ignored']]);
});

test('a file of another document, or with a damaged stamp or none, is compared in full', async () => {
  const [sent, now] = ['The roof leaks.', 'The roof leaks. Call a roofer.'].map(paragraphs);
  const file = await returned(sent, sent, false);
  const parts = unzipSync(file);
  const cut = zipped({ ...parts, [PROPERTIES]: strFromU8(parts[PROPERTIES]).replace('-end', '') });
  for (const [bytes, html, from] of [
    [file, now, 'elsewhere'],
    [file, '<p>Minutes of May.</p>', 'editor'],
    [cut, now, 'document'],
    [await htmlToDocx(sent), now, 'document'],
  ])
    assert.equal((await imported(bytes, html, { ...SAME_DOCUMENT, from })).acceptAll(), sent);
});

test('the stamp holds no words, and no property is longer than Word allows', async () => {
  const html = Array.from({ length: 100 }, (_, at) => `<p>Secret number ${at}.</p>`).join('');
  const item = { id: 'secret', author: 'Secret', date: DATE, words: 'Secret' };
  const xml = strFromU8(unzipSync(await withStamp(await htmlToDocx(html), 'id', [item]))[PROPERTIES]);
  assert.doesNotMatch(xml, /secret|number/i);
  assert.deepEqual(
    xml.match(/(?<=<vt:lpwstr>)[^<]*/g).map(({ length }) => length),
    [250, 250, 250, 77],
  );
});

/**
 * A document in which every word is different, and versions with the edits `picks`, one for each paragraph. The bits of
 * `seed` say which edits are the colleague's. New words start with `letter`.
 */
function edited(picks, seed, letter = 'n') {
  let [count, prefix] = [0, 'w'];
  const word = () => `${prefix}${++count}`;
  const sentence = () => [word(), word(), word(), word(), word()];
  const block = (tag = 'p') => ({ tag, sentences: [sentence(), sentence()] });
  const sent = ['p', 'h2', 'p', 'p', 'p', 'p'].map(block);
  prefix = letter;
  const EDITS = [
    (own, nth) => (own.sentences[nth % 2][nth % 5] = word()),
    (own, nth) => own.sentences[nth % 2].splice(nth % 5, 0, word()),
    (own, nth) => own.sentences[nth % 2].splice(nth % 5, 1),
    (own, nth) => own.sentences.splice(nth % 3, 0, sentence()),
    (own, nth) => own.sentences.splice(nth % 2, 1),
    (own) => (own.after = block()),
    (own) => (own.sentences = []),
    (own) => (own.tag = 'h3'),
    (own, nth) => (own.bold = own.sentences[nth % 2][nth % 5]),
    (own) => (own.after = { tag: own.tag, sentences: own.sentences.splice(1) }),
  ];
  const [theirs, mine, both] = [0, 1, 2].map(() => structuredClone(sent));
  picks.forEach(([how, nth], at) => {
    EDITS[how]?.(both[at], nth);
    ((seed >> at) & 1 ? theirs : mine)[at] = both[at];
  });
  const htmlOf = ({ tag, sentences, bold, after }) => {
    const text = sentences.map(
      (words) => `${words.map((each) => (each === bold ? `<strong>${each}</strong>` : each)).join(' ')}.`,
    );
    return (text.length ? `<${tag}>${text.join(' ')}</${tag}>` : '') + (after ? htmlOf(after) : '');
  };
  return [sent, theirs, mine, both].map((blocks) => `<p>Start.</p>${blocks.map(htmlOf).join('')}`);
}

const picks = fc.array(fc.tuple(fc.nat(11), fc.nat(29)), { minLength: 6, maxLength: 6 });

test('any edits of different paragraphs, tracked or not, come together', async () => {
  await check(40, picks, fc.nat(63), fc.boolean(), async (chosen, sides, isTracked) => {
    const [sent, theirs, mine, both] = edited(chosen, sides);
    const { acceptAll } = await imported(await returned(sent, theirs, isTracked), mine, SAME_DOCUMENT);
    assert.equal(acceptAll(), normal(both), [sent, theirs, mine].join('\n'));
  });
});

test('when both edit the same paragraphs, no new word is lost in silence, and no deleted one returns', async () => {
  await check(40, picks, picks, fc.boolean(), async (ofTheirs, ofMine, isTracked) => {
    const [[sent, , , theirs], [, , , mine]] = [edited(ofTheirs, 0, 't'), edited(ofMine, 0, 'm')];
    const file = await returned(sent, theirs, isTracked);
    const { acceptAll, warnings } = await imported(file, mine, SAME_DOCUMENT);
    const result = acceptAll();
    const wordsIn = (html, letter) => html.match(new RegExp(`\\b${letter}\\d+`, 'g')) ?? [];
    const lacks = (html) => (word) => !wordsIn(html, word[0]).includes(word);
    const about = [sent, theirs, mine, result].join('\n');
    if (!warnings.length) assert.deepEqual(wordsIn(theirs, 't').filter(lacks(result)), [], about);
    const typed = mine.replace(/<\/?strong>/g, '').match(/m\d+(?: m\d+){4}\./g) ?? [];
    assert.deepEqual(
      typed.filter((sentence) => !result.includes(sentence)),
      [],
      about,
    );
    // A sentence that the colleague has reworded without tracking comes in whole, since its old words are unknown.
    if (!isTracked) return;
    const inserted = (await docxToHtml(file)).changes.flatMap(({ type, text }) =>
      type === 'insertion' ? text : [],
    );
    assert.deepEqual(wordsIn(result, 'w').filter(lacks([mine, ...inserted].join())), [], about);
  });
});

test('suggestions that were rejected or accepted after the export do not come back', async () => {
  await check(25, picks, fc.boolean(), async (chosen, isAccepted) => {
    const versions = edited(chosen, 0);
    const [sent, suggested] = [versions[0] + grid('a 1'), versions[3] + grid('a 1', 'b 2')];
    const { document, edits } = await imported(await htmlToDocx(suggested), sent);
    const items = edits.map((_, id) => ({ id: `${id}`, author: 'AI', date: DATE, words: '' }));
    const file = await withStamp(
      await exportReview(
        document,
        edits.map(({ live }) => live),
      ),
      'id',
      items,
    );
    const closed = new Map(items.map((item, at) => [at, { ...stampedItemOf(item), isAccepted }]));
    const result = await imported(file, isAccepted ? suggested : sent, { from: 'document', closed });
    assert.deepEqual(
      [result.edits.map(({ text }) => text), result.warnings],
      [[], []],
      [sent, suggested].join('\n'),
    );
  });
});
