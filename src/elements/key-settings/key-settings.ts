import { LitElement, type PropertyValues, adoptStyles, html, nothing, unsafeCSS } from 'lit';
import { property } from 'lit/decorators.js';
import type { AdminClient, AdminClientOptions } from '../../admin/types.js';
import { type Strings, translator, uiLanguageOf } from '../../i18n/index.js';
import { LANGUAGES } from '../../i18n/languages.js';
import { messageOf } from '../../protocol/errors.js';
import { PageSettings } from '../editor/options/page-settings.js';
import tokens from '../shared/tokens.css';
import type { KeysView } from './keys-view.js';

/**
 * A form for an administrator to add, list and delete a tenant's provider keys. A key is never shown again.
 *
 * @tagname ai-key-settings
 * @csspart settings - The box around it.
 * @fires {CustomEvent} ai-keys-change - A key was stored or deleted.
 */
export class KeySettings extends LitElement {
  static override styles = unsafeCSS(tokens);

  /** The server's `basePath`. */
  @property({ attribute: 'base-url' }) baseUrl = '/api';
  /** Whose keys to manage. Empty: all that this administrator may see. */
  @property() tenant = '';
  /** Sent with every call: an object, or a function that returns one or a promise of one. */
  @property({ attribute: false }) headers: AdminClientOptions['headers'];
  /** Used instead of `baseUrl` and `headers`. */
  @property({ attribute: false }) client: AdminClient | undefined;
  /** `auto` follows `data-color-scheme` on `<html>`, then the system's setting. */
  @property() theme: 'auto' | 'light' | 'dark' = 'auto';
  /** Replacements for single labels. */
  @property({ attribute: false }) strings: Partial<Strings> = {};

  readonly #page = new PageSettings(this);
  #view: KeysView | undefined;
  #labels: Partial<Strings> = {};
  #language = '';
  #problem = '';
  readonly #warnOnLeaving = (event: Event) => this.hasUnsavedChanges && event.preventDefault();

  /** Whether the form holds something that has not been saved. For a router's own guard. */
  get hasUnsavedChanges(): boolean {
    return this.#view?.keys.isDirty ?? false;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    addEventListener('beforeunload', this.#warnOnLeaving);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    removeEventListener('beforeunload', this.#warnOnLeaving);
  }

  protected override willUpdate(changed: PropertyValues<this>): void {
    const language = uiLanguageOf(this.#page.lang);
    if (language !== this.#language) void this.#load((this.#language = language));
    if (['baseUrl', 'tenant', 'client'].some((name) => changed.has(name as 'tenant')))
      void this.#view?.keys.start();
  }

  protected override render() {
    const { lang, scheme } = this.#page;
    const t = translator({ ...this.#labels, ...this.strings }, this.#language || undefined);
    return html`<div class="ui" data-scheme=${scheme}>
      ${this.#view?.render(t, lang) ?? (this.#problem || nothing)}
    </div>`;
  }

  async #load(language: string): Promise<void> {
    try {
      const [{ KeysView }, labels] = await Promise.all([
        import('./keys-view.js'),
        LANGUAGES[language]!.labels(),
      ]);
      if (language === this.#language) this.#labels = labels;
      this.#view ??= new KeysView(this);
      adoptStyles(this.shadowRoot!, [KeySettings.styles, ...KeysView.styles]);
    } catch (thrown) {
      this.#problem = `The key settings did not load (${messageOf(thrown)}). Reload the page.`;
    }
    this.requestUpdate();
  }
}
