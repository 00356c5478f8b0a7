import { type Editor, ModelDocumentFragment, type ModelElement } from 'ckeditor5';
import { BLOCK_BREAK, OBJECT, SOFT_BREAK } from '../document/block.js';
import type { NewBlock } from '../changes/change.js';
import type { OpenStructures } from '../document/tracked-range.js';
import { PLAIN } from '../document/style.js';
import type { BlockReader } from '../document/block-reader.js';

/** What stands for a structure with no text, in a preview. */
const SYMBOLS: Record<string, string> = { horizontalLine: '―――' };

function previewOf(element: ModelElement, reader: BlockReader): string {
  if (element.name === 'table') {
    const rows = [...element.getChildren()] as ModelElement[];
    return rows.map((row) => previewOf(row, reader).replaceAll(BLOCK_BREAK, '  |  ')).join(SOFT_BREAK);
  }
  const blocks = reader.holdsText(element) ? [element] : [...reader.elementsIn(element)];
  const text = blocks.map((block) => reader.read(block).text).join(BLOCK_BREAK);
  const alt = element.getAttribute('alt');
  return text || (SYMBOLS[element.name] ?? `[${typeof alt === 'string' ? alt : '…'}]`);
}

/** Reads sanitised HTML as blocks, through the editor's own conversion. */
export function readHtml(
  editor: Editor,
  reader: BlockReader,
  html: string,
  open: OpenStructures,
): NewBlock[] {
  const asText = (element: ModelElement): NewBlock => {
    const { runs, kind } = reader.read(element);
    const shape = { name: element.name, attributes: Object.fromEntries(element.getAttributes()) };
    return kind === 'heading' || kind === 'item' ? { runs, shape } : { runs };
  };
  const asWhole = (element: ModelElement): NewBlock => ({
    runs: [{ text: previewOf(element, reader), style: PLAIN }],
    html: editor.data.stringify(new ModelDocumentFragment([element._clone(true)]), { skipListItemIds: true }),
  });
  const isOpen = { table: open.table, blockQuote: open.quote } as Record<string, boolean | undefined>;

  return ([...editor.data.parse(html).getChildren()] as ModelElement[]).flatMap((element) => {
    if (isOpen[element.name]) return [...reader.elementsIn(element)].map(asText);
    if (!reader.holdsText(element)) return asWhole(element);
    const { kind, text } = reader.read(element);
    return text.includes(OBJECT) || (kind === 'code' && !open.code) ? asWhole(element) : asText(element);
  });
}
