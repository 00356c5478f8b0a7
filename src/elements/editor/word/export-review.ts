import { markReview, type ReviewItem } from '../../../docx/review/mark-review.js';
import { MARK_ATTRIBUTE, type ReviewMarks } from '../../../docx/review/marks.js';
import type { OwnItem } from '../../../docx/version/hashes.js';
import { inSlices } from '../../../edits/work.js';
import type { Suggestion } from '../../../protocol/types.js';
import { isLiveFinding } from '../../../protocol/live.js';
import { type QueueEntry, isListed, liveChangeOf } from '../../../review/queue/entry.js';
import type { Review } from '../../../review/review.js';
import { wordsOfSuggestion } from './exported-version.js';
import { type WordHost, forWord, withoutTyping } from './host.js';

/** The entries that a Word export with review includes: all pending ones, in the order of "Accept all". */
export const openEntries = (review: Review | undefined): QueueEntry[] =>
  review?.queue
    .inDocumentOrder('pending')
    .filter((entry) => isListed(entry) && !isLiveFinding(entry) && liveChangeOf(entry)) ?? [];

/** The author that Word shows. An AI suggestion is credited to "AI", and not to the person who asked for it. */
const authorOf = ({ origin = 'ai', author }: Pick<Suggestion, 'origin' | 'author'>) =>
  origin === 'ai' ? 'AI' : author || 'Author';

function itemOf(entry: QueueEntry): ReviewItem & OwnItem {
  const { id, kind, text, original, summary, reason, createdAt, replies = [] } = entry.suggestion;
  return {
    id,
    words: wordsOfSuggestion(entry.suggestion),
    live: liveChangeOf(entry)!,
    author: authorOf(entry.suggestion),
    date: createdAt,
    text: kind === 'comment' ? text : reason,
    description: kind === 'comment' ? undefined : (summary ?? `“${original}” → “${text}”`),
    replies: replies.map(({ author, text, createdAt }) => ({
      author: authorOf({ origin: 'person', author }),
      date: createdAt,
      text,
    })),
  };
}

/** The document with its pending suggestions marked, for the Word writer. Undefined if none is pending. */
export async function markedUp(
  host: WordHost,
): Promise<{ html: string; review: ReviewMarks; items: OwnItem[] } | undefined> {
  const { htmlWithMarks, rootOf, schemaByNames } = await import('../../../ckeditor/word/model-access.js');
  const [running, review] = [host.running(), host.review()];
  const { editor } = running;
  if (!review) return undefined;
  const { reader } = review.running;
  const [work, items] = withoutTyping(review, () => {
    const open = openEntries(review).map(itemOf);
    const source = {
      root: rootOf(editor),
      schema: schemaByNames(editor),
      parse: (html: string) => reader.parse(html),
    };
    const started = open.length ? markReview(source, open) : undefined;
    // The generator's first step copies the document, so it must run before the writer can edit again.
    started?.next();
    return [started, open] as const;
  });
  if (!work) return undefined;
  const marked = await inSlices(work);
  const html = await inSlices(htmlWithMarks(editor, marked.nodes, MARK_ATTRIBUTE));
  return { html: forWord(running, html), review: marked.review, items };
}
