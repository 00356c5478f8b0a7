import { applyChange } from '../edits/changes/apply.js';
import { depthOf } from '../edits/changes/block-type.js';
import { type LiveChange, track } from '../edits/changes/change.js';
import { fitOf } from '../edits/changes/fit.js';
import type { BlockRange, Run } from '../edits/document/block.js';
import { BlockReader } from '../edits/document/block-reader.js';
import { layoutOf } from '../edits/document/layout.js';
import { passagesOf, proseOf } from '../edits/document/passage.js';
import { requestFactsOf } from '../edits/document/request-facts.js';
import { attributesOf } from '../edits/document/style.js';
import { escapeText } from '../edits/document/tags.js';
import type { Capture, RangeLocation, TrackedRange } from '../edits/document/tracked-range.js';
import { type TreeElement, childElements, pointBeside, rootOf, siblingOf } from '../edits/document/tree.js';
import { type TreeWriter, removeElement } from '../edits/document/tree-writer.js';
import { cleanNodes, htmlOfReply, writeHtml } from '../edits/reply/clean-html.js';
import type { RichReader } from '../edits/reply/new-blocks.js';
import { parseHtml } from '../edits/reply/parse-html.js';
import type { Asked } from '../edits/reply/reply-edits.js';
import { planOf } from '../edits/reply/response.js';
import { refitted } from '../edits/reply/reword.js';
import type { AiResponse } from '../protocol/types.js';
import { elementsOfHtml } from './from-html.js';
import { Character, HeadlessElement, type HeadlessNode, SCHEMA, charactersOf } from './nodes.js';
import { htmlOfElements } from './to-html.js';

const own = (element: TreeElement) => element as HeadlessElement;

const cloneOf = (node: HeadlessNode): HeadlessNode =>
  node instanceof Character
    ? new Character(node.data, node.attributes)
    : new HeadlessElement(node.name, node.attributes, node.children.map(cloneOf));

const WRITER: TreeWriter = {
  create: (name, attributes) => new HeadlessElement(name, attributes),
  clone: (element) => cloneOf(own(element)) as HeadlessElement,
  parse: (html) => elementsOfHtml(parseHtml(html)),
  insert(content, { parent, offset }) {
    const styleIn = ({ style }: Run) => (parent.name === 'codeBlock' ? {} : attributesOf(style));
    const nodes = content.flatMap((item) =>
      'text' in item ? charactersOf(item.text, styleIn(item)) : own(item),
    );
    own(parent).splice(offset, offset, nodes);
  },
  remove: (parent, from, to) => void own(parent).splice(from, Math.max(from, to)),
  move(element, { parent, offset }) {
    const at = offset - Number(parent === element.parent && element.startOffset < offset);
    removeElement(WRITER, element);
    own(parent).splice(at, at, [own(element)]);
  },
  format(parent, from, to, attributes) {
    for (const node of own(parent).children.slice(from, to))
      if (node instanceof Character || node.name === 'softBreak') node.setAttributes(attributes);
  },
  split({ parent, offset }) {
    const rest = new HeadlessElement(
      parent.name,
      own(parent).attributes,
      own(parent).splice(offset, parent.maxOffset),
    );
    WRITER.insert([rest], pointBeside(parent, 'after'));
  },
  merge(element) {
    const next = own(siblingOf(element, 'after')!);
    own(element).splice(element.maxOffset, element.maxOffset, next.splice(0, next.maxOffset));
    removeElement(WRITER, next);
  },
  rename: (element, name) => void (own(element).name = name),
  setAttributes: (element, attributes) => own(element).setAttributes(attributes),
};

/** What the editor's post-fixers do: no quote is empty, and no item is more than one level below the one before. */
function tidy(element: HeadlessElement): void {
  const open: { stated: number; depth: number }[] = [];
  for (const child of childElements(element).map(own)) {
    tidy(child);
    const stated = depthOf(child);
    while (open.length && open.at(-1)!.stated >= stated) open.pop();
    const depth = Math.min(stated, (open.at(-1)?.depth ?? -1) + 1);
    if (stated >= 0) child.setAttributes({ listIndent: open[open.push({ stated, depth }) - 1]!.depth });
  }
  if (element.name === 'blockQuote' && !element.childCount) removeElement(WRITER, element);
}

const RICH: RichReader = {
  schema: SCHEMA,
  read: (reply) => elementsOfHtml(cleanNodes(parseHtml(htmlOfReply(reply)), () => 'alt')),
  toHtml: (element) => writeHtml(htmlOfElements([own(element)])),
};

/**
 * A document that runs the edit engine with no browser and no editor. It knows the content of the editor's own
 * features, and writes it as CKEditor does. Other wrappers are dropped, so it is no way to store a page's HTML.
 */
export class HeadlessDocument {
  readonly #root: HeadlessElement;
  #blocks = new BlockReader(SCHEMA);

  constructor(html: string) {
    const blocks = WRITER.parse(html).map(own);
    this.#root = new HeadlessElement(
      '$root',
      {},
      blocks.length ? blocks : [new HeadlessElement('paragraph')],
    );
  }

  get html(): string {
    const escape = (text: string) => escapeText(text).replaceAll('>', '&gt;').replaceAll('\u00a0', '&nbsp;');
    return writeHtml(htmlOfElements(childElements(this.#root).map(own)), escape);
  }

  capture(selection: BlockRange[] = []): Capture {
    const list = this.#blocks.readAll(this.#root);
    const ranges = list.elements.map((element) => this.#rangeOver(own(element).children, own(element)));
    return { ...list, ranges, selection, caret: selection.at(-1)?.block ?? 0 };
  }

  /** What a request says of the selection, or with none, of the whole document. */
  describe(selection: BlockRange[] = [], withLinks = true) {
    const { capture, layout, scope, passages } = this.#asked(selection);
    return { scope, ...requestFactsOf(passages, { blocks: capture.blocks, layout, scope }, withLinks) };
  }

  /** The changes that a response to such a request makes. */
  async propose(response: AiResponse, selection: BlockRange[] = []): Promise<LiveChange[]> {
    const asked = this.#asked(selection);
    const loadRich = () => Promise.resolve(RICH);
    const { steps } = await planOf(response, {
      ...asked,
      isPart: false,
      target: undefined,
      isCustom: () => false,
      loadRich,
    });
    return steps.flatMap(({ changes }) => changes.map((change) => track(change, asked.capture)));
  }

  /** Returns false if it no longer fits. */
  accept(live: LiveChange): boolean {
    const fit = fitOf(live, SCHEMA);
    if (fit === 'changed' || fit === 'missing') return false;
    applyChange(fit === 'intact' ? live : { ...live, change: refitted(live) }, SCHEMA, WRITER);
    tidy(this.#root);
    this.#blocks = new BlockReader(SCHEMA);
    return true;
  }

  #asked(selection: BlockRange[]): Asked {
    const capture = this.capture(selection);
    const [scope, passages] = selection.length
      ? (['selection', passagesOf(capture.blocks, selection)] as const)
      : (['document', proseOf(capture.blocks)] as const);
    return { capture, layout: layoutOf(capture), schema: SCHEMA, scope, passages, protect: [] };
  }

  #rangeOver(nodes: HeadlessNode[], home: HeadlessElement): TrackedRange {
    const isThere = (element: HeadlessElement | null): element is HeadlessElement =>
      !!element && rootOf(element) === this.#root;
    const at = (element: HeadlessElement, held: HeadlessNode[]): RangeLocation => ({
      element,
      block: this.#blocks.read(element),
      from: held[0]?.startOffset ?? 0,
      to: (held.at(-1)?.startOffset ?? -1) + 1,
    });
    return {
      slice: (from, to) => this.#rangeOver(nodes.slice(from, to), home),
      locate() {
        const parent = nodes.length ? nodes[0]!.parent : home;
        if (!isThere(parent) || nodes.some((node) => node.parent !== parent)) return undefined;
        const location = at(parent, nodes);
        return location.to - location.from === nodes.length ? location : undefined;
      },
      locateLoosely(end = 'first') {
        const alive = nodes.filter(({ parent }) => isThere(parent));
        const parent = alive.at(end === 'first' ? 0 : -1)?.parent ?? home;
        return isThere(parent)
          ? at(
              parent,
              alive.filter((node) => node.parent === parent),
            )
          : undefined;
      },
      release() {},
    };
  }
}
