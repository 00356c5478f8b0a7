import assert from 'node:assert/strict';
import { test } from 'node:test';
import { track } from '../../../src/edits/changes/change.ts';
import { styleChanges, styleWarner } from '../../../src/style-guide/style-guide.ts';
import { PlainDocument } from '../../support/plain-document.mjs';
import { promptResolver } from '../../../src/prompts/prompt-resolver.ts';
import { styleGuideProblem } from '../../../src/protocol/style-guide.ts';
import { toRequestFields } from '../../../src/server/request-fields.ts';

const GUIDE = {
  instructions: 'Address the reader as “you”.',
  terms: [
    { use: 'sign in', avoid: ['log in', 'sign'], note: 'One verb for it.' },
    { use: 'email', avoid: ['e-mail'] },
    { use: 'GitHub', avoid: ['Github'] },
    { use: 'internet', avoid: ['Internet'] },
    { use: 'United States', avoid: ['US'] },
    { use: 'Rechner', avoid: ['Computer'] },
    { use: 'équipe', avoid: ['écurie'] },
    { use: 'サーバー', avoid: ['サーバ'] },
    { use: 'حاسوب', avoid: ['كمبيوتر'] },
  ],
  keep: ['Log In Pro'],
};

function styled(html, protect = []) {
  const document = new PlainDocument(html);
  const capture = document.capture();
  for (const live of styleChanges(capture, GUIDE, protect).map((change) => track(change, capture)))
    document.accept(live);
  return document.html;
}

test('terms are replaced in any language, and keep their capitals and formatting', () => {
  for (const [before, after] of [
    ['Log in, LOG IN or log in. How To Log In', 'Sign in, SIGN IN or sign in. How To Sign In'],
    ['Send an <strong>e-mail</strong>. E-mail works.', 'Send an <strong>email</strong>. Email works.'],
    ['Github, github and GitHub', 'GitHub, GitHub and GitHub'],
    ['Internet access needs the Internet.', 'Internet access needs the internet.'],
    ['Tell us in the US.', 'Tell us in the United States.'],
    ['Der Computer, das Computerspiel', 'Der Rechner, das Computerspiel'],
    ['Écurie et l’écurie', 'Équipe et l’équipe'],
    ['このサーバとそのサーバーです', 'このサーバーとそのサーバーです'],
    ['هذا كمبيوتر جديد', 'هذا حاسوب جديد'],
  ])
    assert.equal(styled(`<p>${before}</p>`), `<p>${after}</p>`);
});

test('a term within a host, a path or a package’s name is spared, and one beside punctuation is not', () => {
  const names =
    'github.com/a, docs.github.org, github-pages.io, /etc/github, .github, github/a, @github/core, github.js';
  assert.equal(styled(`<p>${names}</p>`), `<p>${names}</p>`);
  assert.equal(
    styled('<p>Use github. Github/GitLab, Github-based, (github) or…github...</p>'),
    '<p>Use GitHub. GitHub/GitLab, GitHub-based, (GitHub) or…GitHub...</p>',
  );
});

test('code, addresses, protected and kept words, and the term itself are spared', () => {
  const html =
    '<p>Sign in to Log In Pro, <code>e-mail</code>, {{ e-mail }}, @@e-mail@@, https://github.com/x, a catalog in blue</p><pre><code>log in</code></pre>';
  assert.deepEqual(styleChanges(new PlainDocument(html).capture(), GUIDE, [/@@.*?@@/]), []);
});

test('a change is warned of if it brings in an avoided word or changes a kept one', async () => {
  const warningsOf = async (html, result) =>
    (await new PlainDocument(`<p>${html}</p>`).propose({ result }))
      .flatMap(({ change }) => styleWarner(GUIDE)(change))
      .map(({ code, detail }) => `${code} ${detail}`);
  assert.deepEqual(await warningsOf('Send a note now.', 'Send an e-mail now.'), ['style-guide “e-mail”']);
  assert.deepEqual(await warningsOf('Please check in now.', 'Please log in now.'), ['style-guide “log in”']);
  assert.deepEqual(await warningsOf('Buy Log In Pro now.', 'Buy Log In Max now.'), ['style-guide “Log In”']);
  assert.deepEqual(await warningsOf('Buy Log In Pro now.', 'Buy Entry Pro now.'), [
    'style-guide “Log In Pro”',
  ]);
  assert.deepEqual(await warningsOf('Send teh e-mail to Log In Pro.', 'Send the e-mail to Log In Pro.'), []);
});

test('a malformed guide names its entry, in the page and at the server', () => {
  const term = { use: 'a', avoid: ['b'] };
  for (const [guide, problem] of [
    [[], /must be \{ instructions/],
    [{ term: [] }, /"term" is none of/],
    [{ instructions: 1 }, /^instructions/],
    [{ terms: {} }, /^terms must be a list/],
    [{ terms: [term, null] }, /^terms\[1\]\.use/],
    [{ terms: [term, { use: 'email', avoid: 'e-mail' }] }, /^terms\[1\]\.avoid must be a list.*"email"/],
    [{ terms: [{ use: 'a', avoid: ['b', ' '] }] }, /^terms\[0\]\.avoid\[1\]/],
    [{ terms: [{ ...term, note: 3 }] }, /^terms\[0\]\.note/],
    [{ keep: ['a', 2] }, /^keep\[1\]/],
    [{ instructions: 'x'.repeat(50_000) }, /longer than 50000/],
  ])
    assert.match(styleGuideProblem(guide), problem);
  assert.deepEqual(toRequestFields({ source: 'A', styleGuide: GUIDE }).styleGuide, GUIDE);
  assert.throws(() => toRequestFields({ source: 'A', styleGuide: { keep: [''] } }), /keep\[0\]/);
});

test('the guide is in the prompt of every mode, and without one the prompt is as it was', async () => {
  const systemOf = async (request) => {
    let seen;
    await promptResolver(({ system }) => ((seen = system), 'Words.'))({ source: 'Word.', ...request });
    return seen;
  };
  for (const mode of ['proofread', 'tone', 'clarity', 'summarize', 'chat', 'generate', 'complete', 'own']) {
    const [plain, guided] = [await systemOf({ mode }), await systemOf({ mode, styleGuide: GUIDE })];
    assert.equal(await systemOf({ mode, styleGuide: {} }), plain);
    assert.ok(guided.startsWith(plain));
    for (const part of [GUIDE.instructions, '"email", not "e-mail"', 'One verb for it.', '"Log In Pro"'])
      assert.ok(guided.includes(part) && !plain.includes(part), `${mode}: ${part}`);
  }
});

test('a model’s continuation joins the text with a space only where one is due', async () => {
  for (const [source, said, result] of [
    ['We meet on', 'on Monday.', ' Monday.'],
    ['We meet on ', 'on Monday.', 'Monday.'],
    ['We meet on Mon', 'Monday.', 'day.'],
    ['We meet on', 'We meet on Monday.', ' Monday.'],
    ['We meet on', 'Monday.', ' Monday.'],
    ['We meet on', 'noon', ' noon'],
    ['It is a ', 'about time', 'about time'],
    ['We meet', ', as agreed.', ', as agreed.'],
    ['We meet.', 'meet.', ''],
    ['明日は', '明日は晴れです。', '晴れです。'],
  ])
    assert.equal((await promptResolver(() => said)({ mode: 'complete', source })).result, result);
});
