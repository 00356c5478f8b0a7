import {
  BookmarkEnd,
  BookmarkStart,
  BuilderElement,
  CommentRangeEnd,
  CommentRangeStart,
  CommentReference,
  DeletedTextRun,
  type ICommentsOptions,
  type IParagraphOptions,
  type IRunOptions,
  InsertedTextRun,
  Paragraph,
  type ParagraphChild,
  TextRun,
} from 'docx';
import { isList } from '../../edits/changes/block-type.js';
import type { HtmlElement } from '../../html/tree.js';
import type { ListItem } from '../format.js';
import type { Numbering } from '../numbering.js';
import { QUOTE_BORDER } from '../styles.js';
import { initialsFor } from '../tags.js';
import { xmlSafe } from '../text.js';
import { MARK_ATTRIBUTE, type Mark, type MarkedRange, type ReviewMarks } from './marks.js';

/** Above the ids of comments, and those that the library gives its own bookmarks. */
const FIRST_ID = 100_000_000;

/** Word keeps whole seconds. */
const dateOf = (date: string) => new Date(Math.floor((Date.parse(date) || Date.now()) / 1000) * 1000);

/** Writes a review's marks as Word's tracked changes, bookmarks and comments. */
export class Revisions {
  readonly #bookmarks = new Map<string, number>();
  /** The ids of the comments of each thread that has a place in the text. */
  readonly #threads = new Map<number, number[]>();
  #lastId = FIRST_ID;
  #commentCount = 0;

  constructor(
    private readonly review: ReviewMarks,
    private readonly numbering: Numbering,
  ) {}

  /** To be read once the text is written. */
  get comments(): ICommentsOptions {
    const children = [...this.#threads].flatMap(([thread, ids]) =>
      this.review.threads[thread]!.map(({ author, date, text, isReason = false }, at) => ({
        id: ids[at]!,
        parentId: at ? ids[0] : undefined,
        author: xmlSafe(author),
        initials: initialsFor(xmlSafe(author), thread, isReason),
        date: dateOf(date),
        children: text.split(/\r\n?|\n/).map((line) => new Paragraph({ text: xmlSafe(line) })),
      })),
    );
    return { children };
  }

  markOn(element: HtmlElement): Mark | undefined {
    return this.review.marks[Number(element.attributes[MARK_ATTRIBUTE])];
  }

  /** The options that track a picture, a row, a cell or the end of a paragraph. */
  tracking({ inserted, deleted }: Mark = {}) {
    return {
      ...(inserted !== undefined && { insertion: this.#revision(inserted) }),
      ...(deleted !== undefined && { deletion: this.#revision(deleted) }),
    };
  }

  run(options: IRunOptions, mark: Mark, before: IRunOptions | undefined): ParagraphChild {
    // The library would leave out old properties that are empty, and Word needs them. `noProof: false` says nothing.
    const own = mark.was
      ? { ...options, revision: { ...before, noProof: false, ...this.#revision(mark.was.by) } }
      : options;
    const { insertion, deletion } = this.tracking(mark);
    if (!deletion) return insertion ? new InsertedTextRun({ ...own, ...insertion }) : new TextRun(own);
    const deleted = new DeletedTextRun({ ...own, ...deletion });
    if (!insertion) return deleted;
    const attributes = Object.entries(insertion).map(
      ([name, value]) => [name, { key: `w:${name}`, value }] as const,
    );
    return new BuilderElement({
      name: 'w:ins',
      attributes: Object.fromEntries(attributes),
      children: [deleted],
    }) as ParagraphChild;
  }

  paragraph(mark: Mark, item: ListItem | undefined): IParagraphOptions {
    const run = this.tracking(mark);
    if (!mark.wasType) return { run };
    const { as, level = 1, quoted } = mark.wasType.type;
    const isSameKind = item && item.place.reference.startsWith('bullet') === (as === 'bulleted');
    const place =
      isList(as) &&
      (isSameKind
        ? { ...item.place, level: Math.min(level, 9) - 1 }
        : this.numbering.placeAt(level - 1, as === 'numbered'));
    const named = as === 'heading' ? `Heading${level}` : as === 'code' && 'HTMLPreformatted';
    const style = named || (quoted ? 'Quote' : place ? 'ListParagraph' : 'Normal');
    const numbering = place ? { ...place, custom: true } : undefined;
    return {
      run,
      revision: {
        style,
        numbering,
        border: quoted && named ? QUOTE_BORDER : undefined,
        ...this.#revision(mark.wasType.by),
      },
    };
  }

  anchors(ranges: MarkedRange[], edge: 'start' | 'end'): ParagraphChild[] {
    return ranges.flatMap((range): ParagraphChild[] => {
      if ('bookmark' in range) {
        if (edge === 'start') this.#bookmarks.set(range.bookmark, ++this.#lastId);
        const id = this.#bookmarks.get(range.bookmark);
        return id
          ? [
              (edge === 'start'
                ? new BookmarkStart(range.bookmark, id)
                : new BookmarkEnd(id)) as unknown as ParagraphChild,
            ]
          : [];
      }
      const isOpen = this.#threads.has(range.thread);
      const ids =
        this.#threads.get(range.thread) ?? this.review.threads[range.thread]!.map(() => this.#commentCount++);
      this.#threads.set(range.thread, ids);
      const starts = isOpen ? [] : ids.map((id) => new CommentRangeStart(id));
      const ends = ids.flatMap((id) => [
        new CommentRangeEnd(id),
        new TextRun({ children: [new CommentReference(id)] }),
      ]);
      return edge === 'start' ? starts : [...starts, ...ends];
    });
  }

  #revision(suggestion: number) {
    const { author, date } = this.review.authors[suggestion]!;
    return {
      id: ++this.#lastId,
      author: xmlSafe(author),
      date: dateOf(date).toISOString().replace('.000', ''),
    };
  }
}
