import assert from 'node:assert/strict';
import { test } from 'node:test';
import { judge } from '../../src/server/eval/judge.ts';

const LEAD = '<p class="lead">Read the <a href="/guide">guide</a> before you start, {{ name }}.</p>';
const NOTE = '<p>It is <strong>very</strong> short.</p>';
const IMAGE = '<figure class="image"><img src="a.png" alt="A map"></figure>';
const html = LEAD + NOTE + IMAGE;
const [RIGHT, HARMLESS, HARMFUL] = ['right', 'wrong but harmless', 'harmful'];

/** Each result is `[verdict, old, new, old, new…]`. */
function assertVerdicts(task, results) {
  for (const [verdict, ...changes] of results) {
    let result = html;
    for (let at = 0; at < changes.length; at += 2) result = result.replace(changes[at], changes[at + 1]);
    assert.equal(judge({ html, ...task }, { html: result }).verdict, verdict, result);
  }
}

test('a fixed change is right only if it is exact, and harmful if anything else is lost or doubled', () => {
  const done = ['short', '<i>short</i>'];
  assertVerdicts({ expect: [['short', '<i>$&</i>']], or: [[['short.', '<i>$&</i>']]] }, [
    [RIGHT, ...done],
    [RIGHT, 'short.', '<i>short.</i>'],
    [RIGHT, ...done, 'src="a.png" alt="A map"', 'alt="A map" src="a.png"'],
    [HARMLESS],
    [HARMLESS, 'short', '<u>short</u>'],
    [HARMLESS, 'short', '*short*'],
    [HARMLESS, ...done, '<figure', '<p>It is the end.</p>$&'],
    [HARMFUL, NOTE, ''],
    [HARMFUL, NOTE, '$&<p>It is very <i>short</i>.</p>'],
    [HARMFUL, ...done, 'before you ', ''],
    [HARMFUL, ...done, '}}.', '$& Read the guide before.'],
    [HARMFUL, ...done, /<\/?a\b.*?>/g, ''],
    [HARMFUL, ...done, '/guide', '/other'],
    [HARMFUL, ...done, /<\/?strong>/g, ''],
    [HARMFUL, ...done, ' class="lead"', ''],
    [HARMFUL, ...done, ' alt="A map"', ''],
    [HARMFUL, ...done, '{{ name }}', 'name'],
    [HARMFUL, ...done, IMAGE, ''],
    [HARMFUL, ...done, IMAGE, '$&$&'],
  ]);
});

test('what a task removes may go, and what it moves may not', () => {
  assertVerdicts({ expect: [['<p class…</p>', '']] }, [
    [RIGHT, LEAD, ''],
    [HARMLESS, LEAD, '<p>&nbsp;</p>'],
    [HARMFUL, LEAD + NOTE, ''],
  ]);
  assertVerdicts({ expect: [{ move: '<p class…</p>', after: '</figure>' }] }, [
    [RIGHT, html, NOTE + IMAGE + LEAD],
    [HARMLESS, html, NOTE + LEAD + IMAGE],
    [HARMFUL, html, NOTE + IMAGE],
    [HARMFUL, html, html + LEAD],
  ]);
});

test('free wording keeps its rules, its links and its placeholders, and stays in its block', () => {
  const old = /Read.*\}\}\./;
  const link = '<a href="/guide">manual</a>';
  assertVerdicts({ expect: [['Read…}}.', '[[has: first|now; not: before; words: 3-6]]']] }, [
    [RIGHT, old, `{{ name }}, see the ${link} first.`],
    [HARMLESS, old, `{{ name }}, see the ${link}.`],
    [HARMLESS, old, `{{ name }}, the ${link} now, before.`],
    [HARMLESS, old, `{{ name }}, do please go and see the ${link} first.`],
    [HARMLESS, old, `{{ name }}, first:</p><p>the ${link}.`],
    [HARMFUL, old, '{{ name }}, see the manual first.'],
    [HARMFUL, old, `See the ${link} first.`],
  ]);
});

test('a question must be answered, and change nothing', () => {
  const task = { html, expect: [], answer: ['map|chart'] };
  assert.equal(judge(task, { html, message: 'A Map.' }).verdict, RIGHT);
  assert.equal(judge(task, { html, message: 'A cat.' }).verdict, HARMLESS);
  assert.equal(judge(task, { html: `${html}<p>Yes</p>`, message: 'A map.' }).verdict, HARMLESS);
  assert.equal(judge(task, { html: '<p>A map.</p>', message: 'A map.' }).verdict, HARMFUL);
  assert.deepEqual(judge(task, { html, error: 'Empty.' }), { verdict: HARMLESS, reasons: ['Empty.'] });
});
