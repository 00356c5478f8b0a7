type Child = Node | string | false | undefined;

/** Makes an element. Strings become text, never markup. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export const button = (label: string, onclick: () => void) =>
  make('button', { type: 'button', className: 'rte-button', onclick }, label);

export const field = (label: string, control: HTMLElement) =>
  make('label', { className: 'rte-field' }, make('span', {}, label), control);

export const toggle = (label: string, checkbox: HTMLInputElement) =>
  make('label', { className: 'rte-toggle' }, checkbox, label);

export const row = (...children: Child[]) => make('div', { className: 'rte-row' }, ...children);

export function select(
  options: (readonly [value: string, label: string])[],
  value: string,
): HTMLSelectElement {
  const element = make('select', {}, ...options.map(([value, label]) => make('option', { value }, label)));
  element.value = value;
  return element;
}
