// Reads Word's TOC field, and makes the entries of the table of contents that stands for it.

import { textOf } from '../../edits/document/block.js';
import { type Heading, entriesOf, isListed, ranksOf } from '../../numbering/contents.js';
import { type Block, type Field, type Paragraph, type ParagraphPiece, isTable } from './model.js';
import { titleIn } from './references.js';
import type { Warnings } from './warnings.js';

/** All tables of contents together may have this much HTML, of which each entry's tags take about `LETTERS_PER_ENTRY`. */
const [MOST_LETTERS, LETTERS_PER_ENTRY] = [5_000_000, 50];

export const isContentsField = ({ instruction }: Field) => /^\s*TOC\b/i.test(instruction);

/** A field that never ends is left as text, or it would take the rest of the document with it. */
const contentsFieldOf = ({ fields }: ParagraphPiece) =>
  fields?.find((field) => field.isClosed && isContentsField(field));

/** The levels that a TOC field lists, or `undefined` if it lists captions, marked entries or only part of the text. */
function levelsOf({ instruction }: Field): string | undefined {
  const switches = instruction.replace(/"[^"]*"/g, '');
  if (/\\[abc]\b/i.test(switches) || (/\\[flt]\b/i.test(switches) && !/\\[ou]\b/i.test(switches)))
    return undefined;
  return ranksOf(/\\o\s*["“]?(\d-\d)/i.exec(instruction)?.[1]).join('-');
}

/** A page has no page numbers, so those after the entries go. */
function withoutPageNumber(pieces: ParagraphPiece[]): ParagraphPiece[] {
  const tab = pieces.findLastIndex(({ text }) => text.includes('\t'));
  const isPageNumber = tab >= 0 && /^\t\s*(?:\d*|[ivxlc]+)\s*$/i.test(textOf(pieces.slice(tab)));
  return isPageNumber ? pieces.filter(({ text }, at) => at < tab || !text) : pieces;
}

/**
 * Replaces the entries of each table of contents with one paragraph that has no text, and has the role `contents`. So
 * a comparison sees no words in it, and takes no new number or heading there for a change.
 */
export function withContents(blocks: Block[]): Block[] {
  const tables = new Map<Field, Paragraph>();
  return blocks.flatMap((block): Block[] => {
    if (isTable(block)) {
      for (const cell of block.rows.flatMap(({ cells }) => cells)) cell.blocks = withContents(cell.blocks);
      return [block];
    }
    const field = block.pieces.map(contentsFieldOf).find(Boolean);
    if (!field) return [block];
    const levels = levelsOf(field);
    if (!levels) return [{ ...block, pieces: withoutPageNumber(block.pieces) }];
    const inside = block.pieces.filter((piece) => contentsFieldOf(piece) === field);
    const outside = block.pieces.filter((piece) => contentsFieldOf(piece) !== field);
    const isFirst = !tables.has(field);
    if (isFirst)
      tables.set(field, { pieces: [], role: { contents: { levels, saved: [] } }, ...field.tracked });
    const table = tables.get(field)!;
    const saved = textOf(withoutPageNumber(inside.filter(({ deleted }) => !deleted)));
    if (saved.trim()) table.role.contents!.saved.push(saved);
    const words = block.pieces.findIndex((piece) => piece.text.trim() && contentsFieldOf(piece) !== field);
    if (words < 0) for (const piece of outside) table.pieces.push(piece);
    const [own, rest] = [isFirst ? [table] : [], words < 0 ? [] : [{ ...block, pieces: outside }]];
    return words < block.pieces.indexOf(inside[0]!) ? [...rest, ...own] : [...own, ...rest];
  });
}

/**
 * Gives each table of contents its entries, and each listed heading a bookmark for them to link to. `ids` has the
 * bookmark that each paragraph has already, and `targets` gains the new ones.
 */
export function addEntries(
  paragraphs: Paragraph[],
  ids: Map<Paragraph, string>,
  targets: Set<string>,
  warnings: Warnings | undefined,
): void {
  const tables = paragraphs.filter(({ role }) => role.contents);
  if (!tables.length) return;
  const allRanks = [...new Set(tables.map(({ role }) => role.contents!.levels))].map(ranksOf);
  const headings: Heading[] = [];
  let number = 0;
  for (const paragraph of paragraphs) {
    const { role, pieces, numeral } = paragraph;
    paragraph.isUnlisted = role.isTitle;
    const heading = { rank: role.heading ?? 0, title: titleIn(paragraph), label: numeral?.label };
    if (role.isTitle || !allRanks.some((ranks) => isListed(heading, ranks))) continue;
    let id = ids.get(paragraph);
    if (!id) {
      do id = `section-${++number}`;
      while (targets.has(id));
      targets.add(id);
      pieces.unshift({ text: '', look: {}, anchor: { of: 'bookmark', edge: 'start', name: id } });
    }
    headings.push({ ...heading, id });
  }
  const lettersOf = (texts: string[]) => texts.join('').replace(/[^\p{L}\p{N}]/gu, '');
  let total = 0;
  for (const table of tables) {
    const { levels, saved } = table.role.contents!;
    // Each table repeats the headings, so a small file with many of them could become a huge page.
    table.entries = total < MOST_LETTERS ? entriesOf(headings, ranksOf(levels)) : [];
    const texts = table.entries.map(({ text }) => text);
    total += texts.reduce((sum, text) => sum + text.length + LETTERS_PER_ENTRY, 0);
    if (saved.length && lettersOf(saved) !== lettersOf(texts)) warnings?.add('contents');
  }
}
