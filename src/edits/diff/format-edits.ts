import type { Formatting } from '../changes/format.js';
import { OBJECT, type Run, stylesOf, textOf } from '../document/block.js';
import {
  type Attributes,
  FLAGS,
  type Style,
  attributeChanges,
  attributesOf,
  withAttributes,
} from '../document/style.js';

/**
 * The attribute changes that turn one style into another, or undefined if they involve more than basic
 * formatting and links.
 */
function difference(old: Style, next: Style): Attributes | undefined {
  const changes = attributeChanges(attributesOf(old), attributesOf(next));
  return Object.keys(changes).every((name) => name === 'linkHref' || FLAGS.includes(name))
    ? changes
    : undefined;
}

/**
 * Returns `format` edits if two lists of runs have the same text and differ only in basic formatting or links,
 * so that the text need not be replaced. `origin` is the offset of the runs in their span.
 */
export function formatEditsFor(
  old: Run[],
  next: Run[],
  span: number,
  origin: number,
): Formatting[] | undefined {
  const text = textOf(old);
  if (!text || text !== textOf(next) || text.includes(OBJECT)) return undefined;
  const [before, after] = [stylesOf(old), stylesOf(next)];
  const edits: Formatting[] = [];
  for (let at = 0; at < text.length; at++) {
    const last = edits.at(-1);
    const continues = last?.to === origin + at && withAttributes(before[at]!, last.attributes) === after[at];
    if (continues) last.to++;
    else if (before[at] !== after[at]) {
      const attributes = difference(before[at]!, after[at]!);
      if (!attributes) return undefined;
      edits.push({ type: 'format', span, from: origin + at, to: origin + at + 1, attributes });
    }
  }
  return edits;
}
