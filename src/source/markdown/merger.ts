// The main file of this folder: merges the writer's edits into a Markdown source. As for HTML, it compares the
// editor's rendering now with the one at load, so it works whatever made the edit, and undo gives the source back.

import { oncePer } from '../../edits/once-per.js';
import { RteError } from '../../protocol/errors.js';
import type { Merger } from '../format.js';
import { parseBlocks } from '../html/parse.js';
import type { Decode } from '../html/tokens.js';
import type { BlockNode } from '../tree.js';
import { type MarkdownDocument, blocksOf, readDocument } from './document.js';
import { type TextPlace, writeText } from './escapes.js';
import { HtmlBlocks } from './from-html.js';
import { type Habits, habitsOf } from './habits.js';
import { isShown, keyOf, outlineOf, readingOf } from './keys.js';
import { lineStartOf, withMargin } from './margins.js';
import { Origins, type TextOrigins } from './pairing.js';
import { type CleanHtml, markdownWithoutScript, mayHoldScript } from './script.js';
import { spelled } from './spelling.js';
import { htmlOfBlocks } from './to-html.js';
import { type Block, type SourceBlock, blocksIn, rawOf } from './tree.js';
import { BlockWriter, CAUTIONS, type Caution } from './write-blocks.js';
import { missingEndOf } from './write-code.js';

/** A text that has been written, with the blocks that it took its spelling from. */
interface KnownText {
  from: SourceBlock[];
  text: string;
}

const outlineOfAll = (blocks: Block[]) => blocks.filter(isShown).map(outlineOf).join('');

export class MarkdownMerger implements Merger {
  readonly #document: MarkdownDocument;
  readonly #blocks: HtmlBlocks;
  readonly #origins: Origins;
  /** Whether nothing of the source is left, so that it only lends its habits. */
  readonly #isFresh: boolean;
  /** For a source that was deleted as a whole: the merger to use once most of it has been pasted back. */
  readonly #ofRestored: ((next: Block[]) => MarkdownMerger | undefined) | undefined;
  #habits: Habits | undefined;
  /** The edited texts of the last merge, by their content and their place. */
  #texts = new Map<string, KnownText>();
  /** How the last structure that was checked by parsing had to be written. */
  #checked: { outline: string; caution: Caution };

  /**
   * `base` is the editor's rendering of `source`, or undefined if nothing of that is left in the editor. With `cleanHtml`,
   * no script in a new box or link is written.
   */
  constructor(
    source: string,
    base: BlockNode | undefined,
    decode: Decode,
    private readonly cleanHtml?: CleanHtml,
  ) {
    this.#document = readDocument(source);
    this.#blocks = new HtmlBlocks(decode);
    const [old, loaded] = [blocksOf(this.#document), base ? this.#blocks.in(base) : []];
    // Definitions with nothing else are in the editor, as a box.
    const hasOnlyDefinitions = old.every(({ type }) => type === 'definition');
    this.#isFresh = !base || hasOnlyDefinitions;
    this.#origins = new Origins(this.#isFresh ? [] : old, loaded);
    this.#checked = { outline: outlineOfAll(loaded), caution: 'faithful' };
    if (base || hasOnlyDefinitions) return;
    const readings = new Set(old.filter(isShown).map(readingOf));
    let restored: MarkdownMerger | undefined;
    this.#ofRestored = (next) =>
      new Set(next.map(readingOf).filter((reading) => readings.has(reading))).size > readings.size / 2
        ? (restored ??= new MarkdownMerger(source, parseBlocks(htmlOfBlocks(old)), decode, cleanHtml))
        : undefined;
  }

  merge(rendering: BlockNode): string {
    const next = this.#blocks.in(rendering);
    const restored = this.#ofRestored?.(next);
    if (restored) return restored.merge(rendering);
    const source = this.#sourceOf(next);
    // Text is escaped, so only a box or an address that the source does not have in this form can bring script.
    const isNew = (block: Block) => mayHoldScript(block) && !this.#origins.twinOf(block);
    const { cleanHtml } = this;
    return cleanHtml && next.some(isNew) ? markdownWithoutScript(source, cleanHtml) : source;
  }

  #sourceOf(next: Block[]): string {
    const [outline, origins, known] = [outlineOfAll(next), this.#origins.ofTexts(next), this.#texts];
    this.#texts = new Map();
    const write = (caution: Caution) =>
      this.#write(next, caution, (block, place) => this.#textOf(block, place, origins.get(block), known));
    // Each text is checked as it is written, so the whole needs a check only when its structure has changed.
    if (outline === this.#checked.outline) return write(this.#checked.caution);
    for (const caution of CAUTIONS) {
      const source = write(caution);
      this.#checked = { outline, caution };
      const result = readIfPossible(source);
      if (!result || outlineOfAll(blocksOf(result)) === outline) return source;
    }
    // This is no fault of the spelling, but of a box whose source reads as something else.
    return write((this.#checked.caution = 'spaced'));
  }

  #textOf(
    block: Block,
    place: TextPlace,
    origins: TextOrigins | undefined,
    earlier: Map<string, KnownText>,
  ): string {
    const key = JSON.stringify([place, origins?.isEdit]) + keyOf(block);
    const from = origins?.blocks ?? [];
    const isUsable = (known?: KnownText) =>
      known?.from.length === from.length && known.from.every((each, at) => each === from[at]);
    const definitions = this.#document.definitions;
    const text =
      [this.#texts.get(key), earlier.get(key)].find(isUsable)?.text ??
      writeText(spelled(block.runs!, origins, place.margin), place, this.#getHabits(), definitions);
    this.#texts.set(key, { from, text });
    return text;
  }

  readonly #getHabits = () => (this.#habits ??= habitsOf(this.#document));

  #write(next: Block[], caution: Caution, textOf: (block: Block, place: TextPlace) => string): string {
    const { source, placed } = this.#document;
    const writer = new BlockWriter(this.#origins, this.#getHabits, textOf, caution);
    const { lineEnd } = this.#getHabits();
    if (this.#isFresh) {
      const body = writer.siblings(next, undefined, { inner: '' });
      return body && /^\ufeff?/.exec(source)![0] + body + lineEnd;
    }
    const children = blocksOf(this.#document);
    const gapBefore = (at: number) => source.slice(placed[at - 1]!.to, placed[at]!.from);
    const body = writer.siblings(next, { children, inner: '', gapBefore }, { inner: '' });
    const start = Math.max(Number(source.startsWith('\ufeff')), lineStartOf(source, placed[0]!.from));
    const [text, end] = [source.slice(0, start) + body, source.slice(placed.at(-1)!.to)];
    // A definition is not shown, so it must not go with the quote or the item that it stood in.
    const nested = this.#document.definitions.size ? children.flatMap(definitionsWithin) : [];
    const result = nested.length ? readIfPossible(text + end) : undefined;
    const lost = nested.filter(({ label }) => result && !result.definitions.has(label!));
    if (!lost.length) return text + end;
    const last = blocksOf(result!).at(-1);
    const closing = last && missingEndOf(last, rawOf(last), last.margin);
    const lines = lost.map((block) => withMargin(rawOf(block), block.margin, ''));
    return [text, ...(closing ? [closing] : []), '', ...lines].join(lineEnd) + end;
  }
}

const definitionsWithin = oncePer((block: SourceBlock) =>
  blocksIn(block)
    .slice(1)
    .filter(({ type }) => type === 'definition'),
);

/** Edits can nest a document past the limits of the reader. Its value must then be written unchecked. */
function readIfPossible(source: string): MarkdownDocument | undefined {
  try {
    return readDocument(source);
  } catch (thrown) {
    if (thrown instanceof RteError) return undefined;
    throw thrown;
  }
}
