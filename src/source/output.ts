// Turns the splices of a merge, which are in the masked text, into patches to the source itself. It is the last stop
// before the value, so it also sees to it that no id is doubled and that no script has formed.

import { RAW_TEXT_TAGS } from '../html/elements.js';
import type { Loader } from './checks.js';
import { idsIn, withIds } from './html/ids.js';
import { MASK, maskOf, unmasked } from './html/masks.js';
import { withEntities } from './html/reader.js';
import { type Part, type Patch, type Splice, narrowed, patched, trimmed } from './patches.js';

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
    const splices = given.flatMap((splice) => narrowed(this.source, splice));
    const patches = this.#written(splices, unmasked);
    const isMasked = (part: Part) => typeof part === 'string' && part.search(MASK) >= 0;
    if (!this.#readsOtherwise && !splices.some(({ parts }) => parts.some(isMasked))) return patches;
    const isSafe = (attempt: Patch[]) => !this.loader.hasScript(patched(this.source, attempt));
    if (isSafe(patches)) return patches;
    // To a browser, the `<b` in `{% if a<b %}` starts a tag, and the words typed after it are attributes.
    const escaped = this.#written(splices, withEntities);
    if (isSafe(escaped)) return escaped;
    for (const { index } of this.masked.matchAll(new RegExp(maskOf('<'), 'g')))
      if (!escaped.some(({ from, to }) => from <= index && index < to))
        escaped.push({ from: index, to: index + 1, html: '&lt;' });
    escaped.sort((a, b) => a.from - b.from);
    return isSafe(escaped) ? escaped : this.#written(whole(), withEntities);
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
