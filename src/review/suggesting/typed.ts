// A typed suggestion is a difference from the sandbox's original, so its offsets hold only until the sandbox is rebuilt.
// This module follows such changes from one original to the next, for what is shown and for what undo can return to.

import { anchorAt } from '../../edits/anchors/anchors.js';
import { DocumentIndex } from '../../edits/anchors/document-index.js';
import { type Change, type LiveChange, track } from '../../edits/changes/change.js';
import { fitOf } from '../../edits/changes/fit.js';
import { rebased } from '../../edits/compare/rebase.js';
import type { Block } from '../../edits/document/block.js';
import {
  type BlockList,
  type Capture,
  type TrackedRange,
  release,
} from '../../edits/document/tracked-range.js';
import type { DocumentReader, UndoStep } from '../../edits/open-document.js';
import { findChange } from '../queue/anchoring.js';

/** The user's suggestions at one moment. */
export interface TypedState {
  /** The changes that the editor showed, by suggestion id. */
  changes: Map<string, Change>;
  /** The ids of the suggestions that it did not show, because they were outdated. */
  aside: string[];
}

interface Origin {
  /** The blocks of the original that the change was made in. */
  blocks: Block[];
  /** For each span of the change, a range that tracks its whole block. */
  ranges: TrackedRange[];
}

export const fits = (live: LiveChange, { schema }: DocumentReader) =>
  ['intact', 'restyled'].includes(fitOf(live, schema));

export class TypedChanges {
  /** The state before each undo step. Reverting a step returns to it. */
  #before = new WeakMap<UndoStep, TypedState>();
  /** The changes that some undo step can return to. */
  readonly #inHistory = new Set<Change>();
  readonly #origins = new Map<Change, Origin>();

  /** Records the state before a step, unless the step has begun earlier. */
  begin(step: UndoStep, state: () => TypedState): void {
    if (this.#before.has(step)) return;
    const before = state();
    this.#before.set(step, before);
    for (const change of before.changes.values()) this.#inHistory.add(change);
  }

  before(step: UndoStep): TypedState | undefined {
    return this.#before.get(step);
  }

  /** Starts to follow the shown changes and those of recent undo steps. Call it before `original` is given up. */
  follow(shown: Iterable<Change>, original: { list: BlockList; ranges: TrackedRange[] }): void {
    for (const change of [...shown, ...this.#inHistory]) {
      if (this.#origins.has(change)) continue;
      const ranges = change.spans.map(({ block }) => original.ranges[block]!.slice(0, Infinity));
      this.#origins.set(change, { blocks: original.list.blocks, ranges });
    }
  }

  /** A followed change with ranges over its own words, whatever has become of them. */
  tracked(change: Change): LiveChange {
    const { ranges } = this.#origins.get(change)!;
    return { change, ranges: change.spans.map(({ from, to }, at) => ranges[at]!.slice(from, to)) };
  }

  /** The anchors of a followed change, in the original that it was made in. */
  anchorsOf(change: Change) {
    const index = new DocumentIndex(this.#origins.get(change)!.blocks);
    return change.spans.map((span) => anchorAt(index, span));
  }

  /** A followed change in a form that fits the document now, if there is one. The caller releases its ranges. */
  placed(change: Change, reader: DocumentReader): LiveChange | undefined {
    const fitting = (live?: LiveChange) => (!live || fits(live, reader) ? live : void release(live));
    const same = fitting(this.tracked(change));
    if (same) return same;
    const capture: Capture = reader.capture();
    // A block that was moved or redrawn is new text, in which only anchors find the words.
    const found = findChange({ change, anchors: { first: this.anchorsOf(change) } }, reader.read());
    let live = fitting(
      found && { change, ranges: found.map(({ block, from, to }) => capture.ranges[block]!.slice(from, to)) },
    );
    const moved = live ? undefined : rebased(change, this.#origins.get(change)!.ranges, capture);
    if (moved) live = fitting(track(moved, capture));
    release(capture);
    return live;
  }

  /** Stops following the changes that no undo step needs. */
  prune(): void {
    for (const [change, origin] of this.#origins) {
      if (this.#inHistory.has(change)) continue;
      release(origin);
      this.#origins.delete(change);
    }
  }

  forgetHistory(): void {
    this.#before = new WeakMap();
    this.#inHistory.clear();
  }
}
