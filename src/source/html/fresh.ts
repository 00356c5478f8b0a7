// Writes a document of which no source is left, since it was empty at first or the writer has replaced all of it.

import type { Loader } from '../checks.js';
import type { Merger } from '../format.js';
import type { BlockNode } from '../tree.js';
import { spelt } from './edge-spaces.js';
import { spellerFor } from './habits.js';
import { withIds } from './ids.js';
import { MASK, unmasked } from './masks.js';
import { withEntities } from './reader.js';

/** Of `source`, only the habits are used, so that an XHTML file stays one. */
export function freshMerger(source: string, loader: Loader): Merger {
  const [spell, known] = [spellerFor(source), new WeakMap<BlockNode, string>()];
  return {
    merge(next) {
      let html = spelt(next, spell, known);
      const [ids, seen] = [html.match(/ id="[^"]*"/g) ?? [], new Set<string>()];
      if (new Set(ids).size < ids.length) html = withIds(html, (id) => seen.size < seen.add(id).size);
      if (html.search(MASK) < 0) return html;
      return loader.hasScript(unmasked(html)) ? withEntities(html) : unmasked(html);
    },
  };
}
