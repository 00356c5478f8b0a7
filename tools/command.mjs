import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { delimiter, resolve } from 'node:path';

/** Starts a command line as an npm script would, with the tools of `node_modules` on the path. */
export const start = (line, stdio) =>
  spawn(line, {
    shell: true,
    stdio,
    env: { ...process.env, PATH: [resolve('node_modules/.bin'), process.env.PATH].join(delimiter) },
  });

/** Runs a command line in view, and rejects if it fails. */
export async function run(line) {
  const [status] = await once(start(line, ['ignore', 'inherit', 'inherit']), 'exit');
  if (status !== 0) throw new Error(`"${line}" failed.`);
}
