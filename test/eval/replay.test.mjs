import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { attempt } from '../../src/server/eval/attempt.ts';
import { VERDICTS, judge } from '../../src/server/eval/judge.ts';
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
import { SETS, assertPinnedVerdicts, replayer } from './sets.js';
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
  test(`recorded replies to the ${set.name} tasks get their pinned verdicts through the server`, async (t) => {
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
    assertPinnedVerdicts(set, results, unrecorded);
  });
}

test('recorded replies get their pinned verdicts through the eval command', async (t) => {
  const { url } = await startProvider(t, replaying(SETS[0]));
  const { code, errors, output } = await evaluate(t, { baseUrl: url, model: 'm' });
  const lines = output.matchAll(new RegExp(`^(${VERDICTS.join('|')}) +([^\\s:]+)(?:: (.*))?$`, 'gm'));
  const results = Array.from(lines, ([, verdict, name, why]) => [name, { verdict, reasons: why && [why] }]);
  assert.equal(errors, '');
  assertPinnedVerdicts(SETS[0], results);
  assert.equal(code, 0, output);
  assert.match(output, /^(\d+) tasks: \1 right \(100%\), 0 wrong but harmless, 0 harmful\.$/m);
});
