// The baseline is the open document as a Word file would hold it. An imported file is compared with the baseline, and
// not with the document, so whatever Word cannot represent is missing on both sides and is not a difference.

import { OBJECT } from '../../edits/document/block.js';
import type { GridCell } from '../../edits/document/grid.js';
import type { Picture, Table } from '../../edits/document/layout.js';
import { type Passage, emptyPassageOf, wholePassageOf } from '../../edits/document/passage.js';
import type { CapturedRequest } from '../../replies/reply-edits.js';
import * as word from '../read/model.js';
import { keyOf, kindOf, piecesIn } from './lines.js';
import { pairedTexts } from './pairing.js';

const tablesIn = (blocks: word.Block[]): word.Table[] =>
  blocks
    .filter(word.isTable)
    .flatMap((table) => [
      ...(table.note ? [] : [table]),
      ...table.rows.flatMap(({ cells }) => cells.flatMap((cell) => tablesIn(cell.blocks))),
    ]);

/** Stands for an equation, whose LaTeX is spelt differently in the document and in the baseline. */
const EQUATION = '∑';

const plain = (text: string) => text.replaceAll(OBJECT, ' ').replace(/\s+/g, ' ').trim();

/**
 * Whether any export is sure to contain a picture or its alt text. If not, the picture's absence from a file does
 * not mean that someone deleted it.
 */
export const leavesTrace = ({ alt, ancestry }: Picture) =>
  !!alt.trim() || /^data:image\/(?:png|jpeg|gif)/i.test(String(ancestry[0]!.getAttribute('src')));

/** The baseline's blocks, and the mapping from its paragraphs, pictures and tables back to those of the document. */
export class Baseline {
  readonly #blocks = new Map<word.Paragraph, number>();
  readonly #pictures = new Map<word.Picture, Picture>();
  readonly #tables = new Map<word.Table, Table>();

  constructor(
    readonly body: word.Block[],
    private readonly asked: CapturedRequest,
    /** For each block of a note, where that note is among those that follow the baseline's body. */
    ranks: Map<number, number>,
  ) {
    const { capture, layout } = asked;
    const paragraphs = [...word.paragraphsIn(body)].filter((each) => kindOf(each) === 'text');
    const texts = capture.blocks
      .map(({ text, equations }, block) => ({
        block,
        text: plain(text.replaceAll(OBJECT, (char, at: number) => (equations?.[at] ? EQUATION : char))),
      }))
      .filter(({ text }) => text)
      .sort((a, b) => (ranks.get(a.block) ?? 0) - (ranks.get(b.block) ?? 0));
    const keys = paragraphs.map(({ pieces }) =>
      plain(pieces.map(({ text, equation }) => (equation ? EQUATION : text)).join('')),
    );
    const pairs = pairedTexts(
      texts.map(({ text }) => text),
      keys,
      0.5,
    );
    // Texts that are out of order are then matched if they are equal: the editor keeps a table's caption below the
    // table, wherever the HTML has it.
    const paired = new Set(pairs.map(([inDocument]) => inDocument));
    const left = new Map(texts.filter((_, at) => !paired.has(at)).map(({ text, block }) => [text, block]));
    for (const [inDocument, inBaseline] of pairs)
      this.#blocks.set(paragraphs[inBaseline]!, texts[inDocument]!.block);
    paragraphs.forEach((paragraph, at) => {
      const block = this.#blocks.has(paragraph) ? undefined : left.get(keys[at]!);
      if (block !== undefined && left.delete(keys[at]!)) this.#blocks.set(paragraph, block);
    });

    const pictures = piecesIn(body).flatMap(({ picture }) => picture ?? []);
    const shown = layout.pictures.filter(({ kind }) => kind !== 'embed');
    const [alts, ownAlts] = [shown, pictures].map((list) => list.map(({ alt }) => plain(alt)));
    for (const [inDocument, at] of pairedTexts(alts!, ownAlts!))
      this.#pictures.set(pictures[at]!, shown[inDocument]!);

    const tables = tablesIn(body);
    const words = layout.tables.map(({ contents }) =>
      plain(
        [...contents.values()]
          .flat()
          .map((block) => capture.blocks[block]!.text)
          .join(' '),
      ),
    );
    for (const [inDocument, at] of pairedTexts(
      words,
      tables.map((table) => keyOf([table])),
    ))
      if (layout.tables[inDocument]!.size.row === tables[at]!.rows.length)
        this.#tables.set(tables[at]!, layout.tables[inDocument]!);
  }

  /**
   * The index of a paragraph's block in the document. It is `undefined` for a paragraph that only the export writes,
   * or whose text the editor cannot edit.
   */
  blockOf(paragraph: word.Paragraph): number | undefined {
    const picture = kindOf(paragraph) === 'picture' ? this.pictureIn(paragraph) : undefined;
    return picture?.isInline ? picture.after : this.#blocks.get(paragraph);
  }

  passageOf(block: number | undefined): Passage | undefined {
    const { blocks } = this.asked.capture;
    const passage = wholePassageOf(blocks, block);
    // A paragraph with only an equation has no words.
    if (passage ?? !blocks[block ?? -1]?.equations) return passage;
    return { ...emptyPassageOf(blocks, block!), to: blocks[block!]!.text.length };
  }

  pictureOf(picture: word.Picture | undefined): Picture | undefined {
    return picture && this.#pictures.get(picture);
  }

  pictureIn({ pieces }: word.Paragraph): Picture | undefined {
    return this.pictureOf(pieces.find(({ picture }) => picture)?.picture);
  }

  tableOf(table: word.Table): Table | undefined {
    return this.#tables.get(table);
  }

  /**
   * The cells that hold a block of text. The engine addresses a table through such a block, so a cell with only a
   * picture is of no use for that.
   */
  cellsWithText({ cells, contents }: Table): GridCell[] {
    return cells.filter((cell) =>
      contents.get(cell)!.some((block) => this.asked.layout.cells[block]!.cell === cell),
    );
  }

  /**
   * The document's cell for a baseline cell. Cells are matched by their order in the row, since the export may have
   * merged columns.
   */
  cellOf(table: word.Table, row: number, cell: word.Cell): GridCell | undefined {
    const nth = table.rows[row]!.cells.filter(({ isContinued }) => !isContinued).indexOf(cell);
    const slots = this.tableOf(table)?.slots[row] ?? [];
    return [...new Set(slots)].filter((each) => each?.row === row)[nth];
  }

  /**
   * The passage or picture by which the engine addresses a block, to move it or to insert beside it. A table is
   * addressed by a passage inside it.
   */
  handleOf(block: word.Block): Passage | Picture | undefined {
    if (!word.isTable(block))
      return kindOf(block) === 'picture' ? this.pictureIn(block) : this.passageOf(this.blockOf(block));
    const inside = [...(this.tableOf(block)?.contents.values() ?? [])].flat();
    const empty = inside.length ? emptyPassageOf(this.asked.capture.blocks, inside[0]!) : undefined;
    return (
      inside.reduce<Passage | undefined>((found, each) => found ?? this.passageOf(each), undefined) ?? empty
    );
  }
}
