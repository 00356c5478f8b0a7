import type { Change, LiveChange } from '../../edits/changes/change.js';
import { kindOf } from '../../edits/changes/kinds.js';
import type { UndoStep } from '../../edits/open-document.js';
import { canReword, withText } from '../../replies/reword.js';
import { RteError, invalidArgument } from '../../protocol/errors.js';
import { isLive } from '../../protocol/live.js';
import { modeOf } from '../../protocol/modes/index.js';
import { type Acceptance, applyApproved, approve, checkpointBefore } from './acceptance.js';
import { untrack } from './anchoring.js';
import { hideBefore } from './display.js';
import { QueueEntries } from './entries.js';
import {
  NO_CHANGE,
  type Origin,
  type QueueEntry,
  describe,
  isDecided,
  liveChangeOf,
  newEntry,
  obstacleTo,
  withStatus,
} from './entry.js';
import { OverlapIndex } from './overlap-index.js';
import { checkedComment } from './threads.js';

export interface Accepting {
  step?: UndoStep;
  /** Why a revision is saved first. One is anyway before several edits. */
  occasion?: 'accept-all' | 'replace-document';
}

/**
 * The suggestions of one document. Only decisions are state: whether an undecided one is pending or outdated
 * follows from the text, so undo and a document that arrives late need no special case.
 */
export class SuggestionQueue extends QueueEntries {
  readonly #acceptedIn = new WeakMap<UndoStep, QueueEntry[]>();
  /** Those that made way for an undo or a redo. */
  readonly #hidden: QueueEntry[] = [];

  /** Whether edits that the writer applies go into the document, and are not just suggested. */
  get appliesEdits(): boolean {
    return this.permissions.mode === 'edit';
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
      !obstacleTo(entry, this.document?.reader.schema)
    );
  }

  /** Whether edits that answer an open comment were accepted, and none is still waiting. */
  isAnswered(comment: QueueEntry): boolean {
    if (comment.suggestion.kind !== 'comment' || isDecided(comment)) return false;
    const statuses = this.entries().flatMap(({ suggestion: { answers, status } }) =>
      answers === comment.suggestion.id ? status : [],
    );
    return statuses.includes('accepted') && !statuses.includes('pending');
  }

  /** Queues changes. One that is already pending is not queued twice. */
  add(changes: LiveChange[], origin: Origin): QueueEntry[] {
    if (changes.length) this.permissions.require(origin.comment === undefined ? 'suggest' : 'comment');
    const added = changes.map((change) => newEntry(change, this.#signed(origin)));
    const originals = new Set(added.map(({ suggestion }) => suggestion.original));
    const texts = new Set(added.map(({ suggestion }) => suggestion.text));
    const alike = new OverlapIndex(
      this.entries('pending').filter(
        ({ suggestion: { original, text } }) => texts.has(text) && originals.has(original),
      ),
    );
    return this.batch(() =>
      added.map((entry) => {
        // Two people may well say the same, and each keeps their own.
        const twin = entry.suggestion.origin === 'person' ? undefined : alike.twinOf(entry);
        // What was asked for takes the place of an underline, since that is not stored.
        if (twin && isLive(twin) && !isLive(entry)) this.remove([twin]);
        else if (twin) return (untrack(entry), twin);
        return this.put(entry, true);
      }),
    );
  }

  /** Queues what was typed in suggest mode. It is kept even if the person's role has changed meanwhile. */
  addTyped(change: LiveChange, origin: Origin): void {
    this.batch(() => this.put(newEntry(change, this.#signed(origin)), true));
  }

  reply(entry: QueueEntry, text: string, origin: Partial<Origin> = {}): QueueEntry {
    this.permissions.require('comment');
    if (isLive(entry))
      throw invalidArgument('Nobody else sees a finding of live checking, so it takes no reply.');
    const signed = this.#signed({ actionId: 'comment', origin: 'person', ...origin });
    const reply = newEntry({ change: NO_CHANGE, ranges: [] }, { ...signed, comment: checkedComment(text) });
    const { id: replyTo, replies = [] } = entry.suggestion;
    // Clocks differ, and an answer belongs below what it answers.
    const earliest = (Date.parse(replies.at(-1)?.createdAt ?? '') || 0) + 1;
    const createdAt = origin.createdAt ?? new Date(Math.max(Date.now(), earliest)).toISOString();
    Object.assign(reply.suggestion, { replyTo, createdAt });
    return this.batch(() => this.put(Object.assign(reply, { ranges: 'missing' }), true));
  }

  /** Applies the entries as one undo step, and returns those that were applied. A comment is resolved. */
  accept(entries: QueueEntry[], { step, occasion }: Accepting = {}): QueueEntry[] {
    const { document, typing } = this;
    // A finding is about the text as it is shown, so in suggest mode its fix is suggested like anything typed.
    const others = entries.filter((entry) => !isLive(entry));
    if (typing && others.some(({ suggestion }) => suggestion.kind === 'edit'))
      return [
        ...this.accept(entries.filter(isLive)),
        ...typing.aside(() => this.accept(others, { step, occasion })),
      ];
    // A comment can be resolved once its text is gone, too.
    const isOpen = (entry: QueueEntry) =>
      entry.suggestion.kind === 'comment' ? !isDecided(entry) : entry.suggestion.status === 'pending';
    const open = entries.filter((entry) => isOpen(entry) || this.isUnapplied(entry));
    if (!document || !open.length) return [];
    this.#requireDeciding(open, true);
    if (document.writer.isReadOnly && open.some(({ suggestion }) => suggestion.kind === 'edit')) {
      throw new RteError(
        'read-only',
        'The editor is read-only, so nothing was applied. The suggestion is kept.',
      );
    }
    return this.batch(() => {
      const acceptances = approve(open, this.entries('pending'), this.host);
      const made = new Map<Acceptance, Change>();
      // Afterwards their words are gone, and a copy of the document that still has them could not be told.
      this.noteAnchors(open);
      checkpointBefore(acceptances, occasion, this.host);
      this.refresh(this.#hideFor(acceptances.map(({ entry }) => entry)));
      step ??= document.writer.newUndoStep();
      document.writer.transact(step, () => {
        for (const acceptance of acceptances) {
          const change = applyApproved(acceptance, document);
          if (change) made.set(acceptance, change);
        }
        // Only now, so that a crash halfway through leaves every suggestion pending.
        for (const [{ entry, text, rivals }, change] of made) {
          if (text !== entry.suggestion.text && this.permissions.mayReword(entry))
            this.#reword(entry, change);
          this.refresh(rivals.map((rival) => Object.assign(rival, { overlappedBy: entry })));
          // "Apply here" follows someone's decision, and is not a new one.
          if (isDecided(entry)) this.put(Object.assign(entry, { isApplied: true, isFollowed: true }), false);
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
    this.typing?.flush();
    const open = entries.filter((entry) => !isDecided(entry));
    this.#requireDeciding(open, false);
    this.batch(() => open.forEach((entry) => this.#decide(entry, 'rejected')));
    return open;
  }

  /** An accepted edit that is in the text cannot be reopened: it can only be undone. */
  canReopen(entry: QueueEntry): boolean {
    const { status, kind, withdrawn } = entry.suggestion;
    if (withdrawn) return false;
    return (
      status === 'rejected' || (status === 'accepted' && (kind === 'comment' || this.isUnapplied(entry)))
    );
  }

  reopen(entries: QueueEntry[]): QueueEntry[] {
    const closed = entries.filter((entry) => this.canReopen(entry));
    this.#requireDeciding(closed, false);
    this.batch(() => closed.forEach((entry) => this.#decide(entry, 'pending')));
    return closed;
  }

  /** Gives one's own suggestion another change, or one's own comment or reply another text. */
  rewrite(entry: QueueEntry, content: LiveChange | string): void {
    if (typeof content === 'string')
      entry.suggestion = { ...entry.suggestion, text: checkedComment(content) };
    else {
      untrack(entry);
      Object.assign(entry, { ranges: content.ranges, anchors: {}, overlappedBy: undefined });
      this.#reword(entry, content.change);
      entry.suggestion = withStatus(entry.suggestion, { status: 'pending' });
      delete entry.suggestion.withdrawn;
    }
    this.#store(entry);
  }

  /** Takes back one's own suggestion, comment or reply, and erases its words. */
  withdraw(entry: QueueEntry): void {
    untrack(Object.assign(entry, { change: NO_CHANGE, anchors: {} }));
    const erased = { original: '', text: '', reason: '', warnings: [] };
    entry.suggestion = withStatus(entry.suggestion, { ...erased, status: 'rejected', withdrawn: true });
    delete entry.suggestion.summary;
    this.#store(entry);
  }

  /** Changes the words that a pending edit proposes. */
  edit(entry: QueueEntry, text: string): void {
    if (this.typing && !isLive(entry)) return this.typing.aside(() => this.edit(entry, text));
    if (entry.suggestion.status !== 'pending' || text === entry.suggestion.text || !canReword(entry.change))
      return;
    this.batch(() => {
      this.#reword(entry, withText(liveChangeOf(entry)!, text));
      this.#decide(entry, 'pending');
    });
  }

  reverting(step: UndoStep): void {
    this.#hidden.push(...this.#hideFor(this.#acceptedIn.get(step) ?? []));
  }

  reverted(step: UndoStep, isUndone: boolean): void {
    this.batch(() => {
      this.refresh(this.#hidden.splice(0));
      for (const entry of this.#acceptedIn.get(step) ?? []) {
        if (!this.find(entry.suggestion.id)) continue;
        // Undo takes back our edit, but not a decision that someone else made.
        const isTheirs = entry.isFollowed ?? (isUndone && entry.suggestion.status === 'rejected');
        if (isTheirs) this.put(Object.assign(entry, { isApplied: !isUndone, isFollowed: true }), false);
        else this.#decide(entry, isUndone ? 'pending' : 'accepted');
      }
    });
  }

  #hideFor(edits: QueueEntry[]): QueueEntry[] {
    return this.document ? hideBefore(edits, () => this.entries('pending'), this.document.view) : [];
  }

  /** A file names its own authors, or none. */
  #signed(origin: Origin): Origin {
    return origin.origin === 'file' ? origin : { author: this.permissions.name, ...origin };
  }

  #requireDeciding(entries: QueueEntry[], accepts: boolean): void {
    if (!entries.every((entry) => this.permissions.mayDecide(entry, accepts)))
      throw this.permissions.refusal('decide');
  }

  #reword(entry: QueueEntry, change: Change): void {
    // Version 1 of the stored format did not say which changes are translations.
    entry.change = modeOf(entry.suggestion.actionId)?.translates ? { ...change, translated: true } : change;
    entry.suggestion = { ...entry.suggestion };
    delete entry.suggestion.summary;
    Object.assign(entry.suggestion, describe(entry.change, entry.suggestion.origin));
  }

  #decide(entry: QueueEntry, status: 'pending' | 'accepted' | 'rejected'): void {
    const { name } = this.permissions;
    const decision = { decidedAt: new Date().toISOString(), ...(name && { decidedBy: name }) };
    entry.suggestion = withStatus(entry.suggestion, { status, ...(status !== 'pending' && decision) });
    [entry.isApplied, entry.isFollowed] = [status === 'accepted', undefined];
    this.#store(entry);
  }

  #store(entry: QueueEntry): void {
    entry.changedAt = Math.max(Date.now(), entry.changedAt + 1);
    this.batch(() => this.put(entry, true));
  }
}
