import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';

/** `rte-ai-editor serve` from `root`, which keeps its port over restarts. */
export function demoServer(root, args) {
  let child, closed, port;
  const isRunning = () => child?.exitCode === null && !child.signalCode;
  async function stop() {
    child?.kill();
    // It would wait for open replies, and for a page's idle connections.
    const timer = setTimeout(() => child?.kill('SIGKILL'), 100);
    await closed;
    clearTimeout(timer);
  }
  return {
    isRunning,
    stop,
    async restart() {
      await stop();
      const command = [join(root, 'dist/server/cli.js'), 'serve', ...args, ...(port ? ['--port', port] : [])];
      child = spawn(process.execPath, command, { stdio: ['ignore', 'pipe', 'inherit'] });
      closed = once(child, 'close');
      child.stdout.pipe(process.stdout);
      port = await new Promise((resolve, reject) => {
        child.stdout.on('data', (text) => {
          const address = /is at (http:\S+)/.exec(text);
          if (address) resolve(new URL(address[1]).port);
        });
        closed.then(() => reject(new Error('The server did not start. The terminal says why.')), reject);
      });
    },
  };
}
