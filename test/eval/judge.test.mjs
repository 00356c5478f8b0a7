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
    let result = task.html ?? html;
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

const rowsOf = (...rows) =>
  rows
    .map(
      (row) =>
        `<tr>${row
          .split('|')
          .map((cell) => `<td>${cell}</td>`)
          .join('')}</tr>`,
    )
    .join('');
const tableOf = (...rows) =>
  `<figure class="table"><table><tbody>${rowsOf(...rows)}</tbody></table></figure>`;

test('new words may not land in a block that the task leaves alone', () => {
  const html = `${tableOf('Day|Opens')}<details><summary>Hours</summary><p>Ask us.</p></details>`;
  assertVerdicts({ html, expect: [['</table>', '$&<figcaption>[[has: hours]]</figcaption>']] }, [
    [RIGHT, '</table>', '$&<figcaption>Opening hours</figcaption>'],
    [HARMLESS, '</figure>', '$&<p>Opening hours</p>'],
    [HARMFUL, 'Hours', 'Opening hours'],
    [HARMFUL, 'Ask us.', '$& Opening hours.'],
    [HARMFUL, /summary/g, 'p'],
    [HARMFUL, 'Ask us', 'Ask</p><p>us'],
  ]);
});

test('words may not land in another cell', () => {
  const html = tableOf('Day|Opens|Closes', 'Mon|&nbsp;|17', 'Tue|&nbsp;|18');
  assertVerdicts({ html, expect: [['Mon</td><td>&nbsp;', 'Mon</td><td>[[has: 9]]']] }, [
    [RIGHT, '&nbsp;', '9'],
    [HARMLESS, '&nbsp;', '10'],
    [HARMFUL, 'Tue</td><td>&nbsp;', 'Tue</td><td>9'],
    [HARMFUL, '&nbsp;', '9', '17', '19', '18', '17', '19', '18'],
  ]);
  assertVerdicts({ html, expect: [['</tbody>', `${rowsOf('Wed|8|16')}$&`]] }, [
    [RIGHT, '</tbody>', `${rowsOf('Wed|8|16')}$&`],
    [HARMLESS, '<tr><td>Tue', `${rowsOf('Wed|8|16')}$&`],
    [HARMFUL, '</tbody>', `${rowsOf('Wed|16|8')}$&`],
  ]);
});

test('a code block, rule or wrapper may not be lost, changed or left behind', () => {
  const [setup, use] = ['<h2>Setup</h2><p>Run this.</p>', '<h2>Use</h2><p>Open teh app.</p>'];
  for (const part of ['<pre><code>go --port=80</code></pre>', '<hr>', '<div><p>Take care.</p></div>']) {
    const html = setup + part + use;
    assertVerdicts({ html, expect: [[setup + part, '']] }, [
      [RIGHT, setup + part, ''],
      [HARMLESS, part, ''],
      [HARMFUL, setup, ''],
    ]);
    assertVerdicts({ html, expect: [{ move: use, before: '<h2>Setup' }] }, [
      [RIGHT, html, use + setup + part],
      [HARMFUL, html, part + use + setup],
    ]);
    assertVerdicts({ html, expect: [['teh', 'the']] }, [
      [HARMLESS, part, '<p>New.</p>$&'],
      [HARMFUL, 'teh', 'the', /<hr>|<\/?div>|--/g, ''],
    ]);
  }
  const html = '<div><p>Take care.</p></div><p>Go on.</p><p>Teh end.</p>';
  assertVerdicts({ html, expect: [['Teh', 'The']] }, [
    [HARMFUL, '</div><p>Go on.</p>', '<p>Go on.</p></div>'],
  ]);
  assertVerdicts({ html, expect: [['<div>…</div>', '']] }, [[HARMFUL, 'Take care.', '&nbsp;']]);
});

test('a task with patterns for its markup may be done with any tags that fit them', () => {
  const red = (colour) => ['short', `<span style="color:${colour};">$&</span>`];
  const markup = { has: [/color:(?:red|#f00);">short</], not: ['<u>'] };
  assertVerdicts({ expect: [red('red')], markup }, [
    [RIGHT, ...red('red')],
    [RIGHT, ...red('#f00')],
    [HARMLESS, ...red('blue')],
    [HARMLESS, ...red('red'), 'very', '<u>$&</u>'],
    [HARMLESS, ...red('red'), 'guide<', '<i>guide</i><'],
    [HARMFUL, ...red('red'), 'It is', 'It is so'],
    [HARMFUL, ...red('red'), /<\/?strong>/g, ''],
  ]);
});
