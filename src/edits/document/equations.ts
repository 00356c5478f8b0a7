// An equation is one inline object in the tree. Every editor loads this file, so it imports none of their other code.

import { equationAsText } from '../../html/mathml.js';
import type { Attributes } from './style.js';
import { type TreeElement, isElement } from './tree.js';

/** The element of an equation in HTML. Its attribute `mathml` is the whole `<math>`. Markdown has boxes instead. */
export const EQUATION = 'rteEquation';

export const isEquation = (name: string, kind: unknown) =>
  name === EQUATION || (kind === 'math' && name.startsWith('rteMarkdown'));

export const isInlineEquation = (name: string | undefined, kind: unknown) =>
  name === EQUATION || (kind === 'math' && name === 'rteMarkdownInline');

/** How an element is shown in plain text, such as `$x^2$`, if it is an equation. */
export function textOfEquation(name: string, { mathml, kind, source }: Attributes): string | undefined {
  if (name === EQUATION) return equationAsText(String(mathml));
  if (!isEquation(name, kind)) return undefined;
  try {
    return decodeURIComponent(String(source)).replace(/\s+/g, ' ');
  } catch {
    return String(source);
  }
}

/** The text of each equation, by its offset. */
export type Equations = Partial<Record<number, string>>;

export function equationsIn(block: TreeElement): Equations | undefined {
  let [equations, offset]: [Equations | undefined, number] = [undefined, 0];
  for (const node of block.getChildren()) {
    const text = isElement(node) && textOfEquation(node.name, Object.fromEntries(node.getAttributes()));
    if (text) (equations ??= {})[offset] = text;
    offset += node.offsetSize;
  }
  return equations;
}

/** The equations in a range, with offsets that count from its start. */
export function equationsBetween(
  all: Equations | undefined,
  from: number,
  to: number,
): Equations | undefined {
  const inside = Object.entries(all ?? {}).filter(([at]) => from <= Number(at) && Number(at) < to);
  return inside.length
    ? Object.fromEntries(inside.map(([at, text]) => [Number(at) - from, text]))
    : undefined;
}

/** Spells out the equations in a text that starts at the offset `from`. */
export const withEquations = (text: string, equations: Equations | undefined, from = 0) =>
  equations ? text.replace(/\ufffc/g, (object, at: number) => equations[from + at] ?? object) : text;
