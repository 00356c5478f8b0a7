// Turns the splices of a merge, which are in the masked text, into patches to the source itself. It is the last stop
// before the value, so it also sees to it that no id is doubled and that no script has formed.

import { RAW_TEXT_TAGS } from '../html/elements.js';
import type { Loader } from './checks.js';
import { idsIn, withIds } from './html/ids.js';
import { MASK, maskOf, masked, unmasked } from './html/masks.js';
import { withEntities } from './html/reader.js';
import {
  type Part,
  type Patch,
  type Splice,
  narrowed,
  patched,
  spliced,
  textOf,
  trimmed,
} from './patches.js';

const LESS = maskOf('<');
const RAW_TEXT = new RegExp(`<(?:${RAW_TEXT_TAGS.join('|')})[^<]*/>`, 'i');

export class Output {
  /** Whether a browser reads some of the source otherwise than the editor, so that the checks by loading prove less. */
  readonly #readsOtherwise: boolean;
  #ids: Map<string, number[]> | undefined;

  constructor(
    private readonly source: string,
    private readonly masked: string,
    private readonly loader: Loader,
  ) {
    this.#readsOtherwise = source !== masked || RAW_TEXT.test(source);
  }

  /** `whole` writes the document as CKEditor does, which is the last resort against script. */
  patchesOf(given: Splice[], whole: () => Splice[]): Patch[] {
    let splices = given.flatMap((splice) => narrowed(this.source, splice));
    const isMasked = (part: Part) => typeof part === 'string' && part.search(MASK) >= 0;
    if (!this.#readsOtherwise && !splices.some(({ parts }) => parts.some(isMasked)))
      return this.#written(splices, unmasked);
    splices = this.#withBrokenTagsEscaped(splices);
    const patches = this.#written(splices, unmasked);
    const isSafe = (attempt: Patch[]) => !this.loader.hasScript(patched(this.source, attempt));
    if (isSafe(patches)) return patches;
    // To a browser, the `<b` in `{% if a<b %}` starts a tag, and the words typed after it are attributes.
    const escaped = this.#written(splices, withEntities);
    if (isSafe(escaped)) return escaped;
    for (const { index } of this.masked.matchAll(new RegExp(LESS, 'g')))
      if (!escaped.some(({ from, to }) => from <= index && index < to))
        escaped.push({ from: index, to: index + 1, html: '&lt;' });
    escaped.sort((a, b) => a.from - b.from);
    return isSafe(escaped) ? escaped : this.#written(whole(), withEntities);
  }

  /** Escapes each masked `<` that is no longer in a template tag, since it would load as the start of an element. */
  #withBrokenTagsEscaped(splices: Splice[]): Splice[] {
    const all = { from: 0, to: this.source.length };
    const parts = spliced(splices, all);
    const meant = textOf(this.masked, parts);
    if (!meant.includes(LESS)) return splices;
    const plain = parts.map((part) => (typeof part === 'string' ? unmasked(part) : part));
    const read = masked(textOf(this.source, plain));
    const broken = Array.from(meant.matchAll(new RegExp(LESS, 'g')), ({ index }) => index).filter(
      (index) => read[index] === '<',
    );
    if (!broken.length) return splices;
    const cut = (part: Part, from: number, to: number): Part =>
      typeof part === 'string' ? part.slice(from, to) : { from: part.from + from, to: part.from + to };
    let start = 0;
    const escaped = parts.flatMap((part) => {
      const length = typeof part === 'string' ? part.length : part.to - part.from;
      const pieces: Part[] = [];
      let at = 0;
      while (broken.length && broken[0]! < start + length) {
        const index = broken.shift()! - start;
        pieces.push(cut(part, at, index), '&lt;');
        at = index + 1;
      }
      start += length;
      return [...pieces, cut(part, at, length)];
    });
    return narrowed(this.source, { ...all, parts: escaped });
  }

  #written(splices: Splice[], unmask: (text: string) => string): Patch[] {
    const patches = splices.map(({ from, to, parts }) => {
      const texts = parts.map((part) =>
        typeof part === 'string' ? unmask(part) : this.source.slice(part.from, part.to),
      );
      return { from, to, html: texts.join('') };
    });
    // An id may be written as often as the patches remove it, or once if it is new.
    const free = new Map<string, number>();
    const mayWrite = (id: string) => {
      const offsets = (this.#ids ??= idsIn(this.source)).get(id);
      const isRemoved = (offset: number) => patches.some(({ from, to }) => from <= offset && offset < to);
      const left = free.get(id) ?? offsets?.filter(isRemoved).length ?? 1;
      free.set(id, left - 1);
      return left > 0;
    };
    return patches
      .map((patch) => trimmed(this.source, { ...patch, html: withIds(patch.html, mayWrite) }))
      .filter(({ from, to, html }) => html || to > from);
  }
}
