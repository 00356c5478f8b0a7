// The link to our own server: one WebSocket that is opened again whenever it is lost, and the copy in IndexedDB.

import { HocuspocusProvider } from '@hocuspocus/provider';
import type { Awareness } from 'y-protocols/awareness';
import * as Y from 'yjs';
import type { Connection, Credentials, PageMessage, ServerMessage } from '../protocol/collaboration.js';
import { type RteError, asRteError } from '../protocol/errors.js';
import { type HeadersOption, errorIn } from '../protocol/http.js';
import { Observable } from '../protocol/observable.js';
import type { Link, LiveViewer } from './link.js';
import { OfflineCopy } from './offline-copy.js';
import type { OutsideEdits } from './outside-edits.js';
import { generationOf, sourceOf } from './shared-document.js';
import type { SharedFormat } from './text/shared-source.js';

/** With these errors the server lets the user do nothing, so the text is locked. */
const LOCKING = /^(?:unauthorized|forbidden|origin-not-allowed|host-not-allowed)$/;
/** These are refusals too, but the text stays open, since undoing the last edit may be the way out. */
const REFUSING = /^(?:document-too-large|invalid-request)$/;

// All of these are in milliseconds.
const [FIRST_RETRY, LONGEST_RETRY] = [250, 5000];
/** How long an edit may wait to be stored before the page counts as offline. */
const PATIENCE = 5000;
/** How often fresh headers are sent. The answer to the mark that goes with them shows that the connection is alive. */
const HEARTBEAT = 15_000;

/** The stock provider sends each person's presence back to the server, which costs the square of their number. */
class Provider extends HocuspocusProvider {
  override awarenessUpdateHandler(change: unknown, origin: unknown): void {
    if (origin !== this) super.awarenessUpdateHandler(change, origin);
  }
}

function parsed(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

export class ServerLink extends Observable implements Link {
  doc = new Y.Doc();
  isCurrent = false;

  readonly #copy: OfflineCopy;
  readonly #stop = new AbortController();
  #provider: Provider | undefined;
  /** The number of local edits, and how many of them the server has been asked about and has stored. */
  #marks = { made: 0, asked: 0, stored: 0 };
  /** Whether an attempt to connect has failed, or an answer is overdue, since the last sign of life. */
  #isOffline = false;
  #refusal: RteError | undefined;
  #saveFailure: RteError | undefined;
  #retries = 0;
  #retryTimer: ReturnType<typeof setTimeout> | undefined;
  #overdueTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly url: string,
    private readonly key: string,
    private readonly headers: () => HeadersOption | null,
  ) {
    super();
    this.#copy = new OfflineCopy(key, () => this.notify());
    const { signal } = this.#stop;
    for (const type of ['online', 'offline'])
      addEventListener(type, () => this.#networkChanged(type), { signal });
    addEventListener('pagehide', () => this.#keepAll(), { signal });
    addEventListener('beforeunload', (event) => this.#isAtRisk && event.preventDefault(), { signal });
    const heartbeat = setInterval(() => void this.#sendHeaders(), HEARTBEAT);
    signal.addEventListener('abort', () => clearInterval(heartbeat));
    this.#use(this.doc);
    void this.#connect();
  }

  get awareness(): Awareness | undefined {
    return this.#provider?.awareness ?? undefined;
  }

  get connection(): Connection {
    if (this.#refusal) return 'refused';
    if (this.#isOffline) return 'offline';
    if (!this.isCurrent || (!this.#marks.stored && this.#copy.base === undefined)) return 'connecting';
    return this.#marks.stored < this.#marks.made ? 'saving' : 'synced';
  }

  /** Without a connection, this is who the user was when they last had one. */
  get viewer(): LiveViewer | undefined {
    return LOCKING.test(this.#refusal?.code ?? '')
      ? { ...this.#copy.viewer, role: 'read' }
      : this.#copy.viewer;
  }

  get mayWrite(): boolean {
    return this.viewer?.role === 'decide';
  }

  get failure(): RteError | undefined {
    return (
      this.#refusal ??
      this.#saveFailure ??
      (this.#isAtRisk && this.#isOffline ? this.#copy.failure : undefined)
    );
  }

  get mayShow(): boolean {
    return this.isCurrent || (this.#isOffline && !LOCKING.test(this.#refusal?.code ?? ''));
  }

  get hasUnsent(): boolean {
    return this.#copy.hasUnsent;
  }

  seed(value: string, format: SharedFormat): void {
    this.#send({ type: 'seed', value, ...(format === 'markdown' && { format }) });
  }

  editing(source: string): void {
    this.#copy.base ??= source;
  }

  mergeUnsent(merge: (edits: OutsideEdits) => boolean): void {
    this.#copy.mergeUnsent(merge);
  }

  close(): void {
    this.#stop.abort();
    this.#keepAll();
    this.#disconnect();
  }

  /** Whether there are edits that neither the server nor the browser has stored. */
  get #isAtRisk(): boolean {
    return this.#copy.base !== undefined && !!this.#copy.failure;
  }

  #use(doc: Y.Doc): void {
    this.doc = doc;
    doc.on('update', (update, origin) => {
      if (origin === this.#copy) return;
      const [generation, isOwn] = [generationOf(doc), !(origin instanceof Provider)];
      if (generation && doc === this.doc) this.#copy.add(doc, generation, update, isOwn);
      if (!isOwn) return;
      this.#marks.made++;
      if (!this.isCurrent || this.#isOffline) this.#keepAll();
      // The provider listens too, and the mark must follow its update.
      queueMicrotask(() => this.#ask());
      this.notify();
    });
    this.notify();
  }

  #keepAll(): void {
    const generation = generationOf(this.doc);
    this.#copy.flush();
    if (generation) this.#copy.keepBase(generation);
  }

  async #currentHeaders(): Promise<Record<string, string>> {
    const option = this.headers();
    return Object.fromEntries(new Headers((typeof option === 'function' ? await option() : option) ?? {}));
  }

  async #connect(): Promise<void> {
    clearTimeout(this.#retryTimer);
    this.#retryTimer = undefined;
    try {
      // The copy is read before each attempt, since another tab may have added edits that it could not send.
      await this.#copy.load(this.doc);
      const headers = await this.#currentHeaders();
      if (this.#stop.signal.aborted || this.#provider) return;
      // The presence of a new connection starts afresh, which the others accept only under a new id. It is safe to
      // change, because edits are made in a replica and never under this document's own id.
      this.doc.clientID = new Y.Doc().clientID;
      const whileCurrent =
        <Event>(handle: (event: Event) => void) =>
        (event: Event) =>
          void (provider === this.#provider && handle(event));
      const provider: Provider = new Provider({
        url: this.url,
        name: this.key,
        document: this.doc,
        token: () =>
          JSON.stringify({
            headers,
            generation: generationOf(this.doc),
            knowsMarkdown: true,
          } satisfies Credentials),
        onSynced: whileCurrent(() => this.#synced()),
        onStateless: whileCurrent(({ payload }) =>
          this.#received(parsed(payload) as ServerMessage | undefined),
        ),
        onAuthenticationFailed: whileCurrent(({ reason }) => this.#lost(errorIn(parsed(reason)))),
        onClose: whileCurrent(() => this.#lost()),
      });
      this.#provider = provider;
      this.#watch();
      this.notify();
    } catch (thrown) {
      this.#lost(asRteError(thrown, 'network-error', 'The connection could not be opened'));
    }
  }

  #synced(): void {
    this.isCurrent = true;
    // The provider has just sent whatever the server lacked, which may be edits from an earlier visit.
    this.#marks = { made: 1, asked: 0, stored: 0 };
    this.#ask();
    this.notify();
  }

  #send(message: PageMessage): void {
    if (this.isCurrent) this.#provider?.sendStateless(JSON.stringify(message));
  }

  /** Asks the server to say when it has stored the edits so far. One question is open at a time. */
  #ask(): void {
    const marks = this.#marks;
    if (!this.isCurrent || marks.asked > marks.stored || marks.made === marks.stored) return;
    this.#send({ type: 'mark', mark: (marks.asked = marks.made) });
    this.#watch();
  }

  /** Shows the page as offline if no answer comes. The connection stays, since a large edit may just be slow. */
  #watch(): void {
    clearTimeout(this.#overdueTimer);
    this.#overdueTimer = setTimeout(() => {
      this.#isOffline = true;
      this.#keepAll();
      this.notify();
    }, PATIENCE);
  }

  async #sendHeaders(): Promise<void> {
    const headers = this.isCurrent && (await this.#currentHeaders().catch(() => undefined));
    if (headers) this.#send({ type: 'headers', headers });
    this.#send({ type: 'mark', mark: this.#marks.stored });
  }

  #received(message: ServerMessage | undefined): void {
    if (message?.type === 'closing') return this.#lost(errorIn(message));
    if (message?.type === 'file') this.#saveFailure = message.error && errorIn(message);
    if (message?.type === 'you') {
      // Edits that the server has turned down would stay in this copy alone, for ever.
      const hasLostRole = this.#copy.viewer?.role === 'decide' && message.you.role !== 'decide';
      if (hasLostRole) this.#startAfresh();
      this.#copy.setViewer({ ...message.you, owner: `${message.document} ${message.you.userId ?? ''}` });
    }
    if (message?.type === 'stored' && message.mark > this.#marks.stored) {
      clearTimeout(this.#overdueTimer);
      this.#marks.stored = message.mark;
      this.#isOffline = false;
      this.#refusal = undefined;
      this.#retries = 0;
      if (message.mark === this.#marks.made) this.#copy.dropBase();
      this.#ask();
    }
    this.notify();
  }

  /** Gives up the page's copy, and asks the server for the document again. */
  #startAfresh(): void {
    this.#disconnect();
    this.#copy.discard(sourceOf(this.doc));
    this.#use(new Y.Doc());
    void this.#connect();
  }

  #lost(error?: RteError): void {
    if (this.#stop.signal.aborted) return;
    if (error?.code === 'document-replaced' && generationOf(this.doc)) return this.#startAfresh();
    this.#disconnect();
    this.#isOffline = true;
    if (error && (LOCKING.test(error.code) || REFUSING.test(error.code))) this.#refusal = error;
    this.#keepAll();
    // The random part keeps the pages from all returning at once when a server restarts.
    const delay = Math.min(LONGEST_RETRY, FIRST_RETRY * 2 ** this.#retries++) * (0.5 + Math.random() / 2);
    this.#retryTimer = setTimeout(() => void this.#connect(), delay);
    this.notify();
  }

  #disconnect(): void {
    const provider = this.#provider;
    [this.#provider, this.isCurrent, this.#saveFailure] = [undefined, false, undefined];
    for (const timer of [this.#retryTimer, this.#overdueTimer]) clearTimeout(timer);
    provider?.destroy();
  }

  /** A socket may take half a minute to notice that its network is gone. A server on this machine is still there. */
  #networkChanged(type: string): void {
    this.#retries = 0;
    if (type === 'offline' && this.#provider) this.#lost();
    else if (this.#retryTimer) void this.#connect();
  }
}
