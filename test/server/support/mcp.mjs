import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { finish, frame, streams } from './provider.mjs';

const SERVER = fileURLToPath(new URL('mcp-server.mjs', import.meta.url));
/** A loaded machine takes its time to start a process. */
const PATIENT = { connectTimeout: 120_000, timeout: 120_000 };

export const overStdio = (options) => ({ command: process.execPath, args: [SERVER], ...PATIENT, ...options });

export const EVERYTHING = overStdio({
  args: [
    fileURLToPath(import.meta.resolve('@modelcontextprotocol/server-everything/dist/index.js')),
    'stdio',
  ],
});

/** Starts the test server over Streamable HTTP, and returns the options to reach it. */
export async function overHttp(t, options, port = 0) {
  const child = spawn(process.execPath, [SERVER, port], { stdio: ['ignore', 'pipe', 'inherit'] });
  t.after(() => child.kill('SIGKILL'));
  const [line] = await once(child.stdout, 'data');
  return { url: `http://127.0.0.1:${Number(line)}/mcp`, ...PATIENT, ...options };
}

/** The frame in which a model calls tools, each given as `[name, input]`. */
export function toolFrame(...calls) {
  const tool_calls = calls.map(([name, input = {}], index) => ({
    index,
    id: `call-${index}`,
    type: 'function',
    function: { name, arguments: typeof input === 'string' ? input : JSON.stringify(input) },
  }));
  return frame({ choices: [{ index: 0, delta: { tool_calls } }] });
}

export const callsTools = (...calls) => streams(toolFrame(...calls), finish('tool_calls'));

/** A resolver that calls the tools named in the prompt, and answers with what it was told. */
export async function toolRunner({ prompt, tools }) {
  const told = [];
  for (const name of prompt.split(' ')) told.push((await tools.call(name, {})).text);
  return { message: told.join('\n') };
}
