// The editor never learns whether the page has saved the document. So the browser in which an edit is accepted keeps a
// note with it, and returns it to the queue if that browser later opens the document without the edit. Other people's
// browsers have no such note, so their older copies reopen nothing.

import { type Change, effectsOf } from '../edits/changes/change.js';
import { kindOf } from '../edits/changes/kinds.js';
import { type Block, isBlank, textOf } from '../edits/document/block.js';
import { hashOf } from '../edits/document/hash.js';
import type { BlockList } from '../edits/document/tracked-range.js';
import type { TreeElement } from '../edits/document/tree.js';
import { oncePer } from '../edits/once-per.js';
import type { DocumentReader } from '../edits/open-document.js';
import { newId } from '../protocol/ids.js';
import { isLiveFinding } from '../protocol/live.js';
import { placesOf } from './queue/anchoring.js';
import { type QueueEntry, isDecided, isEdit, liveChangeOf, obstacleTo } from './queue/entry.js';
import { lacksEdit } from './queue/presence.js';
import type { SuggestionQueue } from './queue/queue.js';

/** The name of the lock that an editor holds while it is open, and may still save what it has accepted. */
const lockOf = oncePer<SuggestionQueue, string>(() => `rte-ai-editor/accepting/${newId()}`);

const indexesIn = oncePer(({ elements }: BlockList) => new Map(elements.map((element, at) => [element, at])));

const plain = (text: string) => text.replaceAll('\u00a0', ' ').trim();

/** Whether a change cannot fit a document that has it, because it takes away or alters what it needs. */
const isSelfEvident = (change: Change) =>
  change.edits.every((edit) => kindOf(edit).isDone) ||
  effectsOf(change).some(({ replaces, span }) => {
    const old = replaces && textOf(change.spans[span]!.runs).slice(replaces.from, replaces.to);
    return !!old && !textOf(replaces.runs).includes(old);
  });

/** A hash of the blocks from `first` to `last` and, for a change of more than words, of those around them. */
function surroundingsOf(blocks: Block[], indexes: number[], change: Change): string {
  let [first, last] = [Math.min(...indexes), Math.max(...indexes)];
  if (change.edits.some(({ type }) => type !== 'splice')) {
    // A new row or item may be the length of its table or list away.
    const isPartOfMore = (block?: Block) => block?.frame === 'table' || !!block?.list;
    while (isPartOfMore(blocks[first]) && isPartOfMore(blocks[first - 1])) first--;
    while (isPartOfMore(blocks[last]) && isPartOfMore(blocks[last + 1])) last++;
    [first, last] = [Math.max(0, first - 1), last + 1];
  } else if (change.marks.some(({ text }) => /[\n\u2029]/.test(text))) last++;
  return hashOf(JSON.stringify(blocks.slice(first, last + 1).map(({ text }) => plain(text))));
}

export class UnsavedAcceptances {
  /** The document as the page last gave it, which is probably what it has saved. */
  #given: BlockList | undefined;
  /** The suggestions that were returned to the queue since then. Restoring a draft may bring their edits back. */
  #returned: QueueEntry[] = [];
  #unlock: (() => void) | undefined;
  #isClosed = false;

  constructor(private readonly queue: SuggestionQueue) {
    this.#given = queue.reader?.read();
    if (queue.records().some(({ unsaved }) => unsaved?.lock === lockOf(queue))) this.#lock();
  }

  /** Called before entries are accepted. The returned function is called once they are applied. */
  accepting(entries: QueueEntry[], reader: DocumentReader): () => void {
    const edits = entries.filter((entry) => isEdit(entry) && !isDecided(entry) && !isLiveFinding(entry));
    if (this.queue.live || !edits.length) return () => {};
    this.#lock();
    const before = reader.read();
    const elementsOf = (entry: QueueEntry) =>
      liveChangeOf(entry)?.ranges.flatMap((range) => range.locateLoosely()?.element ?? []) ?? [];
    const hashIn = (list: BlockList | undefined, elements: TreeElement[], change: Change) => {
      const indexes = elements.map((element) => list && indexesIn(list).get(element));
      return list && indexes.every((at) => at !== undefined)
        ? [surroundingsOf(list.blocks, indexes, change)]
        : [];
    };
    const places = edits.map((entry) => (isSelfEvident(entry.change) ? undefined : elementsOf(entry)));
    return () =>
      edits.forEach((entry, at) => {
        const [elements, { change }] = [places[at], entry];
        const [after] = elements ? hashIn(reader.read(), elements, change) : [];
        const hashes = elements && [this.#given, before].flatMap((list) => hashIn(list, elements, change));
        const without = hashes && [...new Set(hashes)].filter((hash) => hash !== after);
        entry.unsaved = { lock: lockOf(this.queue), ...(without && { without }) };
      });
  }

  /** Called when the page has replaced the document. */
  replaced(): void {
    this.#given = this.queue.reader?.read();
    void this.returnToQueue();
  }

  /** Reopens what this browser has accepted and the document lacks, unless another open editor may still save it. */
  async returnToQueue(): Promise<void> {
    const { queue } = this;
    const noted = () => queue.entries('accepted').filter(({ unsaved, isApplied }) => unsaved && !isApplied);
    if (!noted().length) return;
    const locks = await navigator.locks?.query().catch(() => undefined);
    const { reader } = queue;
    if (this.#isClosed || !reader || queue.live || !queue.permissions.may('decide')) return;
    const isOwn = ({ unsaved }: QueueEntry) => unsaved!.lock === lockOf(queue);
    const left = noted().filter(
      (entry) => isOwn(entry) || !locks?.held?.some(({ name }) => name === entry.unsaved!.lock),
    );
    const lost = left.filter((entry) => this.#isLost(entry, reader));
    this.#returned = [...this.#returned, ...lost];
    queue.correctStatus(lost, 'pending');
    // An edit that has outlasted the page in which it was accepted is saved, and needs its note no more.
    const saved = left.filter((entry) => !isOwn(entry) && !lost.includes(entry) && hasWordsOf(entry, reader));
    for (const entry of saved) delete entry.unsaved;
    queue.listener?.moved(saved);
  }

  /** Accepts again the returned suggestions whose edits the document has got back. */
  settled(reader: DocumentReader): void {
    this.#returned = this.#returned.filter((entry) => !isDecided(entry));
    const isBack = (entry: QueueEntry) =>
      entry.suggestion.original !== entry.suggestion.text &&
      !lacksEdit(entry, reader) &&
      !this.#isLost(entry, reader) &&
      hasWordsOf(entry, reader, true);
    const back = this.#returned.filter(isBack);
    for (const { unsaved } of back) unsaved!.lock = lockOf(this.queue);
    if (back.length) this.#lock();
    this.queue.correctStatus(back, 'accepted');
  }

  close(): void {
    this.#isClosed = true;
    this.#unlock?.();
  }

  #isLost(entry: QueueEntry, reader: DocumentReader): boolean {
    if (obstacleTo(entry, reader.schema)) return false;
    const { without } = entry.unsaved!;
    const indexes = without ? placesOf(entry, reader).map(({ block }) => block) : [];
    return (
      !without ||
      (indexes.length > 0 && without.includes(surroundingsOf(reader.read().blocks, indexes, entry.change)))
    );
  }

  #lock(): void {
    if (this.#unlock) return;
    const closed = new Promise<void>((resolve) => (this.#unlock = resolve));
    // A sandboxed page may be refused locks. Its other tabs then take it for closed.
    navigator.locks?.request(lockOf(this.queue), { mode: 'shared' }, () => closed).catch(() => {});
  }
}

const textIn = oncePer(({ blocks }: BlockList) => blocks.map(({ text }) => plain(text)).join('\n'));

/** Whether the document has the words that an entry proposes. With `inContext`, between the words that were around them. */
function hasWordsOf({ suggestion, change }: QueueEntry, reader: DocumentReader, inContext = false): boolean {
  const [text, [span]] = [textIn(reader.read()), change.spans];
  const isInPlace = inContext && change.spans.length === 1 && !span!.loose;
  const proposed = isInPlace ? span!.prefix + suggestion.text + span!.suffix : suggestion.text;
  return (
    !isBlank(text) &&
    proposed.split(/\n| {2}\| {2}/).every((line) => text.includes(plain(line.replace(/^• /, ''))))
  );
}
