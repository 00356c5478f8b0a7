import { ImageRun, type Paragraph, type Table } from 'docx';
import { type Css, cssOf } from './css.js';
import { Flow } from './flow.js';
import { type ListPlace, blockFormatOf, fillOf, indented, textFormatOf } from './format.js';
import { figureAlignment, pictureOf } from './image.js';
import { partCounter } from './limits.js';
import type { Links } from './links.js';
import { LIST_STEP, Numbering } from './numbering.js';
import type { DocxWarning } from './options.js';
import { breaksPage, isBlock, isEmbed, isList, isUnseen } from './roles.js';
import { LINE } from './styles.js';
import { MOST_COLUMNS, gridOf } from './table-grid.js';
import { type Formats, tableOf } from './table.js';
import { excerpt } from './text.js';
import { type Element, attributeOf, childrenOf, isElement } from './tree.js';

interface Scope extends Formats {
  flow: Flow;
  /** Numbers the items of the list that this is in. */
  placeOf?: (item: Element) => ListPlace;
}

/** Walks the HTML of one document and writes Word's paragraphs and tables. */
export class Writer {
  readonly numbering = new Numbering();
  readonly #countCell = partCounter('table cells');
  readonly #countRun = partCounter('runs of text');

  constructor(
    private readonly links: Links,
    private readonly warn: (warning: DocxWarning) => void,
  ) {}

  /** The content of the root or of a cell. Word wants a paragraph even in an empty one. */
  contentOf(element: Element | undefined, formats: Formats): (Paragraph | Table)[] {
    const flow = new Flow(this.#countRun);
    if (element) this.#bookmark(element, flow);
    if (element) this.#children(element, { ...formats, flow });
    flow.end(formats.block);
    if (!flow.blocks.length) flow.addParagraph(formats.block);
    return flow.blocks;
  }

  #children(parent: Element, scope: Scope): void {
    for (const node of parent.childNodes) {
      if (isElement(node)) this.#element(node, scope);
      else if ('value' in node) scope.flow.addText(node.value, scope.text);
    }
  }

  #element(element: Element, outer: Scope): void {
    const css = cssOf(element);
    if (isUnseen(element, css)) return;
    if (isEmbed(element)) return this.#leaveOut(element);
    const scope = { ...outer, text: textFormatOf(element, css, outer.text) };
    if (isBlock(element, css)) this.#block(element, css, scope);
    else this.#inline(element, css, scope);
  }

  #inline(element: Element, css: Css, scope: Scope): void {
    const { flow } = scope;
    const fill = css.size ? fillOf(element, css) : undefined;
    if (fill) scope.text = { ...scope.text, fill };
    this.#bookmark(element, flow);
    switch (element.tagName) {
      case 'br':
        return flow.add('\n', scope.text);
      case 'img':
        return this.#image(element, scope);
      case 'input':
        if (attributeOf(element, 'type') !== 'checkbox') return;
        return flow.addText(attributeOf(element, 'checked') === undefined ? '☐ ' : '☒ ', scope.text);
      case 'q':
        flow.add('“', scope.text);
        this.#children(element, scope);
        return flow.add('”', scope.text);
      case 'a':
        return this.#link(element, scope);
      default:
        // CKEditor puts a <code> in every <pre>, whose style has the font already.
        if (scope.block.style === 'HTMLPreformatted') scope.text = { ...scope.text, code: false };
        this.#children(element, scope);
    }
  }

  #block(element: Element, css: Css, scope: Scope): void {
    const { flow, block: outer } = scope;
    const { tagName } = element;
    flow.end(outer);
    this.#bookmark(element, flow);
    const block = (scope.block = blockFormatOf(element, css, outer));
    if (breaksPage(css, 'before')) flow.breakPage();
    if (isList(element)) {
      // A list that opens an item must not take that item's marker away.
      if (outer.item && !outer.item.isMarked) flow.addParagraph(outer);
      scope.placeOf = this.numbering.open(element, outer.item);
    } else if (tagName === 'li') {
      const place = (scope.placeOf ?? this.numbering.open(element, undefined))(element);
      Object.assign(block, {
        item: { place, isMarked: false, hasSublist: false },
        indent: indented(block, LIST_STEP),
      });
    } else if (tagName === 'figure') this.#placeFigure(element, scope);
    else if (tagName === 'caption' || tagName === 'figcaption') block.keepNext = isAboveItsSubject(element);

    if (tagName === 'hr') flow.addParagraph(block, { border: { bottom: { ...LINE, size: 6, space: 1 } } });
    else if (tagName === 'table') this.#table(element, scope);
    else if (tagName === 'img') this.#image(element, scope);
    else if (isList(element)) this.#items(element, scope);
    else this.#children(element, scope);
    flow.end(block);
    if (tagName === 'li' && !block.item!.isMarked) flow.addParagraph(block);
    if (breaksPage(css, 'after')) flow.breakPage();
  }

  /** Google Docs and older editors put a sublist beside its item instead of inside. */
  #items(list: Element, scope: Scope): void {
    let lastPlace: ListPlace | undefined;
    let item: Scope['block']['item'];
    const placeOf = (element: Element) => ((item = undefined), (lastPlace = scope.placeOf!(element)));
    for (const node of list.childNodes) {
      const inList = { ...scope, placeOf };
      if (isElement(node) && isList(node)) {
        if (lastPlace) item ??= { place: lastPlace, isMarked: true, hasSublist: false };
        inList.block = { ...scope.block, item, indent: indented(scope.block, LIST_STEP) };
      }
      if (isElement(node)) this.#element(node, inList);
      else if ('value' in node) scope.flow.addText(node.value, scope.text);
    }
  }

  #placeFigure(figure: Element, { block }: Scope): void {
    const [image] = [figure, ...childrenOf(figure, 'a', 'picture')].flatMap((each) =>
      childrenOf(each, 'img'),
    );
    if (!image) return;
    block.align = figureAlignment(figure, image);
    block.keepNext = childrenOf(figure, 'figcaption').length > 0 || undefined;
  }

  #table(table: Element, scope: Scope): void {
    const rows = gridOf(table, this.#countCell);
    if (!rows) {
      const message = `A table has more than the ${MOST_COLUMNS} columns that Word allows, so its cells became paragraphs.`;
      this.warn({ code: 'table-flattened', message });
      return this.#children(table, scope);
    }
    for (const caption of childrenOf(table, 'caption')) this.#element(caption, scope);
    if (scope.block.item?.isMarked === false) scope.flow.addParagraph(scope.block);
    if (rows.length)
      scope.flow.addTable(tableOf(table, rows, scope, (cell, formats) => this.contentOf(cell, formats)));
  }

  #link(anchor: Element, scope: Scope): void {
    const href = attributeOf(anchor, 'href');
    const link = href ? this.links.to(href) : undefined;
    if (href && !link) {
      const message = `The link to "${excerpt(href)}" is no web, mail or phone address, so only its text is kept.`;
      this.warn({ code: 'link-dropped', message });
    }
    this.#children(anchor, link ? { ...scope, text: { ...scope.text, link } } : scope);
  }

  #image(image: Element, { flow, text, block }: Scope): void {
    const picture = pictureOf(image, block);
    if (picture instanceof ImageRun) return flow.add(picture, text);
    this.warn(picture);
    flow.addText(attributeOf(image, 'alt') ?? '', text);
  }

  #leaveOut(element: Element): void {
    const name = ['title', 'src', 'class'].map((key) => attributeOf(element, key)).find(Boolean);
    const subject = `<${element.tagName}>${name ? ` "${excerpt(name)}"` : ''}`;
    this.warn({ code: 'embed-left-out', message: `Word cannot show the ${subject}, so it is left out.` });
  }

  #bookmark(element: Element, flow: Flow): void {
    const id = attributeOf(element, 'id') ?? (element.tagName === 'a' ? attributeOf(element, 'name') : '');
    const bookmark = this.links.bookmarkAt(id);
    if (bookmark) flow.addBookmark(bookmark);
  }
}

function isAboveItsSubject(caption: Element): true | undefined {
  return (
    caption.tagName === 'caption' || caption.parentNode!.childNodes.find(isElement) === caption || undefined
  );
}
