import type { Place } from '../../edits/changes/insertion-point.js';
import type { Block as TextBlock } from '../../edits/document/block.js';
import type { Picture } from '../../edits/document/layout.js';
import type { Passage } from '../../edits/document/passage.js';
import type { Side } from '../../edits/document/tree.js';
import { fillChange, insertChange } from '../../replies/block-changes.js';
import { addMove } from '../../replies/moving.js';
import { type Block, type Role, isTable } from '../read/model.js';
import { versionOf } from '../read/versions.js';
import type { Findings } from './findings.js';
import { kindOf, shownIn } from './lines.js';
import { newBlocksOf, runsOf, withoutBold } from './new-blocks.js';
import type { Owner } from './owners.js';
import { editPicture } from './pictures.js';
import { typeOfRole } from './wording.js';

/** What stands on each side of a place, and will still stand there. */
export interface Between {
  before?: Block;
  after?: Block;
  /** The block of the document that is there if nothing else is. */
  home?: number;
  isCell?: boolean;
}

interface Neighbour {
  side: Side;
  thing: Passage | Picture;
  /** Its own text, unless it is a table or a picture of its own. */
  source?: TextBlock;
  block: number;
}

const roleOf = (block: Block | undefined): Role => (!block || isTable(block) ? {} : block.role);

/** The one to stand beside: of the same kind if possible, since the new blocks then join its list or quote. */
function neighbourFor(
  first: Role,
  last: Role,
  { before, after }: Between,
  findings: Findings,
): Neighbour | undefined {
  const { blocks } = findings.asked.capture;
  const candidates = (
    [
      [before, 'after'],
      [after, 'before'],
    ] as const
  ).flatMap(([base, side]): Neighbour[] => {
    const thing = base && findings.baseline.thingOf(base);
    if (!thing) return [];
    const block = 'id' in thing ? thing.block : Math.max(0, thing.after);
    const isText = !isTable(base) && ('id' in thing || thing.isInline);
    return [{ side, thing, block, source: isText ? blocks[block] : undefined }];
  });
  const depthAfter = roleOf(after).list?.level ?? -1;
  const isInList = !!roleOf(before).list && depthAfter >= 0;
  const cost = ({ side, source, thing }: Neighbour) => {
    const role = side === 'after' ? first : last;
    const { as, level = 0 } = typeOfRole(role);
    return (
      // A new item would go below the sub-list of the one before it.
      8 * Number(isInList && side === 'after' && depthAfter > (source?.depth ?? 0)) +
      4 * Number((source?.frame === 'quote') !== !!role.quoted) +
      2 * Number(!!role.list && !(source?.list === as && source?.depth === level - 1)) +
      // From a table within a cell, the engine would leave the outer table too.
      Number(
        !source &&
          'id' in thing &&
          findings.asked.layout.ancestries[thing.block]!.filter(({ name }) => name === 'table').length > 1,
      )
    );
  };
  return candidates.sort((a, b) => cost(a) - cost(b))[0];
}

/** Adds the change that puts blocks of the document in a new place. */
export function addArrival(
  moved: Block[],
  to: Block[],
  between: Between,
  owners: Owner[],
  findings: Findings,
): void {
  const things = moved.flatMap((block) => findings.baseline.thingOf(block) ?? []);
  // The editor has one place for a caption, wherever the HTML has it.
  if (things.every((thing) => 'id' in thing && thing.source.kind === 'label')) return;
  const neighbour = neighbourFor(roleOf(to[0]), roleOf(to.at(-1)), between, findings);
  if (!neighbour) return findings.leaveOut(to);
  findings.attempt(owners, to, (edits, origin) =>
    addMove(edits, things, neighbour.side, neighbour.thing, origin, { takesSubItems: false }),
  );
}

function fill(block: number, blocks: Block[], owner: Owner, findings: Findings): void {
  const source = findings.asked.capture.blocks[block]!;
  const place = findings.asked.layout.cells[block];
  const fills = !source.text && !!place && kindOf(blocks[0]!) === 'text';

  if (fills)
    findings.add(fillChange({ source, block } as Passage, runsOf(blocks.slice(0, 1), findings)), [owner]);
  const rest = newBlocksOf(blocks.slice(Number(fills)), findings);
  if (rest.length)
    findings.add(insertChange({ source, block }, { side: 'after', placement: 'beside' }, rest), [owner]);
}

/** Adds the change that inserts blocks of the file. */
export function addNewBlocks(written: Block[], between: Between, owner: Owner, findings: Findings): void {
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

  const { side, thing, source, block } = neighbour;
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
  const leaves = source ? source.frame === 'quote' && !isInQuote : 'id' in thing;
  const place: Place = { side, placement: leaves ? 'outside' : isItem ? 'item' : 'beside' };
  const added = newBlocksOf(blocks, findings, place.placement === 'item' ? -source!.depth : 0);
  if (!added.length) return;
  const image = source || 'id' in thing ? undefined : thing.reference;
  const change = insertChange({ block, source: findings.asked.capture.blocks[block]! }, place, added, image);
  findings.add(change, [owner], `${side} ${block}`);
}
