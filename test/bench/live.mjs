// How soon an edit reaches everyone when many people type in one document, on loopback. Build first, then:
// node --import tsx test/bench/live.mjs FILE [WRITERS] [SECONDS] [APPLYING]
// The server is the real `rte-ai-editor serve --documents`, in a process of its own. The writers are all here, each a
// Hocuspocus provider with its own Yjs document. Only APPLYING of them apply what the others type, and the rest note
// when it arrives, because one process cannot do the work of a hundred browsers.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, loadavg, tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { HocuspocusProvider, MessageType } from '@hocuspocus/provider';
import { createDecoder, readVarString, readVarUint, readVarUint8Array } from 'lib0/decoding';
import { WebSocket } from 'ws';
import { messageYjsUpdate } from 'y-protocols/sync';
import * as Y from 'yjs';
import { generationOf, sourceOf } from '../../src/collaboration/shared-document.ts';

const TARGETS = { p95: 200, memoryMb: 400 };
const KEY_INTERVAL = 500;
const [path, writerCount = 100, seconds = 30, applying = 10] = process.argv
  .slice(2)
  .map((word, at) => (at ? Number(word) : word));
assert.ok(path, 'Name an HTML file.');

const folder = mkdtempSync(join(tmpdir(), 'rte-bench-'));
copyFileSync(path, join(folder, 'a.html'));
const cli = fileURLToPath(new URL('../../dist/server/cli.js', import.meta.url));
const server = spawn(process.execPath, [cli, 'serve', '--port', '0', '--documents', '.'], {
  cwd: folder,
  env: {},
  stdio: ['ignore', 'pipe', 'inherit'],
});
process.on('exit', () => {
  server.kill('SIGKILL');
  rmSync(folder, { recursive: true });
});
const [line] = await Promise.race([once(server.stdout, 'data'), once(server, 'exit')]);
const origin =
  /http(:[^ ]+)/.exec(line)?.[1] ?? assert.fail('The server did not start. Run npm run build first.');

/** The server's resident memory in MB, and the seconds that it has spent on the processor. */
function usage() {
  const [kb, time] = String(execFileSync('ps', ['-o', 'rss=,time=', '-p', server.pid]))
    .trim()
    .split(/\s+/);
  const peak =
    process.platform === 'linux' && /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${server.pid}/status`))[1];
  return { mb: (peak || kb) / 1024, cpu: time.split(':').reduce((sum, part) => sum * 60 + Number(part), 0) };
}

/** For each writer's Yjs id, its keys in order: when each was typed, and how many others have yet to get it. */
const keys = new Map();
const [reachedAll, stored] = [[], []];

class Provider extends HocuspocusProvider {
  /** Like the editor's provider, this does not send other people's presence back. */
  awarenessUpdateHandler(change, origin) {
    if (origin !== this) super.awarenessUpdateHandler(change, origin);
  }

  onMessage(event) {
    const message = createDecoder(new Uint8Array(event.data));
    readVarString(message);
    const type = readVarUint(message);
    const isUpdate = type === MessageType.Sync && readVarUint(message) === messageYjsUpdate;
    if (this.configuration.isApplying || !(isUpdate || type === MessageType.Awareness))
      super.onMessage(event);
    if (!isUpdate) return;
    const { from, to } = Y.parseUpdateMeta(readVarUint8Array(message));
    for (const [client, end] of to) {
      if (client === this.document.clientID) continue;
      for (const key of keys.get(client).slice(from.get(client), end))
        if (!--key.waiting) reachedAll.push(performance.now() - key.at);
    }
  }
}

async function connect(at) {
  const doc = new Y.Doc();
  const onStateless = ({ payload }) => {
    const { type, mark } = JSON.parse(payload);
    if (type === 'stored') stored.push(performance.now() - mark);
  };
  const [url, isApplying] = [`ws${origin}api/ai/collaboration`, at < applying];
  const provider = new Provider({
    url,
    name: 'a.html',
    document: doc,
    WebSocketPolyfill: WebSocket,
    onStateless,
    isApplying,
  });
  await new Promise((resolve) => provider.on('synced', resolve));
  keys.set(doc.clientID, []);
  const text = doc.getMap('rte-ai-editor').get(generationOf(doc));
  return { doc, provider, text, place: Math.floor((text.length * (at + 0.5)) / writerCount) };
}

async function type({ doc, provider, text, place }, at, start) {
  for (let count = 0; count < (seconds * 1000) / KEY_INTERVAL; count++) {
    await sleep(start + (count + at / writerCount) * KEY_INTERVAL - performance.now());
    keys.get(doc.clientID).push({ at: performance.now(), waiting: writerCount - 1 });
    // Each writer before this one has typed as many keys, which moves this one's caret along.
    const index = place + count * (at < applying ? at + 1 : 1);
    text.insert(index, 'x');
    const caret = Y.createID(doc.clientID, count);
    provider.setAwarenessField('rte', { name: `Writer ${at}`, editMode: 'edit', selection: [caret, caret] });
    provider.sendStateless(JSON.stringify({ type: 'mark', mark: performance.now() }));
  }
}

const writers = [];
for (let at = 0; at < writerCount; at++) writers.push(await connect(at));
const [before, ownBefore, start] = [usage(), process.cpuUsage(), performance.now()];
await Promise.all(writers.map((writer, at) => type(writer, at, start)));
const typed = [...keys.values()].flat().length;
while (reachedAll.length < typed || stored.length < typed) await sleep(50);
const [after, own, elapsed] = [usage(), process.cpuUsage(ownBefore), (performance.now() - start) / 1000];
const source = sourceOf(writers[0].doc);
assert.ok(writers.slice(0, applying).every(({ doc }) => sourceOf(doc) === source));

const rank = (times, share) => Math.round(times.sort((a, b) => a - b)[Math.ceil(times.length * share) - 1]);
const spread = (times) =>
  `median ${rank(times, 0.5)} ms, p95 ${rank(times, 0.95)} ms, worst ${rank(times, 1)} ms`;
const percent = (cpuSeconds) => `${Math.round((cpuSeconds / elapsed) * 100)}%`;
console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}, load ${loadavg()[0]}
${writerCount} writers typed ${typed} keys in a document of ${source.length} characters.
A key reaches all the others: ${spread(reachedAll)}. Aim: p95 of ${TARGETS.p95} ms.
A key is called stored: ${spread(stored)}.
The server's memory: ${Math.round(after.mb)} MB. Aim: under ${TARGETS.memoryMb} MB.
Share of one core: the server ${percent(after.cpu - before.cpu)}, the writers ${percent((own.user + own.system) / 1e6)}.`);
process.exit();
