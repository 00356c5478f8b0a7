import { type Block, OBJECT, type Run, SOFT_BREAK, textOf } from './block.js';
import { equationsIn } from './equations.js';
import { noteLinksIn } from './notes.js';
import { rubiesIn } from './ruby.js';
import { PLAIN, styleOf } from './style.js';
import type { BlockList } from './tracked-range.js';
import { type Schema, type TreeElement, type TreeNode, holdsText, isElement } from './tree.js';

// Reads the elements of the document tree as blocks: flat text with runs of formatting.

function frameOf(element: TreeElement): Block['frame'] {
  for (let { parent } = element; parent; parent = parent.parent) {
    if (parent.name === 'table') return 'table';
    if (parent.name === 'blockQuote') return 'quote';
  }
  return 'none';
}

export function blockKindOf(element: TreeElement): Block['kind'] {
  const { name } = element;
  if (name === 'codeBlock' || name === 'htmlPre') return 'code';
  if (/^(heading|htmlH)\d$/.test(name)) return 'heading';
  if (!['paragraph', 'htmlP', 'htmlDivParagraph'].includes(name)) return 'label';
  return element.hasAttribute('listItemId') ? 'item' : 'paragraph';
}

export function levelAndListOf(element: TreeElement): Pick<Block, 'level' | 'list'> {
  const level = blockKindOf(element) === 'heading' && Number(element.name.at(-1));
  const list = /numbered/i.test(String(element.getAttribute('listType'))) ? 'numbered' : 'bulleted';
  return { ...(level && { level }), ...(element.hasAttribute('listItemId') && { list }) };
}

/** The run for a text node or a soft break. Any other node is an inline object, and has none. */
export function runOfWords(node: TreeNode): Run | undefined {
  if (isElement(node) && node.name !== 'softBreak') return undefined;
  return { text: isElement(node) ? SOFT_BREAK : node.data, style: styleOf(node.getAttributes()) };
}

/** The content of a block as runs, with the character `OBJECT` for each inline object. */
export function runsIn(element: TreeElement): Run[] {
  const runs: Run[] = [];
  for (const child of element.getChildren()) {
    const [run, last] = [runOfWords(child) ?? { text: OBJECT, style: PLAIN }, runs.at(-1)];
    if (last?.style === run.style) last.text += run.text;
    else runs.push(run);
  }
  return runs;
}

/** Yields every descendant that holds text, in document order. */
export function* textElementsIn(parent: TreeElement, schema: Schema): Generator<TreeElement> {
  for (const child of parent.getChildren()) {
    if (!isElement(child) || schema.isInline(child)) continue;
    if (holdsText(child, schema)) yield child;
    yield* textElementsIn(child, schema);
  }
}

/** The element itself if it holds text, and otherwise its descendants that do. */
export const textElementsOf = (element: TreeElement, schema: Schema): TreeElement[] =>
  holdsText(element, schema) ? [element] : [...textElementsIn(element, schema)];

type Content = Pick<Block, 'text' | 'runs' | 'rubies' | 'equations' | 'noteLinks'>;

/** Reads elements as blocks. It caches each block's text, so `forget()` must be called when an element changes. */
export class BlockReader {
  readonly #contents = new WeakMap<TreeElement, Content>();
  readonly #parentIds = new WeakMap<object, number>();
  #parentCount = 0;

  constructor(readonly schema: Schema) {}

  forget(element: TreeElement): void {
    this.#contents.delete(element);
  }

  readAll(root: TreeElement): BlockList {
    const elements = [...textElementsIn(root, this.schema)];
    return { elements, blocks: elements.map((element) => this.read(element)) };
  }

  read(element: TreeElement): Block {
    const parent = element.parent ?? element;
    if (!this.#parentIds.has(parent)) this.#parentIds.set(parent, ++this.#parentCount);
    return {
      ...this.contentOf(element),
      kind: blockKindOf(element),
      depth: Number(element.getAttribute('listIndent') ?? 0),
      ...levelAndListOf(element),
      frame: frameOf(element),
      parent: this.#parentIds.get(parent)!,
      follows: holdsText(element.previousSibling, this.schema),
    };
  }

  contentOf(element: TreeElement): Content {
    if (!this.#contents.has(element)) {
      const runs = runsIn(element);
      const text = textOf(runs);
      const rubies = text.includes(OBJECT) ? rubiesIn(element) : undefined;
      const equations = rubies && equationsIn(element);
      const noteLinks = rubies && noteLinksIn(element);
      this.#contents.set(element, {
        runs,
        text,
        ...(!!rubies?.size && { rubies }),
        ...(!!noteLinks?.length && { noteLinks }),
        ...(equations && { equations }),
      });
    }
    return this.#contents.get(element)!;
  }
}
