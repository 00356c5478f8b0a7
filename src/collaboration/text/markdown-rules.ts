// Importing this module lets the shared text hold Markdown. A page does so only if its editor has that format.

import { DeletedLines } from './deleted-lines.js';
import { markdownHunks } from './markdown-diff.js';
import { planMarkdownEdit } from './markdown-plan.js';
import { rangesToUndo } from './markdown-undo.js';
import { formatRules } from './rules.js';

formatRules.markdown = { DeletedLines, markdownHunks, planMarkdownEdit, rangesToUndo };
