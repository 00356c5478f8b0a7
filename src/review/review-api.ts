import { type Change, track } from '../edits/changes/change.js';
import type { Block } from '../edits/document/block.js';
import { release } from '../edits/document/tracked-range.js';
import { placeChange } from '../replies/changes/block-changes.js';
import { type Quote, proposeForQuote, rangesOfQuote } from '../replies/changes/find-quote.js';
import { RteError, invalidArgument } from '../protocol/errors.js';
import type { Suggestion, SuggestionStatus } from '../protocol/types.js';
import { type Origin, type QueueEntry, isListed } from './queue/entry.js';
import { checkedComment } from './queue/threads.js';
import type { Review } from './review.js';

export interface NewComment {
  /**
   * The words in the document to comment on or replace, as plain text. If they occur more than once, `prefix` or
   * `suffix` must give the text directly before or after them, so that only one occurrence fits.
   */
  quote: string;
  prefix?: string;
  suffix?: string;
  text: string;
}

export interface NewSuggestion extends NewComment {
  reason?: string;
}

export interface SuggestValueOptions {
  /** The name on the suggestions. By default they are the user's own. */
  author?: string;
  reason?: string;
}

/**
 * The origin of the suggestions of `suggestValue()`. The server signs a person's suggestion with their own name, and
 * keeps the author of one that comes from a file.
 */
export const originOfValue = ({ author, reason }: SuggestValueOptions): Origin => ({
  actionId: 'suggestValue',
  reason,
  ...(author ? { origin: 'file', author } : { origin: 'person' }),
});

export interface DrawerSwitch {
  isOpen(panel: 'review'): boolean;
  set(panel: 'review', open: boolean, options?: { focus?: boolean }): void;
}

const STATUSES = ['pending', 'accepted', 'rejected', 'outdated', 'all'];

/** Returns copies of the suggestions, so that a caller cannot change the queue by accident. */
export const suggestionsOf = (entries: QueueEntry[]): Suggestion[] =>
  structuredClone(entries.map(({ suggestion }) => suggestion));

export function entryIn({ queue }: Review, id: string): QueueEntry {
  const entry = queue.find(id);
  if (entry && isListed(entry)) return entry;
  throw new RteError(
    'unknown-suggestion',
    `There is no suggestion "${id}". Take the id from getSuggestions().`,
  );
}

function quoteIn(given: NewSuggestion, method: string): Quote {
  const { quote, prefix, suffix, text, reason } = given ?? {};
  const fields = [quote, text, prefix ?? '', suffix ?? '', reason ?? ''];
  if (!fields.every((field) => typeof field === 'string') || !quote.trim())
    throw invalidArgument(`${method}() needs a "quote" and a "text", as strings.`);
  return { quote, prefix: prefix ?? '', suffix: suffix ?? '' };
}

function add(review: Review, changeIn: (blocks: Block[]) => Change, origin: Origin): Suggestion {
  const capture = review.running.reader.capture();
  try {
    return suggestionsOf(review.queue.add([track(changeIn(capture.blocks), capture)], origin))[0]!;
  } finally {
    release(capture);
  }
}

/** The queue's methods, as `editor.review` and `editor.aiToolkit` both have them. */
export class QueueApi {
  readonly #review: Review;
  readonly #drawer: DrawerSwitch;
  readonly #origin: Suggestion['origin'];

  /** @internal */
  constructor(review: Review, drawer: DrawerSwitch, origin: Suggestion['origin']) {
    [this.#review, this.#drawer, this.#origin] = [review, drawer, origin];
  }

  /**
   * Keeps Vue from wrapping this object in a reactive proxy, through which its private fields could not be read. Vue
   * leaves objects with a custom `toStringTag` alone.
   */
  get [Symbol.toStringTag](): string {
    return 'Review';
  }

  openReviewPanel({ focusPanel = false }: { focusPanel?: boolean } = {}): void {
    this.#drawer.set('review', true, { focus: focusPanel });
  }

  closeReviewPanel(): void {
    this.#drawer.set('review', false);
  }

  toggleReviewPanel(): void {
    this.#drawer.set('review', !this.#drawer.isOpen('review'));
  }

  /** Returns the suggestions with that status, in document order. */
  getSuggestions(status: SuggestionStatus | 'all' = 'pending'): Suggestion[] {
    if (!STATUSES.includes(status))
      throw invalidArgument(`"${status}" is no status. Use one of ${STATUSES.join(', ')}.`);
    return suggestionsOf(this.#queue.inDocumentOrder(status));
  }

  addSuggestion(suggestion: NewSuggestion): Suggestion {
    const quote = quoteIn(suggestion, 'addSuggestion');
    const origin = { actionId: 'custom', origin: this.#origin, reason: suggestion.reason };
    return add(this.#review, (blocks) => proposeForQuote(blocks, quote, suggestion.text), origin);
  }

  /**
   * Accepts an edit or resolves a comment. Returns false if nothing was accepted, for example because the edit is
   * outdated or rejected, or because an `ai-before-apply` listener cancelled it.
   */
  acceptSuggestion(id: string): boolean {
    void this.#review.running;
    return this.#queue.accept([entryIn(this.#review, id)]).length > 0;
  }

  /** Rejects a suggestion. Returns false if it was already decided. */
  rejectSuggestion(id: string): boolean {
    return this.#queue.reject([entryIn(this.#review, id)]).length > 0;
  }

  /** Accepts all pending edits as one undo step, and returns them. Comments stay open. */
  acceptAll(): Suggestion[] {
    void this.#review.running;
    const edits = this.#queue.entries('pending').filter(({ suggestion }) => suggestion.kind === 'edit');
    return suggestionsOf(this.#queue.accept(edits, { occasion: 'accept-all' }));
  }

  /** Rejects all pending suggestions, and returns them. */
  rejectAll(): Suggestion[] {
    return suggestionsOf(this.#queue.reject(this.#queue.entries('pending')));
  }

  /** Empties the queue, and what the browser has stored of it. A shared ledger keeps its records. */
  async clearSuggestions(): Promise<void> {
    const [{ persistence }, queue] = [this.#review, this.#queue];
    queue.remove(queue.findings());
    if (persistence) await persistence.local.clear();
    else queue.remove(queue.records());
  }

  /** Changes are saved automatically. This resolves once they are saved, and rejects if storage fails. */
  async saveSuggestionLedger(): Promise<void> {
    this.#review.queue.suggestMode?.flush();
    void this.#review.useKey();
    await this.#review.persistence?.sync('save');
  }

  /** Reads the stored queue again, and resolves to all suggestions. */
  async loadSuggestionLedger(): Promise<Suggestion[]> {
    void this.#review.useKey();
    await this.#review.persistence?.sync('load');
    return this.getSuggestions('all');
  }

  /** The queue, brought up to date with everything typed in suggest mode. */
  get #queue() {
    this.#review.queue.suggestMode?.flush();
    return this.#review.queue;
  }
}

/** `editor.review`: suggestions and comments, with or without AI. */
export class ReviewApi extends QueueApi {
  readonly #review: Review;
  readonly #suggestValue: ReviewApi['suggestValue'];

  /** @internal */
  constructor(review: Review, drawer: DrawerSwitch, suggestValue: ReviewApi['suggestValue']) {
    super(review, drawer, 'person');
    [this.#review, this.#suggestValue] = [review, suggestValue];
  }

  /** Leaves the document as it is, and resolves to a suggestion for each place where `value` differs from it. */
  suggestValue(value: string, options?: SuggestValueOptions): Promise<Suggestion[]> {
    return this.#suggestValue(value, options);
  }

  addComment(comment: NewComment): Suggestion {
    const quote = quoteIn(comment, 'addComment');
    return add(this.#review, (blocks) => placeChange(blocks, rangesOfQuote(blocks, quote)), {
      actionId: 'comment',
      origin: 'person',
      comment: checkedComment(comment.text),
    });
  }

  /** Returns the suggestion or comment, with the new reply last in its `replies`. */
  reply(id: string, text: string): Suggestion {
    const entry = entryIn(this.#review, id);
    this.#review.queue.reply(entry, text);
    return suggestionsOf([entry])[0]!;
  }

  /**
   * Makes a rejected suggestion or a resolved comment pending again, and likewise an edit that was accepted elsewhere
   * but is not applied to this document. Returns false for any other suggestion.
   */
  reopen(id: string): boolean {
    return this.#review.queue.reopen([entryIn(this.#review, id)]).length > 0;
  }
}
