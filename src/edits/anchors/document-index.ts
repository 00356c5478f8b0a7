import type { Block, BlockRange, Run } from '../document/block.js';
import { hashOf } from '../document/hash.js';

/** Replaces non-breaking spaces with plain ones, because saving and loading HTML can swap one for the other. */
const normalise = (text: string) => text.replaceAll('\u00a0', ' ');

/**
 * The word index is built only after this many searches, since building it costs about as much as that many
 * full scans.
 */
const SEARCHES_BEFORE_INDEX = 50;

/** Caches each block's normalised text and hash. A block keeps the same `runs` array until it is edited. */
const readings = new WeakMap<Run[], { text: string; hash: string }>();

function read({ runs, text }: Block) {
  if (!readings.has(runs)) readings.set(runs, { text: normalise(text), hash: hashOf(normalise(text)) });
  return readings.get(runs)!;
}

/**
 * Locates a block by the nearest block whose text is unique: that block's hash, and how many blocks away it is.
 * An empty hash stands for the start or end of the document.
 */
export interface Landmark {
  hash: string;
  distance: number;
}

/** One version of a document, indexed for finding blocks by hash and for searching its text. */
export class DocumentIndex {
  readonly texts: string[];
  readonly hashes: string[];
  readonly #places = new Map<string, number[]>();
  readonly #starts: number[] = [];
  readonly #whole: string;
  #searches = 0;
  #blocksByWord: Map<string, number[]> | undefined;

  constructor(readonly blocks: Block[]) {
    this.texts = blocks.map((block) => read(block).text);
    this.hashes = blocks.map((block) => read(block).hash);
    this.#whole = this.texts.join('\u2029');
    let start = 0;
    this.hashes.forEach((hash, at) => {
      if (!this.#places.has(hash)) this.#places.set(hash, []);
      this.#places.get(hash)!.push(at);
      this.#starts.push(start);
      start += this.texts[at]!.length + 1;
    });
  }

  /** The indexes of the blocks whose text has this hash. */
  placesOf(hash: string): number[] {
    return this.#places.get(hash) ?? [];
  }

  /** Finds the landmark above (-1) or below (1) a block. */
  landmark(block: number, direction: 1 | -1): Landmark {
    let at = block + direction;
    while (at in this.hashes && this.placesOf(this.hashes[at]!).length > 1) at += direction;
    return { hash: this.hashes[at] ?? '', distance: Math.abs(at - block) };
  }

  /**
   * The index of the block that a landmark points to now, or undefined if the landmark's block is gone or no
   * longer unique.
   */
  blockFrom({ hash, distance }: Landmark, direction: 1 | -1): number | undefined {
    const [at, twin] = hash ? this.placesOf(hash) : [direction > 0 ? this.hashes.length : -1];
    return at === undefined || twin !== undefined ? undefined : at - direction * distance;
  }

  /** Yields every range whose text is `needle`, which must not be empty. */
  *search(needle: string): Generator<BlockRange> {
    const candidates = ++this.#searches > SEARCHES_BEFORE_INDEX ? this.#blocksThatMayHave(needle) : undefined;
    if (!candidates) return yield* this.#scan(needle);
    for (const block of candidates) {
      const text = this.texts[block]!;
      for (let from = text.indexOf(needle); from >= 0; from = text.indexOf(needle, from + 1))
        yield { block, from, to: from + needle.length };
    }
  }

  /**
   * The blocks that contain the needle's rarest inner word, or undefined if it has no inner word. The first and
   * last words are not used, because they may be parts of longer words in the text.
   */
  #blocksThatMayHave(needle: string): number[] | undefined {
    const index = (this.#blocksByWord ??= this.#index());
    return needle
      .split(' ')
      .slice(1, -1)
      .map((word) => index.get(word) ?? [])
      .sort((a, b) => a.length - b.length)[0];
  }

  #index(): Map<string, number[]> {
    const index = new Map<string, number[]>();
    this.texts.forEach((text, block) => {
      for (const word of text.split(' ')) {
        const blocks = index.get(word);
        if (!blocks) index.set(word, [block]);
        else if (blocks.at(-1) !== block) blocks.push(block);
      }
    });
    return index;
  }

  *#scan(needle: string): Generator<BlockRange, void> {
    let block = 0;
    for (let at = this.#whole.indexOf(needle); at >= 0; at = this.#whole.indexOf(needle, at + 1)) {
      while (this.#starts[block + 1]! <= at) block++;
      const from = at - this.#starts[block]!;
      yield { block, from, to: from + needle.length };
    }
  }
}
