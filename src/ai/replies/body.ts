import { textOf } from '../../edits/document/block.js';
import type { Change, NewBlock } from '../../edits/changes/change.js';
import { blocksOf, linesOfBlocks, linesOfText } from '../../edits/reply/lines.js';
import type { Capture, LiveDocument } from '../../edits/document/tracked-range.js';
import { type Passage, isCode, plainText } from '../../edits/document/passage.js';
import { blocksOfSegments, proposeBlocks, proposeSegments, proposeText } from '../../edits/reply/propose.js';
import { cleanText, readReplyText } from '../../edits/reply/reply-text.js';
import type { Work } from '../../edits/work.js';
import { emptyReply } from '../../protocol/response.js';
import type { Format, Segment } from '../../protocol/types.js';
import type { Host } from '../host.js';

/** The text of a reply, ready to be used in either of two ways. */
export interface ReplyBody {
  /** As a new version of the passages. */
  asChanges(): Work<Change[]>;
  /** As blocks to add. */
  asBlocks(): NewBlock[];
}

export function imageHostsOf({ element }: Host): string[] {
  const hosts = element.aiToolkitImageHosts;
  return typeof hosts === 'string' ? hosts.split(/[\s,]+/).filter(Boolean) : [...hosts];
}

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
  { host, live, capture }: { host: Host; live: LiveDocument; capture: Capture },
): Promise<ReplyBody> {
  const source = plainText(passages);
  const reply = readReplyText(text, source, format, isCode(passages));
  if (reply.format === 'text' || reply.text === source) {
    return {
      asChanges: () => proposeText(passages, reply.text),
      asBlocks: () => blocksOf(linesOfText(reply.text, passages.length > 1)),
    };
  }

  const { sanitise } = await import('../../review/sanitise.js');
  const html = sanitise(reply, { hosts: imageHostsOf(host), present: live.imageSources() }).innerHTML;
  const whole = blocksOf(linesOfBlocks(live.readHtml(html, { table: false, quote: false, code: false })));
  if (!whole.length) throw emptyReply();
  const open = {
    table: passages.some(({ source }) => source.frame === 'table'),
    quote: passages.some(({ source }) => source.frame === 'quote'),
    code: passages.some(({ source }) => source.kind === 'code'),
  };
  const restated = () => live.readHtml(html, open).filter((block) => !isRestated(block, capture, passages));
  return { asChanges: () => proposeBlocks(passages, restated()), asBlocks: () => whole };
}
