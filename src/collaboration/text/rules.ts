import type { DeletedLines } from './deleted-lines.js';
import type { markdownHunks } from './markdown-diff.js';
import type { planMarkdownEdit } from './markdown-plan.js';
import type { rangesToUndo } from './markdown-undo.js';

interface MarkdownRules {
  DeletedLines: typeof DeletedLines;
  markdownHunks: typeof markdownHunks;
  planMarkdownEdit: typeof planMarkdownEdit;
  rangesToUndo: typeof rangesToUndo;
}

/** The code for the formats besides HTML, once `markdown-rules.ts` has loaded. Without it, Markdown can only be read. */
export const formatRules: { markdown?: MarkdownRules } = {};
