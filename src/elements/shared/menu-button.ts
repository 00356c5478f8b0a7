import { html, nothing, unsafeCSS } from 'lit';
import { AsyncDirective, directive } from 'lit/async-directive.js';
import { repeat } from 'lit/directives/repeat.js';
import { ignoreHeldKey, isRepeatedPress } from './repeated-press.js';
import { type IconName, icon } from './icons.js';
import styles from './menu.css';
import { placePopover } from './place-popover.js';

/** A panel that uses `menuButton` adds this sheet to its styles. */
export const MENU = unsafeCSS(styles);

export interface MenuItem {
  label: string;
  press(): unknown;
  icon?: IconName;
  /** A second line, which says what the item does. */
  hint?: string;
  /** A count or a shortcut, shown at the end of the line. */
  detail?: string;
  disabled?: boolean;
  /** Makes the item one of several choices in its group, and says whether it is the chosen one. */
  checked?: boolean;
}

export interface MenuGroup {
  label?: string;
  /** Falsy items are left out, and so is a group without items. */
  items: (MenuItem | false | undefined)[];
}

export interface MenuOptions {
  /** The accessible name of the menu, and of a button without `content`. */
  label: string;
  /** What the button shows, in place of an icon alone. */
  content?: unknown;
  /** The icon of a button without `content`. By default it is three dots. */
  icon?: IconName;
  /** Further classes of the button, such as `primary` or `quiet`. */
  look?: string;
  /** The edge of the button with which the menu lines up. By default it is the end. */
  align?: 'start' | 'end';
  disabled?: boolean;
}

/** Follows the ARIA menu button pattern. The menu is a popover, so no scrolling or transformed ancestor clips it. */
class MenuButton extends AsyncDirective {
  #options!: MenuOptions;
  #groups!: () => MenuGroup[];
  /** The button, while its menu is open. */
  #opener: HTMLElement | undefined;
  #stopFollowing: (() => void) | undefined;
  /** Whether the menu was open when the pointer went down, which is before the browser dismisses the popover. */
  #wasOpenAtPress = false;

  render(options: MenuOptions, groups: () => MenuGroup[]) {
    [this.#options, this.#groups] = [options, groups];
    const { label, content, look = '', disabled } = options;
    return html`<button
        type="button"
        class="button menu-button ${content ? '' : 'icon'} ${look}"
        title=${label}
        aria-label=${content ? nothing : label}
        aria-haspopup="menu"
        aria-expanded=${!!this.#opener}
        ?disabled=${disabled}
        @pointerdown=${() => (this.#wasOpenAtPress = !!this.#opener)}
        @click=${this.#onButtonClick}
        @keydown=${this.#onButtonKey}
      >
        ${content ?? icon(options.icon ?? 'more')}</button
      >${this.#opener ? this.#menuView() : nothing}`;
  }

  protected override disconnected(): void {
    this.#stopFollowing?.();
    this.#opener = undefined;
  }

  protected override reconnected(): void {
    this.#redraw();
  }

  get #menu(): HTMLElement {
    return this.#opener!.nextElementSibling as HTMLElement;
  }

  get #items(): HTMLElement[] {
    return [...this.#menu.querySelectorAll<HTMLElement>('.menu-item')];
  }

  #redraw(): void {
    this.setValue(this.render(this.#options, this.#groups));
  }

  #menuView() {
    const groups = this.#groups()
      .map(({ label, items }) => ({ label, items: items.filter((item) => !!item) }))
      .filter(({ items }) => items.length);
    // Items are keyed, so that the focus stays on the same action when another item comes or goes.
    const groupView = ({ label, items }: (typeof groups)[number]) =>
      html`<div role="group" aria-label=${label ?? nothing}>
        ${label ? html`<div class="menu-heading" aria-hidden="true">${label}</div>` : nothing}
        ${repeat(
          items,
          (item) => item.label,
          (item) => this.#itemView(item),
        )}
      </div>`;
    return html`<div
      class="menu"
      role="menu"
      popover
      tabindex="-1"
      aria-label=${this.#options.label}
      @toggle=${({ newState }: ToggleEvent) => newState === 'closed' && this.#close()}
      @keydown=${this.#onMenuKey}
      @click=${(event: Event) => event.stopPropagation()}
    >
      ${groups.map(groupView)}
    </div>`;
  }

  #itemView(item: MenuItem) {
    const { label, hint, detail, checked, disabled } = item;
    const iconName = checked ? 'check' : item.icon;
    const choose = (event: MouseEvent) => {
      if (disabled || isRepeatedPress(event)) return;
      this.#close();
      item.press();
    };
    return html`<button
      type="button"
      class="menu-item"
      role=${checked === undefined ? 'menuitem' : 'menuitemradio'}
      tabindex="-1"
      aria-label=${label}
      aria-description=${hint ?? detail ?? nothing}
      aria-checked=${checked ?? nothing}
      aria-disabled=${disabled ? 'true' : nothing}
      @click=${choose}
      @pointermove=${({ currentTarget }: Event) => (currentTarget as HTMLElement).focus({ preventScroll: true })}
    >
      ${iconName ? icon(iconName) : nothing}
      <span class="menu-label" data-hint=${hint ?? nothing}>${label}</span>
      ${detail ? html`<span class="menu-detail" data-detail=${detail}></span>` : nothing}
    </button>`;
  }

  #open(button: HTMLElement, startAt: 0 | -1): void {
    this.#opener = button;
    this.#redraw();
    this.#menu.showPopover();
    this.#follow(button, this.#menu);
    const items = this.#items;
    const chosen = startAt ? undefined : items.find(({ ariaChecked }) => ariaChecked === 'true');
    (chosen ?? items.at(startAt) ?? this.#menu).focus({ preventScroll: true });
  }

  /** Keeps the menu at its button while the layout moves, and closes the menu when the button scrolls out of view. */
  #follow(button: HTMLElement, menu: HTMLElement): void {
    let [placedFor, frame] = ['', 0];
    const place = () => {
      const box = button.getBoundingClientRect();
      const layout = [box.x, box.y, box.width, menu.scrollHeight, innerWidth, innerHeight].join();
      if (layout !== placedFor) placePopover(menu, box, this.#options.align ?? 'end');
      placedFor = layout;
      frame = requestAnimationFrame(place);
    };
    place();
    const observer = new IntersectionObserver((entries) => entries.at(-1)!.isIntersecting || this.#close());
    observer.observe(button);
    this.#stopFollowing = () => (cancelAnimationFrame(frame), observer.disconnect());
  }

  /** The button gets the focus back, unless a click has already put the focus somewhere else. */
  #close(): void {
    const button = this.#opener;
    if (!button) return;
    if (this.#menu.matches(':focus-within') || document.activeElement === document.body)
      button.focus({ preventScroll: true });
    this.#stopFollowing?.();
    this.#opener = undefined;
    this.#redraw();
  }

  readonly #onButtonClick = (event: MouseEvent) => {
    if (this.#opener || (event.detail && this.#wasOpenAtPress)) this.#close();
    else this.#open(event.currentTarget as HTMLElement, 0);
  };

  readonly #onButtonKey = (event: KeyboardEvent) => {
    if (this.#opener) return this.#onMenuKey(event);
    ignoreHeldKey(event);
    if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
    event.preventDefault();
    event.stopPropagation();
    this.#open(event.currentTarget as HTMLElement, event.key === 'ArrowUp' ? -1 : 0);
  };

  readonly #onMenuKey = (event: KeyboardEvent) => {
    const { key } = event;
    // With the focus back on the button, the browser's own Tab moves on from there.
    if (key === 'Tab') return this.#close();
    // The panel's shortcuts and a page's modal must not act on keys that are meant for the menu.
    event.stopPropagation();
    if (key === 'Enter' || key === ' ') return ignoreHeldKey(event);
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key === 'Escape') return (event.preventDefault(), this.#close());
    const items = this.#items;
    const at = items.indexOf(event.target as HTMLElement);
    const following = [...items.slice(at + 1), ...items.slice(0, at + 1)];
    const byKey: Record<string, HTMLElement | undefined> = {
      ArrowDown: following[0],
      ArrowUp: items.at(Math.max(at, 0) - 1),
      Home: items[0],
      End: items.at(-1),
    };
    const startsWithKey = ({ ariaLabel }: HTMLElement) => ariaLabel![0]!.toLowerCase() === key.toLowerCase();
    const next = byKey[key] ?? following.find(startsWithKey);
    if (!next) return;
    event.preventDefault();
    next.focus();
  };
}

/** A button that opens a menu. `groups` is only called while the menu is open. */
export const menuButton: (options: MenuOptions, groups: () => MenuGroup[]) => unknown = directive(MenuButton);
