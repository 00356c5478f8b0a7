import { invalidReply } from '../protocol/response.js';
import type { Scope, Segment } from '../protocol/types.js';
import type { Change } from '../edits/changes/change.js';
import type { NewText } from '../edits/diff/new-text.js';
import type { Block } from '../edits/document/block.js';
import type { Layout, Picture } from '../edits/document/layout.js';
import type { Passage } from '../edits/document/passage.js';
import { type Nameable, nameableAround } from '../edits/document/request-facts.js';
import type { Capture } from '../edits/document/tracked-range.js';
import type { Schema } from '../edits/document/tree.js';
import type { RichReader } from './new-blocks.js';
import { unknownSegment } from './segment-checks.js';

/** What a response answers. */
export interface Asked {
  capture: Capture;
  layout: Layout;
  schema: Schema;
  scope: Scope;
  passages: Passage[];
  /** The page's own patterns of protected text. */
  protect: readonly RegExp[];
}

/** Where in a reply a change comes from. */
export interface ReplyOrigin {
  reason?: string;
  /** Changes that share one of these are one suggestion. */
  ties: string[];
}

/** A change that is yet to be joined with those it depends on. */
export interface Piece {
  change: Change;
  ties: string[];
  /** The blocks that it takes from their place, besides those that its edits show to go. */
  claims: number[];
  /** It is one suggestion with any change that has one of these ties, though not with others that only follow them. */
  follows?: string[];
}

export function originOf({ reason, group }: { reason?: unknown; group?: unknown }): ReplyOrigin {
  return {
    ...(typeof reason === 'string' && reason && { reason }),
    ties: typeof group === 'string' && group ? [`group ${group}`] : [],
  };
}

type Fate = 'removes' | 'moves' | 'changes' | 'retypes';

const clash = (a: Fate, b: Fate) => (a === b ? a === 'moves' : a === 'removes' || b === 'removes');

/** Gathers the changes of one reply, and refuses those that contradict each other. */
export class ReplyEdits {
  readonly pieces: Piece[] = [];
  readonly names: Nameable;
  /** The segments of the reply by id, as operations on their words have left them. */
  segments = new Map<string, Segment>();
  /** The ids that an operation formats, and what the reply's replacements make of a text. */
  formatted = new Set<unknown>();
  readonly replacements: ((text: string) => string)[] = [];
  /** Formatting for words that those segments are yet to bring. */
  readonly restyles = new Map<string, (newText: NewText) => NewText>();
  readonly #byId: Map<string, Passage>;
  readonly #byBlock: Map<number, Passage>;
  readonly #fates = new Map<number | Picture, Set<Fate>>();
  #ties = 0;

  constructor(
    readonly asked: Asked,
    private readonly richReader?: RichReader,
  ) {
    const { passages, capture, layout, scope } = asked;
    this.names = nameableAround(passages, capture.blocks, layout, scope);
    const all = [...passages, ...this.names.emptyCells.values()];
    this.#byId = new Map(all.map((passage) => [passage.id, passage]));
    this.#byBlock = new Map(all.map((passage) => [passage.block, passage]));
  }

  /** There for every reply that has markup. */
  get rich(): RichReader {
    return this.richReader!;
  }

  get blocks(): Block[] {
    return this.asked.capture.blocks;
  }

  passage(id: string): Passage {
    const passage = this.#byId.get(id);
    if (passage) return passage;
    throw this.names.pictures.has(id)
      ? invalidReply(`"${id}" is an image, where a segment is needed`)
      : unknownSegment(id);
  }

  passageAt(block: number): Passage | undefined {
    return this.#byBlock.get(block);
  }

  newTie(): string {
    return `tie ${++this.#ties}`;
  }

  /** Notes what the reply does to a block or an image, and throws if it has said otherwise before. */
  claim(thing: number | Picture, fate: Fate): void {
    const fates = this.#fates.get(thing) ?? new Set();
    const other = [...fates].find((earlier) => clash(earlier, fate));
    this.#fates.set(thing, fates.add(fate));
    if (!other) return;
    const id =
      typeof thing === 'number'
        ? this.passageAt(thing)?.id
        : [...this.names.pictures].find(([, picture]) => picture === thing)?.[0];
    const what = id ? `"${id}"` : 'a block';
    throw invalidReply(other === fate ? `it ${fate} ${what} twice` : `it both ${other} and ${fate} ${what}`);
  }

  has(thing: number | Picture, fate: Fate): boolean {
    return this.#fates.get(thing)?.has(fate) ?? false;
  }

  add(change: Change, { reason, ties }: ReplyOrigin, claims: number[] = []): void {
    if (change.edits.length)
      this.pieces.push({ change: reason && !change.reason ? { ...change, reason } : change, ties, claims });
  }
}
