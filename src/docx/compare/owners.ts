import type { Revision } from '../read/model.js';
import type { Aspect } from '../tags.js';
import type { Context, Tag } from './context.js';

/** Whom some differences are from. All of one owner are one suggestion. */
export interface Owner {
  /** What ties its changes together. */
  tie: string;
  by: Revision;
  isTracked: boolean;
  /** Its number, if it is a suggestion that we exported. */
  tag?: number;
}

/** Of the bookmarks around something, the one that it belongs to. Only a whole block belongs to the outermost. */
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
    /** Untracked differences are put down to who saved the file. */
    private readonly saved: Revision,
    private readonly signers: Map<number, Revision>,
  ) {}

  /** An untracked difference outside our bookmarks is a new owner each time. */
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
