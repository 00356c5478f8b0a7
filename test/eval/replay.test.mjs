import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { attempt } from '../../src/server/eval/attempt.ts';
import { judge } from '../../src/server/eval/judge.ts';
import { RteError } from '../../src/protocol/errors.ts';
import {
  delta,
  fails,
  finish,
  startProvider,
  startWithProvider,
  streams,
} from '../server/support/provider.mjs';
import { readEvents } from '../server/support/servers.mjs';
import { SETS, assertGoodEnough, replayer } from './sets.js';
import { evaluate } from './support.mjs';

/** A provider's step that streams the recorded reply in pieces, and refuses a prompt that has none. */
function replaying({ fixture }, onUnrecorded = () => {}) {
  const replay = replayer(JSON.parse(readFileSync(fixture, 'utf8')));
  return (response, { messages: [system, ...messages] }) => {
    const reply = replay({ system: system.content, messages });
    if (reply !== undefined)
      return streams(...(reply.match(/.{1,23}/gsu) ?? []).map(delta), finish())(response);
    onUnrecorded();
    fails(400, { message: 'No reply is recorded for this prompt.' })(response);
  };
}

for (const set of SETS) {
  test(`recorded replies to the ${set.name} tasks are good enough through the server`, async (t) => {
    const [results, unrecorded] = [[], []];
    const step = replaying(set, () => unrecorded.push(set.tasks[results.length].name));
    const server = await startWithProvider(t, [step]);
    for (const task of set.tasks) {
      const outcome = await attempt(task, async (request) => {
        const { response, error } = await readEvents(await server.stream(request));
        if (!response) throw new RteError('invalid-reply', error?.message ?? 'The server refused.');
        return response;
      });
      results.push([task.name, judge(task, outcome)]);
    }
    assertGoodEnough(results, unrecorded);
  });
}

test('recorded replies are good enough through the eval command', async (t) => {
  const { url } = await startProvider(t, replaying(SETS[0]));
  const { code, errors, output } = await evaluate(t, { baseUrl: url, model: 'm' });
  assert.deepEqual([code, errors], [0, ''], errors + output);
  assert.match(output, /^\d+ tasks: \d+ right \((?:9[5-9]|100)%\), \d+ wrong but harmless, 0 harmful\.$/m);
});
