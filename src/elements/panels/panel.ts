import { ContextEvent } from '@lit/context';
import { type CSSResult, LitElement, type PropertyValues, adoptStyles, html, nothing, unsafeCSS } from 'lit';
import { property } from 'lit/decorators.js';
import { asRteError } from '../../protocol/errors.js';
import tokens from '../shared/tokens.css';
import { type EditorLink, type Source, editorArrivals, editorLink } from './editor-link.js';
import type { OpenPanels } from './open-panels.js';

/** What every panel's view is given. `link` is always the current one. */
export interface PanelContext {
  readonly element: LitElement;
  readonly link: EditorLink;
}

/** The inside of a panel, loaded when it first opens. */
export interface PanelView {
  readonly styles: CSSResult[];
  render(): unknown;
  /** After each render while the panel is open. */
  updated?(): void;
  /** `mayTypeOn` says that the person may still be typing words that are meant for the text. */
  takeFocus(mayTypeOn: boolean): void;
  /** Just before the focus is given back to the editor. */
  closing?(): void;
  closed?(): void;
}

const TOKENS = unsafeCSS(tokens);

/** A panel of an editor: a thin shell that finds its editor, mirrors `open`, and loads its view on demand. */
export abstract class Panel extends LitElement {
  static override styles = TOKENS;

  /** The id of its `<rte-editor>`, when it is not inside one. */
  @property() for = '';
  /** Whether it is showing. */
  @property({ type: Boolean, reflect: true }) open = false;

  /** @internal */
  protected abstract readonly panelName: string;
  #link: EditorLink | undefined;
  #view: PanelView | undefined;
  #isLoading = false;
  #wasShown = false;
  #wasFocused = false;
  #followed: Source | undefined;
  #unfollow: (() => void)[] = [];
  #unlink: (() => void)[] = [];

  /**
   * The state that the panel shows. While the first entry is absent, the panel renders nothing.
   * @internal
   */
  protected abstract sourcesIn(link: EditorLink): (Source | undefined)[];

  /** @internal */
  protected abstract loadView(context: PanelContext): Promise<PanelView>;

  override connectedCallback(): void {
    super.connectedCallback();
    editorArrivals.addEventListener('arrival', this.#findEditor);
    this.#findEditor();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    editorArrivals.removeEventListener('arrival', this.#findEditor);
    this.#leaveEditor();
  }

  protected override createRenderRoot() {
    const root = super.createRenderRoot();
    // An `input` listener on the editor expects changes of the document, and not typing in a panel's fields.
    root.addEventListener('input', (event) => event.stopPropagation());
    root.addEventListener('keydown', (event) => this.#closeOnEscape(event as KeyboardEvent));
    this.addEventListener('focusin', () => (this.#wasFocused = true));
    this.addEventListener('focusout', (event) => this.#link?.blurred(event));
    return root;
  }

  protected override willUpdate(changed: PropertyValues<this>): void {
    if (changed.has('for') && this.hasUpdated) this.#leaveEditor();
    if (changed.has('for')) this.#findEditor();
    if (changed.has('open') && this.open !== this.#panels?.isOpen(this.panelName))
      this.#panels?.set(this.panelName, this.open);
    if (this.open && this.#followed && !this.#view && !this.#isLoading) void this.#load(this.#followed);
  }

  protected override render() {
    const [link, view] = [this.#link, this.#view];
    if (!this.open || !link || !view) return nothing;
    return html`<div
      class="ui panel-root"
      data-scheme=${link.scheme}
      lang=${link.lang}
      dir=${link.dir === 'rtl' ? 'rtl' : nothing}
    >
      ${view.render()}
    </div>`;
  }

  protected override updated(): void {
    const isShown = this.open && !!this.#view && this.isConnected;
    if (isShown) {
      this.#view!.updated?.();
      this.#panels?.handFocusTo(this.panelName, (mayTypeOn) => this.#view!.takeFocus(mayTypeOn));
    } else if (this.#wasShown) this.#view?.closed?.();
    this.#wasShown = isShown;
    this.#wasFocused &&= isShown;
  }

  readonly #findEditor = () => {
    if (this.#link || !this.isConnected) return;
    const root = this.getRootNode() as Document | ShadowRoot;
    const start = this.for ? root.getElementById(this.for) : this;
    const receive = (link: EditorLink, unsubscribe?: () => void) => {
      if (!this.#link) {
        const isOwn = root === link.editor.shadowRoot;
        this.#unlink = [unsubscribe!, ...(isOwn ? [] : [link.claim(this.localName)])];
        if (this.parentElement === link.editor) this.slot = 'panel';
      }
      this.#link = link;
      this.#follow(this.sourcesIn(link));
      this.requestUpdate();
    };
    start?.dispatchEvent(new ContextEvent(editorLink, this, receive, true));
  };

  #leaveEditor(): void {
    for (const undo of this.#unlink.splice(0)) undo();
    this.#link = undefined;
    this.#follow([]);
  }

  get #panels(): OpenPanels | undefined {
    return this.#followed && this.#link?.panels;
  }

  #follow(sources: (Source | undefined)[]): void {
    if (sources[0] === this.#followed) return;
    for (const undo of this.#unfollow.splice(0)) undo();
    this.#view?.closed?.();
    [this.#followed, this.#view] = [sources[0], undefined];
    const panels = this.#panels;
    if (!panels) return;
    const mirror = () => {
      const isOpen = panels.isOpen(this.panelName);
      // The page's own write to `open` is passed on at the next update, and must not be overwritten before that.
      if (isOpen !== wasOpen) this.#setOpen((wasOpen = isOpen));
      if (isOpen) this.requestUpdate();
    };
    let wasOpen = false;
    this.#unfollow = [panels, ...sources].flatMap((source) => source?.subscribe(mirror) ?? []);
    if (this.open) panels.set(this.panelName, true);
    mirror();
  }

  /** Whether the focus is in the panel, or fell to `<body>` because the focused button was just disabled or removed. */
  get #holdsFocus(): boolean {
    return !!this.shadowRoot?.activeElement || (this.#wasFocused && document.activeElement === document.body);
  }

  #setOpen(open: boolean): void {
    // The focus would otherwise fall to the page when the panel's content goes.
    const returnsFocus = !open && this.#holdsFocus;
    if (!open) this.#view?.closing?.();
    if (returnsFocus) this.#link?.editor.focus();
    this.open = open;
  }

  #closeOnEscape(event: KeyboardEvent): void {
    if (event.key !== 'Escape') return;
    // A modal around the panel would close too. A panel that the page has placed is outside the editor's own guard.
    event.stopPropagation();
    if (event.isComposing || event.defaultPrevented) return;
    event.preventDefault();
    this.#panels?.set(this.panelName, false);
  }

  async #load(source: Source): Promise<void> {
    this.#isLoading = true;
    let link = this.#link!;
    const currentLink = () => (link = this.#link ?? link);
    try {
      const view = await this.loadView({
        element: this,
        get link() {
          return currentLink();
        },
      });
      if (source === this.#followed) {
        adoptStyles(this.shadowRoot!, [TOKENS, ...view.styles]);
        this.#view = view;
      }
    } catch (thrown) {
      link.panels.set(this.panelName, false);
      const error = asRteError(thrown, 'load-failed', 'The panel could not be loaded. Reload the page');
      link.report(error);
      link.review?.status.tell({ type: 'error', error });
    }
    this.#isLoading = false;
    this.requestUpdate();
  }
}
