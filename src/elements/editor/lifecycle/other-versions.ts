// `mergeValue()` and `suggestValue()`. This module loads when one of them is first called.

import type { EditorHandle } from '../../../ckeditor/start.js';
import type * as EditorVersions from '../../../ckeditor/value/other-version.js';
import { release } from '../../../edits/document/tracked-range.js';
import type { Suggestion } from '../../../protocol/types.js';
import { type Origin, newEntry } from '../../../review/queue/entry.js';
import type { Review } from '../../../review/review.js';
import { type SuggestValueOptions, suggestionsOf } from '../../../review/review-api.js';
import { refusalOf } from '../form/value-limits.js';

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
  ) {}

  /** Takes in a version, and returns the suggestions for its conflicts. */
  merge(theirs: string, { base, author }: MergeValueOptions & { base: string }): Suggestion[] {
    const { code } = this;
    const { handle, review } = this.running;
    const { editor } = handle;
    const ours = handle.getValue();
    const { merged, alternative } = code.merged(editor, { base, ours, theirs });
    const refusal = merged === theirs || merged === ours ? undefined : refusalOf(merged);
    if (refusal) throw refusal;
    const next = merged === ours ? ours : code.cleaned(editor, merged);
    if (next !== ours) {
      const takeIn = () => handle.silently(() => code.takeIn(editor, ours, next));
      if (review?.queue.suggestMode) review.queue.suggestMode.outsideSandbox(takeIn);
      else takeIn();
    }
    if (alternative === merged) return [];

    const changes = code.changesTo(editor, review?.running.reader, next, alternative);
    const origin: Origin = { actionId: 'mergeValue', origin: 'file', author };
    // A conflict is queued in comment mode too, because this user has not proposed it.
    if (review?.queue.permissions.has('suggest'))
      return suggestionsOf(review.queue.addInAnyMode(changes, origin));
    changes.forEach(release);
    return suggestionsOf(changes.map((change) => newEntry(change, origin)));
  }

  /** Queues each difference between the document and a version as a suggestion. */
  suggest(value: string, { author, reason }: SuggestValueOptions): Suggestion[] {
    const { code } = this;
    const { handle, review } = this.running;
    const { queue, running } = review!;
    queue.permissions.require('suggest');
    queue.suggestMode?.flush();
    const { editor } = handle;
    const changes = code.changesTo(editor, running.reader, handle.getValue(), code.cleaned(editor, value));
    // The server signs a person's suggestion with their own name, and keeps the author of one that comes from a file.
    const origin = author ? { origin: 'file' as const, author } : { origin: 'person' as const };
    return suggestionsOf(queue.add(changes, { actionId: 'suggestValue', reason, ...origin }));
  }
}
