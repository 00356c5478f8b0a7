// Mends what CKEditor does to the own markup of the kept blocks that WordPress itself has.

import type { SourceNode } from '../tree.js';
import { inOne, isCitation } from './markup.js';

const isBlock = (node: SourceNode | undefined, name: string) =>
  !!node && new RegExp(`["\\s]wp-block-${name}["\\s]`).test(node.open);

const isWithin = (node: SourceNode | undefined, name: string): boolean =>
  !!node && (isBlock(node, name) || isWithin(node.parent, name));

/**
 * Writes a child of an element that is no core block, or returns `undefined` if it needs no mending. `former` is what
 * that element was before any edit. CKEditor holds each run in a paragraph, which gets tags once it is copied.
 */
export function keptPartOf(child: SourceNode, former: SourceNode | undefined): string | undefined {
  const parent = child.parent!;
  const run = child.open === '<p>' ? child.children[0]?.html : child.name ? undefined : child.html;
  if (run === undefined) return undefined;
  if (parent.name === 'blockquote' && isBlock(parent.parent, 'pullquote'))
    return !child.name || isCitation(run) ? inOne('cite', run) : undefined;
  if (isBlock(parent, 'button')) {
    const link = /<a\s[^>]*>/.exec(former?.html ?? '')?.[0];
    return link && inOne('a', run, link);
  }
  if (isBlock(parent.parent, 'cover') && run === '&nbsp;' && !child.name) return '';
  const holdsMedia =
    isBlock(parent, 'cover') ||
    (parent.name === 'figure' && isWithin(parent, '(?:audio|video|gallery|media-text)'));
  return holdsMedia && !run.replace(/<[^>]*>/g, '').trim() ? run : undefined;
}
