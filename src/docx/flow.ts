// Turns a stream of inline content into Word paragraphs, and collapses white space as a browser would.

import { Bookmark, type IParagraphOptions, Paragraph, type ParagraphChild, type Table } from 'docx';
import type { BlockFormat, TextFormat } from './format.js';
import { HANGING, LIST_STEP, listIndent } from './numbering.js';
import { KEPT_SPACE } from './review/marks.js';
import { rubyRun } from './ruby.js';
import { type Inline, type RunMaker, runsOf, shadingOf } from './runs.js';
import { QUOTE_BORDER } from './styles.js';
import { readsRightToLeft, xmlSafe } from './text.js';

const SPACE_AFTER_TABLE = 200;

/**
 * Collapses white space to one space, as a browser does. Tabs are kept unless they are beside a newline, where they
 * only indent the source.
 */
const collapsed = (space: string) => (!/[\n\r]/.test(space) && space.replaceAll(' ', '')) || ' ';

/** Collects the paragraphs and tables of the document's body, or of one table cell. */
export class Flow {
  readonly blocks: (Paragraph | Table)[] = [];
  /** The content of the paragraph that is being written. */
  #inlines: Inline[] = [];
  /** Pending white space. It is written only if more content follows on the same line. */
  #space: Inline | undefined;
  /**
   * Starts and ends of comments and bookmarks that are held back, until the pending space is written or a paragraph
   * has content.
   */
  #anchors: Inline[] = [];
  #isAtLineStart = true;
  #bookmarks: string[] = [];
  /** The bookmark that encloses the paragraph's content. */
  #enclosing: string | undefined;
  #isAfterTable = false;
  #startsPage = false;

  constructor(private readonly maker: RunMaker) {}

  addText(raw: string, format: TextFormat): void {
    const text = xmlSafe(raw);
    if (format.verbatim) return this.add(text.replace(/\r\n?/g, '\n'), format);
    const spaced = text.replace(/[ \t\n\r]{2,}|[\n\r]/g, collapsed);
    const [, before, words, after] = /^([ \t]*)(.*[^ \t])?([ \t]*)$/s.exec(spaced)!;
    if (before) this.#space ??= { content: before, format };
    if (words) this.add(words, format);
    if (after) this.#space = { content: after, format };
  }

  add(content: Inline['content'], format: TextFormat): void {
    if (!content) return;
    if (this.#space && !this.#isAtLineStart && content !== '\n') this.#append(this.#space);
    this.#inlines.push(...this.#anchors.splice(0));
    const isMarked = this.maker.revisions && typeof content === 'string';
    this.#append({ content: isMarked ? content.replaceAll(KEPT_SPACE, ' ') : content, format });
    this.#space = undefined;
    this.#isAtLineStart = typeof content === 'string' && content.endsWith('\n');
  }

  addRuby(text: string, reading: string, format: TextFormat): void {
    this.add(text && reading ? rubyRun(text, reading, format, this.maker) : text || reading, format);
  }

  /** Adds a displayed equation. Word shows one within the text unless line breaks are around it. */
  addOnOwnLine(content: ParagraphChild, format: TextFormat): void {
    if (!this.#isAtLineStart) this.add('\n', format);
    this.add(content, format);
    this.add('\n', format);
  }

  /**
   * Adds starts or ends of comments and bookmarks. They are not content, so they do not cause a pending space to be
   * written.
   */
  addAnchors(anchors: ParagraphChild[]): void {
    const waits = this.#space ?? (this.#anchors.length || !this.#inlines.length);
    for (const content of anchors) (waits ? this.#anchors : this.#inlines).push({ content, format: {} });
  }

  /** Ends the flow and returns its blocks. Word requires at least one paragraph, even in an empty cell. */
  finish(format: BlockFormat): (Paragraph | Table)[] {
    this.end(format);
    if (!this.blocks.length || this.#anchors.length) this.addParagraph(format);
    return this.blocks;
  }

  /** Puts a bookmark at the start of the current paragraph, or of the next one if none has begun. */
  addBookmark(name: string, encloses = false): void {
    if (encloses && !this.#enclosing) this.#enclosing = name;
    else this.#bookmarks.push(name);
  }

  breakPage(): void {
    this.#startsPage = this.blocks.length > 0;
  }

  /** Ends the paragraph, if there is anything in it. */
  end(format: BlockFormat): void {
    if (this.#inlines.length) this.addParagraph(format);
    this.#space = undefined;
  }

  addParagraph(format: BlockFormat, extra?: IParagraphOptions): void {
    const inlines = this.#inlines.concat(this.#anchors.splice(0));
    const last = this.#inlines.at(-1);
    // In HTML, a line break at the very end of a paragraph starts no new line. In Word it would.
    if (typeof last?.content === 'string' && last.content.endsWith('\n'))
      last.content = last.content.slice(0, -1);
    const words = () => inlines.map(({ content }) => (typeof content === 'string' ? content : '')).join('');
    const isRtl = format.direction ? format.direction === 'rtl' : readsRightToLeft(words());
    const bookmarks = this.#bookmarks.map((id): ParagraphChild => new Bookmark({ id, children: [] }));
    const runs = runsOf(inlines, isRtl, this.maker);
    this.blocks.push(
      new Paragraph({
        ...placement(format),
        alignment: format.align,
        bidirectional: isRtl || undefined,
        keepNext: format.keepNext,
        // A paragraph has only one style, so a quoted heading or code block gets the quote's border directly.
        border: format.isQuoted && format.style !== 'Quote' ? QUOTE_BORDER : undefined,
        pageBreakBefore: this.#startsPage || undefined,
        shading: shadingOf(format.fill),
        spacing: this.#isAfterTable && !isHeading(format) ? { before: SPACE_AFTER_TABLE } : undefined,
        children: bookmarks.concat(
          this.#enclosing ? new Bookmark({ id: this.#enclosing, children: runs }) : runs,
        ),
        ...(format.mark && this.maker.revisions?.paragraph(format.mark, format.item)),
        ...extra,
      }),
    );
    [this.#inlines, this.#bookmarks, this.#enclosing] = [[], [], undefined];
    this.#isAtLineStart = true;
    this.#isAfterTable = this.#startsPage = false;
  }

  addTable(table: Table): void {
    // Word joins two tables that touch, and a page break needs a paragraph, so an empty one is put before the table.
    if (this.#isAfterTable || this.#startsPage)
      this.blocks.push(new Paragraph({ spacing: { after: 0 }, pageBreakBefore: this.#startsPage }));
    this.blocks.push(table);
    this.#startsPage = false;
    this.#isAfterTable = true;
  }

  /** Adds content to the current paragraph, and joins adjacent texts of the same format. */
  #append(inline: Inline): void {
    const last = this.#inlines.at(-1);
    if (
      last?.format === inline.format &&
      typeof last.content === 'string' &&
      typeof inline.content === 'string'
    )
      last.content += inline.content;
    else this.#inlines.push(inline);
  }
}

const isHeading = ({ style }: BlockFormat) => style?.startsWith('Heading');

/** A paragraph's style, indent and numbering. Only the first paragraph of a list item gets the bullet or number. */
function placement({ item, indent, style }: BlockFormat): IParagraphOptions {
  if (!item || item.hasMarker) return { style, indent: indent ? { left: indent } : undefined };
  item.hasMarker = true;
  const { indent: ofClause, ...place } = item.place;
  // A clause has a longer label than an item of a plain list.
  const hanging = ofClause === undefined ? HANGING : Math.min(indent, ofClause && LIST_STEP);
  return {
    style: style ?? 'ListParagraph',
    numbering: { ...place, custom: true },
    indent: indent === (ofClause ?? listIndent(place.level)) ? undefined : { left: indent, hanging },
  };
}
