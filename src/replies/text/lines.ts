// Splits a reply into lines for alignment, and puts aligned lines together again as blocks or as a passage's
// new text.

import type { NewBlock } from '../../edits/changes/content.js';
import type { NewText } from '../../edits/diff/texts.js';
import {
  BLOCK_BREAK,
  type Run,
  SOFT_BREAK,
  isBlank,
  sliceRuns,
  stylesOf,
  textOf,
} from '../../edits/document/block.js';
import type { Passage } from '../../edits/document/passage.js';
import { PLAIN, type Style, extendStyle } from '../../edits/document/style.js';
import type { ReplyBlock } from './new-blocks.js';
import { type BlockType, isList, missingType, typeOfBlock } from '../../edits/changes/block-type.js';

/**
 * One line of a reply. Replies are aligned by line rather than by block, because a newline in a reply can
 * mean either a new block or a soft break.
 */
export interface Line extends ReplyBlock {
  text: string;
  /** The line starts a new block. Otherwise it continues the previous line's block after a soft break. */
  opensBlock: boolean;
}

/**
 * Splits formatted text into trimmed lines. The first line, and each line after a blank one, starts a block.
 */
function linesIn(runs: Run[]): Line[] {
  const text = textOf(runs);
  let end = 0;
  return Array.from(text.matchAll(/\S(?:[^\n]*\S)?/g), ({ 0: line, index }) => {
    const opensBlock = end === 0 || /\n\s*\n/.test(text.slice(end, index));
    end = index + line.length;
    return { runs: sliceRuns(runs, index, end), text: line, opensBlock };
  });
}

/**
 * Splits plain text into lines. `standsForBlocks` says that the text answers several blocks. If such a text
 * has no blank line, each of its lines starts a block.
 */
export function linesOfText(text: string, standsForBlocks: boolean): Line[] {
  const lines = linesIn([{ text, style: PLAIN }]);
  const usesSingleNewlines = standsForBlocks && !lines.slice(1).some((line) => line.opensBlock);
  return usesSingleNewlines ? lines.map((line) => ({ ...line, opensBlock: true })) : lines;
}

/** Splits blocks into lines. A block that is kept as HTML, such as a table, counts as one line. */
export function linesOfBlocks(blocks: ReplyBlock[]): Line[] {
  return blocks.flatMap((block): Line[] => {
    if (block.html) return [{ ...block, text: textOf(block.runs), opensBlock: true }];
    return linesIn(block.runs).map((line, at) => ({ ...block, ...line, opensBlock: at === 0 }));
  });
}

/** Joins lines into blocks again, and leaves out blank blocks. */
export function blocksOf(lines: Line[]): NewBlock[] {
  const blocks: NewBlock[] = [];
  for (const { runs, opensBlock, shape, html, texts } of lines) {
    const open = opensBlock ? undefined : blocks.at(-1);
    if (open) open.runs.push({ text: SOFT_BREAK, style: PLAIN }, ...runs);
    else blocks.push({ runs: [...runs], ...(shape && { shape }), ...(html && { html, texts }) });
  }
  return blocks.filter(({ runs, html }) => html ?? !isBlank(textOf(runs)));
}

/**
 * Returns the lines as a passage's new text. Formatting in the reply is added to the formatting that the
 * words inherit and never removes any, because the model may not have seen the old formatting.
 */
export function newTextOf(lines: Line[], passage: Passage, retypes: Retypes = 'paragraphs'): NewText {
  const blocks = blocksOf(lines);
  const runs = blocks.flatMap((block, at) =>
    at ? [{ text: BLOCK_BREAK, style: PLAIN }, ...block.runs] : block.runs,
  );
  const text = textOf(runs);
  const stated = lines.filter(({ opensBlock }, at) => opensBlock || !at).map(({ type }) => type);
  const types = typesFor(passage, stated, retypes);
  if (runs.every((run) => run.style === PLAIN) && !types.some(Boolean)) return { text };
  const styles = stylesOf(runs);
  const restyle = (index: number, inherited: Style) =>
    retypes === 'any' ? extendStyle(styles[index]!, inherited) : extendStyle(inherited, styles[index]!);
  return { text, types, restyle };
}

/**
 * Which blocks a reply may give another type. A model that was not shown the blocks' types may change only
 * plain paragraphs.
 */
type Retypes = 'paragraphs' | 'any';

/**
 * A reply may turn one passage into several blocks, and `stated` is the type that it wrote for each. Returns
 * the change of type that each block needs, or `undefined` for a block that needs none.
 */
export function typesFor(
  { source, whole }: Passage,
  stated: (BlockType | undefined)[],
  retypes: Retypes,
): (BlockType | undefined)[] {
  if (
    source.kind === 'label' ||
    source.kind === 'code' ||
    (retypes === 'paragraphs' && source.kind !== 'paragraph')
  )
    return [];
  // When the passage is a list item, a list at the start of its new text is at the item's own level. A list
  // after other text is a sub-list.
  const base = source.list ? source.depth + Number(!isList(stated[0]?.as)) : 0;
  const [firstStated, ...others] = stated.map((type) =>
    type && isList(type.as) ? { ...type, level: base + (type.level ?? 1) } : type,
  );
  const first = firstStated && whole ? missingType(source, firstStated) : undefined;
  const leading = { ...typeOfBlock(source), ...first };
  // Splitting a block gives the later blocks the type of the first, so their changes of type are relative to
  // that.
  const isPlain =
    leading.as === 'paragraph' || (!first?.as && (retypes === 'paragraphs' || leading.as !== 'heading'));
  return [
    first,
    ...others.map((type, at) => {
      const quoted = !!type?.quoted || source.frame === 'quote';
      const isLikeFirst = type?.as === leading.as && type.level === leading.level && !first?.as;
      const differences: BlockType = {
        ...(type?.as && !isLikeFirst
          ? { as: type.as, level: type.level }
          : !type?.as && !isPlain && { as: 'paragraph' }),
        ...(quoted !== leading.quoted && {
          quoted,
          ...(quoted && stated[at]?.quoted && { continues: true }),
        }),
      };
      return Object.keys(differences).length ? differences : undefined;
    }),
  ];
}
