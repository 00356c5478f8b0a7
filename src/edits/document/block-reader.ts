import type { Model, ModelDocumentFragment, ModelElement, ModelNode } from 'ckeditor5';
import { type Block, OBJECT, type Run, SOFT_BREAK, textOf } from './block.js';
import { PLAIN, styleOf } from './style.js';
import { onOperation, touchedBy } from '../../ckeditor/operations.js';

function frameOf(element: ModelElement): Block['frame'] {
  for (let { parent } = element; parent; parent = parent.parent) {
    if (parent.is('element', 'table')) return 'table';
    if (parent.is('element', 'blockQuote')) return 'quote';
  }
  return 'none';
}

function runOf(node: ModelNode): Run {
  if (node.is('$text')) return { text: node.data, style: styleOf(node.getAttributes()) };
  if (node.is('element', 'softBreak')) return { text: SOFT_BREAK, style: styleOf(node.getAttributes()) };
  return { text: OBJECT, style: PLAIN };
}

/** Reads model elements as the blocks that the edit engine works on. */
export class BlockReader {
  readonly #contents = new WeakMap<ModelElement, Pick<Block, 'text' | 'runs'>>();
  readonly #parentIds = new WeakMap<object, number>();
  #parentCount = 0;

  constructor(private readonly model: Model) {
    onOperation(model, (operation) => {
      for (const element of touchedBy(operation)) this.#contents.delete(element);
    });
  }

  holdsText(node: ModelNode | null): node is ModelElement {
    const { schema } = this.model;
    if (!node?.is('element') || !schema.checkChild(node, '$text')) return false;
    // Some elements, such as <dd>, hold either text or blocks.
    return (
      node.isEmpty || [...node.getChildren()].some((child) => child.is('$text') || schema.isInline(child))
    );
  }

  /** Every element that holds text, in document order. */
  *elementsIn(parent: ModelElement | ModelDocumentFragment): Generator<ModelElement> {
    for (const child of parent.getChildren()) {
      if (!child.is('element') || this.model.schema.isInline(child)) continue;
      if (this.holdsText(child)) yield child;
      yield* this.elementsIn(child);
    }
  }

  read(element: ModelElement): Block {
    const parent = element.parent ?? element;
    if (!this.#parentIds.has(parent)) this.#parentIds.set(parent, ++this.#parentCount);
    return {
      ...this.#contentOf(element),
      kind: this.#kindOf(element),
      depth: Number(element.getAttribute('listIndent') ?? 0),
      frame: frameOf(element),
      parent: this.#parentIds.get(parent)!,
      follows: this.holdsText(element.previousSibling),
    };
  }

  #contentOf(element: ModelElement) {
    let content = this.#contents.get(element);
    if (content) return content;
    const runs: Run[] = [];
    for (const child of element.getChildren()) {
      const [run, last] = [runOf(child), runs.at(-1)];
      if (last?.style === run.style) last.text += run.text;
      else runs.push(run);
    }
    content = { runs, text: textOf(runs) };
    this.#contents.set(element, content);
    return content;
  }

  #kindOf(element: ModelElement): Block['kind'] {
    const { name } = element;
    if (name === 'codeBlock' || name === 'htmlPre') return 'code';
    if (/^(heading|htmlH)\d$/.test(name)) return 'heading';
    if (!['paragraph', 'htmlP', 'htmlDivParagraph'].includes(name)) return 'label';
    return element.hasAttribute('listItemId') ? 'item' : 'paragraph';
  }
}
