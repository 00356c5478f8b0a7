import type { Change } from '../../edits/changes/change.js';
import type { Drawing } from '../../edits/changes/kind.js';
import { compare } from '../../edits/compare/compare.js';
import { type Extent, extentOf, matchIds } from '../../edits/compare/extent.js';
import type { Difference, Original } from '../../edits/compare/original.js';
import type { TreeElement } from '../../edits/document/tree.js';
import type { DocumentView } from '../../edits/open-document.js';
import { newId } from '../../protocol/ids.js';
import type { Suggestion } from '../../protocol/types.js';
import { NO_CHANGE, newEntry } from '../queue/entry.js';
import type { SuggestionQueue } from '../queue/queue.js';

export const TYPED = { actionId: 'typed', origin: 'person' } as const;

/** One difference between the original and the editor's content, with the suggestion that stands for it. */
interface ShownDifference extends Difference {
  /** The change as JSON, for telling cheaply whether it has changed. */
  json: string;
  suggestion: Suggestion;
}

/** The differences between the sandbox and its original. It gives each a lasting id, and draws them. */
export class ShownDifferences {
  byId = new Map<string, ShownDifference>();
  /** Where each suggestion is or last was, by id. Those that were undone stay here, so that redo restores their ids. */
  #extents = new Map<string, Extent>();

  constructor(
    private readonly queue: SuggestionQueue,
    private readonly view: DocumentView,
  ) {}

  get changes(): Map<string, Change> {
    return new Map(Array.from(this.byId, ([id, { change }]) => [id, change]));
  }

  idOfTyped(element: TreeElement, from: number, to: number, isPartEnough: boolean): string | undefined {
    const isOver = ({ look, parent, from: start, to: end }: Drawing) =>
      look === 'typed' &&
      parent === element &&
      (isPartEnough ? start < to && from < end : start <= from && to <= end);
    return [...this.byId].find(([, { drawings }]) => drawings.some(isOver))?.[0];
  }

  /** Says which id the next comparison should give to a difference at this place. */
  expect(id: string, extent: Extent): void {
    this.#extents.set(id, extent);
  }

  /** Compares the sandbox with the original, and draws the differences as part of the edit in progress. */
  compare(original: Original): void {
    const differences = compare(original);
    const extents = differences.map(({ change }) => extentOf(change));
    const ids = matchIds(extents, this.#extents).map((id) => id ?? newId());
    const before = this.byId;
    this.byId = new Map(
      differences.map(({ change, drawings }, at) => {
        const [id, json] = [ids[at]!, JSON.stringify(change)];
        const previous = before.get(id);
        // An unchanged difference keeps its `change` object, which tells the view that it need not be drawn again.
        const kept = previous?.json === json ? previous.change : change;
        return [id, { change: kept, json, drawings, suggestion: this.#suggestionOf(id) }];
      }),
    );
    const gone = [...this.#extents].filter(([id]) => !this.byId.has(id));
    this.#extents = new Map([...ids.map((id, at) => [id, extents[at]!] as const), ...gone]);
    this.view.update(
      Array.from(this.byId.values(), (shown) => ({ ...shown, ranges: [] })),
      [...before.keys()].filter((id) => !this.byId.has(id)),
    );
  }

  /** Moves a difference to a fresh id, and returns that id. */
  giveNewId(old: string): string {
    const id = newId();
    this.byId.set(id, this.byId.get(old)!);
    this.#extents.set(id, this.#extents.get(old)!);
    for (const map of [this.byId, this.#extents]) map.delete(old);
    this.view.hide([old]);
    return id;
  }

  /** Shows again the previews whose suggestion has changed in the queue, since a balloon shows its text and replies. */
  followQueue(): void {
    const changed = [...this.byId].filter(([id, { suggestion }]) => suggestion !== this.#suggestionOf(id));
    for (const [id, shown] of changed) shown.suggestion = this.#suggestionOf(id);
    this.view.show(changed.map(([, shown]) => ({ ...shown, ranges: [] })));
  }

  clear(): void {
    this.view.hide([...this.byId.keys()]);
    for (const map of [this.byId, this.#extents]) map.clear();
  }

  /** The suggestion with this id. If it has not been written to the queue yet, a placeholder that names its author. */
  #suggestionOf(id: string): Suggestion {
    const origin = { ...TYPED, id, author: this.queue.permissions.name };
    return (this.queue.find(id) ?? this.byId.get(id) ?? newEntry({ change: NO_CHANGE, ranges: [] }, origin))
      .suggestion;
  }
}
