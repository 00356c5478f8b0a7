// WordPress rebuilds a block such as a button, a pull quote or an embed from its words, and calls it invalid if it finds
// any other markup there. So the writer can edit the words of such a block, and new blocks go beside it.

import {
  type GHSViewAttributes,
  type ModelDocumentFragment,
  type ModelElement,
  type ModelNode,
  type ModelPosition,
  type ModelSelection,
  type ModelWriter,
  Plugin,
} from 'ckeditor5';
import { BLOCK, SLOT, WRAPPER, decode } from '../../source/wordpress/marks.js';
import { aroundCommand } from '../content/around-command.js';

const RESTRUCTURING =
  'heading bulletedList numberedList listStyle blockQuote codeBlock alignment indentBlock';

/** An attribute of an element's own tag, such as those by which `source/wordpress` marks a block. */
function markOf(element: ModelElement, name: string): string | undefined {
  for (const [key, held] of element.getAttributes()) {
    const value =
      /^html(?!Li|[UO]l).+Attributes$/.test(key) && (held as GHSViewAttributes).attributes?.[name];
    if (typeof value === 'string') return value;
  }
  return undefined;
}

/** The kept block in whose own markup a position lies. Its inner blocks are not part of that markup. */
function keptBlockAt(position: ModelPosition | null): ModelElement | undefined {
  let child: ModelElement | undefined;
  for (const element of (position?.getAncestors().reverse() ?? []) as ModelElement[]) {
    if (!element.is('element') || markOf(element, WRAPPER) !== undefined) break;
    if (child && markOf(element, SLOT) !== undefined && !/^html(?:Summary|Figcaption)$/.test(child.name))
      break;
    if (markOf(element, BLOCK)) return element.name === 'htmlPre' ? undefined : element;
    child = element;
  }
  return undefined;
}

const isButtonRow = (element: ModelElement) => /wp:buttons\s/.test(decode(markOf(element, BLOCK) ?? ''));

/** Whether an element holds only media, as the background of a cover does. */
const isMediaOnly = (element: ModelElement) =>
  !element.isEmpty &&
  [...element.getChildren()].every((child) => /^(?:html|image)/.test((child as ModelElement).name));

export class KeptBlocks extends Plugin {
  static get pluginName() {
    return 'RteKeptBlocks' as const;
  }

  afterInit(): void {
    const { model, commands } = this.editor;
    const { selection } = model.document;
    this.listenTo(model.document, 'change', () => {
      const isInside = !!keptBlockAt(selection.getFirstPosition());
      for (const name of RESTRUCTURING.split(' '))
        commands.get(name)?.[isInside ? 'forceDisabled' : 'clearForceDisabled'](KeptBlocks.pluginName);
    });
    this.#guardEnter();
    this.#guardInsertion();
    // Words that were joined into such a block, or out of it, would land outside the element that holds its text.
    this.listenTo(
      model,
      'deleteContent',
      (_event, args: [ModelSelection, object?]) => {
        const [start, end] = [args[0].getFirstPosition()!, args[0].getLastPosition()!];
        if (start.parent === end.parent || end.isAtEnd) return;
        if (!start.parent.isEmpty && (keptBlockAt(end) || keptBlockAt(start)))
          args[1] = { ...args[1], leaveUnmerged: true };
      },
      { priority: 'high' },
    );
  }

  /** Adds an empty paragraph beside a block, and returns the position in it. */
  #paragraphBeside(writer: ModelWriter, block: ModelElement, side: 'before' | 'after'): ModelPosition {
    const paragraph = writer.createElement('paragraph');
    const parent = block.parent as ModelElement;
    writer.insert(paragraph, isButtonRow(parent) ? parent : block, side);
    return writer.createPositionAt(paragraph, 0);
  }

  /** Enter at either end of the block leaves it. Elsewhere it breaks the line, unless the block is just that text. */
  #guardEnter(): void {
    const { editor } = this;
    const { model } = editor;
    aroundCommand<object, unknown>(editor, 'enter', (run, writer, options) => {
      const { selection } = model.document;
      if (!keptBlockAt(selection.getFirstPosition()) && !keptBlockAt(selection.getLastPosition()))
        return run(options);
      if (!selection.isCollapsed) return model.deleteContent(selection);
      const caret = selection.focus!;
      const block = keptBlockAt(caret)!;
      const isAt = (end: 0 | 'end') => caret.isTouching(writer.createPositionAt(block, end));
      const isClosed = block.name === 'htmlDetails' && markOf(block, 'open') === undefined;
      if (isAt('end') || (isClosed && caret.isAtEnd) || isMediaOnly(caret.parent as ModelElement))
        return writer.setSelection(this.#paragraphBeside(writer, block, 'after'));
      if (isAt(0)) return this.#paragraphBeside(writer, block, 'before');
      const next = caret.isAtEnd && (caret.parent as ModelElement).nextSibling;
      if (next)
        return writer.setSelection(
          model.schema.getNearestSelectionRange(writer.createPositionBefore(next), 'forward'),
        );
      return caret.parent === block ? run(options) : editor.execute('shiftEnter');
    });
  }

  /** Blocks that are pasted or inserted in the block go after it, and so does anything typed beside its media. */
  #guardInsertion(): void {
    const { model } = this.editor;
    type Content = ModelDocumentFragment | ModelNode;
    this.listenTo(
      model,
      'insertContent',
      (_event, args: [Content, (ModelSelection | null)?]) => {
        const [content, target] = args;
        const selection = target ?? model.document.selection;
        const position = 'getFirstPosition' in selection ? selection.getFirstPosition() : null;
        const block = keptBlockAt(position);
        if (!block) return;
        const nodes = content.is('documentFragment') ? [...content.getChildren()] : [content];
        const isText =
          nodes.length === 1
            ? !model.schema.isObject(nodes[0]!) || model.schema.isInline(nodes[0]!)
            : nodes.every((node) => model.schema.isInline(node));
        if (isText && !isMediaOnly(position!.parent as ModelElement)) return;
        model.change((writer) => writer.setSelection(this.#paragraphBeside(writer, block, 'after')));
        args[1] = undefined;
      },
      { priority: 'high' },
    );
  }
}
