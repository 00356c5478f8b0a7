import { isWording } from '../../edits/changes/change.js';
import { canReword } from '../../edits/reply/reword.js';
import type { SuggestionStatus } from '../../protocol/types.js';
import type { QueueEntry } from '../../review/queue/entry.js';
import type { Review } from '../../review/review.js';

/** Whether it proposes words, and no more, so that the writer can type others. */
export const isEditable = ({ change, suggestion }: QueueEntry) =>
  isWording(change) || (canReword(change) && suggestion.original !== suggestion.text);

/** What the drawer lists, and what the writer has picked or is editing there. */
export class ReviewList {
  status: SuggestionStatus = 'pending';
  /** An action id, or empty for all. */
  action = '';
  readonly selected = new Set<QueueEntry>();
  /** The suggestion whose words are being changed. */
  rewording: { entry: QueueEntry; text: string } | undefined;
  /** Those that pass the filters, in document order. */
  entries: QueueEntry[] = [];
  counts = { pending: 0, accepted: 0, rejected: 0, outdated: 0 };
  actions: string[] = [];
  #readAt: string | undefined;

  /** `redraw` is told what should then take the focus. */
  constructor(
    private readonly review: Review,
    private readonly redraw: (focus?: 'card' | 'rewording') => void,
  ) {}

  get current(): QueueEntry | undefined {
    const entry = this.review.queue.find(this.review.currentId ?? '');
    return entry && this.entries.includes(entry) ? entry : undefined;
  }

  /** What the buttons for many act on. */
  get chosen(): QueueEntry[] {
    return this.selected.size ? this.entries.filter((entry) => this.selected.has(entry)) : this.entries;
  }

  /** Reads the queue again, if it or a filter has changed. */
  refresh(): void {
    const { queue } = this.review;
    const key = JSON.stringify([queue.version, this.status, this.action]);
    if (key === this.#readAt) return;
    this.#readAt = key;
    this.actions = [...new Set(queue.entries().map(({ suggestion }) => suggestion.actionId))];
    if (!this.actions.includes(this.action)) this.action = '';
    const passes = ({ suggestion }: QueueEntry) => !this.action || suggestion.actionId === this.action;
    this.counts = { pending: 0, accepted: 0, rejected: 0, outdated: 0 };
    for (const { suggestion } of queue.entries().filter(passes)) this.counts[suggestion.status]++;
    this.entries = queue.inDocumentOrder(this.status).filter(passes);
    const listed = new Set(this.entries);
    for (const entry of this.selected) if (!listed.has(entry)) this.selected.delete(entry);
  }

  filter(filters: Partial<Pick<ReviewList, 'status' | 'action'>>): void {
    Object.assign(this, filters);
    this.redraw();
  }

  toggle(entry: QueueEntry): void {
    if (!this.selected.delete(entry) && entry.suggestion.status === 'pending') this.selected.add(entry);
    this.redraw();
  }

  goTo(entry: QueueEntry | undefined, focus?: 'card'): void {
    if (entry) this.review.document?.view.reveal(entry.suggestion.id, false);
    this.review.visit(entry?.suggestion.id);
    this.redraw(focus);
  }

  step(direction: 1 | -1, from = this.current, focus?: 'card'): void {
    const at = from ? this.entries.indexOf(from) + direction : Math.min(0, direction);
    if (this.entries.length) this.goTo(this.entries.at(at % this.entries.length), focus);
  }

  decide(entries: QueueEntry[], accepts: boolean): void {
    this.#andMoveOn(entries[0], () => this.review.decide(entries, accepts));
  }

  reopen(entry: QueueEntry): void {
    this.#andMoveOn(entry, () => this.review.queue.reopen([entry]));
  }

  startEdit(entry: QueueEntry): void {
    const { status, kind, text } = entry.suggestion;
    if (status !== 'pending' || kind !== 'edit' || !isEditable(entry)) return;
    this.rewording = { entry, text };
    this.goTo(entry);
    this.redraw('rewording');
  }

  endEdit(how: 'accept' | 'save' | 'cancel'): void {
    const { entry, text } = this.rewording!;
    this.rewording = undefined;
    if (how !== 'cancel') this.review.queue.edit(entry, text);
    if (how === 'accept') this.decide([entry], true);
    else this.goTo(entry, 'card');
  }

  /** When a card leaves the list, the one that takes its place is next. */
  #andMoveOn(entry: QueueEntry | undefined, action: () => void): void {
    const after = this.entries.slice(Math.max(0, this.entries.indexOf(entry!)));
    action();
    this.refresh();
    const remaining = new Set(this.entries);
    this.goTo(after.find((other) => remaining.has(other)) ?? this.entries.at(-1), 'card');
  }
}
