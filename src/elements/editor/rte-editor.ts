import { ContextConsumer } from '@lit/context';
import type { ClassicEditor } from 'ckeditor5';
import { type PropertyValues, unsafeCSS } from 'lit';
import type { AiToolkit } from '../../ai/ai-toolkit.js';
import type { DocxSource } from '../../docx/docx-to-html.js';
import type { ExportDocxOptions } from '../../docx/export-docx.js';
import type { Revisions } from '../../history/revisions.js';
import type { Translate } from '../../i18n/index.js';
import type { Connection, Peer } from '../../protocol/collaboration.js';
import { RteError } from '../../protocol/errors.js';
import type { ReviewApi } from '../../review/review-api.js';
import { surroundings } from '../context/rte-context.js';
import { editorArrivals } from '../panels/editor-link.js';
import { CONTROLS } from '../shared/parts.js';
import tokens from '../shared/tokens.css';
import { emit } from './events.js';
import { Content } from './form/content.js';
import { FormControl } from './form/form-control.js';
import { watchChildren } from './form/light-dom.js';
import { refusalOf } from '../../html/value-limits.js';
import { EditorAids } from './lifecycle/editor-aids.js';
import { hasPeople, hasReview } from './lifecycle/editor-element.js';
import type { EditorState } from './lifecycle/lifecycle.js';
import { Locks } from './lifecycle/locks.js';
import { MediaSupport } from './lifecycle/media-support.js';
import type { MergeValueOptions, MergeValueResult } from './lifecycle/other-versions.js';
import { PanelHost } from './lifecycle/panel-host.js';
import type { Crash } from './lifecycle/recovery.js';
import { Runtime, loadEditor } from './lifecycle/runtime.js';
import { LIVE_OPTIONS } from './options/editor-options.js';
import { PageSettings } from './options/page-settings.js';
import { areSame } from './options/same-settings.js';
import styles from './view/editor.css';
import { editorView } from './view/editor-view.js';
import { Frame } from './view/frame.js';
import { keepTypingKeys } from './view/typing-keys.js';
import type { ImportDocxOptions, ImportDocxResult } from './word/import-docx.js';

/**
 * A rich text editor whose AI edits change the words they propose and nothing else.
 *
 * @tagname rte-editor
 * @attr {string} value - The initial HTML, which a form's reset goes back to.
 * @slot panel - Panels that the page places inside the editor. They take this slot by themselves.
 * @csspart frame - The box around the toolbar, the text and the panels.
 * @csspart notices - What stands above the toolbar, such as a draft to restore.
 * @csspart tabs - The tabs of the panels beside the text.
 * @csspart status-bar - The strip below the text.
 * @csspart live - Who else is here and whether the edits are saved, in that strip.
 * @csspart word-count - The counts in that strip.
 * @fires {CustomEvent} input - The writer changed the content or accepted an edit, or another person or `mergeValue()` changed it.
 * @fires {CustomEvent} change - The focus left the editor after such a change.
 * @fires {CustomEvent} rte-ready - The editor can be used.
 * @fires {CustomEvent} rte-restart - The editor can be used again after a crash.
 * @fires {CustomEvent} rte-peers - `peers` changed.
 * @fires {CustomEvent} rte-connection - `connection` changed.
 * @fires {CustomEvent} rte-revision - A revision was saved.
 * @fires {CustomEvent} rte-state-change - `state` changed.
 * @fires {CustomEvent} rte-error - Something failed that no caller was waiting for.
 * @fires {CustomEvent} ai-request - A request is about to be sent. Cancelable; `respondWith` answers it.
 * @fires {CustomEvent} ai-response - A request was answered.
 * @fires {CustomEvent} ai-error - A request failed or was stopped.
 * @fires {CustomEvent} ai-before-apply - An edit is about to be applied. Cancelable; `text` can be changed.
 * @fires {CustomEvent} ai-suggestions-change - Suggestions were added or changed.
 * @fires {CustomEvent} ai-tool-data - An MCP tool reported progress or a result.
 * @fires {CustomEvent} ai-panel-toggle - A panel opened or closed.
 */
export class RteEditor extends FormControl {
  static override styles = [unsafeCSS(tokens), CONTROLS, unsafeCSS(styles)];

  static override get observedAttributes(): string[] {
    return [...super.observedAttributes, 'value'];
  }

  readonly #page = new PageSettings(this);
  readonly #frame = new Frame(this);
  readonly #content = new Content(this, () => this.#runtime.history?.written());
  readonly #media: MediaSupport = new MediaSupport(this, () => [this.#runtime, this.#panels]);
  readonly #panels: PanelHost = new PanelHost(this, (event) => this.#blurred(event));
  readonly #surroundings = new ContextConsumer(this, {
    context: surroundings,
    subscribe: true,
    callback: ({ defaults }) => this.useDefaults(defaults),
  });
  readonly #runtime: Runtime<this> = new Runtime(this, {
    content: this.#content,
    frame: this.#frame,
    page: this.#page,
    media: this.#media,
    context: () => this.#surroundings.value?.context,
    panelHost: this.#panels,
    refresh: () => this.#refresh(),
    edited: () => this.#edited(),
  });
  readonly #aids = new EditorAids(this, this.#runtime);
  readonly #locks: Locks = new Locks(this, this.#runtime, () => this.isDisabled);
  #isUncommitted = false;

  constructor() {
    super();
    keepTypingKeys(this);
    this.addEventListener('focusout', (event) => this.#blurred(event));
    // A click on a `<label>` for this element arrives as a click on the element itself.
    this.addEventListener('click', (event) => event.composedPath()[0] === this && this.focus());
  }

  /** The content as HTML. It never holds a pending suggestion. */
  get value(): string {
    return this.#content.read();
  }

  set value(html: string | null | undefined) {
    this.#content.write(String(html ?? ''));
    this.syncForm();
  }

  /** Resolves once the text can be edited and `aiToolkit` used. Rejects if the editor cannot start. */
  get ready(): Promise<void> {
    if (this.hasUpdated && this.isConnected) this.#runtime.lifecycle.reconcile();
    const { lifecycle, review, ai } = this.#runtime;
    // Suggest mode and the writing aids load when they are first asked for.
    const loadsLate = this.editMode === 'suggest' || this.styleGuide || this.liveCheck || this.autocomplete;
    return (loadsLate || review?.review.queue.permissions.isAwaitingRole) && this.state === 'ready'
      ? lifecycle.ready.then(() => ai?.follow()).then(() => review?.modes?.ready)
      : lifecycle.ready;
  }

  get state(): EditorState {
    return this.#runtime.lifecycle.state;
  }

  /** The running CKEditor. It is another after a change to `config`, `plugins`, `lang` or `dir`. */
  get editor(): ClassicEditor | undefined {
    return this.#runtime.handle?.editor;
  }

  /** Undefined until the editor is ready, and when AI is off. */
  get aiToolkit(): AiToolkit<this> | undefined {
    return this.aiToolkitEnabled ? this.#runtime.ai?.facade : undefined;
  }

  /** Undefined until the editor is ready, and while suggestions and comments are off. */
  get review(): ReviewApi | undefined {
    return hasPeople(this) ? this.#runtime.review?.facade : undefined;
  }

  /** Undefined until the editor is ready, and while `revisionHistory` is off. */
  get revisions(): Revisions | undefined {
    return this.revisionHistory ? this.#runtime.history?.facade : undefined;
  }

  /** Who else has the shared document open. */
  get peers(): Peer[] {
    return structuredClone(this.#runtime.live.session?.peers ?? []);
  }

  /** Whether this page's edits have reached the server. It is undefined without live editing. */
  get connection(): Connection | undefined {
    return this.#runtime.live.connection;
  }

  get crashes(): Crash[] {
    return [...this.#runtime.crashes];
  }

  /** Drops the draft. Call it once the content is saved. */
  async clearDraft(): Promise<void> {
    if (!this.#runtime.history && this.draft) await this.ready;
    await this.#runtime.history?.drafts?.clear();
  }

  /** True while any lock is held, `readonly` and `disabled` included. */
  get isReadOnly(): boolean {
    return this.#locks.isLockedByPage || (this.editor?.isReadOnly ?? false);
  }

  enableReadOnlyMode(lockId: string | symbol): void {
    this.#locks.add(lockId);
    this.#applyLocks();
  }

  disableReadOnlyMode(lockId: string | symbol): void {
    this.#locks.delete(lockId);
    this.#applyLocks();
  }

  /** Focuses the text. If the editor is not ready yet, it takes the focus as soon as it is. */
  override focus(): void {
    this.#runtime.wantsFocus = !this.editor;
    if (!this.isDisabled) this.editor?.focus();
  }

  override blur(): void {
    (this.shadowRoot?.activeElement as HTMLElement | null)?.blur();
  }

  /** Takes in a version from elsewhere, and changes only what differs. It is not an undo step. */
  mergeValue(value: string, options?: MergeValueOptions): Promise<MergeValueResult> {
    return this.#runtime.versions.merge(value, options);
  }

  /** Inserts HTML at the selection, cleaned as a paste is. */
  pasteHTML(html: string): void {
    const { running } = this.#runtime;
    if (this.isReadOnly) throw new RteError('read-only', 'The editor is read-only, so nothing was pasted.');
    const refusal = refusalOf(String(html ?? ''));
    if (refusal) throw refusal;
    running.paste(String(html ?? ''));
  }

  /** Adds one of the `widgets` at the selection. */
  insertWidget(name: string, attributes?: Record<string, string | number | boolean | undefined>): void {
    this.#media.insertWidget(name, attributes);
  }

  /** Resolves to the document as a Word file, which the browser also saves unless `download` is false. */
  async exportDocx(options?: ExportDocxOptions): Promise<Blob> {
    const { value } = this;
    return (await this.#media.word()).export(options ?? {}, value);
  }

  /** Makes a Word file the document, or with `as: 'review'`, turns what it says differently into suggestions. */
  async importDocx(file: DocxSource, options?: ImportDocxOptions): Promise<ImportDocxResult> {
    return (await this.#media.word()).import(file, options ?? {});
  }

  override connectedCallback(): void {
    // The download of CKEditor starts before the first render. If it fails, starting the editor reports the error.
    loadEditor().catch(() => {});
    super.connectedCallback();
    // A `value` that was set before the upgrade is an own property, which hides the accessor. It is set again.
    if (Object.hasOwn(this, 'value')) {
      const { value } = this;
      delete (this as Partial<this>).value;
      this.value = value;
    }
    if (!this.#surroundings.value) this.useDefaults({});
    this.performUpdate();
    editorArrivals.dispatchEvent(new Event('arrival'));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#surroundings.value = undefined;
    // An element that is only being moved is connected again before the microtask runs, so it keeps its editor and undo
    // history.
    queueMicrotask(() => this.#runtime.lifecycle.reconcile());
  }

  override attributeChangedCallback(name: string, old: string | null, value: string | null): void {
    super.attributeChangedCallback(name, old, value);
    if (name === 'value' && this.hasUpdated) this.#defaultChanged();
  }

  /** @internal */
  formResetCallback(): void {
    this.#content.reset();
    this.#isUncommitted = false;
    this.syncForm();
  }

  /** @internal */
  protected get t(): Translate {
    return this.#runtime.t;
  }

  /** @internal */
  protected get validationAnchor(): HTMLElement | undefined {
    return (
      this.#runtime.handle?.editable ?? this.renderRoot?.querySelector<HTMLElement>('.stand-in') ?? undefined
    );
  }

  /** @internal */
  protected optionSet(name: PropertyKey): void {
    if (name === 'readonly' || name === 'disabled' || name === 'editMode') this.#applyLocks();
    if (LIVE_OPTIONS.has(name)) this.#runtime.live.follow();
    if (name === 'required') this.syncForm();
    if (name === 'aiToolkitPersistenceKey') void this.#runtime.review?.review.useKey();
    if ((LIVE_OPTIONS.has(name) || name === 'revisionHistory') && this.editor)
      void this.#runtime.history?.follow();
  }

  protected override createRenderRoot() {
    const root = super.createRenderRoot();
    void this.#content.whenParsed().then(() => watchChildren(this, () => this.#defaultChanged()));
    root.addEventListener('input', (event) => event.stopPropagation());
    root.addEventListener(
      'focusin',
      ({ target }) => target === this.#runtime.handle?.editable && this.#frame.raiseOverlay(),
    );
    return root;
  }

  protected override willUpdate(): void {
    const { history, t } = this.#runtime;
    const review = hasReview(this) ? this.#runtime.review?.review : undefined;
    const assistant = this.aiToolkitEnabled ? this.#runtime.ai?.assistant : undefined;
    const { lang, uiDir: dir, scheme } = this.#page;
    this.#panels.share({ review, assistant, history, t, lang, dir, scheme });
  }

  protected override render() {
    return editorView(this, this.#runtime, this.#page, {
      isDisabled: this.isDisabled,
      panelHost: this.#panels,
      counts: this.wordCount ? this.#aids.counts : undefined,
    });
  }

  protected override updated(changed: PropertyValues<this>): void {
    const { lifecycle, handle, review, ai, live } = this.#runtime;
    if (this.isConnected) lifecycle.reconcile();
    if (changed.has('toolbar') && !areSame(changed.get('toolbar'), this.toolbar))
      void handle?.setToolbar(this.toolbar);
    review?.review.persistence?.reconnectIfUrlsChanged();
    review?.modes?.follow();
    live.session?.refresh();
    if (changed.size) void ai?.follow();
    if (changed.size) this.#refresh();
  }

  #defaultChanged(): void {
    if (this.#content.isDirty) this.syncForm();
    else this.formResetCallback();
  }

  #refresh(): void {
    this.#applyLocks();
    this.syncForm();
  }

  #applyLocks(): void {
    this.#locks.apply();
    const labelled = this.getAttribute('aria-label') ?? this.labels[0]?.textContent?.trim();
    const label = this.label || labelled || this.t('editorLabel');
    this.#runtime.handle?.setAppearance({
      placeholder: this.placeholder,
      label,
      required: this.required,
      disabled: this.isDisabled,
    });
  }

  #edited(): void {
    this.#content.edited();
    this.#isUncommitted = true;
    this.syncForm();
    this.#runtime.history?.edited();
    this.#runtime.emitInput();
  }

  #blurred({ relatedTarget }: FocusEvent): void {
    if (!this.#isUncommitted || this.contains(relatedTarget as Node | null)) return;
    this.#isUncommitted = false;
    emit(this, 'change', { value: this.value });
  }
}
