import { ButtonView, Plugin } from 'ckeditor5';
import { mediaOf } from '../media/host.js';
import { adoptLateStyles } from '../styles.js';
import css from './full-screen.css';

// The icons are drawn here, because importing CKEditor's would add them to every page's first load.
const svg = (path: string) =>
  `<svg viewBox="0 0 20 20" xmlns="http://www.w3.org/2000/svg"><path d="${path}"/></svg>`;
const ENTER = svg('M2 2h6v1.5H3.5V8H2zm10 0h6v6h-1.5V3.5H12zM2 12h1.5v4.5H8V18H2zm14.5 0H18v6h-6v-1.5h4.5z');
const LEAVE = svg('M6.5 2H8v6H2V6.5h4.5zM12 2h1.5v4.5H18V8h-6zM2 12h6v6H6.5v-4.5H2zm10 0h6v1.5h-4.5V18H12z');

function clippingAncestors(element: Element): HTMLElement[] {
  const parent = element.assignedSlot ?? element.parentElement ?? (element.parentNode as ShadowRoot).host;
  if (!parent || parent === document.body) return [];
  const clips = parent instanceof HTMLElement && getComputedStyle(parent).overflow !== 'visible';
  return [...(clips ? [parent] : []), ...clippingAncestors(parent)];
}

/** Sets an element's overflow, and returns a function that restores the overflow and the scroll position. */
function setOverflow(element: HTMLElement, overflow: string): () => void {
  const { style, scrollLeft: left, scrollTop: top } = element;
  const before = ['overflow-x', 'overflow-y'].map(
    (name) => [name, style.getPropertyValue(name), style.getPropertyPriority(name)] as const,
  );
  style.setProperty('overflow', overflow, 'important');
  return () => {
    for (const declaration of before) style.setProperty(...declaration);
    element.scrollTo({ left, top, behavior: 'instant' });
  };
}

/**
 * The toolbar item `fullscreen`. The element fills the window as a popover, which no ancestor can clip. CKEditor's
 * own plugin would leave the panels behind, and the browser's full screen takes Esc from menus and is not on iPhones.
 */
export class FullScreen extends Plugin {
  declare isOn: boolean;
  readonly #element = mediaOf(this.editor).host.element;
  #restore: (() => void) | undefined;

  init(): void {
    const { editor } = this;
    const { t } = editor;
    this.set('isOn', false);
    editor.ui.componentFactory.add('fullscreen', (locale) => {
      const button = new ButtonView(locale);
      button.tooltip = true;
      button.bind('icon').to(this, 'isOn', (isOn) => (isOn ? LEAVE : ENTER));
      button
        .bind('label')
        .to(this, 'isOn', (isOn) => t(isOn ? 'Leave fullscreen mode' : 'Enter fullscreen mode'));
      button.on('execute', () => {
        if (this.isOn) this.#leave();
        else this.#enter();
        editor.focus();
        editor.editing.view.scrollToTheSelection();
      });
      return button;
    });
  }

  override destroy(): void {
    this.#leave();
    super.destroy();
  }

  #enter(): void {
    const element = this.#element;
    const restores = [
      setOverflow(document.documentElement, 'hidden'),
      // CKEditor would consider the text to be clipped by these ancestors, and would hide its balloons.
      ...clippingAncestors(element)
        .reverse()
        .map((ancestor) => setOverflow(ancestor, 'visible')),
    ];
    const ending = new AbortController();
    // When the element is moved in the DOM, its popover closes without an event.
    const controller = { hostDisconnected: () => this.#leave() };
    this.#restore = () => {
      ending.abort();
      element.removeController(controller);
      element.popover = null;
      for (const restore of restores.reverse()) restore();
    };
    element.addController(controller);
    for (const target of [element, document] as EventTarget[])
      target.addEventListener('keydown', (event) => this.#pressed(event as KeyboardEvent), ending);
    document.addEventListener('focusin', (event) => this.#focused(event), ending);

    adoptLateStyles(this.editor.ui.element!, css);
    element.popover = 'manual';
    element.showPopover();
    this.#raiseOwnPopovers();
    this.isOn = true;
    this.editor.ui.update();
  }

  #leave(): void {
    if (!this.#restore) return;
    this.#restore();
    this.#restore = undefined;
    this.isOn = false;
    if (this.editor.state === 'ready') this.editor.ui.update();
  }

  /**
   * Shows our open popovers again, such as balloons and a dialog. They entered the browser's top layer before the
   * element did, so the element would cover them.
   */
  #raiseOwnPopovers(): void {
    const root = this.#element.shadowRoot!;
    const panels = [...root.querySelectorAll('.side *'), ...this.#element.children];
    for (const tree of [root, ...panels.map(({ shadowRoot }) => shadowRoot)])
      for (const popover of tree?.querySelectorAll<HTMLElement>(':popover-open') ?? []) {
        popover.hidePopover();
        popover.showPopover();
      }
  }

  /** Leaves full screen on Escape, unless an open menu or panel has already used the key. */
  #pressed(event: KeyboardEvent): void {
    if (event.key !== 'Escape' || event.defaultPrevented || event.isComposing) return;
    if (this.#isInOtherModal(event)) return;
    event.preventDefault();
    event.stopPropagation();
    this.#leave();
  }

  /** Leaves full screen when the focus moves to the page behind the editor, so that the focused control can be seen. */
  #focused(event: Event): void {
    if (!event.composedPath().includes(this.#element) && !this.#isInOtherModal(event)) this.#leave();
  }

  /** Whether an event comes from a modal that opened above the editor, such as the page's image library. */
  #isInOtherModal(event: Event): boolean {
    const path = event.composedPath();
    const modal = path.find((node) => node instanceof Element && node.matches(':modal')) as
      | Element
      | undefined;
    return !!modal && !path.includes(this.#element) && !modal.contains(this.#element);
  }
}
