import * as Y from 'yjs';
import type { Patch } from '../source/patches.js';
import { generationOf, sharedSourceOf } from './shared-document.js';
import type { SharedSource } from './text/shared-source.js';

/** The suggestions that other people's edits have applied, and those whose acceptance they have undone. */
export interface Decisions {
  applied: string[];
  unapplied: string[];
}

/**
 * The shared document as the editor shows it. Its edits go to the shared document at once, while those of other people
 * wait until the editor can take them, as after an input method has finished its word. So a local edit is always made
 * on exactly the text that the writer saw.
 */
export class Replica {
  readonly doc = new Y.Doc();
  #waiting: Uint8Array[];
  #source: SharedSource | undefined;

  constructor(
    readonly shared: Y.Doc,
    private readonly arrived: () => void,
  ) {
    this.#waiting = [Y.encodeStateAsUpdate(shared)];
    shared.on('update', this.#receive);
    this.doc.on('update', (update, origin) => origin === this || Y.applyUpdate(shared, update, this));
  }

  get generation(): string | undefined {
    return generationOf(this.doc);
  }

  get source(): SharedSource | undefined {
    return this.#source;
  }

  get isBehind(): boolean {
    return this.#waiting.length > 0;
  }

  /** What `catchUp()` would bring. */
  get waitingDecisions(): Decisions {
    const [own, shared] = [this.source?.applied, sharedSourceOf(this.shared)?.applied];
    const only = (a: typeof own, b: typeof own) => [...(a?.keys() ?? [])].filter((id) => !b?.has(id));
    return { applied: only(shared, own), unapplied: only(own, shared) };
  }

  /** Takes in the waiting updates, and returns what they did to the source. */
  catchUp(): Patch[] {
    let patches: Patch[] = [];
    const patchesOf = this.#source?.trackPatches();
    this.doc.once('afterTransaction', (transaction) => (patches = patchesOf?.(transaction) ?? []));
    const [updates, { generation }] = [this.#waiting.splice(0), this];
    Y.transact(this.doc, () => updates.forEach((update) => Y.applyUpdate(this.doc, update)), this, false);
    if (this.generation !== generation) this.#source = sharedSourceOf(this.doc);
    return patches;
  }

  close(): void {
    this.shared.off('update', this.#receive);
    this.doc.destroy();
  }

  readonly #receive = (update: Uint8Array, origin: unknown): void => {
    if (origin === this) return;
    this.#waiting.push(update);
    this.arrived();
  };
}
