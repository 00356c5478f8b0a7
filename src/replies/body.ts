import { emptyReply } from '../protocol/response.js';
import type { AiResponse, Format, Segment } from '../protocol/types.js';
import type { Change } from '../edits/changes/change.js';
import type { NewBlock } from '../edits/changes/content.js';
import { move } from '../edits/changes/move.js';
import { changesFor } from '../edits/diff/word-changes.js';
import { type Block, textOf } from '../edits/document/block.js';
import type { Table } from '../edits/document/layout.js';
import { isCode, plainText } from '../edits/document/passage.js';
import { type TextRange, protectedRangesIn } from '../edits/document/protected.js';
import type { TreeElement } from '../edits/document/tree.js';
import { protectedWarnings } from '../edits/warnings/protected.js';
import { type Work, mapped } from '../edits/work.js';
import { insertBelow } from './block-changes.js';
import { independentChanges } from './dependencies.js';
import { tieRetypes } from './group-changes.js';
import { bagOf, overlap } from '../edits/diff/likeness.js';
import { blocksOf, linesOfBlocks, linesOfText } from './lines.js';
import { type RichReader, replyBlocksOf } from './new-blocks.js';
import { EDIT_OPERATIONS } from './operations/index.js';
import { Fields } from './operations/operation.js';
import { addLinesOfReply } from './plain-reply.js';
import { withSingleSpaces, withoutQuotes, withoutRemarks } from './remarks.js';
import { type Asked, ReplyEdits, originOf } from './reply-edits.js';
import { cleanText } from './clean-text.js';
import { asBulletedList, readInsertion, readReplyText } from './reply-text.js';
import { plainGridOf } from './restated-tables.js';
import { checkedSegments } from './segment-checks.js';
import { type Addition, addSegments, blocksOfSegments } from './segment-reply.js';
import { finishTables } from './table-edits.js';

/** The text of a reply, ready to be used in either of two ways. */
export interface ReplyBody {
  /** As a new version of the passages. */
  asChanges(): Work<Change[]>;
  /** As blocks to add. */
  asBlocks(): NewBlock[];
}

export type LoadRichReader = () => Promise<RichReader>;

/** The suggestions that all the edits of a reply come to. */
function* changesOf(edits: ReplyEdits): Work<Change[]> {
  const { layout, protect } = edits.asked;
  finishTables(edits);
  tieRetypes(edits);
  const known = new Map<number, (TextRange & { text: string })[]>();
  const rangesIn = (block: number) => {
    const source = edits.blocks[block]!;
    if (!known.has(block))
      known.set(
        block,
        protectedRangesIn(source, layout.ancestries[block]!, protect).map((range) => ({
          ...range,
          text: source.text.slice(range.from, range.to),
        })),
      );
    return known.get(block)!;
  };
  const protection = { blocks: edits.blocks, rangesIn, patterns: protect };
  const changes = yield* independentChanges(edits.pieces, edits.blocks);
  return yield* mapped(
    changes.filter((change) => !movesNothing(change, edits.asked)),
    (change) => ({
      ...change,
      warnings: [...protectedWarnings(change, protection), ...change.warnings],
    }),
  );
}

/** A block may be told to go where it is, which matters only if its neighbour moves too. */
export function movesNothing({ spans, edits }: Change, { capture, schema }: Asked): boolean {
  if (!edits.every((edit) => edit.type === 'move')) return false;
  const site = { spans, schema, ranges: spans.map(({ block }) => capture.ranges[block]!) };
  return edits.every((edit) => move.fits!(edit, site) && move.isDone!(edit, site));
}

/** Code and rules were never sent, so where a reply restates them they are not new. */
function isUnsent({ html, runs }: NewBlock, { capture, passages }: Asked): boolean {
  if (html?.startsWith('<hr')) return passages.slice(1).some(({ source }) => !source.follows);
  return (
    !!html?.startsWith('<pre') &&
    capture.blocks.some(({ kind, text }) => kind === 'code' && text === textOf(runs))
  );
}

/** A quote or code is read as blocks if the passages have one. So is a table, if one of theirs cannot be compared as a grid. */
function opensFor(edits: ReplyEdits): (element: TreeElement) => boolean {
  const { passages, layout } = edits.asked;
  const has = (test: (source: Block) => boolean) => passages.some(({ source }) => test(source));
  const irregular = edits.names.tables.filter((table) => !plainGridOf(table, edits));
  const words = bagOf(
    plainText(passages.filter(({ block }) => irregular.includes(layout.cells[block]?.table as Table))),
  );
  return (element) => {
    if (element.name !== 'table')
      return has(({ frame, kind }) => (element.name === 'codeBlock' ? kind === 'code' : frame === 'quote'));
    const [{ runs, columns } = { runs: [] }] = replyBlocksOf([element], edits.rich);
    if (!columns || irregular.length === edits.names.tables.length) return edits.names.tables.length > 0;
    return irregular.length > 0 && overlap(words, bagOf(textOf(runs))) >= 0.3;
  };
}

export async function bodyOfText(
  text: string,
  format: Format | undefined,
  asked: Asked,
  loadRich: LoadRichReader,
): Promise<ReplyBody> {
  const { passages } = asked;
  const source = plainText(passages);
  const reply = readReplyText(text, source, format, isCode(passages));
  const rich = reply.format === 'text' || reply.text === source ? undefined : await loadRich();
  const elements = rich?.read(reply) ?? [];
  const whole = rich
    ? linesOfBlocks(replyBlocksOf(elements, rich))
    : linesOfText(reply.text, passages.length > 1);
  if (!blocksOf(whole).length) throw emptyReply();
  return {
    asBlocks: () => blocksOf(whole),
    *asChanges() {
      if (!passages.length) return insertBelow(blocksOf(whole), passages, asked);
      if (reply.text === source) return [];
      if (isCode(passages)) return changesFor(passages, { text: reply.text });
      const edits = new ReplyEdits(asked, rich);
      const blocks =
        rich && replyBlocksOf(elements, rich, opensFor(edits)).filter((block) => !isUnsent(block, asked));
      yield* addLinesOfReply(edits, blocks ? linesOfBlocks(blocks) : whole);
      return yield* changesOf(edits);
    },
  };
}

function cleanedSegments(segments: Segment[], edits: ReplyEdits): Map<string, Segment> {
  const checked = checkedSegments(segments, [...edits.asked.passages, ...edits.names.emptyCells.values()]);
  for (const [id, segment] of checked) {
    const { text: source, source: block } = edits.passage(id);
    const text = cleanText(segment.text);
    const isAsGiven = block.kind === 'code' || segment.format === 'markdown';
    const own = isAsGiven
      ? text
      : withSingleSpaces(withoutQuotes(withoutRemarks(text.trim(), source), source), source);
    checked.set(id, { ...segment, text: own, ...(block.kind === 'code' && { format: undefined }) });
  }
  return checked;
}

/** The segments, insertions and operations of a response, which are read together. */
export async function bodyOfEdits(
  {
    segments = [],
    insertions = [],
    operations = [],
  }: Pick<AiResponse, 'segments' | 'insertions' | 'operations'>,
  asked: Asked,
  loadRich: LoadRichReader,
): Promise<ReplyBody> {
  const texts = insertions
    .filter(({ text }) => text.trim())
    .map((insertion) => ({ insertion, reply: readInsertion(insertion.text) }));
  const hasMarkup =
    segments.some(({ text, format }) => format === 'markdown' || asBulletedList(text, '')) ||
    texts.some(({ reply }) => reply.format !== 'text') ||
    operations.some(({ cells, caption }) => cells ?? caption);
  const rich = hasMarkup ? await loadRich() : undefined;
  const readers = await Promise.all(operations.map(({ type }) => EDIT_OPERATIONS[type]!()));
  const additions = () =>
    texts.map(({ insertion, reply }): Addition => {
      const blocks =
        reply.format === 'text'
          ? blocksOf(linesOfText(reply.text, false))
          : replyBlocksOf(rich!.read(reply), rich!);
      if (!blocks.length) throw emptyReply();
      return {
        after: insertion.after ?? undefined,
        before: insertion.before ?? undefined,
        blocks,
        origin: originOf(insertion),
      };
    });
  return {
    asBlocks: () => blocksOfSegments(asked.passages, cleanedSegments(segments, new ReplyEdits(asked)), rich),
    *asChanges() {
      const edits = new ReplyEdits(asked, rich);
      edits.segments = cleanedSegments(segments, edits);
      edits.formatted = new Set(operations.map(({ type, segment }) => type === 'format-text' && segment));
      for (const turn of [undefined, 'words', 'formatting'])
        for (const [at, reader] of readers.entries()) {
          if (reader.turn === turn) reader.read(new Fields(operations[at]!, edits), edits);
          yield;
        }
      if (asked.passages.length) yield* addSegments(edits, additions());
      else
        for (const { blocks, origin } of additions())
          for (const change of insertBelow(blocksOf(linesOfBlocks(blocks)), [], asked))
            edits.add(change, origin);
      return yield* changesOf(edits);
    },
  };
}
