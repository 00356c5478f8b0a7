// The entry to the merge code, which loads after the text is shown. It must choose the same format as `readers.ts`.

import type { Loader } from './checks.js';
import type { Merger } from './format.js';
import { htmlFormat } from './html/format.js';
import { Source } from './merge.js';
import type { BlockNode } from './tree.js';

/** The merger for a source, which the editor rendered as `base` when it loaded it. */
export const mergerFor = (source: string, base: BlockNode, loader: Loader): Merger =>
  new Source(source, base, loader, htmlFormat(source));
