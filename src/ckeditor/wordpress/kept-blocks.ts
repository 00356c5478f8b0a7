// WordPress rebuilds a block such as a button, a pull quote or an embed from its words, and calls it invalid if it finds
// any other markup there. So the writer can edit the words of such a block, and new blocks go beside it.

import {
  type Editor,
  type Model,
  type ModelDocumentFragment,
  type ModelElement,
  ModelLiveRange,
  type ModelNode,
  type ModelPosition,
  type ModelRange,
  type ModelSelection,
  type ModelWriter,
} from 'ckeditor5';
import { aroundCommand } from '../content/around-command.js';
import { BLOCK_BOX } from './block-boxes.js';
import { attributeOf, elementsAround, isLabel, isRow, keptBlockAt, keptNameOf } from './marked-blocks.js';

/** Whether an element holds only media, or is the empty element that has a cover's background. */
const isMediaOnly = (element: ModelElement) =>
  element.isEmpty
    ? element.name === 'htmlDivParagraph' && keptNameOf(element.parent as ModelElement) === 'cover'
    : [...element.getChildren()].every((child) => /^(?:html|image)/.test((child as ModelElement).name));

/** Whether a position is in a part of a kept block that takes no formatting: media, a URL or the links to a file. */
function isPlainAt(position: ModelPosition): boolean {
  const block = keptBlockAt(position);
  if (!block || elementsAround(position).some(isLabel)) return false;
  return (
    isMediaOnly(position.parent as ModelElement) || /^(?:embed|file|core-embed\/.*)$/.test(keptNameOf(block)!)
  );
}

type IsSpared = (position: ModelPosition) => boolean;
const isKeptAt = (position: ModelPosition) => !!keptBlockAt(position);

/** Commands, with the places that they must leave alone. */
const SPARED: [commands: string, isSpared: IsSpared][] = [
  ['paragraph heading blockQuote codeBlock listStyle', isKeptAt],
  // Verse and shortcodes can become other blocks, but these commands would keep them and change their tags.
  [
    'bulletedList numberedList todoList alignment indentBlock removeFormat',
    (position) => isKeptAt(position) || !!keptNameOf(position.parent as ModelElement),
  ],
  [
    'bold italic underline strikethrough code subscript superscript link unlink highlight fontColor fontBackgroundColor fontFamily fontSize',
    isPlainAt,
  ],
];

/**
 * The parts of the selection that a command may change, or `undefined` if that is all of it. Boxes and the elements
 * of kept blocks are left out too: a box would become a list item, and a group would lose its classes with the formatting.
 */
function freePartsOf(model: Model, isSpared: IsSpared): ModelRange[] | undefined {
  const parts: ModelRange[] = [];
  let isWhole = true;
  const visit = (element: ModelElement, range: ModelRange) => {
    const [around, inside] = [model.createRangeOn(element), model.createRangeIn(element)];
    if (!range.isIntersecting(around)) return;
    const isSelected = range.containsRange(around, true);
    if (element.name === BLOCK_BOX) isWhole = false;
    else if (model.schema.isObject(element) && isSelected) parts.push(around);
    else if (!model.schema.checkChild(element, '$text')) {
      if (keptNameOf(element)) isWhole = false;
      for (const child of element.getChildren()) visit(child as ModelElement, range);
    } else if (isSpared(inside.start)) isWhole = false;
    else if (isSelected) parts.push(inside);
    else parts.push(...[range.getIntersection(inside) ?? []].flat());
  };
  for (const range of model.document.selection.getRanges()) {
    const common = range.getCommonAncestor() as ModelElement;
    if (model.schema.checkChild(common, '$text')) parts.push(range);
    else for (const child of common.getChildren()) visit(child as ModelElement, range);
  }
  return isWhole ? undefined : parts;
}

/** Disables the commands within such a place, and runs them on the rest of a selection that includes one. */
function spare(editor: Editor, names: string[], isSpared: IsSpared): void {
  const { model, commands } = editor;
  const { selection } = model.document;
  model.document.on('change', () => {
    const [start, end] = [selection.getFirstPosition()!, selection.getLastPosition()!];
    const isWithin = start.parent === end.parent && isSpared(start);
    for (const name of names)
      commands.get(name)?.[isWithin ? 'forceDisabled' : 'clearForceDisabled']('RteKeptBlocks');
  });
  for (const name of names)
    aroundCommand<object, unknown>(editor, name, (run, writer) => {
      const parts = freePartsOf(model, isSpared);
      if (!parts) return run();
      if (!parts.length) return undefined;
      const whole = Array.from(selection.getRanges(), (range) => ModelLiveRange.fromRange(range));
      writer.setSelection(parts);
      const result = run();
      writer.setSelection(whole.map((range) => range.toRange()));
      for (const range of whole) range.detach();
      return result;
    });
}

/** Adds an empty paragraph beside a block, and returns the position in it. */
export function paragraphBeside(
  writer: ModelWriter,
  block: ModelElement,
  side: 'before' | 'after',
): ModelPosition {
  const paragraph = writer.createElement('paragraph');
  const parent = block.parent as ModelElement;
  writer.insert(paragraph, isRow(parent) ? parent : block, side);
  return writer.createPositionAt(paragraph, 0);
}

/** Enter at either end of the block leaves it. Elsewhere it breaks the line, unless the block is just that text. */
function guardEnter(editor: Editor): void {
  const { model } = editor;
  const { selection } = model.document;
  aroundCommand<object, unknown>(editor, 'enter', (run, writer) => {
    const [start, end] = [selection.getFirstPosition()!, selection.getLastPosition()!];
    if (!isKeptAt(start) && !isKeptAt(end) && !isRow(start.parent as ModelElement)) return run();
    if (!selection.isCollapsed) return model.deleteContent(selection);
    const caret = selection.focus!;
    const block = keptBlockAt(caret) ?? (caret.parent as ModelElement);
    const isAt = (end: 0 | 'end') => caret.isTouching(writer.createPositionAt(block, end));
    const isClosed = block.name === 'htmlDetails' && attributeOf(block, 'open') === undefined;
    if (isAt(0) && !isAt('end')) return paragraphBeside(writer, block, 'before');
    if (isAt('end') || (isClosed && caret.isAtEnd) || isPlainAt(caret))
      return writer.setSelection(paragraphBeside(writer, block, 'after'));
    const next = caret.isAtEnd && (caret.parent as ModelElement).nextSibling;
    if (next)
      return writer.setSelection(
        model.schema.getNearestSelectionRange(writer.createPositionBefore(next), 'forward'),
      );
    return caret.parent === block ? run() : editor.execute('shiftEnter');
  });
  aroundCommand<object, unknown>(editor, 'shiftEnter', (run) =>
    isPlainAt(selection.getFirstPosition()!) ? editor.execute('enter') : run(),
  );
}

/** Blocks that are pasted or inserted in the block go after it, and so does anything typed beside its media. */
function guardInsertion({ model }: Editor): void {
  model.on(
    'insertContent',
    (_event, args: [ModelDocumentFragment | ModelNode, (ModelSelection | null)?]) => {
      const [content, target] = args;
      const selection = target ?? model.document.selection;
      const position = 'getFirstPosition' in selection ? selection.getFirstPosition() : null;
      const block = position && keptBlockAt(position);
      if (!block) return;
      const nodes = content.is('documentFragment') ? [...content.getChildren()] : [content];
      const isText =
        nodes.length === 1
          ? !model.schema.isObject(nodes[0]!) || model.schema.isInline(nodes[0]!)
          : nodes.every((node) => model.schema.isInline(node));
      if (isText && !isMediaOnly(position.parent as ModelElement)) return;
      model.change((writer) => writer.setSelection(paragraphBeside(writer, block, 'after')));
      args[1] = undefined;
    },
    { priority: 'high' },
  );
}

export function guardKeptBlocks(editor: Editor): void {
  for (const [names, isSpared] of SPARED) spare(editor, names.split(' '), isSpared);
  guardEnter(editor);
  guardInsertion(editor);
}
