import { count } from '../../protocol/checks.js';
import { newId } from '../../protocol/ids.js';
import { BLOCK_BREAK, type Run, type Shape, textOf } from '../document/block.js';
import { noteIdOf } from '../document/notes.js';
import type { RangeLocation } from '../document/tracked-range.js';
import { type Point, type Schema, type TreeElement, isElement, siblingOf } from '../document/tree.js';
import type { TreeWriter } from '../document/tree-writer.js';
import { type BlockType, setBlockType, summariesOfType } from './block-type.js';
import { type NewRun, areRuns } from './content.js';
import type { Kind } from './kind.js';
import { setShape } from './reshape.js';
import { CONTEXT_LENGTH, type Span } from './span.js';

/** An edit that replaces a range of the span with new text. A `BLOCK_BREAK` in the new text splits the block. */
export interface Splice {
  type: 'splice';
  span: number;
  from: number;
  to: number;
  runs: NewRun[];
}

/**
 * Inserts content at a point, splitting the block at each `BLOCK_BREAK`. The new blocks get their types only after all
 * splits, because a split copies the type of the block that it divides.
 */
function write(writer: TreeWriter, content: (NewRun | TreeElement)[], start: Point, schema: Schema): void {
  let { parent, offset } = start;
  let waiting: (Run | TreeElement)[] = [];
  const flush = () => {
    writer.insert(waiting, { parent, offset });
    offset += waiting.reduce((sum, item) => sum + ('text' in item ? item.text.length : 1), 0);
    waiting = [];
  };
  const shapes = new Map<TreeElement, Shape>();
  const types = new Map<TreeElement, BlockType>();
  for (const item of content) {
    if (!('text' in item) || item.text !== BLOCK_BREAK) {
      waiting.push(item);
      continue;
    }
    flush();
    writer.split({ parent, offset });
    [parent, offset] = [siblingOf(parent, 'after')!, 0];
    const isListed = parent.hasAttribute('listItemId');
    // Both halves of a footnote's paragraph stay in that note.
    if (isListed && !noteIdOf(parent)) writer.setAttributes(parent, { listItemId: newId() });
    if (!isListed && item.shape && parent.name === 'paragraph') shapes.set(parent, item.shape);
    if (item.type) types.set(parent, item.type);
  }
  flush();
  for (const [element, shape] of shapes) setShape(writer, element, shape, schema);
  for (const [element, type] of types) setBlockType(writer, element, type, schema);
}

/**
 * Whether an edit only adds text at one end of its span, such as a full stop, and that text has since been
 * typed there.
 */
function isAlreadyAdded(edit: Splice, { prefix, suffix }: Span, { block, from, to }: RangeLocation): boolean {
  if (edit.to > edit.from) return false;
  const added = textOf(edit.runs);
  if (edit.from === 0)
    return block.text.endsWith(added, from) && !prefix.endsWith(added.slice(-CONTEXT_LENGTH));
  return (
    edit.to === to - from &&
    block.text.startsWith(added, to) &&
    !suffix.startsWith(added.slice(0, CONTEXT_LENGTH))
  );
}

export const splice: Kind<Splice> = {
  since: 1,
  fields: { from: count, to: count, runs: areRuns },
  isWithin: ({ span, from, to }, lengths) => from <= to && to <= lengths[span]!,
  sanitise: (edit, sanitiser) => ({ ...edit, runs: sanitiser.runs(edit.runs) }),
  fits(edit, { spans, ranges }) {
    const location = ranges[edit.span]!.locate();
    return !!location && !isAlreadyAdded(edit, spans[edit.span]!, location);
  },
  stage: () => 'text',
  apply({ span, from, to, runs }, { ranges, schema }, writer) {
    const { element, from: origin } = ranges[span]!.locate()!;
    const content = runs.map((run) => {
      const object = run.objectAt === undefined ? null : element.getChildAtOffset(origin + run.objectAt);
      return isElement(object) ? writer.clone(object) : run;
    });
    return () => {
      writer.remove(element, origin + from, origin + to);
      write(writer, content, { parent: element, offset: origin + from }, schema);
    };
  },
  describe: ({ from, to, runs }) => ({
    replaces: { from, to, runs },
    summaries: runs.flatMap(({ type }) => (type ? summariesOfType(type) : [])),
  }),
};
