import type { Anchor } from '../../edits/anchors/anchors.js';
import { type Change, type LiveChange, track } from '../../edits/changes/change.js';
import type { Block } from '../../edits/document/block.js';
import type { TrackedRange } from '../../edits/document/tracked-range.js';
import { newId } from '../../protocol/ids.js';
import { acceptedVersionOf } from '../queue/accepted-version.js';
import { type QueueEntry, isDecided } from '../queue/entry.js';
import type { SuggestionQueue } from '../queue/queue.js';
import { type ShownDifferences, TYPED } from './shown.js';

/** What a change does, without the offsets and the surroundings that other people's edits alter. */
export const essenceOf = ({ edits, spans }: Change) =>
  JSON.stringify([edits, spans.map(({ loose, runs }) => loose ?? runs)]);

const isRewritable = (entry?: QueueEntry): entry is QueueEntry =>
  !!entry && !entry.isSuperseded && (!isDecided(entry) || !!entry.suggestion.withdrawn);

/** The text of those `blocks` that `others` lacks, joined as a suggestion's text joins its blocks. */
function textBeyond(blocks: Block[], others: Block[]): string {
  const known = new Set(others.map(({ text }) => text));
  const texts = blocks.flatMap(({ text }) => (known.has(text) ? [] : text));
  return texts.join('\n\n').replaceAll('\u00a0', ' ');
}

/** Writes the differences that suggest mode shows to the queue, and remembers what it has written. */
export class SavedSuggestions {
  /** For each shown suggestion that the queue has, the JSON of the difference that the queue's version stands for. */
  readonly json = new Map<string, string>();
  /**
   * The changes of the user's open suggestions as they were last read or written, by id. If the queue comes to differ
   * from these, the suggestions were changed elsewhere.
   */
  readonly expected = new Map<string, Change>();
  /** Every text that a shown suggestion has had in the queue, by id. A colleague may have accepted any of them. */
  readonly texts = new Map<string, string[]>();
  /** For a suggestion that was decided while the user typed on, the id under which all its words went on. */
  readonly successors = new Map<string, string>();
  /** The ids of suggestions whose words the document has, although the queue may not know that yet. */
  readonly taken = new Set<string>();

  constructor(
    private readonly queue: SuggestionQueue,
    private readonly shown: ShownDifferences,
  ) {}

  /** The undecided suggestions that this user typed and may still change. */
  get own(): QueueEntry[] {
    const { queue } = this;
    const isOwn = (entry: QueueEntry) =>
      entry.suggestion.actionId === TYPED.actionId &&
      !isDecided(entry) &&
      queue.permissions.mayRewrite(entry);
    return queue.entries().filter((entry) => isOwn(entry) && !this.taken.has(entry.suggestion.id));
  }

  /** Whether the queue lacks something that is shown, or has something that is shown no more. */
  get isBehind(): boolean {
    const { byId } = this.shown;
    return byId.size !== this.json.size || [...byId].some(([id, { json }]) => this.json.get(id) !== json);
  }

  /** Whether the user's suggestions were changed in the drawer, in another tab or by a colleague. */
  get areChangedElsewhere(): boolean {
    const own = new Map(this.own.map(({ suggestion, change }) => [suggestion.id, change]));
    const isSame = (a?: Change, b?: Change) => a === b || JSON.stringify(a) === JSON.stringify(b);
    return [...own.keys(), ...this.expected.keys()].some(
      (id) =>
        !this.isAwaited(id) &&
        (!isSame(own.get(id), this.expected.get(id)) ||
          (this.json.has(id) && !isRewritable(this.queue.find(id)))),
    );
  }

  /** Whether a shown suggestion was accepted, and the live document is about to bring its words. */
  isAwaited(id: string): boolean {
    return this.shown.byId.has(id) && !!acceptedVersionOf(this.queue, id)?.isTextDue;
  }

  /** Adds new differences to the queue, updates changed ones and withdraws vanished ones. */
  write(original: { ranges: TrackedRange[] }): void {
    const { queue, shown } = this;
    queue.batch(() => {
      for (const id of [...this.json.keys()]) {
        if (shown.byId.has(id)) continue;
        const entry = queue.find(id);
        this.forget(id);
        if (entry && !isDecided(entry)) queue.withdraw(entry);
      }
      for (const [shownId, { change, json }] of [...shown.byId]) {
        if (this.json.get(shownId) === json || this.isAwaited(shownId)) continue;
        // If someone decided the suggestion while the user was still adding to it, the typing becomes a new one.
        const entry = queue.find(shownId);
        const id = entry && !isRewritable(entry) ? shown.giveNewId(shownId) : shownId;
        if (id !== shownId) {
          this.json.delete(shownId);
          this.successors.set(shownId, id);
        }
        this.json.set(id, json);
        this.#put(id, track(change, original));
      }
      queue.updateAnchors();
    });
  }

  /** Stores a change that no longer fits the document, so that its card keeps the words. */
  setAside(id: string, live: LiveChange, anchors: Anchor[]): void {
    const { queue } = this;
    const entry = queue.find(id);
    this.json.delete(id);
    queue.batch(() => {
      const kept = this.#put(entry && !isRewritable(entry) ? newId() : id, live);
      kept.anchors = { first: anchors };
    });
  }

  /** Notes that the queue has an entry in this version. */
  note({ suggestion: { id, text }, change }: QueueEntry): void {
    this.expected.set(id, change);
    this.texts.set(id, [...(this.texts.get(id) ?? []), text]);
  }

  /** The ids of the shown suggestions of which some version is in the blocks `now`, but was not in those `before`. */
  arrivedBetween(before: Block[], now: Block[]): string[] {
    const [arrived, left] = [textBeyond(now, before), textBeyond(before, now)];
    const isNew = (text: string) => !!text && arrived.includes(text) && !left.includes(text);
    return [...this.texts].flatMap(([id, texts]) =>
      texts.some((text) => isNew(text.replaceAll('\u00a0', ' ').trim())) ? id : [],
    );
  }

  /** Stops showing and writing a suggestion whose words the document has taken. */
  giveUp(id: string): void {
    this.forget(id);
    this.taken.add(id);
  }

  /** Finishes with the taken suggestions, once the queue has heard of their acceptance. */
  followTaken(): void {
    for (const id of this.taken) {
      const entry = this.queue.find(id);
      // What was added to the accepted version has become a new suggestion.
      if (entry?.isSuperseded && !isDecided(entry)) this.queue.withdraw(entry);
      // If the acceptance is undone later, the suggestion is the user's to work on again.
      const isConfirmed = !!entry && isDecided(entry) && !entry.isPresumed;
      if (isConfirmed || this.queue.live?.isApplied(id) === false) this.taken.delete(id);
    }
  }

  forget(id: string): void {
    for (const map of [this.json, this.expected, this.texts]) map.delete(id);
  }

  #put(id: string, live: LiveChange): QueueEntry {
    const { queue } = this;
    if (queue.find(id)) queue.rewrite(queue.find(id)!, live);
    else queue.addTyped(live, { ...TYPED, id });
    this.note(queue.find(id)!);
    return queue.find(id)!;
  }
}
