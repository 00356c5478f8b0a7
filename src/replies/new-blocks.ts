import { type BlockType, depthOf } from '../edits/changes/block-type.js';
import type { NewBlock } from '../edits/changes/content.js';
import { BLOCK_BREAK, OBJECT, type Run, SOFT_BREAK, readable, textOf } from '../edits/document/block.js';
import { blockKindOf, levelAndListOf, runsIn, textElementsOf } from '../edits/document/block-reader.js';
import { gridOf } from '../edits/document/grid.js';
import { PLAIN } from '../edits/document/style.js';
import { NUMBERED_TAG } from '../edits/document/tags.js';
import {
  type Schema,
  type TreeElement,
  attributesOn,
  childElements,
  holdsText,
} from '../edits/document/tree.js';
import { cleanText } from './clean-text.js';
import { BLOCK_SYNTAX, type ReplyText } from './reply-text.js';

/** A block as a reply wrote it. */
export interface ReplyBlock extends NewBlock {
  /** What it was written as, unless that is a plain paragraph. For a quote or code that is kept whole: what its blocks are. */
  type?: BlockType;
  /** For a table with no merged cells and one block in each cell: its width. */
  columns?: number;
}

/** Reads Markdown and HTML, and leaves out whatever would run or load unasked. */
export interface RichReader {
  schema: Schema;
  read(reply: ReplyText): TreeElement[];
  toHtml(element: TreeElement): string;
}

/** What stands for a structure with no text, in a preview. */
const SYMBOLS: Record<string, string> = { horizontalLine: '―――' };

function previewOf(element: TreeElement, schema: Schema): string {
  if (element.name === 'table') {
    const rows = childElements(element).map((row) => previewOf(row, schema));
    return rows.map((row) => row.replaceAll(BLOCK_BREAK, '  |  ')).join(SOFT_BREAK);
  }
  const text = textElementsOf(element, schema)
    .map((block) => textOf(runsIn(block)))
    .join(BLOCK_BREAK);
  const alt = element.getAttribute('alt');
  return text || (SYMBOLS[element.name] ?? `[${typeof alt === 'string' ? alt : '…'}]`);
}

function asText(element: TreeElement): ReplyBlock {
  const [runs, kind, { level, list }] = [runsIn(element), blockKindOf(element), levelAndListOf(element)];
  const quoted = element.parent?.name === 'blockQuote' && { quoted: true };
  if (kind !== 'heading' && kind !== 'item') return { runs, ...(quoted && { type: quoted }) };
  const type: BlockType = { as: level ? 'heading' : list, level: level ?? depthOf(element) + 1, ...quoted };
  return { runs, type, shape: { name: element.name, attributes: attributesOn(element) } };
}

function asWhole(element: TreeElement, { schema, toHtml }: RichReader): ReplyBlock {
  const blocks = textElementsOf(element, schema);
  const whole = {
    runs: [{ text: previewOf(element, schema), style: PLAIN }],
    html: toHtml(element),
    texts: blocks.map(runsIn),
  };
  if (element.name === 'codeBlock') return { ...whole, type: { as: 'code' } };
  if (
    element.name === 'blockQuote' &&
    childElements(element).every((child) => blockKindOf(child) === 'paragraph')
  )
    return { ...whole, type: { quoted: true } };
  const { size, cells } = element.name === 'table' ? gridOf(element) : {};
  const isSimple = size && cells!.length === size.row * size.column && blocks.length === cells!.length;
  return isSimple ? { ...whole, columns: size.column } : whole;
}

/** The elements of a reply as blocks. A table, a quote or code is kept whole, unless `isOpen` says to read its blocks. */
export function replyBlocksOf(
  elements: TreeElement[],
  rich: RichReader,
  isOpen: (element: TreeElement) => boolean = () => false,
): ReplyBlock[] {
  return elements.flatMap((element) => {
    if (/^(?:table|blockQuote|codeBlock)$/.test(element.name))
      return isOpen(element) ? textElementsOf(element, rich.schema).map(asText) : asWhole(element, rich);
    const isText = holdsText(element, rich.schema) && !textOf(runsIn(element)).includes(OBJECT);
    return isText ? asText(element) : asWhole(element, rich);
  });
}

/** A short piece of Markdown, such as the text of a cell. It has no blocks of its own, so "1. May" stays text. */
export function inlineRunsOf(markdown: string, rich: RichReader): Run[] {
  const text = cleanText(markdown).replace(NUMBERED_TAG, '').trim();
  const reply: ReplyText = { text, format: 'markdown', literal: { markdown: BLOCK_SYNTAX, tags: [] } };
  const blocks = text ? rich.read(reply).flatMap((element) => textElementsOf(element, rich.schema)) : [];
  const runs = blocks.flatMap((block, at) => [
    ...(at ? [{ text: SOFT_BREAK, style: PLAIN }] : []),
    ...runsIn(block),
  ]);
  return runs.map((run) => ({ ...run, text: readable(run.text) })).filter(({ text }) => text);
}
