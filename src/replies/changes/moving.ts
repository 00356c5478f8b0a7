// Builds the change that moves blocks and images, and works out which whole elements move with them.

import { type ElementName, signOf } from '../../edits/changes/address.js';
import type { Place } from '../../edits/changes/insertion-point.js';
import type { Move } from '../../edits/changes/move.js';
import { looseSpanOf } from '../../edits/changes/span.js';
import { type Block, isBlank, readable } from '../../edits/document/block.js';
import type { Layout, Picture } from '../../edits/document/layout.js';
import { type Named, isTermOrDefinition, isWrapper } from '../../edits/document/nameable.js';
import type { Side, TreeElement } from '../../edits/document/tree.js';
import type { CapturedRequest, ReplyEdits, ReplyOrigin } from '../reply-edits.js';
import { movesIntoItself } from '../segment-checks.js';

/** A block or an image that is moved, or that others are moved next to. */
interface Movable {
  /** The index of the block itself, or for an image, of the block from which the image is located. */
  block: number;
  picture?: Picture;
  /** The element of the block or image, followed by its ancestors up to the root. */
  ancestry: TreeElement[];
  /**
   * The index in `ancestry` of the element that really moves: 0 for the block itself, more for a table or
   * quote around it.
   */
  up: number;
}

/**
 * An inline image cannot move on its own, so it stands for the block that contains it. A wrapper is located from its
 * first block, or with the `side` after from its last.
 */
export function movableOf(named: Named, layout: Layout, side: Side = 'before'): Movable {
  if ('content' in named) {
    const edge = movableOf(named.content.at(side === 'after' ? -1 : 0)!, layout);
    return { ...edge, up: edge.ancestry.indexOf(named.element) };
  }
  if ('id' in named || named.isInline) {
    const block = 'id' in named ? named.block : named.after;
    return { block, ancestry: layout.ancestries[block]!, up: 0 };
  }
  return { block: Math.max(0, named.after), picture: named, ancestry: named.ancestry, up: 0 };
}

const elementOf = ({ ancestry, up }: Movable) => ancestry[up]!;
const parentOf = ({ ancestry, up }: Movable) => ancestry[up + 1];
/** Whether a block is blank or code. A request without an instruction has no segments for these. */
const isUnseen = ({ text, kind }: Block) => isBlank(readable(text)) || kind === 'code';

/** In a definition list, it is the `<dt>` or `<dd>` that moves, and that others go beside. */
const asListEntry = (movable: Movable): Movable => {
  const up = movable.ancestry.findIndex(isTermOrDefinition);
  return up > movable.up ? { ...movable, up } : movable;
};

/** A term holds only its own words, and a definition no heading. What cannot go into them goes beside their list. */
export function outsideDefinitions(neighbour: Movable, hasHeading: boolean): Movable {
  const { ancestry, up } = neighbour;
  const entry = ancestry.findIndex((element, at) => at > up && isTermOrDefinition(element));
  const list = ancestry.findIndex(({ name }, at) => at > entry && name === 'htmlDl');
  return entry >= 0 && list >= 0 && (hasHeading || ancestry[entry]!.name === 'htmlDt')
    ? { ...neighbour, up: list }
    : neighbour;
}

/** Maps every element to the indexes of the text blocks within it. */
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

/**
 * Works out which elements move. Naming a cell moves its table, naming a caption moves its image, and naming
 * all the blocks of a quote moves the quote.
 */
class Mover {
  /**
   * The elements that move, in the order given, without duplicates and without any that lie inside another.
   */
  readonly units: Movable[];
  readonly #inside: Map<TreeElement, number[]>;
  readonly #sent: Set<Block>;

  constructor(
    private readonly asked: CapturedRequest,
    movables: Movable[],
    private readonly neighbour: Movable,
  ) {
    this.#inside = blocksByElement(asked.layout);
    this.#sent = new Set(asked.passages.map(({ source }) => source));
    const standalone = movables.map((movable) => this.#asStandalone(movable));
    const moving = new Set(standalone.flatMap((movable) => this.blocksIn(movable)));
    const outermost = standalone.map((movable) => this.#withEmptiedParents(movable, moving));
    const elements = outermost.map(elementOf);
    this.units = outermost.filter(
      (unit, at) =>
        elements.indexOf(elementOf(unit)) === at &&
        !unit.ancestry.slice(unit.up + 1).some((outer) => elements.includes(outer)),
    );
  }

  blocksIn(movable: Movable): number[] {
    return this.#inside.get(elementOf(movable)) ?? [];
  }

  /**
   * Returns the indexes of the first and last block in an element. An image with no caption block is given a
   * position halfway between two blocks.
   */
  extentOf(movable: Movable): [first: number, last: number] {
    const blocks = this.blocksIn(movable);
    return blocks.length
      ? [blocks[0]!, blocks.at(-1)!]
      : [movable.picture!.after + 0.5, movable.picture!.after + 0.5];
  }

  /** Whether `second` is the next sibling after `first`, ignoring the blocks between them that go along. */
  follows(first: Movable, second: Movable): boolean {
    const [end, start] = [this.extentOf(first)[1], this.extentOf(second)[0]];
    const { pictures } = this.asked.layout;
    const isLater =
      start > end || (start === end && pictures.indexOf(second.picture!) > pictures.indexOf(first.picture!));
    return (
      isLater &&
      parentOf(first) === parentOf(second) &&
      this.asked.capture.blocks
        .slice(Math.floor(end) + 1, Math.ceil(start))
        .every((block) => this.#goesAlong(block))
    );
  }

  /**
   * Returns the index of the last block that moves with a sequence of siblings. A list item takes along its
   * further blocks and its sub-list.
   */
  endOf(sequence: Movable[]): number {
    const { blocks } = this.asked.capture;
    const depths = sequence.map(({ block, up, picture }) =>
      up || picture || !blocks[block]!.list ? -1 : blocks[block]!.depth,
    );
    const depth = Math.min(...depths.slice(depths.lastIndexOf(-1) + 1));
    let end = Math.floor(this.extentOf(sequence.at(-1)!)[1]);
    const { items } = this.asked.layout;
    while (blocks[end + 1]?.list && (blocks[end + 1]!.depth > depth || items[end + 1] === items[end])) end++;
    return end;
  }

  /** Whether a block has no segment, and so moves with the blocks around it. */
  #goesAlong(block: Block): boolean {
    return isUnseen(block) && !this.#sent.has(block);
  }

  /**
   * Climbs from a cell to its table, unless the move stays within that cell, and then to the nearest element
   * that stands where a paragraph could.
   */
  #asStandalone(movable: Movable): Movable {
    const { ancestry } = movable;
    if (isTermOrDefinition(elementOf(this.neighbour)) && isTermOrDefinition(elementOf(movable)))
      return movable;
    const cell = ancestry.findIndex(({ name }) => name === 'tableCell');
    let up = cell >= 0 && !this.neighbour.ancestry.includes(ancestry[cell]!) ? cell + 2 : movable.up;
    while (!this.asked.schema.allowsChild(ancestry[up + 1]!, 'paragraph')) up++;
    return { ...movable, up };
  }

  /**
   * Climbs to the parent, such as a quote, as long as the move would leave that parent empty and the
   * destination lies outside it.
   */
  #withEmptiedParents(movable: Movable, moving: Set<number>): Movable {
    const { ancestry, up } = movable;
    // A `<dt>` or `<dd>` cannot stand alone, so it moves only with its whole list.
    const level = up + (isTermOrDefinition(ancestry[up + 1]!) ? 2 : 1);
    const [parent, outer] = [ancestry[level]!, ancestry[level + 1]];
    const isEmptied = () =>
      (this.#inside.get(parent) ?? []).every(
        (block) => moving.has(block) || this.#goesAlong(this.asked.capture.blocks[block]!),
      );
    const rises =
      outer &&
      this.asked.schema.allowsChild(outer, 'paragraph') &&
      !this.neighbour.ancestry.includes(parent) &&
      isEmptied();
    return rises ? this.#withEmptiedParents({ ...movable, up: level }, moving) : movable;
  }
}

/**
 * Decides whether the moved elements go outside the neighbour's table or quote, join the neighbour's list, or
 * simply stand beside the neighbour.
 */
function placementFor(
  units: Movable[],
  neighbour: Movable,
  side: Side,
  { capture: { blocks }, layout }: CapturedRequest,
): Place['placement'] {
  const isItem = ({ block, up, picture }: Movable) => !up && !picture && !!blocks[block]!.list;
  if (neighbour.up) return 'beside';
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
  // A whole list that moves next to a list of another kind stays a separate list.
  const isWholeList = !blocks[units[0]!.block - 1]?.list && !blocks[units.at(-1)!.block + 1]?.list;
  return isWholeList && !beyond?.list && block.list !== blocks[units[0]!.block]!.list ? 'beside' : 'item';
}

/**
 * Adds the change that moves blocks and images, in the order given, to one side of `beside`. Throws if the
 * destination lies within what moves.
 */
export function addMove(
  edits: ReplyEdits,
  named: Named[],
  side: Side,
  beside: Named,
  origin: ReplyOrigin,
  { takesSubItems = true } = {},
): void {
  const { asked, blocks } = edits;
  const given = [
    movableOf(beside, asked.layout, side),
    ...named.map((each) => movableOf(each, asked.layout)),
  ];
  const entries = given.map(asListEntry);
  const reordersEntries =
    entries.every((entry) => isTermOrDefinition(elementOf(entry))) &&
    // Entries that are all of another list take that list along, and so go beside this one.
    entries.slice(1).some((entry) => parentOf(entry) === parentOf(entries[0]!)) &&
    !entries.slice(1).some((entry) => elementOf(entry) === elementOf(entries[0]!));
  const [anchor, ...movables] = (reordersEntries ? entries : given) as [Movable, ...Movable[]];
  const hasHeading = movables.some(({ block, picture }) => !picture && blocks[block]!.kind === 'heading');
  const neighbour = reordersEntries ? anchor : outsideDefinitions(anchor, hasHeading);
  const mover = new Mover(asked, movables, neighbour);
  const { units } = mover;
  // Elements that already follow each other are stored as one sequence, by its first and last element.
  const sequences: Movable[][] = [];
  units.forEach((unit, at) =>
    at && mover.follows(units[at - 1]!, unit) ? sequences.at(-1)!.push(unit) : sequences.push([unit]),
  );
  const movedBlocks = sequences.flatMap((sequence) => {
    const start = Math.ceil(mover.extentOf(sequence[0]!)[0]);
    return Array.from(
      {
        length:
          (takesSubItems ? mover.endOf(sequence) : Math.floor(mover.extentOf(sequence.at(-1)!)[1])) +
          1 -
          start,
      },
      (_, step) => start + step,
    );
  });
  const place = mover.extentOf(neighbour)[0];
  const isAmong = sequences.some(
    (sequence) => mover.extentOf(sequence[0]!)[0] < place && place < mover.extentOf(sequence.at(-1)!)[1],
  );
  if (
    isAmong ||
    movedBlocks.includes(place) ||
    units.some((unit) => neighbour.ancestry.includes(elementOf(unit)))
  )
    throw movesIntoItself();
  for (const unit of units)
    for (const each of unit.picture && !unit.up ? [unit.picture] : mover.blocksIn(unit))
      edits.claim(each, 'moves');

  const first = units[0]!;

  // Only the neighbour and the two ends of each sequence need a span.
  const used = [
    ...new Set(
      [neighbour, ...sequences.flatMap((sequence) => [sequence[0]!, sequence.at(-1)!])].map(
        ({ block }) => block,
      ),
    ),
  ].sort((a, b) => a - b);
  const nameOf = ({ block, picture, up, ancestry }: Movable): ElementName => ({
    span: used.indexOf(block),
    ...(picture && { image: picture.reference }),
    ...(up > 0 && { up }),
    ...(up > 0 && isWrapper(ancestry[up]!) && { sign: signOf(ancestry[up]!) }),
  });
  const following = blocks
    .slice(mover.endOf(sequences.at(-1)!) + 1)
    .find((block) => !isUnseen(block) && block.kind !== 'label');
  // The move counts as one of whole sections if it starts at a heading and ends before a heading or at the
  // document's end.
  const isSections =
    !first.picture &&
    blocks[first.block]!.kind === 'heading' &&
    units.length > 1 &&
    (following?.kind ?? 'heading') === 'heading';
  const placement = placementFor(units, neighbour, side, asked);
  const edit: Move = {
    type: 'move',
    ...nameOf(neighbour),
    side,
    placement,
    ...(placement === 'beside' && { depth: neighbour.ancestry.length - 1 - neighbour.up }),
    stretches: sequences.map((sequence) => ({
      first: nameOf(sequence[0]!),
      last: nameOf(sequence.at(-1)!),
    })),
    ...(isSections && { sections: true }),
    ...(!takesSubItems && { leavesSubItems: true }),
  };
  const pictures = asked.layout.pictures
    .filter(({ after: at }) => movedBlocks.includes(at))
    .concat(units.flatMap(({ picture }) => picture ?? []));
  const dependencyKeys = [
    ...origin.dependencyKeys,
    `${side} ${neighbour.block}`,
    ...pictures.flatMap(dependencyKeysOfPicture),
  ];
  edits.add(
    {
      spans: used.map((block) => looseSpanOf(blocks[block]!, block)),
      edits: [edit],
      marks: [],
      warnings: [],
    },
    { ...origin, dependencyKeys },
    movedBlocks,
  );
}

/**
 * Returns a dependency key if other images have the same URL as this one. Such images are told apart only by their
 * order, so moving or removing one affects every change to the others.
 */
export const dependencyKeysOfPicture = ({ reference }: Picture): string[] =>
  reference && reference.twins > 1 ? [`image ${reference.source}`] : [];
