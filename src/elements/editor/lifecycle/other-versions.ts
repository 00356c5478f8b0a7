// `mergeValue()`, `suggestValue()` and the restoring of a draft or a revision. This module loads on demand.

import type { EditorHandle } from '../../../ckeditor/start.js';
import type * as EditorVersions from '../../../ckeditor/value/other-version.js';
import type { LiveChange } from '../../../edits/changes/change.js';
import { release } from '../../../edits/document/tracked-range.js';
import { RteError } from '../../../protocol/errors.js';
import type { Suggestion } from '../../../protocol/types.js';
import { type Origin, type QueueEntry, newEntry } from '../../../review/queue/entry.js';
import { OverlapIndex } from '../../../review/queue/overlap-index.js';
import type { Review } from '../../../review/review.js';
import { type SuggestValueOptions, originOfValue, suggestionsOf } from '../../../review/review-api.js';
import type { Content } from '../form/content.js';
import { keepPending } from './pending-conflicts.js';

export interface MergeValueOptions {
  /** The value that the other version was made from. What the writer has changed since then stays. */
  base?: string;
  /** The name on the suggestions that conflicts become. */
  author?: string;
}

export interface MergeValueResult {
  /** The editor's value after the merge. */
  value: string;
  /** One suggestion for each place where both sides changed the same words. It holds the other side's. */
  conflicts: Suggestion[];
}

/** Conflicts that no queue has taken: the value as it is, and as it would be with the other side's words. */
export interface OpenConflicts {
  value: string;
  alternative: string;
}

/** The editor as it is when a call gets its turn. */
export interface RunningEditor {
  handle: EditorHandle;
  /** Undefined while both the AI and suggestions are off. */
  review: Review | undefined;
}

/** Brings another version of the document into one running editor. */
export class OtherVersions {
  constructor(
    private readonly running: RunningEditor,
    private readonly code: typeof EditorVersions,
    private readonly content: Content,
    /** Runs work in a later turn. It passes `undefined` if the page has written another document meanwhile. */
    private readonly later: (work: (versions: OtherVersions | undefined) => void) => void,
  ) {}

  /** Takes in a version, and returns the suggestions for its conflicts. */
  merge(theirs: string, { base, author }: MergeValueOptions & { base: string }): Suggestion[] {
    const { handle, review } = this.running;
    const ours = handle.getValue();
    const { next, alternative } = this.#merged({ base, ours, theirs }, ours);
    if (next !== ours) {
      const takeIn = () => handle.silently(() => this.code.takeIn(handle.editor, ours, next));
      if (review) review.receive({ applied: [], unapplied: [] }, takeIn);
      else takeIn();
    }
    return alternative === undefined ? [] : this.#conflicts(next, alternative, author);
  }

  /**
   * Makes the changes from `base` to `version` as one edit of the writer's. Where the document has other changes to the
   * same words, those become suggestions by `author`, or are returned if there is no queue for them.
   */
  restore(version: string, base: string, author?: string): OpenConflicts | undefined {
    const { handle, review } = this.running;
    if (handle.editor.isReadOnly)
      throw new RteError('read-only', 'The editor is read-only, so nothing was restored.');
    const current = handle.getValue();
    const { next, alternative } = this.#merged({ base, ours: version, theirs: current }, current);
    review?.queue.updateAnchors();
    if (next !== current) this.code.restore(handle.editor, current, next);
    // Suggestions and comments on words that have come back find their places at once.
    review?.queue.settle();
    if (alternative === undefined || !this.#conflicts(next, alternative, author).length) return undefined;
    return this.#queue ? undefined : { value: next, alternative };
  }

  /** Queues each difference between the document and a version as a suggestion. */
  suggest(value: string, options: SuggestValueOptions): Suggestion[] {
    const { code } = this;
    const { handle, review } = this.running;
    const { queue, running } = review!;
    queue.permissions.require('suggest');
    queue.suggestMode?.flush();
    const { editor } = handle;
    const changes = code.changesTo(editor, running.reader, handle.getValue(), code.cleaned(editor, value));
    return suggestionsOf(queue.add(changes, originOfValue(options)));
  }

  /** The queue, if this user may add to it. */
  get #queue() {
    const queue = this.running.review?.queue;
    return queue?.permissions.has('suggest') ? queue : undefined;
  }

  /** The merge of two versions, without script. If they conflict, `alternative` is the merge in which theirs wins. */
  #merged(
    versions: Parameters<typeof EditorVersions.merged>[1],
    current: string,
  ): { next: string; alternative?: string } {
    const { editor } = this.running.handle;
    const { merged, alternative } = this.code.merged(editor, versions);
    // Two versions that are within the limits may exceed them together.
    const refusal =
      merged === versions.ours || merged === versions.theirs ? undefined : this.content.refusalOf(merged);
    if (refusal) throw refusal;
    const next = merged === current ? current : this.code.cleaned(editor, merged);
    return alternative === merged ? { next } : { next, alternative };
  }

  #conflicts(value: string, alternative: string, author: string | undefined): Suggestion[] {
    const { handle, review } = this.running;
    const changes = this.code.changesTo(handle.editor, review?.running.reader, value, alternative);
    const origin: Origin = { actionId: 'mergeValue', origin: 'file', author };
    const queue = this.#queue;
    if (!queue) {
      changes.forEach(release);
      return suggestionsOf(changes.map((change) => newEntry(change, origin)));
    }
    const isEarlier = ({ suggestion }: QueueEntry) =>
      suggestion.actionId === origin.actionId && suggestion.author === author;
    const earlier = new OverlapIndex(queue.entries('pending').filter(isEarlier));
    // A conflict is queued in comment mode too, because this user has not proposed it.
    const added = queue.addInAnyMode(changes, origin);
    // The other side's newer words take the place of those that they had there before.
    const replaced = added.flatMap((entry) => earlier.overlappedBy(entry));
    for (const entry of replaced) if (!added.includes(entry)) queue.withdraw(entry);
    keepPending(queue, added, (work) =>
      this.later((versions) => work(versions && versions.#changesFor(value, alternative))),
    );
    return suggestionsOf(added);
  }

  /** The changes that make the document, which was `base` once, have what `theirs` changed in that. */
  #changesFor(base: string, theirs: string): LiveChange[] {
    const { handle, review } = this.running;
    const ours = handle.getValue();
    const { alternative } = this.code.merged(handle.editor, { base, ours, theirs });
    return this.code.changesTo(handle.editor, review?.running.reader, ours, alternative);
  }
}
