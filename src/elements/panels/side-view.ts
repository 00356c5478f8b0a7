import { html, nothing, unsafeCSS } from 'lit';
import { iconButton } from '../shared/parts.js';
import type { EditorLink } from './editor-link.js';
import { PANELS } from './index.js';
import styles from './side.css';

const [NARROWEST, STEP] = [280, 24];
/** The largest fraction of the editor's width that the side panel may take. */
const WIDEST_SHARE = 0.6;
const SHEET = unsafeCSS(styles);

/** What the editor draws around the panels beside its text: their tabs, and the edge by which they are resized. */
export class SideView {
  #history: EditorLink['history'];

  constructor(private readonly editor: EditorLink['editor']) {
    const root = editor.shadowRoot!;
    root.adoptedStyleSheets = [...root.adoptedStyleSheets, SHEET.styleSheet!];
  }

  tabs(link: EditorLink, names: string[]) {
    const { t, panels } = link;
    const { front } = panels;
    if (link.history && link.history !== this.#history) this.#followCount((this.#history = link.history));
    if (!front || names.length < 2) return nothing;
    const rows = names
      .map((name) => ({ name, ...PANELS.get(name)!.side! }))
      .sort((a, b) => a.order - b.order);
    const onKey = (event: KeyboardEvent) => {
      const tabs = [...(event.currentTarget as HTMLElement).querySelectorAll('button')];
      const [at, step] = [tabs.indexOf(event.target as HTMLButtonElement), this.#stepOf(event)];
      const next = step ? (at + step) % tabs.length : { Home: 0, End: -1 }[event.key];
      if (event.key === 'Escape') close();
      else if (next === undefined) return;
      else tabs.at(next)!.focus({ preventScroll: true });
      event.preventDefault();
    };
    const close = () => {
      for (const name of names) panels.set(name, false);
      this.editor.focus();
    };
    const tab = ({ name, label, count }: (typeof rows)[number]) =>
      html`<button
        type="button"
        role="tab"
        aria-selected=${name === front}
        tabindex=${name === front ? 0 : -1}
        @click=${() => panels.switchTo(name)}
      >
        ${t(label)}
        ${count(link) ? html`<span class="count">${count(link)!.toLocaleString(link.lang)}</span>` : nothing}
      </button>`;
    return html`<div class="ui side-tabs" part="tabs">
      <div role="tablist" aria-label=${t('panels')} @keydown=${onKey}>${rows.map(tab)}</div>
      ${iconButton('close', t('close'), close)}
    </div>`;
  }

  edge({ t }: EditorLink) {
    const widest = Math.round(this.editor.clientWidth * WIDEST_SHARE);
    const onKey = (event: KeyboardEvent) => {
      const step = this.#stepOf(event);
      if (!step) return;
      event.preventDefault();
      this.#resize(this.#side.offsetWidth - step * STEP);
    };
    const onMove = ({ currentTarget, pointerId, clientX }: PointerEvent) => {
      if (!(currentTarget as Element).hasPointerCapture(pointerId)) return;
      const { left, right } = this.#side.getBoundingClientRect();
      this.#resize(this.#side.matches(':dir(rtl)') ? clientX - left : right - clientX);
    };
    const onDown = (event: PointerEvent) => {
      event.preventDefault();
      (event.currentTarget as Element).setPointerCapture(event.pointerId);
    };
    return html`<div
      class="side-edge"
      role="separator"
      tabindex="0"
      aria-orientation="vertical"
      aria-label=${t('resizePanel')}
      aria-valuemin=${NARROWEST}
      aria-valuemax=${widest}
      aria-valuenow=${NARROWEST}
      @focus=${() => this.#tellWidth()}
      @keydown=${onKey}
      @pointerdown=${onDown}
      @pointermove=${onMove}
      @dblclick=${() => this.#side.style.removeProperty('--rte-panel-width')}
    ></div>`;
  }

  /**
   * The history notifies on every keystroke, so the tabs are rendered again only when the number of revisions changes.
   */
  #followCount(history: NonNullable<EditorLink['history']>): void {
    let count: number | undefined;
    history.subscribe(() => {
      if (count !== history.log?.count) this.editor.requestUpdate();
      count = history.log?.count;
    });
  }

  get #side(): HTMLElement {
    return this.editor.shadowRoot!.querySelector(':host > .root > .frame > .side')!;
  }

  /** 1 for the arrow towards the end of a line, and -1 for the other. */
  #stepOf({ key }: KeyboardEvent): number {
    const step = key === 'ArrowRight' ? 1 : key === 'ArrowLeft' ? -1 : 0;
    return this.#side.matches(':dir(rtl)') ? -step : step;
  }

  #resize(width: number): void {
    this.#side.style.setProperty(
      '--rte-panel-width',
      `clamp(${NARROWEST}px, ${Math.round(width)}px, ${Math.round(this.editor.clientWidth * WIDEST_SHARE)}px)`,
    );
    this.#tellWidth();
  }

  #tellWidth(): void {
    this.#side.querySelector('.side-edge')!.ariaValueNow = String(this.#side.offsetWidth);
  }
}
