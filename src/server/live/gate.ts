import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { serverClosingError } from '../calls.js';
import { TransientError } from '../errors.js';
import { createRateLimit } from '../http/rate-limit.js';
import { OpenCounts } from '../open-counts.js';
import type { Member, User } from '../review/access.js';
import { documentOf } from '../review/records.js';
import { PageConnection, type Rooms } from './connection.js';
import { createSocketServer } from './page-socket.js';
import { Room } from './room.js';
import type { LiveServices } from './services.js';

/** Even a shutdown without grace has this many milliseconds to store and save what people have typed. */
const LEAST_GRACE = 1000;

/** All the live editing of one process: its connections, and a room for each document that they have open. */
export class Gate implements Rooms {
  readonly #server;
  readonly #counts: OpenCounts;
  readonly #countAttempt: (user: User) => Promise<void>;
  readonly #connections = new Set<PageConnection>();
  /** The rooms by the stored name of their document, which includes the tenant. */
  readonly #rooms = new Map<string, Room>();

  constructor(private readonly services: LiveServices) {
    const { store, limits } = services;
    const message = `You have the limit of ${limits.liveConnections} live documents open. Close a page, or raise "limits.liveConnections".`;
    this.#server = createSocketServer(limits);
    this.#counts = new OpenCounts(
      limits.liveConnections,
      () => new TransientError('too-many-connections', message),
    );
    this.#countAttempt = createRateLimit(store, 'connection', limits.reviewRequestsPerMinute);
  }

  accept(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    this.#server.handleUpgrade(request, socket, head, (webSocket) => {
      const connection = new PageConnection(webSocket, request, this.services, this);
      this.#connections.add(connection);
      void connection.socket.gone.then(() => this.#connections.delete(connection));
    });
  }

  async count(user: User): Promise<() => void> {
    await this.#countAttempt(user);
    return this.#counts.add(user);
  }

  roomOf(member: Member): Room {
    const document = documentOf(member);
    const room =
      this.#rooms.get(document) ?? new Room(this.services, member, () => this.#rooms.delete(document));
    this.#rooms.set(document, room);
    return room;
  }

  async close(grace: number): Promise<void> {
    const sockets = [...this.#connections].map(({ socket }) => socket);
    for (const socket of sockets) socket.close(serverClosingError());
    let timer;
    await Promise.race([
      Promise.all([...this.#rooms.values()].map((room) => room.drain())),
      new Promise((resolve) => (timer = setTimeout(resolve, Math.max(grace, LEAST_GRACE)))),
    ]);
    clearTimeout(timer);
    for (const room of this.#rooms.values()) room.end();
    await Promise.all(sockets.map(({ gone }) => gone));
  }
}
