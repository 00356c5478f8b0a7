import type { Schema } from '../document/tree.js';
import type { TreeWriter } from '../document/tree-writer.js';
import { type LiveChange, siteOf } from './change.js';
import { STAGES } from './kind.js';
import { kindOf } from './kinds.js';

/** Makes a change that fits the document. */
export function applyChange(live: LiveChange, schema: Schema, writer: TreeWriter): void {
  const site = siteOf(live, schema);
  const steps = STAGES.flatMap((stage) => {
    const edits = live.change.edits.filter((edit) => kindOf(edit).stage === stage);
    return (stage === 'text' ? edits.reverse() : edits).map((edit) => kindOf(edit).apply(edit, site, writer));
  });
  for (const step of steps) step();
}
