import { once } from 'node:events';
import type { Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { RteError, messageOf } from '../../protocol/errors.js';

/** Listens on the first of `ports` that is free, and returns it. Port 0 is any free one. */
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
