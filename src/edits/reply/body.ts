import { emptyReply } from '../../protocol/response.js';
import type { Format, Segment } from '../../protocol/types.js';
import type { Change } from '../changes/change.js';
import type { NewBlock } from '../changes/content.js';
import { textOf } from '../document/block.js';
import { type Passage, isCode, plainText } from '../document/passage.js';
import type { Capture } from '../document/tracked-range.js';
import type { Work } from '../work.js';
import { blocksOf, linesOfBlocks, linesOfText } from './lines.js';
import type { OpenStructures } from './new-blocks.js';
import { blocksOfSegments, proposeBlocks, proposeSegments, proposeText } from './propose.js';
import { type ReplyText, cleanText, readReplyText } from './reply-text.js';

/** The text of a reply, ready to be used in either of two ways. */
export interface ReplyBody {
  /** As a new version of the passages. */
  asChanges(): Work<Change[]>;
  /** As blocks to add. */
  asBlocks(): NewBlock[];
}

/** What it takes to read a reply against a document. */
export interface ReplyTools {
  capture: Capture;
  /** Loads the way to read a reply's Markdown or HTML as blocks, with nothing in them that runs or loads unasked. */
  richReader(): Promise<(reply: ReplyText, open: OpenStructures) => NewBlock[]>;
}

export const KEPT_WHOLE: OpenStructures = { table: false, quote: false, code: false };

export function bodyOfSegments(passages: Passage[], segments: Segment[]): ReplyBody {
  const cleaned = segments.map((segment) => ({ ...segment, text: cleanText(segment.text) }));
  return {
    asChanges: () => proposeSegments(passages, cleaned),
    asBlocks: () => blocksOfSegments(passages, cleaned),
  };
}

/** Code and rules were never sent, so where a reply restates them they are not new. */
function isRestated({ html, runs }: NewBlock, { blocks }: Capture, passages: Passage[]): boolean {
  if (html?.startsWith('<hr')) return passages.slice(1).some(({ source }) => !source.follows);
  return (
    !!html?.startsWith('<pre') && blocks.some(({ kind, text }) => kind === 'code' && text === textOf(runs))
  );
}

export async function bodyOfText(
  text: string,
  format: Format | undefined,
  passages: Passage[],
  { capture, richReader }: ReplyTools,
): Promise<ReplyBody> {
  const source = plainText(passages);
  const reply = readReplyText(text, source, format, isCode(passages));
  if (reply.format === 'text' || reply.text === source) {
    return {
      asChanges: () => proposeText(passages, reply.text),
      asBlocks: () => blocksOf(linesOfText(reply.text, passages.length > 1)),
    };
  }

  const readRich = await richReader();
  const whole = blocksOf(linesOfBlocks(readRich(reply, KEPT_WHOLE)));
  if (!whole.length) throw emptyReply();
  const open = {
    table: passages.some(({ source }) => source.frame === 'table'),
    quote: passages.some(({ source }) => source.frame === 'quote'),
    code: passages.some(({ source }) => source.kind === 'code'),
  };
  const restated = () => readRich(reply, open).filter((block) => !isRestated(block, capture, passages));
  return { asChanges: () => proposeBlocks(passages, restated()), asBlocks: () => whole };
}
