import type { Change, LiveChange } from '../../edits/changes/change.js';
import { kindOf } from '../../edits/changes/kinds.js';
import { type TrackedRange, positionOf } from '../../edits/document/tracked-range.js';
import type { OpenDocument, UndoStep } from '../../edits/open-document.js';
import { canReword, withText } from '../../edits/reply/reword.js';
import { RteError } from '../../protocol/errors.js';
import { modeOf } from '../../protocol/modes/index.js';
import { Observable } from '../../protocol/observable.js';
import type { SuggestionStatus } from '../../protocol/types.js';
import type { ReviewHost } from '../host.js';
import { type Acceptance, applyApproved, approve, checkpointBefore } from './acceptance.js';
import { AddedText, attach, takeAnchors, untrack } from './anchoring.js';
import { draw, hideBefore, reassess } from './display.js';
import {
  type Origin,
  type QueueEntry,
  type StoredSuggestion,
  byPosition,
  describe,
  isDecided,
  liveChangeOf,
  newEntry,
  obstacleTo,
  withStatus,
} from './entry.js';
import { OverlapIndex } from './overlap-index.js';

export interface Accepting {
  step?: UndoStep;
  /** Why a revision is saved first. One is anyway before several edits. */
  occasion?: 'accept-all' | 'replace-document';
}

/** What storage needs to hear. */
export interface QueueListener {
  /** Added, decided, reopened or edited here. */
  changed(entries: QueueEntry[]): void;
  /** Only their anchors differ. */
  moved(entries: QueueEntry[]): void;
}

/**
 * The suggestions of one document. Only decisions are state: whether an undecided one is pending or outdated
 * follows from the text, so undo and a document that arrives late need no special case.
 */
export class SuggestionQueue extends Observable {
  listener: QueueListener | undefined;
  readonly #entries = new Map<string, QueueEntry>();
  readonly #acceptedIn = new WeakMap<UndoStep, QueueEntry[]>();
  readonly #addedText = new AddedText();
  readonly #hidden: QueueEntry[] = [];
  #document: OpenDocument | undefined;
  /** Within a batch: the entries to look at again, those to report, and those to listener. */
  #batch: { stale: Set<QueueEntry>; changed: Set<QueueEntry>; decided: Set<QueueEntry> } | undefined;

  constructor(private readonly host: ReviewHost) {
    super();
  }

  find(id: string): QueueEntry | undefined {
    return this.#entries.get(id);
  }

  /** In the order they were added. */
  entries(status: SuggestionStatus | 'all' = 'all'): QueueEntry[] {
    const all = [...this.#entries.values()];
    return status === 'all' ? all : all.filter(({ suggestion }) => suggestion.status === status);
  }

  inDocumentOrder(status: SuggestionStatus | 'all'): QueueEntry[] {
    const entries = this.entries(status);
    for (const entry of entries) {
      const range = liveChangeOf(entry)?.ranges[0];
      const position = range && positionOf(range);
      // Words that are gone no longer have an offset in their block.
      if (position)
        entry.position = position.at(-1) ? position : position.with(-1, entry.position.at(-1) ?? 0);
    }
    return entries.sort(byPosition);
  }

  /** Whether it was accepted in another copy of the document, and its old words are still in this one. */
  isUnapplied(entry: QueueEntry): boolean {
    const { spans, edits } = entry.change;
    const canTell =
      spans.some((span) => !span.loose) || (edits.length > 0 && edits.every((edit) => kindOf(edit).isDone));
    return (
      entry.suggestion.status === 'accepted' &&
      canTell &&
      !entry.isApplied &&
      !obstacleTo(entry, this.#document?.reader.schema)
    );
  }

  /** Runs `work`, then draws and reports all that it changed at once. */
  batch<Result>(work: () => Result): Result {
    if (this.#batch) return work();
    const batch = (this.#batch = {
      stale: new Set<QueueEntry>(),
      changed: new Set<QueueEntry>(),
      decided: new Set<QueueEntry>(),
    });
    try {
      return work();
    } finally {
      for (const entry of this.#hidden.splice(0)) batch.stale.add(entry);
      // Drawing lets the editor settle, which may report further edits.
      while (this.#document && batch.stale.size) {
        const stale = [...batch.stale].filter((entry) => this.find(entry.suggestion.id) === entry);
        batch.stale.clear();
        for (const entry of reassess(stale, this.#document.reader.schema)) batch.changed.add(entry);
        draw(stale, this.#document.view);
      }
      this.#batch = undefined;
      if (batch.decided.size) this.listener?.changed([...batch.decided]);
      if (batch.changed.size) {
        this.notify();
        const suggestions = structuredClone([...batch.changed].map((entry) => entry.suggestion));
        this.host.emit('ai-suggestions-change', { suggestions });
      }
    }
  }

  /** Queues changes. One that is already pending is not queued twice. */
  add(changes: LiveChange[], origin: Origin): QueueEntry[] {
    const added = changes.map((change) => newEntry(change, origin));
    const texts = new Set(added.map(({ suggestion }) => suggestion.text));
    const alike = new OverlapIndex(
      this.entries('pending').filter(({ suggestion }) => texts.has(suggestion.text)),
    );
    return this.batch(() =>
      added.map((entry) => {
        const twin = alike.twinOf(entry);
        if (twin) untrack(entry);
        return twin ?? this.#put(entry, true);
      }),
    );
  }

  /** Applies the entries as one undo step, and returns those that were applied. A comment is resolved. */
  accept(entries: QueueEntry[], { step, occasion }: Accepting = {}): QueueEntry[] {
    const document = this.#document;
    const open = entries.filter((entry) => entry.suggestion.status === 'pending' || this.isUnapplied(entry));
    if (!document || !open.length) return [];
    if (document.writer.isReadOnly && open.some(({ suggestion }) => suggestion.kind === 'edit')) {
      throw new RteError(
        'read-only',
        'The editor is read-only, so nothing was applied. The suggestion is stored.',
      );
    }
    return this.batch(() => {
      const acceptances = approve(open, this.entries('pending'), this.host);
      const made = new Map<Acceptance, Change>();
      // Afterwards their words are gone, and a copy of the document that still has them could not be told.
      this.noteAnchors(open);
      checkpointBefore(acceptances, occasion, this.host);
      this.#hideFor(acceptances.map(({ entry }) => entry));
      step ??= document.writer.newUndoStep();
      document.writer.transact(step, () => {
        for (const acceptance of acceptances) {
          const change = applyApproved(acceptance, document);
          if (change) made.set(acceptance, change);
        }
        // Only now, so that a crash halfway through leaves every suggestion pending.
        for (const [{ entry, text, rivals }, change] of made) {
          if (text !== entry.suggestion.text) this.#reword(entry, change);
          for (const rival of rivals) this.#batch?.stale.add(Object.assign(rival, { overlappedBy: entry }));
          // "Apply here" follows someone's decision, and is not a new one.
          if (isDecided(entry)) this.#put(Object.assign(entry, { isApplied: true, isFollowed: true }), false);
          else this.#decide(entry, 'accepted');
        }
      });
      const accepted = Array.from(made.keys(), ({ entry }) => entry);
      const edits = accepted.filter(({ suggestion }) => suggestion.kind === 'edit');
      this.#acceptedIn.set(step, [...(this.#acceptedIn.get(step) ?? []), ...edits]);
      return accepted;
    });
  }

  reject(entries: QueueEntry[]): QueueEntry[] {
    const open = entries.filter((entry) => !isDecided(entry));
    this.batch(() => open.forEach((entry) => this.#decide(entry, 'rejected')));
    return open;
  }

  /** An accepted edit that is in the text cannot be reopened: it can only be undone. */
  canReopen(entry: QueueEntry): boolean {
    const { status, kind } = entry.suggestion;
    return (
      status === 'rejected' || (status === 'accepted' && (kind === 'comment' || this.isUnapplied(entry)))
    );
  }

  reopen(entries: QueueEntry[]): void {
    this.batch(() =>
      entries.filter((entry) => this.canReopen(entry)).forEach((entry) => this.#decide(entry, 'pending')),
    );
  }

  /** Changes the words that a pending edit proposes. */
  edit(entry: QueueEntry, text: string): void {
    if (entry.suggestion.status !== 'pending' || text === entry.suggestion.text || !canReword(entry.change))
      return;
    this.batch(() => {
      this.#reword(entry, withText(liveChangeOf(entry)!, text));
      this.#decide(entry, 'pending');
    });
  }

  remove(entries: QueueEntry[]): void {
    if (!entries.length) return;
    for (const entry of entries) {
      untrack(entry);
      this.#entries.delete(entry.suggestion.id);
    }
    this.#document?.view.hide(entries.map(({ suggestion }) => suggestion.id));
    this.notify();
    this.host.emit('ai-suggestions-change', { suggestions: [] });
  }

  /** Takes in what was stored, here or in another tab. Of two versions of a suggestion the later wins. */
  merge(records: StoredSuggestion[]): void {
    this.batch(() => {
      const added = records.flatMap((record): QueueEntry[] => {
        const known = this.find(record.suggestion.id);
        if (!known) return [this.#put({ ...record, ranges: 'missing' }, false)];
        const { suggestion, change, changedAt, shared } = record;
        if (changedAt > known.changedAt)
          this.#put(Object.assign(known, { suggestion, change, changedAt, shared }), false);
        else if (changedAt === known.changedAt && shared && shared.revision > (known.shared?.revision ?? 0))
          known.shared = shared;
        return [];
      });
      if (this.#document) attach(added, this.#document.reader);
    });
  }

  /** Finds the suggestions in a new editor, or in new content. */
  attachTo(document: OpenDocument): void {
    const entries = this.entries();
    this.#document = document;
    this.batch(() => {
      for (const entry of entries) {
        untrack(entry);
        Object.assign(entry, { overlappedBy: undefined, isApplied: false });
        this.#batch!.stale.add(entry);
      }
      attach(entries, document.reader);
    });
  }

  /** The editor is going away. The suggestions keep their status until there is another. */
  detach(isSound: boolean): void {
    if (isSound) this.noteAnchors();
    this.#document = undefined;
    for (const entry of this.entries()) untrack(entry);
  }

  noteAnchors(entries = this.entries()): void {
    const moved = this.#document
      ? takeAnchors(
          entries.filter((entry) => !entry.isApplied),
          this.#document.reader,
        )
      : [];
    if (moved.length) this.listener?.moved(moved);
  }

  /** Work for a pause in typing: text that was cut may have been pasted back, and anchors have moved. */
  settle(): void {
    const document = this.#document;
    if (!document) return;
    const isLost = (entry: QueueEntry) =>
      !liveChangeOf(entry) || entry.suggestion.outdatedBecause === 'missing';
    const returning = this.#addedText.among(this.entries('outdated').filter(isLost), document.reader);
    this.batch(() => {
      attach(returning, document.reader);
      for (const entry of returning) this.#batch!.stale.add(entry);
    });
    this.noteAnchors();
  }

  edited(isAffected: (range: TrackedRange) => boolean): void {
    this.batch(() => {
      for (const entry of this.#entries.values()) {
        if (!isDecided(entry) && liveChangeOf(entry)?.ranges.some(isAffected)) this.#batch!.stale.add(entry);
      }
    });
  }

  reverting(step: UndoStep): void {
    this.#hideFor(this.#acceptedIn.get(step) ?? []);
  }

  reverted(step: UndoStep, isUndone: boolean): void {
    this.batch(() => {
      for (const entry of this.#acceptedIn.get(step) ?? []) {
        if (!this.find(entry.suggestion.id)) continue;
        // Undo takes back our edit, but not a decision that someone else made.
        const isTheirs = entry.isFollowed ?? (isUndone && entry.suggestion.status === 'rejected');
        if (isTheirs) this.#put(Object.assign(entry, { isApplied: !isUndone, isFollowed: true }), false);
        else this.#decide(entry, isUndone ? 'pending' : 'accepted');
      }
    });
  }

  #hideFor(edits: QueueEntry[]): void {
    if (this.#document)
      this.#hidden.push(...hideBefore(edits, () => this.entries('pending'), this.#document.view));
  }

  #put(entry: QueueEntry, isOurs: boolean): QueueEntry {
    const { stale, changed, decided } = this.#batch!;
    this.#entries.set(entry.suggestion.id, entry);
    for (const set of isOurs ? [stale, changed, decided] : [stale, changed]) set.add(entry);
    return entry;
  }

  #reword(entry: QueueEntry, change: Change): void {
    // Version 1 of the stored format did not say which changes are translations.
    entry.change = modeOf(entry.suggestion.actionId)?.translates ? { ...change, translated: true } : change;
    entry.suggestion = { ...entry.suggestion };
    delete entry.suggestion.summary;
    Object.assign(entry.suggestion, describe(entry.change));
  }

  #decide(entry: QueueEntry, status: 'pending' | 'accepted' | 'rejected'): void {
    const { userName } = this.host.element;
    const decision = { decidedAt: new Date().toISOString(), ...(userName && { decidedBy: userName }) };
    entry.suggestion = withStatus(entry.suggestion, { status, ...(status !== 'pending' && decision) });
    entry.changedAt = Math.max(Date.now(), entry.changedAt + 1);
    [entry.isApplied, entry.isFollowed] = [status === 'accepted', undefined];
    this.batch(() => this.#put(entry, true));
  }
}
