// Turns a reply that names its passages by segment id into changes. Unlike a plain-text reply, it needs no
// alignment.

import type { Segment } from '../../protocol/types.js';
import type { NewBlock } from '../../edits/changes/content.js';
import { diffText } from '../../edits/diff/text-diff.js';
import { isBlank, readable, runsOf, sliceRuns } from '../../edits/document/block.js';
import type { Passage } from '../../edits/document/passage.js';
import { segmentOf } from '../../edits/document/segments.js';
import { PLAIN } from '../../edits/document/style.js';
import { untaggedText } from '../../edits/document/tags.js';
import { type Work, mapped } from '../../edits/work.js';
import type { Group } from './align.js';
import { addGroups } from '../changes/group-changes.js';
import { movableOf, outsideDefinitions } from '../changes/moving.js';
import { blocksOf, linesOfBlocks, linesOfText } from '../text/lines.js';
import { markdownOf, withoutTags } from '../text/markdown-segment.js';
import { type ReplyBlock, type RichReader, inlineRunsOf } from '../text/new-blocks.js';
import { readSegment } from '../text/read-segment.js';
import { type ReplyEdits, type ReplyOrigin, originOf } from '../reply-edits.js';
import { withRestatedBlocks } from './restated-blocks.js';
import { withRestatedTables } from './restated-tables.js';
import { wrongBlockWarnings } from './wrong-block.js';

/** The blocks of an insertion, with the id of the segment or image that they go after or before. */
export interface Addition {
  after: string | undefined;
  before: string | undefined;
  blocks: ReplyBlock[];
  origin: ReplyOrigin;
}

const plainLines = (text: string) => linesOfText(readable(text), false);

const additionGroups = (blocks: ReplyBlock[], origin: ReplyOrigin, beside?: Group['beside']): Group[] =>
  blocks
    .map((block) => ({ passages: [], lines: linesOfBlocks([block]), origin, beside }))
    .filter(({ lines }) => lines.length);

/**
 * Returns the groups for one passage, given the reply's segment for it. A passage with no segment is
 * unchanged.
 */
function groupsOf(passage: Passage, segment: Segment | undefined, edits: ReplyEdits): Group[] {
  const passages = [passage];
  if (!segment) return passage.text ? [{ passages, lines: plainLines(passage.text), isUnchanged: true }] : [];
  const [origin, markdown] = [originOf(segment), markdownOf(segment, passage)];
  // Half of an edit to code would rarely run, so a code block gets one suggestion.
  if (passage.source.kind === 'code') origin.dependencyKeys.push(`code ${passage.block}`);
  if (!passage.text) {
    const runs = markdown
      ? inlineRunsOf(segment.text, edits.rich)
      : [{ text: untaggedText([segment]), style: PLAIN }];
    return [{ passages, lines: linesOfBlocks([{ runs }]), origin }];
  }
  if (!markdown) return [{ passages, lines: plainLines(untaggedText([segment])), segment, origin }];
  const blocks = withoutTags(markdown, edits.rich);
  // A table or a horizontal rule cannot stand within a text block, so the passage is deleted and the
  // segment's blocks are inserted in its place.
  if (blocks.some(({ html }) => html && !html.startsWith('<blockquote'))) {
    const sharedOrigin = { ...origin, dependencyKeys: [...origin.dependencyKeys, edits.newDependencyKey()] };
    return [{ passages, lines: [], origin: sharedOrigin }, ...additionGroups(blocks, sharedOrigin)];
  }
  return [
    {
      passages,
      lines: linesOfBlocks(blocks.map((block) => ({ ...block, html: undefined }))),
      segment,
      origin,
    },
  ];
}

/**
 * Returns the id of the passage that an insertion follows. For an insertion before a block or next to an
 * image or a wrapper, that is not precise enough, so `beside` also names its direct neighbour.
 */
function placeOf(
  { after, before, blocks }: Addition,
  edits: ReplyEdits,
): Pick<Group, 'beside'> & Pick<Addition, 'after'> {
  const { passages } = edits.asked;
  const [id, side] = before ? ([before, 'before'] as const) : ([after, 'after'] as const);
  if (!id) return { after: undefined };
  const named = edits.named(id);
  const edge = 'content' in named ? named.content.at(side === 'after' ? -1 : 0)! : named;
  const [picture, block] = 'id' in edge ? [undefined, edge.block] : [edge, edge.after];
  const hasHeading = blocks.some(({ type }) => type?.as === 'heading');
  const { up } = outsideDefinitions(movableOf(named, edits.asked.layout, side), hasHeading);
  const previous = passages.findLast(
    (passage) => passage.block <= block - Number(!picture && side === 'before'),
  );
  const beside = picture
    ? { side, block: Math.max(0, block), picture, up }
    : (side === 'before' || up > 0) && { side, block, up };
  return {
    after: edits.passageAt(block)?.id === id && side === 'after' ? id : previous?.id,
    ...(beside && { beside }),
  };
}

/** Adds the changes for the reply's segments, which are in `edits.segments`, and for its insertions. */
export function* addSegments(edits: ReplyEdits, additions: Addition[]): Work<void> {
  const sent = [...edits.asked.passages, ...edits.names.emptyCells.values()].sort(
    (a, b) => a.block - b.block,
  );
  const placed = additions.map((addition) => ({ ...addition, ...placeOf(addition, edits) }));
  const following = (id: string | undefined) =>
    placed.flatMap(({ after, blocks, origin, beside }) =>
      after === id ? additionGroups(blocks, origin, beside) : [],
    );
  const each = yield* mapped(sent, (passage) => [
    ...groupsOf(passage, edits.segments.get(passage.id), edits),
    ...following(passage.id),
  ]);
  const { groups, hasMoves } = yield* withRestatedBlocks(
    withRestatedTables([...following(undefined), ...each.flat()], edits),
    edits,
  );
  yield* addGroups(groups, edits, hasMoves);
  const { passages } = edits.asked;
  yield* mapped([...passages.entries()], ([at, { block }]) => {
    const warnings = wrongBlockWarnings(passages, at, edits.segments);
    for (const { change } of warnings.length ? edits.drafts : [])
      if (change.spans.some((span) => span.block === block && !span.loose)) change.warnings.push(...warnings);
  });
}

/**
 * Returns the passages, as the segments rewrite them, as new blocks to insert elsewhere. Inline objects such
 * as images are not copied.
 */
export function blocksOfSegments(
  passages: Passage[],
  segments: Map<string, Segment>,
  rich: RichReader | undefined,
): NewBlock[] {
  return passages.flatMap((passage) => {
    const segment = segments.get(passage.id) ?? segmentOf(passage);
    const markdown = markdownOf(segment, passage);
    if (markdown) return blocksOf(linesOfBlocks(withoutTags(markdown, rich!)));
    const newText = readSegment(passage, segment.text);
    if (isBlank(readable(newText.text))) return [];
    const all = runsOf(newText.text, diffText([passage], newText).styles);
    return Array.from(newText.text.matchAll(/[^\u2029]+/g), ({ 0: text, index }) => ({
      runs: sliceRuns(all, index, index + text.length).map((run) => ({ ...run, text: readable(run.text) })),
    }));
  });
}
