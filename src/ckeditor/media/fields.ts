import { type Child, make } from './dom.js';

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
