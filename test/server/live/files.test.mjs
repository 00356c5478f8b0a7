import assert from 'node:assert/strict';
import { readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { StdioClientTransport } from '@modelcontextprotocol/client/stdio';
import { RteError, folderDocuments, lmdbStore } from '../../../src/server/index.ts';
import { agentOn, overHttp } from '../support/agent.mjs';
import { CLI, startServe } from '../support/cli.mjs';
import { folderWith } from '../support/folder.mjs';
import { connect, open, startLive, until } from '../support/live.mjs';
import { byHeader } from '../support/servers.mjs';
import { STORES } from '../support/stores.mjs';

const key = 'a.html';
const TEXT = '<p>One</p>\n<p>Two</p>\n<p>Three</p>\n';
/** Longer than a pause and a poll together, for the tests that nothing happens. */
const QUIET = 5000;

/** A folder with one file. `start` serves it, with `save` around the folder's own. `saves` has each saved text. */
function fileWith(t, content = TEXT) {
  const folder = folderWith(t, { [key]: content });
  const [path, directory, documents] = [
    join(folder, key),
    join(folder, '.rte-ai-data'),
    folderDocuments(folder),
  ];
  const file = {
    folder,
    path,
    saves: [],
    read: () => readFileSync(path, 'latin1'),
    replace: (from, to) => writeFileSync(path, file.read().replace(from, to), 'latin1'),
    reads: (text) => until(() => file.read() === text).catch(() => assert.equal(file.read(), text)),
    start({ save = (write, change) => write(change), store = lmdbStore({ directory }), ...options } = {}) {
      const counted = (caller, name, change) =>
        save(
          (changed) => (file.saves.push(changed.html), documents.save(caller, name, changed)),
          change,
          caller,
        );
      return startLive(t, { store, documents: { ...documents, save: counted }, ...options });
    },
  };
  return file;
}

describe('a live document with a file', { concurrency: true }, () => {
  it('starts from the file, which opening never writes', async (t) => {
    const file = fileWith(t, '<P>Stray</b> <i>tags\r\n<p>é');
    const [server, { mtimeMs }] = [await file.start(), statSync(file.path)];
    const ann = await open(t, server, { key });
    ann.say({ type: 'seed', value: '<p>From the page</p>' });
    await sleep(QUIET);
    assert.equal(ann.text(), '<P>Stray</b> <i>tags\r\n<p>é');
    await server.ai.close();
    assert.deepEqual([file.saves, statSync(file.path).mtimeMs], [[], mtimeMs]);
  });

  it('is saved after a pause, and during endless typing', async (t) => {
    const file = fileWith(t);
    const ann = await open(t, await file.start(), { key });
    ann.replace('One', 'One more');
    await file.reads(TEXT.replace('One', 'One more'));
    await until(async () => {
      ann.replace('Two', 'Two.');
      await sleep(100);
      return file.read().includes('Two.');
    });
  });

  it('is saved when the last person leaves, in their name, and at close()', async (t) => {
    const [file, callers] = [fileWith(t), []];
    const save = (write, change, caller) => (callers.push(caller), write(change));
    const server = await file.start({ save, authorize: byHeader });
    const ann = await open(t, server, { key, user: 'acme/ann' });
    ann.replace('One', 'First');
    await ann.leave();
    await file.reads(TEXT.replace('One', 'First'));
    const bob = await open(t, server, { key, user: 'acme/bob' });
    bob.replace('Two', 'Second');
    await bob.stored();
    await server.ai.close();
    assert.equal(file.read(), '<p>First</p>\n<p>Second</p>\n<p>Three</p>\n');
    assert.deepEqual(
      callers,
      ['ann', 'bob'].map((userId) => ({ tenantId: 'acme', userId })),
    );
  });

  it('is saved when serve is stopped', async (t) => {
    const file = fileWith(t);
    const server = await startServe(t, {}, { documents: file.folder });
    const ann = await open(t, server, { key });
    ann.replace('One', 'First');
    await ann.stored();
    server.child.kill('SIGTERM');
    assert.deepEqual(await server.ended, { code: 0, errors: '' });
    assert.deepEqual([await ann.refusal(), file.read()], ['server-closing', TEXT.replace('One', 'First')]);
  });

  it('tells pages while saving fails, and tries again', async (t) => {
    const file = fileWith(t);
    let failure = new Error('the password');
    const server = await file.start({
      save: (write, change) => (failure ? Promise.reject(failure) : write(change)),
    });
    const ann = await open(t, server, { key });
    ann.replace('One', 'First');
    await ann.stored();
    const { error } = await until(() => ann.said('file')[0]);
    assert.equal(error.code, 'document-unavailable');
    assert.doesNotMatch(error.message, /password/);
    assert.deepEqual((await open(t, server, { key })).said('file'), [{ type: 'file', error }]);
    file.replace('Three', 'Third');
    failure = undefined;
    await file.reads('<p>First</p>\n<p>Two</p>\n<p>Third</p>\n');
    assert.deepEqual(await until(() => ann.said('file')[1]), { type: 'file' });
  });

  it('takes in a write to the file while people are idle, and one that goes back', async (t) => {
    const file = fileWith(t);
    const ann = await open(t, await file.start(), { key });
    for (const text of [TEXT.replace('Two', 'Two outside'), TEXT, TEXT.replace('Two', 'Two outside')]) {
      writeFileSync(file.path, text);
      await ann.sees(text);
    }
    await ann.leave();
    assert.deepEqual(file.saves, []);
  });

  it('merges a write from while nobody had it open with offline work', async (t) => {
    const file = fileWith(t);
    const first = await file.start();
    const ann = await open(t, first, { key });
    await first.ai.close();
    ann.replace('Two', 'Offline Two');
    file.replace('Two', 'Two outside');
    const back = await open(t, await file.start(), { key, doc: ann.doc });
    const both = TEXT.replace('Two', 'Offline Two outside');
    await Promise.all([back.sees(both), file.reads(both)]);
  });

  it('waits for an editor that empties or moves the file before it writes', async (t) => {
    const file = fileWith(t);
    const ann = await open(t, await file.start(), { key });
    const seen = new Set();
    ann.doc.on('update', () => seen.add(ann.text()));
    writeFileSync(file.path, '');
    await sleep(3000);
    renameSync(file.path, `${file.path}~`);
    await sleep(1000);
    writeFileSync(file.path, `${TEXT}<p>Four</p>`);
    await ann.sees(`${TEXT}<p>Four</p>`);
    assert.deepEqual([seen.size, ann.said('file')], [1, []]);
    writeFileSync(file.path, '');
    await ann.sees('');
  });

  for (const [name, create] of Object.entries(STORES)) {
    it(`merges each write once with two instances on ${name}`, async (t) => {
      const [file, { store, another }] = [fileWith(t), await create(t)];
      const ann = await open(t, await file.start({ store }), { key });
      const bob = await open(t, await file.start({ store: another() }), { key });
      for (const round of [1, 2, 3]) {
        ann.replace('One', `One a${round}`);
        bob.replace('Two', `Two b${round}`);
        file.replace('Three', `Three f${round}`);
        await until(() => ['a', 'b'].every((who) => file.read().includes(who + round)));
      }
      const all = '<p>One a3 a2 a1</p>\n<p>Two b3 b2 b1</p>\n<p>Three f3 f2 f1</p>\n';
      await Promise.all([ann.sees(all), bob.sees(all), file.reads(all)]);
    });
  }

  for (const isWritten of [true, false]) {
    it(`doubles and loses nothing if the server dies ${isWritten ? 'after' : 'before'} the write of a save`, async (t) => {
      const file = fileWith(t);
      let hasBegun = false;
      const save = async (write, change) => {
        if (isWritten) await write(change);
        hasBegun = true;
        await new Promise(() => {});
      };
      const first = await file.start({ save });
      const ann = await open(t, first, { key });
      ann.replace('One', 'One typed');
      await until(() => hasBegun);
      ann.replace('Two', 'Two later');
      await ann.stored();
      await first.ai.close({ grace: 0 });
      if (isWritten) file.replace('Three', 'Three outside');
      const bob = await open(t, await file.start(), { key });
      const all = `<p>One typed</p>\n<p>Two later</p>\n<p>Three${isWritten ? ' outside' : ''}</p>\n`;
      await Promise.all([bob.sees(all), file.reads(all)]);
    });
  }

  it('is saved once if the folder changes line ends and encodes characters', async (t) => {
    const page = (body) => `<html><meta charset="windows-1252">\r\n<body>${body}</body></html>`;
    const file = fileWith(t, page('<p>One</p>\r\n<p>Two</p>'));
    const ann = await open(t, await file.start(), { key });
    ann.replace('One</p>', 'One é 字</p>\n<p>New</p>');
    await file.reads(page('<p>One \xe9 &#23383;</p>\r\n<p>New</p>\r\n<p>Two</p>'));
    await sleep(QUIET);
    assert.equal(file.saves.length, 1);
    ann.replace('New', 'New typed');
    file.replace('Two', 'Two outside');
    await file.reads(page('<p>One \xe9 &#23383;</p>\r\n<p>New typed</p>\r\n<p>Two outside</p>'));
  });

  it('is saved once if the host adds to each save and returns no version', async (t) => {
    const file = fileWith(t);
    const save = async (write, change) => void (await write({ ...change, html: `${change.html}<hr>` }));
    const ann = await open(t, await file.start({ save }), { key });
    ann.replace('One', 'First');
    await ann.sees(`${TEXT.replace('One', 'First')}<hr>`);
    await sleep(QUIET);
    assert.equal(file.saves.length, 1);
  });

  it('keeps the script of the file, and saves no other', async (t) => {
    const own = '<script>say("a>b")</script><p onclick="go()">One</p>';
    const file = fileWith(t, `${own}<p>Two</p>`);
    const ann = await open(t, await file.start(), { key });
    assert.doesNotMatch(ann.text(), /script|onclick/);
    const [standIn] = /<!--.*?-->/.exec(ann.text());
    const cases = {
      '<script>bad()</script><img src="a.png" onerror="bad()"><a href="java&#115;cript:bad()">x</a>':
        '<img src="a.png"><a>x</a>',
      '<scr<script></script>ipt>x</scr<script></script>ipt>': undefined,
      '<noscript><!--</noscript><img src=x onerror=bad()>--></noscript>': undefined,
      [`<b title="${standIn}<img src=x onerror=bad()>">x</b>`]: undefined,
    };
    for (const [added, left] of Object.entries(cases)) {
      const before = file.read();
      ann.replace(/<p>Two[^]*/, () => `<p>Two${added}</p>`);
      const saved = await until(() => file.read() !== before && file.read());
      assert.ok(saved.startsWith(own), saved);
      assert.doesNotMatch(saved, /bad\(|<script>x/);
      if (left) assert.equal(saved, `${own}<p>Two${left}</p>`);
    }
  });

  it('shares the file with a page that loads and saves it whole', async (t) => {
    const file = fileWith(t);
    const server = await file.start();
    const ann = await open(t, server, { key });
    const load = async () => (await fetch(`${server.base}/document?key=${key}`)).json();
    const { html, version } = await load();
    assert.equal(
      (await server.send('/document', { key, version, html: html.replace('Two', 'Whole') })).status,
      200,
    );
    ann.replace('One', 'Live');
    const both = '<p>Live</p>\n<p>Whole</p>\n<p>Three</p>\n';
    await Promise.all([ann.sees(both), until(async () => (await load()).html === both)]);
  });

  it('is what agents read, over HTTP and stdio, though it is not saved', async (t) => {
    const file = fileWith(t);
    const server = await file.start({ save: () => Promise.reject(new RteError('forbidden', 'Read only.')) });
    const args = [CLI, 'mcp', '--documents', file.folder];
    const transports = [
      overHttp(server),
      new StdioClientTransport({ command: process.execPath, args, cwd: file.folder }),
    ];
    const agents = await Promise.all(transports.map((transport) => agentOn(t, transport)));
    const ann = await open(t, server, { key });
    ann.replace('One', 'Typed<script>bad()</script>');
    await ann.stored();
    await ann.leave();
    file.replace('Three', 'Outside');
    for (const agent of agents) {
      const read = await agent.call('read_document', { key });
      assert.deepEqual(
        read.segments.map(({ text }) => text),
        ['Typed', 'Two', 'Outside'],
      );
      const { suggestions } = await agent.call('suggest', {
        key,
        version: read.version,
        segments: [{ id: read.segments[0].id, text: 'Types' }],
      });
      assert.equal(suggestions[0].original, 'Typed');
    }
  });

  it('takes the value of a page only if the host has no such document, and never saves that', async (t) => {
    const file = fileWith(t);
    const server = await file.start();
    const ann = await open(t, server, { key: 'note', value: '<p>Note</p>' });
    ann.replace('Note', 'My note');
    await sleep(QUIET);
    assert.deepEqual([file.saves, ann.said('file')], [[], []]);
    writeFileSync(file.path, 'No\0text');
    assert.equal(await connect(t, server, { key }).refusal(), 'document-unreadable');
  });

  it('wins over the file if the host cannot save', async (t) => {
    const file = fileWith(t);
    const { list, load } = folderDocuments(file.folder);
    const server = await file.start({ documents: { list, load } });
    const ann = await open(t, server, { key });
    ann.replace('One', 'First');
    await ann.stored();
    await ann.leave();
    file.replace('Two', 'Outside');
    assert.equal((await open(t, server, { key })).text(), TEXT.replace('One', 'First'));
  });
});
