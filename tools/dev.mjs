// `npm run dev`: Rollup's watch mode on the real configuration. It serves the demo, and reloads it after each build.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { watch as watchFiles } from 'chokidar';
import { watch } from 'rollup';

process.env.NO_CLASSIC = 'true';
const { builds } = await import('../rollup.config.mjs');

/** Runs in the page. */
function follow(url) {
  const events = new EventSource(url);
  const box = Object.assign(document.createElement('pre'), { role: 'alert', popover: 'manual' });
  box.style = 'max-width: 90vw; padding: 1em; border: 3px solid crimson; white-space: pre-wrap';
  events.addEventListener('reload', () => location.reload());
  events.addEventListener('problem', ({ data }) => {
    box.textContent = JSON.parse(data);
    document.body.appendChild(box).showPopover();
  });
}

const pages = new Set();
/** The error of each build that failed when it last ran. Rollup reruns only the builds whose files have changed. */
const problems = new Map();
const showProblems = () => tellPages('problem', [...new Set(problems.values())].join('\n\n'));
const tellPages = (event, data = '') =>
  pages.forEach((page) => page.write(`event: ${event}\ndata: ${JSON.stringify(data)}\n\n`));
const events = createServer(({ headers: { origin = '' } }, page) => {
  // Errors quote the source, which other sites must not read.
  if (!/^http:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/.test(origin)) return page.writeHead(403).end();
  page.writeHead(200, { 'content-type': 'text/event-stream', 'access-control-allow-origin': origin });
  page.on('close', () => pages.delete(page)).flushHeaders();
  pages.add(page);
  if (problems.size) showProblems();
});
await once(events.listen(0, '127.0.0.1'), 'listening');
builds.cdn.output.footer = ({ isEntry }) =>
  isEntry ? `(${follow})('http://127.0.0.1:${events.address().port}/');` : '';

let server, closed, port;

/** Starts `serve` anew, on the port that it had, and resolves once it listens or has failed. */
async function restartServer() {
  server?.kill();
  // The server would wait for open replies before it exits.
  const timer = setTimeout(() => server.kill('SIGKILL'), 200);
  await closed;
  clearTimeout(timer);
  const args = ['dist/server/cli.js', 'serve', ...process.argv.slice(2), ...(port ? ['--port', port] : [])];
  server = spawn(process.execPath, args, { stdio: ['ignore', 'pipe', 'inherit'] });
  closed = once(server, 'close');
  server.stdout.pipe(process.stdout);
  await new Promise((resolve) => {
    server.stdout.on('data', (text) => {
      const address = /is at (http:\S+)/.exec(text);
      if (address) resolve((port = new URL(address[1]).port));
    });
    closed.then(resolve);
  });
}

let updated = Promise.resolve();
const update = (needsRestart) =>
  (updated = updated.then(() => needsRestart && restartServer()).then(() => tellPages('reload')));

let current, isServerNew;
watch(Object.values(builds)).on('event', async ({ code, error, result, input }) => {
  await result?.close();
  if (code === 'BUNDLE_START') problems.delete((current = JSON.stringify(input)));
  if (code === 'BUNDLE_END') isServerNew ||= 'cli' in input;
  if (code === 'ERROR') problems.set(current, [error.message, error.frame].filter(Boolean).join('\n'));
  if (code !== 'END') return;
  for (const problem of new Set(problems.values())) console.error(problem);
  if (problems.size) return showProblems();
  console.log('Built.');
  update(isServerNew);
  isServerNew = false;
});
watchFiles(['demo', '.env'], { ignoreInitial: true, ignored: /node_modules|\.angular|demo[\\/]src/ }).on(
  'all',
  (_event, path) => server && update(/^(\.env$|demo[\\/]mcp)/.test(path)),
);

process.on('exit', () => server?.kill());
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit());
