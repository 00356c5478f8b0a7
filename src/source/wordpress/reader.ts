// Turns a WordPress post into plain HTML, which the editor loads and the merge edits. The block comments are taken out,
// and each block's element is marked instead. No edit can then separate a comment from its block or from its partner.
// `writer.ts` turns the edited HTML back into a post.

import { CLOSED_BY_SIBLING_TAGS, isVoid } from '../../html/elements.js';
import { SOURCE_BLOCK_TAGS } from '../../html/blocks.js';
import { piecesOf } from '../../html/tokenizer.js';
import type { Reader } from '../format.js';
import { reversibleMasks } from '../html/masks.js';
import { parseBlocks } from '../html/parse.js';
import { htmlReader } from '../html/reader.js';
import type { SourceNode } from '../tree.js';
import { TAKES_PARAGRAPHS, barePartsIn } from './classic.js';
import { coreNameOf, shownTagOf } from './core-blocks.js';
import { type Block, blocksOf, hasBlocks } from './grammar.js';
import {
  BLOCK,
  ORIGIN,
  SLOT,
  WRAPPER,
  boxFor,
  encode,
  marked,
  withHiddenFonts,
  withoutBoxes,
  withoutOrigins,
} from './marks.js';

/** Blocks that nest deeper than this are shown as a box, which bounds the recursion. */
const DEEPEST = 50;
/** The elements in which a `<div>` may stand, so that a box or a wrapper can be added there. */
const TAKES_DIV = /^(?!(?:[oud]l|menu|table|t(?:body|head|foot|r)|p|h\d|pre|svg|select)$)/;
const VISIBLE = /^(?:hr|table|video|audio|iframe|object|embed|svg|math|canvas|input|select|textarea|button)$/;

/** What an element of the HTML stands for in the post. */
export interface Origin {
  /** The offsets of its source, with the delimiters if it is a block. */
  from: number;
  to: number;
  /** Its start tag in the source. It is '' if the element was added, as for a paragraph without tags. */
  open: string;
  /** Absent for classic content, and for a block's own markup that stands beside its inner blocks. */
  block?: Block & {
    /** The delimiters, with the white space between them and the element. */
    before: string;
    after: string;
    /** Whether it is one of the blocks whose markup and attributes the editor writes itself. */
    isCore: boolean;
    /** The tags of the `<div>` that an aligned image had before WordPress 6. The editor gets only the figure in it. */
    shell?: [open: string, close: string];
  };
}

export interface Post {
  source: string;
  /** The HTML that stands for the post. Each `ORIGIN` attribute in it is an index into `origins`. */
  html: string;
  origins: Origin[];
}

/** Replaces a range of the source. */
type Change = [from: number, to: number, html: string];

/** Whether a block's HTML closes each container that it opens. Authors open one in a Custom HTML block at times. */
function isBalanced(html: string): boolean {
  let depth = 0;
  for (const { kind, name } of piecesOf(html)) {
    if (!SOURCE_BLOCK_TAGS.includes(name) || isVoid(name) || CLOSED_BY_SIBLING_TAGS.includes(name)) continue;
    if ((depth += kind === 'open' ? 1 : -1) < 0) return false;
  }
  return !depth;
}

class PostReader {
  readonly origins: Origin[] = [];
  readonly changes: Change[] = [];
  readonly #shown = new Map<Block, boolean>();

  constructor(private readonly source: string) {}

  readAll(): void {
    const blocks = blocksOf(this.source);
    const top = { start: 0, end: this.source.length, inner: blocks };
    const tree = parseBlocks(this.#ownHtmlOf(top), true);
    this.#readElement(tree, { offset: 0, depth: 0, blocks: startsOf(blocks), isClassic: true });
  }

  /** A block's HTML in which an `<hr>` of the same length stands for each inner block, so that all offsets stay. */
  #ownHtmlOf({ start, end, inner }: Pick<Block, 'start' | 'end' | 'inner'>): string {
    let html = '';
    for (const { from, to } of inner) {
      html += `${this.source.slice(start, from)}<hr${' '.repeat(to - from - 4)}>`;
      start = to;
    }
    return html + this.source.slice(start, end);
  }

  /** Whether the editor would show anything of a block, if only an empty paragraph to type in. */
  #shows(block: Block, depth: number): boolean {
    if (!this.#shown.has(block)) {
      const own = this.#ownHtmlOf(block).replace(/<hr +>/g, '');
      const isText = /^(?:paragraph|heading|list|list-item|quote|code|preformatted|verse|button)$/.test(
        block.name,
      );
      const isVisible = () =>
        piecesOf(own).some(({ kind, name, html }) =>
          kind === 'text'
            ? html.trim()
            : name && (isText || VISIBLE.test(name) || (name === 'img' && /\ssrc/i.test(html))),
        );
      const shows =
        depth < DEEPEST &&
        isBalanced(own) &&
        (isVisible() || block.inner.some((inner) => this.#shows(inner, depth + 1)));
      this.#shown.set(block, shows);
    }
    return this.#shown.get(block)!;
  }

  #mark(origin: Origin): string {
    return ` ${ORIGIN}="${this.origins.push(origin) - 1}"`;
  }

  #box(from: number, to: number): void {
    this.changes.push([from, to, boxFor(this.source.slice(from, to), this.#mark({ from, to, open: '' }))]);
  }

  #readBlock(block: Block, parent: SourceNode, depth: number): void {
    const { source } = this;
    const { name, from, start, end, to } = block;
    const takesDiv = TAKES_DIV.test(parent.name);
    if (!this.#shows(block, depth)) return void (takesDiv && this.#box(from, to));
    const own = this.#ownHtmlOf(block);
    const tree = parseBlocks(own, true);
    const blocks = startsOf(block.inner);
    const [only] = tree.children;
    const hasElement =
      !/^(?:html|shortcode|freeform)$/.test(name) &&
      !!only!.open &&
      (!!only!.close || isVoid(only!.name)) &&
      only!.html === own.trim() &&
      !blocks.has(start + only!.from);
    if (!hasElement && !takesDiv) return;

    const first = end - own.trimStart().length;
    const last = start + own.trimEnd().length;
    const isCore = hasElement && isWritable(name, only!);
    const [before, after] = [source.slice(from, first), source.slice(last, to)];
    const element = isCore && only!.name === 'div' ? only!.children[0]! : only!;
    const open = hasElement ? element.open : '';
    const [head, tail] = hasElement ? [start + element.from, start + element.to] : [first, last];
    const shell: [string, string] | undefined =
      head > first ? [source.slice(first, head), source.slice(tail, last)] : undefined;
    let marks = this.#mark({ from, to, open, block: { ...block, before, after, isCore, shell } });
    if (!isCore) marks += ` ${BLOCK}="${encode(source.slice(from, start))}"`;
    const context = { offset: start, depth: depth + 1, blocks, isClassic: name === 'freeform' };
    if (hasElement) {
      if (!isCore && holdsBlocks(only!, context)) marks += ` ${SLOT}=""`;
      const tag = isCore ? shownTagOf(element) : open;
      const isContainer = block.inner.length > 0 || name === 'list';
      this.changes.push([from, head + open.length, marked(isContainer ? withHiddenFonts(tag) : tag, marks)]);
    } else {
      if (holdsBlocks(tree, context)) marks += ` ${SLOT}=""`;
      this.changes.push([from, first, `<div${marks} ${WRAPPER}="">`]);
    }
    this.#readElement(hasElement ? element : tree, context);
    this.changes.push([tail, to, hasElement ? '' : '</div>']);
  }

  /** Reads the content of an element that belongs to one block, or to no block. */
  #readElement(element: SourceNode, context: Context): void {
    const { offset, blocks, depth, isClassic } = context;
    const isTop = element.name === '#root';
    if (isClassic && (isTop || TAKES_PARAGRAPHS.test(element.name)))
      this.#readBareText(element, offset, isTop);
    // The writer makes a block of each element that stands among blocks, unless a mark says that it was none.
    const isAmongBlocks = (isTop && !depth) || holdsBlocks(element, context);
    for (const child of element.children) {
      if (!child.name) continue;
      const [from, to, { open }] = [offset + child.from, offset + child.to, child];
      const block = blocks.get(from);
      if (block) {
        this.#readBlock(block, element, depth);
        continue;
      }
      let marks = isAmongBlocks ? this.#mark({ from, to, open }) : '';
      if (holdsBlocks(child, context)) marks += ` ${SLOT}=""`;
      if (marks && open) this.changes.push([from, from + open.length, marked(open, marks)]);
      if (child.name !== 'pre') this.#readElement(child, context);
    }
  }

  #readBareText(element: SourceNode, offset: number, isTop: boolean): void {
    for (const parts of barePartsIn(element)) {
      if (!isTop && parts.length < 2) continue;
      for (const part of parts) {
        const [from, to] = [offset + part.from, offset + part.to];
        if (part.isCut) {
          this.#box(from, to);
          continue;
        }
        this.changes.push([from, from, `<p${this.#mark({ from, to, open: '' })}>`]);
        for (const [start, end] of part.breaks) {
          const space = this.source.slice(offset + start, offset + end);
          this.changes.push([offset + start, offset + end, `<br ${ORIGIN}="${encode(space)}">`]);
        }
        this.changes.push([to, to, '</p>']);
      }
    }
  }
}

/** Where the reader is: within one block's own HTML, or at the top level. */
interface Context {
  /** The offset in the source at which that HTML starts. */
  offset: number;
  depth: number;
  /** The inner blocks, by their offsets in the source. */
  blocks: Map<number, Block>;
  isClassic: boolean;
}

const startsOf = (blocks: Block[]) => new Map(blocks.map((block) => [block.from, block]));

const holdsBlocks = ({ children }: SourceNode, { blocks, offset }: Context) =>
  children.some(({ name, from }) => name && blocks.has(offset + from));

/** Whether a block is one that the editor writes. A paragraph or heading counts even if its element is the other's. */
function isWritable(name: string, element: SourceNode): boolean {
  const family = (each?: string) => each?.replace(/^heading$/, 'paragraph');
  return family(coreNameOf(element)) === family(name);
}

/** Reads a post whose template tags are masked (see `reversibleMasks`). */
export function readPost(source: string): Post {
  const reader = new PostReader(source);
  reader.readAll();
  let [html, at] = ['', 0];
  // Where changes start at one offset, those that only insert come first.
  for (const [from, to, text] of reader.changes.sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
    html += source.slice(at, from) + text;
    at = to;
  }
  return { source, html: html + source.slice(at), origins: reader.origins };
}

function toHtml(source: string): string {
  const { mask, unmask } = reversibleMasks(source);
  return htmlReader.toHtml(unmask(withoutOrigins(readPost(mask(source)).html)));
}

export const postReader: Reader = {
  toHtml,
  withComments: (source) => (hasBlocks(source) ? htmlReader.toHtml(source) : withoutBoxes(toHtml(source))),
};
