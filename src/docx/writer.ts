// The core of the export: walks the HTML tree and writes Word's paragraphs and tables.

import { ImageRun, type Paragraph, type Table } from 'docx';
import type { Work } from '../edits/work.js';
import { REFERENCE } from '../html/numbering-attributes.js';
import { type HtmlElement, type HtmlNode, childrenOf, isElement } from '../html/tree.js';
import { type ContentsField, contentsFieldOf } from './contents.js';
import { type Css, cssOf } from './css.js';
import type { equationOf as writeEquation } from './equations.js';
import { fieldRuns } from './fields.js';
import { Flow } from './flow.js';
import { textOfControl } from './form-controls.js';
import { type ListPlace, blockFormatOf, fillOf, indented, textFormatOf } from './format.js';
import type { PictureReader } from './image-data.js';
import { figureAlignment, pictureOf } from './image.js';
import { MOST_COLUMNS, partCounter } from './limits.js';
import type { Links } from './links.js';
import type { NoteWriter } from './notes.js';
import { LIST_STEP, type Numbering } from './numbering.js';
import type { DocxWarning } from './options.js';
import type { Mark, MarkedRange } from './review/marks.js';
import type { Revisions } from './review/revisions.js';
import { breaksPage, isBlock, isEmbed, isList, isUnseen, mathIn, rankOf } from './roles.js';
import { pairsIn } from './ruby.js';
import { LINE } from './styles.js';
import { gridOf } from './table-grid.js';
import { type Formats, tableOf } from './table.js';
import { excerpt } from './text.js';

/** What an element inherits from its ancestors: their formatting, and the flow that its content is written to. */
interface Scope extends Formats {
  flow: Flow;
  /** Gives each item of the enclosing list its place in the numbering. */
  placeOf?: (item: HtmlElement) => ListPlace;
}

/** Writes the content of one document. */
export class BodyWriter {
  hasContents = false;
  readonly #countCell = partCounter('table cells');
  readonly #countRun = partCounter('runs of text');
  /** The format of the body. A note starts from it, wherever its mark is. */
  #page: Formats['block'] | undefined;

  constructor(
    private readonly links: Links,
    private readonly numbering: Numbering,
    private readonly warn: (warning: DocxWarning) => void,
    private readonly readPicture: PictureReader,
    private readonly revisions: Revisions | undefined,
    private readonly notes: NoteWriter,
    /** It is given if the HTML has an equation. */
    private readonly equationOf?: typeof writeEquation,
  ) {}

  /**
   * Writes the page's `<body>`, with a pause after each top-level node. `onProgress` receives the fraction that is
   * done.
   */
  *bodyOf(
    root: HtmlElement,
    formats: Formats,
    onProgress: (fraction: number) => void,
  ): Work<(Paragraph | Table)[]> {
    const [flow, [body]] = [this.#newFlow(), childrenOf(root, 'body')];
    if (!body) return flow.finish(formats.block);
    const css = cssOf(body);
    const scope = {
      flow,
      text: textFormatOf(body, css, formats.text),
      block: blockFormatOf(body, css, formats.block),
    };
    this.#page = scope.block;
    for (const element of [root, body]) this.#bookmark(element, flow);
    for (const [at, node] of isUnseen(body, css) ? [] : body.children.entries()) {
      this.#node(node, scope);
      onProgress(at / body.children.length);
      yield;
    }
    return flow.finish(scope.block);
  }

  #newFlow(): Flow {
    return new Flow({ countRun: this.#countRun, revisions: this.revisions });
  }

  #cell(element: HtmlElement | undefined, formats: Formats): (Paragraph | Table)[] {
    const flow = this.#newFlow();
    if (element) this.#bookmark(element, flow);
    if (element) this.#children(element, { ...formats, flow });
    return flow.finish(formats.block);
  }

  #children(parent: HtmlElement, scope: Scope): void {
    for (const node of parent.children) this.#node(node, scope);
  }

  #node(node: HtmlNode, scope: Scope): void {
    if (isElement(node)) this.#element(node, scope);
    else scope.flow.addText(node, scope.text);
  }

  #element(element: HtmlElement, outer: Scope): void {
    const css = cssOf(element);
    if (isUnseen(element, css)) return;
    if (isEmbed(element)) return this.#leaveOut(element);
    const scope = { ...outer, text: textFormatOf(element, css, outer.text) };
    const math = this.equationOf && mathIn(element);
    if (math) return this.#equation(math, scope);
    const mark = this.revisions?.markOn(element);
    if (isBlock(element, css)) return this.#block(element, css, scope, mark);
    if (mark) scope.text = { ...scope.text, mark };
    this.#anchors(scope.flow, mark?.opens, 'start');
    this.#inline(element, css, scope);
    this.#anchors(scope.flow, mark?.closes, 'end');
  }

  #anchors(flow: Flow, ranges: MarkedRange[] | undefined, edge: 'start' | 'end'): void {
    if (ranges) flow.addAnchors(this.revisions!.anchors(ranges, edge));
  }

  #inline(element: HtmlElement, css: Css, scope: Scope): void {
    const { flow } = scope;
    const fill = css.size ? fillOf(element, css) : undefined;
    if (fill) scope.text = { ...scope.text, fill };
    this.#bookmark(element, flow);
    const reference = this.notes.referenceFor(element, scope.text.mark, (note, style) =>
      this.#cell(note, { text: {}, block: { ...this.#page!, style } }),
    );
    if (reference) return reference.forEach((part) => flow.add(part, {}));
    switch (element.name) {
      case 'br':
        return flow.add('\n', scope.text);
      case 'img':
        return this.#image(element, scope);
      case 'input':
      case 'select':
        return flow.addText(textOfControl(element), scope.text);
      case 'ruby':
        for (const { text, reading } of pairsIn(element)) flow.addRuby(text, reading, scope.text);
        return;
      case 'q':
        flow.add('“', scope.text);
        this.#children(element, scope);
        return flow.add('”', scope.text);
      case 'a':
        return this.#link(element, scope);
      default:
        // CKEditor puts a `<code>` in every `<pre>`. The paragraph style has the code font already, so the run needs
        // none.
        if (scope.block.style === 'HTMLPreformatted') scope.text = { ...scope.text, code: false };
        this.#children(element, scope);
    }
  }

  #block(element: HtmlElement, css: Css, scope: Scope, mark: Mark | undefined): void {
    const { flow, block: outer } = scope;
    const { name: tagName } = element;
    flow.end(outer);
    this.#bookmark(element, flow);
    const block = (scope.block = blockFormatOf(element, css, outer));
    if (mark || tagName === 'figcaption') block.mark = mark;
    if (mark?.isWhole || tagName === 'figcaption')
      scope.text = { ...scope.text, mark: mark?.isWhole && mark };
    this.#anchors(flow, mark?.opens, 'start');
    if (breaksPage(css, 'before')) flow.breakPage();
    if (isList(element)) {
      // If an item starts with a sublist, an empty paragraph is written first to carry the item's own bullet or
      // number.
      if (outer.item && !outer.item.hasMarker) flow.addParagraph(outer);
      scope.placeOf = this.numbering.open(element, outer.item);
    } else if (tagName === 'li') {
      const place = (scope.placeOf ?? this.numbering.open(element, undefined))(element);
      Object.assign(block, {
        item: { place, hasMarker: false, hasSublist: false },
        indent: indented(block, LIST_STEP),
      });
    } else if (tagName === 'figure') this.#placeFigure(element, scope);
    else if (tagName === 'caption' || tagName === 'figcaption') block.keepNext = isAboveItsSubject(element);
    const numbered = rankOf(element) && outer.item?.hasMarker !== false && this.numbering.clauseAt(element);
    if (numbered) block.item = { place: numbered, hasMarker: false, hasSublist: false };
    const contents = contentsFieldOf(element, this.links.elements);

    if (tagName === 'hr') this.#anchors(flow, mark?.closes, 'end');
    if (tagName === 'hr') flow.addParagraph(block, { border: { bottom: { ...LINE, size: 6, space: 1 } } });
    else if (tagName === 'table') this.#table(element, scope);
    else if (tagName === 'img') this.#image(element, scope);
    else if (contents) this.#contents(contents, scope);
    else if (isList(element)) this.#items(element, scope);
    else this.#children(element, scope);
    if (tagName !== 'hr') this.#anchors(flow, mark?.closes, 'end');
    flow.end(block);
    if ((tagName === 'li' || numbered) && !block.item!.hasMarker) flow.addParagraph(block);
    if (breaksPage(css, 'after')) flow.breakPage();
  }

  /**
   * Writes a list's children. A sublist that stands beside its item instead of inside it, as Google Docs and older
   * editors write it, is nested under the item before.
   */
  #items(list: HtmlElement, scope: Scope): void {
    let lastPlace: ListPlace | undefined;
    let item: Scope['block']['item'];
    const placeOf = (element: HtmlElement) => ((item = undefined), (lastPlace = scope.placeOf!(element)));
    for (const node of list.children) {
      const inList = { ...scope, placeOf };
      if (isElement(node) && isList(node)) {
        if (lastPlace) item ??= { place: lastPlace, hasMarker: true, hasSublist: false };
        inList.block = { ...scope.block, item, indent: indented(scope.block, LIST_STEP) };
      }
      this.#node(node, inList);
    }
  }

  #contents({ lead, instruction, entries }: ContentsField, scope: Scope): void {
    const { flow, text, block } = scope;
    this.hasContents = true;
    for (const element of lead) this.#element(element, scope);
    flow.end(block);
    const [start, end] = fieldRuns(instruction, text.mark, this.revisions);
    flow.addAnchors(start);
    for (const [at, { link, style }] of entries.entries()) {
      this.#element(link, scope);
      if (at === entries.length - 1) flow.addAnchors([end]);
      flow.addParagraph({ ...block, style });
    }
    if (entries.length) return;
    flow.addAnchors([end]);
    flow.addParagraph(block);
  }

  #placeFigure(figure: HtmlElement, { block }: Scope): void {
    const [image] = [figure, ...childrenOf(figure, 'a', 'picture')].flatMap((each) =>
      childrenOf(each, 'img'),
    );
    if (!image) return;
    block.align = figureAlignment(figure, image);
    block.keepNext = childrenOf(figure, 'figcaption').length > 0 || undefined;
  }

  #table(table: HtmlElement, scope: Scope): void {
    const rows = gridOf(table, this.#countCell);
    if (!rows) {
      const message = `A table has more than the ${MOST_COLUMNS} columns that Word allows, so its cells became paragraphs.`;
      this.warn({ code: 'table-flattened', message });
      return this.#children(table, scope);
    }
    for (const caption of childrenOf(table, 'caption')) this.#element(caption, scope);
    if (scope.block.item?.hasMarker === false) scope.flow.addParagraph(scope.block);
    if (rows.length)
      scope.flow.addTable(
        tableOf(table, rows, scope, (cell, formats) => this.#cell(cell, formats), this.revisions),
      );
  }

  #link(anchor: HtmlElement, scope: Scope): void {
    const href = anchor.attributes.href;
    const link = href && (this.links.referenceTo(href, anchor.attributes[REFERENCE]) ?? this.links.to(href));
    if (href && !link) {
      const message = `The link to "${excerpt(href)}" is no web, mail or phone address, so only its text is kept.`;
      this.warn({ code: 'link-dropped', message });
    }
    this.#children(anchor, link ? { ...scope, text: { ...scope.text, link } } : scope);
  }

  #image(image: HtmlElement, { flow, text, block }: Scope): void {
    const picture = pictureOf(image, block, this.readPicture, this.revisions?.tracking(text.mark));
    if (picture instanceof ImageRun) return flow.add(picture, text);
    this.warn(picture);
    flow.addText(image.attributes.alt ?? '', text);
  }

  #equation(math: HtmlElement, { flow, text }: Scope): void {
    const { content, display } = this.equationOf!(math, this.revisions?.tracking(text.mark) ?? {}, this.warn);
    if (display) flow.addOnOwnLine(content, text);
    else flow.add(content, text);
  }

  #leaveOut(element: HtmlElement): void {
    const name = ['title', 'src', 'class'].map((key) => element.attributes[key]).find(Boolean);
    const subject = `<${element.name}>${name ? ` "${excerpt(name)}"` : ''}`;
    this.warn({ code: 'embed-left-out', message: `Word cannot show the ${subject}, so it is left out.` });
  }

  #bookmark(element: HtmlElement, flow: Flow): void {
    const id = element.attributes.id ?? (element.name === 'a' ? element.attributes.name : '');
    const bookmark = this.links.bookmarkAt(id);
    if (bookmark) flow.addBookmark(bookmark, this.links.quoted.has(id!));
  }
}

/** Whether a caption stands above its table or picture, and so must stay on the same page as what follows. */
function isAboveItsSubject(caption: HtmlElement): true | undefined {
  return caption.name === 'caption' || caption.parent!.children.find(isElement) === caption || undefined;
}
