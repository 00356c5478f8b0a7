// The last step of an export with suggestions: turns marks into the `docx` library's objects.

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
import { clockOf, instantOf } from '../clock.js';
import type { ListItem } from '../format.js';
import type { Numbering } from '../numbering.js';
import { QUOTE_BORDER } from '../styles.js';
import { bookmarkForThread, initialsFor } from '../suggestion-tags.js';
import { xmlSafe } from '../text.js';
import { type TrueDates, durableIdOf } from '../true-dates.js';
import { MARK_ATTRIBUTE, type Mark, type MarkedRange, type ReviewMarks } from './marks.js';

/**
 * Our ids for tracked changes and bookmarks start above those of comments and of the `docx` library's own bookmarks.
 */
const FIRST_ID = 100_000_000;

const written = (date: Date) => date.toISOString().replace('.000', '');

/** Writes a review's marks as Word's tracked changes, bookmarks and comments. */
export class Revisions {
  readonly dates: TrueDates = { changes: new Map(), comments: new Map() };
  readonly #bookmarks = new Map<string, number>();
  /** For each thread whose range has been written, the ids of its comments. */
  readonly #threads = new Map<number, number[]>();
  #lastId = FIRST_ID;
  #commentCount = 0;
  /** While a note is written, the threads that start and end in it. */
  #inNote: Record<'start' | 'end', MarkedRange[]> | undefined;

  constructor(
    private readonly review: ReviewMarks,
    private readonly numbering: Numbering,
  ) {}

  /**
   * The document's comments. Read this after the text is written, since it lists only the threads that were placed.
   */
  get comments(): ICommentsOptions {
    const children = [...this.#threads].flatMap(([thread, ids]) =>
      this.review.threads[thread]!.map(({ author, date, text, isReason = false }, at) => ({
        id: ids[at]!,
        parentId: at ? ids[0] : undefined,
        author: xmlSafe(author),
        initials: initialsFor(xmlSafe(author), thread, isReason),
        date: clockOf(date),
        durableId: durableIdOf(ids[at]!),
        children: text.split(/\r\n?|\n/).map((line) => new Paragraph({ text: xmlSafe(line) })),
      })),
    );
    return { children };
  }

  markOn(element: HtmlElement): Mark | undefined {
    return this.review.marks[Number(element.attributes[MARK_ATTRIBUTE])];
  }

  /** The options that mark a run, a picture, a row, a cell or a paragraph mark as inserted or deleted. */
  tracking({ inserted, deleted }: Mark = {}) {
    return {
      ...(inserted !== undefined && { insertion: this.#revision(inserted) }),
      ...(deleted !== undefined && { deletion: this.#revision(deleted) }),
    };
  }

  run(options: IRunOptions, mark: Mark, before: IRunOptions | undefined): ParagraphChild {
    // Word needs the old properties even if they are empty, and the `docx` library would omit them. `noProof: false`
    // has no effect, and keeps them from being empty.
    const own = mark.was
      ? { ...options, revision: { ...before, noProof: false, ...this.#revision(mark.was.by) } }
      : options;
    const { insertion, deletion } = this.tracking(mark);
    if (!deletion) return insertion ? new InsertedTextRun({ ...own, ...insertion }) : new TextRun(own);
    const deleted = new DeletedTextRun({ ...own, ...deletion });
    if (!insertion) return deleted;
    // The library has no run that is both inserted and deleted, so the `<w:ins>` around the deleted run is built by
    // hand.
    const attributes = Object.entries(insertion).map(
      ([name, value]) => [name, { key: `w:${name}`, value }] as const,
    );
    return new BuilderElement({
      name: 'w:ins',
      attributes: Object.fromEntries(attributes),
      children: [deleted],
    }) as ParagraphChild;
  }

  /** The options that track a paragraph's mark and, if its type was changed, record its old style and numbering. */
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

  /**
   * Runs `write` for a note, and returns the anchors to put before and after its mark. A comment within a note is
   * refused by the Open XML validator, so it stands there instead.
   */
  aroundNote(write: () => void): [before: ParagraphChild[], after: ParagraphChild[]] {
    const threads = (this.#inNote = { start: [], end: [] });
    write();
    this.#inNote = undefined;
    return [this.anchors(threads.start, 'start'), this.anchors(threads.end, 'end')];
  }

  /** The Word elements that start or end some bookmarks and comment ranges. */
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
      if (this.#inNote?.[edge].push(range))
        return this.anchors([{ bookmark: bookmarkForThread(range.thread) }], edge);
      const isOpen = this.#threads.has(range.thread);
      const ids =
        this.#threads.get(range.thread) ?? this.review.threads[range.thread]!.map(() => this.#commentCount++);
      this.#threads.set(range.thread, ids);
      this.review.threads[range.thread]!.forEach(({ date }, at) =>
        this.dates.comments.set(ids[at]!, written(instantOf(date))),
      );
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
    this.dates.changes.set(++this.#lastId, written(instantOf(date)));
    return { id: this.#lastId, author: xmlSafe(author), date: written(clockOf(date)) };
  }
}
