// Writes the markup of a core block that is new or has changed.

import { piecesOf } from '../../html/tokenizer.js';
import type { SourceNode } from '../tree.js';
import type { CoreName } from './core-blocks.js';
import { adaptCode, adaptImage, adaptRoot, alignCell, escapeCode, inOne, isCitation } from './markup.js';
import { withShownFonts, withoutOrigins } from './marks.js';
import { type Known, hasSameTag } from './origins.js';
import { Tag } from './tag.js';

/** Says which of an element's children are blocks: all, none, or those for which a function is true. */
export type Place = 'blocks' | 'plain' | ((child: SourceNode) => boolean);

/** The services of the post's writer. */
export interface ContentWriter {
  /** An element's content. `own` may write a child in another way, and returns `undefined` to leave it to the writer. */
  content(node: SourceNode, place: Place, own?: (child: SourceNode) => string | undefined): string;
  /** Whether a new block of this type gets the class that names it. */
  hasClass(name: CoreName): boolean;
}

const isList = ({ name }: SourceNode) => name === 'ul' || name === 'ol';
const tagOf = ({ open }: SourceNode) => new Tag(withShownFonts(withoutOrigins(open)));
const closeOf = ({ name, close }: SourceNode) => close || (name === 'hr' ? '' : `</${name}>`);

/** An image's tags without its alternative text, which WordPress reads from the markup alone. */
const frameOf = (html: string) =>
  withoutOrigins(html).replace(/\salt="[^"]*"|(<figcaption[^>]*>)(?!&nbsp;<|<)[^]*/g, '$1');

/** Writes one block. Its `origin` is the block of the post that it is, or that it is a copy of. */
export class CoreWriter {
  readonly #tag: Tag;
  /** The origin, unless the block has changed its type. */
  readonly #former: Known | undefined;

  constructor(
    private readonly writer: ContentWriter,
    private readonly name: CoreName,
    private readonly node: SourceNode,
    origin: Known | undefined,
  ) {
    this.#former = origin?.block?.isCore && origin.block.name === name ? origin : undefined;
    const isKept = this.#former && hasSameTag(node, this.#former);
    this.#tag = isKept ? new Tag(this.#former.open) : tagOf(node);
    if (isKept) return;
    // CKEditor drops a list's attributes when bullets become numbers, where WordPress keeps its colours and its anchor.
    if (name === 'list' && this.#former && this.#former.node.name !== node.name) {
      const old = new Tag(this.#former.open);
      old.setStyle('list-style-type');
      for (const key of ['id', 'class', 'style']) this.#tag.set(key, this.#tag.get(key) ?? old.get(key));
    }
    // CKEditor drops the class of a list that is nested anew, and of the second half of a code block.
    const needsClass = this.#former
      ? new Tag(this.#former.open).classes.includes(`wp-block-${name}`)
      : writer.hasClass(name);
    adaptRoot(name, this.#tag, needsClass);
  }

  write(): string {
    const { name, node } = this;
    if (name === 'image') return this.#image();
    if (name === 'table') return this.#table();
    if (name === 'separator') return this.#former ? this.#tag.html : this.#tag.html.replace(/\s*\/?>$/, '/>');
    const content =
      name === 'list'
        ? this.#list()
        : name === 'list-item'
          ? this.#item()
          : name === 'quote'
            ? this.#quote()
            : name === 'code'
              ? this.#code()
              : this.writer.content(node, 'plain');
    return this.#tag.html + this.#withoutFiller(content) + closeOf(node);
  }

  /** CKEditor fills an empty block with a no-break space, where WordPress leaves it empty. */
  #withoutFiller(content: string): string {
    return this.#former?.node.html.includes('>&nbsp;<')
      ? content
      : content.replace(/^&nbsp;(?=$|<!-- wp:)/, '');
  }

  /** Before WordPress 6.1, the items of a list and the paragraphs of a quote were not blocks. Such a block stays so. */
  get #isFlat(): boolean {
    return !!this.#former && !this.#former.block!.inner.length;
  }

  #list(): string {
    // Word and Google Docs state the bullets that a browser gives a nested list anyway, and WordPress cannot store them.
    const outer = this.node.parent!.name === 'li' && this.node.parent!.parent!;
    const usual = outer && (outer.parent!.name === 'li' ? 'square' : 'circle');
    if (this.#tag.styles.get('list-style-type') === usual) this.#tag.setStyle('list-style-type');
    const isFlat = this.#isFlat && !this.#tag.styles.has('list-style-type');
    return this.writer.content(this.node, isFlat ? 'plain' : 'blocks');
  }

  /** An item holds text, and then nested lists. Only those lists are blocks. */
  #item(): string {
    const { children } = this.node;
    const texts = children.slice(0, children.findLastIndex((child) => !isList(child)) + 1);
    return this.writer.content(
      this.node,
      (child) => !texts.includes(child),
      (child) => (texts.length === 1 && child.name === 'p' ? this.#hoisted(child) : undefined),
    );
  }

  /** The content of an item's only paragraph, whose classes and styles go to the item. */
  #hoisted(paragraph: SourceNode): string | undefined {
    const tag = tagOf(paragraph);
    const own = this.#tag.attributes;
    const wasThere = this.#former?.node.children.some(({ name }) => name === 'p');
    if (wasThere || tag.styles.has('text-align') || [...tag.attributes.keys()].some((name) => own.has(name)))
      return undefined;
    for (const [name, value] of tag.attributes) this.#tag.set(name, value);
    adaptRoot('list-item', this.#tag, false);
    return this.writer.content(paragraph, 'plain');
  }

  /** A `<cite>` at the end of a quote is its citation, and no block. CKEditor has it in a paragraph. */
  #quote(): string {
    const { children } = this.node;
    const last = children.at(-1)!;
    const wasBlock = this.#former && !this.#former.node.children.some((child) => !child.name);
    const isCited = last.name
      ? !wasBlock && last.open === '<p>' && isCitation(last.html)
      : /^(?:<[^>]*>)*<cite\b/i.test(last.html);
    const citation = isCited ? last : undefined;
    const isFlat =
      this.#isFlat &&
      children.every(
        (child) => child === citation || (/^p?$/.test(child.name) && !/<cite\b/i.test(child.html)),
      );
    return this.writer.content(this.node, isFlat ? 'plain' : 'blocks', (child) => {
      if (child === citation) return inOne('cite', (child.name ? child.children[0]! : child).html);
      if (child.name) return undefined;
      const paragraph = `<p>${child.html}</p>`;
      return isFlat ? paragraph : `<!-- wp:paragraph -->\n${paragraph}\n<!-- /wp:paragraph -->`;
    });
  }

  #code(): string {
    const html = this.node.children[0]!.html;
    const code = new Tag(piecesOf(html)[0]!.html);
    const rest = html.slice(code.html.length).replace(/^&nbsp;(?=<\/code>$)/, '');
    const former = this.#former?.node.children[0]!.html;
    if (!former?.startsWith(code.html)) adaptCode(this.#tag, code);
    return code.html + (former?.includes('[') ? rest : escapeCode(rest));
  }

  /** WordPress saves no empty caption. */
  #caption(caption: SourceNode): string {
    const content = this.writer.content(caption, 'plain');
    if (/^(?:&nbsp;|\s)*$/.test(content)) return '';
    const isOld = this.name === 'table' && this.#former?.node.html.includes(caption.open);
    return (
      (isOld ? tagOf(caption) : tagOf(caption).addClass('wp-element-caption')).html +
      content +
      closeOf(caption)
    );
  }

  #image(): string {
    const { node, writer } = this;
    const [open, close] = this.#former?.block!.shell ?? ['', ''];
    if (this.#former && frameOf(node.html) === frameOf(this.#former.node.html))
      return open + this.#tag.html + writer.content(node, 'plain') + node.close + close;
    const figure = node.name === 'div' ? node.children[0]! : node;
    const tag = figure === node ? this.#tag : tagOf(figure);
    const outer = figure === node ? new Tag(open.trim()) : this.#tag;
    for (const name of outer.classes.toReversed()) tag.addClass(name, true);
    const content = writer.content(figure, 'plain', (child) => {
      if (child.name) return this.#caption(child);
      const written = piecesOf(child.html).find(({ name }) => name === 'img')!.html;
      const img = new Tag(written);
      adaptImage(tag, img);
      return child.html.replace(written, () => img.html.replace(/(?<!\/)>$/, '/>'));
    });
    return `${tag.html}${content}</figure>`;
  }

  #table(): string {
    const { node, writer } = this;
    const write = (part: SourceNode): string | undefined => {
      if (!part.name) return undefined;
      if (part.name === 'figcaption') return this.#caption(part);
      if (!/^t[dh]$/.test(part.name)) return part.open + writer.content(part, 'plain', write) + part.close;
      const cell = tagOf(part);
      const [only, second] = part.children;
      const isNew = only!.name === 'p' && !second && !this.#former?.node.html.includes(only!.open);
      const content = writer.content(isNew && alignCell(cell, tagOf(only!)) ? only! : part, 'plain');
      if (part.name === 'td' && !this.#former?.node.html.includes(part.open)) cell.set('scope');
      return cell.html + this.#withoutFiller(content) + part.close;
    };
    const content = writer.content(node, 'plain', write);
    if (node.name === 'figure' || this.#former?.node.name === 'table')
      return this.#tag.html + content + node.close;
    return `${this.#tag.html.replace(/^<table/i, '<figure')}<table>${content}</table></figure>`;
  }
}
