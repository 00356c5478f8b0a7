// The entry to the merge code, which loads after the text is shown.

import type { ValueFormat } from '../protocol/types.js';
import type { Loader } from './checks.js';
import type { Merger } from './format.js';
import { htmlFormat } from './html/format.js';
import { freshMerger } from './html/fresh.js';
import { Source } from './merge.js';
import type { BlockNode } from './tree.js';
import { postMerger } from './wordpress/merger.js';

export { formatOf, readerFor } from './readers.js';

/**
 * The merger for a source, which the editor rendered as `base` when it loaded it. With no `base`, nothing of the source
 * is left in the editor, and the merger only writes the new content in the source's format.
 */
export function mergerFor(
  source: string,
  base: BlockNode | undefined,
  loader: Loader,
  format: ValueFormat,
): Merger {
  if (format === 'wordpress') return postMerger(source, base, loader);
  return base ? new Source(source, base, loader, htmlFormat(source)) : freshMerger(source, loader);
}
