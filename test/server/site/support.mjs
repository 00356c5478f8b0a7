import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { buffer, text } from 'node:stream/consumers';
import { CLI } from '../support/cli.mjs';

export const STYLE = JSON.stringify({
  terms: [
    { use: 'Zenith', avoid: ['Acme'] },
    { use: 'email', avoid: ['e-mail'] },
  ],
});

/** Runs `review` in a folder, with no variables but `env`. `started` gets the process. */
export async function review(cwd, args, env = {}, started = () => {}) {
  const child = spawn(process.execPath, [CLI, 'review', ...args], { cwd, env });
  started(child);
  const [[code], bytes, errors] = await Promise.all([
    once(child, 'close'),
    buffer(child.stdout),
    text(child.stderr),
  ]);
  return { code, bytes, errors, lines: String(bytes).split('\n').slice(0, -1) };
}
