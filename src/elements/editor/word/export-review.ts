import { markReview, type ReviewItem } from '../../../docx/review/mark-review.js';
import { MARK_ATTRIBUTE, type ReviewMarks } from '../../../docx/review/marks.js';
import { inSlices } from '../../../edits/work.js';
import type { Suggestion } from '../../../protocol/types.js';
import { isLive } from '../../../protocol/live.js';
import { type QueueEntry, isListed, liveChangeOf } from '../../../review/queue/entry.js';
import type { Review } from '../../../review/review.js';
import { type WordHost, withoutTyping } from './host.js';

/** What goes into a review: all that is pending, in the order in which "Accept all" takes it. */
export const openEntries = (review: Review | undefined): QueueEntry[] =>
  review?.queue
    .inDocumentOrder('pending')
    .filter((entry) => isListed(entry) && !isLive(entry) && liveChangeOf(entry)) ?? [];

/** Word shows a name on everything. The person who asked the AI did not write what it suggests. */
const authorOf = ({ origin = 'ai', author }: Pick<Suggestion, 'origin' | 'author'>) =>
  origin === 'ai' ? 'AI' : author || 'Author';

function itemOf(entry: QueueEntry): ReviewItem {
  const { kind, text, original, summary, reason, createdAt, replies = [] } = entry.suggestion;
  return {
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

/** The document with its review, for the Word writer. Nothing if nothing is pending. */
export async function markedUp(host: WordHost): Promise<{ html: string; review: ReviewMarks } | undefined> {
  const { htmlWithMarks, rootOf, schemaByNames } = await import('../../../ckeditor/word/model-access.js');
  const [{ editor }, review] = [host.running(), host.review()];
  if (!review) return undefined;
  const { reader } = review.running;
  const work = withoutTyping(review, () => {
    const items = openEntries(review).map(itemOf);
    const source = {
      root: rootOf(editor),
      schema: schemaByNames(editor),
      parse: (html: string) => reader.parse(html),
    };
    const started = items.length ? markReview(source, items) : undefined;
    // Its first step copies the document.
    started?.next();
    return started;
  });
  if (!work) return undefined;
  const marked = await inSlices(work);
  return { html: await inSlices(htmlWithMarks(editor, marked.nodes, MARK_ATTRIBUTE)), review: marked.review };
}
