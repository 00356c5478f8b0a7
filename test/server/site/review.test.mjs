import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { folderDocuments, lmdbStore } from '../../../src/server/index.ts';
import { open, startLive } from '../support/live.mjs';
import { folderWith } from '../support/folder.mjs';
import { KEY, fails, says, startProvider } from '../support/provider.mjs';
import { jsonRequest, startServer } from '../support/servers.mjs';
import { STYLE, review } from './support.mjs';

const PAGE = `<!doctype html>
<html><head><meta charset="utf-8"><title>Acme</title>
<script>const Acme = 1</script></head>
<body>
<h1 title="Acme">
  About Acme</h1>
<p onclick="Acme()">Caf&eacute; <a href="/Acme">one</a>,
<code>Acme</code> and
<b>Ac</b>me: send an
e-mail.</p>
</body></html>`;
const NOTES =
  '---\r\ntitle: Acme\r\n---\r\n\r\n[One](/Acme) and\r\nAcme, `Acme`.\r\n\r\n| a |\r\n|-|\r\n| Acme |\r\n';
const FIXED = {
  'a.html': PAGE.replace('About Acme', 'About Zenith')
    .replace('<b>Ac</b>me', '<b>Z</b>enith')
    .replace('e-mail', 'email'),
  'my "notes"/é b.md': NOTES.replace('Acme,', 'Zenith,').replace('| Acme', '| Zenith'),
  'old.html': Buffer.from('<p>Caf\xe9 Zenith</p>', 'latin1'),
  'wide.md': Buffer.from('\ufeffOne\n\nZenith\n', 'utf16le'),
};
const SITE = {
  'style.json': STYLE,
  'site/a.html': PAGE,
  'site/my "notes"/é b.md': NOTES,
  'site/old.html': Buffer.from('<p>Caf\xe9 Acme</p>', 'latin1'),
  'site/wide.md': Buffer.from('\ufeffOne\n\nAcme\n', 'utf16le'),
  'site/clean.md': 'Nothing here.\n',
};
const BY_STYLE = ['site', '--style', 'style.json'];
const placesIn = ({ lines }) => lines.map((line) => line.split(': “')[0].replace('site/', ''));

/** The routes of a server on the folder, with the ledger that `review` uses. */
async function serve(t, folder, options) {
  const [documents, store] = [
    folderDocuments(folder),
    lmdbStore({ directory: join(folder, '.rte-ai-data') }),
  ];
  return routesOf((await startServer(t, { documents, store, ...options })).base);
}

function routesOf(base) {
  const ask = async (path, body, init) =>
    (await fetch(`${base}/${path}`, body ? jsonRequest(body, init) : init)).json();
  const work = (change = '') => ask(`documents/work?change=${change}`);
  const placesOf = async (original) =>
    (await work((await work()).changes.find((each) => each.original === original).id)).documents;
  const decide = (status, some, init) =>
    ask(
      'documents/decisions',
      { status, by: 'Ann', documents: some.map(({ key, places }) => ({ key, suggestions: places })) },
      init,
    );
  return { base, ask, work, placesOf, decide };
}

test('a style check names file and line, and its patch changes those words alone, in any encoding', async (t) => {
  const folder = folderWith(t, SITE);
  const patch = await review(folder, [...BY_STYLE, '--diff']);
  assert.deepEqual([patch.code, existsSync(join(folder, 'site/.rte-ai-data'))], [1, false], patch.errors);

  const found = await review(folder, BY_STYLE);
  const notes = 'my "notes"/é b.md';
  assert.deepEqual(placesIn(found), [
    'a.html:6',
    'a.html:9',
    'a.html:10',
    `${notes}:6`,
    `${notes}:10`,
    'old.html:1',
    'wide.md:3',
  ]);
  assert.match(found.lines[0], /“Acme” → “Zenith”/);
  assert.match(found.errors, /7 suggestions in 4 of 5 files\.\n.*serve --documents site/);
  const inCi = await review(folder, ['site/old.html', '--style', 'style.json'], { GITHUB_ACTIONS: 'true' });
  assert.match(inCi.lines[0], /^::warning file=site\/old.html,line=1::“Acme”/);
  for (const [name, content] of Object.entries(SITE))
    assert.deepEqual(readFileSync(join(folder, name)), Buffer.from(content));

  execFileSync('git', ['init', '--quiet'], { cwd: folder });
  execFileSync('git', ['apply', '--whitespace=nowarn'], { cwd: folder, input: patch.bytes });
  for (const [name, content] of Object.entries(FIXED))
    assert.deepEqual(readFileSync(join(folder, 'site', name)), Buffer.from(content), name);
  assert.equal((await review(folder, BY_STYLE)).code, 0);
  const { documents } = await (await serve(t, join(folder, 'site'))).work();
  assert.ok(
    documents.every(({ suggestions }) => !suggestions),
    'what the files no longer need is no open work',
  );
});

test('one change is decided across files, and a second run neither repeats nor revives a suggestion', async (t) => {
  const folder = folderWith(t, SITE);
  await review(folder, BY_STYLE);
  const { ask, work, placesOf, decide } = await serve(t, join(folder, 'site'));
  assert.deepEqual(
    (await work()).changes.map(({ text, places, documents }) => [text, places, documents]),
    [['Zenith', 6, 4]],
  );
  const [page, notes, old, wide] = await placesOf('Acme');
  assert.deepEqual([old.places[0].before, old.places[0].after], ['Café ', '']);
  assert.deepEqual([page.places[0].before, page.places[1].after], ['About ', ': send an e-mail.']);
  await decide('rejected', [old]);
  writeFileSync(join(folder, 'site/wide.md'), 'Gone\n');
  const { documents } = await decide('accepted', [page, notes, old, wide, { ...old, key: '../style.json' }]);
  assert.deepEqual(
    documents.map(({ decided, error }) => error?.code ?? decided.length),
    [2, 2, 0, 0, 'not-found'],
  );
  assert.equal(readFileSync(join(folder, 'site/a.html'), 'utf8'), FIXED['a.html'].replace('email', 'e-mail'));
  assert.equal(readFileSync(join(folder, 'site', notes.key), 'utf8'), FIXED[notes.key]);
  const { entries } = await ask('ai/review-log?key=a.html');
  assert.deepEqual(
    entries.map(({ status, by }) => `${status} ${by}`),
    ['accepted Ann', 'accepted Ann'],
  );

  const again = await review(folder, BY_STYLE);
  assert.deepEqual([again.code, placesIn(again)], [1, ['a.html:10']]);
  assert.match(again.errors, /0 of them new/);
  assert.doesNotMatch(String((await review(folder, [...BY_STYLE, '--diff'])).bytes), /old\.html/);
});

test('deciding across files heeds roles, and the version that was seen', async (t) => {
  const folder = folderWith(t, SITE);
  await review(folder, BY_STYLE);
  const access = ({ key }) => ({ 'a.html': 'none', 'old.html': 'suggest' })[key] ?? 'decide';
  const { work, placesOf, decide } = await serve(t, join(folder, 'site'), {
    authorize: () => ({ userId: 'u', tenantId: 'default' }),
    access,
  });
  assert.ok(!JSON.stringify(await work()).includes('a.html'));
  const [, old, wide] = await placesOf('Acme');
  const stale = { ...wide, places: [{ ...wide.places[0], version: 'other' }] };
  const { documents } = await decide('accepted', [old, stale, { ...old, key: 'a.html' }]);
  assert.deepEqual(
    [old.mayDecide, ...documents.map(({ decided, error }) => error?.code ?? decided.length)],
    [false, 'forbidden', 0, 'not-found'],
  );
});

/** A model that mends "teh", and the segments that it was sent. */
async function startModel(t, interfere = () => false) {
  const asked = [];
  const { url, requests } = await startProvider(t, (response, { messages }) => {
    const segments = [...messages.at(-1).content.matchAll(/<segment id="(\w+)"[^>]*>([^]*?)<\/segment>/g)];
    if (
      interfere(
        response,
        segments.map(([, , words]) => words),
      )
    )
      return;
    asked.push(...segments.map(([, , words]) => words.slice(0, 9)));
    says(
      segments
        .map(([, id, words]) => `<segment id="${id}">${words.replace('teh', 'the')}</segment>`)
        .join('\n'),
    )(response);
  });
  return { asked, requests, env: { RTE_AI_API_KEY: KEY, RTE_AI_BASE_URL: url, RTE_AI_MODEL: 'm' } };
}

test('it says how many requests it makes, and asks only about blocks that it has not been through', async (t) => {
  const folder = folderWith(t, { 'a.md': 'One teh.\n\nTwo.\n', 'b.html': '<p>Three.</p>', 'empty.md': '' });
  const { asked, requests, env } = await startModel(t);
  const proofread = (...more) => review(folder, ['.', '--proofread', ...more], env);
  assert.match((await proofread('--dry-run')).errors, /2 requests to .* model m, for 2 of 3 files/);
  assert.equal(requests.length, 0);
  assert.deepEqual(placesIn(await proofread()), ['a.md:1']);
  assert.deepEqual(asked.splice(0).sort(), ['One teh.', 'Three.', 'Two.']);

  writeFileSync(join(folder, 'a.md'), 'New teh.\n\nOne teh.\n\nTwo.\n');
  const second = await proofread();
  assert.match(second.errors, /makes 1 request [^]*2 suggestions in 1 of 3 files, 1 of them new/);
  assert.deepEqual([placesIn(second), asked.splice(0)], [['a.md:1', 'a.md:3'], ['New teh.']]);
  assert.match(String((await proofread('--diff')).bytes), /\+New the\.\n \n-One teh\.\n\+One the\./);
  assert.deepEqual(asked, []);

  const instructed = await review(folder, ['b.html', '--ask', 'Be brief.'], env);
  assert.deepEqual([instructed.code, asked.splice(0)], [0, ['Three.']]);
  assert.match(JSON.stringify(requests.at(-1).body), /Be brief\./);

  const { base } = await serve(t, folder);
  await fetch(`${base}/ai/ledger?key=a.md`, { method: 'DELETE' });
  assert.equal((await proofread()).lines.length, 2, 'a deleted ledger is filled again');
});

test('a run that is killed, or whose request fails, goes on where it stopped', async (t) => {
  const part = (name) => `${name} teh ${'word '.repeat(1000)}.\n\n`;
  const folder = folderWith(t, { 'a.md': part('One') + part('Two') + part('Six') });
  let [step, child] = ['hang'];
  const { asked, env } = await startModel(t, (response, [words]) => {
    if (step === 'fail' && words.startsWith('Six')) return (fails(400, { message: 'No.' })(response), true);
    return step === 'hang' && !words.startsWith('One');
  });
  const killed = review(folder, ['.', '--proofread'], env, (started) => (child = started));
  t.after(() => child.kill('SIGKILL'));
  while (!/makes 2 requests/.test((await review(folder, ['.', '--proofread', '--dry-run'], env)).errors));
  child.kill('SIGKILL');
  await killed;

  step = 'fail';
  const failed = await review(folder, ['.', '--proofread'], env);
  assert.deepEqual([failed.code, placesIn(failed)], [2, ['a.md:1', 'a.md:3']]);
  assert.match(failed.errors, /a\.md: .*It said: No\./);
  step = 'answer';
  assert.equal((await review(folder, ['.', '--proofread'], env)).lines.length, 3);
  assert.deepEqual(asked, ['One teh w', 'Two teh w', 'Six teh w']);
});

test('a model that refuses every request is not asked about every file', async (t) => {
  const folder = folderWith(
    t,
    Object.fromEntries(Array.from({ length: 20 }, (_, at) => [`${at}.md`, 'One.'])),
  );
  const { url, requests } = await startProvider(t, fails(401, { message: 'Wrong key.' }));
  const { code, errors } = await review(folder, ['.', '--proofread'], {
    RTE_AI_API_KEY: KEY,
    RTE_AI_BASE_URL: url,
    RTE_AI_MODEL: 'm',
  });
  assert.deepEqual([code, requests.length < 10], [2, true]);
  assert.match(errors, /No further requests[^]*20 files could not be checked/);
});

test('with no model, Harper proofreads', async (t) => {
  const { code, lines } = await review(folderWith(t, { 'a.md': '# Notes\n\nWe recieve `teh` letters.\n' }), [
    'a.md',
    '--proofread',
  ]);
  assert.equal(code, 1);
  assert.match(lines.join('\n'), /^a\.md:3: “recieve” → “receive”[^\n]*$/);
});

test('a bad file is named and stops no other, and no link is followed', async (t) => {
  const folder = folderWith(t, {
    'style.json': STYLE,
    'outside/secret.md': 'Acme',
    'site/binary.md': 'PK\0',
    'site/deep.html': '<div>'.repeat(500),
    'site/good.md': 'Acme \x1b[2J',
    'site/node_modules/other.md': 'Acme',
  });
  symlinkSync(join(folder, 'outside'), join(folder, 'site/linked'));
  symlinkSync(join(folder, 'outside/secret.md'), join(folder, 'site/linked.md'));
  const found = await review(folder, BY_STYLE);
  assert.deepEqual([found.code, placesIn(found)], [2, ['good.md:1']]);
  assert.equal((await review(folder, [...BY_STYLE, '--dry-run'])).code, 2);
  assert.match(
    found.errors,
    /site\/binary\.md is not a text file[^]*site\/deep\.html: .*200[^]*2 files could not/,
  );
});

test('misuse is named, with the exit code 2', async (t) => {
  const folder = folderWith(t, {
    ...SITE,
    'bad.json': '{ "terms": [{ "use": "a" }] }',
    'broken.json': '{\n,',
    'rules.json': '{ "instructions": "Be kind." }',
  });
  for (const [args, problem] of [
    [['missing', '--proofread'], /no file or folder missing/],
    [['style.json', '--proofread'], /no HTML or Markdown file in style\.json/],
    [['--proofread'], /Name the files/],
    [['site'], /Say what to check/],
    [['site', '--styl'], /--styl/],
    [['site', '--style', 'none.json'], /none\.json could not be read/],
    [['site', '--style', 'broken.json'], /broken\.json, line 2/],
    [['site', '--style', 'bad.json'], /bad\.json is malformed: terms\[0\]\.avoid/],
    [['site', '--style', 'rules.json'], /has no "terms"/],
    [['site', '--ask', 'Shorten.'], /needs a model/],
    [['.', '--style', 'style.json', '--documents', 'site'], /Not all the paths are within/],
  ]) {
    const { code, errors, lines } = await review(folder, args);
    assert.deepEqual([code, lines], [2, []], errors);
    assert.match(errors, problem);
  }
});

test('version 1 of the note of checked blocks is still heeded', async (t) => {
  const { files, document, id, note } = JSON.parse(
    readFileSync('test/server/fixtures/checked-v1.json', 'utf8'),
  );
  const folder = folderWith(t, { 'a.md': `${files['a.md']}\nNew.\n` });
  const store = lmdbStore({ directory: join(folder, '.rte-ai-data') });
  await store.write(document, [{ id, base: 1, revision: 1, writeId: '', json: JSON.stringify(note) }], 1);
  await store.close();
  const { asked, env } = await startModel(t);
  await review(folder, ['.', '--proofread'], env);
  assert.deepEqual(asked, ['New.']);
});

test('a corrected style guide takes back its earlier suggestions, and leaves those of another guide', async (t) => {
  const folder = folderWith(t, { 'site/a.md': 'Acme, Acme Inc. and e-mail.\n' });
  async function runWith(name, guide, ...more) {
    writeFileSync(join(folder, name), JSON.stringify(guide));
    return review(folder, ['site', '--style', name, ...more]);
  }
  await runWith('words.json', { terms: [{ use: 'email', avoid: ['e-mail'] }] });
  await runWith('brand.json', { terms: [{ use: 'Zenith', avoid: ['Acme'] }] });
  const corrected = { terms: [{ use: 'Nadir', avoid: ['Acme'] }], keep: ['Acme Inc.'] };
  assert.match(
    String((await runWith('renamed.json', corrected, '--diff')).bytes),
    /^\+Nadir, Acme Inc\. and e-mail/m,
  );
  await runWith('brand.json', corrected);
  const { suggestions } = await (await serve(t, join(folder, 'site'))).ask('ai/ledger?key=a.md');
  assert.deepEqual(
    suggestions.filter(({ status }) => status === 'pending').map(({ text }) => text),
    ['email', 'Nadir'],
  );
});

for (const [where, env] of Object.entries({ 'in the folder': {}, elsewhere: { RTE_AI_DATA_DIR: 'data' } }))
  test(`a part of a site is reviewed in the whole site's ledger, ${where}`, async (t) => {
    const folder = folderWith(t, {
      'style.json': STYLE,
      'site/index.md': 'Acme',
      'site/docs/index.md': 'By e-mail',
    });
    const runOn = async (path) => (await review(folder, [path, '--style', 'style.json'], env)).errors;
    if (env.RTE_AI_DATA_DIR) assert.match(await runOn('site/docs/index.md'), /--documents DIR/);
    await runOn('site');
    assert.match(await runOn('site/docs'), /0 of them new[^]*--documents site\n/);
    assert.match(await runOn('site'), /2 suggestions .* 0 of them new/);
  });

test('a decision that loses in the ledger, or whose save fails, changes neither file nor status', async (t) => {
  const folder = folderWith(t, { '.style.json': STYLE, 'a.md': 'Acme and more Acme' });
  await review(folder, ['.', '--style', '.style.json']);
  const files = folderDocuments(folder);
  let [loads, onLoad, isFull] = [0, () => {}, true];
  const documents = {
    ...files,
    load: async (...given) => (await onLoad(++loads), files.load(...given)),
    save: (...given) => (isFull ? Promise.reject(new Error('Full')) : files.save(...given)),
  };
  const { ask, placesOf, decide } = await serve(t, folder, { documents });
  const records = async () =>
    (await ask('ai/ledger?key=a.md')).suggestions.sort((a, b) => a.position[1] - b.position[1]);
  const places = await placesOf('Acme');
  assert.equal((await decide('accepted', places)).documents[0].error.code, 'internal-error');
  assert.deepEqual(
    (await records()).map(({ status, decidedBy }) => [status, decidedBy]),
    Array(2).fill(['pending', undefined]),
  );

  // A colleague rejects the first one after the ledger has been read for the decision.
  const rejected = { ...(await records())[0], status: 'rejected', writeId: 'colleague' };
  [loads, isFull] = [0, false];
  onLoad = (nth) => nth === 2 && ask('ai/ledger', { key: 'a.md', suggestions: [rejected] });
  assert.equal((await decide('accepted', places)).documents[0].decided.length, 1);
  assert.equal(readFileSync(join(folder, 'a.md'), 'utf8'), 'Acme and more Zenith');
  assert.deepEqual(
    (await records()).map(({ status }) => status),
    ['rejected', 'accepted'],
  );
});

test('a place that someone has changed live is left, even before that is saved', async (t) => {
  const html = '<p>We love Acme today.</p><p>Acme too.</p>';
  const folder = folderWith(t, { '.style.json': STYLE, 'a.html': html });
  await review(folder, ['.', '--style', '.style.json']);
  const files = folderDocuments(folder);
  // The live document's own saves fail until the decision is made.
  const save = (caller, key, change) =>
    change.html.includes('Zenith') ? files.save(caller, key, change) : Promise.reject(new Error('Busy'));
  const store = lmdbStore({ directory: join(folder, '.rte-ai-data') });
  const server = await startLive(t, { documents: { ...files, save }, store });
  const writer = await open(t, server, { key: 'a.html' });
  writer.replace('Acme', 'Globex');
  await writer.stored();
  const { placesOf, decide } = routesOf(server.base);
  assert.equal((await decide('accepted', await placesOf('Acme'))).documents[0].decided.length, 1);
  await writer.sees('<p>We love Globex today.</p><p>Zenith too.</p>');
});
