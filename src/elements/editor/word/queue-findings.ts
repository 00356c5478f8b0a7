import type { Finding } from '../../../docx/compare/compare-file.js';
import { tagOfInitials } from '../../../docx/suggestion-tags.js';
import { hashOfWords } from '../../../docx/version/hashes.js';
import { type LiveChange, track, withMarks } from '../../../edits/changes/change.js';
import { summariesOfChange, wordsOf } from '../../../edits/changes/diff-parts.js';
import { inEnglish } from '../../../edits/changes/summary.js';
import { type Capture, positionOf, release } from '../../../edits/document/tracked-range.js';
import { isLiveFinding } from '../../../protocol/live.js';
import { type QueueEntry, isDecided, liveChangeOf } from '../../../review/queue/entry.js';
import { LONGEST_COMMENT } from '../../../review/queue/threads.js';
import type { Review } from '../../../review/review.js';
import type { SentEntry } from './exported-version.js';

const clipped = (text: string) =>
  (text.length > LONGEST_COMMENT ? `${text.slice(0, LONGEST_COMMENT - 1)}…` : text).toWellFormed();
const wordsIn = (text: string) => text.replace(/\s+/g, ' ').trim();

/**
 * Keys for finding duplicates. Two changes share a key if they have the same effect, however many words each quotes,
 * and so do two comments with the same text.
 */
function outcomesOf(
  { change, ranges }: LiveChange,
  comment: string | undefined,
  spell: (text: string) => string,
  date = '',
): string[] {
  const blocks = ranges.map((range) => positionOf(range)?.slice(0, -1).join());
  if (comment !== undefined) return [JSON.stringify([blocks[0], wordsIn(comment)])];
  const texts = ranges.flatMap((range, span) => {
    const [location, marks] = [range.locate(), change.marks.filter((mark) => mark.span === span)];
    if (!location || !marks.length) return [];
    const { block, from } = location;
    return [
      blocks[span],
      wordsIn(
        withMarks(
          block.text,
          marks.map((mark) => ({ ...mark, from: mark.from + from, to: mark.to + from })),
        ),
      ),
    ];
  });
  const isWorded = texts.length > 0 && change.spans.every(({ loose }) => !loose);
  const [words, summaries] = [wordsOf(change), summariesOfChange(change)];
  // The same insertion point can be anchored to the block before it or to the block after it. So a change without words
  // of the document also matches on its own words and the minute in which it was made.
  const keys = isWorded
    ? [texts]
    : [
        [positionOf(ranges[0]!), words, summaries.map(inEnglish)],
        [date.slice(0, 16), words, summaries.length > 0],
      ];
  return keys.map((key) =>
    JSON.stringify(key, (_name, value: unknown) => (typeof value === 'string' ? spell(value) : value)),
  );
}

/** The entry that a finding went out as, unless the colleague has changed its words. It may be decided by now. */
function originalOf({ tag, change, comment }: Finding, sent: Map<number, SentEntry>): QueueEntry | undefined {
  const { entry, words } = sent.get(tag!) ?? {};
  if (!entry) return undefined;
  const { kind, original, text } = entry.suggestion;
  if (comment !== undefined) return kind === 'edit' || hashOfWords(comment) === words ? entry : undefined;
  // Word can track another picture only as a deletion and an insertion.
  if (entry.change.edits.some((edit) => edit.type === 'image' && edit.file)) return entry;
  const own = wordsOf(change);
  return kind === 'edit' && own.original === original && own.text === text ? entry : undefined;
}

/**
 * Queues what a file brought, and returns its entries. What went out with an export comes back with it, so a
 * suggestion, comment or reply that the queue has already is not added again.
 */
export function queueFindings(
  { queue }: Review,
  findings: Finding[],
  capture: Capture,
  sent: Map<number, SentEntry>,
  /** Spells a text so that it does not matter what Word has done to it. */
  spell = (text: string) => text,
): { entries: QueueEntry[]; added: number } {
  const known = new Map<string, QueueEntry[]>();
  // A finding of live checking is never stored, so it cannot stand for the colleague's suggestion.
  const stored = () => queue.entries().filter((entry) => !isLiveFinding(entry));
  for (const entry of stored()) {
    const [live, { kind, status, text, createdAt }] = [liveChangeOf(entry), entry.suggestion];
    if (!live || (kind === 'edit' && status !== 'pending')) continue;
    for (const outcome of outcomesOf(live, kind === 'comment' ? text : undefined, spell, createdAt))
      known.set(outcome, [...(known.get(outcome) ?? []), entry]);
  }
  const taken = new Set<QueueEntry | undefined>();
  const before = stored().length;
  const entries = queue.batch(() =>
    findings.flatMap((finding) => {
      const { change, author, date, reason, comment, isResolved } = finding;
      const original = originalOf(finding, sent);
      // Our own replies have the tag. Those that the thread no longer has were deleted or edited here.
      const replies = finding.replies.filter(({ initials }) => !original || !tagOfInitials(initials));
      const live = track(change, capture);
      const text = comment === undefined ? undefined : clipped(comment) || '…';
      const twin =
        original ??
        outcomesOf(live, text, spell, date)
          .flatMap((outcome) => known.get(outcome) ?? [])
          .find((each) => !taken.has(each));
      taken.add(twin);
      if (twin) release(live);
      const origin = {
        actionId: 'importDocx',
        origin: 'file' as const,
        author,
        createdAt: date,
        reason: reason && clipped(reason),
        comment: text,
      };
      const entry = twin ?? queue.add([live], origin)[0]!;

      const said = (entry.suggestion.replies ?? []).map((reply) => wordsIn(reply.text));
      let last = Date.parse(entry.suggestion.replies?.at(-1)?.createdAt ?? '') || 0;
      for (const reply of replies.filter(({ text }) => text)) {
        const at = said.indexOf(wordsIn(clipped(reply.text)));
        if (at >= 0) {
          said.splice(at, 1);
          continue;
        }
        // Word keeps only the minute, and replies are sorted by their time.
        last = Math.max(Date.parse(reply.date ?? '') || Date.now(), last + 1);
        queue.reply(entry, clipped(reply.text), {
          origin: 'file',
          author: reply.author,
          createdAt: new Date(last).toISOString(),
        });
      }
      // A thread that is already in the queue stays open even if the file has resolved it. Only a user of this editor
      // resolves it.
      if (isResolved && !twin && queue.permissions.mayDecide(entry, true)) queue.accept([entry]);
      return original && isDecided(original) && !replies.length ? [] : entry;
    }),
  );
  return { entries: [...new Set(entries)], added: stored().length - before };
}
