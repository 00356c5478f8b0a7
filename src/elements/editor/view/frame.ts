import type { Editor } from 'ckeditor5';
import type { ReactiveController, ReactiveElement } from 'lit';
import { keepBadgeWithText } from './badge.js';

/** Below this width there is no room for a panel beside the text. */
const NARROW = 720;

/**
 * Manages the parts of the shadow tree that Lit's template does not: the sizes, the badge, and the layer for
 * CKEditor's balloons.
 */
export class Frame implements ReactiveController {
  #hadSide = false;
  #resizes: ResizeObserver | undefined;

  constructor(private readonly host: ReactiveElement & { height: string | number; editor?: Editor | null }) {
    host.addController(this);
  }

  get mount(): HTMLElement {
    return this.#find('.mount');
  }

  get overlay(): HTMLElement {
    return this.#find('.overlay');
  }

  hostConnected(): void {
    // A container query could detect a narrow editor, but in some browsers a container also confines CKEditor's fixed
    // toolbar.
    this.#resizes = new ResizeObserver(([entry]) => {
      requestAnimationFrame(() =>
        this.#find('.frame').toggleAttribute('data-narrow', entry!.contentRect.width < NARROW),
      );
    });
    this.#resizes.observe(this.host);
    addEventListener('scroll', this.#fitDock, { passive: true, capture: true });
    addEventListener('resize', this.#fitDock);
  }

  hostUpdated(): void {
    const { height, editor } = this.host;
    if (editor) keepBadgeWithText(editor);
    const length = /^\d+(\.\d+)?$/.test(String(height)) ? `${height}px` : String(height);
    // The height is set through the CSSOM, because a Content-Security-Policy may forbid `style` attributes.
    this.#find('.frame').style.setProperty('--_height', length);
    const hasSide = this.#find('.frame').hasAttribute('data-side');
    if (hasSide !== this.#hadSide) this.#fitDock();
    this.#hadSide = hasSide;
  }

  hostDisconnected(): void {
    this.#resizes?.disconnect();
    removeEventListener('scroll', this.#fitDock, { capture: true });
    removeEventListener('resize', this.#fitDock);
  }

  /** Fits a side panel to the part of the editor that is on the screen, so that its tabs and its buttons both show. */
  readonly #fitDock = (): void => {
    const side = this.host.renderRoot.querySelector<HTMLElement>(':host > .root > [data-side] > .side');
    if (!side) return;
    const { top, bottom } = side.getBoundingClientRect();
    const taken = Math.max(0, top) + Math.max(0, innerHeight - bottom);
    side.style.setProperty('--_beside', `${Math.round(taken)}px`);
  };

  /** Puts the overlay on top of the top layer: a modal around the editor may have opened since it was last shown. */
  raiseOverlay(): void {
    const { overlay } = this;
    if (!overlay.isConnected || overlay.matches(':focus-within')) return;
    overlay.togglePopover(false);
    overlay.togglePopover(true);
  }

  #find(selector: string): HTMLElement {
    return this.host.renderRoot.querySelector(
      `:host > .root > ${selector}, :host > .root > .frame > .main > ${selector}`,
    )!;
  }
}
