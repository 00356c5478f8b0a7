// Cuts a source that one person wrote into pieces, and gives its tags the ids and flags with which `repair.ts` leaves
// it exactly as it is, however malformed it may be.

import { isVoid } from '../../html/elements.js';
import { type MarkupToken, endOf, piecesOf } from '../../html/tokenizer.js';
import { isSelfClosed, masked } from '../../source/html/masks.js';
import { delimiterOf } from '../../source/wordpress/grammar.js';
import {
  MAX_DEPTH,
  type Piece,
  TEXT,
  type Tag,
  accepts,
  isBlankText,
  isInline,
  isPostBlock,
  judgedName,
  mayBeEmpty,
  nameOf,
  repeats,
} from './nesting.js';
import { idOfNoteLink, withWholeNoteLinks } from './note-links.js';

/** What is known of the tag at an index: its form in the shared text, and the id of a tag that it replaces. */
export interface TagHistory {
  existing(at: number): Tag | undefined;
  inherited(at: number): string | undefined;
  newId(): string;
}

/** Which of a tag's ids it will have, if it has a partner. */
function edgeOf(token: MarkupToken): 'start' | 'end' | 'single' | undefined {
  const { kind, name, html } = token;
  if (kind === 'comment') {
    const delimiter = html.includes('wp:') && delimiterOf(html)?.kind;
    return delimiter ? ({ opener: 'start', closer: 'end', void: 'single' } as const)[delimiter] : undefined;
  }
  if (kind === 'close') return 'end';
  // These show nothing, so they may stand anywhere, as a comment may.
  if (name === 'style' || name === 'meta') return undefined;
  return kind === 'raw' || isVoid(name) || isSelfClosed(token) ? 'single' : 'start';
}

/** A source cut into pieces. Each tag that has a partner has its id's field, which is still empty. */
export class Labelling {
  readonly pieces: Piece[];
  /** The index of each start tag's end tag. */
  readonly #ends = new Map<number, number>();

  constructor(source: string) {
    const open: number[] = [];
    const counts = new Map<string, number>();
    const count = (name: string, by: number) => counts.set(name, (counts.get(name) ?? 0) + by);
    const pieces: Piece[] = (this.pieces = []);
    for (const [at, token] of withWholeNoteLinks(piecesOf(masked(source))).entries()) {
      const html = source.slice(token.from, endOf(token));
      const tag: Tag | undefined = token.kind === 'text' ? undefined : { html };
      pieces.push({ html, tag });
      const edge = tag && edgeOf(token);
      if (edge === 'single') tag!.single = '';
      if (edge === 'start') {
        open.push(at);
        count(nameOf(tag!), 1);
      }
      if (edge !== 'end' || !counts.get(nameOf(tag!))) continue;
      let start: Tag;
      do {
        this.#ends.set(open.at(-1)!, at);
        count(nameOf((start = pieces[open.pop()!]!.tag!)), -1);
      } while (nameOf(start) !== nameOf(tag!));
      start.start = tag!.end = '';
    }
  }

  /** Fills in the ids and flags. Returns whether the top level breaks the rules. */
  label(history: TagHistory): boolean {
    this.#giveIds(history);
    return this.#markFree();
  }

  #giveIds({ existing, inherited, newId }: TagHistory): void {
    const [open, singles] = [new Set<string>(), new Set<string>()];
    const claim = (taken: Set<string>, wanted: string | undefined) => {
      const id = wanted === undefined || taken.has(wanted) ? newId() : wanted;
      taken.add(id);
      return id;
    };
    for (const [at, { tag }] of this.pieces.entries()) {
      if (tag?.single !== undefined) {
        const own = idOfNoteLink(tag);
        tag.single = claim(singles, existing(at)?.single ?? (own && !singles.has(own) ? own : inherited(at)));
      }
      if (tag?.end !== undefined) open.delete(tag.end);
      if (tag?.start === undefined) continue;
      const end = this.#ends.get(at)!;
      const wanted = existing(at)?.start ?? existing(end)?.end ?? inherited(at);
      tag.start = this.pieces[end]!.tag!.end = claim(open, wanted);
      if (existing(at)?.free) tag.free = true;
    }
  }

  #markFree(): boolean {
    const root: Tag = { html: '' };
    const open = [{ tag: root, parent: '', hasContent: false }];
    for (const [at, piece] of this.pieces.entries()) {
      const [{ tag }, top] = [piece, open.at(-1)!];
      if (tag?.end !== undefined) {
        if (!open.pop()!.hasContent && !mayBeEmpty(nameOf(top.tag))) top.tag.free = true;
      } else if (isBlankText(piece)) top.hasContent ||= isInline(nameOf(top.tag));
      else if (tag && tag.start === undefined && tag.single === undefined) {
        if (!/^(?:|style|meta)$/.test(nameOf(tag))) top.tag.free = true;
      } else {
        top.hasContent = true;
        if (!accepts(top.parent, tag ? judgedName(this.pieces, at) : TEXT)) top.tag.free = true;
        if (tag?.start === undefined) continue;
        if (open.slice(-MAX_DEPTH).some((outer) => repeats(tag, outer.tag))) tag.free = true;
        open.push({ tag, parent: isPostBlock(nameOf(tag)) ? top.parent : nameOf(tag), hasContent: false });
      }
    }
    return !!root.free;
  }
}
