import type { Translate } from '../../i18n/index.js';
import { make } from '../media/dom.js';
import { type Stored, type Widget, type WidgetView, attributesOf } from './definition.js';
import { rememberFocus } from './focus-memory.js';

export const HOLDER = 'rte-widget';

const INTERACTIVE =
  'a[href], button, input, select, textarea, label, summary, audio, video, canvas, iframe, [tabindex], [draggable=true], [contenteditable]';

export interface Showing {
  widget: Widget | undefined;
  stored: Stored;
  readOnly: boolean;
}

export interface MountOwner {
  t: Translate;
  update(widget: Widget, changes: unknown): void;
  /** Selects the widget as a whole, and gives the focus back to the text. */
  select(): void;
  failed(widget: Widget, thrown: unknown): void;
}

let mountCount = 0;

/**
 * One widget on screen. Its content is a child of `<rte-editor>`, shown through a slot in the text. So it is part of
 * the page, whose styles and framework reach it, and not of the shadow root.
 */
export class Mount {
  readonly holder = document.createElement(HOLDER);
  readonly slot = make('slot', { name: `${HOLDER}-${++mountCount}` });
  /** Owns the widget's fields and buttons, which would otherwise be part of a form around the editor. */
  readonly #form = make('form');
  #shown: Showing | undefined;
  #view: Partial<WidgetView> | undefined;

  constructor(private readonly owner: MountOwner) {
    const { holder } = this;
    holder.slot = this.slot.name;
    holder.setAttribute('data-cke-ignore-events', '');
    holder.style.display = 'block';
    this.#form.style.cssText = 'all: unset; display: block';
    holder.append(this.#form);
    // These events must not bubble to the page, which would take them for events of the editor or its form.
    for (const type of ['input', 'change', 'submit', 'reset'])
      holder.addEventListener(type, (event) => event.stopPropagation());
    holder.addEventListener('submit', (event) => event.target === this.#form && event.preventDefault());
    holder.addEventListener('keydown', (event) => {
      if (event.key !== 'Escape' || event.defaultPrevented || event.isComposing) return;
      event.preventDefault();
      event.stopPropagation();
      owner.select();
    });
    this.slot.addEventListener('mousedown', (event) => this.#pressed(event));
  }

  /**
   * Draws or updates the widget. `isRedefined` means that the option `widgets` has changed, so the widget is drawn
   * afresh even if its attributes are the same.
   */
  show(next: Showing, isRedefined: boolean): void {
    const { widget, stored, readOnly } = next;
    const last = this.#shown;
    const isSameWidget = !!last && !isRedefined && last.widget?.name === widget?.name;
    if (isSameWidget && last.stored === stored && last.readOnly === readOnly) return;
    this.#shown = next;
    try {
      if (widget && isSameWidget && this.#view?.update)
        this.#view.update(attributesOf(widget, stored), { readOnly });
      else this.#draw(next, last?.widget);
    } catch (thrown) {
      this.#fail(widget!, thrown);
    }
  }

  destroy(): void {
    this.#clear(this.#shown?.widget);
    this.holder.remove();
  }

  #draw({ widget, stored, readOnly }: Showing, old: Widget | undefined): void {
    const restoreFocus = rememberFocus(this.holder);
    this.#clear(old);
    if (!widget) return this.#standIn(stored.class!, this.owner.t('widgetUnknown'));
    // Each render gets a new container, because frameworks attach their own state to a container that they have used.
    const container = this.#form.appendChild(make('div'));
    const update = (changes: unknown) => this.owner.update(widget, changes);
    this.holder.setAttribute('name', widget.name);
    this.holder.slot = this.slot.name;
    const result: unknown = widget.render(container, attributesOf(widget, stored), update, { readOnly });
    const adopt = (value: unknown) =>
      (typeof value === 'function'
        ? { destroy: value }
        : value instanceof Node
          ? undefined
          : value) as WidgetView;
    if (result instanceof Promise) {
      const isCurrent = () => container.parentNode !== null;
      result
        .then((value) => (isCurrent() ? void (this.#view = adopt(value)) : adopt(value)?.destroy?.()))
        .catch((thrown) => (isCurrent() ? this.#fail(widget, thrown) : this.owner.failed(widget, thrown)));
    } else this.#view = adopt(result);
    restoreFocus?.();
  }

  #clear(widget: Widget | undefined): void {
    const view = this.#view;
    this.#view = undefined;
    try {
      view?.destroy?.();
    } catch (thrown) {
      this.owner.failed(widget!, thrown);
    }
    this.#form.replaceChildren();
  }

  #fail(widget: Widget, thrown: unknown): void {
    this.#clear(widget);
    this.#standIn(widget.name, this.owner.t('widgetFailed'));
    this.owner.failed(widget, thrown);
  }

  /**
   * Shows a message in place of the widget. The holder leaves the slot, so that the slot shows its fallback content.
   */
  #standIn(name: string, problem: string): void {
    this.holder.slot = `${HOLDER}-unused`;
    this.slot.replaceChildren(
      make('div', { className: 'rte-widget__stand-in' }, make('strong', {}, name), problem),
    );
  }

  /** A mouse press on anything but a control selects the widget, as a press on an image selects the image. */
  #pressed(event: Event): void {
    const path = event.composedPath();
    const isControl = (node: EventTarget) => node instanceof Element && node.matches(INTERACTIVE);
    if (event.defaultPrevented || path.slice(0, path.indexOf(this.slot)).some(isControl)) return;
    event.preventDefault();
    this.owner.select();
  }
}
