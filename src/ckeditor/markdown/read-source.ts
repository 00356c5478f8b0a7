// Reads a piece of Markdown as the open document would: without script, and with that document's definitions.

import type { Editor, ModelDocumentFragment, ModelElement, ModelWriter } from 'ckeditor5';
import { RteError } from '../../protocol/errors.js';
import { readDocument } from '../../source/markdown/document.js';
import { assertParsable } from '../../source/markdown/limits.js';
import { readBlocks } from '../../source/markdown/read-blocks.js';
import { FRONT_MATTER } from '../../source/markdown/syntax.js';
import { htmlOfBlocks } from '../../source/markdown/to-html.js';
import {
  type Block,
  type Run,
  type SourceBlock,
  blocksIn,
  rawOf,
  textBlocksIn,
} from '../../source/markdown/tree.js';
import { NoScript } from '../content/no-script.js';
import { isSourceCode } from '../paste/source-code.js';
import { StoredHtml } from '../value/stored-html.js';

/** A word that stands for the text around the piece. */
const NEIGHBOUR = 'x';

function parse({ plugins }: Editor, text: string): SourceBlock[] {
  assertParsable(text);
  return readBlocks(text, readDocument(plugins.get(StoredHtml).read()).definitions).blocks;
}

/** A definition shows nothing, so one that no link or image of the piece uses becomes a box, and is not lost. */
function withUnusedDefinitions(blocks: SourceBlock[]): Block[] {
  const runs = textBlocksIn(blocks).flatMap((block) => block.runs!);
  const used = new Set(runs.flatMap((run) => [run, ...run.marks].map(({ url }) => url)));
  return blocks.map((block): Block => {
    if (block.type !== 'definition') return block;
    const text = rawOf(block);
    const isUsed = [...readBlocks(text).definitions.values()].some(({ url }) => used.has(url));
    return isUsed ? block : { type: 'box', kind: 'definition', text, children: [] };
  });
}

/**
 * The blocks of a piece, or undefined if it ends in a box that nothing closes, which would take in the rest of the
 * document. Throws `value-too-deep` for pathological nesting.
 */
export function blocksOfSource(
  editor: Editor,
  given: string,
  mayHaveFrontMatter: boolean,
): Block[] | undefined {
  const source = editor.plugins.get(NoScript).clean(given.replace(/\r\n?/g, '\n'));
  const text = (mayHaveFrontMatter && FRONT_MATTER.exec(source)?.[0]) || '';
  const front: Block[] = text ? [{ type: 'box', kind: 'front-matter', text, children: [] }] : [];
  const body = source.slice(text.length);
  const followed = parse(editor, `${body}\n\n${NEIGHBOUR}`);
  const { type } = followed.pop()!;
  if (type === 'box') return undefined;
  // An open code fence has taken in the neighbour too, but the writer closes that fence.
  return [...front, ...withUnusedDefinitions(type === 'code' ? parse(editor, body) : followed)];
}

/** The runs of a piece that stands within a line of text. */
export function runsOfSource(editor: Editor, given: string): Run[] {
  const read = (piece: string) =>
    parse(editor, editor.plugins.get(NoScript).clean(`${NEIGHBOUR} ${piece} ${NEIGHBOUR}`));
  const source = given.trim();
  let blocks = read(source);
  if (blocks.length > 1 || !blocks[0]!.runs) blocks = read(source.replace(/\s*[\r\n]\s*/g, ' '));
  const runs = (blocks[0]!.runs ?? []).map((run) => ({ ...run }));
  const [first, last] = [runs[0], runs.at(-1)];
  if (first?.type === 'text') first.text = first.text.replace(new RegExp(`^${NEIGHBOUR} `), '');
  if (last?.type === 'text') last.text = last.text.replace(new RegExp(`(?:^| )${NEIGHBOUR}$`), '');
  return runs.filter(({ type, text }) => type !== 'text' || text);
}

export function inlineContentOf(
  { plugins }: Editor,
  runs: Run[],
  writer: ModelWriter,
): ModelDocumentFragment {
  const html = htmlOfBlocks([{ type: 'paragraph', children: [], runs }]);
  const paragraph = plugins.get(StoredHtml).contentOf(html).getChild(0) as ModelElement;
  const content = writer.createDocumentFragment();
  for (const node of [...paragraph.getChildren()]) writer.append(node, content);
  return content;
}

/** Whether a block is Markdown beyond doubt. A lone dash, an address and `List<String>` also occur in ordinary text. */
function isSure({ type, runs, children }: Block): boolean {
  if (type === 'list') return children.length > 1 || children[0]!.checked !== undefined;
  if (type !== 'paragraph') return type !== 'item';
  return runs!.some(
    ({ type, kind, text, marks }) =>
      type === 'image' ||
      (type === 'box' && (kind !== 'html' || text.startsWith('</'))) ||
      marks.some(({ open }) => open),
  );
}

export function htmlOfPasted(editor: Editor, pasted: string): string | undefined {
  const text = pasted.replace(/\r\n?/g, '\n');
  if (isSourceCode(text.replace(FRONT_MATTER, ''))) return undefined;
  try {
    // One line that starts with spaces was copied from the middle of a text, and is no indented code.
    const blocks = blocksOfSource(editor, text.trim().includes('\n') ? text : text.trim(), true);
    return blocks?.some((block) => blocksIn(block).some(isSure)) ? htmlOfBlocks(blocks) : undefined;
  } catch (thrown) {
    if (thrown instanceof RteError) return undefined;
    throw thrown;
  }
}
