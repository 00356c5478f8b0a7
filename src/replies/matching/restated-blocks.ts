// Recognises restated blocks: text that a reply deletes in one place and writes again, there or elsewhere.
// Such a block is moved, split, joined or given another type instead of being deleted and inserted, so it
// keeps its formatting and attributes.

import { type BlockType, isList, typeOfBlock } from '../../edits/changes/block-type.js';
import { pairBlocks } from '../../edits/diff/block-pairing.js';
import { uniqueMatches } from '../../edits/diff/matching.js';
import { type Run, textOf } from '../../edits/document/block.js';
import { plainText } from '../../edits/document/passage.js';
import type { Work } from '../../edits/work.js';
import { type Group, align, isCell } from './align.js';
import { type Bag, bagOf, overlap } from '../../edits/diff/likeness.js';
import { type Line, linesOfBlocks } from '../text/lines.js';
import { addMove } from '../changes/moving.js';
import type { ReplyEdits, ReplyOrigin } from '../reply-edits.js';

/**
 * The least share of words that a new text must have in common with a deleted one to count as the same block.
 */
const MIN_SIMILARITY = 0.6;
/**
 * A passage that shares less than this with its new text counts as replaced, so its old text is looked for
 * elsewhere in the reply.
 */
const REPLACED_BELOW = 0.4;
/** With more pairs of old and new texts than this, only identical texts are matched, which is faster. */
const MOST_PAIRS = 40_000;

const textOfLines = (lines: Line[]) => lines.map(({ text }) => text).join(' ');
const isAddition = (group?: Group) => !!group && !group.passages.length;
const isRemoval = (group?: Group) => !!group && !group.lines.length;

/**
 * Whether a group is about exactly one whole block that may be moved. Cells, captions and blocks that an
 * operation already moves may not.
 */
const isMovable = ({ passages: [passage, other] }: Group, edits: ReplyEdits) =>
  !!passage &&
  !other &&
  passage.whole &&
  !isCell(passage) &&
  passage.source.kind !== 'label' &&
  !edits.has(passage.block, 'moves');

/** Combines the origins of several groups: the first reason, and all dependency keys. */
export const joinedOrigin = (...groups: Group[]): ReplyOrigin => ({
  reason: groups.find(({ origin }) => origin?.reason)?.origin!.reason,
  dependencyKeys: groups.flatMap(({ origin }) => origin?.dependencyKeys ?? []),
});

/**
 * Unpacks an added quote or code block into one group for each of its blocks, if every one of them restates a
 * deleted block. Those blocks can then be wrapped instead of replaced.
 */
function unpacked(group: Group, removed: Bag[]): Group[] {
  const [{ html, texts = [], type } = {} as Partial<Line>] = group.lines;
  const restates = (runs: Run[]) =>
    removed.some((bag) => overlap(bag, bagOf(textOf(runs))) >= MIN_SIMILARITY);
  if (!isAddition(group) || !html || !type || !texts.length || !texts.every(restates)) return [group];
  return texts.map((runs, at) => ({
    ...group,
    lines: linesOfBlocks([{ runs, type: { ...type, ...(at > 0 && { continues: true }) } }]),
  }));
}

/**
 * Where a reply deletes blocks and writes much the same words at the same place in more or fewer blocks, this
 * aligns the two, so that they become splits and joins.
 */
function* alignedInPlace(groups: Group[], edits: ReplyEdits): Work<Group[]> {
  const aligned: Group[] = [];
  const isUnpaired = (group?: Group) =>
    (isAddition(group) && !group!.lines[0]!.html) || (isRemoval(group) && isMovable(group!, edits));
  for (let at = 0; at < groups.length;) {
    const start = at++;
    while (isUnpaired(groups[start]) && isUnpaired(groups[at])) at++;
    const run = groups.slice(start, at);
    const [passages, lines] = [run.flatMap((group) => group.passages), run.flatMap((group) => group.lines)];
    const isReshaped =
      run.length > 1 && passages.length && lines.length && passages.length !== run.length - passages.length;
    if (isReshaped && overlap(bagOf(plainText(passages)), bagOf(textOfLines(lines))) >= MIN_SIMILARITY) {
      const origin = joinedOrigin(...run);
      aligned.push(
        ...(yield* align(passages, lines)).map((group): Group => ({ ...group, origin, isRestated: true })),
      );
    } else aligned.push(...run);
  }
  return aligned;
}

/**
 * Maps the index of each group whose lines restate another group's passage to the index of that other group.
 */
function sourcesOf(groups: Group[], edits: ReplyEdits): Map<number, number> {
  const olds = groups.map((group) =>
    isMovable(group, edits) && !group.isUnchanged ? bagOf(group.passages[0]!.text) : undefined,
  );
  const news = groups.map((group, at) =>
    group.lines.length && !group.lines[0]!.html && (isAddition(group) || olds[at])
      ? bagOf(textOfLines(group.lines))
      : undefined,
  );
  const similarityInPlace = groups.map((_, at) => (olds[at] && news[at] ? overlap(olds[at], news[at]) : 0));
  const exact = (old: number, next: number) =>
    old !== next && groups[old]!.passages[0]!.text === textOfLines(groups[next]!.lines);
  const texts = new Set(groups.flatMap(({ passages }, at) => (olds[at] ? passages[0]!.text : [])));
  // A group whose new text is exactly another passage's old text is a candidate too, even if it resembles its
  // own passage. Two similar steps of a list may have been swapped.
  const isMisplaced = groups.map(
    ({ lines, passages }, at) =>
      !!news[at] && texts.has(textOfLines(lines)) && passages[0]?.text !== textOfLines(lines),
  );
  const candidatesIn = (bags: (Bag | undefined)[]) =>
    bags.flatMap((bag, at) =>
      bag && (similarityInPlace[at]! < REPLACED_BELOW || isMisplaced[at]) ? at : [],
    );
  const [oldCandidates, newCandidates] = [candidatesIn(olds), candidatesIn(news)];
  // With too many combinations to weigh, only texts that are repeated exactly are looked for.
  const isTooMany = oldCandidates.length * newCandidates.length > MOST_PAIRS;
  const wanted = isTooMany ? newCandidates.filter((at) => isMisplaced[at]) : newCandidates;
  const pairs = pairBlocks(oldCandidates, wanted, {
    blocksWere: 'moved',
    distance: (old, next) => Math.abs(old - next),
    likeness(old, next) {
      const score = exact(old, next) ? 2 : isTooMany ? 0 : overlap(olds[old]!, news[next]!);
      return old !== next && score >= MIN_SIMILARITY ? score : 0;
    },
  });
  return new Map(pairs.map(([inGone, inWanted]) => [wanted[inWanted]!, oldCandidates[inGone]!]));
}

/**
 * Finds the blocks that need not move. `order` lists block indexes in the reply's order. The result holds the
 * positions of its longest increasing subsequence that includes every fixed position.
 */
function positionsThatStay(order: number[], isFixed: (at: number) => boolean): Set<number> {
  const [floors, ceilings] = [[] as number[], [] as number[]];
  order.reduce((floor, value, at) => (floors[at] = isFixed(at) ? value : floor), -1);
  order.reduceRight((ceiling, value, at) => (ceilings[at] = isFixed(at) ? value : ceiling), Infinity);
  const candidates = order.map((value, at) =>
    value >= floors[at]! && value <= ceilings[at]! ? String(value) : undefined,
  );
  return new Set(uniqueMatches(candidates, order.toSorted((a, b) => a - b).map(String)).map(([at]) => at));
}

/**
 * Returns a group that pairs the passage of `source` with the lines of `group`, which restate that passage.
 */
function restating(source: Group, group: Group, hasMoved: boolean, key: string): Group {
  const { source: block, id, text } = source.passages[0]!;
  const [first, ...rest] = group.lines as [Line, ...Line[]];
  const oldType = typeOfBlock(block);
  // A block that is rewritten in place with the same words and no markup can only be meant to become a
  // paragraph. A block that has moved keeps its type.
  const isPlain =
    !first.type &&
    !hasMoved &&
    !rest.length &&
    first.text === text &&
    first.runs.every(({ style }) => !style);
  const isSameKind = first.type?.as === oldType.as || (isList(first.type?.as) && isList(oldType.as));
  const type: BlockType | undefined = isPlain
    ? { as: 'paragraph' }
    : hasMoved && isSameKind
      ? undefined
      : first.type;
  const origin = joinedOrigin(group, source);
  return {
    passages: source.passages,
    lines: [{ ...first, type }, ...rest],
    ...(group.segment && { segment: { ...group.segment, id } }),
    isRestated: true,
    origin: { ...origin, dependencyKeys: [...origin.dependencyKeys, key] },
  };
}

/**
 * Matches the blocks that a reply deletes with those that it adds, and adds the resulting moves to `edits`.
 * Returns the groups in the reply's order, with each restated text paired with its original passage.
 */
export function* withRestatedBlocks(
  given: Group[],
  edits: ReplyEdits,
): Work<{ groups: Group[]; hasMoves: boolean }> {
  const removed = given
    .filter((group) => isRemoval(group) && isMovable(group, edits))
    .map(({ passages }) => bagOf(passages[0]!.text));
  const groups = yield* alignedInPlace(
    given.flatMap((group) => unpacked(group, removed)),
    edits,
  );
  yield;
  const sources = sourcesOf(groups, edits);
  if (!sources.size) return { groups, hasMoves: false };
  const taken = new Set(sources.values());

  // A passage whose text went elsewhere leaves its old group. A passage that was overwritten by another's
  // text, and is restated nowhere, is deleted.
  const sequence = groups.flatMap((group, at): { group: Group; source?: Group }[] => {
    const source = groups[sources.get(at) ?? -1];
    const left =
      source && group.passages.length && !taken.has(at)
        ? [{ group: { ...group, lines: [], segment: undefined } }]
        : [];
    if (source) return [...left, { group, source }];
    if (!taken.has(at)) return [{ group }];
    return group.lines.length ? [{ group: { passages: [], lines: group.lines, origin: group.origin } }] : [];
  });
  const placed = sequence.filter(
    ({ group, source }) => source ?? (group.passages.length && group.lines.length),
  );
  const passageOf = ({ group, source }: (typeof placed)[number]) => (source ?? group).passages.at(-1)!;
  const stays = positionsThatStay(
    placed.map((item) => passageOf(item).block),
    (at) => !placed[at]!.source,
  );

  const results = new Map<Group, Group>();
  for (let at = 0; at < placed.length;) {
    const [start, key] = [at++, edits.newDependencyKey()];
    const hasMoved = !stays.has(start);
    while (hasMoved && at < placed.length && !stays.has(at)) at++;
    const run = placed.slice(start, at);
    for (const { group, source } of run)
      if (source) results.set(group, restating(source, group, hasMoved, key));
    if (!hasMoved) continue;
    const origin = joinedOrigin(...run.map(({ group }) => results.get(group)!));
    const [previous, next] = [placed[start - 1], placed[at]];
    // A moved heading belongs to what follows it. It is therefore placed before the next block, so that it
    // cannot land in a list or table above.
    const side = previous && (!next || passageOf(run[0]!).source.kind !== 'heading') ? 'after' : 'before';
    const neighbour = side === 'after' ? passageOf(previous!) : (next!.source ?? next!.group).passages[0]!;
    addMove(edits, run.map(passageOf), side, neighbour, origin, { takesSubItems: false });
  }
  return {
    groups: sequence.map(({ group }) => results.get(group) ?? group),
    hasMoves: stays.size < placed.length,
  };
}
