import type { IncomingMessage } from 'node:http';
import { isDeepStrictEqual } from 'node:util';
import type { WebSocket } from 'ws';
import type { Credentials } from '../../protocol/collaboration.js';
import { RteError } from '../../protocol/errors.js';
import { TransientError, toPublicError } from '../errors.js';
import { unauthorized } from '../http/guards.js';
import { logFailure } from '../log.js';
import { type Member, type User, assertMay, may, memberOf, youOf } from '../review/access.js';
import { documentOf } from '../review/records.js';
import { withoutKeyPrefix } from '../review/records.js';
import { valueFormatOf } from './file-record.js';
import { userOf } from './identity.js';
import { PageSocket } from './page-socket.js';
import { type Room, documentReplaced } from './room.js';
import { COLLABORATION_PATH, type LiveServices } from './services.js';
import { type Message, syncMessage } from './wire.js';

/** The milliseconds between two checks of a page's user, role and signs of life. */
const CHECK_INTERVAL = 3000;
/**
 * What a page may send between two checks. A message costs 1, and 1 more for every `BYTES_PER_POINT`, up to a quarter of
 * the budget. One that takes time in proportion to the document costs more.
 */
const [BUDGET, BYTES_PER_POINT] = [10_000, 4096];
const COSTS = { step1: 1000, seed: 1000, 'query-awareness': 100, refused: 20 };
/** While the store is down, only a page's latest marks are kept. A later mark stands for the earlier ones. */
const MOST_MARKS = 100;

/** What a connection needs from the process as a whole. */
export interface Rooms {
  /** Counts a new connection against its user's limits, and returns the function to call when it ends. */
  count(user: User): Promise<() => void>;
  roomOf(member: Member): Room;
}

/** One page's conversation with the server: who it is, what it may do, and what it is owed. */
export class PageConnection {
  readonly socket: PageSocket;
  #headers: Record<string, string> = {};
  #seat: { room: Room; member: Member } | undefined;
  #uncount: (() => void) | undefined;
  /** The page has answered our state vector, so its further edits build on what the server has. */
  #isInStep = false;
  /** The page has edits that it was not allowed to make, so it must not be told that they are stored. */
  #hasRefusedEdits = false;
  #knowsMarkdown = false;
  #marks: number[] = [];
  #isStoring = false;
  #spent = 0;
  /** Runs while the server waits for the token, `authorize` or `access`. */
  #deadline: NodeJS.Timeout | undefined;
  readonly #checks = setInterval(() => this.#check(), CHECK_INTERVAL).unref();

  constructor(
    webSocket: WebSocket,
    private readonly incoming: IncomingMessage,
    private readonly services: LiveServices,
    private readonly rooms: Rooms,
  ) {
    this.socket = new PageSocket(webSocket, incoming.socket, services.limits, {
      receive: (message, bytes) => this.#receive(message, bytes),
      fail: (thrown) => this.#fail(thrown),
      closed: () => this.#release(),
    });
    this.#startDeadline();
  }

  #receive(message: Message, bytes: number): void | Promise<void> {
    const cost = message.type in COSTS ? COSTS[message.type as keyof typeof COSTS] : 1;
    this.#spend(cost + Math.min(bytes / BYTES_PER_POINT, BUDGET / 4));
    if (message.type === 'close') return this.socket.close();
    // A provider may send edits and presence while it still works out its token. It sends both again afterwards.
    if (!this.#seat) return message.type === 'token' ? this.#admit(message.credentials) : undefined;
    const [{ room, member }, { socket }] = [this.#seat, this];
    switch (message.type) {
      case 'step1':
        socket.checkBacklog(room.replica.bytes);
        // The question comes before the answer, so that a page has sent all that it has when it counts as synced.
        this.#askForState(room);
        socket.send(syncMessage(socket.name!, 'step2', room.replica.missingFrom(message.bytes)));
        return room.relay.add(socket);
      case 'step2':
      case 'update':
        return this.#edit(room, member, message.bytes, message.type === 'update');
      case 'awareness':
        return room.show(socket, message.entries);
      case 'query-awareness':
        return room.relay.add(socket);
      case 'seed':
        return may(member, 'decide') ? room.offer(member, message.value, message.format) : undefined;
      case 'mark':
        this.#marks = [...this.#marks, message.mark].slice(-MOST_MARKS);
        return void this.#answerMarks(room);
      case 'headers':
        return void (this.#headers = message.headers);
      case 'token':
        return void (this.#headers = message.credentials.headers);
    }
  }

  async #admit({ headers, generation, knowsMarkdown = false }: Credentials): Promise<void> {
    const { incoming, services, socket } = this;
    [this.#headers, this.#knowsMarkdown] = [headers, knowsMarkdown];
    const user = await userOf(incoming, headers, services);
    if (socket.isClosed) return;
    const uncount = await this.rooms.count(user);
    if (socket.isClosed) return uncount();
    this.#uncount = uncount;
    const prefix = new URL(incoming.url!, 'http://localhost').searchParams.get('prefix') ?? '';
    const member = await services.reviews.enter(user, withoutKeyPrefix({ key: socket.name }, prefix));
    assertMay(member, 'read', 'open it');
    if (socket.isClosed) return;

    const room = this.rooms.roomOf(member);
    this.#seat = { room, member };
    room.seat(socket, member);
    await room.open(member);
    if (generation !== undefined && generation !== room.sync.generation) throw documentReplaced();
    this.#assertKnowsFormat(room);
    this.#stopDeadline();
    socket.admit(may(member, 'decide'));
    socket.tell({ type: 'you', you: youOf(member), document: documentOf(member) });
    if (room.fileFailure) socket.tell({ type: 'file', error: room.fileFailure });
  }

  /** A page of an earlier release would edit Markdown as HTML. `forbidden` is a code at which it locks its text. */
  #assertKnowsFormat({ replica }: Room): void {
    if (this.#knowsMarkdown || !valueFormatOf(replica.doc)) return;
    throw new RteError(
      'forbidden',
      'The document is Markdown, which this page’s editor cannot edit. Reload the page, or update rte-ai-editor.',
    );
  }

  #askForState(room: Room): void {
    this.#isInStep = false;
    this.socket.send(syncMessage(this.socket.name!, 'step1', room.replica.stateVector));
  }

  #edit(room: Room, member: Member, update: Uint8Array, isEdit: boolean): void {
    // Another page may have started the document since this one was admitted.
    this.#assertKnowsFormat(room);
    if (!may(member, 'decide')) {
      this.#spend(COSTS.refused);
      this.#hasRefusedEdits = (isEdit && this.#hasRefusedEdits) || !room.replica.contains(update);
    } else if (!isEdit) {
      room.edit(this.socket, update, false);
      this.#hasRefusedEdits = false;
    } else if (this.#isInStep) {
      // An earlier edit is skipped. It may build on offline work, and the state that the page is about to send has both.
      room.edit(this.socket, update, true);
    }
    this.#isInStep ||= !isEdit;
    this.socket.confirm(!this.#hasRefusedEdits);
    void this.#answerMarks(room);
  }

  async #answerMarks(room: Room): Promise<void> {
    if (this.#isStoring) return;
    this.#isStoring = true;
    while (this.#marks.length && this.#isInStep && !this.#hasRefusedEdits && !this.socket.isClosed) {
      const marks = this.#marks.splice(0);
      if (await room.sync.stored()) for (const mark of marks) this.socket.tell({ type: 'stored', mark });
    }
    this.#isStoring = false;
  }

  #check(): void {
    this.#spent = 0;
    this.socket.checkAlive();
    if (this.#seat && !this.#deadline)
      this.#checkMember(this.#seat).catch((thrown: unknown) => this.#fail(thrown));
  }

  async #checkMember({ room, member: before }: { room: Room; member: Member }): Promise<void> {
    const { incoming, services, socket } = this;
    this.#startDeadline();
    const user = await userOf(incoming, this.#headers, services);
    if (user.tenantId !== before.tenantId || user.userId !== before.userId) throw unauthorized();
    const member = await memberOf(user, before.key, services.access);
    assertMay(member, 'read', 'open it');
    this.#stopDeadline();
    if (socket.isClosed) return;
    this.#seat = { room, member };
    room.seat(socket, member);
    if (!isDeepStrictEqual(youOf(member), youOf(before)))
      socket.tell({ type: 'you', you: youOf(member), document: documentOf(member) });
    // The page may have the right to its edits by now. Or they were other people's, which it had from another instance.
    if (this.#hasRefusedEdits) this.#askForState(room);
  }

  #spend(cost: number): void {
    if ((this.#spent += cost) > BUDGET)
      throw new TransientError('rate-limited', 'The page sent too many messages. Try again shortly.');
  }

  #startDeadline(): void {
    const { liveAuthTimeout } = this.services.limits;
    const message = `The connection was not admitted within ${liveAuthTimeout} ms. Try again, or raise "limits.liveAuthTimeout".`;
    this.#deadline = setTimeout(
      () => this.#fail(new TransientError('connection-timeout', message)),
      liveAuthTimeout,
    );
  }

  #stopDeadline(): void {
    clearTimeout(this.#deadline);
    this.#deadline = undefined;
  }

  #fail(thrown: unknown): void {
    if (this.socket.isClosed) return;
    const error = toPublicError(thrown, 'internal-error', 'Live editing');
    const { tenantId, userId } = this.#seat?.member ?? {};
    logFailure(this.services.logger, error, { path: COLLABORATION_PATH, tenantId, userId });
    this.socket.close(error);
  }

  #release(): void {
    clearInterval(this.#checks);
    this.#stopDeadline();
    this.#uncount?.();
    this.#seat?.room.leave(this.socket);
  }
}
