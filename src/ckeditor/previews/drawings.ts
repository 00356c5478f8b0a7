import type { Model, ModelElement, ModelRange } from 'ckeditor5';
import { BLOCK_BREAK, readable } from '../../edits/document/block.js';
import type { Insertion } from '../../edits/changes/change.js';
import { blocksText } from '../../edits/changes/diff-parts.js';
import type { Preview } from '../../edits/document/tracked-range.js';
import type { BlockReader } from '../../edits/document/block-reader.js';
import { anchorOf, insertionPoint } from '../../edits/changes/insertion-point.js';
import type { ModelTrackedRange } from '../document/tracked-range.js';

/** One thing drawn in the text: a highlight over a range, or, with `lines`, text that is not in the model. */
export interface Drawing {
  range: ModelRange;
  className: string;
  lines?: string[];
}

export const BLOCKS = 'rte-added rte-added--blocks';

function rangeIn(model: Model, element: ModelElement, from: number, to = from): ModelRange {
  return model.createRange(model.createPositionAt(element, from), model.createPositionAt(element, to));
}

/** What shows a suggestion that fits the document. */
export function drawingsOf(
  model: Model,
  reader: BlockReader,
  { change, ranges, suggestion }: Preview,
): Drawing[] {
  const tracks = ranges as ModelTrackedRange[];
  if (suggestion.kind === 'comment') {
    return tracks.flatMap((track) => {
      const { key, from = 0, to = 0 } = track.locateLoosely() ?? {};
      return key && to > from ? [{ range: rangeIn(model, key, from, to), className: 'rte-commented' }] : [];
    });
  }
  const locations = tracks.map((track) => track.locate()!);
  const drawings: Drawing[] = [];
  for (const { span, from, to, text } of change.marks) {
    const { key, from: origin } = locations[span]!;
    const added = readable(text.replaceAll(BLOCK_BREAK, ' ¶\n'));
    if (to > from)
      drawings.push({ range: rangeIn(model, key, origin + from, origin + to), className: 'rte-removed' });
    if (added)
      drawings.push({ range: rangeIn(model, key, origin + to), className: 'rte-added', lines: [added] });
  }
  for (const edit of change.edits) {
    const location = locations[edit.span]!;
    if (edit.type === 'insert') drawings.push(insertionDrawing(model, reader, tracks[edit.span]!, edit));
    else if (edit.type === 'join') {
      drawings.push({
        range: rangeIn(model, location.key, location.to),
        className: 'rte-removed',
        lines: ['¶'],
      });
    } else if (edit.type === 'reshape') {
      const sign = edit.shape.attributes.listItemId ? '•' : edit.shape.name.replace('heading', 'H');
      drawings.unshift({
        range: rangeIn(model, location.key, 0),
        className: 'rte-added',
        lines: [`${sign} `],
      });
    }
  }
  // Only objects move: there are no words to strike or add.
  if (drawings.length) return drawings;
  return locations.map(({ key, from, to }) => ({
    range: rangeIn(model, key, from, to),
    className: 'rte-commented',
  }));
}

/** Inside the neighbouring block where there is one: between list items, the view has no place for it. */
function insertionDrawing(model: Model, reader: BlockReader, track: ModelTrackedRange, edit: Insertion): Drawing {
  const point = insertionPoint(model, anchorOf(track, edit), edit);
  const neighbour = edit.side === 'after' ? point.nodeBefore : point.nodeAfter;
  const range =
    reader.holdsText(neighbour) && neighbour.name !== 'codeBlock'
      ? rangeIn(model, neighbour, edit.side === 'after' ? neighbour.maxOffset : 0)
      : model.createRange(point);
  return { range, className: BLOCKS, lines: edit.blocks.map((block) => blocksText([block], true)) };
}
