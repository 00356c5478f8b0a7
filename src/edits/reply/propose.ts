import type { Segment } from '../../protocol/types.js';
import { type Change, combine, isStructural } from '../changes/change.js';
import type { NewBlock } from '../changes/content.js';
import { diffText } from '../diff/text-diff.js';
import { changesFor, oneChangeFor } from '../diff/word-changes.js';
import {
  type Block,
  type BlockRange,
  OBJECT,
  isBlank,
  readable,
  runsOf,
  sliceRuns,
  textOf,
} from '../document/block.js';
import { type Passage, isCode, passagesOf, plainText } from '../document/passage.js';
import { segmentOf } from '../document/segments.js';
import { type Work, mapped } from '../work.js';
import { type Group, align, isCell } from './align.js';
import { dropChange, insertChange, placeBetween } from './block-changes.js';
import { type Line, blocksOf, linesOfBlocks, linesOfText, newTextOf } from './lines.js';
import { readSegment } from './read-segment.js';
import { checkedSegments } from './segment-checks.js';

interface Outcome {
  passages: Passage[];
  changes: Change[];
  /** Lines added after it. */
  added: Line[];
}

/** A paragraph that a reply only moved takes its formatting along. */
function withKnownFormatting(block: NewBlock, dropped: Passage[]): NewBlock {
  const text = textOf(block.runs);
  const twin = dropped.find((passage) => passage.text === text);
  const runs = twin && sliceRuns(twin.source.runs, twin.from, twin.to);
  return runs && !textOf(runs).includes(OBJECT) ? { ...block, runs } : block;
}

/** Puts what is added behind what is dropped in the same place, so that the one replaces the other. */
function dropsFirst(groups: Group[]): Group[] {
  const ordered: Group[] = [];
  for (const group of groups) {
    const at = group.lines.length
      ? ordered.length
      : ordered.findLastIndex(({ passages }) => passages.length) + 1;
    ordered.splice(at, 0, group);
  }
  return ordered;
}

/** Blocks dropped in a row are one decision, and emptying a table is one of its own. */
function* outcomesOf(groups: Group[]): Work<Outcome[]> {
  const outcomes: Outcome[] = [{ passages: [], changes: [], added: [] }];
  for (const [at, { passages, lines }] of groups.entries()) {
    yield;
    const last = outcomes.at(-1)!;
    if (!passages.length) last.added.push(...lines);
    else if (lines.length)
      outcomes.push({ passages, changes: changesFor(passages, newTextOf(lines)), added: [] });
    else if (at > 0 && !groups[at - 1]!.lines.length && isCell(last.passages[0]) === isCell(passages[0])) {
      last.passages = [...last.passages, ...passages];
      last.changes = [combine([...last.changes, ...passages.map(dropChange)])];
    } else outcomes.push({ passages, changes: [combine(passages.map(dropChange))], added: [] });
  }
  return outcomes;
}

function* proposeLines(passages: Passage[], lines: Line[]): Work<Change[]> {
  const groups = dropsFirst(yield* align(passages, lines));
  const dropped = groups.flatMap((group) => (group.lines.length ? [] : group.passages));
  const sameParent = passages.every(({ source }) => source.parent === passages[0]!.source.parent);
  const outcomes = yield* outcomesOf(groups);

  outcomes.forEach((outcome, at) => {
    if (!outcome.added.length) return;
    const [before, after] = [outcome.passages.at(-1), outcomes[at + 1]?.passages[0]];
    const place = placeBetween(before?.source, after?.source, sameParent);
    const blocks = blocksOf(outcome.added).map((block) => withKnownFormatting(block, dropped));
    const isAfter = place.side === 'after';
    const host = isAfter ? outcome : outcomes[at + 1]!;
    const anchor = (isAfter ? before : after)!;
    // A block that is itself split, joined or dropped is no steady anchor, so the two are decided together.
    const unsteady = host.changes.find(
      (change) =>
        isStructural(change) && change.spans.some((span) => span.block === anchor.block && !span.loose),
    );
    if (unsteady) {
      unsteady.edits.push({
        type: 'insert',
        span: isAfter ? unsteady.spans.length - 1 : 0,
        ...place,
        blocks,
      });
    } else host.changes[isAfter ? 'push' : 'unshift'](insertChange(anchor, place, blocks));
  });
  return outcomes.flatMap((outcome) => outcome.changes);
}

/** The changes that turn passages into a plain text. There must be at least one passage. */
export function* proposeText(passages: Passage[], text: string): Work<Change[]> {
  if (text.trim() === plainText(passages)) return [];
  if (isCode(passages) && !isBlank(text)) return changesFor(passages, { text: text.trim() });
  return yield* proposeLines(passages, linesOfText(text, passages.length > 1));
}

/** The same as a single change over exactly these ranges, each of which must hold a visible character. */
export function proposeAsOne(blocks: Block[], ranges: BlockRange[], text: string): Change {
  const passages = passagesOf(blocks, ranges);
  if (isBlank(text)) return combine(passages.map((passage, at) => dropChange({ ...passage, ...ranges[at] })));
  const newText = isCode(passages)
    ? { text: text.trim() }
    : newTextOf(linesOfText(text, passages.length > 1));
  return oneChangeFor(passages, newText, ranges);
}

/** The same for blocks read from Markdown or HTML. */
export function proposeBlocks(passages: Passage[], blocks: NewBlock[]): Work<Change[]> {
  return proposeLines(passages, linesOfBlocks(blocks));
}

/** The passages as the segments would leave them, as blocks to add elsewhere. Objects stay where they are. */
export function blocksOfSegments(passages: Passage[], segments: Segment[]): NewBlock[] {
  const replies = new Map(segments.map(({ id, text }) => [id, text]));
  return passages.flatMap((passage) => {
    const newText = readSegment(passage, replies.get(passage.id) ?? segmentOf(passage).text);
    if (isBlank(readable(newText.text))) return [];
    const all = runsOf(newText.text, diffText([passage], newText).styles);
    return Array.from(newText.text.matchAll(/[^\u2029]+/g), ({ 0: text, index }) => ({
      runs: sliceRuns(all, index, index + text.length).map((run) => ({ ...run, text: readable(run.text) })),
    }));
  });
}

function reasonFor({ spans }: Change, passage: Passage, { reason, reasons }: Segment): string | undefined {
  const [from, to] = [spans[0]!.from - passage.from, spans[0]!.to - passage.from];
  const own = (reasons ?? []).filter((stretch) => stretch.from <= to && from <= stretch.to);
  return [...new Set(own.map((stretch) => stretch.reason))].join(' ') || reason;
}

/** The changes for segments, which name their passages. An empty one drops its block. */
export function* proposeSegments(passages: Passage[], segments: Segment[]): Work<Change[]> {
  const replies = checkedSegments(segments, passages);
  const perPassage = yield* mapped(passages, (passage) => {
    const segment = replies.get(passage.id);
    if (!segment) return [];
    const newText = readSegment(passage, segment.text);
    const changes = isBlank(readable(newText.text)) ? [dropChange(passage)] : changesFor([passage], newText);
    return changes.map((change) => {
      const reason = reasonFor(change, passage, segment);
      return reason ? { ...change, reason } : change;
    });
  });
  return perPassage.flat();
}
