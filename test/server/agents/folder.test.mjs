import assert from 'node:assert/strict';
import { chmodSync, readFileSync, readdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { folderDocuments, lmdbStore } from '../../../src/server/index.ts';
import { run, startServe } from '../support/cli.mjs';
import { folderWith } from '../support/folder.mjs';
import { as, byHeader, failureOf, startServer } from '../support/servers.mjs';

const caller = { tenantId: 'default', userId: 'local' };
const page = (body, head = '') =>
  `<!DOCTYPE html>\n<html>\n<head>${head}<title>T</title></head>\n<BODY class="a>b">${body}</BODY>\n</html>\n`;
const latin = (text) => Buffer.from(text, 'latin1');
const wide = (text) => Buffer.from(text, 'utf16le');
const crlf = (text) => text.replaceAll('\n', '\r\n');
const OLD = '\n<p>Café</p>\n';
const NEW = '\n<p>Café</p>\n<p>é €Ω</p>\n';

/** A file, its body, and its bytes once the body is `NEW`. */
const FILES = {
  'a fragment': [OLD, OLD, NEW],
  'a page': [page(OLD), OLD, page(NEW)],
  'a BOM': [`\ufeff${OLD}`, OLD, `\ufeff${NEW}`],
  CRLF: [crlf(page(OLD)), crlf(OLD), crlf(page(NEW))],
  'mixed line ends': [page(OLD, '\r\n'), OLD, page(NEW, '\r\n')],
  'UTF-16': [wide(`\ufeff${page(OLD)}`), OLD, wide(`\ufeff${page(NEW)}`)],
  'UTF-16, big-endian': [wide(page(OLD)).swap16(), OLD, wide(page(NEW)).swap16()],
  'Windows-1252, unsaid': [latin(page(OLD)), OLD, latin(page(NEW.replace('€Ω', '\x80&#937;')))],
  'ISO-8859-15': [OLD, OLD, NEW.replace('€Ω', '\xa4&#937;')].map((body, at) =>
    at === 1
      ? body
      : latin(page(body, '<meta http-equiv="Content-Type" content="text/html; charset=ISO-8859-15">')),
  ),
  'an ASCII page that names no encoding': [
    page('a'),
    'a',
    page('\n<p>Caf&#233;</p>\n<p>&#233; &#8364;&#937;</p>\n'),
  ],
  'body tags in a comment and a script': [OLD, OLD, NEW].map((body, at) =>
    at === 1 ? body : `${page(body, '<!-- <body> --><script>"<body>"</script>')}<!-- </body> -->`,
  ),
  'no body tag': [
    `<!doctype html><title>T</title>${OLD}`,
    OLD.slice(1),
    `<!doctype html><title>T</title>\n${NEW}`,
  ],
};

describe('folderDocuments', () => {
  for (const [form, [bytes, body, expected]] of Object.entries(FILES)) {
    it(`changes only the body of a file with ${form}`, async (t) => {
      const folder = folderWith(t, { 'a.html': bytes });
      const documents = folderDocuments(folder);
      const { html, version } = await documents.load(caller, 'a.html');
      assert.equal(html, body);
      const saved = await documents.save(caller, 'a.html', { html: NEW, version });
      assert.deepEqual(readFileSync(join(folder, 'a.html')), Buffer.from(expected));
      assert.equal(saved.version, (await documents.load(caller, 'a.html')).version);
    });
  }

  it('refuses a file that it could not write back', async (t) => {
    const files = { 'a.html': latin(page(OLD, '<meta charset="utf-8">')), 'b.html': 'PK\x03\x04\0\0' };
    const documents = folderDocuments(folderWith(t, files));
    await assert.rejects(documents.load(caller, 'a.html'), /a\.html, line 5: this is not UTF-8/);
    await assert.rejects(documents.load(caller, 'b.html'), /not a text file/);
    assert.equal((await documents.list(caller)).length, 2);
  });

  it('lists HTML files by title, and finds nothing else, inside or outside', async (t) => {
    const hidden = ['out.html', 'in/.git/a.html', 'in/node_modules/a.html', 'in/a.txt', 'in/d.html/a.txt'];
    const root = folderWith(t, {
      ...Object.fromEntries(hidden.map((name) => [name, '<p>Private</p>'])),
      'in/10.html': page('<h1>No</h1>'),
      'in/9.HTM': '',
      'in/sub/é b.html': '<h2>Fish &amp;\n<b>chips</b></h2>',
    });
    symlinkSync(join(root, 'out.html'), join(root, 'in/link.html'));
    symlinkSync(root, join(root, 'in/up'));
    const documents = folderDocuments(join(root, 'in'));
    assert.deepEqual(await documents.list(caller), [
      { key: '9.HTM', title: '9.HTM' },
      { key: '10.html', title: 'T' },
      { key: 'sub/é b.html', title: 'Fish & chips' },
    ]);
    const outside = ['../out.html', join(root, 'out.html'), '..\\out.html', 'link.html', 'up/out.html'];
    const others = [
      '.git/a.html',
      'a.txt',
      'd.html',
      './10.html',
      'sub//é b.html',
      'a\0.html',
      `${'a'.repeat(300)}.html`,
    ];
    for (const key of [...outside, ...others]) {
      assert.equal(await documents.load(caller, key), null, key);
      await assert.rejects(documents.save(caller, key, { html: '', version: '' }), { code: 'not-found' });
    }
  });

  it('lets one of two saves win, keeps permissions, and never overwrites a change on disk', async (t) => {
    const folder = folderWith(t, { 'a.html': OLD });
    const path = join(folder, 'a.html');
    chmodSync(path, 0o664);
    const [documents, { mode }] = [folderDocuments(folder), statSync(path)];
    const { version } = await documents.load(caller, 'a.html');
    const both = await Promise.allSettled(
      ['0', '1'].map((html) => documents.save(caller, 'a.html', { html, version })),
    );
    const won = Number(readFileSync(path, 'utf8'));
    assert.deepEqual([both[1 - won].reason.code, statSync(path).mode], ['document-changed', mode]);
    writeFileSync(path, 'Theirs');
    await assert.rejects(documents.save(caller, 'a.html', { html: 'Ours', ...both[won].value }), {
      code: 'document-changed',
    });
    assert.deepEqual([readFileSync(path, 'utf8'), readdirSync(folder)], ['Theirs', ['a.html']]);
  });
});

describe('the document routes', () => {
  it("save for a decider alone, on the version they loaded, and keep a host's script from the editor", async (t) => {
    let stored = `<p ONCLICK='a("$&")'>Old <a href="java&#115;cript:b()">c</a></p><script>d()</script>`;
    const expected = stored.replace('Old', 'New');
    const documents = {
      list: () => [],
      load: () => ({ html: stored }),
      save: (_caller, _key, { html }) => void (stored = html),
    };
    const store = lmdbStore({ directory: folderWith(t) });
    const server = await startServer(t, {
      store,
      documents,
      authorize: byHeader,
      access: ({ userId }) => userId,
    });
    const load = (role) => fetch(`${server.base}/document?key=a`, as(`acme/${role}`));
    const { html, version } = await (await load('read')).json();
    assert.doesNotMatch(html, /\(/);
    const save = (role) =>
      server.send('/document', { key: 'a', html: html.replace('Old', 'New'), version }, as(`acme/${role}`));
    assert.deepEqual(
      [(await load('none')).status, (await save('none')).status, (await save('suggest')).status],
      [404, 404, 403],
    );
    const saved = await (await save('decide')).json();
    assert.deepEqual([stored, saved.version], [expected, (await (await load('read')).json()).version]);
    assert.equal((await failureOf(save('decide'))).code, 'document-changed');
    const since = async (known) =>
      (await fetch(`${server.base}/document?key=a&known=${known}`, as('acme/read'))).json();
    const [changed, same] = [await since(version), await since(saved.version)];
    assert.deepEqual(
      [changed.html, same.html, same.version],
      [html.replace('Old', 'New'), undefined, saved.version],
    );
  });

  it('give each tenant of serve their own folder', async (t) => {
    const documents = folderWith(t, { 'acme/a.html': 'A', 'globex/g.html': 'G', 'top.html': 'T' });
    const tenants = Object.fromEntries(
      ['acme', 'globex', 'new'].map((name) => [name, `the-long-token-of-${name}`]),
    );
    const { base } = await startServe(t, {}, { documents, tenants });
    const get = async (path, tenant) =>
      (await fetch(base + path, { headers: { authorization: `Bearer ${tenants[tenant]}` } })).json();
    assert.deepEqual((await get('/documents', 'acme')).documents, [{ key: 'a.html', title: 'a.html' }]);
    assert.deepEqual((await get('/documents', 'new')).documents, []);
    for (const key of ['g.html', '../globex/g.html', 'top.html'])
      assert.equal((await get(`/document?key=${key}`, 'acme')).error.code, 'not-found');
  });

  it("show the folder's pictures, and no other file", async (t) => {
    const root = folderWith(t, {
      'in/é/a b.PNG': 'Picture',
      'in/a.txt': '',
      'in/.git/a.png': '',
      'out.png': '',
    });
    const { base } = await startServe(t, {}, { documents: join(root, 'in') });
    const get = (key, headers) => fetch(new URL(`/documents/images/${key}`, base), { headers });
    assert.equal(await (await get('é/a b.PNG')).text(), 'Picture');
    assert.equal((await get('é/a b.PNG', { 'x-forwarded-for': '192.0.2.1' })).status, 404);
    for (const key of ['a.txt', '.git/a.png', '..%2fout.png'])
      assert.equal((await get(key)).status, 404, key);
  });

  it('need a folder that is there', async (t) => {
    assert.match((await run(t, ['mcp']).ended).errors, /--documents DIR/);
    assert.match((await run(t, ['serve', '--documents', 'none']).ended).errors, /none is not a folder/);
  });
});
