import { type Change, track } from '../edits/changes/change.js';
import { compare } from '../edits/compare/compare.js';
import { type Footprint, footprintOf, recognise } from '../edits/compare/footprint.js';
import type { Difference, Scratchpad } from '../edits/compare/original.js';

import type { OpenDocument } from '../edits/open-document.js';
import { newId } from '../protocol/ids.js';
import type { Suggestion } from '../protocol/types.js';
import type { Typing } from './queue/entries.js';
import { NO_CHANGE, type QueueEntry, isDecided, liveChangeOf, newEntry, obstacleTo } from './queue/entry.js';
import type { SuggestionQueue } from './queue/queue.js';

const ORIGIN = { actionId: 'typed', origin: 'person' } as const;
/** How long typing must pause before it goes into the queue, and how long it can go on without. */
const [PAUSE, LONGEST_WAIT] = [400, 5000];

interface Shown extends Difference {
  json: string;
  suggestion: Suggestion;
}

/**
 * Suggest mode. The editor shows the document with the person's own suggestions made, and edits as it always does.
 * After each edit it is compared with the document, and each difference is one suggestion.
 */
export class Suggesting implements Typing {
  #original: ReturnType<Scratchpad['hold']> | undefined;
  /** By id, the differences as they are now. */
  #shown = new Map<string, Shown>();
  /** Those that they were, when the queue last heard of them. */
  readonly #saved = new Map<string, string>();
  /** Where each is or last was, so that redo brings back the same suggestion. */
  #footprints = new Map<string, Footprint>();
  /** The person's open suggestions as this has seen or written them. If the queue has others, it starts anew. */
  readonly #known = new Map<string, Change>();
  readonly #unsubscribe: () => void;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #unsavedSince: number | undefined;
  #isCheckDue = false;
  #isOver = false;

  constructor(
    private readonly queue: SuggestionQueue,
    private readonly document: OpenDocument,
    private readonly pad: Scratchpad,
  ) {
    pad.listener = {
      edited: () => this.#edited(),
      replacing: () => this.#takeOut(),
      replaced: () => this.#putIn(),
      blurred: () => queueMicrotask(() => this.flush()),
    };
    this.#unsubscribe = queue.subscribe(() => this.#checkSoon());
    this.#putIn();
  }

  shows({ suggestion }: QueueEntry): boolean {
    return this.#shown.has(suggestion.id) || this.#saved.has(suggestion.id);
  }

  flush(): void {
    const { queue } = this;
    const original = this.#original;
    if (!original || this.#unsavedSince === undefined) return;
    clearTimeout(this.#timer);
    this.#unsavedSince = undefined;
    const isOurs = (entry?: QueueEntry): entry is QueueEntry =>
      !!entry && (!isDecided(entry) || !!entry.suggestion.withdrawn);
    queue.batch(() => {
      for (const id of [...this.#saved.keys()]) {
        if (this.#shown.has(id)) continue;
        const entry = queue.find(id);
        for (const map of [this.#saved, this.#known]) map.delete(id);
        if (entry && !isDecided(entry)) queue.withdraw(entry);
      }
      for (const [known, { change, json }] of [...this.#shown]) {
        if (this.#saved.get(known) === json) continue;
        const [entry, live] = [queue.find(known), track(change, original)];
        // Someone decided it while more was typed into it, and that is a new suggestion.
        const id = entry && !isOurs(entry) ? this.#renamed(known) : known;
        this.#saved.set(id, json);
        this.#known.set(id, change);
        if (isOurs(entry)) queue.rewrite(entry, live);
        else queue.addTyped(live, { ...ORIGIN, id });
      }
      queue.noteAnchors();
    });
  }

  aside<Result>(work: () => Result): Result {
    const putCaretBack = this.pad.markCaret();
    this.#takeOut();
    try {
      return work();
    } finally {
      this.#putIn();
      putCaretBack();
    }
  }

  /** Unless the editor `isSound`, it is left as it is. */
  stop(isSound = true): void {
    this.#isOver = true;
    this.#unsubscribe();
    this.pad.listener = undefined;
    if (isSound) return this.#takeOut();
    this.flush();
    this.#original = this.queue.typing = undefined;
  }

  #own(): QueueEntry[] {
    const { permissions } = this.queue;
    return this.queue
      .entries()
      .filter(
        (entry) =>
          entry.suggestion.actionId === ORIGIN.actionId && !isDecided(entry) && permissions.mayRewrite(entry),
      );
  }

  #putIn(): void {
    if (this.#original || this.#isOver) return;
    const { queue, pad } = this;
    const { reader, writer, view } = this.document;
    const own = this.#own();
    const fitting = own.filter((entry) => !obstacleTo(entry, reader.schema));
    view.hide(fitting.map(({ suggestion }) => suggestion.id));
    queue.noteAnchors();
    queue.notePositions();
    const original = (this.#original = pad.hold());
    queue.typing = this;
    for (const { suggestion, change } of own) this.#known.set(suggestion.id, change);
    const placesOf = (entry: QueueEntry) =>
      liveChangeOf(entry)!.ranges.map((range) => {
        const { element, from, to } = range.locateLoosely()!;
        return { block: original.indexOf(original.copyOf(element)!), from, to };
      });
    const footprints = fitting.map((entry) => footprintOf(entry.change, placesOf(entry)));
    pad.prepare(() =>
      fitting.forEach((entry, at) => {
        // Two of them can be about the same words, if they were typed in two tabs.
        if (obstacleTo(entry, reader.schema)) return;
        this.#footprints.set(entry.suggestion.id, footprints[at]!);
        this.#saved.set(entry.suggestion.id, JSON.stringify(entry.change));
        writer.apply(liveChangeOf(entry)!);
      }),
    );
    // The same suggestions are written anew only once more is typed into them.
    const ids = [...this.#shown.keys()];
    if (ids.length === this.#saved.size && ids.every((id) => this.#saved.has(id)))
      for (const [id, { json }] of this.#shown) this.#saved.set(id, json);
    else this.#unsavedSince = Date.now();
    this.flush();
    queue.refresh(fitting);
  }

  #takeOut(): void {
    if (!this.#original) return;
    const { queue } = this;
    this.flush();
    this.document.view.hide([...this.#shown.keys()]);
    this.#original = undefined;
    this.pad.release();
    queue.typing = undefined;
    for (const map of [this.#shown, this.#saved, this.#footprints, this.#known]) map.clear();
    queue.refresh(queue.entries().filter((entry) => !isDecided(entry)));
  }

  #edited(): void {
    if (!this.#original) return;
    const differences = compare(this.#original);
    const footprints = differences.map(({ change }) => footprintOf(change));
    const ids = recognise(footprints, this.#footprints).map((id) => id ?? newId());
    const before = this.#shown;
    this.#shown = new Map(
      differences.map(({ change, drawings }, at) => {
        const [id, json] = [ids[at]!, JSON.stringify(change)];
        const known = before.get(id);
        // The same change is not drawn again.
        return [
          id,
          {
            change: known?.json === json ? known.change : change,
            json,
            drawings,
            suggestion: this.#suggestionOf(id),
          },
        ];
      }),
    );
    const gone = [...this.#footprints].filter(([id]) => !this.#shown.has(id));
    this.#footprints = new Map([...ids.map((id, at) => [id, footprints[at]!] as const), ...gone]);
    this.document.view.update(
      Array.from(this.#shown.values(), (shown) => ({ ...shown, ranges: [] })),
      [...before.keys()].filter((id) => !this.#shown.has(id)),
    );
    clearTimeout(this.#timer);
    const waited = Date.now() - (this.#unsavedSince ??= Date.now());
    this.#timer = setTimeout(() => this.flush(), Math.min(PAUSE, LONGEST_WAIT - waited));
  }

  /** Until it is in the queue, a stand-in with its author. */
  #suggestionOf(id: string): Suggestion {
    const origin = { ...ORIGIN, id, author: this.queue.permissions.name };
    return (this.queue.find(id) ?? this.#shown.get(id) ?? newEntry({ change: NO_CHANGE, ranges: [] }, origin))
      .suggestion;
  }

  #renamed(old: string): string {
    const id = newId();
    this.#shown.set(id, this.#shown.get(old)!);
    this.#footprints.set(id, this.#footprints.get(old)!);
    for (const map of [this.#shown, this.#footprints, this.#saved]) map.delete(old);
    this.document.view.hide([old]);
    return id;
  }

  #checkSoon(): void {
    if (this.#isCheckDue) return;
    this.#isCheckDue = true;
    queueMicrotask(() => this.#check());
  }

  /** Follows what was done to the person's suggestions elsewhere: in the drawer, in another tab, by a colleague. */
  #check(): void {
    if (this.#original && this.pad.isComposing) return void setTimeout(() => this.#check(), PAUSE);
    this.#isCheckDue = false;
    if (!this.#original) return;
    const own = this.#own();
    const isKnown = ({ suggestion, change }: QueueEntry) => {
      const known = this.#known.get(suggestion.id);
      return known === change || JSON.stringify(known) === JSON.stringify(change);
    };
    if (own.length !== this.#known.size || !own.every(isKnown)) return this.aside(() => {});
    // Their balloons tell of their words and replies.
    const changed = [...this.#shown].filter(([id, { suggestion }]) => suggestion !== this.#suggestionOf(id));
    for (const [id, shown] of changed) shown.suggestion = this.#suggestionOf(id);
    this.document.view.show(changed.map(([, shown]) => ({ ...shown, ranges: [] })));
  }
}
