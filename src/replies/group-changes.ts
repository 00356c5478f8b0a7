import type { Segment } from '../protocol/types.js';
import { type BlockType, isList } from '../edits/changes/block-type.js';
import type { Change } from '../edits/changes/change.js';
import type { NewBlock } from '../edits/changes/content.js';
import type { Insertion } from '../edits/changes/insert.js';
import type { NewText } from '../edits/diff/new-text.js';
import { changesFor } from '../edits/diff/word-changes.js';
import { runsOf, stylesOf, textOf } from '../edits/document/block.js';
import type { Passage } from '../edits/document/passage.js';
import { attributesOf } from '../edits/document/style.js';
import type { Work } from '../edits/work.js';
import type { Group } from './align.js';
import { dropChange, fillChange, insertBetween, insertChange } from './block-changes.js';
import { type Line, blocksOf, newTextOf } from './lines.js';
import { blocksOfMarkdown, markdownOf, readMarkdownBlocks } from './markdown-segment.js';
import { tiesOfPicture } from './moving.js';
import { followingQuotes, inQuoteStyle } from './quotes.js';
import { readSegment } from './read-segment.js';
import type { Piece, ReplyEdits } from './reply-edits.js';
import { joinedOrigin } from './restated-blocks.js';

/** What a passage's new text is, or nothing if the group drops it. */
function newTextFor({ passages, lines, segment, isRestated }: Group, edits: ReplyEdits): NewText {
  const passage = passages[0]!;
  if (!segment) return newTextOf(lines, passage, isRestated ? 'any' : 'paragraphs');
  const markdown = markdownOf(segment, passage);
  const read = markdown
    ? readMarkdownBlocks(passage, blocksOfMarkdown(markdown, edits.rich))
    : readSegment(passage, segment.text);
  return edits.restyles.get(passage.id)?.(read) ?? read;
}

function reasonFor({ spans }: Change, passage: Passage, { reasons }: Segment): string | undefined {
  const [from, to] = [spans[0]!.from - passage.from, spans[0]!.to - passage.from];
  const own = (reasons ?? []).filter((stretch) => stretch.from <= to && from <= stretch.to);
  return [...new Set(own.map((stretch) => stretch.reason))].join(' ') || undefined;
}

/** The changes that give a group's passages its words. */
export function rewordingsOf(group: Group, edits: ReplyEdits): Change[] {
  const { passages, lines, segment, isUnchanged } = group;
  const passage = passages[0]!;
  if (isUnchanged) return [];
  if (!passage.text)
    return [
      fillChange(passage, blocksOf(lines.map((line, at) => ({ ...line, opensBlock: !at })))[0]?.runs ?? []),
    ];
  const newText = followingQuotes(newTextFor(group, edits), passages, edits.blocks);
  const changes = changesFor(passages, newText);
  if (changes.length) for (const { block } of passages) edits.claim(block, 'changes');
  return changes.map((change) => {
    const reason = segment && reasonFor(change, passage, segment);
    return reason ? { ...change, reason } : change;
  });
}

/** New blocks, with the document's kind of quotation marks. */
export function additionOf(lines: Line[], edits: ReplyEdits): NewBlock[] {
  return blocksOf(lines).map((block) => {
    const text = textOf(block.runs);
    if (block.html || !/['"]/.test(text) || block.runs.some(({ style }) => attributesOf(style).code))
      return block;
    return { ...block, runs: runsOf(inQuoteStyle(text, edits.blocks), stylesOf(block.runs)) };
  });
}

/** Neighbouring blocks that all become items, or one quote, are one decision. */
export function tieRetypes(edits: ReplyEdits): void {
  let last: { block: number; to: BlockType; piece: Piece } | undefined;
  for (const piece of edits.pieces) {
    const [edit] = piece.change.edits;
    if (edit?.type !== 'retype') continue;
    const [{ to }, { block }] = [edit, piece.change.spans[edit.span]!];
    const isAlike =
      last &&
      (to.quoted ? last.to.quoted : isList(to.as) ? isList(last.to.as) : to.as === 'code' && to.continues);
    if (last?.block === block - 1 && isAlike && edits.blocks[block]!.follows) {
      const tie = edits.newTie();
      for (const each of [piece, last.piece]) each.ties = [...each.ties, tie];
      if (to.quoted) edit.to = { ...to, continues: true };
    }
    last = { block: piece.change.spans.at(-1)!.block, to, piece };
  }
}

function insertBeside(
  { side, block, picture }: NonNullable<Group['beside']>,
  blocks: NewBlock[],
  edits: ReplyEdits,
): Change {
  const [source, previous] = [edits.blocks[block]!, edits.blocks[block - 1]];
  const { cells } = edits.asked.layout;
  const opensFrame =
    source.frame !== 'none' &&
    (cells[block] ? cells[block].table !== cells[block - 1]?.table : previous?.parent !== source.parent);
  const isItems = source.list && blocks.every(({ shape }) => shape?.attributes.listItemId);
  const image = picture?.isInline ? undefined : picture?.reference;
  const placement = image ? 'beside' : isItems ? 'item' : opensFrame ? 'outside' : 'beside';
  return insertChange({ source, block }, { side, placement }, blocks, image);
}

/** Adds the changes of groups that each say where they belong: new blocks follow the passage before them. */
export function* addGroups(groups: Group[], edits: ReplyEdits, hasMoves: boolean): Work<void> {
  let before: Passage | undefined;
  for (let at = 0; at < groups.length; at++) {
    yield;
    const group = groups[at]!;
    const { passages, lines, origin = { ties: [] } } = group;
    if (passages.length && lines.length)
      for (const change of rewordingsOf(group, edits)) edits.add(change, origin);
    else if (passages.length) {
      for (const passage of passages.filter(({ block, text }) => text && !edits.has(block, 'removes'))) {
        edits.claim(passage.block, 'removes');
        edits.add(dropChange(passage), origin);
      }
    } else {
      const run = [group];
      while (groups[at + 1]?.passages.length === 0 && groups[at + 1]!.beside === group.beside)
        run.push(groups[++at]!);
      const isThere = (other: Group) => other.passages[0]?.text && (!hasMoves || other.lines.length);
      const after = groups.slice(at).find(isThere)?.passages[0];
      const blocks = additionOf(
        run.flatMap((each) => each.lines),
        edits,
      );
      // Beside a block that an operation moves, the next block is no longer the next.
      const isParted =
        before && [before, after].some((each) => each && !hasMoves && edits.has(each.block, 'moves'));
      const change = group.beside
        ? insertBeside(group.beside, blocks, edits)
        : insertBetween(
            before,
            isParted ? undefined : (after ?? (before ? undefined : edits.asked.passages[0])),
            blocks,
          );
      const { ties, reason } = joinedOrigin(...run);
      const { side } = change.edits[0] as Insertion;
      const twins = group.beside?.picture ? tiesOfPicture(group.beside.picture) : [];
      if (blocks.length)
        edits.add(change, { reason, ties: [...ties, ...twins, `${side} ${change.spans[0]!.block}`] });
    }
    // Where blocks move, one that goes marks its old place, which says nothing of the new order.
    if (passages[0]?.text && (lines.length || !hasMoves)) before = passages.at(-1);
  }
}
