// `npm run dev`: serves the demo from source, and brings it up to date whenever a file is saved.
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { watch } from 'chokidar';
import { formatMessages } from 'esbuild';
import { quickBuilders } from '../quick-build.mjs';
import { openPages } from './pages.mjs';
import { demoServer } from './server.mjs';

/** Editors save in several steps, and git changes many files at once. */
const SETTLE_TIME = 30;
const isServerSetting = (path) => /^(\.env$|demo[\\/]mcp)/.test(path);

const pages = await openPages();
const { root, builders } = await quickBuilders({ cdn: { footer: { js: pages.script } } });
const { server: serverBuilder, ...otherBuilders } = builders;
const server = demoServer(root, process.argv.slice(2));
let needsRestart = true;
let isWaiting = false;

async function updateServer(otherBuilds) {
  const isChanged = await serverBuilder.build();
  if (!isChanged && !needsRestart && server.isRunning()) return;
  // It prints its address, and a page that is opened before its script is built would never reload.
  if (!server.isRunning()) await Promise.allSettled(otherBuilds);
  needsRestart = false;
  await server.restart();
}

async function describe(error) {
  // esbuild has printed its own.
  if (error.errors) return formatMessages(error.errors, { kind: 'error' });
  console.error(error.message);
  return error.message;
}

async function update() {
  await sleep(SETTLE_TIME);
  isWaiting = false;
  const start = Date.now();
  const builds = Object.values(otherBuilders).map(({ build }) => build());
  const outcomes = await Promise.allSettled([...builds, updateServer(builds)]);
  const problems = await Promise.all(outcomes.flatMap(({ reason }) => (reason ? describe(reason) : [])));
  if (problems.length) return pages.show([...new Set(problems.flat())].join('\n'));
  pages.reload();
  console.log(`Built in ${Date.now() - start} ms.`);
}

let updated = Promise.resolve();
function schedule() {
  if (!isWaiting) updated = updated.then(update);
  isWaiting = true;
}

for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'])
  process.on(signal, () => server.stop().then(() => process.exit()));

const ignored = (path) => /node_modules|\.angular/.test(path);
const watcher = watch(['src', 'demo', '.env'], { ignoreInitial: true, ignored }).on('all', (_event, path) => {
  needsRestart ||= isServerSetting(path);
  schedule();
});
await once(watcher, 'ready');
schedule();
