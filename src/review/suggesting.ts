import { type Change, track } from '../edits/changes/change.js';
import { compare } from '../edits/compare/compare.js';
import { type Extent, extentOf, matchIds } from '../edits/compare/extent.js';
import type { Difference, Sandbox } from '../edits/compare/original.js';

import type { OpenDocument } from '../edits/open-document.js';
import { newId } from '../protocol/ids.js';
import type { Suggestion } from '../protocol/types.js';
import type { SuggestMode } from './queue/entries.js';
import { NO_CHANGE, type QueueEntry, isDecided, liveChangeOf, newEntry, obstacleTo } from './queue/entry.js';
import type { SuggestionQueue } from './queue/queue.js';

const ORIGIN = { actionId: 'typed', origin: 'person' } as const;
/**
 * Typed suggestions are written to the queue once typing has paused for `PAUSE` milliseconds, and at least
 * every `LONGEST_WAIT` milliseconds while typing goes on.
 */
const [PAUSE, LONGEST_WAIT] = [400, 5000];

/** One difference between the original and the editor's content, with the suggestion that stands for it. */
interface ShownDifference extends Difference {
  /** The change as JSON, for telling cheaply whether it has changed. */
  json: string;
  suggestion: Suggestion;
}

/**
 * Suggest mode. The editor runs in a sandbox, where it shows the document with the user's own suggestions
 * applied and edits as usual. After each edit the sandbox is compared with the original document, and each
 * difference becomes one suggestion in the queue.
 */
export class Suggesting implements SuggestMode {
  /** The copy of the document that edits are compared with. It is undefined while the sandbox is closed. */
  #original: ReturnType<Sandbox['open']> | undefined;
  /** The differences that the editor shows now, by suggestion id. */
  #shown = new Map<string, ShownDifference>();
  /** The JSON of each suggestion's change as last written to the queue, by id. */
  readonly #saved = new Map<string, string>();
  /**
   * Where each suggestion is or last was, by id. Those that were undone stay here, so that redo restores their
   * ids.
   */
  #extents = new Map<string, Extent>();
  /**
   * The changes of the user's open suggestions as this class last read or wrote them, by id. If the queue comes
   * to differ from these, the suggestions were changed elsewhere, and the sandbox is rebuilt.
   */
  readonly #expected = new Map<string, Change>();
  readonly #unsubscribe: () => void;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #unsavedSince: number | undefined;
  #isCheckDue = false;
  #isStopped = false;

  constructor(
    private readonly queue: SuggestionQueue,
    private readonly document: OpenDocument,
    private readonly sandbox: Sandbox,
  ) {
    sandbox.listener = {
      edited: () => this.#edited(),
      replacing: () => this.#closeSandbox(),
      replaced: () => this.#openSandbox(),
      blurred: () => queueMicrotask(() => this.flush()),
    };
    this.#unsubscribe = queue.subscribe(() => this.#followQueueSoon());
    this.#openSandbox();
  }

  shows({ suggestion }: QueueEntry): boolean {
    return this.#shown.has(suggestion.id) || this.#saved.has(suggestion.id);
  }

  /**
   * Writes the current differences to the queue: adds new ones, updates changed ones and withdraws vanished
   * ones.
   */
  flush(): void {
    const { queue } = this;
    const original = this.#original;
    if (!original || this.#unsavedSince === undefined) return;
    clearTimeout(this.#timer);
    this.#unsavedSince = undefined;
    const isRewritable = (entry?: QueueEntry): entry is QueueEntry =>
      !!entry && (!isDecided(entry) || !!entry.suggestion.withdrawn);
    queue.batch(() => {
      for (const id of [...this.#saved.keys()]) {
        if (this.#shown.has(id)) continue;
        const entry = queue.find(id);
        for (const map of [this.#saved, this.#expected]) map.delete(id);
        if (entry && !isDecided(entry)) queue.withdraw(entry);
      }
      for (const [shownId, { change, json }] of [...this.#shown]) {
        if (this.#saved.get(shownId) === json) continue;
        const [entry, live] = [queue.find(shownId), track(change, original)];
        // If someone decided the suggestion while the user was still adding to it, the typing becomes a new
        // one.
        const id = entry && !isRewritable(entry) ? this.#giveNewId(shownId) : shownId;
        this.#saved.set(id, json);
        this.#expected.set(id, change);
        if (isRewritable(entry)) queue.rewrite(entry, live);
        else queue.addTyped(live, { ...ORIGIN, id });
      }
      queue.updateAnchors();
    });
  }

  outsideSandbox<Result>(work: () => Result): Result {
    const restoreCaret = this.sandbox.saveCaret();
    this.#closeSandbox();
    try {
      return work();
    } finally {
      this.#openSandbox();
      restoreCaret();
    }
  }

  /**
   * Ends suggest mode. If the editor is not healthy, the typing is saved to the queue but the editor is not
   * touched.
   */
  stop(isHealthy = true): void {
    this.#isStopped = true;
    this.#unsubscribe();
    this.sandbox.listener = undefined;
    if (isHealthy) return this.#closeSandbox();
    this.flush();
    this.#original = this.queue.suggestMode = undefined;
  }

  /** The undecided suggestions that this user typed and may still change. */
  #ownSuggestions(): QueueEntry[] {
    const { permissions } = this.queue;
    return this.queue
      .entries()
      .filter(
        (entry) =>
          entry.suggestion.actionId === ORIGIN.actionId && !isDecided(entry) && permissions.mayRewrite(entry),
      );
  }

  /**
   * Opens the sandbox and applies the user's own suggestions in it, so that they can be edited like ordinary
   * text.
   */
  #openSandbox(): void {
    if (this.#original || this.#isStopped) return;
    const { queue, sandbox } = this;
    const { reader, writer, view } = this.document;
    const ownEntries = this.#ownSuggestions();
    const fitting = ownEntries.filter((entry) => !obstacleTo(entry, reader.schema));
    view.hide(fitting.map(({ suggestion }) => suggestion.id));
    queue.updateAnchors();
    queue.updatePositions();
    const original = (this.#original = sandbox.open());
    queue.suggestMode = this;
    for (const { suggestion, change } of ownEntries) this.#expected.set(suggestion.id, change);
    const placesOf = (entry: QueueEntry) =>
      liveChangeOf(entry)!.ranges.map((range) => {
        const { element, from, to } = range.locateLoosely()!;
        return { block: original.indexOf(original.copyOf(element)!), from, to };
      });
    const extents = fitting.map((entry) => extentOf(entry.change, placesOf(entry)));
    sandbox.withoutUndo(() =>
      fitting.forEach((entry, at) => {
        // Two suggestions typed in different tabs can overlap. Once the first is applied, the second no longer
        // fits.
        if (obstacleTo(entry, reader.schema)) return;
        this.#extents.set(entry.suggestion.id, extents[at]!);
        this.#saved.set(entry.suggestion.id, JSON.stringify(entry.change));
        writer.apply(liveChangeOf(entry)!);
      }),
    );
    // Applying the suggestions has triggered a comparison. If that found the same suggestions again, they count
    // as saved, so that merely entering suggest mode does not rewrite them.
    const ids = [...this.#shown.keys()];
    if (ids.length === this.#saved.size && ids.every((id) => this.#saved.has(id)))
      for (const [id, { json }] of this.#shown) this.#saved.set(id, json);
    else this.#unsavedSince = Date.now();
    this.flush();
    queue.refresh(fitting);
  }

  /** Saves what was typed, then closes the sandbox, so that the editor shows the original document again. */
  #closeSandbox(): void {
    if (!this.#original) return;
    const { queue } = this;
    this.flush();
    this.document.view.hide([...this.#shown.keys()]);
    this.#original = undefined;
    this.sandbox.close();
    queue.suggestMode = undefined;
    for (const map of [this.#shown, this.#saved, this.#extents, this.#expected]) map.clear();
    queue.refresh(queue.entries().filter((entry) => !isDecided(entry)));
  }

  /**
   * Compares the sandbox with the original after an edit, draws the differences and schedules a write to the
   * queue.
   */
  #edited(): void {
    if (!this.#original) return;
    const differences = compare(this.#original);
    const extents = differences.map(({ change }) => extentOf(change));
    const ids = matchIds(extents, this.#extents).map((id) => id ?? newId());
    const before = this.#shown;
    this.#shown = new Map(
      differences.map(({ change, drawings }, at) => {
        const [id, json] = [ids[at]!, JSON.stringify(change)];
        const previous = before.get(id);
        // An unchanged difference keeps its `change` object, which tells the view that it need not be drawn
        // again.
        return [
          id,
          {
            change: previous?.json === json ? previous.change : change,
            json,
            drawings,
            suggestion: this.#suggestionOf(id),
          },
        ];
      }),
    );
    const gone = [...this.#extents].filter(([id]) => !this.#shown.has(id));
    this.#extents = new Map([...ids.map((id, at) => [id, extents[at]!] as const), ...gone]);
    this.document.view.update(
      Array.from(this.#shown.values(), (shown) => ({ ...shown, ranges: [] })),
      [...before.keys()].filter((id) => !this.#shown.has(id)),
    );
    clearTimeout(this.#timer);
    const waited = Date.now() - (this.#unsavedSince ??= Date.now());
    this.#timer = setTimeout(() => this.flush(), Math.min(PAUSE, LONGEST_WAIT - waited));
  }

  /**
   * The suggestion with this id. If it has not been written to the queue yet, a placeholder that names its
   * author.
   */
  #suggestionOf(id: string): Suggestion {
    const origin = { ...ORIGIN, id, author: this.queue.permissions.name };
    return (this.queue.find(id) ?? this.#shown.get(id) ?? newEntry({ change: NO_CHANGE, ranges: [] }, origin))
      .suggestion;
  }

  /** Moves a shown difference to a fresh id, and returns that id. */
  #giveNewId(old: string): string {
    const id = newId();
    this.#shown.set(id, this.#shown.get(old)!);
    this.#extents.set(id, this.#extents.get(old)!);
    for (const map of [this.#shown, this.#extents, this.#saved]) map.delete(old);
    this.document.view.hide([old]);
    return id;
  }

  #followQueueSoon(): void {
    if (this.#isCheckDue) return;
    this.#isCheckDue = true;
    queueMicrotask(() => this.#followQueue());
  }

  /**
   * Rebuilds the sandbox if the user's suggestions were changed elsewhere: in the drawer, in another tab or by
   * a colleague. While an input method is composing, the check waits.
   */
  #followQueue(): void {
    if (this.#original && this.sandbox.isComposing) return void setTimeout(() => this.#followQueue(), PAUSE);
    this.#isCheckDue = false;
    if (!this.#original) return;
    const ownEntries = this.#ownSuggestions();
    const isExpected = ({ suggestion, change }: QueueEntry) => {
      const expected = this.#expected.get(suggestion.id);
      return expected === change || JSON.stringify(expected) === JSON.stringify(change);
    };
    if (ownEntries.length !== this.#expected.size || !ownEntries.every(isExpected))
      return this.outsideSandbox(() => {});
    // A suggestion's balloon shows its text and replies, so previews whose suggestion has changed are shown
    // again.
    const changed = [...this.#shown].filter(([id, { suggestion }]) => suggestion !== this.#suggestionOf(id));
    for (const [id, shown] of changed) shown.suggestion = this.#suggestionOf(id);
    this.document.view.show(changed.map(([, shown]) => ({ ...shown, ranges: [] })));
  }
}
