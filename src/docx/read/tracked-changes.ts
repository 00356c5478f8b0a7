// Lists a file's tracked changes for the public result of an import.

import { readable } from '../../edits/document/block.js';
import { type Block, type Revision, type Tracked, isTable, paragraphsIn, plainTextOf } from './model.js';

/** One of a file's tracked changes. */
export interface DocxChange {
  /**
   * `split` and `join` are an inserted or deleted paragraph mark on its own. `format` is a change to the formatting
   * of words or of a paragraph.
   */
  type:
    | 'insertion'
    | 'deletion'
    | 'move-from'
    | 'move-to'
    | 'split'
    | 'join'
    | 'format'
    | 'row-insertion'
    | 'row-deletion';
  author: string;
  /** The date in ISO 8601, if the file has one. */
  date?: string;
  /** The text that the change applies to, with a newline for each paragraph mark. */
  text: string;
}

/** The tracked changes in the order of the text. Adjacent changes of one type by one author count as one. */
export function trackedChangesIn(body: Block[]): DocxChange[] {
  const changes: DocxChange[] = [];
  let open = new Map<string, DocxChange>();
  const add = (text: string, found: [DocxChange['type'], Revision | undefined][]) => {
    const still = new Map<string, DocxChange>();
    for (const [type, by] of found) {
      if (!by) continue;
      const key = `${type} ${by.author}`;
      const change = open.get(key) ?? { type, ...about(by), text: '' };
      if (!open.has(key)) changes.push(change);
      change.text += readable(text);
      still.set(key, change);
    }
    open = still;
  };
  const addText = (text: string, { inserted, deleted }: Tracked, outer: Tracked, formatted?: Revision) =>
    (inserted ?? deleted ?? formatted ?? open.size) &&
    add(text, [
      [inserted?.move === undefined ? 'insertion' : 'move-to', outer.inserted ? undefined : inserted],
      [deleted?.move === undefined ? 'deletion' : 'move-from', outer.deleted ? undefined : deleted],
      ['format', formatted],
    ]);

  const visit = (blocks: Block[], outer: Tracked) => {
    for (const block of blocks) {
      if (!isTable(block)) {
        for (const piece of block.pieces)
          if (piece.text && !piece.note) addText(plainTextOf([piece]), piece, outer, piece.was?.by);
        addText('\n', block, outer);
        if (block.was)
          changes.push({ type: 'format', ...about(block.was.by), text: readable(plainTextOf(block.pieces)) });
        continue;
      }
      for (const row of block.rows) {
        for (const [type, by] of [
          [block.note ? 'insertion' : 'row-insertion', row.inserted],
          [block.note ? 'deletion' : 'row-deletion', row.deleted],
        ] as const)
          if (by)
            changes.push({
              type,
              ...about(by),
              text: row.cells.map(({ blocks }) => wordsIn(blocks)).join('\t'),
            });
        for (const cell of row.cells) visit((open.clear(), cell.blocks), row);
      }
      open.clear();
    }
  };
  visit(body, {});
  return changes.map((change) =>
    change.text === '\n' && /^(?:inser|dele)tion$/.test(change.type)
      ? { ...change, type: change.type === 'insertion' ? 'split' : 'join' }
      : change,
  );
}

const about = ({ author, date }: Revision) => ({ author, ...(date && { date }) });

const wordsIn = (blocks: Block[]) =>
  Array.from(paragraphsIn(blocks), ({ pieces }) => readable(plainTextOf(pieces))).join('\n');
