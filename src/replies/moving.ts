import type { ElementName } from '../edits/changes/element-name.js';
import type { Place } from '../edits/changes/insertion-point.js';
import type { Move } from '../edits/changes/move.js';
import { looseSpanOf } from '../edits/changes/span.js';
import { type Block, isBlank, readable } from '../edits/document/block.js';
import type { Layout, Picture } from '../edits/document/layout.js';
import type { Passage } from '../edits/document/passage.js';
import type { Side, TreeElement } from '../edits/document/tree.js';
import type { Asked, ReplyEdits, ReplyOrigin } from './reply-edits.js';
import { movesIntoItself } from './segment-checks.js';

/** A block or an image, as something that can move or be moved to. */
interface Thing {
  /** The block by which it is found. */
  block: number;
  picture?: Picture;
  ancestry: TreeElement[];
  /** How far up in `ancestry` the element is that stands for it. */
  up: number;
}

function thingOf(named: Passage | Picture, { layout }: Asked): Thing {
  if ('id' in named || named.isInline) {
    const block = 'id' in named ? named.block : named.after;
    return { block, ancestry: layout.ancestries[block]!, up: 0 };
  }
  return { block: Math.max(0, named.after), picture: named, ancestry: named.ancestry, up: 0 };
}

const elementOf = ({ ancestry, up }: Thing) => ancestry[up]!;
const parentOf = ({ ancestry, up }: Thing) => ancestry[up + 1];
/** Blocks that a reply neither sees nor names. */
const isUnseen = ({ text, kind }: Block) => isBlank(readable(text)) || kind === 'code';

function blocksByElement({ ancestries }: Layout): Map<TreeElement, number[]> {
  const inside = new Map<TreeElement, number[]>();
  ancestries.forEach((ancestry, block) => {
    for (const element of ancestry)
      inside
        .set(element, inside.get(element) ?? [])
        .get(element)!
        .push(block);
  });
  return inside;
}

/** Works out which elements move: a table for its cell, an image for its caption, a quote for all that is in it. */
class Mover {
  readonly units: Thing[];
  readonly #inside: Map<TreeElement, number[]>;

  constructor(
    private readonly asked: Asked,
    things: Thing[],
    private readonly neighbour: Thing,
  ) {
    this.#inside = blocksByElement(asked.layout);
    const lifted = things.map((thing) => this.#lifted(thing));
    const moving = new Set(lifted.flatMap((thing) => this.blocksIn(thing)));
    const raised = lifted.map((thing) => this.#raised(thing, moving));
    const elements = raised.map(elementOf);
    this.units = raised.filter(
      (unit, at) =>
        elements.indexOf(elementOf(unit)) === at &&
        !unit.ancestry.slice(unit.up + 1).some((outer) => elements.includes(outer)),
    );
  }

  blocksIn(thing: Thing): number[] {
    return this.#inside.get(elementOf(thing)) ?? [];
  }

  /** Its place among the blocks. An image stands halfway between two. */
  extentOf(thing: Thing): [first: number, last: number] {
    const blocks = this.blocksIn(thing);
    return blocks.length
      ? [blocks[0]!, blocks.at(-1)!]
      : [thing.picture!.after + 0.5, thing.picture!.after + 0.5];
  }

  /** Whether the second comes next among its siblings, but for things that a reply does not see. */
  follows(first: Thing, second: Thing): boolean {
    const [end, start] = [this.extentOf(first)[1], this.extentOf(second)[0]];
    const { pictures } = this.asked.layout;
    const isLater =
      start > end || (start === end && pictures.indexOf(second.picture!) > pictures.indexOf(first.picture!));
    return (
      isLater &&
      parentOf(first) === parentOf(second) &&
      this.asked.capture.blocks.slice(Math.floor(end) + 1, Math.ceil(start)).every(isUnseen)
    );
  }

  /** The last block that goes along with a stretch: an item takes its sub-list. */
  endOf(stretch: Thing[]): number {
    const { blocks } = this.asked.capture;
    const depths = stretch.map(({ block, up, picture }) =>
      up || picture || !blocks[block]!.list ? -1 : blocks[block]!.depth,
    );
    const depth = Math.min(...depths.slice(depths.lastIndexOf(-1) + 1));
    let end = Math.floor(this.extentOf(stretch.at(-1)!)[1]);
    const { items } = this.asked.layout;
    while (blocks[end + 1]?.list && (blocks[end + 1]!.depth > depth || items[end + 1] === items[end])) end++;
    return end;
  }

  #lifted(thing: Thing): Thing {
    const { ancestry } = thing;
    const cell = ancestry.findIndex(({ name }) => name === 'tableCell');
    let up = cell >= 0 && !this.neighbour.ancestry.includes(ancestry[cell]!) ? cell + 2 : 0;
    while (!this.asked.schema.allowsChild(ancestry[up + 1]!, 'paragraph')) up++;
    return { ...thing, up };
  }

  #raised(thing: Thing, moving: Set<number>): Thing {
    const { ancestry, up } = thing;
    const [parent, outer] = [ancestry[up + 1]!, ancestry[up + 2]];
    const isEmptied = () =>
      (this.#inside.get(parent) ?? []).every(
        (block) => moving.has(block) || isUnseen(this.asked.capture.blocks[block]!),
      );
    const rises =
      outer &&
      this.asked.schema.allowsChild(outer, 'paragraph') &&
      !this.neighbour.ancestry.includes(parent) &&
      isEmptied();
    return rises ? this.#raised({ ...thing, up: up + 1 }, moving) : thing;
  }
}

function placementFor(
  units: Thing[],
  neighbour: Thing,
  side: Side,
  { capture: { blocks }, layout }: Asked,
): Place['placement'] {
  const isItem = ({ block, up, picture }: Thing) => !up && !picture && !!blocks[block]!.list;
  const step = side === 'after' ? 1 : -1;
  const [block, beyond] = [blocks[neighbour.block]!, blocks[neighbour.block + step]];
  const isFromThere = parentOf(units[0]!) === parentOf(neighbour);
  if (
    !isFromThere &&
    !neighbour.picture &&
    (layout.cells[neighbour.block] || (block.frame === 'quote' && beyond?.parent !== block.parent))
  )
    return 'outside';
  if (!isItem(neighbour) || !units.every(isItem)) return 'beside';
  // A whole list that comes to stand beside another kind of list stays what it is.
  const isWholeList = !blocks[units[0]!.block - 1]?.list && !blocks[units.at(-1)!.block + 1]?.list;
  return isWholeList && !beyond?.list && block.list !== blocks[units[0]!.block]!.list ? 'beside' : 'item';
}

/** Moves blocks and images, in the order given, to one side of another. */
export function addMove(
  edits: ReplyEdits,
  named: (Passage | Picture)[],
  side: Side,
  beside: Passage | Picture,
  origin: ReplyOrigin,
  { takesSubItems = true } = {},
): void {
  const { asked, blocks } = edits;
  const neighbour = thingOf(beside, asked);
  const mover = new Mover(
    asked,
    named.map((each) => thingOf(each, asked)),
    neighbour,
  );
  const { units } = mover;
  const stretches: Thing[][] = [];
  units.forEach((unit, at) =>
    at && mover.follows(units[at - 1]!, unit) ? stretches.at(-1)!.push(unit) : stretches.push([unit]),
  );
  const claims = stretches.flatMap((stretch) => {
    const start = Math.ceil(mover.extentOf(stretch[0]!)[0]);
    return Array.from(
      {
        length:
          (takesSubItems ? mover.endOf(stretch) : Math.floor(mover.extentOf(stretch.at(-1)!)[1])) + 1 - start,
      },
      (_, step) => start + step,
    );
  });
  const place = mover.extentOf(neighbour)[0];
  const isAmong = stretches.some(
    (stretch) => mover.extentOf(stretch[0]!)[0] < place && place < mover.extentOf(stretch.at(-1)!)[1],
  );
  if (isAmong || claims.includes(place) || units.some((unit) => neighbour.ancestry.includes(elementOf(unit))))
    throw movesIntoItself();
  for (const unit of units)
    for (const each of unit.picture && !unit.up ? [unit.picture] : mover.blocksIn(unit))
      edits.claim(each, 'moves');

  const first = units[0]!;

  const used = [
    ...new Set(
      [neighbour, ...stretches.flatMap((stretch) => [stretch[0]!, stretch.at(-1)!])].map(
        ({ block }) => block,
      ),
    ),
  ].sort((a, b) => a - b);
  const nameOf = ({ block, picture, up }: Thing): ElementName => ({
    span: used.indexOf(block),
    ...(picture && { image: picture.reference }),
    ...(up > 0 && { up }),
  });
  const following = blocks
    .slice(mover.endOf(stretches.at(-1)!) + 1)
    .find((block) => !isUnseen(block) && block.kind !== 'label');
  const isSections =
    !first.picture &&
    blocks[first.block]!.kind === 'heading' &&
    units.length > 1 &&
    (following?.kind ?? 'heading') === 'heading';
  const edit: Move = {
    type: 'move',
    ...nameOf(neighbour),
    side,
    placement: placementFor(units, neighbour, side, asked),
    stretches: stretches.map((stretch) => ({
      first: nameOf(stretch[0]!),
      last: nameOf(stretch.at(-1)!),
    })),
    ...(isSections && { sections: true }),
    ...(!takesSubItems && { leavesSubItems: true }),
  };
  const pictures = asked.layout.pictures
    .filter(({ after: at }) => claims.includes(at))
    .concat(units.flatMap(({ picture }) => picture ?? []));
  const ties = [...origin.ties, `${side} ${neighbour.block}`, ...pictures.flatMap(tiesOfPicture)];
  edits.add(
    {
      spans: used.map((block) => looseSpanOf(blocks[block]!, block)),
      edits: [edit],
      marks: [],
      warnings: [],
    },
    { ...origin, ties },
    claims,
  );
}

/** Images that share an address are told apart by their order, so what moves or removes one concerns them all. */
export const tiesOfPicture = ({ reference }: Picture): string[] =>
  reference.twins > 1 ? [`image ${reference.source}`] : [];
