// The part of Azure Key Vault's REST interface for secrets, with its challenge, paging and soft delete.
import { json } from 'node:stream/consumers';
import { createDefaultHttpClient } from '@azure/core-rest-pipeline';
import { listen } from './servers.mjs';

const TOKEN = 'stub-token';
const PAGE = 2;

/** Returns the options that point `azureKeyVault` at a stub on loopback, and the stub's state. */
export async function startKeyVault(t) {
  const stub = {
    secrets: new Map(),
    deleted: new Map(),
    tags: new Map(),
    disabled: new Set(),
    reads: 0,
    failsWith: undefined,
  };
  const bundle = (name, value) => [
    200,
    {
      id: `${vaultUrl}/secrets/${name}/1`,
      value,
      attributes: { updated: 1_790_000_000 },
      tags: stub.tags.get(name),
    },
  ];
  const refusal = (status, code) => [status, { error: { code, message: code } }];
  const found = (from, name) =>
    from.has(name) ? bundle(name, from.get(name)) : refusal(404, 'SecretNotFound');
  function move(name, from, to) {
    const answer = found(from, name);
    if (from.has(name)) to.set(name, from.get(name));
    from.delete(name);
    return answer;
  }

  async function answer(request) {
    const { pathname, searchParams } = new URL(request.url, vaultUrl);
    const [, collection, name] = pathname.split('/');
    const { secrets, deleted } = stub;
    if (stub.failsWith) return refusal(stub.failsWith, 'Forbidden');
    if (collection === 'deletedsecrets') {
      return request.method === 'POST' ? move(name, deleted, secrets) : found(deleted, name);
    }
    if (request.method === 'DELETE') return move(name, secrets, deleted);
    if (request.method === 'PUT') {
      if (deleted.has(name)) return refusal(409, 'ObjectIsDeletedButRecoverable');
      const { value, tags } = await json(request);
      // This makes a new version, which is enabled.
      stub.disabled.delete(name);
      stub.tags.set(name, tags);
      return found(secrets.set(name, value), name);
    }
    stub.reads++;
    if (stub.disabled.has(name)) {
      const message = 'Operation get is not allowed on a disabled secret.';
      return [403, { error: { code: 'Forbidden', message, innererror: { code: 'SecretDisabled' } } }];
    }
    if (name) return found(secrets, name);
    const skip = Number(searchParams.get('skip'));
    const value = [...secrets.keys()].slice(skip, skip + PAGE).map((name) => bundle(name)[1]);
    return [
      200,
      { value, nextLink: skip + PAGE < secrets.size ? `${vaultUrl}/secrets?skip=${skip + PAGE}` : null },
    ];
  }

  const origin = await listen(t, async (request, response) => {
    if (request.headers.authorization !== `Bearer ${TOKEN}`) {
      const challenge = `Bearer authorization="${vaultUrl}/tenant", resource="${vaultUrl}"`;
      return response.writeHead(401, { 'www-authenticate': challenge }).end();
    }
    const [status, body] = await answer(request);
    response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
  });
  const vaultUrl = origin.replace('http:', 'https:');

  // The SDK sends tokens only to https URLs, so its very last step is told to do without TLS.
  const http = createDefaultHttpClient();
  async function sendRequest(request) {
    const url = request.url.replace(vaultUrl, origin);
    if (!url.startsWith(origin)) throw new Error(`The SDK asked for ${url}.`);
    const response = await http.sendRequest({
      ...request,
      url,
      allowInsecureConnection: true,
      agent: undefined,
    });
    return { ...response, request };
  }
  const options = {
    vaultUrl,
    credential: { getToken: async () => ({ token: TOKEN, expiresOnTimestamp: Date.now() + 3_600_000 }) },
    clientOptions: { httpClient: { sendRequest }, disableChallengeResourceVerification: true },
  };
  return { stub, options };
}
