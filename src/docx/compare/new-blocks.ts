// Converts blocks of an imported file, by way of HTML, into content that the engine can insert.

import type { NewBlock } from '../../edits/changes/content.js';
import { type Run, SOFT_BREAK, readable } from '../../edits/document/block.js';
import { PLAIN } from '../../edits/document/style.js';
import { replyBlocksOf } from '../../replies/text/new-blocks.js';
import { atOnce } from '../../edits/work.js';
import { newId } from '../../protocol/ids.js';
import { type Block, type Paragraph, isTable, paragraphsIn, plainTextOf } from '../read/model.js';
import { HtmlWriter } from '../read/to-html.js';
import { versionOf } from '../read/versions.js';
import type { Findings } from './findings.js';
import { piecesIn, shownIn } from './lines.js';
import { numberingFor } from './outline.js';

function parsed(blocks: Block[], { converter, notes }: Findings): NewBlock[] {
  for (const { picture } of piecesIn(blocks)) if (picture && !picture.stored) converter.lacks?.(picture.part);
  const elements = converter.parse(
    atOnce(new HtmlWriter(new Set(), (note) => notes.htmlOfMark(note)).write(blocks)),
  );
  return replyBlocksOf(elements, converter).map(({ runs, shape, html, texts }) => ({
    runs,
    ...(shape && { shape }),
    ...(html && { html, texts }),
  }));
}

/**
 * Converts blocks of the file for insertion beside the document's block `near`. If they join the list of that block,
 * `beside` has its level in Word and its depth in the document.
 */
export function newBlocksOf(
  blocks: Block[],
  findings: Findings,
  near: number,
  beside?: { level: number; depth: number },
): NewBlock[] {
  /** The level and the attributes of the new list that is being written. */
  let own: { level: number; attributes: object | undefined } | undefined;
  const result: NewBlock[] = [];
  let waiting: Block[] = [];
  const flush = () => {
    if (waiting.length) result.push(...parsed(waiting, findings));
    waiting = [];
  };
  for (const block of blocks) {
    const list = !isTable(block) && !block.role.quoted && block.role.list;
    if (!list) {
      waiting.push(block);
      own = undefined;
      continue;
    }
    flush();
    const listType = list.marker === 'bullet' ? 'bulleted' : 'numbered';
    if (!beside) own ??= { level: list.level, attributes: numberingFor(list, near, findings) };
    const listIndent = Math.max(list.level - (beside ?? own!).level, beside ? -beside.depth : 0) || 0;
    const ofList = !listIndent && listType === 'numbered' && own?.attributes;
    const attributes = { listItemId: newId(), listIndent, listType, ...ofList };
    for (const made of parsed([{ ...block, role: {} }], findings))
      result.push({ ...made, shape: { name: 'paragraph', attributes } });
  }
  flush();
  return result;
}

/**
 * Removes bold from a paragraph in a table's header. The export makes header cells bold, so bold there is not the
 * writer's formatting.
 */
export const withoutBold = (block: Block): Block =>
  isTable(block)
    ? block
    : { ...block, pieces: block.pieces.map((piece) => ({ ...piece, look: { ...piece.look, bold: false } })) };

/** The text for a new cell or caption. Several paragraphs are joined with line breaks. */
export function runsOf(blocks: Block[], findings: Findings, isHeader = false): Run[] {
  const paragraphs = shownIn([...paragraphsIn(versionOf(blocks, 'new'))]).map((each) =>
    isHeader ? withoutBold(each) : each,
  ) as Paragraph[];
  if (paragraphs.some(({ pieces }) => pieces.some(({ picture, note }) => picture ?? note)))
    findings.leaveOut(paragraphs);
  if (piecesIn(paragraphs).some(({ equation }) => equation)) findings.warnings.add('equation');
  const lines = paragraphs.flatMap(({ pieces }) => {
    const own = pieces.map((piece) => ({
      ...piece,
      text: readable(plainTextOf([piece])),
      picture: undefined,
      note: undefined,
      equation: undefined,
    }));
    return parsed([{ pieces: own, role: {} }], findings);
  });
  return lines.flatMap(({ runs }, at) => (at ? [{ text: SOFT_BREAK, style: PLAIN }, ...runs] : runs));
}
