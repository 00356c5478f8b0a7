// The commands that turn numbering on and off, and that insert a table of contents.

import { Command, type Editor, type ModelElement, type ModelWriter } from 'ckeditor5';
import { CONTENTS } from '../../edits/document/general-html.js';
import { UNLISTED } from '../../html/numbering-attributes.js';
import type { Place } from '../../numbering/counter.js';
import { attributesOfList, freeSequence } from '../../numbering/markup.js';
import { readScheme } from '../../numbering/scheme.js';
import { entriesFor, titleIn } from './contents.js';
import { placeHeading, placeList, write } from './holders.js';
import { Ids } from './ids.js';
import { blocksOf, nearest, outermostOf, shifted } from './inheritance.js';
import type { List, Outline, Section } from './outline.js';
import { Renumbering } from './renumbering.js';

/** 1., 1.1, 1.1.1 */
const FOR_HEADINGS = '%1.|%1.%2';
/** 1., 1.1, (a), (i) */
const FOR_CLAUSES = '%1.|%1.%2|(%3);lowerLetter';

export const outlineOf = (editor: Editor) => editor.plugins.get(Renumbering).outline;

/** The block in which the selection starts. */
export const blockAt = ({ model }: Editor) =>
  model.document.selection.getFirstPosition()?.parent as ModelElement | undefined;

function newPlace({ sections }: Outline, scheme: string): Place {
  const taken = new Set(sections.flatMap(({ numeral }) => numeral?.place.sequence ?? []));
  return { sequence: freeSequence(taken), scheme: readScheme(scheme), level: 0 };
}

/**
 * Numbers all headings but the title, or takes their numbers away. In a heading without a number among others that have
 * one, it numbers just that heading.
 */
export class NumberedHeadingsCommand extends Command {
  override refresh(): void {
    const outline = outlineOf(this.editor);
    const current = outline.headingAt(blockAt(this.editor));
    this.isEnabled = outline.headings.length > 0;
    this.value = (current ? [current] : outline.headings).some(({ numeral }) => numeral);
  }

  override execute(): void {
    const outline = outlineOf(this.editor);
    const { headings } = outline;
    const current = outline.headingAt(blockAt(this.editor));
    const model = current && nearest(headings, current, ({ numeral }) => numeral);
    this.editor.model.change((writer) => {
      const place = ({ blocks }: Section, at: Place | undefined) => placeHeading(writer, blocks[0]!, at);
      if (this.value) return headings.forEach((heading) => place(heading, undefined));
      if (model) {
        const { numeral, rank } =
          nearest(headings, current, (each) => each.numeral && each.rank === current.rank) ?? model;
        return place(
          current,
          shifted(numeral!.place, Math.max(current.rank! - rank!, -numeral!.place.level)),
        );
      }
      const title = titleIn(outline);
      const numbered = headings.filter((heading) => heading !== title && !heading.isUnlisted);
      const top = numbered.reduce((rank, heading) => Math.min(rank, heading.rank!), 6);
      const first = newPlace(outline, FOR_HEADINGS);
      for (const heading of numbered) place(heading, shifted(first, heading.rank! - top));
    });
  }
}

/** Makes clauses of the selected paragraphs or of their list, or makes a plain list of clauses. */
export class ClausesCommand extends Command {
  override refresh(): void {
    this.value = !!outlineOf(this.editor).itemAt(blockAt(this.editor))?.numeral;
    this.isEnabled = !!this.editor.commands.get('numberedList')?.isEnabled;
  }

  override execute(): void {
    const { editor } = this;
    const itemNow = () => outlineOf(editor).itemAt(blockAt(editor));
    editor.model.change((writer) => {
      if (this.value) {
        // The lists within it that only go on from it become plain with it.
        let list = itemNow()!.list!;
        while (list.outer?.isOrdered && list.outer.place) list = list.outer;
        return placeList(writer, blocksOf(list), attributesOfList(undefined, list.outer?.place));
      }
      if (!itemNow()?.list!.isOrdered) editor.execute('numberedList');
      let list = itemNow()?.list;
      while (list?.outer?.isOrdered && !list.outer.place) list = list.outer;
      if (!list || list.place) return;
      placeList(
        writer,
        blocksOf(list),
        list.outer?.place ? {} : attributesOfList(this.#placeFor(list), undefined),
      );
    });
  }

  /** New clauses go on from the clauses before them, or stand under the numbered heading before them. */
  #placeFor(list: List): Place {
    const outline = outlineOf(this.editor);
    const before = outline.sections.slice(0, outline.sections.indexOf(list.items[0]!));
    const last = before.findLast(({ numeral }) => numeral);
    const place = last?.list
      ? (outermostOf(last.list).place ?? last.list.place)
      : last && shifted(last.numeral!.place, 1);
    return place ?? newPlace(outline, FOR_CLAUSES);
  }
}

export class ContentsCommand extends Command {
  override refresh(): void {
    const { schema, document } = this.editor.model;
    const position = document.selection.getFirstPosition();
    this.isEnabled = !!position && !!schema.findAllowedParent(position, CONTENTS);
  }

  /** `levels` are the ranks of the headings to list, such as "1-2". By default they are the first three below the title. */
  override execute({ levels }: { levels?: string } = {}): void {
    const { model } = this.editor;
    model.change((writer) => {
      if (!levels) this.#unlistLoneTitle(writer);
      const outline = outlineOf(this.editor);
      levels ??= titleIn(outline) ? '2-4' : '1-3';
      const table = writer.createElement(CONTENTS, {
        levels,
        entries: entriesFor(outline, levels, new Ids(outline)),
      });
      model.insertObject(table, null, null, { setSelection: 'after', findOptimalPosition: 'auto' });
    });
  }

  /** Below a title that is the only heading so far, the ranks to come are unknown, so no range can leave it out. */
  #unlistLoneTitle(writer: ModelWriter): void {
    const [title, other] = outlineOf(this.editor).headings;
    if (other || title?.rank !== 1 || title.numeral) return;
    const block = title.blocks[0]!;
    if (!block.previousSibling && block.parent!.is('rootElement'))
      write(writer, title, 'attributes', { [UNLISTED]: 'true' });
  }
}
