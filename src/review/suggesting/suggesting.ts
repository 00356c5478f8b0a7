import { type Change, type LiveChange, track } from '../../edits/changes/change.js';
import { extentOf } from '../../edits/compare/extent.js';
import type { Sandbox } from '../../edits/compare/original.js';
import { type ShownCopy, remainderOfTyping, stretchesIn } from '../../edits/compare/remainder.js';
import { release } from '../../edits/document/tracked-range.js';
import { type TreeElement, rootOf } from '../../edits/document/tree.js';
import type { OpenDocument, UndoStep } from '../../edits/open-document.js';
import { AfterPause } from '../after-pause.js';
import { acceptedVersionOf } from '../queue/accepted-version.js';
import type { SuggestMode } from '../queue/collaborators.js';
import { type QueueEntry, isDecided, liveChangeOf, obstacleTo } from '../queue/entry.js';
import type { SuggestionQueue } from '../queue/queue.js';
import { SavedSuggestions, essenceOf } from './saved.js';
import { ShownDifferences } from './shown.js';
import { TypedChanges, type TypedState, fits } from './typed.js';

/**
 * Typed suggestions are written to the queue once typing has paused for `PAUSE` milliseconds, and at least
 * every `LONGEST_WAIT` milliseconds while typing goes on.
 */
const [PAUSE, LONGEST_WAIT] = [400, 5000];

/** A change to show in the sandbox. Without an `id` it becomes a new suggestion. */
interface Part extends LiveChange {
  id?: string;
}

/**
 * Suggest mode. The editor runs in a sandbox, where it shows the document with the user's own suggestions
 * applied and edits as usual. After each edit the sandbox is compared with the original document, and each
 * difference becomes one suggestion in the queue. To change the real document, the sandbox is closed and rebuilt.
 */
export class Suggesting implements SuggestMode {
  /** The copy of the document that edits are compared with. It is undefined while the sandbox is closed. */
  #original: ReturnType<Sandbox['open']> | undefined;
  readonly #shown: ShownDifferences;
  readonly #saved: SavedSuggestions;
  readonly #typed = new TypedChanges();
  readonly #saving = new AfterPause(() => this.#save(), PAUSE, LONGEST_WAIT);
  readonly #unsubscribe: () => void;
  /** Whether the user has edited since the last write to the queue. */
  #hasTyped = false;
  #isOpening = false;
  /** Whether the real document has changed since the queue last settled. */
  #isUnsettled = false;
  #isCheckDue = false;
  #isStopped = false;

  constructor(
    private readonly queue: SuggestionQueue,
    private readonly document: OpenDocument,
    private readonly sandbox: Sandbox,
  ) {
    this.#shown = new ShownDifferences(queue, document.view);
    this.#saved = new SavedSuggestions(queue, this.#shown);
    sandbox.listener = {
      edited: (step) => this.#edited(step),
      revert: (step, reverting) => this.#revert(step, reverting),
      replacing: () => this.#leave(),
      replaced: () => this.#enter(),
      blurred: () => queueMicrotask(() => this.flush()),
    };
    this.#unsubscribe = queue.subscribe(() => this.#followQueueSoon());
    this.#enter();
  }

  shows({ suggestion }: QueueEntry): boolean {
    return this.#shown.byId.has(suggestion.id) || this.#saved.json.has(suggestion.id);
  }

  idOfTyped(element: TreeElement, from: number, to: number, isPartEnough: boolean): string | undefined {
    return this.#shown.idOfTyped(element, from, to, isPartEnough);
  }

  flush(): void {
    if (this.#original) this.#saving.flush();
  }

  outsideSandbox<Result>(work: () => Result): Result {
    if (!this.#original) return work();
    return this.sandbox.rebuild('clears-undo', () => {
      const awaited = this.#leave((id) => this.#saved.isAwaited(id));
      try {
        return work();
      } finally {
        this.#enter(awaited);
      }
    });
  }

  underTyping(work: () => void, applied: string[] = []): void {
    if (!this.#original) return work();
    const [saved, { byId }] = [this.#saved, this.#shown];
    const accepted = applied.filter((id) => byId.has(id));
    // Without live editing, another version of the document does not say which suggestions it has.
    const mayBeUnsaid = !this.queue.live && saved.json.size > 0;
    const unsure = applied.flatMap((id) => saved.successors.get(id) ?? []).filter((id) => byId.has(id));
    const copy = accepted.length || unsure.length || mayBeUnsaid ? this.#copyShown() : undefined;
    const { blocks } = this.#original.list;
    this.#isUnsettled = true;
    this.sandbox.rebuild(accepted.length ? 'clears-undo' : 'keeps-undo', () => {
      if (accepted.length) this.#typed.forgetHistory();
      const changes = this.#close();
      // A suggestion to which nothing was added since it was accepted leaves no remainder.
      const added = accepted.filter((id) => {
        const version = acceptedVersionOf(this.queue, id);
        return !version || essenceOf(version.change) !== essenceOf(changes.get(id)!);
      });
      for (const id of accepted) {
        saved.giveUp(id);
        changes.delete(id);
      }
      try {
        work();
      } finally {
        if (mayBeUnsaid)
          unsure.push(
            ...saved
              .arrivedBetween(blocks, this.document.reader.read().blocks)
              .filter((id) => changes.has(id)),
          );
        const ids = [...added, ...unsure];
        this.#open(changes, ids.length ? this.#remainder(copy!, ids, changes) : []);
      }
    });
    if (accepted.length) this.flush();
  }

  settle(): void {
    if (!this.#isUnsettled || this.sandbox.isComposing) return;
    this.underTyping(() => this.queue.settle());
    this.#isUnsettled = false;
  }

  /**
   * Ends suggest mode. If the editor is not healthy, the typing is saved to the queue but the editor is not
   * touched.
   */
  stop(isHealthy = true): void {
    this.#isStopped = true;
    this.#unsubscribe();
    this.sandbox.listener = undefined;
    // Nothing is left to wait for the words of an accepted suggestion, so what was added to it is saved now.
    for (const id of this.#shown.byId.keys())
      if (this.#saved.isAwaited(id)) acceptedVersionOf(this.queue, id)!.isTextDue = false;
    if (isHealthy) this.#leave();
    else this.#save();
    this.#typed.prune();
    this.#original = this.queue.suggestMode = undefined;
  }

  #save(): void {
    this.#saving.cancel();
    this.#hasTyped = false;
    if (this.#original && this.#saved.isBehind) this.#saved.write(this.#original);
  }

  #edited(step: UndoStep): void {
    if (!this.#original) return;
    if (!this.#isOpening) {
      this.#typed.begin(step, () => this.#state());
      this.#hasTyped = true;
      this.#saving.request();
    }
    this.#shown.compare(this.#original);
  }

  #state(): TypedState {
    const { expected, json } = this.#saved;
    return { changes: this.#shown.changes, aside: [...expected.keys()].filter((id) => !json.has(id)) };
  }

  /** Undoes or redoes a step from before the sandbox was last rebuilt, by showing again what was shown before it. */
  #revert(step: UndoStep, reverting: UndoStep): void {
    const before = this.#typed.before(step);
    if (!before || !this.#original) return;
    this.#typed.begin(reverting, () => this.#state());
    const { aside } = this.#state();
    this.#hasTyped = true;
    this.sandbox.rebuild('reverts', () => {
      const now = this.#close();
      // A suggestion that is outdated now, or was then, is no part of the step.
      const changes = [
        ...[...before.changes].filter(([id]) => !aside.includes(id)),
        ...[...now].filter(([id]) => before.aside.includes(id)),
      ];
      this.#open(new Map(changes));
    });
    this.#saving.request();
  }

  /** Opens the sandbox with the user's suggestions as the queue has them, besides those that are `carried` over. */
  #enter(carried = new Map<string, Change>()): void {
    if (this.#original || this.#isStopped) return;
    this.queue.updateAnchors();
    this.#open(carried);
    this.flush();
  }

  /** Saves what was typed, and closes the sandbox. It returns the shown changes that `isCarried` picks. */
  #leave(isCarried: (id: string) => boolean = () => false): Map<string, Change> {
    const [{ queue }, saved] = [this, this.#saved];
    if (!this.#original) return new Map();
    this.#save();
    this.#typed.forgetHistory();
    const carried = new Set([...this.#shown.byId.keys()].filter(isCarried));
    const changes = this.#close();
    queue.suggestMode = undefined;
    for (const id of [...saved.expected.keys()]) if (!carried.has(id)) saved.forget(id);
    queue.refresh(queue.entries().filter((entry) => !isDecided(entry)));
    return new Map([...changes].filter(([id]) => carried.has(id)));
  }

  /** Closes the sandbox, so that the editor shows the original document again. Returns the changes that it showed. */
  #close(): Map<string, Change> {
    const { changes } = this.#shown;
    this.#typed.follow(changes.values(), this.#original!);
    this.#original = undefined;
    this.#shown.clear();
    this.sandbox.close();
    return changes;
  }

  /**
   * Opens the sandbox and applies in it the `carried` changes, the `remainder` of accepted ones, and the user's other
   * suggestions, so that they can be edited like ordinary text.
   */
  #open(carried: Map<string, Change>, remainder: Part[] = []): void {
    const [{ queue, sandbox }, saved, typed] = [this, this.#saved, this.#typed];
    const { reader, writer, view } = this.document;
    const stored = saved.own.filter(({ suggestion: { id } }) => !saved.json.has(id) && !carried.has(id));
    const fitting = stored.filter((entry) => !obstacleTo(entry, reader.schema));
    view.hide(fitting.map(({ suggestion }) => suggestion.id));
    queue.updatePositions();
    const setAside = (id: string, change = carried.get(id)!) =>
      saved.setAside(id, typed.tracked(change), typed.anchorsOf(change));
    const placed = [...carried].flatMap(([id, change]): Part[] => {
      const live = typed.placed(change, reader);
      if (!live) setAside(id);
      return live ? [{ ...live, id }] : [];
    });
    const parts: Part[] = [
      ...placed,
      ...remainder,
      ...fitting.map((entry) => ({ ...liveChangeOf(entry)!, id: entry.suggestion.id })),
    ];
    const original = (this.#original = sandbox.open());
    queue.suggestMode = this;
    const extents = parts.map(({ change, ranges }) => {
      const places = ranges.map((range) => range.locateLoosely()!);
      const blockOf = ({ element }: (typeof places)[0]) => original.indexOf(original.copyOf(element)!);
      return extentOf(
        change,
        places.map((place) => ({ ...place, block: blockOf(place) })),
      );
    });
    const made = new Set<string | undefined>();
    this.#isOpening = true;
    sandbox.withoutUndo(() =>
      parts.forEach((part, at) => {
        // Two suggestions typed in different tabs can overlap. Once the first is applied, the second no longer fits.
        if (!fits(part, reader)) return;
        if (part.id) this.#shown.expect(part.id, extents[at]!);
        made.add(part.id);
        writer.apply(part);
      }),
    );
    this.#isOpening = false;
    [...placed, ...remainder].forEach(release);
    for (const entry of stored) {
      if (saved.expected.get(entry.suggestion.id) !== entry.change) saved.note(entry);
      if (made.has(entry.suggestion.id)) saved.json.set(entry.suggestion.id, '');
    }
    // Neither entering suggest mode nor a colleague's edit nearby is a reason to write a suggestion again.
    const { byId } = this.#shown;
    const areTheSame = byId.size === made.size && [...byId.keys()].every((id) => made.has(id));
    for (const [id, { change, json }] of byId) {
      const known = saved.json.has(id) ? saved.expected.get(id) : undefined;
      const isAsRead = areTheSame && !carried.has(id) && !remainder.length;
      if (known) saved.json.set(id, isAsRead || essenceOf(known) === essenceOf(change) ? json : '');
    }
    for (const { id } of placed) if (!made.has(id)) setAside(id!);
    typed.prune();
    if (saved.isBehind && !this.#hasTyped) this.#saving.request();
    queue.refresh(fitting);
  }

  #copyShown(): ShownCopy {
    const [{ reader }, original] = [this.document, this.#original!];
    const stretchesOf = stretchesIn(original.liveOf(original.root), reader.schema);
    const stretches = Array.from(
      this.#shown.byId,
      ([id, { drawings }]) => [id, stretchesOf(drawings)] as const,
    );
    return { root: this.sandbox.copyShown(), stretches: new Map(stretches) };
  }

  /**
   * What is left to suggest of the suggestions `ids`, now that the document has a version of them. It takes the place
   * of their changes in `carried`, and goes on under the id of one of those, if there is any.
   */
  #remainder(copy: ShownCopy, ids: string[], carried: Map<string, Change>): Part[] {
    const { reader } = this.document;
    const capture = reader.capture();
    const [first] = capture.elements;
    if (!first) return [];
    const { changes, covered } = remainderOfTyping(rootOf(first), copy, ids, reader.schema);
    const free = [...covered].filter((id) => carried.delete(id));
    const parts = changes.map((change) => ({ ...track(change, capture), id: free.shift() }));
    release(capture);
    // A suggestion that the document has in full is not withdrawn, because its acceptance is about to arrive.
    const successors = [...this.#saved.successors.values()];
    for (const id of free) if (ids.includes(id) && !successors.includes(id)) this.#saved.giveUp(id);
    return parts;
  }

  #followQueueSoon(): void {
    if (this.#isCheckDue) return;
    this.#isCheckDue = true;
    queueMicrotask(() => this.#followQueue());
  }

  /**
   * Rebuilds the sandbox if the user's suggestions were changed elsewhere. While an input method is composing, the
   * check waits.
   */
  #followQueue(): void {
    if (this.#original && this.sandbox.isComposing) return void setTimeout(() => this.#followQueue(), PAUSE);
    this.#isCheckDue = false;
    if (!this.#original) return;
    const [{ queue }, saved] = [this, this.#saved];
    const accepted = [...this.#shown.byId.keys()].filter((id) => acceptedVersionOf(queue, id));
    // The accepted words stay on their author's screen. In live editing they arrive as a colleague's edit instead.
    if (accepted.length && !queue.live && !this.document.writer.isReadOnly) {
      const versions = accepted.map((id) => Object.assign(acceptedVersionOf(queue, id)!, { wasTyped: true }));
      this.underTyping(() => queue.accept(versions), accepted);
    }
    saved.followTaken();
    if (saved.areChangedElsewhere) this.outsideSandbox(() => {});
    else this.#shown.followQueue();
  }
}
