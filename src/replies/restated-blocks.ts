import { type BlockType, isList, typeOfBlock } from '../edits/changes/block-type.js';
import { pairBlocks } from '../edits/diff/block-pairing.js';
import { uniqueMatches } from '../edits/diff/matching.js';
import { type Run, textOf } from '../edits/document/block.js';
import { plainText } from '../edits/document/passage.js';
import type { Work } from '../edits/work.js';
import { type Group, align, isCell } from './align.js';
import { type Bag, bagOf, overlap } from '../edits/diff/likeness.js';
import { type Line, linesOfBlocks } from './lines.js';
import { addMove } from './moving.js';
import type { ReplyEdits, ReplyOrigin } from './reply-edits.js';

// Text that a reply takes out in one place and writes again is the same text: it moves, or changes shape.

/** The share of words that two texts have in common if one restates the other. */
const RESTATES = 0.6;
/** A passage with fewer of its words left has been given another text. */
const REPLACED = 0.4;
const MOST_PAIRS = 40_000;

const textOfLines = (lines: Line[]) => lines.map(({ text }) => text).join(' ');
const isAddition = (group?: Group) => !!group && !group.passages.length;
const isRemoval = (group?: Group) => !!group && !group.lines.length;

const isFree = ({ passages: [passage, other] }: Group, edits: ReplyEdits) =>
  !!passage &&
  !other &&
  passage.whole &&
  !isCell(passage) &&
  passage.source.kind !== 'label' &&
  !edits.has(passage.block, 'moves');

export const joinedOrigin = (...groups: Group[]): ReplyOrigin => ({
  reason: groups.find(({ origin }) => origin?.reason)?.origin!.reason,
  ties: groups.flatMap(({ origin }) => origin?.ties ?? []),
});

/** A quote or code whose every block restates one that goes is read as those blocks. */
function opened(group: Group, removed: Bag[]): Group[] {
  const [{ html, texts = [], type } = {} as Partial<Line>] = group.lines;
  const restates = (runs: Run[]) => removed.some((bag) => overlap(bag, bagOf(textOf(runs))) >= RESTATES);
  if (!isAddition(group) || !html || !type || !texts.length || !texts.every(restates)) return [group];
  return texts.map((runs, at) => ({
    ...group,
    lines: linesOfBlocks([{ runs, type: { ...type, ...(at > 0 && { continues: true }) } }]),
  }));
}

/** Where blocks are emptied and said again on the spot, in more or fewer blocks, the two are aligned. */
function* alignedInPlace(groups: Group[], edits: ReplyEdits): Work<Group[]> {
  const aligned: Group[] = [];
  const isLoose = (group?: Group) =>
    (isAddition(group) && !group!.lines[0]!.html) || (isRemoval(group) && isFree(group!, edits));
  for (let at = 0; at < groups.length;) {
    const start = at++;
    while (isLoose(groups[start]) && isLoose(groups[at])) at++;
    const run = groups.slice(start, at);
    const [passages, lines] = [run.flatMap((group) => group.passages), run.flatMap((group) => group.lines)];
    const isReshaped =
      run.length > 1 && passages.length && lines.length && passages.length !== run.length - passages.length;
    if (isReshaped && overlap(bagOf(plainText(passages)), bagOf(textOfLines(lines))) >= RESTATES) {
      const origin = joinedOrigin(...run);
      aligned.push(
        ...(yield* align(passages, lines)).map((group): Group => ({ ...group, origin, isRestated: true })),
      );
    } else aligned.push(...run);
  }
  return aligned;
}

/** For each group whose text restates the passage of another, that other group. */
function sourcesOf(groups: Group[], edits: ReplyEdits): Map<number, number> {
  const olds = groups.map((group) =>
    isFree(group, edits) && !group.isUnchanged ? bagOf(group.passages[0]!.text) : undefined,
  );
  const news = groups.map((group, at) =>
    group.lines.length && !group.lines[0]!.html && (isAddition(group) || olds[at])
      ? bagOf(textOfLines(group.lines))
      : undefined,
  );
  const own = groups.map((_, at) => (olds[at] && news[at] ? overlap(olds[at], news[at]) : 0));
  const exact = (old: number, next: number) =>
    old !== next && groups[old]!.passages[0]!.text === textOfLines(groups[next]!.lines);
  const texts = new Set(groups.flatMap(({ passages }, at) => (olds[at] ? passages[0]!.text : [])));
  // Much alike blocks, such as two steps of a list, can also have changed places.
  const isMisplaced = groups.map(
    ({ lines, passages }, at) =>
      !!news[at] && texts.has(textOfLines(lines)) && passages[0]?.text !== textOfLines(lines),
  );
  const open = (bags: (Bag | undefined)[]) =>
    bags.flatMap((bag, at) => (bag && (own[at]! < REPLACED || isMisplaced[at]) ? at : []));
  const [gone, come] = [open(olds), open(news)];
  // With too many combinations to weigh, only texts that are repeated exactly are looked for.
  const isTooMany = gone.length * come.length > MOST_PAIRS;
  const wanted = isTooMany ? come.filter((at) => isMisplaced[at]) : come;
  const pairs = pairBlocks(gone, wanted, {
    blocksWere: 'moved',
    distance: (old, next) => Math.abs(old - next),
    likeness(old, next) {
      const score = exact(old, next) ? 2 : isTooMany ? 0 : overlap(olds[old]!, news[next]!);
      return old !== next && score >= RESTATES ? score : 0;
    },
  });
  return new Map(pairs.map(([inGone, inWanted]) => [wanted[inWanted]!, gone[inGone]!]));
}

/** The indexes of the longest run of increasing numbers that keeps all the fixed ones. */
function staying(order: number[], isFixed: (at: number) => boolean): Set<number> {
  const [floors, ceilings] = [[] as number[], [] as number[]];
  order.reduce((floor, value, at) => (floors[at] = isFixed(at) ? value : floor), -1);
  order.reduceRight((ceiling, value, at) => (ceilings[at] = isFixed(at) ? value : ceiling), Infinity);
  const candidates = order.map((value, at) =>
    value >= floors[at]! && value <= ceilings[at]! ? String(value) : undefined,
  );
  return new Set(uniqueMatches(candidates, order.toSorted((a, b) => a - b).map(String)).map(([at]) => at));
}

function restating(source: Group, group: Group, hasMoved: boolean, tie: string): Group {
  const { source: block, id, text } = source.passages[0]!;
  const [first, ...rest] = group.lines as [Line, ...Line[]];
  const has = typeOfBlock(block);
  // Said again unmarked and unchanged on the spot, it can only be meant as a paragraph. Moved, it keeps what it is.
  const isPlain =
    !first.type &&
    !hasMoved &&
    !rest.length &&
    first.text === text &&
    first.runs.every(({ style }) => !style);
  const isSameKind = first.type?.as === has.as || (isList(first.type?.as) && isList(has.as));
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
    origin: { ...origin, ties: [...origin.ties, tie] },
  };
}

/**
 * Matches what a reply removes with what it adds, and adds the moves that follow from it. Returns the groups in the
 * reply's order, each restated text with the passage that it is.
 */
export function* withRestatedBlocks(
  given: Group[],
  edits: ReplyEdits,
): Work<{ groups: Group[]; hasMoves: boolean }> {
  const removed = given
    .filter((group) => isRemoval(group) && isFree(group, edits))
    .map(({ passages }) => bagOf(passages[0]!.text));
  const groups = yield* alignedInPlace(
    given.flatMap((group) => opened(group, removed)),
    edits,
  );
  yield;
  const sources = sourcesOf(groups, edits);
  if (!sources.size) return { groups, hasMoves: false };
  const taken = new Set(sources.values());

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
  const stays = staying(
    placed.map((item) => passageOf(item).block),
    (at) => !placed[at]!.source,
  );

  const results = new Map<Group, Group>();
  for (let at = 0; at < placed.length;) {
    const [start, tie] = [at++, edits.newTie()];
    const hasMoved = !stays.has(start);
    while (hasMoved && at < placed.length && !stays.has(at)) at++;
    const run = placed.slice(start, at);
    for (const { group, source } of run)
      if (source) results.set(group, restating(source, group, hasMoved, tie));
    if (!hasMoved) continue;
    const origin = joinedOrigin(...run.map(({ group }) => results.get(group)!));
    const [previous, next] = [placed[start - 1], placed[at]];
    // A heading opens what follows it, so it goes before that rather than into the list or table above.
    const side = previous && (!next || passageOf(run[0]!).source.kind !== 'heading') ? 'after' : 'before';
    const neighbour = side === 'after' ? passageOf(previous!) : (next!.source ?? next!.group).passages[0]!;
    addMove(edits, run.map(passageOf), side, neighbour, origin, { takesSubItems: false });
  }
  return {
    groups: sequence.map(({ group }) => results.get(group) ?? group),
    hasMoves: stays.size < placed.length,
  };
}
