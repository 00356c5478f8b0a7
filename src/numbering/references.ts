// The text of a cross-reference. Its kinds are those of Word's REF field.

import { type Numeral, contextOf } from './counter.js';

/**
 * For the clause (a) under 2.1, `number` is "(a)" and `full` is "2.1(a)". `relative` is like `full`, without the levels
 * that the reference stands under itself. `text` is the words of a heading.
 */
export type ReferenceKind = 'number' | 'relative' | 'full' | 'text';

/** The switch of the REF field for each kind. */
export const SWITCHES: Record<ReferenceKind, string> = {
  number: '\\n',
  relative: '\\r',
  full: '\\w',
  text: '',
};

export const referenceKindOf = (name: string | undefined) =>
  name && Object.hasOwn(SWITCHES, name) ? (name as ReferenceKind) : undefined;

/** A block that a reference can lead to. */
export interface Target {
  numeral?: Numeral;
  /** The words of a heading. Other blocks have none. */
  title?: string;
}

/** A heading's text on one line, without the placeholders of pictures and notes. */
export const titleOf = (text: string) => text.replaceAll('\ufffc', '').replace(/\s+/g, ' ').trim();

/**
 * What a reference says, or `undefined` if its target has no such number or text. `from` is the numeral of the block
 * that the reference is in.
 */
export function referenceText(kind: ReferenceKind, target: Target, from?: Numeral): string | undefined {
  const { numeral, title } = target;
  if (kind === 'text' || !numeral) return (kind === 'text' && title) || undefined;
  const shared = new Set<Numeral>();
  for (let each = from; each && kind === 'relative'; each = each.parent) shared.add(each);
  let text = numeral.label;
  for (let each = contextOf(numeral); each && kind !== 'number' && !shared.has(each); each = contextOf(each))
    text = (text.startsWith('(') ? each.label.replace(/\.$/, '') : each.label) + text;
  return text.replace(/\.+$/, '') || undefined;
}
