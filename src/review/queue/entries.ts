import type { Change } from '../../edits/changes/change.js';
import { type TrackedRange, positionOf } from '../../edits/document/tracked-range.js';
import type { OpenDocument } from '../../edits/open-document.js';
import { isLive } from '../../protocol/live.js';
import { Observable } from '../../protocol/observable.js';
import type { SuggestionStatus, Warning } from '../../protocol/types.js';
import type { ReviewHost } from '../host.js';
import { Permissions, type Viewer } from '../permissions.js';
import { AddedText, attach, takeAnchors, untrack } from './anchoring.js';
import { draw, reassess } from './display.js';
import {
  type QueueEntry,
  type StoredSuggestion,
  type SuggestionRecord,
  byPosition,
  isDecided,
  isListed,
  liveChangeOf,
} from './entry.js';
import { Threads } from './threads.js';

/** What storage needs to hear. */
export interface QueueListener {
  /** Added, decided, reopened or edited here. */
  changed(entries: QueueEntry[]): void;
  /** Only their anchors differ. */
  moved(entries: QueueEntry[]): void;
}

/** Suggest mode, in which the editor shows the person's own suggestions as if they were made. */
export interface Typing {
  shows(entry: QueueEntry): boolean;
  /** Brings the queue up to date with what was typed. */
  flush(): void;
  /** Runs `work` on the document itself, with those suggestions taken out. */
  aside<Result>(work: () => Result): Result;
}

/** The entries of a queue, kept in their places in the document. Deciding on them is left to `SuggestionQueue`. */
export class QueueEntries extends Observable {
  listener: QueueListener | undefined;
  typing: Typing | undefined;
  readonly permissions: Permissions;
  protected document: OpenDocument | undefined;
  readonly #records = new Map<string, QueueEntry>();
  readonly #threads = new Threads();
  readonly #addedText = new AddedText();
  #styleWarner: ((change: Change) => Warning[]) | undefined;
  /** Within a batch: the entries to look at again, those to report, and those to store. */
  #batch: Record<'stale' | 'changed' | 'ours', Set<QueueEntry>> | undefined;

  constructor(protected readonly host: ReviewHost) {
    super();
    this.permissions = new Permissions(host.element);
  }

  find(id: string): QueueEntry | undefined {
    return this.#records.get(id);
  }

  /** All that is stored: the entries, their replies, and what was withdrawn. */
  records(): QueueEntry[] {
    return [...this.#records.values()].filter((entry) => !isLive(entry));
  }

  /** Those of live checking, which are not stored. */
  findings(): QueueEntry[] {
    return [...this.#records.values()].filter(isLive);
  }

  /** In the order they were added. */
  entries(status: SuggestionStatus | 'all' = 'all'): QueueEntry[] {
    return [...this.#records.values()].filter(
      (entry) => (status === 'all' || entry.suggestion.status === status) && isListed(entry),
    );
  }

  inDocumentOrder(status: SuggestionStatus | 'all'): QueueEntry[] {
    const entries = this.entries(status);
    // A held document does not change, so only new entries lack their position.
    const isHeld = this.document?.reader.isHeld;
    if (isHeld) this.noteAnchors();
    this.notePositions(isHeld ? entries.filter(isLive) : entries);
    return entries.sort(byPosition);
  }

  notePositions(entries = this.entries()): void {
    for (const entry of entries) {
      const range = liveChangeOf(entry)?.ranges[0];
      const position = range && positionOf(range);
      // Words that are gone no longer have an offset in their block.
      if (position)
        entry.position = position.at(-1) ? position : position.with(-1, entry.position.at(-1) ?? 0);
    }
  }

  /** Runs `work`, then draws and reports all that it changed at once. */
  batch<Result>(work: () => Result): Result {
    if (this.#batch) return work();
    const set = () => new Set<QueueEntry>();
    const batch = (this.#batch = { stale: set(), changed: set(), ours: set() });
    try {
      return work();
    } finally {
      // Drawing lets the editor settle, which may report further edits.
      while (this.document && batch.stale.size) {
        const stale = [...batch.stale].filter(
          (entry) => this.find(entry.suggestion.id) === entry && !this.typing?.shows(entry),
        );
        batch.stale.clear();
        for (const entry of reassess(stale, this.document.reader)) batch.changed.add(entry);
        draw(stale, this.document);
      }
      this.#batch = undefined;
      if (batch.ours.size) this.listener?.changed([...batch.ours]);
      if (batch.changed.size) {
        this.notify();
        const suggestions = [...batch.changed].filter(isListed).map((entry) => entry.suggestion);
        this.host.emit('ai-suggestions-change', { suggestions: structuredClone(suggestions) });
      }
    }
  }

  setViewer(viewer: Viewer | undefined): void {
    if (JSON.stringify(viewer) === JSON.stringify(this.permissions.viewer)) return;
    this.permissions.viewer = viewer;
    this.notify();
  }

  /** From now on, and for those that are here, this decides which edits go against the style guide. */
  setStyleWarner(warner: ((change: Change) => Warning[]) | undefined): void {
    this.#styleWarner = warner;
    const changed = this.entries().filter((entry) => this.#warnOfStyle(entry));
    this.batch(() => changed.forEach((entry) => this.put(entry, false)));
  }

  /** Takes the server's word for who wrote or decided something of ours. */
  stamp(entry: QueueEntry, record: SuggestionRecord): void {
    const isDecision = record.status === entry.suggestion.status;
    const names = (['author', 'authorId', 'addedBy', 'decidedBy'] as const).filter(
      (name) =>
        typeof record[name] === 'string' &&
        record[name] !== entry.suggestion[name] &&
        (name !== 'decidedBy' || isDecision),
    );
    if (!names.length) return;
    entry.suggestion = {
      ...entry.suggestion,
      ...Object.fromEntries(names.map((name) => [name, record[name]])),
    };
    this.batch(() => this.put(entry, false));
  }

  remove(entries: QueueEntry[]): void {
    if (!entries.length) return;
    for (const entry of entries) {
      untrack(entry);
      this.#threads.delete(entry);
      this.#records.delete(entry.suggestion.id);
    }
    this.document?.view.hide(entries.map(({ suggestion }) => suggestion.id));
    this.notify();
    this.host.emit('ai-suggestions-change', { suggestions: [] });
  }

  /** Takes in what was stored, here or in another tab. Of two versions of a suggestion the later wins. */
  merge(records: StoredSuggestion[]): void {
    this.batch(() => {
      const unplaced = records.flatMap((record): QueueEntry[] => {
        const known = this.find(record.suggestion.id);
        if (!known) return [this.put({ ...record, ranges: 'missing' }, false)];
        const { suggestion, change, changedAt, shared, anchors } = record;
        if (changedAt === known.changedAt && shared && shared.revision > (known.shared?.revision ?? 0))
          known.shared = shared;
        if (changedAt <= known.changedAt) return [];
        // Its author has typed on, so it is about other words.
        const hasMoved = JSON.stringify(change.spans) !== JSON.stringify(known.change.spans);
        if (hasMoved) untrack(Object.assign(known, { anchors, overlappedBy: undefined }));
        this.put(Object.assign(known, { suggestion, change, changedAt, shared }), false);
        return hasMoved ? [known] : [];
      });
      if (this.document) attach(unplaced.filter(isListed), this.document.reader);
    });
  }

  /** Finds the suggestions in a new editor, or in new content. */
  attachTo(document: OpenDocument): void {
    const entries = this.entries();
    this.document = document;
    this.batch(() => {
      for (const entry of entries)
        untrack(Object.assign(entry, { overlappedBy: undefined, isApplied: false }));
      this.refresh(entries);
      attach(entries, document.reader);
    });
  }

  /** The editor is going away. The suggestions keep their status until there is another. */
  detach(isSound: boolean): void {
    if (isSound) this.noteAnchors();
    this.document = undefined;
    for (const entry of this.entries()) untrack(entry);
  }

  noteAnchors(entries = this.entries()): void {
    const open = entries.filter((entry) => !entry.isApplied && !isLive(entry));
    const moved = this.document ? takeAnchors(open, this.document.reader) : [];
    if (moved.length) this.listener?.moved(moved);
  }

  /** Work for a pause in typing: text that was cut may have been pasted back, and anchors have moved. */
  settle(): void {
    const { document } = this;
    if (!document || this.typing) return;
    const isLost = (entry: QueueEntry) =>
      !liveChangeOf(entry) || entry.suggestion.outdatedBecause === 'missing';
    const returning = this.#addedText.among(this.entries('outdated').filter(isLost), document.reader);
    attach(returning, document.reader);
    this.refresh(returning);
    this.noteAnchors();
  }

  edited(isAffected: (range: TrackedRange) => boolean): void {
    this.refresh(
      [...this.#records.values()].filter(
        (entry) => !isDecided(entry) && liveChangeOf(entry)?.ranges.some(isAffected),
      ),
    );
  }

  /** Has these looked at and drawn again. */
  refresh(entries: QueueEntry[]): void {
    this.batch(() => entries.forEach((entry) => this.#batch!.stale.add(entry)));
  }

  /** Returns whether that changed its warnings. */
  #warnOfStyle(entry: QueueEntry): boolean {
    const { suggestion, change } = entry;
    if (suggestion.kind !== 'edit' || isDecided(entry)) return false;
    const others = suggestion.warnings.filter(({ code }) => code !== 'style-guide');
    const warnings = [...others, ...(this.#styleWarner?.(change) ?? [])];
    if (JSON.stringify(warnings) === JSON.stringify(suggestion.warnings)) return false;
    entry.suggestion = { ...suggestion, warnings };
    return true;
  }

  /** Only within a batch. What `isOurs` was done here, and has to be stored. */
  protected put(entry: QueueEntry, isOurs: boolean): QueueEntry {
    const { stale, changed, ours } = this.#batch!;
    const { id, replyTo, origin = 'ai' } = entry.suggestion;
    this.#records.set(id, entry);
    if (isOurs && !isLive(entry)) ours.add(entry);
    if (replyTo) {
      this.#threads.add(entry);
      const head = this.find(replyTo);
      if (head && !head.suggestion.replyTo) this.put(head, false);
    } else {
      entry.suggestion = { ...entry.suggestion, origin, replies: this.#threads.repliesTo(id) };
      if (this.#styleWarner) this.#warnOfStyle(entry);
      for (const set of [stale, changed]) set.add(entry);
    }
    return entry;
  }
}
