// Imports a Word file as suggestions: compares it with the open document, and returns every difference, tracked or
// not, and every comment.

import type { Change } from '../../edits/changes/change.js';
import { layoutOf } from '../../edits/document/layout.js';
import { passagesOf, wholePassageOf } from '../../edits/document/passage.js';
import type { Capture } from '../../edits/document/tracked-range.js';
import { placeChange, removalOf } from '../../replies/changes/block-changes.js';
import type { CapturedRequest } from '../../replies/reply-edits.js';
import { tableEditsOf } from '../../replies/changes/table-edits.js';
import type { Work } from '../../edits/work.js';
import { fromClock } from '../clock.js';
import {
  type Block,
  type Paragraph,
  type Revision,
  type WordComment,
  type WordFile,
  isTable,
} from '../read/model.js';
import { bodyOf } from '../read/notes.js';
import { threadsOf } from '../read/threads.js';
import { versionOf } from '../read/versions.js';
import type { Warnings } from '../read/warnings.js';
import { tagOfInitials } from '../suggestion-tags.js';
import { type Closed, withoutClosed } from '../version/closed-suggestions.js';
import { contentsInOutline } from '../version/prose.js';
import { rebased } from '../version/rebase.js';
import { type InsertionPlace, addArrival, addNewBlocks } from './arrivals.js';
import { Baseline } from './baseline.js';
import { NO_CONTEXT, addContexts } from './context.js';
import type { Converter } from './converter.js';
import { Findings } from './findings.js';
import { blocksOf, itemExistsIn, kindOf, piecesIn } from './lines.js';
import { NoteChanges } from './notes.js';
import { keepReferences, warnOfOutline } from './outline.js';
import { type Owner, Owners } from './owners.js';
import { dropPicture, updatePicture } from './pictures.js';
import { restoreEquations } from './rewritten-equations.js';
import { type Step, stepsOf } from './steps.js';
import { TableComparison } from './tables.js';
import { compareParagraphs, placeCommentsOfRemoved } from './wording.js';

/** A suggestion or a comment from a file. */
export interface Finding {
  change: Change;
  author: string;
  date?: string;
  reason?: string;
  /** If this is set, the finding is a comment with this text, and not a suggestion. */
  comment?: string;
  isResolved?: boolean;
  replies: WordComment[];
  /** If it went out with the export, its number there. */
  tag?: number;
}

/** What the editor knows of the export that a file began as. */
export interface Exported {
  /** Whether it was made of this very document, or by this editor, which may have had another document then. */
  from: 'document' | 'editor' | 'elsewhere';
  /** Its suggestions that are no longer pending as they were, by their number in it. */
  closed: Map<number, Closed>;
}

const blocksIn = ({ items }: Step) => items.flatMap(blocksOf);
const stays = (step: Step) => step.items.some((item) => itemExistsIn('new', item));

function remove(block: Block, owner: Owner, findings: Findings): void {
  const { baseline, asked } = findings;
  const handle = baseline.handleOf(block);

  const table = isTable(block) && baseline.tableOf(block);
  const [cell] = table ? baseline.cellsWithText(table) : [];
  if (table && cell)
    findings.attempt([owner], [block], (edits, origin) =>
      tableEditsOf(edits, table).cut('table', cell, origin),
    );
  else if (!handle || table) findings.leaveOut([block]);
  else if (!('id' in handle)) dropPicture(handle, owner, findings);
  else
    findings.attempt([owner], [block], (edits, origin) => {
      // A caption may have been removed already, together with its picture or table.
      if (edits.has(handle.block, 'removes')) return;
      edits.claim(handle.block, 'removes');
      edits.add(removalOf(asked.capture.blocks[handle.block]!, handle.block), origin);
    });
}

/**
 * Compares a block picture, which has no text to diff. Words that the file adds beside it become a paragraph below
 * it.
 */
function comparePicture(base: Paragraph, written: Block[], findings: Findings): void {
  const picture = findings.baseline.pictureIn(base)!;
  const pieces = piecesIn(written);
  const [old, next] = [
    pieces.find((piece) => piece.picture && !piece.inserted),
    pieces.find((piece) => piece.picture && !piece.deleted),
  ];
  findings.placeComments(written, picture.caption ?? Math.max(0, picture.after));
  if (old && !next) dropPicture(picture, findings.ownerOf(written, 'deleted'), findings);
  else if (next) {
    const sides = {
      base: base.pieces.find((piece) => piece.picture)!.picture!,
      old: old?.picture,
      next: next.picture!,
    };
    updatePicture(picture, sides, () => findings.ownerOf(written, 'inserted'), findings);
  }
  // If the file has no picture here at all, its untracked text is the alt text that the export wrote instead, and is
  // not new.
  const added = pieces.filter((piece) => piece !== next && (old ?? next ?? piece.inserted) && !piece.deleted);
  const rest: Paragraph = { pieces: added, role: {} };
  addNewBlocks([rest], { before: base }, findings.ownerOf([rest], 'inserted'), findings);
}

/** Compares blocks of the baseline with what the file has for them. */
function* compareStep(step: Step, findings: Findings): Work<void> {
  const [{ base, movedBy }, written] = [step, blocksIn(step)];
  const first = base[0]!;
  if (!stays(step)) {
    const owner = findings.ownerOf(written, 'deleted');
    placeCommentsOfRemoved(base, written, findings);
    for (const block of base) remove(block, owner, findings);
  } else if (isTable(first) && isTable(written[0]!))
    yield* new TableComparison(first, written[0], findings).compare((own, blocks, home) =>
      compareFlow(own, blocks, { home, isCell: true }, findings),
    );
  else if (base.some(isTable) || written.some(isTable)) findings.leaveOut(written);
  else if (
    kindOf(first) === 'picture' &&
    findings.baseline.pictureIn(first as Paragraph)?.isInline === false &&
    base.length === 1
  )
    comparePicture(first as Paragraph, written, findings);
  else if (kindOf(first) !== 'rule')
    compareParagraphs(base as Paragraph[], written as Paragraph[], findings, movedBy);
}

/** Compares the blocks of the body, or of one cell. */
function* compareFlow(
  base: Block[],
  blocks: Block[],
  around: InsertionPlace,
  findings: Findings,
): Work<void> {
  const steps = yield* stepsOf(base, blocks, findings);
  const isSteady = (step: Step) => step.base.length > 0 && !step.movedBy && stays(step);
  const ownersOf = (step: Step) => step.movedBy ?? [findings.ownerOf(blocksIn(step), 'inserted')];
  const areOne = ([a]: Owner[], [b]: Owner[]) =>
    a === b || [a, b].every((each) => !each!.isTracked && each!.tag === undefined);
  const between = { ...around };
  let ahead = 0;
  for (let at = 0; at < steps.length; at++) {
    yield;
    const step = steps[at]!;
    if (step.base.length && !step.movedBy) {
      yield* compareStep(step, findings);
      if (stays(step)) between.before = step.base.at(-1);
      continue;
    }
    const [run, owners] = [[step], ownersOf(step)];
    const goesOn = (next?: Step): next is Step =>
      !!next &&
      !next.movedBy === !step.movedBy &&
      !next.base.length === !step.base.length &&
      areOne(owners, ownersOf(next));
    while (goesOn(steps[at + 1])) run.push(steps[++at]!);
    for (ahead = Math.max(ahead, at + 1); steps[ahead] && !isSteady(steps[ahead]!);) ahead++;
    const place = { ...between, after: steps[ahead]?.base[0] };
    // If no block stays in place, a block that is being removed serves as the neighbour.
    if (!place.before && !place.after)
      place.before = steps.findLast((other) => other.base.length && !other.movedBy)?.base.at(-1);
    const written = run.flatMap(blocksIn);
    if (!step.movedBy) {
      addNewBlocks(written, place, owners[0]!, findings);
      continue;
    }
    const moved = run.flatMap((each) => each.base);
    addArrival(moved, versionOf(written, 'new'), place, [...new Set(run.flatMap(ownersOf))], findings);
    for (const each of run) yield* compareStep(each, findings);
    between.before = moved.at(-1);
  }
}

type DateReader = (by: Pick<Revision, 'date' | 'clock'>, isTagged: boolean) => string | undefined;

/**
 * The author and date of a suggestion. Authors of tracked changes take precedence, and several authors are all
 * named.
 */
function signatureOf(owners: Owner[], dateOf: DateReader): Pick<Finding, 'author' | 'date'> {
  const known = owners.some(({ isTracked }) => isTracked)
    ? owners.filter(({ isTracked }) => isTracked)
    : owners;
  return {
    author: [...new Set(known.flatMap(({ by }) => by.author || []))].join(', '),
    date: known[0] && dateOf(known[0].by, known[0].tag !== undefined),
  };
}

/** A file's blocks without what differs from the document only because that has changed since the export. */
function* editedBlocksOf(
  { blocks, stamp }: WordFile,
  base: Block[],
  warnings: Warnings,
  exported?: Exported,
): Work<Block[]> {
  if (!stamp || !exported) return blocks;
  const open = withoutClosed(blocks, exported.closed);
  if (exported.from === 'elsewhere') return open;
  return (yield* rebased(open, base, stamp.outline, exported.from === 'document', warnings)) ?? open;
}

/**
 * Finds all differences between a file and the document, and the file's comments. `base` is the baseline: the
 * document's own export, read back, or the file's text before its tracked changes if the document was just made from
 * that text.
 */
export function* compareFile(
  sent: WordFile,
  base: Block[],
  capture: Capture,
  converter: Converter,
  warnings: Warnings,
  exported?: Exported,
): Work<Finding[]> {
  // Our export writes the clock time and the true time. If a program has dropped the latter, the former is most likely
  // that of this computer's zone.
  const dateOf: DateReader = ({ date, clock }, isTagged) =>
    date && !clock && isTagged && sent.stamp ? fromClock(date) : date;
  const remarks = sent.remarks.map((remark) => ({
    ...remark,
    date: dateOf(remark, !!tagOfInitials(remark.initials)),
  }));
  const threads = threadsOf({ ...sent, remarks });
  const asked: CapturedRequest = {
    capture,
    layout: layoutOf(capture),
    schema: converter.schema,
    scope: 'document',
    passages: [],
    protect: [],
  };
  if (sent.isFromLibreOffice) restoreEquations(sent.blocks, base);
  const owners = new Owners(sent.saved, addContexts(sent));
  const notes = new NoteChanges(asked, converter);
  yield;
  const file = { ...sent, blocks: yield* editedBlocksOf(sent, base, warnings, exported) };
  keepReferences(file.blocks, base, capture, warnings);
  const stamp = exported && exported.from !== 'elsewhere' ? sent.stamp : undefined;
  warnOfOutline(sent.blocks, base, stamp && contentsInOutline(stamp.outline), warnings);
  notes.setVersions(base, file.blocks);
  const findings = new Findings(
    asked,
    new Baseline(base, asked, notes.ranks),
    owners,
    converter,
    warnings,
    notes,
  );
  yield* compareFlow(
    bodyOf(base),
    bodyOf(file.blocks),
    { home: capture.blocks.length ? capture.blocks.length - 1 : undefined },
    findings,
  );

  for (const [own, written] of notes.pairs) yield* compareFlow(own, written, { isNote: true }, findings);

  const changes = yield* findings.changes();
  const found: Finding[] = changes.map(({ change, owners: own }) => ({
    change,
    ...signatureOf(own.length ? own : [owners.of(undefined, NO_CONTEXT)], dateOf),
    replies: [],
    tag: own[0]?.tag,
  }));
  const tagged = new Map(
    changes.flatMap(({ owners: own }, at) => own.map(({ tag }) => [tag, found[at]!] as const)).reverse(),
  );
  for (const { first, replies } of threads) {
    const tag = tagOfInitials(first.initials);
    const suggestion = tag && tagged.get(tag.number);
    if (suggestion) {
      // LibreOffice may keep new formatting but drop its tracking. The comment with the reason still has the author.
      if (tag.isReason && !changes[found.indexOf(suggestion)]!.owners.some(({ isTracked }) => isTracked))
        Object.assign(suggestion, { author: first.author, date: first.date });
      Object.assign(
        suggestion,
        tag.isReason ? { reason: first.text, replies } : { replies: [first, ...replies] },
      );
      continue;
    }
    // An empty comment, or the reason for a change that is no longer in the file, is dropped unless it has replies.
    if ((tag?.isReason || !first.text) && !replies.length) continue;
    const ranges = findings.comments.get(first.id) ?? [];
    const passages = passagesOf(capture.blocks, ranges);
    const about = passages.length ? passages : ranges.filter(({ block }) => capture.blocks[block]!.text);
    // A comment with no place in the text, such as one on a page header, is attached to the first block with text.
    const start = capture.blocks.findIndex(({ text }) => text.trim());
    const place = about.length ? about : [wholePassageOf(capture.blocks, start) ?? []].flat();
    if (!place.length) warnings.add('comment', first.text);
    else
      found.push({
        change: placeChange(capture.blocks, place),
        author: first.author,
        date: first.date,
        comment: first.text,
        isResolved: first.isResolved,
        replies,
        tag: tag?.number,
      });
  }
  return found;
}
