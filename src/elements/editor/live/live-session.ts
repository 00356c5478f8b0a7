// Live editing of one shared document in one element. It joins the binding, the editor, the review and the page. This
// module loads on demand.

import * as Y from 'yjs';
import type * as EditorCode from '../../../ckeditor/live/index.js';
import { Binding } from '../../../collaboration/binding.js';
import { type Link, ProviderLink } from '../../../collaboration/link.js';
import { Presence } from '../../../collaboration/presence.js';
import { ServerLink } from '../../../collaboration/server-link.js';
import type { Connection, Peer } from '../../../protocol/collaboration.js';
import { RteError } from '../../../protocol/errors.js';
import { isRole } from '../../../review/permissions.js';
import { emit, reportError } from '../events.js';
import type { Content } from '../form/content.js';
import type { EditorElement } from '../lifecycle/editor-element.js';
import { LiveBar } from './live-bar.js';
import { LiveEditor, type RunningEditor } from './live-editor.js';
import { PageValues } from './page-values.js';

export interface LiveHost {
  element: EditorElement;
  content: Content;
  /** Called when the shared document has changed the value. With `isFirst`, it has replaced the initial one. */
  remoteEdit(isFirst: boolean): void;
  /** Called when the text may have to be locked or unlocked. */
  changed(): void;
}

/** The caret's place is sent at most this often, in milliseconds. */
const PRESENCE_INTERVAL = 100;

function linkFor(element: EditorElement): Link {
  const { collaboration, collaborationUrl, aiToolkitPersistenceKey } = element;
  if (!collaboration) {
    const url = new URL(collaborationUrl, document.baseURI).href.replace(/^http/, 'ws');
    return new ServerLink(url, aiToolkitPersistenceKey, () => element.aiToolkitHeaders);
  }
  if (collaboration.doc instanceof Y.Doc)
    return new ProviderLink(collaboration.doc, (collaboration.awareness ?? undefined) as Link['awareness']);
  throw new RteError(
    'invalid-option',
    'The "doc" of "collaboration" comes from another copy of Yjs, so the text is locked. Import Yjs from "rte-ai-editor/yjs" or "dist/cdn/yjs.js", for your provider too.',
  );
}

export class LiveSession {
  connection: Connection = 'connecting';
  peers: Peer[] = [];
  readonly bar: LiveBar;
  /** Resolves once the document is shown, or the server has turned out to be out of reach. */
  readonly settled: Promise<void>;

  readonly #binding: Binding;
  readonly #presence = new Presence(() => this.#peersChanged());
  readonly #values: PageValues;
  readonly #closing = new AbortController();
  #editor: LiveEditor | undefined;
  #settle!: () => void;
  #failure: RteError | undefined;
  #wasLocked = true;
  /** The value that the page has written in the running task. */
  #written: string | undefined;
  #presenceTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly host: LiveHost,
    private readonly code: typeof EditorCode,
  ) {
    const { element, content } = host;
    this.settled = new Promise((resolve) => (this.#settle = resolve));
    this.#values = new PageValues(content.given);
    this.#binding = new Binding(linkFor(element));
    this.#binding.subscribe(() => this.#changed());
    this.bar = new LiveBar(element, (id) => this.#editor?.carets.reveal(id));
    content.ignores = (value, isDefault) => this.#ignores(value, isDefault);
    const { signal } = this.#closing;
    addEventListener('beforeunload', (event) => this.#editor?.hold && event.preventDefault(), { signal });
  }

  get isLocked(): boolean {
    const { hasShown, mayWrite, failure } = this.#binding;
    const mode = this.#editor?.running.review?.queue.permissions.mode ?? 'edit';
    return !this.#editor || !hasShown || !!failure || (!mayWrite && mode === 'edit');
  }

  attach(running: RunningEditor): void {
    if (this.#editor?.running.handle === running.handle) return;
    const editor = (this.#editor = new LiveEditor(running, this.code, this.#binding, this.host.content, {
      isWritten: () => this.#written !== undefined,
      caughtUp: (hasChanged, isFirst) => {
        this.#peersChanged();
        if (hasChanged) this.host.remoteEdit(isFirst);
      },
      selectionMoved: () => this.#sharePresenceSoon(),
      holdChanged: () => this.#changed(),
    }));
    // The page may have written a value while the editor restarted.
    editor.publish();
    this.#changed();
    this.#binding.attach(editor);
  }

  /** Lets go of the editor, whose last content was `value`. A crash may have cut short the report of that edit. */
  detach(value: string): void {
    if (!this.#editor) return;
    if (typeof this.#editor.hold !== 'object') this.#binding.publish(value);
    this.#binding.attach(undefined);
    this.#editor.stop();
    this.#editor = undefined;
    this.#changed();
  }

  /** Shares a change to the value that the editor does not show, as `mergeValue()` can make. */
  publish(): void {
    if (this.#written === undefined) this.#editor?.publish();
  }

  /** Called with each value that the page is given in an `input` event. */
  gaveOut(value: string, isRemote: boolean): void {
    this.#values.gaveOut(value, isRemote);
  }

  /** Tells the others of a new name or edit mode. */
  refresh(): void {
    this.#sharePresenceSoon();
  }

  /** Leaves the document. With `isSwitching`, another one follows, which must not start with this one's text. */
  close(isSwitching: boolean): void {
    const { content } = this.host;
    if (this.#editor?.hold === 'source-view' && this.#written === undefined)
      this.#binding.publish(content.read());
    this.#editor?.running.review?.setLiveViewer(undefined);
    this.#editor?.stop();
    this.#editor = content.ignores = undefined;
    clearTimeout(this.#presenceTimer);
    this.#closing.abort();
    this.#presence.use(undefined);
    this.#binding.close();
    this.bar.close();
    this.#settle();
    if (this.#binding.hasShown) content.write(this.#written ?? (isSwitching ? '' : content.read()));
  }

  #ignores(value: string, isDefault: boolean): boolean {
    if (!this.#binding.hasShown) {
      this.#values.setInitial(value);
      return false;
    }
    const isEdit = this.#values.isEdit(value, this.host.content.read(), isDefault);
    // A page that opens another document may write its value before its key, so the edit is shared a moment later.
    this.#written = value;
    queueMicrotask(() => {
      this.#written = undefined;
      this.publish();
    });
    return !isEdit;
  }

  #changed(): void {
    const { element } = this.host;
    const { link, hasShown } = this.#binding;
    // Someone who is refused has no text, and must not be told that they can read it.
    const viewer = hasShown || link.connection !== 'refused' ? link.viewer : undefined;
    const hold = this.#editor?.hold;
    const failure = this.#binding.failure ?? (typeof hold === 'object' ? hold : link.failure);
    const whenSynced = !hasShown ? 'connecting' : hold ? 'saving' : 'synced';
    const connection = link.connection === 'synced' ? whenSynced : link.connection;
    this.#editor?.running.review?.setLiveViewer(
      viewer && isRole(viewer.role) ? { ...viewer, role: viewer.role } : undefined,
    );
    if (link.awareness) this.#sharePresence();
    this.#presence.use(link.awareness);
    if (hasShown || this.#binding.failure || connection === 'offline' || connection === 'refused')
      this.#settle();
    if (this.#wasLocked !== this.isLocked) {
      this.#wasLocked = this.isLocked;
      this.host.changed();
    }
    this.bar.update({
      connection,
      failure,
      hasShown,
      isHeld: !!hold,
      hasUnsent: !!link.hasUnsent && !link.mayWrite,
    });
    const isNewFailure = failure && failure.code !== this.#failure?.code && failure.code !== 'editor-crashed';
    this.#failure = failure;
    if (isNewFailure) reportError(element, failure);
    if (connection !== this.connection)
      emit(element, 'rte-connection', { connection: (this.connection = connection) });
  }

  #peersChanged(): void {
    const present = this.#presence.peers;
    // A caret is described in the text that its owner has, so it waits for the edits that came before it.
    if (!this.#binding.isBehind) this.#editor?.carets.show(present);
    const peers = present.map(({ id, name, color, editMode }) => ({ id, name, color, editMode }));
    if (JSON.stringify(peers) === JSON.stringify(this.peers)) return;
    this.bar.update({ peers: (this.peers = peers) });
    emit(this.host.element, 'rte-peers', { peers: structuredClone(peers) });
  }

  #sharePresenceSoon(): void {
    this.#presenceTimer ??= setTimeout(() => {
      this.#presenceTimer = undefined;
      this.#sharePresence();
    }, PRESENCE_INTERVAL);
  }

  #sharePresence(): void {
    const { element } = this.host;
    const { link } = this.#binding;
    const mode =
      this.#editor?.running.review?.queue.permissions.mode ?? (link.mayWrite ? element.editMode : 'read');
    this.#presence.set({
      name: link.viewer?.name ?? element.userName,
      editMode: mode === 'read' ? 'comment' : mode,
      selection: this.#editor && this.code.ownSelection(this.#editor.running.handle.editor.model),
    });
  }
}
