import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { BUILT_ROOT } from '../../support/built.mjs';
import { folderWith } from './folder.mjs';
import { clientOf } from './servers.mjs';

export const CLI = join(BUILT_ROOT, 'dist/server/cli.js');

/** Runs the command in a folder of its own, with no variables but `env`. */
export function run(t, args, files, env = {}) {
  const child = spawn(process.execPath, [CLI, ...args], {
    cwd: folderWith(t, files),
    env,
  });
  t.after(() => child.kill('SIGKILL'));
  const ended = Promise.all([once(child, 'exit'), text(child.stderr)]).then(([[code], errors]) => ({
    code,
    errors,
  }));
  const printed = Promise.race([once(child.stdout, 'data').then(String), ended.then(({ errors }) => errors)]);
  return { child, printed, ended };
}

/** `rte-ai-editor serve` in a process of its own, with a client for it. */
export async function startServe(t, env, config = {}) {
  const files = { 'config.json': JSON.stringify(config) };
  const running = run(t, ['serve', '--port', '0', '--config', 'config.json'], files, env);
  const line = await running.printed;
  const origin = /is at (http:[^ ]+)/.exec(line)?.[1];
  if (!origin) throw new Error(`The server did not start: ${line}`);
  return { ...running, ...clientOf(`${origin}api`) };
}
