// Picks the WebSockets of live editing from a server's upgrades. Yjs and Hocuspocus load when the first one arrives.
import type { IncomingMessage, Server } from 'node:http';
import type { Duplex } from 'node:stream';
import { RteError } from '../../protocol/errors.js';
import { toPublicError } from '../errors.js';
import { logFailure } from '../log.js';
import type { Gate } from './gate.js';
import { COLLABORATION_PATH, type LiveServices } from './services.js';

export type UpgradeHandler = (request: IncomingMessage, socket: Duplex, head: Buffer) => void;

/** The upgrades that each of our handlers takes. One HTTP server may have several, under different base paths. */
const claims = new WeakMap<object, (request: IncomingMessage) => boolean>();

export const noUpgrade = () =>
  new RteError(
    'invalid-request',
    `This route takes WebSockets. Add httpServer.on('upgrade', ai.upgradeHandler), and let any proxy pass the Upgrade header on.`,
  );

/**
 * Hands an upgrade that no listener wants back to the server as an ordinary request. Node does that itself, but only
 * until the first listener is added, and some HTTP clients offer an upgrade to HTTP/2 with every request.
 */
function decline(server: Server, request: IncomingMessage, socket: Duplex, head: Buffer): void {
  const { method, url, httpVersion, rawHeaders } = request;
  const lines = rawHeaders.flatMap((name, at) =>
    at % 2 || /^upgrade$/i.test(name) ? [] : `${name}: ${rawHeaders[at + 1]}\r\n`,
  );
  const start = Buffer.from(`${method} ${url} HTTP/${httpVersion}\r\n${lines.join('')}\r\n`, 'latin1');
  socket.unshift(Buffer.concat([start, head]));
  server.emit('encrypted' in socket ? 'secureConnection' : 'connection', socket);
}

export function createUpgrades(services: LiveServices) {
  const path = services.basePath + COLLABORATION_PATH;
  const isOwn = ({ url = '', headers }: IncomingMessage) =>
    url.split('?')[0] === path && headers.upgrade?.toLowerCase() === 'websocket';
  let loading: Promise<Gate> | undefined;
  let isClosed = false;

  async function accept(request: IncomingMessage, socket: Duplex, head: Buffer): Promise<void> {
    // Node has taken its own listener off the socket, and an error without a listener would end the process.
    socket.on('error', () => socket.destroy());
    if (!isClosed) loading ??= import('./gate.js').then(({ Gate }) => new Gate(services));
    const gate = await loading;
    if (gate && !isClosed) gate.accept(request, socket, head);
    else socket.destroy();
  }

  const handler: UpgradeHandler = (request, socket, head) => {
    if (isOwn(request)) {
      return void accept(request, socket, head).catch((thrown: unknown) => {
        logFailure(services.logger, toPublicError(thrown, 'internal-error', 'Live editing'), { path });
        socket.destroy();
      });
    }
    const { server } = socket as { server?: Server };
    const listeners = server?.listeners('upgrade') ?? [];
    const isUnwanted = listeners.every((listener) => claims.get(listener)?.(request) === false);
    if (isUnwanted && listeners.at(-1) === handler) decline(server!, request, socket, head);
  };
  claims.set(handler, isOwn);

  return {
    handler,
    async close(grace: number): Promise<void> {
      isClosed = true;
      await (await loading?.catch(() => undefined))?.close(grace);
    },
  };
}
