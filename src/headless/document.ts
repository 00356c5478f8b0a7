import { applyChange } from '../edits/changes/apply.js';
import { type LiveChange, track } from '../edits/changes/change.js';
import type { BlockRange } from '../edits/document/block.js';
import { BlockReader } from '../edits/document/block-reader.js';
import { layoutOf } from '../edits/document/layout.js';
import { listIndentOf } from '../edits/document/list-separator.js';
import type { ToHtml } from '../edits/document/markup.js';
import { passagesFor, passagesOf } from '../edits/document/passage.js';
import { requestFactsOf } from '../edits/document/request-facts.js';
import type { Capture } from '../edits/document/tracked-range.js';
import { type TreeElement, childElements } from '../edits/document/tree.js';
import { cleanNodes } from '../html/clean.js';
import { parseHtml } from '../html/parse.js';
import { isGivenIn } from '../html/policy/urls.js';
import { escapeLikeBrowser, writeHtml } from '../html/serialise.js';
import { htmlOfReply } from '../replies/text/reply-html.js';
import type { RichReader } from '../replies/text/new-blocks.js';
import type { CapturedRequest } from '../replies/reply-edits.js';
import { planOf } from '../replies/response.js';
import { fitted } from '../replies/changes/reword.js';
import type { AiResponse } from '../protocol/types.js';
import { elementsOfHtml } from './from-html.js';
import { boxesIn } from './markdown-boxes.js';
import { HeadlessElement, SCHEMA } from './nodes.js';
import { rangeOver } from './ranges.js';
import { htmlOfElements } from './to-html.js';
import { WRITER, asHeadless, runPostFixers } from './writer.js';

const toHtml: ToHtml = (...elements) => {
  const blocks = elements.map(asHeadless);
  const depth = Math.max(
    0,
    blocks.reduce((least, block) => Math.min(least, listIndentOf(block)), Infinity),
  );
  return writeHtml(htmlOfElements(blocks, depth), escapeLikeBrowser);
};

/** `instructions` is what the writer has said. Only an address in it may be loaded. */
function richReaderFor(instructions: string): RichReader {
  const mayLoad = (address: string) => isGivenIn(instructions, address);
  const imageRule = (address: string) => (mayLoad(address) ? 'image' : 'alt');
  return {
    schema: SCHEMA,
    read: (reply) => elementsOfHtml(cleanNodes(parseHtml(htmlOfReply(reply)), imageRule)),
    toHtml,
    draft: (work) => work(WRITER),
    mayLoad,
  };
}

/**
 * A document on which the edit engine runs with no browser and no CKEditor. It imitates how the editor reads and writes
 * HTML. Its `html` does not preserve the source, so it must not be saved in place of a page's HTML.
 */
export class HeadlessDocument {
  readonly #root: HeadlessElement;
  #blocks = new BlockReader(SCHEMA);

  constructor(html: string) {
    const blocks = WRITER.parse(html).map(asHeadless);
    this.#root = new HeadlessElement(
      '$root',
      {},
      blocks.length ? blocks : [new HeadlessElement('paragraph')],
    );
  }

  get html(): string {
    return writeHtml(htmlOfElements(childElements(this.#root).map(asHeadless)), escapeLikeBrowser);
  }

  /** The boxes of a Markdown document, in its order. */
  get boxes() {
    return boxesIn(this.#root).map((box) => ({
      source: box.attributes.source as string,
      isInline: SCHEMA.isInline(box),
      isMisplaced: box.attributes.kind === 'front-matter' && box !== this.#root.children[0],
    }));
  }

  capture(selection: BlockRange[] = []): Capture {
    const list = this.#blocks.readAll(this.#root);
    const tree = { root: this.#root, read: (element: TreeElement) => this.#blocks.read(element) };
    const ranges = list.elements.map((element) =>
      rangeOver(asHeadless(element).children, asHeadless(element), tree),
    );
    return { ...list, ranges, selection, caret: selection.at(-1)?.block ?? 0 };
  }

  /**
   * The fields that describe the selection in a request to a model. With no selection, they describe the whole
   * document. They are those of a request with an instruction.
   */
  describe(selection: BlockRange[] = []) {
    const { capture, layout, scope, passages } = this.#asked(selection);
    return { scope, ...requestFactsOf(passages, { blocks: capture.blocks, layout, scope }, toHtml) };
  }

  /** Turns a model's response about the selection, or about the whole document, into changes. */
  async propose(response: AiResponse, selection: BlockRange[] = [], instruction = ''): Promise<LiveChange[]> {
    const asked = this.#asked(selection);
    const loadRich = () => Promise.resolve(richReaderFor(instruction));
    const { steps } = await planOf(response, {
      ...asked,
      instruction,
      isPart: false,
      target: undefined,
      isCustom: () => false,
      loadRich,
    });
    return steps.flatMap(({ changes }) => changes.map((change) => track(change, asked.capture)));
  }

  /** Applies a change. Returns false, and does nothing, if the change no longer fits the document. */
  accept(live: LiveChange): boolean {
    const now = fitted(live, SCHEMA);
    if (!now) return false;
    applyChange(now, SCHEMA, WRITER);
    runPostFixers(this.#root);
    this.#blocks = new BlockReader(SCHEMA);
    return true;
  }

  #asked(selection: BlockRange[]): CapturedRequest {
    const capture = this.capture(selection);
    const [scope, passages] = selection.length
      ? (['selection', passagesOf(capture.blocks, selection)] as const)
      : (['document', passagesFor(capture.blocks, true)] as const);
    return { capture, layout: layoutOf(capture), schema: SCHEMA, scope, passages, protect: [] };
  }
}
