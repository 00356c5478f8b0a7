import { Bookmark, type IParagraphOptions, Paragraph, type ParagraphChild, type Table } from 'docx';
import type { BlockFormat, TextFormat } from './format.js';
import { HANGING, listIndent } from './numbering.js';
import { KEPT_SPACE } from './review/marks.js';
import { type Inline, type RunMaker, runsOf, shadingOf } from './runs.js';
import { QUOTE_BORDER } from './styles.js';
import { readsRightToLeft, xmlSafe } from './text.js';

const SPACE_AFTER_TABLE = 200;

/** As in a browser, except that tabs within a line were typed on purpose. Those beside a newline indent the source. */
const collapsed = (space: string) => (!/[\n\r]/.test(space) && space.replaceAll(' ', '')) || ' ';

/** The paragraphs and tables of the body or of one cell, as they are written. */
export class Flow {
  readonly blocks: (Paragraph | Table)[] = [];
  #inlines: Inline[] = [];
  /** White space that counts only if something follows it on the line. */
  #space: Inline | undefined;
  /** The ends of comments and bookmarks that wait with it, or for a paragraph to stand in. */
  #anchors: Inline[] = [];
  #isAtLineStart = true;
  #bookmarks: string[] = [];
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

  /** They take no room, so they make no white space count. */
  addAnchors(anchors: ParagraphChild[]): void {
    const waits = this.#space ?? (this.#anchors.length || !this.#inlines.length);
    for (const content of anchors) (waits ? this.#anchors : this.#inlines).push({ content, format: {} });
  }

  /** Ends the flow. Word wants a paragraph even in an empty one. */
  finish(format: BlockFormat): (Paragraph | Table)[] {
    this.end(format);
    if (!this.blocks.length || this.#anchors.length) this.addParagraph(format);
    return this.blocks;
  }

  /** It goes on the paragraph that is being written, or on the next. */
  addBookmark(name: string): void {
    this.#bookmarks.push(name);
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
    // A break at the very end starts no further line.
    if (typeof last?.content === 'string' && last.content.endsWith('\n'))
      last.content = last.content.slice(0, -1);
    const words = () => inlines.map(({ content }) => (typeof content === 'string' ? content : '')).join('');
    const isRtl = format.direction ? format.direction === 'rtl' : readsRightToLeft(words());
    const bookmarks = this.#bookmarks.map((id): ParagraphChild => new Bookmark({ id, children: [] }));
    this.blocks.push(
      new Paragraph({
        ...placement(format),
        alignment: format.align,
        bidirectional: isRtl || undefined,
        keepNext: format.keepNext,
        // A heading has a style of its own, and only the line shows that it is in a quote.
        border: format.isQuoted && format.style !== 'Quote' ? QUOTE_BORDER : undefined,
        pageBreakBefore: this.#startsPage || undefined,
        shading: shadingOf(format.fill),
        spacing: this.#isAfterTable && !isHeading(format) ? { before: SPACE_AFTER_TABLE } : undefined,
        children: bookmarks.concat(runsOf(inlines, isRtl, this.maker)),
        ...(format.mark && this.maker.revisions?.paragraph(format.mark, format.item)),
        ...extra,
      }),
    );
    [this.#inlines, this.#bookmarks] = [[], []];
    this.#isAtLineStart = true;
    this.#isAfterTable = this.#startsPage = false;
  }

  addTable(table: Table): void {
    // Word would join two tables that touch.
    if (this.#isAfterTable || this.#startsPage)
      this.blocks.push(new Paragraph({ spacing: { after: 0 }, pageBreakBefore: this.#startsPage }));
    this.blocks.push(table);
    this.#startsPage = false;
    this.#isAfterTable = true;
  }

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

/** The first paragraph of a list item takes its marker, and the others line up below it. */
function placement({ item, indent, style }: BlockFormat): IParagraphOptions {
  if (!item || item.isMarked) return { style, indent: indent ? { left: indent } : undefined };
  item.isMarked = true;
  return {
    style: style ?? 'ListParagraph',
    numbering: { ...item.place, custom: true },
    indent: indent === listIndent(item.place.level) ? undefined : { left: indent, hanging: HANGING },
  };
}
