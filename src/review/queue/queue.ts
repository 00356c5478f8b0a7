import type { Change, LiveChange } from '../../edits/changes/change.js';
import type { UndoStep } from '../../edits/open-document.js';
import { canReword, withText } from '../../replies/changes/reword.js';
import { RteError, invalidArgument } from '../../protocol/errors.js';
import { isLiveFinding } from '../../protocol/live.js';
import { modeOf } from '../../protocol/modes/index.js';
import { applyApproved, approve, checkpointBefore } from './acceptance.js';
import { untrack } from './anchoring.js';
import { hideBefore, reassess } from './display.js';
import { QueueEntries } from './entries.js';
import {
  NO_CHANGE,
  type Origin,
  type QueueEntry,
  describe,
  isDecided,
  liveChangeOf,
  newEntry,
  withStatus,
} from './entry.js';
import { OverlapIndex } from './overlap-index.js';
import { earlierFixFinder } from './repeated-fixes.js';
import { lacksEdit } from './presence.js';
import { checkedComment } from './threads.js';

export interface AcceptOptions {
  /** The undo step to add the edits to. By default they get a new step. */
  step?: UndoStep;
  /**
   * If given, a revision is saved first for this reason, even before one edit. Several edits always get a
   * revision.
   */
  occasion?: 'accept-all' | 'replace-document';
}

/**
 * The suggestions of one document, and the actions on them. Only decisions are kept as state. Whether an
 * undecided suggestion is pending or outdated is derived from the current text, so neither undo nor a document
 * that loads late needs special handling.
 */
export class SuggestionQueue extends QueueEntries {
  /** The edits accepted in each undo step, so that undo can reopen them and redo can accept them again. */
  readonly #acceptedIn = new WeakMap<UndoStep, QueueEntry[]>();
  /** The entries whose previews are hidden while an undo or redo runs. They are redrawn afterwards. */
  readonly #hidden: QueueEntry[] = [];

  /** Whether edits that the user applies go straight into the document, instead of becoming suggestions. */
  get appliesEdits(): boolean {
    return this.permissions.mode === 'edit';
  }

  /** Whether the entry was accepted in another copy of the document, but this copy still has the old content. */
  isUnapplied(entry: QueueEntry): boolean {
    const { suggestion, isApplied, isTextDue } = entry;
    const reader = this.document?.reader;
    return (
      suggestion.status === 'accepted' && !isApplied && !isTextDue && !!reader && lacksEdit(entry, reader)
    );
  }

  /**
   * Whether an open comment has been dealt with: an edit that answers it was accepted, and no other is still
   * pending.
   */
  isAnswered(comment: QueueEntry): boolean {
    if (comment.suggestion.kind !== 'comment' || isDecided(comment)) return false;
    const statuses = this.entries().flatMap(({ suggestion: { answers, status } }) =>
      answers === comment.suggestion.id ? status : [],
    );
    return statuses.includes('accepted') && !statuses.includes('pending');
  }

  /**
   * Adds changes as suggestions and returns their entries. For a duplicate, the pending entry is returned instead. With
   * `origin.isCheck`, a fix that was rejected before is left out, so there may be fewer entries than changes.
   */
  add(changes: LiveChange[], origin: Origin): QueueEntry[] {
    if (changes.length) this.permissions.require(origin.comment === undefined ? 'suggest' : 'comment');
    return this.addInAnyMode(changes, origin);
  }

  /** As `add()`, for a caller that has checked the user's role itself. */
  addInAnyMode(changes: LiveChange[], origin: Origin): QueueEntry[] {
    const added = changes.map((change) => newEntry(change, this.#withAuthor(origin)));
    const originals = new Set(added.map(({ suggestion }) => suggestion.original));
    const texts = new Set(added.map(({ suggestion }) => suggestion.text));
    const alike = new OverlapIndex(
      this.entries('pending').filter(
        ({ suggestion: { original, text } }) => texts.has(text) && originals.has(original),
      ),
    );
    const earlierFixOf =
      origin.isCheck && earlierFixFinder(added, this.entries(), this.document?.reader.schema);
    return this.batch(() => {
      const entries = added.flatMap((entry) => {
        const earlier = earlierFixOf && earlierFixOf(entry);
        if (earlier) return (untrack(entry), isDecided(earlier) ? [] : earlier);
        // Two people may well suggest the same thing, and each keeps their own suggestion.
        const duplicate = entry.suggestion.origin === 'person' ? undefined : alike.duplicateOf(entry);
        // A requested suggestion replaces an identical finding of live checking, because findings are not
        // stored.
        if (duplicate && isLiveFinding(duplicate) && !isLiveFinding(entry)) this.remove([duplicate]);
        else if (duplicate) return (untrack(entry), duplicate);
        return this.put(entry, true);
      });
      this.#anchorInSandbox(entries);
      return entries;
    });
  }

  /**
   * Adds a suggestion typed in suggest mode. It skips the permission check, so that a change of role loses no
   * typing.
   */
  addTyped(change: LiveChange, origin: Origin): void {
    this.batch(() => this.put(newEntry(change, this.#withAuthor(origin)), true));
  }

  /** Adds a reply to an entry's thread, and returns the reply's own record. */
  reply(entry: QueueEntry, text: string, origin: Partial<Origin> = {}): QueueEntry {
    this.permissions.require('comment');
    if (isLiveFinding(entry))
      throw invalidArgument('Nobody else sees a finding of live checking, so it takes no reply.');
    const signed = this.#withAuthor({ actionId: 'comment', origin: 'person', ...origin });
    const reply = newEntry({ change: NO_CHANGE, ranges: [] }, { ...signed, comment: checkedComment(text) });
    const { id: replyTo, replies = [] } = entry.suggestion;
    // Clocks differ between computers, so the reply is dated after the previous one to keep the thread in
    // order.
    const earliest = (Date.parse(replies.at(-1)?.createdAt ?? '') || 0) + 1;
    const createdAt = origin.createdAt ?? new Date(Math.max(Date.now(), earliest)).toISOString();
    Object.assign(reply.suggestion, { replyTo, createdAt });
    return this.batch(() => this.put(Object.assign(reply, { ranges: 'missing' }), true));
  }

  /** Applies edits as one undo step, and marks comments as resolved. Returns the entries that were accepted. */
  accept(entries: QueueEntry[], { step, occasion }: AcceptOptions = {}): QueueEntry[] {
    const { document, suggestMode, live } = this;
    // In suggest mode, suggestions are applied to the real document, outside the sandbox. Findings of live
    // checking refer to the shown text, so their fixes are applied inside it and become typed suggestions.
    const others = entries.filter((entry) => !isLiveFinding(entry));
    if (
      suggestMode &&
      document?.reader.isSandboxed &&
      others.some(({ suggestion }) => suggestion.kind === 'edit')
    )
      return [
        ...this.accept(entries.filter(isLiveFinding)),
        ...suggestMode.outsideSandbox(() => this.accept(others, { step, occasion })),
      ];
    // A comment can be resolved even when it is outdated because its text was deleted.
    const isOpen = (entry: QueueEntry) =>
      entry.suggestion.kind === 'comment' ? !isDecided(entry) : entry.suggestion.status === 'pending';
    const open = entries.filter(
      (entry) => !live?.isApplied(entry.suggestion.id) && (isOpen(entry) || this.isUnapplied(entry)),
    );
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
      const accepted: QueueEntry[] = [];
      // Anchors are taken while the old words still exist, so that other copies of the document can find the
      // edits.
      this.updateAnchors(open);
      checkpointBefore(acceptances, occasion, this.host);
      this.refresh(this.#hideFor(acceptances.map(({ entry }) => entry)));
      const applied = this.listener?.accepting(
        acceptances.map(({ entry }) => entry),
        document.reader,
      );
      step ??= document.writer.newUndoStep();
      applyApproved(acceptances, { document, step, live }, (made) => {
        // Statuses change only after all edits are made, so that a crash halfway leaves every suggestion
        // pending.
        for (const [{ entry, text, overlapping }, change] of made) {
          if (text !== entry.suggestion.text && this.permissions.mayReword(entry))
            this.#reword(entry, change);
          this.refresh(overlapping.map((other) => Object.assign(other, { overlappedBy: entry })));
          // An entry that is already accepted is being copied in by "Apply here", which is not a new decision.
          if (isDecided(entry)) this.put(Object.assign(entry, { isApplied: true, isFollowed: true }), false);
          else this.#decide(entry, 'accepted');
          accepted.push(entry);
        }
      });
      applied?.();
      const edits = accepted.filter(({ suggestion }) => suggestion.kind === 'edit');
      this.#acceptedIn.set(step, [...(this.#acceptedIn.get(step) ?? []), ...edits]);
      return accepted;
    });
  }

  reject(entries: QueueEntry[]): QueueEntry[] {
    this.suggestMode?.flush();
    const open = entries.filter((entry) => !isDecided(entry));
    this.#requireDeciding(open, false);
    this.batch(() => open.forEach((entry) => this.#decide(entry, 'rejected')));
    return open;
  }

  /**
   * Whether a decided entry can be made pending again. An edit that is applied to this document cannot: it must
   * be undone.
   */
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

  /** Changes the status of edits to agree with a document that has lost them, or has got them back. */
  correctStatus(entries: QueueEntry[], status: 'pending' | 'accepted'): void {
    this.batch(() => entries.forEach((entry) => this.#decide(entry, status)));
  }

  /**
   * Replaces the change of the user's own suggestion, or, given a string, the text of their own comment or
   * reply.
   */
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

  /**
   * Withdraws the user's own suggestion, comment or reply. Its text is erased, and only an empty record
   * remains.
   */
  withdraw(entry: QueueEntry): void {
    untrack(Object.assign(entry, { change: NO_CHANGE, anchors: {} }));
    const erased = { original: '', text: '', reason: '', warnings: [] };
    entry.suggestion = withStatus(entry.suggestion, { ...erased, status: 'rejected', withdrawn: true });
    delete entry.suggestion.summary;
    this.#store(entry);
  }

  /** Changes the words that a pending edit proposes. */
  edit(entry: QueueEntry, text: string): void {
    if (this.suggestMode && this.document?.reader.isSandboxed && !isLiveFinding(entry))
      return this.suggestMode.outsideSandbox(() => this.edit(entry, text));
    if (entry.suggestion.status !== 'pending' || text === entry.suggestion.text || !canReword(entry.change))
      return;
    this.batch(() => {
      this.#reword(entry, withText(liveChangeOf(entry)!, text));
      this.#decide(entry, 'pending');
    });
  }

  /** Called before an undo or redo, to hide the previews of the suggestions that were accepted in that step. */
  reverting(step: UndoStep): void {
    this.#hidden.push(...this.#hideFor(this.#acceptedIn.get(step) ?? []));
  }

  /** Called after an undo or redo: undo makes the step's suggestions pending again, and redo accepts them again. */
  reverted(step: UndoStep, isUndone: boolean): void {
    this.batch(() => {
      this.refresh(this.#hidden.splice(0));
      for (const accepted of this.#acceptedIn.get(step) ?? []) {
        const entry = accepted.acceptedAs ?? accepted;
        // A colleague who accepted at the same moment may keep the edit in the live document.
        if (!this.find(entry.suggestion.id) || (isUndone && this.live?.isApplied(accepted.suggestion.id)))
          continue;
        // Undo reverts the edit in this document, but must not overturn a decision that someone else made.
        const isTheirs = entry.isFollowed ?? (isUndone && entry.suggestion.status === 'rejected');
        if (isTheirs) this.put(Object.assign(entry, { isApplied: !isUndone, isFollowed: true }), false);
        else this.#decide(entry, isUndone ? 'pending' : 'accepted');
        if (isUndone && entry !== accepted) this.findAgain([entry]);
      }
      // The undo of live editing writes the old words anew, so tracked ranges do not find them.
      if (this.live && !this.suggestMode) this.findAgain(this.entries().filter((entry) => !isDecided(entry)));
    });
  }

  /**
   * In suggest mode, new entries are anchored by their offsets. If the document has changed since those were taken, as
   * during an AI request, only the real document tells where the entries are and whether they fit.
   */
  #anchorInSandbox(entries: QueueEntry[]): void {
    if (!this.document?.reader.isSandboxed) return;
    this.updateAnchors(entries);
    const adrift = entries.filter((entry) => !entry.anchors.first && !isLiveFinding(entry));
    if (!adrift.length) return;
    this.suggestMode?.underTyping(() => {
      this.updateAnchors(adrift);
      reassess(adrift, this.document!.reader);
    });
  }

  #hideFor(edits: QueueEntry[]): QueueEntry[] {
    return this.document ? hideBefore(edits, () => this.entries('pending'), this.document.view) : [];
  }

  /**
   * Adds the current user as the default author. Suggestions imported from a file keep the file's author, or
   * none.
   */
  #withAuthor(origin: Origin): Origin {
    return origin.origin === 'file' ? origin : { author: this.permissions.name, ...origin };
  }

  #requireDeciding(entries: QueueEntry[], accepts: boolean): void {
    if (!entries.every((entry) => this.permissions.mayDecide(entry, accepts)))
      throw this.permissions.refusal('decide');
  }

  /** Gives an entry a new change, and derives its text, summary and warnings again. */
  #reword(entry: QueueEntry, change: Change): void {
    // Changes stored in format version 1 have no `translated` flag, so the flag is derived from the suggestion's mode.
    entry.change = modeOf(entry.suggestion.actionId)?.translates ? { ...change, translated: true } : change;
    entry.suggestion = { ...entry.suggestion };
    delete entry.suggestion.summary;
    Object.assign(entry.suggestion, describe(entry.change, entry.suggestion.origin));
  }

  #decide(entry: QueueEntry, status: 'pending' | 'accepted' | 'rejected'): void {
    const { name } = this.permissions;
    const decision = { decidedAt: new Date().toISOString(), ...(name && { decidedBy: name }) };
    entry.suggestion = withStatus(entry.suggestion, { status, ...(status !== 'pending' && decision) });
    Object.assign(entry, { isApplied: status === 'accepted', isFollowed: undefined, isPresumed: undefined });
    this.#store(entry);
  }

  #store(entry: QueueEntry): void {
    // The time must increase even if the clock does not, because the later version wins in a merge.
    entry.changedAt = Math.max(Date.now(), entry.changedAt + 1);
    this.batch(() => this.put(entry, true));
  }
}
