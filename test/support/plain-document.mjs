// A document for tests of the engine, which make thousands. One real editor reads and writes all HTML, and each
// document is a plain copy of its model, since starting an editor for each would take far longer than the test.
import './light-dom.mjs';
import { CopiedElement, copyOf } from '../../src/docx/review/copy-nodes.ts';
import { rangeOver } from '../../src/docx/review/copy-ranges.ts';
import { WRITER as TREE_WRITER, runPostFixers } from '../../src/docx/review/copy-writer.ts';
import { applyChange } from '../../src/edits/changes/apply.ts';
import { track } from '../../src/edits/changes/change.ts';
import { BlockReader } from '../../src/edits/document/block-reader.ts';
import { layoutOf } from '../../src/edits/document/layout.ts';
import { passagesFor, passagesOf } from '../../src/edits/document/passage.ts';
import { requestFactsOf } from '../../src/edits/document/request-facts.ts';
import { ancestryOf } from '../../src/edits/document/tree.ts';
import { isGivenIn } from '../../src/html/policy/urls.ts';
import { fitted } from '../../src/replies/changes/reword.ts';
import { planOf } from '../../src/replies/response.ts';

const { ModelDocumentFragment, ModelElement, ModelText } = await import('ckeditor5');
const { Session } = await import('../../src/headless/session.ts');
const { sanitise } = await import('../../src/review/sanitise.ts');

const session = await Session.open('');
const { reader } = session.review.running;
export const { editor } = session.editor;

export const SCHEMA = {
  allowsChild(parent, name) {
    const path = ancestryOf(parent).map((each) => each.name);
    return editor.model.schema.checkChild(path.reverse(), name);
  },
  isInline: ({ name }) => editor.model.schema.isInline(name),
};

export const WRITER = {
  ...TREE_WRITER,
  parse: (html) => reader.draft((writer) => writer.parse(html)).map((element) => copyOf(element)),
};

const modelNodeOf = ({ name, data, attributes, children }) =>
  name ? new ModelElement(name, attributes, children.map(modelNodeOf)) : new ModelText(data, attributes);

/** Joins the characters of a copy into texts, as the model has them. */
function joined(node) {
  const children = [];
  for (const child of node.children) {
    const last = children.at(-1);
    const goesOn =
      child.data && last?.data && JSON.stringify(last.attributes) === JSON.stringify(child.attributes);
    if (goesOn) last.data += child.data;
    else children.push(child.name ? joined(child) : { data: child.data, attributes: child.attributes });
  }
  return { name: node.name, attributes: node.attributes, children };
}

export const toHtml = (...elements) =>
  editor.data.stringify(new ModelDocumentFragment(elements.map(joined).map(modelNodeOf)), {
    skipListItemIds: true,
  });

/** `instructions` is what the writer has said. Only an address in it may be loaded. */
function richReaderFor(instructions) {
  const mayLoad = (address) => isGivenIn(instructions, address);
  return {
    schema: SCHEMA,
    read: (reply) => WRITER.parse(sanitise(reply, { hosts: [], isGiven: mayLoad }).innerHTML),
    toHtml,
    draft: (work) => work(WRITER),
    mayLoad,
  };
}

export class PlainDocument {
  #root;
  #blocks = new BlockReader(SCHEMA);

  constructor(html) {
    const blocks = WRITER.parse(html);
    this.#root = new CopiedElement('$root', {}, blocks.length ? blocks : [new CopiedElement('paragraph')]);
  }

  /** CKEditor's rendering, without the merge into a source. */
  get html() {
    return toHtml(...this.#root.children);
  }

  capture(selection = []) {
    const list = this.#blocks.readAll(this.#root);
    const tree = { root: this.#root, read: (element) => this.#blocks.read(element) };
    const ranges = list.elements.map((element) => rangeOver(element.children, element, tree));
    return { ...list, ranges, selection, caret: selection.at(-1)?.block ?? 0 };
  }

  /** The fields that describe the selection, or else the document, in a request with an instruction. */
  describe(selection = []) {
    const { capture, layout, scope, passages } = this.#asked(selection);
    return { scope, ...requestFactsOf(passages, { blocks: capture.blocks, layout, scope }, toHtml) };
  }

  /** Turns a response about the selection, or else the document, into changes. */
  async propose(response, selection = [], instruction = '') {
    const asked = this.#asked(selection);
    const loadRich = async () => richReaderFor(instruction);
    const { steps } = await planOf(response, { ...asked, instruction, isCustom: () => false, loadRich });
    return steps.flatMap(({ changes }) => changes.map((change) => track(change, asked.capture)));
  }

  /** Applies a change. Returns false, and does nothing, if it no longer fits the document. */
  accept(live) {
    const now = fitted(live, SCHEMA);
    if (!now) return false;
    applyChange(now, SCHEMA, WRITER);
    runPostFixers(this.#root, WRITER);
    this.#blocks = new BlockReader(SCHEMA);
    return true;
  }

  #asked(selection) {
    const capture = this.capture(selection);
    const [scope, passages] = selection.length
      ? ['selection', passagesOf(capture.blocks, selection)]
      : ['document', passagesFor(capture.blocks, true)];
    return { capture, layout: layoutOf(capture), schema: SCHEMA, scope, passages, protect: [] };
  }
}
