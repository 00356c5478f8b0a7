import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { chooseModels } from '../../../src/server/cli/choose-resolver.ts';
import { loadSettings } from '../../../src/server/cli/settings.ts';
import { createAiServer } from '../../../src/server/index.ts';
import { startServe } from '../support/cli.mjs';
import { folderWith } from '../support/folder.mjs';
import { says, startProvider } from '../support/provider.mjs';
import { as, byHeader, failureOf, startServer } from '../support/servers.mjs';

const modelOf = (id) => ({ id, title: id.toUpperCase(), resolver: ({ model }) => `${id} as ${model}` });
const resultOf = async (pending) => (await (await pending).json()).result;

describe('several models', () => {
  it('are listed for those who may ask, and chosen by id, the first by default', async (t) => {
    const server = await startServer(t, { models: ['a', 'b'].map(modelOf), authorize: byHeader });
    const ann = as('acme/ann');
    const { models } = await (await fetch(`${server.base}/ai/models`, ann)).json();
    assert.deepEqual(models, [
      { id: 'a', title: 'A' },
      { id: 'b', title: 'B' },
    ]);
    assert.equal((await fetch(`${server.base}/ai/models`)).status, 401);
    assert.equal(await resultOf(server.post({ prompt: 'Hi' }, ann)), 'a as a');
    assert.equal(await resultOf(server.post({ prompt: 'Hi', model: 'b' }, ann)), 'b as b');
    const { code, message } = await failureOf(server.post({ prompt: 'Hi', model: 'c' }, ann));
    assert.deepEqual([code, /"model": expected one of a, b/.test(message)], ['invalid-request', true]);
  });

  it('are not needed: a server with one resolver ignores the field, as it always has', async (t) => {
    const server = await startServer(t, { resolver: modelOf('a').resolver });
    assert.equal(await resultOf(server.post({ prompt: 'Hi', model: 'b' })), 'a as undefined');
  });

  it('must differ in their ids, and take the place of "resolver"', () => {
    assert.throws(() => createAiServer({ models: ['a', 'a'].map(modelOf) }), /same id/);
    assert.throws(() => createAiServer({ models: [modelOf('a')], resolver() {} }), /not both/);
  });

  it("come from serve's config file, where a key goes to its own provider only", async (t) => {
    const [near, far] = [await startProvider(t, says('Hi')), await startProvider(t, says('Hi'))];
    const models = [
      { id: 'quick', title: 'Quick', model: 'small', temperature: 0 },
      { id: 'local', title: 'Local', model: 'llama', baseUrl: far.url },
    ];
    const server = await startServe(
      t,
      { RTE_AI_BASE_URL: near.url, RTE_AI_API_KEY: 'near-key' },
      { models, temperature: 1 },
    );
    for (const model of [undefined, 'local']) await server.post({ prompt: 'Hi', model });
    assert.deepEqual(
      [near, far].map(({ requests: [{ body, headers }] }) => [
        body.model,
        body.temperature,
        headers.authorization,
      ]),
      [
        ['small', 0, 'Bearer near-key'],
        ['llama', 1, undefined],
      ],
    );
  });

  it('in a config file are named when something is missing', (t) => {
    for (const [top, entry, message] of [
      [
        { apiKey: 'sk-1' },
        { provider: 'anthropic' },
        /"b" in "models": The provider anthropic needs "apiKey"\.$/,
      ],
      [{ baseUrl: 'http://localhost:1' }, { apiKey: 'sk-2' }, /"b" in "models".*"baseUrl" or a "provider"/],
    ]) {
      const folder = folderWith(t, {
        'config.json': JSON.stringify({ ...top, models: [{ id: 'b', title: 'B', ...entry }] }),
      });
      const { settings } = loadSettings({ config: `${folder}/config.json` }, {}, `${folder}/.env`);
      assert.throws(() => chooseModels(settings), { code: 'invalid-config', message });
    }
  });
});
