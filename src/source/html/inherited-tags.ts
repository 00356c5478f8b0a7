// An inline element can stand around whole blocks, as a link does around a card. CKEditor renders it inside each of
// their runs instead. The source of such a run inherits it, and must not get it a second time.

import { SOURCE_BLOCK_TAGS } from '../../html/blocks.js';
import type { SourceNode } from '../tree.js';
import { keyOf, placesOf, renderedName } from './token-diff.js';
import { opens } from './token-merge.js';
import type { Token } from './tokens.js';

/** The keys of the start tags that the rendering `base` of a run has from the inline elements around that run. */
export function inheritedIn(run: SourceNode, source: Token[], base: Token[]): string[] {
  const names: string[] = [];
  for (let node = run.parent; node?.parent; node = node.parent)
    if (!SOURCE_BLOCK_TAGS.includes(node.name)) names.push(node.name, renderedName(node));
  if (!names.length) return [];
  const places = placesOf(source, base);
  return base
    .filter((token, at) => opens(token) && places[at] === undefined && names.includes(token.name))
    .map(keyOf);
}

/** The indexes of the start tags with one of these keys, and of their end tags. */
export function tagsWith(keys: string[], tokens: Token[]): Set<number> {
  const found = new Set<number>();
  const open: boolean[] = [];
  tokens.forEach((token, at) => {
    if (opens(token)) open.push(keys.includes(keyOf(token)));
    if (opens(token) ? open.at(-1) : token.kind === 'close' && open.pop()) found.add(at);
  });
  return found;
}
