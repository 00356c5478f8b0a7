// Live editing of one shared document in one element. It joins the binding, the editor, the review and the page. This
// module loads on demand.

import * as Y from 'yjs';
import type * as EditorCode from '../../../ckeditor/live/index.js';
import type { EditorHandle } from '../../../ckeditor/start.js';
import { Binding, type BoundEditor } from '../../../collaboration/binding.js';
import { type Link, ProviderLink } from '../../../collaboration/link.js';
import { Presence } from '../../../collaboration/presence.js';
import type { Decisions } from '../../../collaboration/replica.js';
import { ServerLink } from '../../../collaboration/server-link.js';
import type { Translate } from '../../../i18n/index.js';
import type { Connection, Peer } from '../../../protocol/collaboration.js';
import { RteError } from '../../../protocol/errors.js';
import { isRole } from '../../../review/permissions.js';
import type { Review } from '../../../review/review.js';
import { emit, reportError } from '../events.js';
import type { Content } from '../form/content.js';
import { refusalOf } from '../form/value-limits.js';
import type { EditorElement } from '../lifecycle/editor-element.js';
import type { VersionSupport } from '../lifecycle/version-support.js';
import { BAR_HEIGHT, LiveBar } from './live-bar.js';
import { PageValues } from './page-values.js';

export interface LiveHost {
  element: EditorElement;
  content: Content;
  versions: VersionSupport;
  /** Called when the shared document has changed the value. With `isFirst`, it has replaced the initial one. */
  remoteEdit(isFirst: boolean): void;
  /** Called when the text may have to be locked or unlocked. */
  changed(): void;
}

export interface LiveEditor {
  handle: EditorHandle;
  /** Undefined while both the AI and suggestions are off. */
  review: Review | undefined;
  t: Translate;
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
  #editor: (LiveEditor & { carets: EditorCode.PeerCarets; stop(): void }) | undefined;
  #settle!: () => void;
  #failure: RteError | undefined;
  #wasLocked = true;
  /** The suggestion that the running model change applies. */
  #applying: string | undefined;
  /** The value that the page has written in the running task. */
  #written: string | undefined;
  #presenceTimer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly host: LiveHost,
    private readonly code: typeof EditorCode,
    leftOver: string | undefined,
  ) {
    const { element, content } = host;
    this.settled = new Promise((resolve) => (this.#settle = resolve));
    this.#values = new PageValues(content.read(), leftOver);
    this.#binding = new Binding(linkFor(element), content.read());
    this.#binding.subscribe(() => this.#changed());
    this.bar = new LiveBar(element, (id) => this.#editor?.carets.reveal(id));
    content.ignores = (value) => this.#ignores(value);
  }

  get isLocked(): boolean {
    const { hasShown, mayWrite, failure } = this.#binding;
    const mode = this.#editor?.review?.queue.permissions.mode ?? 'edit';
    return !hasShown || !!failure || (!mayWrite && mode === 'edit');
  }

  attach(editor: LiveEditor): void {
    if (this.#editor?.handle === editor.handle) return;
    const { handle, review, t } = editor;
    const [binding, { model }] = [this.#binding, handle.editor];
    const stopWatching = this.code.watchEdits(handle.editor, handle.getValue, {
      edited: (undoStep, caret) => {
        const suggestion = this.#applying;
        this.#applying = undefined;
        if (this.#written === undefined) binding.publish(handle.getValue(), undoStep, { caret, suggestion });
        this.#sharePresenceSoon();
      },
      revert: (undoStep, reverting) => binding.revert(undoStep, reverting),
      reverted: () => binding.reverted(handle.getValue()),
    });
    const moved = () => this.#sharePresenceSoon();
    model.document.selection.on('change:range', moved);
    const keepAboveBar = (_event: unknown, { viewportOffset }: { viewportOffset: { bottom: number } }) =>
      void (viewportOffset.bottom += BAR_HEIGHT);
    handle.editor.editing.view.on('scrollToTheSelection', keepAboveBar);
    const carets = new this.code.PeerCarets(handle.editor, t('live.unnamed'));
    const stop = () => {
      stopWatching();
      model.document.selection.off('change:range', moved);
      handle.editor.editing.view.off('scrollToTheSelection', keepAboveBar);
      carets.destroy();
      if (review) review.live = undefined;
    };
    this.#editor = { ...editor, carets, stop };
    if (review)
      review.live = { applying: (id) => (this.#applying = id), isApplied: (id) => binding.isApplied(id) };
    this.#changed();
    binding.attach(this.#bound(editor));
  }

  /** Lets go of the editor. A crash may have cut short the report of the edit that gave it this `value`. */
  detach(value: string): void {
    if (!this.#editor) return;
    this.#binding.publish(value);
    this.#binding.attach(undefined);
    this.#editor.stop();
    this.#editor = undefined;
  }

  /** Shares a change to the value that the editor does not show, as `mergeValue()` can make. */
  publish(): void {
    if (this.#editor && this.#written === undefined) this.#binding.publish(this.host.content.read());
  }

  /** Called with each value that the page is given. */
  gaveOut(value: string): void {
    this.#values.gaveOut(value);
  }

  /** Tells the others of a new name or edit mode. */
  refresh(): void {
    this.#sharePresenceSoon();
  }

  /** Leaves the document, and returns its value unless the page has already written that of the next. */
  close(): string | undefined {
    const { content } = this.host;
    this.#editor?.review?.setLiveViewer(undefined);
    this.#editor?.stop();
    this.#editor = content.ignores = undefined;
    clearTimeout(this.#presenceTimer);
    this.#presence.use(undefined);
    this.#binding.close();
    this.bar.close();
    this.#settle();
    if (this.#written === undefined) return content.read();
    content.write(this.#written);
    return undefined;
  }

  #ignores(value: string): boolean {
    const binding = this.#binding;
    if (!binding.hasShown) {
      this.#values.setInitial((binding.initialValue = value));
      return false;
    }
    const isEdit = this.#values.isEdit(value, this.host.content.read());
    // A page that opens another document may write its value before its key, so the edit is shared a moment later.
    this.#written = value;
    queueMicrotask(() => {
      this.#written = undefined;
      this.publish();
    });
    return !isEdit;
  }

  #bound({ handle, t }: LiveEditor): BoundEditor {
    const { element, versions } = this.host;
    return {
      get value() {
        return handle.getValue();
      },
      // To change the text under an input method would cut short the word that it is composing.
      isBusy: () => handle.editor.editing.view.document.isComposing,
      show: (source, decisions) => this.#show(source, decisions),
      redo: async ({ value, base }) =>
        void (await versions.merge(value, { base, author: t('live.offlineEdits') })),
      caughtUp: (hasChanged, isFirst) => {
        this.#peersChanged();
        if (hasChanged) this.host.remoteEdit(isFirst);
      },
      report: (error) => reportError(element, error),
    };
  }

  #show(source: string, decisions: Decisions | undefined): void {
    const { handle, review } = this.#editor!;
    const check = () => {
      const refusal = refusalOf(source);
      if (refusal) throw refusal;
    };
    if (source === handle.getValue() && !decisions?.applied.length && !decisions?.unapplied.length) return;
    if (!decisions) {
      check();
      return handle.setValue(source);
    }
    this.code.noteSelection(handle.editor);
    const takeIn = () => this.code.showRemoteEdit(handle.editor, handle.getValue, source, check);
    handle.silently(() => (review ? review.receive(decisions, takeIn) : takeIn()));
  }

  #changed(): void {
    const { element } = this.host;
    const { link, hasShown } = this.#binding;
    const { viewer } = link;
    const failure = this.#binding.failure ?? link.failure;
    const connection = link.connection === 'synced' && !hasShown ? 'connecting' : link.connection;
    this.#editor?.review?.setLiveViewer(
      viewer && isRole(viewer.role) ? { ...viewer, role: viewer.role } : undefined,
    );
    if (link.awareness) this.#sharePresence();
    this.#presence.use(link.awareness);
    if (hasShown || connection === 'offline' || connection === 'refused') this.#settle();
    if (this.#wasLocked !== (this.#wasLocked = this.isLocked)) this.host.changed();
    this.bar.update({ connection, failure, hasShown, hasUnsent: !!link.unsent && !link.mayWrite });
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
    const mode = this.#editor?.review?.queue.permissions.mode ?? (link.mayWrite ? element.editMode : 'read');
    this.#presence.set({
      name: link.viewer?.name ?? element.userName,
      editMode: mode === 'read' ? 'comment' : mode,
      selection: this.#editor && this.code.ownSelection(this.#editor.handle.editor.model),
    });
  }
}
