// Reads the content of a response, which is either one text or a set of segments, insertions and operations,
// and turns it into changes.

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
import { insertBelow } from './changes/block-changes.js';
import { independentChanges } from './changes/dependencies.js';
import { combineRetypes } from './changes/group-changes.js';
import { bagOf, overlap } from '../edits/diff/likeness.js';
import { blocksOf, linesOfBlocks, linesOfText } from './text/lines.js';
import { type RichReader, replyBlocksOf } from './text/new-blocks.js';
import { EDIT_OPERATIONS } from './operations/index.js';
import { Fields } from './operations/operation.js';
import { addLinesOfReply } from './matching/plain-reply.js';
import { withSingleSpaces, withoutQuotes, withoutRemarks } from './text/remarks.js';
import { type CapturedRequest, ReplyEdits, originOf } from './reply-edits.js';
import { cleanText } from './text/clean-text.js';
import { withDollarsRead } from './text/reply-math.js';
import { type ReplyText, asBulletedList, readInsertion, readReplyText } from './text/reply-text.js';
import { withDocumentSpaces } from './text/spaces-and-hyphens.js';
import { plainGridOf } from './matching/restated-tables.js';
import { checkedSegments } from './segment-checks.js';
import { type Addition, addSegments, blocksOfSegments } from './matching/segment-reply.js';
import { finishTables } from './changes/table-edits.js';

/** The content of a reply. The writer can use it to replace the passages, or insert it as new blocks. */
export interface ReplyBody {
  /** Returns the changes that make the content the new version of the passages. */
  asChanges(): Work<Change[]>;
  /** Returns the content as new blocks to insert. */
  asBlocks(): NewBlock[];
}

/** Loads the parser of Markdown and HTML. Replies in plain text do not need it. */
export type LoadRichReader = () => Promise<RichReader>;

/**
 * Turns everything that was collected from a reply into the final changes, one for each suggestion, with
 * warnings where they touch protected text.
 */
function* changesOf(edits: ReplyEdits): Work<Change[]> {
  const { layout, protect } = edits.asked;
  finishTables(edits);
  combineRetypes(edits);
  const protectedByBlock = new Map<number, (TextRange & { text: string })[]>();
  const rangesIn = (block: number) => {
    const source = edits.blocks[block]!;
    if (!protectedByBlock.has(block))
      protectedByBlock.set(
        block,
        protectedRangesIn(source, layout.ancestries[block]!, protect).map((range) => ({
          ...range,
          text: source.text.slice(range.from, range.to),
        })),
      );
    return protectedByBlock.get(block)!;
  };
  const protection = { blocks: edits.blocks, rangesIn, patterns: protect };
  const changes = yield* independentChanges(edits.drafts, edits.blocks);
  return yield* mapped(
    changes.filter((change) => !movesNothing(change, edits.asked)),
    (change) => ({
      ...change,
      warnings: [...protectedWarnings(change, protection), ...change.warnings],
    }),
  );
}

/**
 * Whether a change only moves blocks to where they already are. Such a move matters only as part of a larger
 * change, so on its own it is dropped.
 */
export function movesNothing({ spans, edits }: Change, { capture, schema }: CapturedRequest): boolean {
  if (!edits.every((edit) => edit.type === 'move')) return false;
  const site = { spans, schema, ranges: spans.map(({ block }) => capture.ranges[block]!) };
  return edits.every((edit) => move.fits!(edit, site) && move.isDone!(edit, site));
}

/**
 * Whether a block of the reply repeats a code block or a horizontal rule that the document already has. Those
 * are not among the passages, so they would otherwise be inserted a second time.
 */
function isUnsent({ html, runs }: NewBlock, { capture, passages }: CapturedRequest): boolean {
  if (html?.startsWith('<hr')) return passages.slice(1).some(({ source }) => !source.follows);
  return (
    !!html?.startsWith('<pre') &&
    capture.blocks.some(({ kind, text }) => kind === 'code' && text === textOf(runs))
  );
}

/**
 * Returns a test of whether a quote, code block or table of the reply is unpacked into its text blocks, to be
 * aligned with the passages. A quote or code block is unpacked if the passages include one. A table is
 * unpacked if it answers a table of the document but cannot be compared with it cell by cell, for example
 * because of merged cells.
 */
function shouldUnpack(edits: ReplyEdits): (element: TreeElement) => boolean {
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

const asNewBlocks = (reply: ReplyText, { isMarkdown }: CapturedRequest) =>
  isMarkdown ? withDollarsRead(reply) : reply;

/** Reads a reply that is one text: the new version of all the passages, in plain text, Markdown or HTML. */
export async function bodyOfText(
  text: string,
  format: Format | undefined,
  asked: CapturedRequest,
  loadRich: LoadRichReader,
): Promise<ReplyBody> {
  const { passages } = asked;
  const source = plainText(passages);
  const given = readReplyText(text, source, format, isCode(passages), asked.isVerbatim);
  const reply = passages.length || format === 'text' ? given : asNewBlocks(given, asked);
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
      if (isCode(passages))
        return changesFor(passages, withDocumentSpaces({ text: reply.text }, passages, asked));
      const edits = new ReplyEdits(asked, rich);
      const blocks =
        rich && replyBlocksOf(elements, rich, shouldUnpack(edits)).filter((block) => !isUnsent(block, asked));
      yield* addLinesOfReply(edits, blocks ? linesOfBlocks(blocks) : whole);
      return yield* changesOf(edits);
    },
  };
}

/**
 * Checks a reply's segments, and strips what the model added around their text, such as an introduction or
 * quotation marks. Returns the segments by id.
 */
function cleanedSegments(segments: Segment[], edits: ReplyEdits): Map<string, Segment> {
  const checked = checkedSegments(segments, [...edits.asked.passages, ...edits.names.emptyCells.values()]);
  for (const [id, segment] of checked) {
    const { text: source, source: block } = edits.passage(id);
    const isFenced = block.kind === 'code' && !edits.asked.isVerbatim && !source.includes('```');
    const text = cleanText(segment.text).replace(/^\s*```[\w-]*\n([^]*?)\n```\s*$/, isFenced ? '$1' : '$&');
    const isAsGiven = block.kind === 'code' || segment.format === 'markdown';
    const unwrapped = (words: string) =>
      edits.asked.isVerbatim ? words : withoutQuotes(withoutRemarks(words, source), source);
    const cleaned = isAsGiven ? text : withSingleSpaces(unwrapped(text.trim()), source);
    checked.set(id, { ...segment, text: cleaned, ...(block.kind === 'code' && { format: undefined }) });
  }
  return checked;
}

/**
 * Reads the segments, insertions and edit operations of a response. They are read together because they can
 * affect each other.
 */
export async function bodyOfEdits(
  {
    segments = [],
    insertions = [],
    operations = [],
  }: Pick<AiResponse, 'segments' | 'insertions' | 'operations'>,
  asked: CapturedRequest,
  loadRich: LoadRichReader,
): Promise<ReplyBody> {
  const texts = insertions
    .filter(({ text }) => text.trim())
    .map((insertion) => ({
      insertion,
      reply: asNewBlocks(readInsertion(insertion.text, asked.isVerbatim), asked),
    }));
  const hasMarkup =
    segments.some(({ text, format }) => format === 'markdown' || asBulletedList(text, '')) ||
    texts.some(({ reply }) => reply.format !== 'text') ||
    operations.some(({ cells, caption, html }) => cells ?? caption ?? html);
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
      // Operations run in phases: first those with no phase, then replacements of words, then formatting and
      // block types.
      for (const phase of [undefined, 'words', 'formatting'])
        for (const [at, reader] of readers.entries()) {
          if (reader.phase === phase) reader.read(new Fields(operations[at]!, edits), edits);
          yield;
        }
      if (asked.passages.length) yield* addSegments(edits, additions());
      else
        for (const { blocks, origin } of additions())
          for (const change of insertBelow(blocksOf(linesOfBlocks(blocks)), [], asked))
            edits.add(change, origin);
      for (const reader of new Set(readers)) reader.finish?.(edits);
      return yield* changesOf(edits);
    },
  };
}
