import type { Socket } from 'node:net';
import { OutgoingMessage } from '@hocuspocus/server';
import { type Server, WebSocket, WebSocketServer } from 'ws';
import type { ServerMessage } from '../../protocol/collaboration.js';
import { RteError } from '../../protocol/errors.js';
import { TransientError, failureBody } from '../errors.js';
import type { Limits } from '../options.js';
import { type Message, malformed, readMessage } from './wire.js';

/** The bytes that a page may send until its token is complete. */
const BYTES_BEFORE_TOKEN = 256 * 1024;
/** A page from which nothing has come for this many milliseconds, not even a pong, is gone. */
const SILENCE = 30_000;
/** The milliseconds that a page has to answer the closing handshake. */
const CLOSING_TIME = 1000;
/** The bytes that may wait for a slow page, besides the document itself. */
const BACKLOG = 4 * 1024 * 1024;
const [POLICY_VIOLATION, MESSAGE_TOO_BIG] = [1008, 1009];

/** `ws` closes the socket before it reports an oversized message, which would leave no time to tell the page why. */
class ExplainingSocket extends WebSocket {
  override close(code?: number, reason?: string | Buffer): void {
    if (code === MESSAGE_TOO_BIG) this.emit('oversized');
    super.close(code, reason);
  }
}

export const createSocketServer = ({ liveMessageBytes }: Required<Limits>): Server =>
  new WebSocketServer({
    noServer: true,
    clientTracking: false,
    maxPayload: liveMessageBytes,
    WebSocket: ExplainingSocket,
  });

interface Listener {
  /** Takes one message. The next one waits for the promise that it returns, if any. */
  receive(message: Message, bytes: number): void | Promise<void>;
  fail(thrown: unknown): void;
  closed(): void;
}

/** A page's WebSocket, which carries one document. It hands over messages in order, and bounds what piles up. */
export class PageSocket {
  /** The document's name as the page gave it. */
  name: string | undefined;
  isClosed = false;
  isAdmitted = false;
  #hasToken = false;
  /** The messages that came while an earlier one was being handled. The socket is paused meanwhile. */
  #waiting: Buffer[] | undefined;
  #heard = { bytes: 0, at: Date.now() };
  readonly gone: Promise<void>;

  constructor(
    private readonly webSocket: WebSocket,
    private readonly tcp: Socket,
    { liveMessageBytes }: Required<Limits>,
    private readonly listener: Listener,
  ) {
    const countBytes = () => {
      if (this.#hasToken) tcp.off('data', countBytes);
      else if (tcp.bytesRead - bytesOfRequest > BYTES_BEFORE_TOKEN) webSocket.terminate();
    };
    const bytesOfRequest = tcp.bytesRead;
    tcp.on('data', countBytes);
    webSocket.on('message', (data: Buffer) => this.#receive(data));
    webSocket.on('oversized', () => {
      const limit = liveMessageBytes.toLocaleString('en');
      const message = `The edit is over the limit of ${limit} bytes for one message. Make it smaller, or raise "limits.liveMessageBytes".`;
      listener.fail(new RteError('document-too-large', message));
    });
    webSocket.on('error', () => listener.fail(malformed('something that is no WebSocket message')));
    this.gone = new Promise((resolve) =>
      webSocket.on('close', () => {
        this.close();
        resolve();
      }),
    );
  }

  admit(mayWrite: boolean): void {
    this.isAdmitted = true;
    this.send(new OutgoingMessage(this.name!).writeAuthenticated(!mayWrite).toUint8Array());
  }

  /** Sends messages in one write. */
  send(...messages: Uint8Array[]): void {
    if (this.isClosed) return;
    this.tcp.cork();
    for (const message of messages) this.webSocket.send(message);
    this.tcp.uncork();
  }

  tell(message: ServerMessage): void {
    this.send(new OutgoingMessage(this.name!).writeStateless(JSON.stringify(message)).toUint8Array());
  }

  /** Tells the page's provider whether its update was taken, which says nothing about storage. */
  confirm(isTaken: boolean): void {
    this.send(new OutgoingMessage(this.name!).writeSyncStatus(isTaken).toUint8Array());
  }

  /** Ends the connection if the page reads too slowly. It catches up when it connects again. */
  checkBacklog(documentBytes: number): void {
    if (this.webSocket.bufferedAmount <= documentBytes + BACKLOG) return;
    this.listener.fail(
      new TransientError('out-of-sync', 'The page fell too far behind the edits of others.'),
    );
  }

  /** Ends the connection if the page is gone, and otherwise asks it for a sign of life. */
  checkAlive(): void {
    const [bytes, at] = [this.tcp.bytesRead, Date.now()];
    if (bytes > this.#heard.bytes || this.#waiting) this.#heard = { bytes, at };
    if (at - this.#heard.at < SILENCE) this.webSocket.ping();
    else this.webSocket.terminate();
  }

  /** Closes the socket, after telling the page the `error`, if there is one. */
  close(error?: RteError): void {
    if (this.isClosed) return;
    if (error && this.name !== undefined) {
      const { error: failure } = failureBody(error);
      if (this.isAdmitted) this.tell({ type: 'closing', error: failure });
      else
        this.send(
          new OutgoingMessage(this.name).writePermissionDenied(JSON.stringify(failure)).toUint8Array(),
        );
    }
    this.isClosed = true;
    this.webSocket.resume();
    this.webSocket.close(error ? POLICY_VIOLATION : undefined, error?.code.slice(0, 30));
    setTimeout(() => this.webSocket.terminate(), CLOSING_TIME).unref();
    this.listener.closed();
  }

  #receive(data: Buffer): void {
    if (this.isClosed) return;
    if (this.#waiting) return void this.#waiting.push(data);
    try {
      const { name, body } = readMessage(data);
      if (name !== (this.name ??= name)) throw malformed('a second document over one WebSocket');
      const message = body();
      this.#hasToken ||= message.type === 'token';
      const handling = this.listener.receive(message, data.length);
      if (handling) void this.#waitFor(handling);
    } catch (thrown) {
      this.listener.fail(thrown);
    }
  }

  async #waitFor(handling: Promise<void>): Promise<void> {
    const waiting: Buffer[] = (this.#waiting = []);
    this.webSocket.pause();
    await handling.catch((thrown: unknown) => this.listener.fail(thrown));
    this.#waiting = undefined;
    this.webSocket.resume();
    for (const data of waiting) this.#receive(data);
  }
}
