import type { QueueEntry } from '../../review/queue/entry.js';
import type { Review } from '../../review/review.js';

/** The replies that are being written in the drawer, and the comments and replies that are being changed. */
export class Writing {
  /** The text of each unsent reply, by the suggestion that it replies to. */
  readonly replies = new Map<QueueEntry, string>();
  readonly changes = new Map<QueueEntry, string>();

  /** `redraw` receives the name of the field that should take the focus. Without a name, the current card takes it. */
  constructor(
    private readonly review: Review,
    private readonly redraw: (field?: string) => void,
  ) {}

  startReply(entry: QueueEntry): void {
    if (!this.review.queue.permissions.may('comment')) return;
    this.replies.set(entry, this.replies.get(entry) ?? '');
    this.review.visit(entry.suggestion.id);
    this.redraw(`reply ${entry.suggestion.id}`);
  }

  startChange(entry: QueueEntry): void {
    this.changes.set(entry, entry.suggestion.text);
    this.redraw(`change ${entry.suggestion.id}`);
  }

  endReply(entry: QueueEntry, isSent: boolean): void {
    const send = () => this.review.queue.reply(entry, this.replies.get(entry)!);
    if (isSent && !this.review.attempt(send)) return;
    this.replies.delete(entry);
    this.review.visit(entry.suggestion.id);
    // The field stays open after sending, so that a person who types on writes another reply.
    if (isSent) this.startReply(entry);
    else this.redraw();
  }

  /** Closes the empty reply fields, except on the current card and the field named `focused`. */
  closeEmptyReplies(current: QueueEntry | undefined, focused: string | undefined): void {
    for (const [entry, text] of this.replies)
      if (!text && entry !== current && focused !== `reply ${entry.suggestion.id}`)
        this.replies.delete(entry);
  }

  /** The entries on whose cards a field is open. */
  get cards(): QueueEntry[] {
    const cardOf = (entry: QueueEntry) => this.review.queue.find(entry.suggestion.replyTo ?? '') ?? entry;
    return [...new Set([...this.replies.keys(), ...[...this.changes.keys()].map(cardOf)])];
  }

  endChange(entry: QueueEntry, isSaved: boolean): void {
    const save = () => this.review.queue.rewrite(entry, this.changes.get(entry)!);
    if (isSaved && !this.review.attempt(save)) return;
    this.changes.delete(entry);
    this.redraw();
  }

  delete(entry: QueueEntry): void {
    this.review.queue.withdraw(entry);
    this.redraw();
  }
}
