// Writes a page's footnotes and endnotes as Word's own.

import {
  Bookmark,
  BuilderElement,
  type IPropertiesOptions,
  type IRunOptions,
  type ISectionPropertiesOptions,
  Paragraph,
  type ParagraphChild,
  type Table,
  TextRun,
  type XmlComponent,
} from 'docx';
import { type NoteKind, numeralOf } from '../html/notes.js';
import { type TakenNote, takeNotes } from '../html/take-notes.js';
import type { HtmlElement } from '../html/tree.js';
import { cssOf } from './css.js';
import type { Mark } from './review/marks.js';
import type { Revisions } from './review/revisions.js';
import { isEmbed, isUnseen } from './roles.js';
import { integerOf } from './tree.js';

type Content = (Paragraph | Table)[];

const STYLES = { footnote: 'Footnote', endnote: 'Endnote' };
const FORMATS = [
  [/^(?:lower-roman|i)$/, 'lowerRoman', 'lower-roman'],
  [/^(?:upper-roman|I)$/, 'upperRoman', 'upper-roman'],
  [/^(?:lower-(?:alpha|latin)|a)$/, 'lowerLetter', 'lower-latin'],
  [/^(?:upper-(?:alpha|latin)|A)$/, 'upperLetter', 'upper-latin'],
] as const;

const element = (name: string, key: string, value: string | number, children: XmlComponent[] = []) =>
  new BuilderElement({ name: `w:${name}`, attributes: { value: { key: `w:${key}`, value } }, children });

/** How a list of notes counts, in Word's terms and as a CSS `list-style-type`. */
function numberingOf(list: HtmlElement | undefined) {
  const stated = (list && (cssOf(list).get('list-style-type') ?? list.attributes.type)) ?? '';
  const [, numberFormat = 'decimal', style] = FORMATS.find(([pattern]) => pattern.test(stated)) ?? [];
  return {
    numberFormat,
    style,
    start: Math.min(Math.max((list && integerOf(list, 'start')) ?? 1, 1), 32_767),
  } as const;
}

export class NoteWriter {
  readonly #marks: Map<HtmlElement, TakenNote>;
  /** The notes that have more than one mark. */
  readonly #repeated = new Set<TakenNote>();
  readonly #written: Record<NoteKind, { note: TakenNote; content: Content }[]> = {
    footnote: [],
    endnote: [],
  };
  /** The id in Word of each note to which a further mark may refer. */
  readonly #ids = new Map<TakenNote, number>();

  /** Takes the notes out of the page, so that the body is written without them. */
  constructor(
    root: HtmlElement,
    private readonly revisions: Revisions | undefined,
  ) {
    this.#marks = takeNotes(root, (each) => isUnseen(each, cssOf(each)) || isEmbed(each));
    const seen = new Set<TakenNote>();
    for (const note of this.#marks.values()) (seen.has(note) ? this.#repeated : seen).add(note);
  }

  /** The notes themselves. Read this and `numbering` after the text is written. */
  get options(): Pick<IPropertiesOptions, 'footnotes' | 'endnotes'> {
    const of = (kind: NoteKind) =>
      Object.fromEntries(
        // The library's type asks for paragraphs, but only the first block has to be one.
        this.#written[kind].map(({ content }, at) => [at + 1, { children: content as Paragraph[] }]),
      );
    return { footnotes: of('footnote'), endnotes: of('endnote') };
  }

  get numbering(): ISectionPropertiesOptions {
    const of = (kind: NoteKind) => {
      const { numberFormat, start } = this.#numberingOf(kind);
      return this.#written[kind].length ? { numberFormat: { type: numberFormat }, start } : undefined;
    };
    return { footnoteProperties: of('footnote'), endnoteProperties: of('endnote') };
  }

  /** If the element is a mark, what Word has in its place. `write` gives the blocks of a note, in a paragraph style. */
  referenceFor(
    link: HtmlElement,
    mark: Mark | undefined,
    write: (note: HtmlElement, style: string) => Content,
  ): ParagraphChild[] | undefined {
    const note = this.#marks.get(link);
    if (!note) return undefined;
    const { kind } = note;
    // A note comes and goes with its mark, so a mark that is a tracked change shares it with no other.
    const isTracked = (mark?.inserted ?? mark?.deleted) !== undefined;
    const isRepeat = !isTracked && this.#ids.has(note);
    const [id, style] = [
      isRepeat ? this.#ids.get(note)! : this.#written[kind].length + 1,
      `${STYLES[kind]}Reference`,
    ];
    if (!isTracked) this.#ids.set(note, id);
    const bookmark = `_Ref${STYLES[kind]}${id}`;
    const runOf = (options: IRunOptions) =>
      mark && this.revisions
        ? this.revisions.run(options, { ...mark, was: undefined }, undefined)
        : new TextRun(options);
    if (isRepeat) {
      const numbering = this.#numberingOf(kind);
      const text = numeralOf(numbering.start + id - 1, numbering.style);
      return [
        element('fldSimple', 'instr', `NOTEREF ${bookmark} \\f \\h`, [
          runOf({ style, superScript: true, text }) as XmlComponent,
        ]) as ParagraphChild,
      ];
    }
    const content: Content = [];
    const fill = () => void content.push(...write(note.element, `${STYLES[kind]}Text`));
    const [before = [], after = []] = this.revisions?.aroundNote(fill) ?? (fill(), []);
    if (!(content[0] instanceof Paragraph)) content.unshift(new Paragraph({ style: `${STYLES[kind]}Text` }));
    (content[0] as Paragraph).addRunToFront(new TextRun(' '));
    this.#written[kind].push({ note, content });
    const run = runOf({ style, children: [element(`${kind}Reference`, 'id', id)] });
    return [
      ...before,
      !isTracked && this.#repeated.has(note) ? new Bookmark({ id: bookmark, children: [run] }) : run,
      ...after,
    ];
  }

  /** Word has one numbering for all notes of a kind, which is that of the first one's list. */
  #numberingOf(kind: NoteKind) {
    return numberingOf(this.#written[kind][0]?.note.list);
  }
}
