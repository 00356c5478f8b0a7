import * as Y from 'yjs';
import { generationOf, seed } from '../../collaboration/shared-document.js';
import type { Failure } from '../../protocol/collaboration.js';
import { RteError } from '../../protocol/errors.js';
import type { ValueFormat } from '../../protocol/types.js';
import { failureBody, toPublicError } from '../errors.js';
import { logFailure } from '../log.js';
import { type Member, may } from '../review/access.js';
import { documentOf } from '../review/records.js';
import { momentOf, rowOf } from './file-record.js';
import { FileSync } from './file-sync.js';
import type { PageSocket } from './page-socket.js';
import { RoomPresence } from './presence.js';
import { Relay } from './relay.js';
import { ServerReplica, documentTooLarge } from './replica.js';
import type { LiveServices } from './services.js';
import { StoreSync } from './store-sync.js';
import type { AwarenessEntry } from './wire.js';

const HEARTBEAT_INTERVAL = 5000;
/** The milliseconds for which an empty room keeps trying to store and save. */
const LONGEST_DRAIN = 600_000;

export const documentReplaced = () =>
  new RteError('document-replaced', 'The shared document was deleted or replaced since this page loaded it.');

/** One document that is open in this process, with the pages that have it open. */
export class Room {
  readonly replica: ServerReplica;
  readonly relay: Relay;
  readonly sync: StoreSync;
  /** Why `documents.save` fails, while it does. */
  fileFailure: Failure | undefined;
  readonly #document: string;
  readonly #members = new Map<PageSocket, Member>();
  readonly #presence = new RoomPresence();
  readonly #file: FileSync | undefined;
  readonly #heartbeat: NodeJS.Timeout;
  /** The last user who edited, or else one who came. The file is saved in their name once everyone has left. */
  #lastMember: Member;
  #loading: Promise<void> | undefined;
  #draining: Promise<void> | undefined;
  #drainTimer: NodeJS.Timeout | undefined;
  #isEditedSinceDrain = false;
  #isEnded = false;

  constructor(
    private readonly services: LiveServices,
    first: Member,
    private readonly onEnd: () => void,
  ) {
    const { store, library, limits } = services;
    const [{ live }, document] = [store, (this.#document = documentOf(first))];
    const replica = (this.replica = new ServerReplica(limits.liveDocumentBytes));
    this.#lastMember = first;
    this.relay = new Relay(replica, this.#presence);
    const sync = (this.sync = new StoreSync(live, document, replica, this.#presence, {
      received: (change) => this.#spread(change),
      replaced: () => this.end(documentReplaced()),
      failed: (thrown) => this.#log(toPublicError(thrown, 'internal-error', 'Live editing')),
    }));
    if (library?.canSave) {
      const [caller, report] = [() => this.#caller(), (error?: RteError) => this.#reportFile(error)];
      this.#file = new FileSync({ live, library, document, replica, sync, caller, report });
    }
    this.#heartbeat = setInterval(() => {
      if (!this.#members.size) return;
      sync.heartbeat();
      this.relay.flush(true);
    }, HEARTBEAT_INTERVAL).unref();
  }

  /** Adds a page, or notes that its member has changed. */
  seat(page: PageSocket, member: Member): void {
    clearTimeout(this.#drainTimer);
    this.#members.set(page, member);
    if (!may(this.#lastMember, 'decide')) this.#lastMember = member;
  }

  /** Catches up with the store, and starts the document from `documents.load` if the store has none. */
  async open(member: Member): Promise<void> {
    await this.sync.exchange();
    if (this.sync.generation || this.#isEnded) return;
    await (this.#loading ??= this.#load(member).finally(() => (this.#loading = undefined)));
  }

  /** Starts the document with a page's initial value, unless it has begun already or its file has appeared. */
  async offer(member: Member, value: string, format?: ValueFormat): Promise<void> {
    if (!this.sync.generation) await this.open(member);
    if (!this.sync.generation)
      await (this.#loading ??= this.#seed(value, '', format).finally(() => (this.#loading = undefined)));
  }

  edit(page: PageSocket, update: Uint8Array, isEdit: boolean): void {
    const change = this.replica.accept(update, isEdit);
    if (!change) return;
    this.#lastMember = this.#members.get(page)!;
    this.#isEditedSinceDrain = true;
    this.sync.add(change);
    this.#spread(change, page);
  }

  show(page: PageSocket, entries: AwarenessEntry[]): void {
    if (!this.#presence.update(page, this.#members.get(page)!, entries)) return;
    this.relay.send();
    this.sync.presenceChanged();
  }

  leave(page: PageSocket): void {
    if (!this.#members.delete(page) || this.#isEnded) return;
    this.#presence.remove(page);
    this.relay.remove(page);
    this.sync.presenceChanged();
    if (this.#members.size) return;
    this.#drainTimer = setTimeout(() => this.end(), LONGEST_DRAIN).unref();
    void this.drain();
  }

  /** Stores and saves everything, and then ends the room, unless someone has come meanwhile. */
  drain(): Promise<void> {
    return (this.#draining ??= this.#drain().finally(() => (this.#draining = undefined)));
  }

  /** Ends the room at once. Pages that are still here are told `why`. */
  end(why?: RteError): void {
    if (this.#isEnded) return;
    this.#isEnded = true;
    clearInterval(this.#heartbeat);
    clearTimeout(this.#drainTimer);
    this.sync.stop();
    this.#file?.stop();
    this.onEnd();
    for (const page of this.#members.keys()) page.close(why);
  }

  async #drain(): Promise<void> {
    const isEmpty = () => !this.#members.size;
    do {
      this.#isEditedSinceDrain = false;
      if (this.sync.generation) await this.sync.stored();
      await this.#file?.finish(isEmpty);
      if (isEmpty()) await this.sync.leave();
    } while (isEmpty() && this.#isEditedSinceDrain && !this.#isEnded);
    if (isEmpty()) this.end();
    else this.sync.heartbeat();
  }

  async #load(member: Member): Promise<void> {
    const file = await this.services.library?.find(member);
    if (file) await this.#seed(file.html!, file.version, file.valueFormat);
  }

  /** Every instance may get this far at once. The store keeps the first seed, and all then read that one. */
  async #seed(source: string, version: string, format?: ValueFormat): Promise<void> {
    const { store, library, limits } = this.services;
    const doc = new Y.Doc();
    if (source.length <= limits.liveDocumentBytes) seed(doc, source, format);
    const [generation, update] = [generationOf(doc), Y.encodeStateAsUpdate(doc)];
    if (!generation || update.length > limits.liveDocumentBytes)
      throw documentTooLarge(limits.liveDocumentBytes);
    if (this.#isEnded) return;
    await store.live.create(
      this.#document,
      generation,
      update,
      library && rowOf({ version, saved: momentOf(doc) }),
    );
    await this.sync.exchange();
  }

  #spread(change: Uint8Array | undefined, author?: PageSocket): void {
    this.relay.send(change, author);
    if (change) this.#file?.edited();
  }

  /** Someone who is here and may edit comes first, since the last writer may have lost their role. */
  #caller(): Member {
    const writers = [...this.#members.values()].filter((member) => may(member, 'decide'));
    return writers.find(({ userId }) => userId === this.#lastMember.userId) ?? writers[0] ?? this.#lastMember;
  }

  #reportFile(error: RteError | undefined): void {
    if (error?.message === this.fileFailure?.message) return;
    if (error) this.#log(error);
    this.fileFailure = error && failureBody(error).error;
    for (const page of this.#members.keys())
      if (page.isAdmitted) page.tell({ type: 'file', error: this.fileFailure });
  }

  #log(error: RteError): void {
    logFailure(this.services.logger, error, { job: 'live editing', tenantId: this.#lastMember.tenantId });
  }
}
