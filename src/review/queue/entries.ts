import type { Change } from '../../edits/changes/change.js';
import { type TrackedRange, positionOf } from '../../edits/document/tracked-range.js';
import type { DocumentReader, OpenDocument } from '../../edits/open-document.js';
import { isLiveFinding } from '../../protocol/live.js';
import { Observable } from '../../protocol/observable.js';
import type { SuggestionStatus, Warning } from '../../protocol/types.js';
import type { ReviewHost } from '../host.js';
import { Permissions, type Role, type Viewer } from '../permissions.js';
import { isAcceptedEdit, sourceIdOf, versionIdOf } from './accepted-version.js';
import { NewTextFilter, attach, takeAnchors, untrack } from './anchoring.js';
import type { QueueListener, SuggestMode } from './collaborators.js';
import { draw, reassess } from './display.js';
import {
  type QueueEntry,
  type StoredSuggestion,
  type SuggestionRecord,
  byPosition,
  isDecided,
  isListed,
  liveChangeOf,
  obstacleTo,
} from './entry.js';
import { type LiveText, expectText, followLiveText } from './live-text.js';
import { placeOnSuggested } from './on-suggested.js';
import { Threads } from './threads.js';

/**
 * Holds a queue's entries, keeps track of where they are in the document, and reports their changes. The
 * subclass `SuggestionQueue` adds the actions, such as adding, accepting and rejecting.
 */
export class QueueEntries extends Observable {
  listener: QueueListener | undefined;
  /** Suggest mode, which is set here for as long as its sandbox is open. */
  suggestMode: SuggestMode | undefined;
  /** The shared document, which is set while the document is edited live. */
  live: LiveText | undefined;
  readonly permissions: Permissions;
  protected document: OpenDocument | undefined;
  readonly #records = new Map<string, QueueEntry>();
  /** The comments that are on the words of a suggestion. */
  readonly #onSuggested = new Set<QueueEntry>();
  readonly #threads = new Threads();
  readonly #addedText = new NewTextFilter();
  #styleWarner: ((change: Change) => Warning[]) | undefined;
  /**
   * The entries collected by the running batch: `stale` ones are reassessed and redrawn, `changed` ones are
   * reported to the views and the page, and `toStore` ones go to storage.
   */
  #batch: Record<'stale' | 'changed' | 'toStore', Set<QueueEntry>> | undefined;

  constructor(protected readonly host: ReviewHost) {
    super();
    this.permissions = new Permissions(host.element);
  }

  get reader(): DocumentReader | undefined {
    return this.document?.reader;
  }

  find(id: string): QueueEntry | undefined {
    return this.#records.get(id);
  }

  /**
   * Every record that is stored, which includes replies and withdrawn suggestions but not findings of live
   * checking.
   */
  records(): QueueEntry[] {
    return [...this.#records.values()].filter((entry) => !isLiveFinding(entry));
  }

  /** The findings of live checking (spelling and grammar underlines), which are never stored. */
  findings(): QueueEntry[] {
    return [...this.#records.values()].filter(isLiveFinding);
  }

  /**
   * The suggestions with this status, in the order in which they were added. Records that are not listed on their own,
   * such as replies, are left out (see `isListed`).
   */
  entries(status: SuggestionStatus | 'all' = 'all'): QueueEntry[] {
    return [...this.#records.values()].filter(
      (entry) => (status === 'all' || entry.suggestion.status === status) && isListed(entry),
    );
  }

  inDocumentOrder(status: SuggestionStatus | 'all'): QueueEntry[] {
    const entries = this.entries(status);
    // In suggest mode the original document does not change, so stored positions stay right. New entries get their
    // position when they are anchored. Only findings of live checking need theirs updated, because they refer to the
    // text that the editor shows.
    const isSandboxed = this.document?.reader.isSandboxed;
    if (isSandboxed) this.updateAnchors();
    this.updatePositions(isSandboxed ? entries.filter(isLiveFinding) : entries);
    return entries.sort(byPosition);
  }

  /** Refreshes each entry's `position` from its first tracked range. */
  updatePositions(entries = this.entries()): void {
    for (const entry of entries) {
      const range = liveChangeOf(entry)?.ranges[0];
      const position = range && positionOf(range);
      // A range whose words were all deleted is located at offset 0 of its block. So that its suggestion keeps its
      // place in the list, an offset of 0 is replaced by the last known offset.
      if (position)
        entry.position = position.at(-1) ? position : position.with(-1, entry.position.at(-1) ?? 0);
    }
  }

  /** Runs `work`, then redraws, stores and reports all the entries that it changed, once. Batches may be nested. */
  batch<Result>(work: () => Result): Result {
    if (this.#batch) return work();
    const set = () => new Set<QueueEntry>();
    const batch = (this.#batch = { stale: set(), changed: set(), toStore: set() });
    try {
      return work();
    } finally {
      // Drawing can make the editor report further edits, which mark more entries as stale, hence the loop.
      while (this.document && batch.stale.size) {
        for (const comment of this.#onSuggested) {
          const host = this.find(comment.suggestion.about!);
          if (!batch.stale.has(comment) && !batch.stale.has(host!)) continue;
          placeOnSuggested(comment, host, this.document.reader);
          batch.stale.add(comment);
        }
        const stale = [...batch.stale].filter(
          (entry) => this.find(entry.suggestion.id) === entry && !this.suggestMode?.shows(entry),
        );
        batch.stale.clear();
        for (const entry of stale) if (followLiveText(entry, this.live)) batch.changed.add(entry);
        for (const entry of reassess(stale, this.document.reader)) batch.changed.add(entry);
        draw(stale, this.document);
      }
      this.#batch = undefined;
      if (batch.toStore.size) this.listener?.changed([...batch.toStore]);
      if (batch.changed.size) {
        this.notify();
        const suggestions = [...batch.changed].filter(isListed).map((entry) => entry.suggestion);
        this.host.emit('ai-suggestions-change', { suggestions: structuredClone(suggestions) });
      }
    }
  }

  setViewer(viewer: Viewer | undefined, source: 'viewer' | 'liveViewer' = 'viewer'): void {
    if (JSON.stringify(viewer) === JSON.stringify(this.permissions[source])) return;
    this.permissions[source] = viewer;
    this.notify();
  }

  /** Sets the role that the ledger has given the user, now or on an earlier visit. */
  setKnownRole(role: Role | undefined): void {
    if (role === this.permissions.knownRole) return;
    this.permissions.knownRole = role;
    this.notify();
  }

  /** Sets the function that checks edits against the style guide, and rechecks the entries already in the queue. */
  setStyleWarner(warner: ((change: Change) => Warning[]) | undefined): void {
    this.#styleWarner = warner;
    const changed = this.entries().filter((entry) => this.#warnOfStyle(entry));
    this.batch(() => changed.forEach((entry) => this.put(entry, false)));
  }

  /**
   * Copies the author and the decider from the server's record of our own write, since the server knows who is
   * signed in.
   */
  adoptServerNames(entry: QueueEntry, record: SuggestionRecord): void {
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

  /** Drops entries from the queue and from the view. It does not delete them from storage. */
  remove(entries: QueueEntry[]): void {
    if (!entries.length) return;
    for (const entry of entries) {
      untrack(entry);
      this.#threads.delete(entry);
      this.#onSuggested.delete(entry);
      this.#records.delete(entry.suggestion.id);
    }
    this.document?.view.hide(entries.map(({ suggestion }) => suggestion.id));
    this.notify();
    this.host.emit('ai-suggestions-change', { suggestions: [] });
  }

  /**
   * Merges in records from storage, another tab or the ledger. Of two versions of a suggestion, the later one
   * wins.
   */
  merge(records: StoredSuggestion[]): void {
    this.batch(() => {
      const unplaced = records.flatMap((record): QueueEntry[] => {
        const known = this.find(record.suggestion.id);
        if (!known) return [this.put(this.expectText({ ...record, ranges: 'missing' }), false)];
        const { suggestion, change, changedAt, shared, anchors, unsaved } = record;
        if (changedAt === known.changedAt && shared && shared.revision > (known.shared?.revision ?? 0))
          known.shared = shared;
        if (changedAt <= known.changedAt) return [];
        // If the author has typed more, the suggestion covers different words and must be found again.
        const hasMoved = JSON.stringify(change.spans) !== JSON.stringify(known.change.spans);
        if (hasMoved) untrack(Object.assign(known, { anchors, overlappedBy: undefined }));
        this.put(
          this.expectText(
            Object.assign(known, { suggestion, change, changedAt, shared, unsaved, isPresumed: undefined }),
          ),
          false,
        );
        return hasMoved ? [known] : [];
      });
      if (this.document) attach(unplaced.filter(isListed), this.document.reader);
    });
  }

  /** Finds all suggestions by their anchors, after an editor has started or its content has been replaced. */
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

  /**
   * Lets go of an editor that is being destroyed. The suggestions keep their status until another editor is
   * attached.
   */
  detach(isHealthy: boolean): void {
    if (isHealthy) this.updateAnchors();
    this.document = undefined;
    for (const entry of this.entries()) untrack(entry);
  }

  /** Updates the anchors of the entries that are not applied, and tells storage which entries' anchors have changed. */
  updateAnchors(entries = this.entries()): void {
    const open = entries.filter((entry) => !entry.isApplied && !isLiveFinding(entry));
    const moved = this.document ? takeAnchors(open, this.document.reader) : [];
    if (moved.length) this.listener?.moved(moved);
  }

  /**
   * Runs when typing pauses. It looks again for suggestions whose text was lost, since that text may have been
   * cut and pasted back, and then updates all anchors.
   */
  settle(): void {
    const { document } = this;
    if (!document) return;
    if (document.reader.isSandboxed) return this.suggestMode?.settle();
    // In live editing, undo brings back even a single letter as new text, which no tracked range knows.
    const isLost = (entry: QueueEntry) =>
      !!this.live || !liveChangeOf(entry) || entry.suggestion.outdatedBecause === 'missing';
    this.findAgain(this.#addedText.among(this.entries('outdated').filter(isLost), document.reader));
    this.listener?.settled(document.reader);
    this.updateAnchors();
  }

  /** Searches by their anchors for those of the entries that do not fit the document where they are. */
  findAgain(entries: QueueEntry[]): void {
    const reader = this.document?.reader;
    if (!reader) return;
    attach(
      entries.filter((entry) => obstacleTo(entry, reader.schema)),
      reader,
    );
    this.refresh(entries);
  }

  /** Reassesses, after an edit, the undecided entries that have a range which the edit may have affected. */
  edited(isAffected: (range: TrackedRange) => boolean): void {
    this.refresh(
      [...this.#records.values()].filter(
        (entry) => !isDecided(entry) && liveChangeOf(entry)?.ranges.some(isAffected),
      ),
    );
  }

  /** Marks entries as stale, so that they are reassessed and redrawn when the batch ends. */
  refresh(entries: QueueEntry[]): void {
    this.batch(() => entries.forEach((entry) => this.#batch!.stale.add(entry)));
  }

  /** In live editing, holds back "Apply here" on an accepted entry for as long as the text may lag behind. */
  expectText(entry: QueueEntry): QueueEntry {
    if (this.live && entry.suggestion.status === 'accepted') expectText(entry, () => this.notify());
    return entry;
  }

  /** Rechecks an entry against the style guide. Returns whether its warnings changed. */
  #warnOfStyle(entry: QueueEntry): boolean {
    const { suggestion, change } = entry;
    if (suggestion.kind !== 'edit' || isDecided(entry)) return false;
    const others = suggestion.warnings.filter(({ code }) => code !== 'style-guide');
    const warnings = [...others, ...(this.#styleWarner?.(change) ?? [])];
    if (JSON.stringify(warnings) === JSON.stringify(suggestion.warnings)) return false;
    entry.suggestion = { ...suggestion, warnings };
    return true;
  }

  /**
   * Adds or updates an entry, and must be called within a batch. `isLocal` says that the change was made on
   * this page and must be stored, as opposed to having come from storage or the server.
   */
  protected put(entry: QueueEntry, isLocal: boolean): QueueEntry {
    const { stale, changed, toStore } = this.#batch!;
    const { id, replyTo, origin = 'ai' } = entry.suggestion;
    this.#records.set(id, entry);
    if (isLocal && !isLiveFinding(entry)) toStore.add(entry);
    if (replyTo) {
      this.#threads.add(entry);
      const head = this.find(replyTo);
      if (head && !head.suggestion.replyTo) this.put(head, false);
    } else {
      entry.suggestion = { ...entry.suggestion, origin, replies: this.#threads.repliesTo(id) };
      if (entry.suggestion.about && entry.suggestion.kind === 'comment') this.#onSuggested.add(entry);
      entry.isSuperseded = isAcceptedEdit(this.find(versionIdOf(id)));
      const source = sourceIdOf(id) === id ? undefined : this.find(sourceIdOf(id));
      if (source) this.put(source, false);
      if (this.#styleWarner) this.#warnOfStyle(entry);
      for (const set of [stale, changed]) set.add(entry);
    }
    return entry;
  }
}
