// CKEditor writes a space at the start or end of a line as `&nbsp;`, so that a browser shows it. Such a space is nearly
// always left over, as after Enter between two words, and as `&nbsp;` it would indent or widen the published line.

import { isVoid } from '../../html/elements.js';
import { piecesOf } from '../../html/tokenizer.js';
import type { BlockNode } from '../tree.js';

const NO_BREAK = /&nbsp;|&#160;|&#xa0;|\u00a0/gi;
/** Matches a single no-break space between a line's edge and its content, in a text that has `\0` for a `<br>`. */
const AT_EDGE = /(?<=^|\0)\u00a0(?=[^\s\0])|(?<=[^\s\0])\u00a0(?=\0|$)/g;

/** Writes a single no-break space at either end of each line of a run as a plain space. Several spaces are kept. */
export function withPlainEdges(run: string, replacement = ' '): string {
  if (run.search(NO_BREAK) < 0) return run;
  const pieces = piecesOf(run);
  const texts = pieces.map(({ kind, name, html }) => {
    if (kind === 'text') return html.replace(NO_BREAK, '\u00a0');
    return name === 'br' ? '\0' : kind === 'raw' || isVoid(name) ? 'x' : '';
  });
  const line = texts.join('');
  const edges = new Set(Array.from(line.matchAll(AT_EDGE), ({ index }) => index));
  let at = -1;
  const plain = (space: string) => (edges.has((at = line.indexOf('\u00a0', at + 1))) ? replacement : space);
  return pieces.map(({ kind, html }) => (kind === 'text' ? html.replace(NO_BREAK, plain) : html)).join('');
}

/** Whether the white space in an element is shown as it is written, given its start tag or its path. */
export const isPreformatted = (tags: string) => /<pre\b|white-space:\s*pre/i.test(tags);

/** The HTML of a node, with each of its tags and runs as `spell` writes it. `known` caches the results. */
export function spelt(
  node: BlockNode,
  spell: (html: string, keepsSpaces: boolean) => string,
  known?: WeakMap<BlockNode, string>,
  keepsSpaces = false,
): string {
  let html = known?.get(node);
  if (html !== undefined) return html;
  keepsSpaces ||= isPreformatted(node.open);
  html = node.name
    ? node.children.reduce(
        (all, child) => all + spelt(child, spell, known, keepsSpaces),
        spell(node.open, true),
      ) + node.close
    : spell(node.html, keepsSpaces);
  known?.set(node, html);
  return html;
}
