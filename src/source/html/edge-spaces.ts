// CKEditor writes a space at the start or end of a line as `&nbsp;`, so that a browser shows it. Such a space is nearly
// always left over, as after Enter between two words, and as `&nbsp;` it would indent or widen the published line.

import { isVoid } from '../../html/elements.js';
import { piecesOf } from '../../html/tokenizer.js';
import type { BlockNode, SourceNode } from '../tree.js';

const NO_BREAK = /&nbsp;|&#160;|&#xa0;|\u00a0/gi;
/** Matches a single no-break space between a line's edge and its content, in a text that has `\0` for a `<br>`. */
const AT_EDGE = /(?<=^|\0)\u00a0(?=[^\s\0])|(?<=[^\s\0])\u00a0(?=\0|$)/g;
export const STARTS_WITH_SPACE = /^(?:<(?!br|img)\w[^>]*>)* /;
const ENDS_WITH_SPACE = / (?:<\/\w+>)*$/;
const BREAK = /(<br\b[^>]*>)/i;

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

/**
 * After another version was taken in, the editor can still show a space that the writer typed at the edge of a line,
 * although that space does not load from the source. This makes each such space a part of its run in the source's tree,
 * as the no-break space that CKEditor renders, so that typing on does not leave it behind.
 */
export function claimEdgeSpaces(
  source: SourceNode,
  rendered: BlockNode,
  counterpartOf: (node: BlockNode) => SourceNode | undefined,
): void {
  for (const child of rendered.children) claimEdgeSpaces(source, child, counterpartOf);
  const run = !rendered.name && rendered.html.includes('&nbsp;') && counterpartOf(rendered);
  if (!run) return;
  const [shown, written] = [withPlainEdges(rendered.html).split(BREAK), run.html.split(BREAK)];
  if (shown.length !== written.length) return;
  const claim = (at: number) => {
    if (source.html[at] !== ' ') return;
    source.html = `${source.html.slice(0, at)}\u00a0${source.html.slice(at + 1)}`;
    [run.from, run.to] = [Math.min(run.from, at), Math.max(run.to, at + 1)];
  };
  let end = run.from;
  written.forEach((own, nth) => {
    const [start, plain, trimmed] = [end, shown[nth]!, own.replace(/^[\t\n\r ]+|[\t\n\r ]+$/g, '')];
    end += own.length;
    // A no-break space that the source has at an edge does load, and is the one that is shown.
    if (withPlainEdges(trimmed) !== trimmed) return;
    if (STARTS_WITH_SPACE.test(plain)) claim(start + (STARTS_WITH_SPACE.exec(own)?.[0].length ?? 0) - 1);
    if (ENDS_WITH_SPACE.test(plain)) claim(end - (ENDS_WITH_SPACE.exec(own)?.[0].length ?? 0));
  });
  run.html = source.html.slice(run.from, run.to);
}
