// Makes the changes for the notes of an imported file. A note comes or goes in the same suggestion as its mark.

import type { Change } from '../../edits/changes/change.js';
import type { NewElement, NewNode } from '../../edits/changes/content.js';
import { noteLinksRemovedBy } from '../../edits/changes/markup-summary.js';
import { hashOfContent } from '../../edits/changes/take.js';
import { contentAttributes } from '../../edits/compare/content.js';
import type { Route } from '../../edits/compare/correspondence.js';
import { type DraftEdit, differenceOf } from '../../edits/compare/draft-edits.js';
import { runOfWords, textElementsOf } from '../../edits/document/block-reader.js';
import { MARKDOWN, asNamed, itemIdOf, markupOf } from '../../edits/document/notes.js';
import {
  type Side,
  type TreeElement,
  ancestryOf,
  childElements,
  holdsText,
  rootOf,
  siblingOf,
} from '../../edits/document/tree.js';
import {
  type NewNote,
  freeLabel,
  inItem,
  listFor,
  newHtmlNote,
  newMarkdownNote,
  placeFor,
  sectionOf,
} from '../../edits/notes/create.js';
import { type Note as DocumentNote, type Notes, readNotes } from '../../edits/notes/read.js';
import { atOnce } from '../../edits/work.js';
import { MARKDOWN_BOX } from '../../html/policy/outside-content.js';
import { writeHtml } from '../../html/serialise.js';
import type { CapturedRequest, DraftChange, ReplyEdits } from '../../replies/reply-edits.js';
import type { Block, Note } from '../read/model.js';
import { contentsIn } from '../read/notes.js';
import { HtmlWriter } from '../read/to-html.js';
import { versionOf } from '../read/versions.js';
import type { Converter } from './converter.js';
import { keyOf, piecesIn } from './lines.js';

type Draft = Pick<DraftEdit, 'words' | 'edit'>;

const keysOf = (contents: Map<Note, Block[]>) =>
  new Map(Array.from(contents, ([note, blocks]) => [note, keyOf(versionOf(blocks, 'old'))]));

/** The places of the marks that a change deletes, each as its block and its offset. */
function marksRemovedBy({ edits, spans }: Change): string[] {
  const placeOf = (span: number, offset: number) => `${spans[span]!.block} ${spans[span]!.from + offset}`;
  const kept = edits.flatMap((edit) =>
    edit.type === 'splice'
      ? edit.runs.flatMap(({ objectAt }) => (objectAt === undefined ? [] : placeOf(edit.span, objectAt)))
      : [],
  );
  // A part of a table goes with all the text that the change quotes.
  const removed = edits.some(({ type }) => type === 'cut')
    ? spans.flatMap(({ noteLinks = [], loose }, span) =>
        loose ? [] : noteLinks.map(([at]) => placeOf(span, at)),
      )
    : edits.flatMap((edit) => noteLinksRemovedBy(edit, spans).map(([at]) => placeOf(edit.span, at)));
  return removed.filter((place) => !kept.includes(place));
}

export class NoteChanges {
  /** For each note of the baseline whose mark stays, the file's note at that mark. */
  readonly #pairs = new Map<Note, Note>();
  readonly #added = new Map<Note, NewNote>();
  /** The blocks of each note in the file, and in the baseline. */
  #contents = new Map<Note, Block[]>();
  #baseContents = new Map<Note, Block[]>();
  /** The words of the notes that both the baseline and the file have. */
  #keys = new Map<Note, string>();
  readonly #indexes: Map<TreeElement, number>;
  readonly #notes: Notes | undefined;
  /** The id of the note of each mark that no change has removed, by the mark's place. */
  readonly #targets = new Map<string, string>();

  /** It reads the document's tree, so it must be made before the writer can edit again. */
  constructor(
    private readonly asked: CapturedRequest,
    private readonly converter: Converter,
  ) {
    const { elements } = asked.capture;
    this.#indexes = new Map(elements.map((element, block) => [element, block]));
    this.#notes = elements[0] && readNotes(rootOf(elements[0]));
    for (const { element, target } of this.#notes?.marks ?? [])
      this.#targets.set(`${this.#indexes.get(element.parent!)} ${element.startOffset}`, target);
  }

  setVersions(base: Block[], written: Block[]): void {
    [this.#baseContents, this.#contents] = [contentsIn(base), contentsIn(written)];
    const [before, after] = [keysOf(this.#baseContents), keysOf(this.#contents)];
    const [inBase, inFile] = [new Set(before.values()), new Set(after.values())];
    this.#keys = new Map([...before, ...after].filter(([, key]) => inBase.has(key) && inFile.has(key)));
  }

  /** For each block of a note that has a mark, where that note is among Word's, which follow the body. */
  get ranks(): Map<number, number> {
    const ids = [...new Set(this.#targets.values())];
    return new Map(
      ids.flatMap((id, at) => this.#blocksOf(this.#notes!.byId.get(id)).map((block) => [block, at + 1])),
    );
  }

  /** The blocks of each note that stays, in the baseline and in the file. */
  get pairs(): [base: Block[], written: Block[]][] {
    return Array.from(this.#pairs, ([base, note]) => {
      const written = this.#contents.get(note) ?? [];
      // Word writes the note of a moved mark anew, as an insertion.
      return [this.#baseContents.get(base) ?? [], note.inserted ? versionOf(written, 'new') : written];
    });
  }

  /** What tells a mark from the others. The marks of notes that were changed or added all look alike. */
  keyOf(note: Note): string {
    return `note ${this.#keys.get(note) ?? ''}`;
  }

  pair(base: Note | undefined, written: Note | undefined): void {
    if (base && written && this.#contents.has(written) && !this.#pairs.has(base))
      this.#pairs.set(base, written);
  }

  /** The mark for a note of the file that a change is about to add. */
  markOf(note: Note): NewElement {
    if (!this.#added.has(note)) {
      const [content, notes] = [
        this.#nodesOf(versionOf(this.#contents.get(note) ?? [], 'new')),
        this.#notes!,
      ];
      const taken = Array.from(this.#added.values(), ({ id }) => id);
      this.#added.set(
        note,
        this.converter.isMarkdown
          ? newMarkdownNote(freeLabel(notes, false, taken), content)
          : newHtmlNote(notes, listFor(notes, [], note.kind), content, note.kind),
      );
    }
    return this.#added.get(note)!.mark;
  }

  htmlOfMark(note: Note): string {
    const mark = this.markOf(note);
    const attributes = {
      [MARKDOWN_BOX.kind]: 'footnote',
      [MARKDOWN_BOX.source]: mark.attributes.source as string,
    };
    return writeHtml([
      mark.name === MARKDOWN.mark ? { name: 'span', attributes, children: [] } : markupOf(asNamed(mark)),
    ]);
  }

  /** The change that adds blocks to a note, beside one of its blocks. It is undefined unless that is in the note's list item. */
  continuationOf(block: number, side: Side, blocks: Block[]): Change | undefined {
    const { elements, blocks: texts } = this.asked.capture;
    const neighbour = elements[block]!;
    if (neighbour.getAttribute('listIndent') !== 0 || !itemIdOf(neighbour)) return undefined;
    const shared = [...neighbour.getAttributes()].filter(([key]) =>
      /^(?:list|html(?:Li|[OU]l)Attributes)/.test(key),
    );
    const nodes = inItem(this.#nodesOf(blocks), Object.fromEntries(shared));
    const edit: Draft['edit'] = (resolver) => {
      const item = resolver.address({ block });
      const own = nodes.map((node) => (node.attributes.listIndent ? node : { ...node, item }));
      return { type: 'put', ...item, ...(side === 'after' && { last: true }), side, nodes: own };
    };
    return differenceOf([{ words: [], groupKeys: [], drawings: [], edit }], texts).change;
  }

  /** Gives each change that adds or removes a mark the edits for its note. `onAdded` gets the note's blocks in the file. */
  complete(edits: ReplyEdits, onAdded: (written: Block[], block: number) => void): void {
    if (!this.#added.size && !this.#targets.size) return;
    for (const draft of [...edits.drafts]) {
      const json = this.#added.size ? JSON.stringify(draft.change.edits) : '';
      const { block, from } = draft.change.spans[0]!;
      for (const [note, made] of this.#added) {
        // The random end of an id is spelt alike in a link and in an encoded label.
        if (!json.includes(`-${made.id.split('-').at(-1)}`)) continue;
        this.#added.delete(note);
        this.#attach(
          edits,
          draft,
          this.#putOf(made, note, [...this.asked.capture.elements[block]!.getPath(), from + 1]),
        );
        onAdded(this.#contents.get(note) ?? [], block);
      }
      for (const place of marksRemovedBy(draft.change)) {
        const id = this.#targets.get(place);
        this.#targets.delete(place);
        const note = id && ![...this.#targets.values()].includes(id) && this.#notes!.byId.get(id);
        if (note) this.#attach(edits, draft, this.#removalOf(note));
      }
    }
  }

  #attach(edits: ReplyEdits, { dependencyKeys }: DraftChange, drafts: Draft[]): void {
    const whole = drafts.map((draft) => ({ ...draft, groupKeys: [], drawings: [] }));
    edits.add(differenceOf(whole, this.asked.capture.blocks).change, { dependencyKeys });
  }

  #putOf({ blocks }: NewNote, { kind }: Note, path: number[]): Draft[] {
    const [notes, { isMarkdown }] = [this.#notes!, this.converter];
    const list = listFor(notes, path, kind);
    // A note that the file removes is a poor neighbour, since the two suggestions could then not be decided apart.
    const marked = [...new Set(notes.marks.map(({ target }) => target))];
    const gone = [...this.#baseContents.keys()].flatMap((note, at) =>
      this.#pairs.has(note) ? [] : marked[at]!,
    );
    const place = list || isMarkdown ? placeFor(notes, list, path, gone) : undefined;
    const endnotes = kind === 'footnote' ? notes.lists[0]?.section : undefined;
    const { beside, side } = place ?? {
      beside: endnotes ?? childElements(rootOf(this.asked.capture.elements[0]!)).at(-1)!,
      side: endnotes ? ('before' as const) : ('after' as const),
    };
    const nodes = place || isMarkdown ? blocks : [sectionOf(blocks, kind)];
    const route = { ...this.#routeTo(beside), ...(side === 'after' && { last: true as const }) };
    return [{ words: [], edit: (resolver) => ({ type: 'put', ...resolver.address(route), side, nodes }) }];
  }

  #removalOf(note: DocumentNote): Draft[] {
    const texts = this.#blocksOf(note)
      .map((block) => ({ block, from: 0, to: this.asked.capture.blocks[block]!.text.length }))
      .filter(({ to }) => to);
    return [
      ...texts.map((range): Draft => ({
        words: [range],
        edit: (resolver) => ({ type: 'splice', ...resolver.words(range), runs: [] }),
      })),
      ...note.blocks.map((element): Draft => ({
        words: [],
        edit: (resolver) => ({
          type: 'take',
          ...resolver.address(this.#routeTo(element)),
          hash: hashOfContent(element),
        }),
      })),
    ];
  }

  /** The indexes of a note's blocks of text. */
  #blocksOf(note: Pick<DocumentNote, 'blocks'> | undefined): number[] {
    const texts = note?.blocks.flatMap((block) => textElementsOf(block, this.asked.schema)) ?? [];
    return texts.flatMap((element) => this.#indexes.get(element) ?? []);
  }

  /** The way to an element from a block of text in it, or else in the nearest sibling before it. */
  #routeTo(target: TreeElement): Route {
    const { elements } = this.asked.capture;
    let start: TreeElement | undefined = target;
    while (start && !this.#blocksOf({ blocks: [start] }).length) start = siblingOf(start, 'before');
    const [block = 0] = this.#blocksOf(start && { blocks: [start] });
    const up = ancestryOf(elements[block]!).findIndex(({ parent }) => parent === target.parent);
    const along = target.startOffset - (start?.startOffset ?? 0);
    return {
      block,
      ...(up > 0 && { up }),
      ...(along && { along }),
      ...(elements[block] !== target && { name: target.name }),
    };
  }

  #nodesOf(blocks: Block[]): NewElement[] {
    for (const { picture } of piecesIn(blocks))
      if (picture && !picture.stored) this.converter.lacks?.(picture.part);
    const html = atOnce(new HtmlWriter(new Set(), () => '').write(blocks));
    return this.converter.parse(html).map((each) => this.#nodeOf(each));
  }

  #nodeOf(element: TreeElement): NewElement {
    const children = Array.from(
      element.getChildren(),
      (child): NewNode => runOfWords(child) ?? this.#nodeOf(child as TreeElement),
    );
    const isText = holdsText(element, this.asked.schema);
    return {
      name: element.name,
      attributes: contentAttributes(element),
      children,
      ...(isText && { isText }),
    };
  }
}
