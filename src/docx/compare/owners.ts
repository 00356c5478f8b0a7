// Decides which differences of an imported file form one suggestion, and whom that suggestion is from.

import type { Revision } from '../read/model.js';
import type { Aspect } from '../suggestion-tags.js';
import type { Context, Tag } from './context.js';

/** Identifies one suggestion in the making. All differences with the same owner become one suggestion. */
export interface Owner {
  /** A key that the owner's changes share, which makes the engine keep them together. */
  tie: string;
  by: Revision;
  isTracked: boolean;
  /** The suggestion's number, if it is one that we exported. */
  tag?: number;
}

/**
 * Chooses, among our bookmarks around some content, the one for this aspect. Text belongs to the innermost bookmark,
 * and a whole block to the outermost.
 */
export function tagIn(
  { tags }: Context,
  aspect: Aspect,
  which: 'inner' | 'outer' = 'inner',
): Tag | undefined {
  const sorted = tags.toSorted((a, b) => (which === 'inner' ? a.size - b.size : b.size - a.size));
  const fallback = aspect === 'format' ? sorted.find((tag) => tag.aspect === 'words') : undefined;
  return sorted.find((tag) => tag.aspect === aspect) ?? fallback;
}

export class Owners {
  readonly byTie = new Map<string, Owner>();

  constructor(
    /** Untracked differences are attributed to the person who last saved the file. */
    private readonly saved: Revision,
    /** The author and date for each tag. */
    private readonly signers: Map<number, Revision>,
  ) {}

  /**
   * The owner of a difference: one for each tag and author, each move, and each run of adjacent tracked changes. An
   * untracked difference with no tag gets a new owner on every call.
   */
  of(revision: Revision | undefined, { run }: Context, tag?: Tag): Owner {
    const by = revision ?? (tag && this.signers.get(tag.number));
    const own =
      revision &&
      (revision.move ? `move ${revision.move}` : `run ${run || this.byTie.size} ${revision.author}`);
    const tie = tag ? `tag ${tag.number} ${by?.author}` : (own ?? `untracked ${this.byTie.size}`);
    if (!this.byTie.has(tie))
      this.byTie.set(tie, { tie, by: by ?? this.saved, isTracked: !!by, tag: tag?.number });
    return this.byTie.get(tie)!;
  }
}
