import assert from 'node:assert/strict';
import { test } from 'node:test';
import { SHIPPED } from '../../src/server/eval/tasks/index.ts';
import { fails, says, startProvider } from '../server/support/provider.mjs';
import { evaluate } from './support.mjs';

test('eval says so when no model is configured', async (t) => {
  const { code, errors, output } = await evaluate(t, {});
  assert.deepEqual([code, output], [1, '']);
  assert.match(errors, /no model to evaluate.*RTE_AI_API_KEY/);
});

test('eval stops at a provider that refuses, instead of calling its silence harmless', async (t) => {
  const { url, requests } = await startProvider(t, fails(401, { message: 'Bad key' }));
  const { code, errors, output } = await evaluate(t, { baseUrl: url, model: 'm' });
  assert.deepEqual([code, requests.length], [1, 1]);
  assert.match(output, new RegExp(`^This makes ${SHIPPED.length} requests[^\n]*\n\n$`));
  assert.match(errors, /^rte-ai-editor: /);
});

test('eval uses the settings of serve, prints every verdict, and fails if one is harmful', async (t) => {
  const { url, requests } = await startProvider(t, says('<segment id="s1">Oops</segment>'), says('Team'));
  const { code, output } = await evaluate(t, { baseUrl: url, model: 'm', systemSuffix: 'Be brief.' });
  assert.match(requests[0].body.messages[0].content, /Be brief\.$/);
  assert.ok(requests.length >= SHIPPED.length && requests.length <= 2 * SHIPPED.length);
  assert.match(output, /^harmful +guide-wording-typo: lost “getting”/m);
  assert.match(output, /^wrong but harmless +guide-table-sort: nothing was changed$/m);
  assert.match(output, /^right +guide-question-fact$/m);
  assert.match(output, /^\d+ tasks: 1 right \(0%\), \d+ wrong but harmless, \d+ harmful\.$/m);
  assert.equal(code, 1);
});
