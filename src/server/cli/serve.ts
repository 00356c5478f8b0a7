import { once } from 'node:events';
import { type Server, createServer } from 'node:http';
import { type AddressInfo, isIPv6 } from 'node:net';
import { RteError, messageOf } from '../../protocol/errors.js';
import { Webhooks } from '../companion/webhooks.js';
import { createAiServer } from '../create-server.js';
import { createLogger } from '../log.js';
import { packageRoot } from '../package-root.js';
import { infoOf } from '../resolver-info.js';
import { chooseModels, chooseResolver } from './choose-resolver.js';
import { demoSite } from './demo-site.js';
import { IMAGES_PATH, folderImages } from './folder-images.js';
import type { Settings } from './settings.js';
import { teamOptions } from './team.js';

/** Without `--port`, the first free one of these ports is used. With 0, the operating system picks any free port. */
const PORTS_TO_TRY = [8080, 8081, 8082, 8083, 8084, 0];
/** The milliseconds that a shutdown allows for the last events to reach their pages before connections are closed. */
const FLUSH_TIME = 250;

interface Serving {
  /** The message to print at the start, with the server's address and its AI provider. */
  summary: string;
  close: (options?: { grace?: number }) => Promise<void>;
}

/** Listens on the first of the given ports that is free, and returns its number. Port 0 stands for any free port. */
export async function listen(server: Server, host: string, [port, ...others]: number[]): Promise<number> {
  try {
    await once(server.listen(port, host), 'listening');
    return (server.address() as AddressInfo).port;
  } catch (thrown) {
    const isTaken = (thrown as NodeJS.ErrnoException).code === 'EADDRINUSE';
    if (isTaken && others.length) return listen(server, host, others);
    throw new RteError(
      'listen-failed',
      isTaken
        ? `Port ${port} is in use. Choose another with --port.`
        : `Cannot listen on ${host}, port ${port}: ${messageOf(thrown)}. Check --host and --port.`,
    );
  }
}

export async function serve(settings: Settings): Promise<Serving> {
  const { host, allowedOrigins, allowedEndpoints, devMode, healthProbe, limits, mcpServers } = settings;
  const models = chooseModels(settings);
  const resolver = models[0]?.resolver ?? chooseResolver(settings);
  const plain = { allowedOrigins, allowedEndpoints, devMode, healthProbe, limits, mcpServers };
  const team = await teamOptions(settings);
  const { webhookUrl, jwtSecret } = settings;
  const webhooks = webhookUrl ? new Webhooks(webhookUrl, jwtSecret!, createLogger(undefined)) : undefined;
  const ai = createAiServer({
    ...(webhooks && { onEvent: (event) => webhooks.send(event) }),
    ...plain,
    ...team,
    ...(models.length ? { models } : { resolver }),
  });
  const site = demoSite(packageRoot());
  // The folder's images are served only if no token is required, because a browser sends no token with an `<img>`
  // request.
  const images = settings.documents && !team.authorize ? folderImages(settings.documents) : site;
  const server = createServer((request, response) => {
    if (request.url?.startsWith('/api/')) ai.nodeHandler(request, response);
    else if (settings.documents && request.url === '/')
      response.writeHead(302, { Location: '/documents/' }).end();
    else if (request.url?.startsWith(IMAGES_PATH)) void images(request, response);
    else void site(request, response);
  });
  server.on('upgrade', ai.upgradeHandler);
  const ports = settings.port === undefined ? PORTS_TO_TRY : [settings.port];
  const port = await listen(server, host, ports).catch(async (error: unknown) => {
    // The AI server is closed, because its open connection to Redis would keep the process alive.
    await ai.close();
    throw error;
  });
  const closed = once(server, 'close');

  const { provider, model } = infoOf(resolver);
  const at = settings.baseUrl && !models.length ? ` at ${new URL(settings.baseUrl).host}` : '';
  const others = models.length > 1 ? `, and ${models.length - 1} more to pick from` : '';
  const answers =
    provider === 'demo'
      ? 'demo (fixed rules; set RTE_AI_API_KEY in .env for a model)'
      : `${provider}, model ${model}${at}`;
  const address = `http://${isIPv6(host) ? `[${host}]` : host}:${port}/`;
  const agents = settings.documents
    ? `\nIt has the documents in ${settings.documents}, and agents connect to ${address}api/mcp`
    : '';
  return {
    summary: `rte-ai-editor is at ${address} with provider ${answers}${others}${agents}`,
    async close(options) {
      server.close();
      await ai.close(options);
      const timer = setTimeout(() => server.closeAllConnections(), FLUSH_TIME);
      await Promise.all([closed, webhooks?.close(options?.grace)]);
      clearTimeout(timer);
    },
  };
}
