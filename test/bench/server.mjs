// What the server adds to a reply, on loopback. Build first, then: node test/bench/server.mjs
// The server is the real `rte-ai-editor serve`, in a process of its own. The provider and the clients are here.
import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, request } from 'node:http';
import { cpus, availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';

const TARGETS = { addedMs: 10, memoryMb: 300 };
const SAMPLES = 200;
const STREAMS = 200;
const ROUNDS = 3;
const LEDGER_STREAMS = 500;
const RECORDS = 200;
const WRITES = 50;
const WORDS = 200;
const WORD_INTERVAL = 25;

/** One part of a long document, as the page sends it. */
function partOf(documentLength) {
  const paragraph = (at) => `Paragraph ${at} has teh usual words in it. `.repeat(10).trim();
  const blocks = Array.from({ length: documentLength / 400 }, (_block, at) => paragraph(at));
  const part = blocks.slice(0, 20);
  return JSON.stringify({
    mode: 'proofread',
    source: part.join('\n\n'),
    segments: part.map((text, at) => ({ id: `s${at + 1}`, text })),
    documentText: blocks.join('\n\n'),
  });
}

const frame = (delta, finish_reason) =>
  `data: ${JSON.stringify({ choices: [{ index: 0, delta, finish_reason }] })}\n\n`;
let pace = async () => {};

const provider = createServer(async (incoming, response) => {
  await text(incoming);
  response.writeHead(200, { 'content-type': 'text/event-stream' });
  response.write(frame({ content: '<segment id="s1">First' }));
  await pace(response);
  response.end(`${frame({ content: '</segment><reason>Typo.</reason>' }, 'stop')}data: [DONE]\n\n`);
});

async function startServer(providerUrl, folder) {
  const cli = fileURLToPath(new URL('../../dist/server/cli.js', import.meta.url));
  writeFileSync(join(folder, 'config.json'), JSON.stringify({ limits: { requestsPerMinute: 100_000 } }));
  const child = spawn(process.execPath, [cli, 'serve', '--port', '0', '--config', 'config.json'], {
    cwd: folder,
    env: { RTE_AI_BASE_URL: providerUrl, RTE_AI_MODEL: 'bench' },
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const [line] = await Promise.race([once(child.stdout, 'data'), once(child, 'exit')]);
  const origin =
    /http:[^ ]+/.exec(line)?.[0] ?? assert.fail('The server did not start. Run npm run build first.');
  return { child, url: `${origin}api/ai/stream` };
}

async function stream(url, body) {
  const started = performance.now();
  const sent = request(url, { method: 'POST', headers: { 'content-type': 'application/json' } }).end(body);
  const [response] = await once(sent, 'response');
  let received = '';
  let firstDelta;
  for await (const chunk of response) {
    received += chunk;
    if (received.includes('First')) firstDelta ??= performance.now() - started;
  }
  return { firstDelta, received };
}

/** In turns, so that both ways meet the same load. No sample is dropped as a warm-up. */
async function addedDelay(serverUrl, providerUrl, body) {
  pace = () => sleep(5);
  const added = [];
  for (let count = 0; count < SAMPLES; count++) {
    const direct = await stream(providerUrl, partOf(8000));
    const through = await stream(serverUrl, body);
    assert.match(through.received, /event: done/);
    added.push(through.firstDelta - direct.firstDelta);
  }
  added.sort((a, b) => a - b);
  return { median: added[SAMPLES / 2], p95: added[SAMPLES * 0.95] };
}

/** The provider holds every stream until all are open, so they do run at once. Gives the number that failed. */
async function manyAtOnce(serverUrl, body) {
  let open = 0;
  let release;
  const allOpen = new Promise((resolve) => (release = resolve));
  pace = async (response) => {
    if (++open === STREAMS) release();
    await allOpen;
    for (let count = 0; count < WORDS; count++) {
      response.write(frame({ content: ' word' }));
      await sleep(WORD_INTERVAL);
    }
  };
  const expected = `"text":"First${' word'.repeat(WORDS)}"`;
  const outcomes = await Promise.allSettled(
    Array.from({ length: STREAMS }, () => stream(serverUrl, body).finally(release)),
  );
  return outcomes.filter(({ value }) => !value?.received.includes(expected)).length;
}

/** Pages open one document with its records, and then each hears of every write. */
async function ledgerStreams(serverUrl) {
  const ledger = new URL('ledger', serverUrl);
  const write = async (ids) => {
    const suggestions = ids.map((id) => ({ id, status: 'pending', text: 'word '.repeat(200) }));
    const body = JSON.stringify({ key: 'doc', suggestions });
    const response = await fetch(ledger, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body,
    });
    assert.equal(response.status, 200, await response.text());
  };
  const hears = (response, id) =>
    new Promise((resolve) => {
      let tail = '';
      response.on('data', function look(chunk) {
        const received = tail + chunk;
        tail = received.slice(-40);
        if (received.includes(`"id":"${id}"`)) resolve(response.off('data', look));
      });
    });
  await write(Array.from({ length: RECORDS }, (_, at) => `r${at + 1}`));
  const pages = await Promise.all(
    Array.from({ length: LEDGER_STREAMS }, async () => {
      const [response] = await once(request(`${ledger}/stream?key=doc`).end(), 'response');
      assert.equal(response.statusCode, 200);
      return hears(response, `r${RECORDS}`);
    }),
  );
  const delays = [];
  for (let count = 0; count < WRITES; count++) {
    const started = performance.now();
    await Promise.all([...pages.map((page) => hears(page, `w${count}`)), write([`w${count}`])]);
    delays.push(performance.now() - started);
  }
  for (const page of pages) page.destroy();
  return delays.sort((a, b) => a - b)[WRITES / 2];
}

/** Linux keeps the true peak. Elsewhere this is the size right after the last stream. */
function peakMemoryMb(pid) {
  const kibibytes =
    process.platform === 'linux'
      ? /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]
      : execFileSync('ps', ['-o', 'rss=', '-p', String(pid)], { encoding: 'utf8' });
  return (Number(kibibytes) * 1024) / 1e6;
}

function report(line, isMet) {
  console.log(`${isMet ? 'ok    ' : 'MISSED'} ${line}`);
  if (!isMet) process.exitCode = 1;
}

await once(provider.listen({ port: 0, host: '127.0.0.1' }), 'listening');
const providerUrl = `http://127.0.0.1:${provider.address().port}`;
const folder = mkdtempSync(join(tmpdir(), 'rte-bench-'));
const { child, url } = await startServer(providerUrl, folder);
// A process of its own, so that the peak is that of the ledger.
const second = await startServer(providerUrl, folder);
try {
  console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}`);
  for (const length of [8000, 300_000]) {
    const { median, p95 } = await addedDelay(url, providerUrl, partOf(length));
    report(
      `Added to the first delta, document of ${length} characters: median ${median.toFixed(1)} ms, p95 ${p95.toFixed(1)} ms`,
      median <= TARGETS.addedMs,
    );
  }
  let failed = 0;
  for (let round = 0; round < ROUNDS; round++) failed += await manyAtOnce(url, partOf(8000));
  const memory = peakMemoryMb(child.pid);
  report(
    `${ROUNDS} rounds of ${STREAMS} streams at once, ${WORDS} deltas each: ${failed} failed, peak ${memory.toFixed(0)} MB`,
    !failed && memory < TARGETS.memoryMb,
  );
  const delay = await ledgerStreams(second.url);
  const peak = peakMemoryMb(second.child.pid);
  report(
    `${LEDGER_STREAMS} ledger streams on ${RECORDS} records: a write reaches all in a median of ${delay.toFixed(0)} ms, peak ${peak.toFixed(0)} MB`,
    peak < TARGETS.memoryMb,
  );
} finally {
  child.kill();
  second.child.kill();
  provider.close();
  rmSync(folder, { recursive: true });
}
