import { text } from 'node:stream/consumers';
import { run } from '../server/support/cli.mjs';

/** Runs `rte-ai-editor eval` to its end. */
export async function evaluate(t, config) {
  const { child, ended } = run(t, ['eval', '--config', 'c.json'], { 'c.json': JSON.stringify(config) });
  const printed = [];
  child.stdout.on('data', (piece) => printed.push(piece));
  const closed = new Promise((resolve) => child.stdout.on('close', resolve));
  const [result] = await Promise.all([ended, closed]);
  return { ...result, output: await text(printed) };
}
