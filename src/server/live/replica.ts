import * as Y from 'yjs';
import '../../collaboration/text/markdown-rules.js';
import { generationOf } from '../../collaboration/shared-document.js';
import { RteError } from '../../protocol/errors.js';
import { TransientError } from '../errors.js';
import { malformed } from './wire.js';

/** The history is folded into one update when it has this many. */
const LONGEST_HISTORY = 5000;

export const mergedUpdates = (updates: Uint8Array[]) =>
  updates.length ? Y.mergeUpdates(updates) : undefined;

export function docOf(updates: Uint8Array[]): Y.Doc {
  const doc = new Y.Doc();
  doc.transact(() => updates.forEach((update) => Y.applyUpdate(doc, update)));
  return doc;
}

/** Runs `work`, and returns what it changed in the document as an update, if anything. */
export function changeOf(doc: Y.Doc, work: () => void): Uint8Array | undefined {
  const changes: Uint8Array[] = [];
  const collect = (change: Uint8Array) => void changes.push(change);
  doc.on('update', collect);
  try {
    work();
  } finally {
    doc.off('update', collect);
  }
  return mergedUpdates(changes);
}

export const documentTooLarge = (mostBytes: number) =>
  new RteError(
    'document-too-large',
    `The document would be over the limit of ${mostBytes.toLocaleString('en')} bytes. Shorten it, or raise "limits.liveDocumentBytes".`,
  );

/** Throws for the faults that Yjs takes in without an error, and that would break other copies later. */
function assertWellFormed(update: Uint8Array): void {
  const { structs, ds } = Y.decodeUpdate(update);
  const isEmpty = structs.some(({ length }) => !length);
  const deletions = [...ds.clients.values()].flat();
  if (isEmpty || deletions.some(({ len }) => !len)) throw new RangeError('The update has an empty range.');
}

/** Whether the item that an insertion names as its neighbour on one side is on that side. */
function isBeside({ store }: Y.Doc, insertion: Y.Item, side: 'left' | 'right'): boolean {
  const [field, end] =
    side === 'left' ? (['origin', insertion.id] as const) : (['rightOrigin', insertion.lastId] as const);
  const [id, placed] = [insertion[field], Y.getItem(store, end)];
  if (!id || !(placed instanceof Y.Item)) return true;
  const neighbour = Y.getItem(store, id);
  let item: Y.Item | null = placed;
  // An item that names the same neighbour is checked itself, which keeps a long paste from taking quadratic time.
  while (item && item !== neighbour && (item === placed || !Y.compareIDs(item[field], id))) item = item[side];
  return !!item;
}

/** Yjs takes an insertion whose two neighbours are in the wrong order, but copies then differ on where it is. */
function assertInOrder(doc: Y.Doc, change: Uint8Array): void {
  for (const struct of Y.decodeUpdate(change).structs) {
    if (struct instanceof Y.Item && !(isBeside(doc, struct, 'left') && isBeside(doc, struct, 'right')))
      throw new RangeError('The update has an insertion between items that are in the wrong order.');
  }
}

/**
 * This process's copy of a live document. Yjs cannot take an update back, and may have applied half of one when it
 * finds a fault. So the good updates are kept as well, and after a bad one the copy is made anew from them.
 */
export class ServerReplica {
  doc = new Y.Doc();
  /** The size of the history, which is at least that of the document. */
  bytes = 0;
  #history: Uint8Array[] = [];

  constructor(private readonly mostBytes: number) {}

  /** Applies updates from the store, and returns what was new in them. */
  take(updates: Uint8Array[]): Uint8Array | undefined {
    const { doc } = this;
    const apply = () => updates.forEach((update) => Y.applyUpdate(doc, update));
    return this.#keep(changeOf(doc, () => doc.transact(apply)));
  }

  /**
   * Applies a page's update and returns what was new in it, or throws and changes nothing. A page's whole state may
   * hold edits that wait for earlier ones, which are left out. With `isEdit`, it must build on what this copy has.
   */
  accept(update: Uint8Array, isEdit: boolean): Uint8Array | undefined {
    const { doc } = this;
    const generation = generationOf(doc);
    let change: Uint8Array | undefined;
    let isTouched = false;
    try {
      assertWellFormed(update);
      isTouched = true;
      change = changeOf(doc, () => Y.applyUpdate(doc, update));
      const hasGap = !!(doc.store.pendingStructs ?? doc.store.pendingDs);
      // Yjs would keep such edits without a limit, and send them to every page.
      doc.store.pendingStructs = doc.store.pendingDs = null;
      isTouched = !!change;
      if (hasGap && isEdit)
        throw new TransientError(
          'out-of-sync',
          'The page sent an edit that builds on one which the server lacks.',
        );
      if (change && (!generation || generationOf(doc) !== generation))
        throw malformed('an update that would replace the document');
      if (change) assertInOrder(doc, change);
      if (change) this.#assertRoomFor(change);
    } catch (thrown) {
      if (isTouched) this.doc = docOf(this.#history);
      throw thrown instanceof RteError ? thrown : malformed('an update that Yjs cannot apply');
    }
    return this.#keep(change);
  }

  /** Whether the document has everything that a page's update holds. */
  contains(update: Uint8Array): boolean {
    try {
      return Y.snapshotContainsUpdate(Y.snapshot(this.doc), update);
    } catch {
      throw malformed('an update that Yjs cannot read');
    }
  }

  /** Returns the update that a page with this state vector lacks. */
  missingFrom(stateVector: Uint8Array): Uint8Array {
    try {
      return Y.encodeStateAsUpdate(this.doc, stateVector);
    } catch {
      throw malformed('a state vector that Yjs cannot read');
    }
  }

  get stateVector(): Uint8Array {
    return Y.encodeStateVector(this.doc);
  }

  /** Returns the whole document as one update, without the text that has been deleted. */
  snapshot(): Uint8Array {
    const snapshot = Y.encodeStateAsUpdate(this.doc);
    this.#history = [snapshot];
    this.bytes = snapshot.length;
    return snapshot;
  }

  #assertRoomFor(change: Uint8Array): void {
    // An update that only deletes starts with a zero. It is always taken, so that a full document can be shortened.
    if (!change[0] || this.bytes + change.length <= this.mostBytes) return;
    if (Y.encodeStateAsUpdate(this.doc).length > this.mostBytes) throw documentTooLarge(this.mostBytes);
  }

  #keep(change: Uint8Array | undefined): Uint8Array | undefined {
    if (!change) return undefined;
    this.bytes += change.length;
    if (this.#history.push(change) > LONGEST_HISTORY || this.bytes > this.mostBytes) this.snapshot();
    return change;
  }
}
