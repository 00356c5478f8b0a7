// Turns the edited HTML of a post back into a post: the reverse of `reader.ts`. An element that nobody edited gives its
// source again. Any other gets the comments and the markup that WordPress expects of it, wherever it came from.

import { parseBlocks } from '../html/parse.js';
import type { SourceNode } from '../tree.js';
import { openerFor, parseAttributes } from './attributes.js';
import { type Habits, bareTextOf, withBlankLine } from './bare-paragraphs.js';
import { CUT, TAKES_PARAGRAPHS } from './classic.js';
import { withComments, withEmbedUrl, wrap } from './comments.js';
import { type CoreName, coreNameOf } from './core-blocks.js';
import { type ContentWriter, CoreWriter, type Place } from './core-writer.js';
import { blocksOf, delimiterOf } from './grammar.js';
import {
  BLOCK,
  BOX,
  ORIGIN,
  SLOT,
  WRAPPER,
  attributeOf,
  decode,
  withShownFonts,
  withoutOrigins,
} from './marks.js';
import { keptPartOf } from './kept-markup.js';
import { type Descent, Origins, hasSameTag } from './origins.js';
import type { Post } from './reader.js';
import { Tag } from './tag.js';

/** These elements are part of the block around them, and never a block. */
const NEVER_BLOCK = /^(?:summary|figcaption|legend)$/;

const isWhole = (html: string) => {
  const [block] = blocksOf(html);
  return CUT.test(html) || (block?.from === 0 && block.to === html.length);
};

export class PostWriter implements ContentWriter {
  readonly #origins: Origins;
  readonly #habits: Habits;
  #descents = new Map<SourceNode, Descent>();
  /** Whether a box or a block comment that the post did not have is written as what it claims to be. */
  #trustsImports = true;
  #hasImports = false;

  constructor(
    private readonly post: Post,
    /** Whether new content is written as blocks. Otherwise the post is classic. */
    private readonly isOfBlocks: boolean,
    private readonly hasScript: (html: string) => boolean,
  ) {
    const { source } = post;
    this.#origins = new Origins(post);
    this.#habits = { newline: source.includes('\r\n') ? '\r\n' : '\n', hasBreakTags: /<br\b/i.test(source) };
  }

  write(html: string): string {
    const tree = parseBlocks(html, true);
    this.#descents = this.#origins.trace(tree);
    const attempt = (trustsImports: boolean) => {
      [this.#trustsImports, this.#hasImports] = [trustsImports, false];
      const written = withoutOrigins(this.content(tree, this.isOfBlocks ? 'blocks' : 'plain'));
      const hasOnlyCrLf = this.#habits.newline !== '\n' && !/(?<!\r)\n/.test(this.post.source);
      return hasOnlyCrLf ? written.replace(/\r?\n/g, '\r\n') : written;
    };
    // Pasted or suggested content can carry any source in an attribute, where no sanitiser has seen it as HTML.
    const written = attempt(true);
    return this.#hasImports && this.hasScript(written) ? attempt(false) : written;
  }

  hasClass(name: CoreName): boolean {
    if (name === 'paragraph' || name === 'list-item') return false;
    if (name !== 'heading' && name !== 'list') return true;
    // Headings have had their class since WordPress 6.2, and lists since 6.6. A post from before goes on without.
    const others = this.#origins.all.filter(({ block }) => block?.isCore && block.name === name);
    return !others.length || others.some(({ open }) => open.includes(`wp-block-${name}`));
  }

  content(node: SourceNode, place: Place, own?: (child: SourceNode) => string | undefined): string {
    const { html, from, open, close, children } = node;
    const bare = this.#bareAmong(node);
    let [written, at] = ['', open.length];
    let previous: { child: SourceNode; html: string } | undefined;
    for (const child of children) {
      const isBlock = typeof place === 'function' ? place(child) : place === 'blocks';
      const part = own?.(child) ?? (bare.has(child) ? this.#bare(child) : this.#element(child, isBlock));
      let gap = html.slice(at, child.from - from);
      const lostTags = (each: SourceNode) => bare.has(each) && !!this.#descents.get(each)?.origin.open;
      if (
        previous &&
        (lostTags(previous.child) || lostTags(child) || !this.#wereNeighbours(previous.child, child, gap))
      ) {
        const areBlocks = previous.html.endsWith('-->') && part.startsWith('<!--');
        const isClassic = bare.has(child) || bare.has(previous.child) || (!node.parent && !this.isOfBlocks);
        if (isClassic || ((areBlocks || !node.parent) && !gap))
          gap = withBlankLine(gap, this.#habits.newline);
      }
      written += gap + part;
      [previous, at] = [{ child, html: part }, child.to - from];
    }
    return written + html.slice(at, html.length - close.length);
  }

  /** Whether two siblings, with just this between them, followed each other in the post. */
  #wereNeighbours(first: SourceNode, second: SourceNode, gap: string): boolean {
    const [a, b] = [this.#descents.get(first), this.#descents.get(second)];
    if (!first.name || !second.name) return !!(a ?? b)?.isItself && !!(a ?? b)!.origin.open;
    return !!a?.isItself && !!b?.isItself && a.origin.to + gap.length === b.origin.from;
  }

  /** The children that are written as paragraphs without tags. */
  #bareAmong({ name, parent, children }: SourceNode): Set<SourceNode> {
    const bare = new Set<SourceNode>();
    if (parent && !TAKES_PARAGRAPHS.test(name)) return bare;
    const plain = children.filter(({ open }) => /^<p>$/i.test(withoutOrigins(open)));
    const wasBare = (child: SourceNode) => {
      const origin = this.#descents.get(child)?.origin;
      return origin && !origin.block && origin.node.name === 'p' ? !origin.open : undefined;
    };
    // A new paragraph in a classic post is written like the paragraph before it, or else like the first one.
    let isBare = plain.map(wasBare).find((was) => was !== undefined) ?? !parent;
    for (const child of plain) {
      isBare = wasBare(child) ?? isBare;
      if (this.isOfBlocks ? this.#isClassicPart(child) : isBare) bare.add(child);
    }
    // Within an element, text is a paragraph only if a blank line parts it from other text.
    const isText = (child?: SourceNode) => !!child && (bare.has(child) || !!attributeOf(child.open, BOX));
    if (parent && name !== 'blockquote')
      children.forEach(
        (child, at) => isText(children[at - 1]) || isText(children[at + 1]) || bare.delete(child),
      );
    return bare;
  }

  /** In a post of blocks, a paragraph stays without tags only where it is still classic content. */
  #isClassicPart(child: SourceNode): boolean {
    const descent = this.#descents.get(child);
    if (!descent || descent.origin.block || descent.origin.open) return false;
    if (!child.parent!.parent) return descent.isItself;
    return child.parent!.open === descent.origin.node.parent!.open;
  }

  #bare(node: SourceNode): string {
    const origin = this.#descents.get(node)?.origin;
    if (origin && !origin.open && origin.node.html === node.html)
      return this.post.source.slice(origin.from, origin.to);
    const hadNewlines = !!origin && !origin.open && origin.node.html.includes('\n');
    return bareTextOf(this.content(node, 'plain'), this.#habits, hadNewlines);
  }

  /** Writes any node. `isBlock` says whether it stands where WordPress expects a block. */
  #element(node: SourceNode, isBlock: boolean): string {
    if (!node.name) return node.html;
    const descent = this.#descents.get(node);
    const origin = descent?.origin;
    const box = attributeOf(node.open, BOX);
    if (box !== undefined) {
      const source = decode(box);
      // A box that the post itself had as markup is as little to be trusted as a pasted one.
      const isReaders = origin?.open === '' && attributeOf(origin.node.open, BOX) === box;
      return this.#admits(source, isReaders) && isWhole(source) ? source : node.html;
    }
    const block = origin?.block;
    const isSame = origin?.node.html === node.html && !!descent?.isItself;
    if (isSame && (block ? isBlock || !block.isCore : !!origin.open && (!isBlock || node.name !== 'li')))
      return this.post.source.slice(origin.from, origin.to);

    const other = this.#otherBlock(node, descent);
    if (other !== undefined) return other;
    const isClassic = !block && descent?.isItself && origin!.node.name === node.name && node.name !== 'li';
    if (!isBlock || (isClassic && origin!.open) || NEVER_BLOCK.test(node.name)) return this.#plain(node);
    const name = coreNameOf(node);
    const html = name && new CoreWriter(this, name, node, origin).write();
    const written = name && withComments(name, html!, descent, this.post.source);
    // What no core block can hold, such as a list with square bullets, is kept as it is in a Custom HTML block.
    if (name === 'list-item') return written ?? wrap(name, html!);
    return written ?? (node.parent!.name === 'li' ? this.#plain(node) : wrap('html', this.#plain(node)));
  }

  #admits(source: string, isKnown = false): boolean {
    if (isKnown || !source) return true;
    this.#hasImports = true;
    return this.#trustsImports;
  }

  /** An element that is no block, or the markup of a block that the editor only keeps. */
  #plain(node: SourceNode): string {
    const origin = this.#descents.get(node)?.origin;
    // CKEditor's rendering of a tag can lack some of its styles, so a kept block never takes that for its own.
    const isRewritten = () =>
      !node.open.includes(ORIGIN) &&
      node.open.includes(BLOCK) &&
      attributeOf(node.open, BLOCK) === attributeOf(origin!.node.open, BLOCK);
    const isRestored = origin?.open && (hasSameTag(node, origin) || isRewritten());
    const open = isRestored
      ? origin.open
      : new Tag(withShownFonts(node.open)).set(BLOCK).set(SLOT).set(WRAPPER).html;
    return (
      open + this.content(node, this.#placeIn(node), (child) => keptPartOf(child, origin?.node)) + node.close
    );
  }

  #placeIn(node: SourceNode): Place {
    const opens = [node.open, this.#descents.get(node)?.origin.node.open ?? ''];
    return opens.some((open) => attributeOf(open, SLOT) !== undefined) ? 'blocks' : 'plain';
  }

  /** Writes a block that is not a core block of ours, such as a group. Returns `undefined` if the node is none. */
  #otherBlock(node: SourceNode, descent?: Descent): string | undefined {
    const origin = descent?.origin;
    const known = origin?.block?.isCore === false ? origin.block : undefined;
    // A block that the writer has given another type is now a block of that type.
    if (origin?.block && origin.node.name !== node.name) return undefined;
    const stated = attributeOf(node.open, BLOCK);
    const isKnown = !!known && (stated === undefined || stated === attributeOf(origin!.node.open, BLOCK));
    const delimiter = isKnown ? known : delimiterOf(decode(stated ?? ''));
    if (!delimiter || !this.#admits(stated!, isKnown)) return undefined;
    const isWrapper = isKnown ? !origin!.open : attributeOf(node.open, WRAPPER) !== undefined;
    const html = isWrapper ? this.content(node, this.#placeIn(node)) : this.#plain(node);
    // The line that Enter adds to a shortcode or to Custom HTML is an ordinary paragraph.
    if (
      isWrapper &&
      isKnown &&
      !descent!.isItself &&
      !node.children.some(({ name }) => name) &&
      !/^\[/.test(html)
    )
      return wrap('paragraph', `<p>${html.replace(/^&nbsp;$/, '')}</p>`);
    if (isKnown) return withEmbedUrl(known, html, origin!.node.html) + html + known.after;
    return wrap(delimiter.name, html, openerFor(delimiter.name, parseAttributes(delimiter.json)));
  }
}
