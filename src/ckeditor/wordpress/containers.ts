// Keeps the borders of kept blocks. CKEditor would merge two groups or columns when their paragraphs are joined, and
// would put a paragraph among the images of a gallery.

import type { Editor, Model, ModelElement, ModelPosition, ModelSelection, ModelWriter } from 'ckeditor5';
import { SLOT } from '../../source/wordpress/marks.js';
import { BLOCK_BOX } from './block-boxes.js';
import { paragraphBeside } from './kept-blocks.js';
import {
  ROWS,
  attributeOf,
  elementsAround,
  isLabel,
  isRow,
  keptBlockAt,
  keptNameOf,
} from './marked-blocks.js';

type DeleteArguments = [ModelSelection, { leaveUnmerged?: boolean; doNotAutoparagraph?: boolean }?];

function fitsRow(child: ModelElement, row: ModelElement): boolean {
  const name = child.name === 'imageBlock' ? 'image' : keptNameOf(child);
  return name === ROWS.get(keptNameOf(row)!) || child.name === BLOCK_BOX || isLabel(child);
}

/** Moves whatever an edit has put into a row, and does not belong there, to after the row. */
function tidyRows(writer: ModelWriter): boolean {
  for (const change of writer.model.document.differ.getChanges()) {
    if (change.type !== 'insert') continue;
    const [row, child] = [change.position.parent as ModelElement, change.position.nodeAfter];
    if (!child?.is('element') || !isRow(row) || fitsRow(child, row)) continue;
    // The last stray goes first, so that several keep their order.
    const last = [...row.getChildren()].findLast((each) => !fitsRow(each as ModelElement, row))!;
    writer.move(writer.createRangeOn(last), row, 'after');
    if (row.isEmpty) writer.remove(row);
    return true;
  }
  return false;
}

/** The inner blocks of a kept block. */
const innerBlocksOf = (element: ModelElement): ModelElement[] =>
  [...element.getChildren()]
    .filter((child) => child.is('element'))
    .flatMap((child) => (attributeOf(element, SLOT) === undefined ? innerBlocksOf(child) : [child]));

/** A cover, a video or the like goes with its picture or its file, and leaves only its inner blocks behind. */
function dropFrames(writer: ModelWriter): boolean {
  for (const change of writer.model.document.differ.getChanges()) {
    if (change.type !== 'remove' || !/^(?:imageInline|htmlVideo|htmlAudio)$/.test(change.name)) continue;
    const [block, holder] = [keptBlockAt(change.position), change.position.parent as ModelElement];
    const name = (block && keptNameOf(block)) ?? '';
    const rest = [...holder.getChildren()];
    if (!/^(?:cover|media-text|video|audio|gallery)$/.test(name) || isLabel(holder)) continue;
    if (rest.some((child) => child.is('element') && child.name === change.name)) continue;
    // Before WordPress 5.9, each image of a gallery was a figure in a list.
    const figure = holder.parent as ModelElement;
    const frame = name === 'gallery' && (figure.previousSibling ?? figure.nextSibling) ? figure : block!;
    const left = [...(rest.some((child) => child.is('$text')) ? [holder] : []), ...innerBlocksOf(frame)];
    for (const each of left.toReversed()) writer.move(writer.createRangeOn(each), block!, 'after');
    if (!left.length && frame === block) writer.setSelection(paragraphBeside(writer, block, 'after'));
    writer.remove(frame);
    return true;
  }
  return false;
}

/** What a deletion has emptied at one of its ends: a whole kept block, or a paragraph that has others beside it. */
function emptiedAt(model: Model, block: ModelElement, other: ModelElement): ModelElement | undefined {
  const position = model.createPositionAt(block, 0);
  const shared = other.getAncestors({ includeSelf: true });
  const whole = elementsAround(position).findLast(
    (each) => keptNameOf(each) && !shared.includes(each) && !model.hasContent(each, { ignoreMarkers: true }),
  );
  const isSpare = block.isEmpty && !keptBlockAt(position) && (block.nextSibling ?? block.previousSibling);
  return whole ?? (isSpare ? block : undefined);
}

function crossesBorder(start: ModelPosition, end: ModelPosition): boolean {
  const [first, last] = [start, end].map((position) => elementsAround(position).find(keptNameOf));
  return start.parent !== end.parent && (first !== last || !!keptBlockAt(start) || !!keptBlockAt(end));
}

export function guardContainers({ model }: Editor): void {
  // A batch that is no edit loads a source, which must be shown as it is.
  model.document.registerPostFixer(
    (writer) => writer.batch.isUndoable && !writer.batch.isUndo && (tidyRows(writer) || dropFrames(writer)),
  );
  /** The blocks at the two ends of the deletion that is running, if it leaves them apart. */
  let ends: [ModelElement, ModelElement] | undefined;
  model.on(
    'deleteContent',
    (_event, args: DeleteArguments) => {
      const [start, end] = [args[0].getFirstPosition()!, args[0].getLastPosition()!];
      const [first, last] = [start.parent as ModelElement, end.parent as ModelElement];
      ends = crossesBorder(start, end) ? [first, last] : undefined;
      if (ends) args[1] = { ...args[1], leaveUnmerged: true };
      else if (isRow(first) && !(start.isAtStart && end.isAtEnd))
        args[1] = { ...args[1], doNotAutoparagraph: true };
    },
    { priority: 'high' },
  );
  model.on(
    'deleteContent',
    (_event, [selection]: DeleteArguments) => {
      if (!ends?.every((block) => block.isAttached() && model.schema.checkChild(block, '$text'))) return;
      const [first, last] = ends;
      const after = emptiedAt(model, last, first);
      const emptied = after ?? emptiedAt(model, first, last);
      if (!emptied) return;
      model.change((writer) => {
        writer.remove(emptied);
        if (after) return;
        if (selection.is('documentSelection')) writer.setSelection(last, 0);
        else selection.setTo(last, 0);
      });
    },
    { priority: 'low' },
  );
}
