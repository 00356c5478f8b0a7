// Importing this module lets the shared text hold Markdown. A page does so only if its editor has that format.

import { DeletedLines } from './deleted-lines.js';
import { markdownHunks } from './markdown-diff.js';
import { patchesBetween } from './markdown-patches.js';
import { planMarkdownEdit } from './markdown-plan.js';
import { partsToRestore, rangesToUndo } from './markdown-undo.js';
import { strayMarkers, withMarkersInPlace } from './markers.js';
import { formatRules } from './rules.js';

formatRules.markdown = {
  DeletedLines,
  markdownHunks,
  partsToRestore,
  patchesBetween,
  planMarkdownEdit,
  rangesToUndo,
  strayMarkers,
  withMarkersInPlace,
};
