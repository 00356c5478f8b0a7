// What a reader sees of a form's control.

import { type HtmlElement, isElement } from '../html/tree.js';
import { textOf } from './tree.js';

const optionsIn = ({ children }: HtmlElement): HtmlElement[] =>
  children.filter(isElement).flatMap((child) => (child.name === 'option' ? child : optionsIn(child)));

/** The text for an `<input>` or a `<select>`. */
export function textOfControl(control: HtmlElement): string {
  const { type = 'text', checked, value = '', multiple } = control.attributes;
  if (control.name === 'select') {
    const options = optionsIn(control);
    const chosen = options.filter(({ attributes }) => attributes.selected !== undefined);
    return (multiple === undefined ? [chosen.at(-1) ?? options[0] ?? ''] : chosen).map(textOf).join(', ');
  }
  if (/^checkbox$/i.test(type)) return checked === undefined ? '☐ ' : '☒ ';
  if (/^radio$/i.test(type)) return checked === undefined ? '○ ' : '◉ ';
  return /^(?:hidden|password|file|image|color)$/i.test(type) ? '' : value;
}
