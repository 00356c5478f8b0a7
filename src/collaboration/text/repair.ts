// Edits that are each well-formed can together leave tags without partners, or text outside its block. This module
// makes well-formed HTML of that. It is a pure function, so every copy shows the same, and nobody has to send a repair.
// It adds and leaves out tags, and never touches text.

import { hashOf } from '../../edits/document/hash.js';
import { withoutId } from '../../source/html/ids.js';
import {
  FILLER,
  HOME,
  MAX_DEPTH,
  type Piece,
  TEXT,
  type Tag,
  accepts,
  holdsParts,
  isBlankText,
  isBlock,
  isInline,
  isPostBlock,
  isTextBlock,
  judgedName,
  leadsTo,
  mayBeEmpty,
  nameOf,
  repeats,
} from './nesting.js';

interface OpenElement {
  tag: Tag;
  name: string;
  /** The index of its start tag in the result. */
  at: number;
  /** Whether something is still to end it: its own end tag, or that of the list or table that it is a part of. */
  isBounded: boolean;
  hasContent: boolean;
}

/** The start tags for which the next tag of the same element is an end tag. */
function endedTagsIn(pieces: Piece[]): Set<Piece> {
  const [latest, ended] = [new Map<string, Piece>(), new Set<Piece>()];
  for (const piece of pieces) {
    const { start, end } = piece.tag ?? {};
    if (start !== undefined) latest.set(start, piece);
    else if (end !== undefined && latest.has(end)) ended.add(latest.get(end)!);
  }
  return ended;
}

class Repair {
  readonly #result: (Piece | undefined)[] = [];
  readonly #open: OpenElement[] = [];
  readonly #singles = new Set<string>();
  /** Inline elements that had to be closed early, and that go on with the next text. */
  #carried: Tag[] = [];
  /** The length of the result without the white space and comments at its end. A missing end tag goes there. */
  #contentEnd = 0;
  /** The index of the piece that is being read. */
  #at = 0;

  constructor(
    private readonly pieces: Piece[],
    private readonly isRootFree: boolean,
  ) {}

  run(): Piece[] {
    const ended = endedTagsIn(this.pieces);
    for (const [at, piece] of this.pieces.entries()) {
      const { tag } = piece;
      this.#at = at;
      if (!tag) this.#text(piece);
      else if (tag.start !== undefined) this.#start(piece, tag, ended.has(piece));
      else if (tag.end !== undefined) this.#end(piece, tag);
      else if (tag.single !== undefined) this.#single(piece, tag);
      else this.#result.push(piece);
    }
    this.#closeFrom(0);
    return this.#result.filter((piece) => !!piece);
  }

  get #top(): OpenElement | undefined {
    return this.#open.at(-1);
  }

  /** The innermost open element. WordPress blocks do not count, since they are only comments. */
  get #parent(): OpenElement | undefined {
    return this.#open.findLast(({ name }) => !isPostBlock(name));
  }

  #text(piece: Piece): void {
    const isBlank = isBlankText(piece);
    if (isBlank && !isInline(this.#top?.name ?? '')) return void this.#result.push(piece);
    if (!isBlank) this.#makeRoomFor(TEXT);
    this.#addContent(piece);
  }

  #single(piece: Piece, tag: Tag): void {
    // Two people have each changed this element, and the first version stands.
    if (this.#singles.has(tag.single!)) return;
    this.#singles.add(tag.single!);
    this.#makeRoomFor(judgedName(this.pieces, this.#at));
    this.#addContent(piece);
  }

  #start(piece: Piece, tag: Tag, isEnded: boolean): void {
    const name = judgedName(this.pieces, this.#at);
    if ((isInline(name) && !isEnded) || this.#open.length + this.#carried.length >= MAX_DEPTH) return;
    // An element that starts again was changed by two people, or was split and has lost the end of its first half.
    const twin = this.#depthOf(tag.start!);
    if (twin >= 0) this.#closeFrom(twin);
    this.#dropCarried(tag.start!);
    this.#makeRoomFor(name);
    if (!tag.free && this.#isRepeated(tag)) this.#carried.push(tag);
    else this.#push(piece, tag, isEnded);
  }

  #end(piece: Piece, tag: Tag): void {
    const depth = this.#depthOf(tag.end!);
    if (depth >= 0) {
      this.#closeFrom(depth + 1);
      return this.#close(piece);
    }
    this.#dropCarried(tag.end!);
    if (!isBlock(nameOf(tag))) return;
    // An end tag that has lost its start tag ends a block that has lost its end tag.
    const block = this.#open.findLastIndex(({ name }) => !isInline(name));
    if (block >= 0 && !this.#open[block]!.isBounded) this.#closeFrom(block);
  }

  #depthOf(id: string): number {
    return this.#open.findLastIndex(({ tag }) => tag.start === id);
  }

  #dropCarried(id: string): void {
    if (this.#carried.length) this.#carried = this.#carried.filter(({ start }) => start !== id);
  }

  #isRepeated(tag: Tag): boolean {
    return this.#open.some((outer) => repeats(tag, outer.tag));
  }

  #addContent(piece: Piece): void {
    this.#contentEnd = this.#result.push(piece);
    if (this.#top) this.#top.hasContent = true;
  }

  #push(piece: Piece, tag: Tag, isEnded: boolean): void {
    const [name, parent] = [nameOf(tag), this.#parent];
    const isBounded = isEnded || (HOME.has(name) && !!parent?.isBounded && holdsParts(parent.name));
    this.#open.push({ tag, name, at: this.#result.length, isBounded, hasContent: false });
    this.#contentEnd = this.#result.push(piece);
  }

  /** Closes the innermost element with the end tag `written`, or with one of its own. An empty one may be left out. */
  #close(written?: Piece): void {
    const { tag, name, at, hasContent } = this.#open.pop()!;
    if (!hasContent && !(written && (tag.free ?? mayBeEmpty(name))))
      return void (this.#result[at] = undefined);
    const html = isPostBlock(name) ? `<!-- /${name} -->` : `</${name}>`;
    const end = written && nameOf(written.tag!) === name ? written : { html, tag: { html, end: tag.start } };
    const trailing = written ? [] : this.#result.splice(this.#contentEnd);
    this.#addContent(end);
    for (const piece of trailing) this.#result.push(piece);
  }

  /** Closes the open elements from this depth inwards, although their end tags have not come. */
  #closeFrom(depth: number): void {
    while (this.#open.length > depth) {
      const { tag, name } = this.#top!;
      if (isInline(name)) this.#carried.unshift(tag);
      this.#close();
    }
  }

  #mustCloseFor(element: OpenElement, block: string): boolean {
    const { name, tag, isBounded, hasContent } = element;
    if (tag.free && isBounded) return false;
    if (isPostBlock(name)) return hasContent && !isBounded;
    if (leadsTo(name, block)) return false;
    if (isInline(name) || isTextBlock(name) || !isBounded) return true;
    // A part goes to the list or table that is open around it. An item never leaves its cell for that.
    const scope = HOME.get(block) === 'ul' || HOME.get(block) === 'dl' ? /^t[dh]$/ : undefined;
    const home = this.#open.findLast((outer) => leadsTo(outer.name, block) || scope?.test(outer.name));
    return !!home && leadsTo(home.name, block);
  }

  /** Closes and opens elements, until the innermost one accepts a child of this name. */
  #makeRoomFor(child: string): void {
    while (isBlock(child) && this.#top && this.#mustCloseFor(this.#top, child))
      this.#closeFrom(this.#open.length - 1);
    for (;;) {
      const parent = this.#parent?.name ?? '';
      if ((this.#top ? this.#top.tag.free : this.isRootFree) || accepts(parent, child)) break;
      const home = HOME.get(child);
      if (home) this.#makeRoomFor(home);
      const implied = home ?? FILLER.get(parent);
      if (implied) this.#imply(implied);
      else this.#closeFrom(this.#open.length - 1);
    }
    if (isBlock(child) || !this.#carried.length) return;
    this.#carried = this.#carried.filter((tag) => {
      if (this.#isRepeated(tag)) return true;
      const html = withoutId(tag.html);
      const again = { ...tag, html };
      this.#push({ html, tag: again }, again, true);
      return false;
    });
  }

  /** Opens an element that nobody wrote. All copies give it one id, so it counts once if two of them write it down. */
  #imply(name: string): void {
    const html = `<${name}>`;
    const tag = { html, start: `${name}${this.#open.length}~${hashOf(this.pieces[this.#at]!.html)}` };
    this.#push({ html, tag }, tag, false);
  }
}

/** The pieces as well-formed HTML. Those that it keeps are the same objects, in the same order. */
export const repaired = (pieces: Piece[], isRootFree: boolean): Piece[] =>
  new Repair(pieces, isRootFree).run();
