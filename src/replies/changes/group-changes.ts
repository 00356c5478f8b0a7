// Turns groups, which pair passages with the lines that answer them, into changes.

import type { Segment } from '../../protocol/types.js';
import { signOf } from '../../edits/changes/address.js';
import { type BlockType, isList } from '../../edits/changes/block-type.js';
import type { Change } from '../../edits/changes/change.js';
import type { NewBlock } from '../../edits/changes/content.js';
import type { Insertion } from '../../edits/changes/insert.js';
import type { NewText } from '../../edits/diff/texts.js';
import { changesFor } from '../../edits/diff/word-changes.js';
import { runsOf, stylesOf, textOf } from '../../edits/document/block.js';
import type { Passage } from '../../edits/document/passage.js';
import { attributesOf } from '../../edits/document/style.js';
import type { Work } from '../../edits/work.js';
import type { Group } from '../matching/align.js';
import { dropChange, fillChange, insertBetween, insertChange } from './block-changes.js';
import { type Line, blocksOf, newTextOf } from '../text/lines.js';
import { blocksOfMarkdown, markdownOf, readMarkdownBlocks } from '../text/markdown-segment.js';
import { dependencyKeysOfPicture } from './moving.js';
import { withDocumentQuotes, inQuoteStyle } from '../text/quotation-marks.js';
import { readSegment } from '../text/read-segment.js';
import { withDocumentSpaces } from '../text/spaces-and-hyphens.js';
import type { DraftChange, ReplyEdits } from '../reply-edits.js';
import { joinedOrigin } from '../matching/restated-blocks.js';

/**
 * Returns the new text of a group's passages with its formatting, read from the group's segment if it has
 * one, and otherwise from its lines.
 */
function newTextFor({ passages, lines, segment, isRestated }: Group, edits: ReplyEdits): NewText {
  const passage = passages[0]!;
  if (!segment) return newTextOf(lines, passage, isRestated ? 'any' : 'paragraphs');
  const markdown = markdownOf(segment, passage);
  const read = markdown
    ? readMarkdownBlocks(passage, blocksOfMarkdown(markdown, edits.rich))
    : readSegment(passage, segment.text);
  return edits.restyles.get(passage.id)?.(read) ?? read;
}

/** Joins those of a segment's reasons whose range touches the change. */
function reasonFor({ spans }: Change, passage: Passage, { reasons }: Segment): string | undefined {
  const [from, to] = [spans[0]!.from - passage.from, spans[0]!.to - passage.from];
  const touching = (reasons ?? []).filter((range) => range.from <= to && from <= range.to);
  return [...new Set(touching.map((range) => range.reason))].join(' ') || undefined;
}

/** Returns the changes that turn a group's passages into its lines. */
export function rewordingsOf(group: Group, edits: ReplyEdits): Change[] {
  const { passages, lines, segment, isUnchanged } = group;
  const passage = passages[0]!;
  if (isUnchanged) return [];
  if (!passage.text)
    return [
      fillChange(passage, blocksOf(lines.map((line, at) => ({ ...line, opensBlock: !at })))[0]?.runs ?? []),
    ];
  const spaced = withDocumentSpaces(newTextFor(group, edits), passages, edits.asked);
  const newText = withDocumentQuotes(spaced, passages, edits.blocks);
  const changes = changesFor(passages, newText);
  if (changes.length) for (const { block } of passages) edits.claim(block, 'changes');
  return changes.map((change) => {
    const reason = segment && reasonFor(change, passage, segment);
    return reason ? { ...change, reason } : change;
  });
}

/** Turns lines into new blocks, and rewrites straight quotation marks in the style that the document uses. */
export function additionOf(lines: Line[], edits: ReplyEdits): NewBlock[] {
  return blocksOf(lines).map((block) => {
    const text = textOf(block.runs);
    if (block.html || !/['"]/.test(text) || block.runs.some(({ style }) => attributesOf(style).code))
      return block;
    return { ...block, runs: runsOf(inQuoteStyle(text, edits.blocks), stylesOf(block.runs)) };
  });
}

/**
 * Makes one suggestion of neighbouring changes that turn their blocks into items of one list, into one quote
 * or into one code block.
 */
export function combineRetypes(edits: ReplyEdits): void {
  let last: { block: number; to: BlockType; draft: DraftChange } | undefined;
  for (const draft of edits.drafts) {
    const [edit] = draft.change.edits;
    if (edit?.type !== 'retype') continue;
    const [{ to }, { block }] = [edit, draft.change.spans[edit.span]!];
    const isAlike =
      last &&
      (to.quoted ? last.to.quoted : isList(to.as) ? isList(last.to.as) : to.as === 'code' && to.continues);
    if (last?.block === block - 1 && isAlike && edits.blocks[block]!.follows) {
      const key = edits.newDependencyKey();
      for (const each of [draft, last.draft]) each.dependencyKeys = [...each.dependencyKeys, key];
      if (to.quoted) edit.to = { ...to, continues: true };
    }
    last = { block: draft.change.spans.at(-1)!.block, to, draft };
  }
}

/** Returns the change that inserts blocks directly beside the block or image that the reply named. */
function insertBeside(
  { side, block, picture, up }: NonNullable<Group['beside']>,
  blocks: NewBlock[],
  edits: ReplyEdits,
): Change {
  const [source, previous] = [edits.blocks[block]!, edits.blocks[block - 1]];
  const { cells } = edits.asked.layout;
  // Blocks that are inserted at the first block of a table or quote go outside that table or quote.
  const opensFrame =
    source.frame !== 'none' &&
    (cells[block] ? cells[block].table !== cells[block - 1]?.table : previous?.parent !== source.parent);
  const isItems = source.list && blocks.every(({ shape }) => shape?.attributes.listItemId);
  const image = picture?.isInline ? undefined : picture?.reference;
  if (up) {
    const sign = signOf((image ? picture!.ancestry : edits.asked.layout.ancestries[block]!)[up]!);
    return insertChange({ source, block }, { side, placement: 'beside', up, sign }, blocks, image);
  }
  const placement = image ? 'beside' : isItems ? 'item' : opensFrame ? 'outside' : 'beside';
  return insertChange({ source, block }, { side, placement }, blocks, image);
}

/**
 * Adds the changes for groups that are in the reply's order. New blocks go after the passage that precedes
 * them, unless their group names a neighbour. `hasMoves` says that the order of the groups differs from that
 * of the document.
 */
export function* addGroups(groups: Group[], edits: ReplyEdits, hasMoves: boolean): Work<void> {
  let before: Passage | undefined;
  for (let at = 0; at < groups.length; at++) {
    yield;
    const group = groups[at]!;
    const { passages, lines, origin = { dependencyKeys: [] } } = group;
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
      const remains = (other: Group) => other.passages[0]?.text && (!hasMoves || other.lines.length);
      const after = groups.slice(at).find(remains)?.passages[0];
      const blocks = additionOf(
        run.flatMap((each) => each.lines),
        edits,
      );
      // If an operation moves either neighbour, the two no longer stand side by side, so only the earlier one
      // decides the place.
      const areSeparated =
        before && [before, after].some((each) => each && !hasMoves && edits.has(each.block, 'moves'));
      const change = group.beside
        ? insertBeside(group.beside, blocks, edits)
        : insertBetween(
            before,
            areSeparated ? undefined : (after ?? (before ? undefined : edits.asked.passages[0])),
            blocks,
          );
      const { dependencyKeys, reason } = joinedOrigin(...run);
      const { side } = change.edits[0] as Insertion;
      const imageKeys = group.beside?.picture ? dependencyKeysOfPicture(group.beside.picture) : [];
      if (blocks.length)
        edits.add(change, {
          reason,
          dependencyKeys: [...dependencyKeys, ...imageKeys, `${side} ${change.spans[0]!.block}`],
        });
    }
    // When blocks are reordered, a deleted passage says nothing about the new order, so new blocks are not
    // placed after it.
    if (passages[0]?.text && (lines.length || !hasMoves)) before = passages.at(-1);
  }
}
