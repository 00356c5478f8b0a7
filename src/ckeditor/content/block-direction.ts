import { type ModelElement, type ModelNode, type ModelWriter, Plugin } from 'ckeditor5';
import { aroundCommand } from './around-command.js';
import { ITEM_KEY, listKeyOf, ownKeyOf, readHtml, writeHtml } from './html-attributes.js';

type Direction = 'ltr' | 'rtl';

const START = { ltr: 'left', rtl: 'right' } as const;
const RTL_FIRST = /^\P{L}*[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/u;
/** Commands that replace a block's tag, or move it into or out of a list or quote, and so can lose its `dir`. */
const RESTRUCTURING =
  'bulletedList numberedList todoList outdentList blockQuote heading paragraph codeBlock enter';
/**
 * For each kind of indent: the suffix of its commands (`Block` for `indentBlock` and `outdentBlock`), its model
 * attribute, and a function that returns the key under which the indented tag's styles are stored.
 */
const INDENTS = [
  ['Block', 'blockIndent', ownKeyOf],
  ['BlockList', 'blockIndentList', listKeyOf],
  ['BlockListItem', 'blockIndentListItem', () => ITEM_KEY],
] as const;

const isListed = (node: ModelNode | null): node is ModelElement => !!node?.hasAttribute('listItemId');
const depthOf = (item: ModelElement) => item.getAttribute('listIndent') as number;
const textOf = (block: ModelElement) =>
  Array.from(block.getChildren(), (child) => (child.is('$text') ? child.data : '')).join('');

/** The first direction that is declared under one of these model attributes: `ltr`, `rtl` or `auto`. */
const declaredIn = (element: ModelElement, keys: string[]) =>
  keys
    .map(
      (key) => readHtml(element, key, 'styles', 'direction') ?? readHtml(element, key, 'attributes', 'dir'),
    )
    .find(Boolean)
    ?.toLowerCase();

/** The direction that the nearest element around the block declares, list items and lists included. */
function declaredAround(block: ModelElement): string | undefined {
  let depth = Infinity;
  for (let item: ModelNode | null = block; depth && isListed(item); item = item.previousSibling) {
    if (depthOf(item) >= depth) continue;
    depth = depthOf(item);
    const declared = declaredIn(item, [ITEM_KEY, listKeyOf(item)]);
    if (declared) return declared;
  }
  const { parent } = block;
  if (!parent?.is('element')) return undefined;
  const keys = [...parent.getAttributeKeys()].filter((key) => /^html(?!Li|[UO]l).+Attributes$/.test(key));
  return declaredIn(parent, keys) ?? declaredAround(parent);
}

/** The blocks of the list that `block` is in, nested lists included, or else only `block`. */
function listAround(block: ModelElement): ModelElement[] {
  if (!isListed(block)) return [block];
  const blocks: ModelElement[] = [];
  let first = block;
  while (isListed(first.previousSibling)) first = first.previousSibling;
  for (let item: ModelNode | null = first; isListed(item); item = item.nextSibling) blocks.push(item);
  return blocks;
}

/**
 * Makes commands follow the direction of each block. CKEditor knows only the direction of the whole editor. In an
 * English document it would fail to align an Arabic paragraph left, indent it from the wrong side, and lose its `dir`.
 */
export class BlockDirection extends Plugin {
  readonly #usual: Direction = this.editor.locale.contentLanguageDirection;
  readonly #opposite: Direction = this.#usual === 'ltr' ? 'rtl' : 'ltr';

  static get pluginName() {
    return 'RteBlockDirection' as const;
  }

  afterInit(): void {
    this.#mirrorAlignment();
    // An indent that is written as a class has no side of its own.
    if (!this.editor.config.get('indentBlock.classes')?.length) this.#mirrorIndents();
    for (const name of RESTRUCTURING.split(' ')) this.#keepDirectionThrough(name);
  }

  get #selected(): ModelElement[] {
    return [...this.editor.model.document.selection.getSelectedBlocks()];
  }

  /** The first selected block, if its direction is not the editor's. */
  get #firstIfOpposite(): ModelElement | undefined {
    const [block] = this.editor.model.document.selection.getSelectedBlocks();
    return block && this.#isOpposite(block) ? block : undefined;
  }

  #resolve(declared: string | undefined, block: ModelElement): Direction {
    if (declared === 'auto') return RTL_FIRST.test(textOf(block)) ? 'rtl' : 'ltr';
    return declared === this.#opposite ? declared : this.#usual;
  }

  #directionOf(block: ModelElement): Direction {
    return this.#resolve(declaredIn(block, [ownKeyOf(block)]) ?? declaredAround(block), block);
  }

  #isOpposite(block: ModelElement): boolean {
    return this.#directionOf(block) === this.#opposite;
  }

  /**
   * Makes alignment work in blocks of the opposite direction. CKEditor's `alignment` attribute has no value for the
   * editor's start side (left, in English), so that alignment is stored as a plain `text-align` style.
   */
  #mirrorAlignment(): void {
    const { editor } = this;
    const [usualSide, oppositeSide] = [START[this.#usual], START[this.#opposite]];
    const alignmentOf = (block: ModelElement) =>
      block.getAttribute('alignment') ?? readHtml(block, ownKeyOf(block), 'styles', 'text-align');
    editor.commands.get('alignment')?.on('set:value', (event) => {
      const block = this.#firstIfOpposite;
      if (block) event.return = alignmentOf(block) ?? oppositeSide;
    });
    aroundCommand<{ value?: string }>(editor, 'alignment', (run, writer, { value } = {}) => {
      const blocks = this.#selected.filter((block) => editor.model.schema.checkAttribute(block, 'alignment'));
      if (!blocks.some((block) => this.#isOpposite(block))) return run();
      const wanted = alignmentOf(blocks[0]!) === value ? undefined : value;
      for (const block of blocks) {
        const side = wanted === START[this.#directionOf(block)] ? undefined : wanted;
        writeHtml(
          writer,
          block,
          ownKeyOf(block),
          'styles',
          'text-align',
          side === usualSide ? side : undefined,
        );
        if (side && side !== usualSide) writer.setAttribute('alignment', side, block);
        else writer.removeAttribute('alignment', block);
      }
    });
  }

  /**
   * Indents blocks of the opposite direction from their own start side. CKEditor's commands change only the margin on
   * the editor's start side, so the left and right margins are swapped while a command runs.
   */
  #mirrorIndents(): void {
    const { editor } = this;
    const margin = `margin-${START[this.#opposite]}`;
    for (const [ending, attribute, keyOf] of INDENTS) {
      const swap = (writer: ModelWriter, blocks: ModelElement[]) => {
        for (const block of blocks) {
          const other = readHtml(block, keyOf(block), 'styles', margin);
          writeHtml(writer, block, keyOf(block), 'styles', margin, block.getAttribute(attribute) as string);
          if (other) writer.setAttribute(attribute, other, block);
          else writer.removeAttribute(attribute, block);
        }
      };
      for (const name of [`indent${ending}`, `outdent${ending}`])
        aroundCommand(editor, name, (run, writer) => {
          const opposite = this.#selected.filter((block) => this.#isOpposite(block));
          const blocks = new Set<ModelElement>();
          for (const block of opposite)
            if (!blocks.has(block)) for (const each of listAround(block)) blocks.add(each);
          swap(writer, [...blocks]);
          run();
          swap(writer, [...blocks]);
        });
      editor.commands.get(`outdent${ending}`)?.on('set:isEnabled', (event) => {
        const block = this.#firstIfOpposite;
        if (block) event.return = parseFloat(readHtml(block, keyOf(block), 'styles', margin) ?? '') > 0;
      });
    }
  }

  #keepDirectionThrough(name: string): void {
    aroundCommand(this.editor, name, (run, writer) => {
      const before = this.#selected.map((block) => this.#directionOf(block));
      const result = run();
      if (!before.includes(this.#opposite)) return result;
      const blocks = this.#selected;
      blocks.forEach((block, at) => {
        const direction = before[at] ?? before.at(-1)!;
        if (this.#directionOf(block) !== direction) this.#setDir(writer, block, ownKeyOf(block), direction);
      });
      if (name.endsWith('List')) this.#turnLists(writer, blocks);
      if (name === 'blockQuote') this.#turnQuotes(writer, blocks);
      return result;
    });
  }

  /** A bullet stands on the start side of its list. So the list takes over a direction that all its items have. */
  #turnLists(writer: ModelWriter, blocks: ModelElement[]): void {
    const items = blocks.filter((block) => isListed(block) && this.#isOpposite(block));
    const isUniform = items[0] && listAround(items[0]).every((item) => this.#isOpposite(item));
    for (const item of isUniform ? listAround(items[0]!) : items) {
      if (this.#resolve(declaredAround(item), item) !== this.#opposite)
        this.#setDir(writer, item, isUniform ? listKeyOf(item) : ITEM_KEY, this.#opposite);
      // With an attribute of its own, the item's text would be written as a paragraph inside the `<li>`.
      if (readHtml(item, ownKeyOf(item), 'attributes', 'dir') === this.#opposite)
        this.#setDir(writer, item, ownKeyOf(item), undefined);
    }
  }

  /** A quote's bar stands on its start side. So the quote takes over a direction that all its blocks have. */
  #turnQuotes(writer: ModelWriter, blocks: ModelElement[]): void {
    for (const quote of new Set(blocks.map(({ parent }) => parent))) {
      if (!quote?.is('element', 'blockQuote') || this.#isOpposite(quote)) continue;
      if ([...quote.getChildren()].every((child) => this.#isOpposite(child as ModelElement)))
        this.#setDir(writer, quote, ownKeyOf(quote), this.#opposite);
    }
  }

  #setDir(writer: ModelWriter, element: ModelElement, key: string, direction: Direction | undefined): void {
    if (this.editor.model.schema.checkAttribute(element, key))
      writeHtml(writer, element, key, 'attributes', 'dir', direction);
  }
}
