import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { withinLimits } from '../../../src/server/documents/markdown-limits.ts';
import { folderDocuments } from '../../../src/server/index.ts';
import { agentOn, overHttp } from '../support/agent.mjs';
import { folderWith } from '../support/folder.mjs';
import { connect, open, startLive, until } from '../support/live.mjs';

const caller = { tenantId: 'default', userId: 'local' };
const key = 'a.md';
const valueFormat = 'markdown';
const TEXT = '# Café\n\nA `<body>` & one word\n';
const wide = (text) => Buffer.from(text, 'utf16le');

const FORMS = {
  'UTF-8': (text) => text,
  'a BOM': (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'mixed line ends': (text) => text.replace('\n', '\r\n'),
  'no final newline': (text) => text.trimEnd(),
  'UTF-16': (text) => wide(`\ufeff${text}`),
  'UTF-16, big-endian': (text) => wide(text).swap16(),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  'a <meta> that names another encoding': (text) => `${text}\n\`<meta charset="koi8-r">\``,
};

describe('a Markdown file in a folder', () => {
  for (const [form, write] of Object.entries(FORMS)) {
    it(`with ${form} differs by the edit alone`, async (t) => {
      const folder = folderWith(t, { [key]: write(TEXT) });
      const documents = folderDocuments(folder);
      const loaded = await documents.load(caller, key);
      assert.match(loaded.html, /^# Café\s+A `<body>` & one word/);
      await documents.save(caller, key, { ...loaded, html: loaded.html.replace('one', 'né') });
      assert.deepEqual(readFileSync(join(folder, key)), Buffer.from(write(TEXT.replace('one', 'né'))));
      assert.deepEqual(await documents.list(caller), [{ key, title: 'Café' }]);
    });
  }

  it('has the title of its front matter, or else of its first heading', async (t) => {
    const titles = {
      '1.md': ['---\nid: 1\ntitle: "A \\"b\\": c" # note\n---\n# No', 'A "b": c'],
      '2.markdown': ["+++\r\ntitle = 'Plain'\r\n+++\r\n", 'Plain'],
      '3.MDX': [
        '---\n# no\nid: 1\n---\n```sh\n# no\n```\n<!--\n# no\n-->\n## A *b* &amp; [c](/d) ![e](/f) ##',
        'A b & c',
      ],
      '4.md': ['Under `lined`\n=====\n\n# No', 'Under lined'],
      '5.md': ['Only words', '5.md'],
    };
    const entries = Object.entries(titles);
    const folder = folderWith(t, Object.fromEntries(entries.map(([name, [text]]) => [name, text])));
    assert.deepEqual(
      await folderDocuments(folder).list(caller),
      entries.map(([name, [, title]]) => ({ key: name, title })),
    );
  });

  it('is refused if it could not be written back, and is never written as HTML', async (t) => {
    const western = Buffer.from(TEXT, 'latin1');
    const folder = folderWith(t, {
      [key]: western,
      'binary.md': 'PK\x03\x04\0\0',
      'broken.md': Buffer.concat([Buffer.from('\ufeffa\n'), Buffer.of(0xff)]),
      'stray.md': Buffer.concat([Buffer.from('Crème brûlée à\n'), Buffer.of(0xff)]),
    });
    const documents = folderDocuments(folder);
    await assert.rejects(documents.load(caller, 'binary.md'), /not a text file/);
    await assert.rejects(documents.load(caller, 'broken.md'), /line 2: this is not UTF-8/);
    await assert.rejects(documents.load(caller, 'stray.md'), /line 2: this is not UTF-8/);
    const { version } = await documents.load(caller, key);
    await assert.rejects(
      documents.save(caller, key, { html: 'a\n`Ω`', version, valueFormat }),
      /line 2: WINDOWS-1252 has no “Ω”/,
    );
    await assert.rejects(documents.save(caller, key, { html: '<p>a</p>', version }), {
      code: 'format-mismatch',
    });
    assert.deepEqual(readFileSync(join(folder, key)), western);
  });
});

const FILE = `---
title: Plan
---

Read [teh guide](javascript:go()) first[^1], <a onclick="go()">or not</a>.

<script>
go()
</script>

\`\`\`html
<script>shown()</script>
\`\`\`

Last & least.

[^1]: A note.
`;

async function serve(t, files = { [key]: FILE }) {
  const folder = folderWith(t, files);
  const server = await startLive(t, { documents: folderDocuments(folder) });
  const read = () => readFileSync(join(folder, key), 'utf8');
  return {
    server,
    read,
    write: (text) => writeFileSync(join(folder, key), text),
    reads: (text) => until(() => read() === text).catch(() => assert.equal(read(), text)),
    load: async (name = key) => (await fetch(`${server.base}/document?key=${name}`)).json(),
    join: () => open(t, server, { key, knowsMarkdown: true }),
  };
}

describe('a Markdown document', { concurrency: true }, () => {
  it('goes to a page without its script, and is saved with it, but only as Markdown', async (t) => {
    const { server, load, read } = await serve(t);
    const { html, markdown, version } = await load();
    assert.doesNotMatch(markdown, /go\(\)/);
    assert.match(markdown, /<script>shown\(\)<\/script>/);
    assert.match(html, /&lt;script>shown.*<p>Last &amp; least/s);
    const asHtml = await server.send('/document', { key, html, markdown, version });
    assert.deepEqual([asHtml.status, (await asHtml.json()).error.code], [409, 'format-mismatch']);
    await server.send('/document', { key, markdown: markdown.replace('teh', 'the'), version });
    assert.equal(read(), FILE.replace('teh', 'the'));
  });

  it('is one only if the host says so', async (t) => {
    const saves = [];
    const load = (_, name) => ({
      html: '*a*',
      version: 1,
      format: 'markdown',
      ...(name === 'b' && { valueFormat }),
    });
    const documents = { list: () => [], load, save: (_, __, change) => void saves.push(change) };
    const server = await startLive(t, { documents });
    await server.send('/document', { key, html: '<p>b</p>', version: '1' });
    await server.send('/document', { key: 'b', markdown: '*b*', version: '1' });
    assert.equal((await server.send('/document', { key, markdown: '*b*', version: '1' })).status, 409);
    assert.deepEqual(saves, [
      { html: '<p>b</p>', version: '1' },
      { html: '*b*', version: '1', valueFormat },
    ]);
  });

  it('is saved live with its own script and code, and without script that a page shares', async (t) => {
    const { join, reads, write, read } = await serve(t);
    const ann = await join();
    ann.replace('least.', 'least, `<img onerror=b()>` <img onerror=a()> [c](javascript:a()).');
    await reads(FILE.replace('least.', 'least, `<img onerror=b()>` <img> [c]().'));
    write(read().replace('A note', 'A *long* note'));
    await until(() => ann.text().includes('A *long* note'));
  });

  it('is not saved while a stand-in would turn the text beside it into script', async (t) => {
    const { join, read } = await serve(t);
    const ann = await join();
    ann.replace(') first', ';more()) first');
    await until(() => ann.said('file').length);
    assert.match(ann.said('file')[0].error.message, /placeholder/);
    assert.equal(read(), FILE);
  });

  it('keeps out a page of an earlier release, even one that came before it began', async (t) => {
    const { server, join } = await serve(t);
    assert.equal(await connect(t, server, { key }).refusal(), 'forbidden');
    assert.match((await join()).text(), /^---/);

    const [old, ann] = [await open(t, server), await open(t, server, { knowsMarkdown: true })];
    ann.say({ type: 'seed', value: '*a*', format: 'markdown' });
    await old.sees('*a*');
    old.replace('*a*', '<p>b</p>');
    assert.equal(await old.refusal(), 'forbidden');
    assert.equal((await open(t, server, { knowsMarkdown: true })).text(), '*a*');
  });

  it('is not overwritten by a live document that began as HTML', async (t) => {
    const { server, write, read } = await serve(t, {});
    const ann = await open(t, server, { key, value: '<p>a</p>' });
    write(TEXT);
    ann.replace('a', 'b');
    await until(() => ann.said('file').length);
    assert.deepEqual([ann.said('file')[0].error.code, read()], ['format-mismatch', TEXT]);
  });

  it('is read by an agent as people have it, and only its boxes are closed to edits', async (t) => {
    const { server, join } = await serve(t);
    const [agent, ann] = [await agentOn(t, overHttp(server)), await join()];
    ann.replace('least', '**least**');
    await ann.stored();
    const { version, segments, objects, ...rest } = await agent.call('read_document', { key });
    assert.equal(rest.valueFormat, valueFormat);
    assert.deepEqual(
      segments.map(({ text }) => text),
      [
        'Read <1>teh guide</1> first<2/>, <3/>or not<4/>.',
        '&lt;script>shown()&lt;/script>',
        'Last &amp; <1>least</1>.',
        'A note.',
      ],
    );
    const [front, script] = objects.map(({ id }) => id);
    for (const operation of [
      { type: 'remove-blocks', segments: [script] },
      { type: 'set-html', segments: [script], html: '<p>a</p>' },
      { type: 'set-html', segments: ['s1'], html: '<p>Read it.</p>' },
      { type: 'move-blocks', segments: [front], after: 's3' },
      { type: 'move-blocks', segments: ['s3'], before: front },
    ])
      assert.match(
        await agent.refusal('suggest', { key, version, operations: [operation] }),
        /only a person/,
      );
    const fixed = [{ id: 's1', text: segments[0].text.replace('teh', 'the') }];
    const { suggestions } = await agent.call('suggest', { key, version, segments: fixed });
    assert.deepEqual(
      suggestions.map(({ original, text }) => [original, text]),
      [['teh', 'the']],
    );
  });

  it('takes from an agent all that Markdown can hold, and nothing else', async (t) => {
    const text =
      '> [!TIP]\n> One [two](/a "b")\n\n3. [x] Three[^1]\n\n| a |\n|--:|\n| b |\n\n![c](/d.png "e")\n\n[^1]: f';
    const agent = await agentOn(t, overHttp((await serve(t, { [key]: text })).server));
    const { version } = await agent.call('read_document', { key });
    const format = { type: 'format-text', segment: 's1', quote: 'One' };
    for (const operation of [
      { ...format, underline: true },
      { type: 'set-block', segments: ['s1'], align: 'center' },
      { type: 'set-html', segments: ['s5'], html: '<p class="x">f</p>' },
    ])
      assert.match(await agent.refusal('suggest', { key, version, operations: [operation] }), /cannot hold/);
    const operations = [
      { ...format, bold: true },
      { type: 'insert-row', after: 's4', cells: ['g'] },
    ];
    const insertions = [
      { after: 's1', text: '## *h* ~~i~~\n\n- `j`\n\n```js\nk\n```\n\n| l |\n|---|\n| m |' },
    ];
    const { suggestions } = await agent.call('suggest', { key, version, operations, insertions });
    assert.equal(suggestions.length, 3);
  });

  it('is refused if it is too deep or too long', async (t) => {
    const { server, load } = await serve(t, { [key]: '> '.repeat(5000), 'b.md': 'a'.repeat(2_000_001) });
    assert.equal((await load()).error.code, 'document-too-deep');
    assert.equal((await load('b.md')).error.code, 'document-too-large');
    assert.equal(await connect(t, server, { key, knowsMarkdown: true }).refusal(), 'document-too-deep');
    assert.match(await (await agentOn(t, overHttp(server))).refusal('read_document', { key }), /200 levels/);
  });
});

it('parsing that never ends is stopped, and is not tried again', () => {
  let tries = 0;
  const endless = () => {
    for (tries++; ;);
  };
  for (let round = 0; round < 2; round++)
    assert.throws(() => withinLimits('Endless', endless, 1), { code: 'document-too-large' });
  assert.equal(tries, 1);
});
