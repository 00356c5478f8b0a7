import type { DeletedLines } from './deleted-lines.js';
import type { markdownHunks } from './markdown-diff.js';
import type { patchesBetween } from './markdown-patches.js';
import type { planMarkdownEdit } from './markdown-plan.js';
import type { partsToRestore, rangesToUndo } from './markdown-undo.js';
import type { strayMarkers, withMarkersInPlace } from './markers.js';

interface MarkdownRules {
  DeletedLines: typeof DeletedLines;
  markdownHunks: typeof markdownHunks;
  partsToRestore: typeof partsToRestore;
  patchesBetween: typeof patchesBetween;
  planMarkdownEdit: typeof planMarkdownEdit;
  rangesToUndo: typeof rangesToUndo;
  strayMarkers: typeof strayMarkers;
  withMarkersInPlace: typeof withMarkersInPlace;
}

/** The code for the formats besides HTML, once `markdown-rules.ts` has loaded. Without it, Markdown can only be read. */
export const formatRules: { markdown?: MarkdownRules } = {};
