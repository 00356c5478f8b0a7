// Makes the changes for blocks that the imported file inserts or moves, and chooses the block of the document to put
// them beside.

import type { Place } from '../../edits/changes/insertion-point.js';
import type { Block as TextBlock } from '../../edits/document/block.js';
import type { Picture } from '../../edits/document/layout.js';
import type { Passage } from '../../edits/document/passage.js';
import type { Side } from '../../edits/document/tree.js';
import { fillChange, insertChange } from '../../replies/changes/block-changes.js';
import { addMove } from '../../replies/changes/moving.js';
import { type Block, type ParagraphRole, isTable } from '../read/model.js';
import { versionOf } from '../read/versions.js';
import type { Findings } from './findings.js';
import { kindOf, shownIn } from './lines.js';
import { newBlocksOf, runsOf, withoutBold } from './new-blocks.js';
import type { Owner } from './owners.js';
import { editPicture } from './pictures.js';
import { typeOfRole } from './wording.js';

/** Where blocks arrive: the nearest baseline blocks before and after them that stay in place. */
export interface InsertionPlace {
  before?: Block;
  after?: Block;
  /** The index of the document's block to use if there is no neighbour, such as the empty paragraph of a cell. */
  home?: number;
  isCell?: boolean;
  isNote?: boolean;
}

/** A block or picture of the document, and the side of it on which the arriving blocks go. */
interface Neighbour {
  side: Side;
  handle: Passage | Picture;
  /** The neighbour's block of text. It is absent if the neighbour is a table or a block picture. */
  source?: TextBlock;
  block: number;
}

const roleOf = (block: Block | undefined): ParagraphRole => (!block || isTable(block) ? {} : block.role);

/**
 * Chooses between the neighbour before and the one after. It prefers one of the same kind as the arriving blocks, so
 * that they join its list or quote.
 */
function neighbourFor(
  first: ParagraphRole,
  last: ParagraphRole,
  { before, after }: InsertionPlace,
  findings: Findings,
): Neighbour | undefined {
  const { blocks } = findings.asked.capture;
  const candidates = (
    [
      [before, 'after'],
      [after, 'before'],
    ] as const
  ).flatMap(([base, side]): Neighbour[] => {
    const handle = base && findings.baseline.handleOf(base);
    if (!handle) return [];
    const block = 'id' in handle ? handle.block : Math.max(0, handle.after);
    const isText = !isTable(base) && ('id' in handle || handle.isInline);
    return [{ side, handle, block, source: isText ? blocks[block] : undefined }];
  });
  const depthAfter = roleOf(after).list?.level ?? -1;
  const isInList = !!roleOf(before).list && depthAfter >= 0;
  const cost = ({ side, source, handle }: Neighbour) => {
    const role = side === 'after' ? first : last;
    const { as, level = 0 } = typeOfRole(role);
    return (
      // A block that is put after an item lands below that item's sublist. So that side costs most if the block belongs
      // between the item and its sublist.
      8 * Number(isInList && side === 'after' && depthAfter > (source?.depth ?? 0)) +
      4 * Number((source?.frame === 'quote') !== !!role.quoted) +
      2 * Number(!!role.list && !(source?.list === as && source?.depth === level - 1)) +
      // A nested table is a poor neighbour, because inserting beside it would put the blocks outside the outer table
      // too.
      Number(
        !source &&
          'id' in handle &&
          findings.asked.layout.ancestries[handle.block]!.filter(({ name }) => name === 'table').length > 1,
      )
    );
  };
  return candidates.sort((a, b) => cost(a) - cost(b))[0];
}

/** Adds the change that moves the baseline blocks `moved` to a new place. `to` is the file's version of them. */
export function addArrival(
  moved: Block[],
  to: Block[],
  between: InsertionPlace,
  owners: Owner[],
  findings: Findings,
): void {
  const handles = moved.flatMap((block) => findings.baseline.handleOf(block) ?? []);
  // A caption cannot move: the editor has a fixed place for it, wherever the HTML has it.
  if (handles.every((handle) => 'id' in handle && handle.source.kind === 'label')) return;
  const neighbour = neighbourFor(roleOf(to[0]), roleOf(to.at(-1)), between, findings);
  if (!neighbour) return findings.leaveOut(to);
  findings.attempt(owners, to, (edits, origin) =>
    addMove(edits, handles, neighbour.side, neighbour.handle, origin, { takesSubItems: false }),
  );
}

/** Inserts blocks where there is no neighbour. If `block` is an empty cell, the first paragraph becomes its text. */
function fill(block: number, blocks: Block[], owner: Owner, findings: Findings): void {
  const source = findings.asked.capture.blocks[block]!;
  const place = findings.asked.layout.cells[block];
  const fills = !source.text && !!place && kindOf(blocks[0]!) === 'text';

  if (fills)
    findings.add(fillChange({ source, block } as Passage, runsOf(blocks.slice(0, 1), findings)), [owner]);
  const rest = newBlocksOf(blocks.slice(Number(fills)), findings, block);
  if (rest.length)
    findings.add(insertChange({ source, block }, { side: 'after', placement: 'beside' }, rest), [owner]);
}

/** Adds the change that inserts blocks of the file. */
export function addNewBlocks(
  written: Block[],
  between: InsertionPlace,
  owner: Owner,
  findings: Findings,
): void {
  let blocks = shownIn(versionOf(written, 'new'));
  const { before, after, home } = between;
  const picture =
    before && !isTable(before) && kindOf(before) === 'picture' && findings.baseline.pictureIn(before);
  if (
    picture &&
    !picture.isInline &&
    roleOf(blocks[0]).caption &&
    !findings.asked.capture.blocks[picture.caption ?? -1]?.text
  ) {
    editPicture(picture, { caption: runsOf(blocks.slice(0, 1), findings) }, owner, findings);
    blocks = blocks.slice(1);
  }
  if (!blocks.length) return;
  const neighbour = neighbourFor(roleOf(blocks[0]), roleOf(blocks.at(-1)), between, findings);
  findings.placeComments(written, neighbour?.block ?? home);
  const { cell, table } = findings.asked.layout.cells[home ?? -1] ?? {};
  if (between.isCell && cell && table && (cell.row < table.headers.row || cell.column < table.headers.column))
    blocks = blocks.map(withoutBold);
  if (!neighbour) return home === undefined ? findings.leaveOut(blocks) : fill(home, blocks, owner, findings);

  const { side, handle, source, block } = neighbour;
  const continuation = between.isNote && findings.notes.continuationOf(block, side, blocks);
  if (continuation) return findings.add(continuation, [owner], `${side} ${block}`);
  const isInQuote =
    source?.frame === 'quote' &&
    (blocks.some((each) => roleOf(each).quoted) || (!!roleOf(before).quoted && !!roleOf(after).quoted));
  if (isInQuote)
    blocks = blocks.map((each) =>
      isTable(each) ? each : { ...each, role: { ...each.role, quoted: false } },
    );
  const isAmongItems = !!roleOf(before).list && !!roleOf(after).list;
  const isItem =
    !!source?.list &&
    (isAmongItems ||
      blocks.every((each) => typeOfRole(roleOf(each)).as === source.list || roleOf(each).list?.level));
  const leaves = source ? source.frame === 'quote' && !isInQuote : 'id' in handle;
  const place: Place = { side, placement: leaves ? 'outside' : isItem ? 'item' : 'beside' };
  // In Word, a list of clauses under a numbered heading begins on a deeper level than it does here.
  const level = roleOf(side === 'after' ? before : after).list?.level ?? source?.depth ?? 0;
  const added = newBlocksOf(
    blocks,
    findings,
    block,
    place.placement === 'item' ? { level, depth: source!.depth } : undefined,
  );
  if (!added.length) return;
  const image = source || 'id' in handle ? undefined : handle.reference;
  const change = insertChange({ block, source: findings.asked.capture.blocks[block]! }, place, added, image);
  findings.add(change, [owner], `${side} ${block}`);
}
