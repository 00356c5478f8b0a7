// The core blocks whose markup and attributes the editor writes itself, and how their tags are shown to CKEditor.

import type { BlockNode } from '../tree.js';
import { Tag } from './tag.js';

export type CoreName =
  | 'paragraph'
  | 'heading'
  | 'list'
  | 'list-item'
  | 'quote'
  | 'code'
  | 'preformatted'
  | 'image'
  | 'table'
  | 'separator';

const NAMES = new Map<string, CoreName>([
  ['p', 'paragraph'],
  ['h', 'heading'],
  ['ul', 'list'],
  ['ol', 'list'],
  ['li', 'list-item'],
  ['blockquote', 'quote'],
  ['table', 'table'],
  ['hr', 'separator'],
]);

const IMAGE = /^(?:<a\s[^>]*>\s*|<a>)?<img\s[^>]*>(?:\s*<\/a>)?$/i;

/** The core block that an element is or would be, by its markup alone. */
export function coreNameOf({ name, open, children }: BlockNode): CoreName | undefined {
  const [first, ...others] = children;
  if (name === 'pre') return /^<code\b[^]*<\/code>$/i.test(first!.html) ? 'code' : 'preformatted';
  // Before WordPress 6, an aligned image had a `<div>` around its figure.
  if (name === 'div' && open.includes('wp-block-image') && first!.name === 'figure' && !others.length)
    return coreNameOf(first!);
  if (name !== 'figure') return NAMES.get(name.replace(/^h\d$/, 'h'));
  if (others.some((other) => other.name !== 'figcaption')) return undefined;
  return first!.name === 'table' ? 'table' : IMAGE.test(first!.html) ? 'image' : undefined;
}

/** A core block's start tag with the classes and styles by which CKEditor's own features recognise it. */
export function shownTagOf(element: BlockNode): string {
  const tag = new Tag(element.open);
  if (element.name === 'figure') {
    const name = coreNameOf(element)!;
    const side = name === 'image' && tag.takeClass(/^align(left|center|right)$/)?.[1];
    if (side) tag.addClass(`image-style-align-${side}`);
    tag.addClass(name);
    if (side) tag.addClass('wp-block-image');
  } else if (/^(?:p|h\d)$/.test(element.name) && !tag.styles.has('text-align')) {
    // CKEditor drops `left`, which is its default, so that class stays a class.
    tag.setStyle('text-align', tag.takeClass(/^has-text-align-(center|right|justify)$/)?.[1]);
  }
  return tag.html;
}
