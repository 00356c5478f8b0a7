// Keeps the writer's next key directly after the space that they have just typed. Once a colleague types at the same
// line end, that space can be one of several in a row or the line's last character. It then does not load, so the model
// has no position for it, and only an offset in the source can say where the caret is.

import type { Batch, Editor, ModelPosition } from 'ckeditor5';
import { sharedTextEnds } from '../../edits/diff/matching.js';
import type { Patch } from '../../source/patches.js';
import { markdownOf } from '../value/markdown-of.js';
import { changeTo } from '../value/other-version.js';
import { keepSelection, offsetAfter } from './exact-selection.js';
import { keepSpaceAtCaret } from './line-edges.js';
import type { Caret } from './local-edits.js';

/** How far a row of spaces is looked for that a key has moved. */
const LONGEST_SHIFT = 100;

const isSpace = (character = '') => /[\t\n\f\r ]/.test(character);

/** The source `next` with its new text at `offset` instead, if that was inserted into the white space around there. */
function withInsertionAt(offset: number, old: string, next: string): string {
  let [start, end] = [offset, offset];
  while (isSpace(old[start - 1])) start--;
  while (isSpace(old[end])) end++;
  const at = Math.min(sharedTextEnds(old, next)[0], end);
  const added = next.slice(at, at + next.length - old.length);
  const insertedAt = (place: number) => old.slice(0, place) + added + old.slice(place);
  return at >= start && at !== offset && insertedAt(at) === next ? insertedAt(offset) : next;
}

/**
 * The same for Markdown, which writes a whole row of spaces before a key that is typed within it. Each space may start a
 * colleague's word, so the key goes at `offset`. Without that it goes before them all, if the writer's text has a word there.
 */
function withKeyAt(
  offset: number | undefined,
  { typed, before, after }: Caret,
  old: string,
  next: string,
): string {
  let start = offset ?? sharedTextEnds(old, next)[0];
  // The two sources also share the key if the next word starts with it.
  if (offset === undefined && after.trim().startsWith(typed))
    start = Math.max(start - typed.length - 1, old.lastIndexOf(` ${typed}`, start - typed.length - 1));
  let end = start;
  while (old[start - 1] === ' ') start--;
  while (old[end] === ' ') end++;
  const written = next.slice(start, next.length - old.length + end);
  const key = written.trim();
  const addsSpace = /^ +\S+ +$/.test(written) && written.length - key.length > end - start;
  if (!addsSpace || next !== old.slice(0, start) + written + old.slice(end)) return next;
  if (offset !== undefined) return offset < end ? old.slice(0, offset) + key + old.slice(offset) : next;
  const followsWord = /[^\s\ufffc] +\S+$/.test(before) && /[^\r\n>]/.test(old[start - 1] ?? '');
  return followsWord ? `${old.slice(0, start)} ${key}${old.slice(start)}` : next;
}

/** The Markdown `old` with just the key, if `next` also has a row of spaces beside another word. A table's padding may move. */
function withSpacesInPlace(key: string, old: string, next: string): string {
  const [head, tail] = sharedTextEnds(old, next);
  const [from, to] = [Math.max(0, head - 1), old.length - tail];
  if (to <= head || to - head > LONGEST_SHIFT || next.length !== old.length + key.length) return next;
  if (old.slice(old.lastIndexOf('\n', head) + 1, to).includes('|')) return next;
  const wordsIn = (source: string) => source.slice(from, to + key.length + 1).replace(/ +/g, ' ');
  for (let at = head; at <= to; at++) {
    const meant = old.slice(0, at) + key + old.slice(at);
    if (wordsIn(meant) === wordsIn(next)) return meant;
  }
  return next;
}

/** Where the space ends that is all that `next` adds to `old`. As in the shared text, it is the first of those in a row. */
function offsetAfterNewSpace(old: string, next: string): number | undefined {
  const [head, tail] = sharedTextEnds(old, next);
  if (head + tail < old.length || next.slice(head, next.length - tail) !== ' ') return undefined;
  let start = head;
  while (next[start - 1] === ' ') start--;
  return start + 1;
}

export class OwnSpace {
  /** The offset after the space in `source`. It stands for the caret for as long as that is at `caret`. */
  #place: { source: string; offset: number; caret: ModelPosition } | undefined;

  constructor(private readonly editor: Editor) {}

  /**
   * Call this when the writer has typed, which made the source `old` into `next`. Returns true if the text has
   * missed the space. It is then moved by a further change in `batch`, and `next` must not be shared.
   */
  typed(caret: Caret, old: string, next: string, batch: Batch): boolean {
    const [{ editor }, { typed: text, before }] = [this, caret];
    const offset = this.#offsetIn(old, text.length);
    const inHtml = () => (offset === undefined ? next : withInsertionAt(offset, old, next));
    const meant = markdownOf(editor)
      ? withKeyAt(offset, caret, old, withSpacesInPlace(text, old, next))
      : inHtml();
    const followsWord = text === ' ' && /[^\s\ufffc] $/.test(before);
    this.#note(next, followsWord ? offsetAfterNewSpace(old, next) : undefined);
    // To change the text under an input method would cut short the word that it is composing.
    if (meant === next || !text.trim() || editor.editing.view.document.isComposing) return false;
    changeTo(editor, batch, next, meant);
    return true;
  }

  /** Like `keepSelection()`, and keeps track of the space as well. */
  keepSelection(old: string, next: string, patches: Patch[]): () => void {
    const before = this.#offsetIn(old);
    const markdown = markdownOf(this.editor);
    if (markdown) {
      const restore = markdown.keepUnwritten(this.editor, old, next, patches, before);
      return () => this.#note(next, restore());
    }
    const after = before && offsetAfter(patches, before, false);
    const offset = after && next[after - 1] === ' ' ? after : undefined;
    const restore = keepSelection(this.editor, old, next, patches, offset);
    const restoreSpace = keepSpaceAtCaret(this.editor, patches);
    return () => {
      restore();
      restoreSpace();
      this.#note(next, offset);
    };
  }

  #note(source: string, offset: number | undefined): void {
    const caret = this.editor.model.document.selection.focus!;
    this.#place = offset === undefined ? undefined : { source, offset, caret };
  }

  /** The offset after the space, if the caret is still there, or `typed` characters further. */
  #offsetIn(source: string, typed = 0): number | undefined {
    const [place, { isCollapsed, focus }] = [this.#place, this.editor.model.document.selection];
    const isThere =
      place?.source === source && isCollapsed && focus!.isEqual(place.caret.getShiftedBy(typed));
    return isThere ? place.offset : undefined;
  }
}
