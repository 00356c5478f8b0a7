// Two tenants on one server. Build first, then: node demo/teams/server.mjs [PORT]
// Anyone on this machine may be either tenant, its owner or its reviewer, and an admin,
// so this is not a model for `authorize`.
// No provider is ever called: the demo resolver answers, and says whose key a model would have been paid with.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { serve } from '@hono/node-server';
import { serveStatic } from '@hono/node-server/serve-static';
import { Hono } from 'hono';
import { createAiServer, defaultResolveAction, lmdbStore, memoryVault } from '../../dist/server/index.js';

const TENANTS = ['acme', 'globex'];
const ROLES = new Map(Object.entries({ owner: 'decide', reviewer: 'suggest' }));
const NAMES = new Map(Object.entries({ owner: 'Owner', reviewer: 'Reviewer' }));
const PROVIDERS = ['openai', 'anthropic', 'azure'];
const root = fileURLToPath(new URL('../..', import.meta.url));
const directory = mkdtempSync(join(tmpdir(), 'rte-teams-'));

function authorize({ headers }) {
  const tenantId = headers.get('x-demo-tenant');
  const userId = headers.get('x-demo-user') || 'owner';
  return TENANTS.includes(tenantId) ? { tenantId, userId, name: NAMES.get(userId) } : null;
}

async function resolver(request) {
  const key = (await Promise.all(PROVIDERS.map(request.getKey))).find(Boolean);
  const payer = key ? `${request.tenantId}'s own ${key.provider} key` : "the server's fallback key";
  const response = await defaultResolveAction(request);
  return {
    ...response,
    reason: `${response.reason ?? ''} A model would have been paid with ${payer}.`.trim(),
  };
}

const ai = createAiServer({
  resolver,
  authorize,
  access: ({ userId }) => ROLES.get(userId),
  admin: { authorize: () => true },
  vault: memoryVault(),
  allowedEndpoints: ['https://*.openai.azure.com', 'https://api.groq.com/openai/v1'],
  store: lmdbStore({ directory }),
  costSink: { record: (record) => console.log('cost', JSON.stringify(record)) },
  logger: false,
});

const app = new Hono();
// With an open admin, a site that points its own name at this machine must not get in.
const isLocal = (url) => ['127.0.0.1', 'localhost'].includes(URL.parse(url)?.hostname);
app.use((c, next) => (isLocal(c.req.url) ? next() : c.text('Use localhost.', 403)));
app.all('/api/*', (c) => ai.fetch(c.req.raw));
app.get('/dist/*', serveStatic({ root }));
app.get('*', serveStatic({ root: join(root, 'demo') }));

const server = serve(
  { fetch: app.fetch, hostname: '127.0.0.1', port: Number(process.argv[2] ?? 0) },
  ({ port }) => console.log(`The teams demo is at http://127.0.0.1:${port}/teams/`),
);

server.on('upgrade', (request, socket, head) =>
  isLocal(`http://${request.headers.host}`) ? ai.upgradeHandler(request, socket, head) : socket.destroy(),
);
for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, async () => {
    await ai.close({ grace: 0 });
    rmSync(directory, { recursive: true, force: true });
    process.exit();
  });
}
