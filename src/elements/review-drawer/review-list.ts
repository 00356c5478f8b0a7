import { isWording } from '../../edits/changes/change.js';
import { canReword } from '../../replies/changes/reword.js';
import type { Suggestion, SuggestionStatus } from '../../protocol/types.js';
import { type QueueEntry, isDecided } from '../../review/queue/entry.js';
import type { Review } from '../../review/review.js';

/** Whether a suggestion only changes words, so that the writer can type other words before accepting it. */
const isEditable = ({ change, suggestion }: QueueEntry) =>
  isWording(change) || (canReword(change) && suggestion.original !== suggestion.text);

const FILTERS = {
  action: ({ actionId }: Suggestion) => actionId,
  author: ({ author = '' }: Suggestion) => author,
  origin: ({ origin = 'ai' }: Suggestion) => origin as string,
};

export type Filter = keyof typeof FILTERS;

export const FILTER_NAMES = Object.keys(FILTERS) as Filter[];
export const NO_FILTERS = { action: '', author: '', origin: '' };

/** The lists that the drawer can show. A closed comment is "resolved", whether it is stored as accepted or rejected. */
export const STATUSES = ['pending', 'accepted', 'rejected', 'resolved', 'outdated'] as const;

export type ListStatus = SuggestionStatus | 'resolved';

const listStatusOf = (entry: QueueEntry): ListStatus =>
  entry.suggestion.kind === 'comment' && isDecided(entry) ? 'resolved' : entry.suggestion.status;

const noCounts = () => ({ pending: 0, accepted: 0, rejected: 0, resolved: 0, outdated: 0 });

/** Moves each edit that answers a comment to directly below that comment. */
function withAnswersBelow(entries: QueueEntry[]): QueueEntry[] {
  const answers = new Map(
    entries.flatMap(({ suggestion }) =>
      suggestion.kind === 'comment' ? [[suggestion.id, [] as QueueEntry[]]] : [],
    ),
  );
  const others = entries.filter(
    (entry) =>
      entry.suggestion.kind === 'comment' || !answers.get(entry.suggestion.answers ?? '')?.push(entry),
  );
  return others.flatMap((entry) => [entry, ...(answers.get(entry.suggestion.id) ?? [])]);
}

/** What the drawer lists, and what the writer has picked or is editing there. */
export class ReviewList {
  status: ListStatus = 'pending';
  /** The chosen value of each filter. An empty string lets every suggestion pass. */
  filters: Record<Filter, string> = { ...NO_FILTERS };
  /** The values that occur in the queue, for each filter. */
  choices: Record<Filter, string[]> = { action: [], author: [], origin: [] };
  readonly selected = new Set<QueueEntry>();
  /** The suggestion whose words are being changed. */
  rewording: { entry: QueueEntry; text: string } | undefined;
  /** The entries that have the chosen status and pass the filters, in document order. */
  entries: QueueEntry[] = [];
  counts = noCounts();
  hasComments = false;
  #readAt: string | undefined;

  /** `redraw` receives the element that should take the focus after the next render, if any. */
  constructor(
    private readonly review: Review,
    private readonly redraw: (focus?: 'card' | 'rewording') => void,
  ) {}

  get current(): QueueEntry | undefined {
    const entry = this.review.queue.find(this.review.currentId ?? '');
    return entry && this.entries.includes(entry) ? entry : undefined;
  }

  get isFiltered(): boolean {
    return FILTER_NAMES.some((name) => this.filters[name]);
  }

  /** The entries on which the footer's buttons act: the selected ones, or else all that may be decided in bulk. */
  get chosen(): QueueEntry[] {
    return this.selected.size
      ? this.entries.filter((entry) => this.selected.has(entry))
      : this.review.bulkDecidable(this.entries);
  }

  /** Reads the queue again if the queue or a filter has changed. */
  refresh(): void {
    const { queue } = this.review;
    const key = JSON.stringify([queue.version, this.status, this.filters]);
    if (key === this.#readAt) return;
    this.#readAt = key;
    const all = queue.entries();
    for (const name of FILTER_NAMES) {
      this.choices[name] = [...new Set(all.map(({ suggestion }) => FILTERS[name](suggestion)))].filter(
        Boolean,
      );
      if (!this.choices[name].includes(this.filters[name])) this.filters[name] = '';
    }
    const passes = ({ suggestion }: QueueEntry) =>
      FILTER_NAMES.every((name) => !this.filters[name] || FILTERS[name](suggestion) === this.filters[name]);
    this.counts = noCounts();
    for (const entry of all.filter(passes)) this.counts[listStatusOf(entry)]++;
    this.hasComments = all.some(({ suggestion }) => suggestion.kind === 'comment');
    const ordered = queue.inDocumentOrder(this.status === 'resolved' ? 'all' : this.status);
    this.entries = withAnswersBelow(
      ordered.filter((entry) => listStatusOf(entry) === this.status && passes(entry)),
    );
    const listed = new Set(this.entries);
    for (const entry of this.selected) if (!listed.has(entry)) this.selected.delete(entry);
  }

  filter({
    status = this.status,
    ...filters
  }: { status?: ListStatus } & Partial<ReviewList['filters']>): void {
    this.status = status;
    Object.assign(this.filters, filters);
    this.refresh();
    this.redraw();
  }

  /** Changes the status and clears the filters if they hide this entry. */
  bringUp(entry: QueueEntry): void {
    if (!this.entries.includes(entry)) this.filter({ status: listStatusOf(entry), ...NO_FILTERS });
  }

  canSelect(entry: QueueEntry): boolean {
    return entry.suggestion.status === 'pending' && this.review.queue.permissions.may('decide');
  }

  toggle(entry: QueueEntry): void {
    if (!this.selected.delete(entry) && this.canSelect(entry)) this.selected.add(entry);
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
    this.moveOnAfter(entries[0], () => this.review.decide(entries, accepts));
  }

  reopen(entry: QueueEntry): void {
    this.moveOnAfter(entry, () => this.review.attempt(() => this.review.queue.reopen([entry])));
  }

  canEdit(entry: QueueEntry): boolean {
    const { status, kind } = entry.suggestion;
    return (
      status === 'pending' &&
      kind === 'edit' &&
      isEditable(entry) &&
      this.review.queue.permissions.mayReword(entry)
    );
  }

  startEdit(entry: QueueEntry): void {
    if (!this.canEdit(entry)) return;
    this.rewording = { entry, text: entry.suggestion.text };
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

  /** Runs an action that may take `entry` off the list, and then goes to the card that has taken its place. */
  moveOnAfter(entry: QueueEntry | undefined, action: () => void): void {
    const after = this.entries.slice(Math.max(0, this.entries.indexOf(entry!)));
    action();
    this.refresh();
    const remaining = new Set(this.entries);
    this.goTo(after.find((other) => remaining.has(other)) ?? this.entries.at(-1), 'card');
  }
}
