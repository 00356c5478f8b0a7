import { ContextProvider, createContext } from '@lit/context';
import { css, html } from 'lit';
import { EditorOptions } from '../editor/options/editor-options.js';
import { PageSettings } from '../editor/options/page-settings.js';
import { areSame } from '../editor/options/same-settings.js';
import { SharedContext } from './shared-context.js';

export interface Surroundings {
  defaults: Record<string, unknown>;
  context: SharedContext;
}

export const surroundings = createContext<Surroundings>(Symbol.for('rte-ai-editor/context'));

/** These options identify one document, so editors do not inherit them from the context. */
const OWN = ['name', 'aiToolkitPersistenceKey'];

/**
 * Gives the editors inside it one CKEditor `Context`, and its own options as their defaults.
 *
 * @tagname rte-context
 * @slot - Any content, with editors at any depth.
 */
export class RteContext extends EditorOptions {
  static override styles = css`
    :host(:not([hidden])) {
      display: contents;
    }
  `;

  readonly #page = new PageSettings(this);
  readonly #provider = new ContextProvider(this, { context: surroundings });
  #context: SharedContext | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    // The editors inside request the context as soon as they connect, so it must be provided synchronously.
    this.performUpdate();
  }

  /** @internal */
  protected optionSet(): void {
    this.#share();
  }

  protected override willUpdate(): void {
    this.#share();
  }

  protected override render() {
    return html`<slot></slot>`;
  }

  #share(): void {
    const { config, plugins, licenseKey } = this;
    const options = { config, plugins, licenseKey, lang: this.#page.lang, dir: this.#page.dir };
    if (!areSame(options, this.#context?.options)) {
      const context: SharedContext = new SharedContext(options, () => {
        if (this.#context !== context) return;
        this.#context = undefined;
        this.#share();
      });
      this.#context = context;
    }
    const defaults = Object.fromEntries(
      Object.entries(this.statedOptions).filter(([name]) => !OWN.includes(name)),
    );
    this.#provider.setValue({ defaults, context: this.#context! });
  }
}
