import { ContextProvider } from '@lit/context';
import type { ClassicEditor } from 'ckeditor5';
import { type PropertyValues, html, nothing, unsafeCSS } from 'lit';
import type { EditorHandle } from '../../editor/start.js';
import { type Translate, loadStrings, translator, uiLanguageOf } from '../../i18n/index.js';
import { RteError, asRteError } from '../../protocol/errors.js';
import type { AiToolkit } from '../../toolkit/ai-toolkit.js';
import { editorArrivals, editorLink } from '../shared/editor-link.js';
import tokens from '../shared/tokens.css';
import type { AiSupport } from './ai-support.js';
import { Content } from './content.js';
import styles from './editor.css';
import { emit, reportError } from './events.js';
import { FormControl } from './form-control.js';
import { Frame } from './frame.js';
import { type EditorState, Lifecycle } from './lifecycle.js';
import { PageSettings } from './page-settings.js';
import { areSame } from './same-settings.js';
import { refusalOf } from './value-limits.js';

/** The options that CKEditor reads only when it starts. */
type Settings = Pick<RteEditor, 'config' | 'plugins' | 'licenseKey' | 'strings' | 'aiToolkitEnabled'> &
  Pick<PageSettings, 'lang' | 'dir'>;

const OWN_LOCK = 'rte-editor';

/**
 * A rich text editor whose AI edits change the words they propose and nothing else.
 *
 * @tagname rte-editor
 * @attr {string} value - The initial HTML, which a form's reset goes back to.
 * @slot panel - Panels that the page places inside the editor. They take this slot by themselves.
 * @csspart frame - The box around the toolbar, the text and the panels.
 * @csspart status-bar - The strip below the text.
 * @fires {CustomEvent} input - The writer changed the content, or accepted an edit.
 * @fires {CustomEvent} change - The focus left the editor after such a change.
 * @fires {CustomEvent} rte-ready - The editor can be used.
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
  static override styles = [unsafeCSS(tokens), unsafeCSS(styles)];

  static override get observedAttributes(): string[] {
    return [...super.observedAttributes, 'value'];
  }

  /** @internal */
  protected t: Translate = translator();
  readonly #page = new PageSettings(this);
  readonly #frame = new Frame(this);
  readonly #content = new Content(this);
  readonly #link = new ContextProvider(this, { context: editorLink });
  readonly #locks = new Set<string | symbol>();
  /** The tags of the panels that the page has placed itself. */
  readonly #placed: string[] = [];
  readonly #lifecycle = new Lifecycle<Settings>({
    wanted: () => this.#settings(),
    start: (settings) => this.#start(settings),
    stop: () => this.#stop(),
    changed: (state) => this.#announce(state),
    failed: (error) => reportError(this, error),
  });
  #handle: EditorHandle | undefined;
  #ai: AiSupport<this> | undefined;
  #isUncommitted = false;
  #wantsFocus = false;

  constructor() {
    super();
    this.addEventListener('focusout', (event) => this.#blurred(event));
    // A `<label>` clicks the element itself.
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
    if (this.hasUpdated && this.isConnected) this.#lifecycle.reconcile();
    return this.#lifecycle.ready;
  }

  get state(): EditorState {
    return this.#lifecycle.state;
  }

  /** The running CKEditor. It is another after a change to `config`, `plugins`, `lang` or `dir`. */
  get editor(): ClassicEditor | undefined {
    return this.#handle?.editor;
  }

  /** Undefined until the editor is ready, and when AI is off. */
  get aiToolkit(): AiToolkit<this> | undefined {
    return this.aiToolkitEnabled ? this.#ai?.facade : undefined;
  }

  /** True while any lock is held, `readonly` and `disabled` included. */
  get isReadOnly(): boolean {
    return this.#isLocked || (this.editor?.isReadOnly ?? false);
  }

  enableReadOnlyMode(lockId: string | symbol): void {
    this.#locks.add(checkedLock(lockId));
    this.#applyLocks();
  }

  disableReadOnlyMode(lockId: string | symbol): void {
    this.#locks.delete(checkedLock(lockId));
    this.#applyLocks();
  }

  /** Before the editor is ready, it takes the focus once it is. */
  override focus(): void {
    this.#wantsFocus = !this.#handle;
    if (!this.isDisabled) this.editor?.focus();
  }

  override blur(): void {
    (this.shadowRoot?.activeElement as HTMLElement | null)?.blur();
  }

  /** Inserts HTML at the selection, cleaned as a paste is. */
  pasteHTML(html: string): void {
    if (!this.#handle)
      throw new RteError('not-ready', 'The editor is not running. Wait for its "ready" promise first.');
    if (this.isReadOnly) throw new RteError('read-only', 'The editor is read-only, so nothing was pasted.');
    const refusal = refusalOf(String(html ?? ''));
    if (refusal) throw refusal;
    this.#handle.paste(String(html ?? ''));
  }

  override connectedCallback(): void {
    super.connectedCallback();
    // A `value` set before the upgrade hides the accessor.
    if (Object.hasOwn(this, 'value')) {
      const { value } = this;
      delete (this as Partial<this>).value;
      this.value = value;
    }
    this.performUpdate();
    editorArrivals.dispatchEvent(new Event('arrival'));
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    // An element that is only being moved is back by then, and keeps its editor and undo history.
    queueMicrotask(() => this.#lifecycle.reconcile());
  }

  override attributeChangedCallback(name: string, old: string | null, value: string | null): void {
    super.attributeChangedCallback(name, old, value);
    if (name === 'value' && this.hasUpdated && !this.#content.isDirty) this.formResetCallback();
  }

  /** @internal */
  formResetCallback(): void {
    this.#content.reset();
    this.#isUncommitted = false;
    this.syncForm();
  }

  /** @internal */
  protected get validationAnchor(): HTMLElement | undefined {
    return this.#handle?.editable ?? this.renderRoot?.querySelector<HTMLElement>('.stand-in') ?? undefined;
  }

  /** @internal */
  protected optionSet(name: PropertyKey): void {
    if (name === 'readonly' || name === 'disabled') this.#applyLocks();
    if (name === 'required') this.syncForm();
    if (name === 'aiToolkitPersistenceKey') void this.#ai?.toolkit.useKey();
  }

  protected override createRenderRoot() {
    const root = super.createRenderRoot();
    root.addEventListener('input', (event) => event.stopPropagation());
    root.addEventListener(
      'focusin',
      ({ target }) => target === this.#handle?.editable && this.#frame.raiseOverlay(),
    );
    return root;
  }

  protected override willUpdate(): void {
    const toolkit = this.aiToolkitEnabled ? this.#ai?.toolkit : undefined;
    const { lang, scheme } = this.#page;
    const known = this.#link.value;
    if (
      known &&
      known.toolkit === toolkit &&
      known.t === this.t &&
      known.lang === lang &&
      known.scheme === scheme
    )
      return;
    const claim = (tag: string) => {
      this.#placed.push(tag);
      this.requestUpdate();
      return () => (this.#placed.splice(this.#placed.indexOf(tag), 1), this.requestUpdate());
    };
    this.#link.setValue({
      editor: this,
      toolkit,
      t: this.t,
      lang,
      scheme,
      claim,
      blurred: (event) => this.#blurred(event),
    });
  }

  protected override render() {
    const ai = this.#handle && this.aiToolkitEnabled ? this.#ai : undefined;
    const sheets =
      typeof this.contentCss === 'string' ? (this.contentCss.match(/\S+/g) ?? []) : this.contentCss;
    return html`${sheets.map((url) => html`<link rel="stylesheet" href=${url.replace(/,$/, '')} />`)}
      <div class="root" data-scheme=${this.#page.scheme}>
        <div class="frame" part="frame" ?data-disabled=${this.isDisabled} ?data-side=${ai?.hasSidePanel}>
          <div class="main">
            <div class="mount"></div>
            ${this.#handle ? nothing : this.#standIn()} ${ai?.statusBar.render(this.t)}
          </div>
          <div class="side">
            <div class="dock"><slot name="panel"></slot>${ai?.panels()}</div>
          </div>
        </div>
        <div class="overlay" popover="manual"></div>
      </div>`;
  }

  protected override updated(changed: PropertyValues<this>): void {
    if (this.isConnected) this.#lifecycle.reconcile();
    if (changed.has('toolbar') && !areSame(changed.get('toolbar'), this.toolbar))
      this.#handle?.setToolbar(this.toolbar);
    this.#ai?.toolkit.keeping?.followAddresses();
    if (changed.size) {
      this.#applyLocks();
      this.syncForm();
    }
  }

  get #isLocked(): boolean {
    return this.readonly || this.isDisabled || this.#locks.size > 0;
  }

  #standIn() {
    const { failure } = this.#lifecycle;
    return html`<div class="stand-in" tabindex="-1" role=${failure ? 'alert' : 'status'}>
      ${failure ? html`<strong>${this.t('startFailed')}</strong>${failure.message}` : this.t('loading')}
    </div>`;
  }

  #settings(): Settings | undefined {
    if (!this.isConnected) return undefined;
    const { config, plugins, licenseKey, strings, aiToolkitEnabled } = this;
    return {
      config,
      plugins,
      licenseKey,
      strings,
      aiToolkitEnabled,
      lang: this.#page.lang,
      dir: this.#page.dir,
    };
  }

  async #start(settings: Settings): Promise<void> {
    const [{ startEditor }, strings, ai] = await Promise.all([
      import('../../editor/start.js'),
      loadStrings(uiLanguageOf(settings.lang)),
      settings.aiToolkitEnabled &&
        Promise.all([import('./ai-support.js'), import('../../editor/ai/index.js')]),
      this.#content.whenParsed().then(() => this.syncForm()),
    ]);
    const t = (this.t = translator({ ...strings, ...settings.strings }));
    const { mount, overlay } = this.#frame;
    const handle = await this.#content.start((value) =>
      startEditor({ ...settings, mount, overlay, value, t, onEdit: () => this.#edited() }),
    );
    this.#handle = handle;
    let loading: Promise<void> | undefined;
    if (ai)
      loading = (this.#ai ??= new ai[0].AiSupport(this, (tag) => this.#placed.includes(tag))).connect(
        handle.editor,
        ai[1],
        t,
      );
    handle.setToolbar(this.toolbar);
    this.#applyLocks();
    this.#frame.raiseOverlay();
    this.requestUpdate();
    this.performUpdate();
    this.syncForm();
    await loading;
    if (this.#wantsFocus) this.focus();
  }

  async #stop(): Promise<void> {
    const handle = this.#handle;
    if (!handle) return;
    this.#wantsFocus = this.shadowRoot!.activeElement === handle.editable;
    this.#ai?.disconnect();
    this.#content.stop();
    this.#handle = undefined;
    this.requestUpdate();
    await handle
      .destroy()
      .catch((thrown) => reportError(this, asRteError(thrown, 'stop-failed', 'A plugin failed to stop')));
  }

  #announce(state: EditorState): void {
    this.requestUpdate();
    emit(this, 'rte-state-change', { state });
    if (state === 'ready') emit(this, 'rte-ready', {});
  }

  #applyLocks(): void {
    this.editor?.[this.#isLocked ? 'enableReadOnlyMode' : 'disableReadOnlyMode'](OWN_LOCK);
    const labelled = this.getAttribute('aria-label') ?? this.labels[0]?.textContent?.trim();
    const label = this.label || labelled || this.t('editorLabel');
    this.#handle?.setAppearance({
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
    emit(this, 'input', { value: this.value });
  }

  #blurred({ relatedTarget }: FocusEvent): void {
    if (!this.#isUncommitted || this.contains(relatedTarget as Node | null)) return;
    this.#isUncommitted = false;
    emit(this, 'change', { value: this.value });
  }
}

function checkedLock(lockId: unknown): string | symbol {
  if (typeof lockId === 'string' || typeof lockId === 'symbol') return lockId;
  throw new RteError('invalid-argument', 'A read-only lock needs an id: a string or a symbol of your own.');
}
