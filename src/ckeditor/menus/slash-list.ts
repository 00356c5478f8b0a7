import { IconView, type Locale, View } from 'ckeditor5';
import { make } from '../media/dom.js';
import type { SlashItem } from './slash-item.js';

function iconOf(content: string): Element {
  if (!content.startsWith('<'))
    return make('span', { className: 'rte-slash-icon', ariaHidden: 'true' }, content);
  const icon = new IconView();
  icon.content = content;
  icon.render();
  return icon.element!;
}

/**
 * The list of the slash menu. The focus stays in the editable, whose `aria-activedescendant` names the current option.
 */
export class SlashList extends View {
  static readonly id = 'rte-slash-list';
  #options: HTMLElement[] = [];

  constructor(
    locale: Locale,
    private readonly listener: { pointed(index: number): void; chosen(index: number): void },
  ) {
    super(locale);
    this.setTemplate({
      tag: 'div',
      attributes: {
        id: SlashList.id,
        class: 'ck rte-slash-list',
        role: 'listbox',
        tabindex: 0,
        dir: locale.uiLanguageDirection,
        'aria-label': locale.t('Insert'),
      },
      on: { mousedown: this.bindTemplate.to((event) => event.preventDefault()) },
    });
  }

  show(items: SlashItem[]): void {
    const groups = new Map<string, HTMLElement>();
    this.#options = items.map(({ group, label, icon }, index) => {
      const option = make(
        'div',
        {
          id: `${SlashList.id}-${index}`,
          role: 'option',
          onclick: () => this.listener.chosen(index),
          // `mouseenter` would also fire when the arrow keys scroll the list under a resting pointer.
          onmousemove: () => this.listener.pointed(index),
        },
        iconOf(icon),
        make('span', {}, label),
      );
      const title = make('div', { className: 'rte-slash-group', ariaHidden: 'true' }, group);
      if (!groups.has(group)) groups.set(group, make('div', { role: 'group', ariaLabel: group }, title));
      groups.get(group)!.append(option);
      return option;
    });
    this.element!.replaceChildren(...groups.values());
  }

  /** Marks an option as the current one, and returns its id. */
  mark(index: number): string {
    for (const [nth, option] of this.#options.entries()) option.ariaSelected = String(nth === index);
    return this.#options[index]!.id;
  }

  /** Scrolls an option into view within the list. `scrollIntoView()` could scroll the page too. */
  reveal(index: number): void {
    const list = this.element!;
    const [frame, box] = [list.getBoundingClientRect(), this.#options[index]!.getBoundingClientRect()];
    if (!index) list.scrollTop = 0;
    else list.scrollTop += Math.min(0, box.top - frame.top) + Math.max(0, box.bottom - frame.bottom);
  }
}
