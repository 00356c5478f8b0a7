import type { NewBlock } from '../changes/content.js';
import { BLOCK_BREAK, OBJECT, SOFT_BREAK, textOf } from '../document/block.js';
import { blockKindOf, runsIn, textElementsIn } from '../document/block-reader.js';
import { PLAIN } from '../document/style.js';
import { type Schema, type TreeElement, attributesOn, childElements, holdsText } from '../document/tree.js';

export type OpenStructures = Record<'table' | 'quote' | 'code', boolean>;

/** What stands for a structure with no text, in a preview. */
const SYMBOLS: Record<string, string> = { horizontalLine: '―――' };

const blocksIn = (element: TreeElement, schema: Schema) =>
  holdsText(element, schema) ? [element] : [...textElementsIn(element, schema)];

function previewOf(element: TreeElement, schema: Schema): string {
  if (element.name === 'table') {
    const rows = childElements(element).map((row) => previewOf(row, schema));
    return rows.map((row) => row.replaceAll(BLOCK_BREAK, '  |  ')).join(SOFT_BREAK);
  }
  const text = blocksIn(element, schema)
    .map((block) => textOf(runsIn(block)))
    .join(BLOCK_BREAK);
  const alt = element.getAttribute('alt');
  return text || (SYMBOLS[element.name] ?? `[${typeof alt === 'string' ? alt : '…'}]`);
}

function asText(element: TreeElement): NewBlock {
  const [runs, kind] = [runsIn(element), blockKindOf(element)];
  const shape = { name: element.name, attributes: attributesOn(element) };
  return kind === 'heading' || kind === 'item' ? { runs, shape } : { runs };
}

/** The elements of a reply as blocks. Structures of the kinds in `open` are read as their blocks, others are kept whole. */
export function newBlocksOf(
  elements: TreeElement[],
  open: OpenStructures,
  { schema, toHtml }: { schema: Schema; toHtml: (element: TreeElement) => string },
): NewBlock[] {
  const asWhole = (element: TreeElement): NewBlock => ({
    runs: [{ text: previewOf(element, schema), style: PLAIN }],
    html: toHtml(element),
  });
  const isOpen = { table: open.table, blockQuote: open.quote } as Record<string, boolean | undefined>;
  return elements.flatMap((element) => {
    if (isOpen[element.name]) return blocksIn(element, schema).map(asText);
    if (!holdsText(element, schema)) return asWhole(element);
    const isWhole =
      textOf(runsIn(element)).includes(OBJECT) || (blockKindOf(element) === 'code' && !open.code);
    return isWhole ? asWhole(element) : asText(element);
  });
}
