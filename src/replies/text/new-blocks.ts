// Turns the elements that were parsed from a reply's Markdown or HTML into blocks that can be aligned or
// inserted.

import { type BlockType, depthOf } from '../../edits/changes/block-type.js';
import type { NewBlock } from '../../edits/changes/content.js';
import { BLOCK_BREAK, OBJECT, type Run, SOFT_BREAK, readable, textOf } from '../../edits/document/block.js';
import { blockKindOf, levelAndListOf, runsIn, textElementsOf } from '../../edits/document/block-reader.js';
import { equationsIn, withEquations } from '../../edits/document/equations.js';
import { gridOf } from '../../edits/document/grid.js';
import type { ToHtml } from '../../edits/document/markup.js';
import { PLAIN } from '../../edits/document/style.js';
import { NUMBERED_TAG } from '../../edits/document/tags.js';
import {
  type Schema,
  type TreeElement,
  attributesOn,
  childElements,
  holdsText,
} from '../../edits/document/tree.js';
import type { TreeWriter } from '../../edits/document/tree-writer.js';
import { cleanText } from './clean-text.js';
import { BLOCK_SYNTAX, type ReplyText } from './reply-text.js';

/**
 * A block of a reply. A text block has only `runs`. Any other content, such as a table, is kept as `html`,
 * and its `runs` hold a preview.
 */
export interface ReplyBlock extends NewBlock {
  /**
   * The block's type, unless it is a plain paragraph. For a quote or code block that is kept as HTML, this is
   * the type of the blocks within it.
   */
  type?: BlockType;
  /**
   * The number of columns, if the block is a table with no merged cells and exactly one block in each cell.
   */
  columns?: number;
}

/**
 * Parses a reply's Markdown or HTML into elements of the document's schema. It drops anything that would run
 * script or load content without the writer's consent.
 */
export interface RichReader {
  schema: Schema;
  read(reply: ReplyText): TreeElement[];
  toHtml: ToHtml;
  /** Runs `work` with a writer for trees outside the document. */
  draft<Result>(work: (writer: TreeWriter) => Result): Result;
  /** Whether the writer gave this address, or the page allows pictures and embeds from it. */
  mayLoad(address: string): boolean;
}

type Writing = Pick<RichReader, 'schema' | 'toHtml'>;

/** The text that a preview shows for an element with no text of its own, by the element's name. */
const SYMBOLS: Record<string, string> = { horizontalLine: '―――' };

/**
 * Returns a plain-text preview of an element. A table gets one line for each row, and an image its
 * alternative text in brackets.
 */
function previewOf(element: TreeElement, schema: Schema): string {
  if (element.name === 'table') {
    const rows = childElements(element).map((row) => previewOf(row, schema));
    return rows.map((row) => row.replaceAll(BLOCK_BREAK, '  |  ')).join(SOFT_BREAK);
  }
  const text = textElementsOf(element, schema)
    .map((block) => withEquations(textOf(runsIn(block)), equationsIn(block)))
    .join(BLOCK_BREAK);
  const alt = element.getAttribute('alt');
  return text || (SYMBOLS[element.name] ?? `[${typeof alt === 'string' ? alt : '…'}]`);
}

function asTextBlock(element: TreeElement): ReplyBlock {
  const [runs, kind, { level, list }] = [runsIn(element), blockKindOf(element), levelAndListOf(element)];
  const quoted = element.parent?.name === 'blockQuote' && { quoted: true };
  if (kind !== 'heading' && kind !== 'item') return { runs, ...(quoted && { type: quoted }) };
  const type: BlockType = { as: level ? 'heading' : list, level: level ?? depthOf(element) + 1, ...quoted };
  return { runs, type, shape: { name: element.name, attributes: attributesOn(element) } };
}

/** Returns an element as one block that is inserted as HTML. */
function asHtmlBlock(element: TreeElement, { schema, toHtml }: Writing): ReplyBlock {
  const blocks = textElementsOf(element, schema);
  const whole = {
    runs: [{ text: previewOf(element, schema), style: PLAIN }],
    html: toHtml(element),
    texts: blocks.map(runsIn),
  };
  if (blockKindOf(element) === 'item' && holdsText(element, schema))
    return { ...whole, shape: asTextBlock(element).shape };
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

/**
 * Turns a reply's elements into blocks. A table, quote or code block stays one HTML block, unless
 * `shouldUnpack` asks for the text blocks within it.
 */
export function replyBlocksOf(
  elements: TreeElement[],
  rich: Writing,
  shouldUnpack: (element: TreeElement) => boolean = () => false,
): ReplyBlock[] {
  return elements.flatMap((element) => {
    if (/^(?:table|blockQuote|codeBlock)$/.test(element.name))
      return shouldUnpack(element)
        ? textElementsOf(element, rich.schema).map(asTextBlock)
        : asHtmlBlock(element, rich);
    const isText = holdsText(element, rich.schema) && !textOf(runsIn(element)).includes(OBJECT);
    return isText ? asTextBlock(element) : asHtmlBlock(element, rich);
  });
}

/**
 * Parses a short Markdown text, such as that of a table cell, for inline formatting only. Block syntax is
 * ignored, so "1. May" does not become a list.
 */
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
