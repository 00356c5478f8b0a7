// Sanitises the HTML that a reply writes for existing blocks. Besides what the policy allows, it may repeat what the
// document has, or no edit could keep a block's own markup or copy a box.

import { BLOCK_MARKUP, REPLY, TYPED_SUGGESTION, allowsStyle } from './policy/outside-content.js';
import { isSafeLink } from './policy/urls.js';
import { writeHtml } from './serialise.js';
import { parseStyle, writeStyle } from './style.js';
import { type HtmlElement, type HtmlNode, isElement } from './tree.js';

export interface MarkupContext {
  /** The blocks that the reply rewrites. */
  own: HtmlNode[];
  /** The whole document. It is asked for only if the policy and `own` leave something open. */
  document(): HtmlNode[];
  mayLoad(address: string): boolean;
}

export const elementsIn = (nodes: HtmlNode[]): HtmlElement[] =>
  nodes.filter(isElement).flatMap((element) => [element, ...elementsIn(element.children)]);

const isOpen = ({ name }: HtmlElement) => BLOCK_MARKUP.tags.includes(name);

/** Writes an element so that the order of its attributes makes no difference. */
function keyOf(node: HtmlNode): string {
  if (!isElement(node)) return writeHtml([node]).trim();
  const attributes = Object.entries(node.attributes).map(([name, value]) => [
    name,
    [...value.replace(/[\s;]/g, '')].sort().join(''),
  ]);
  return `<${node.name}${JSON.stringify(attributes.sort())}${node.children.map(keyOf).join('')}>`;
}

/** What some HTML has, for looking things up. */
class Inventory {
  /** The elements whose content the editor does not edit, such as an `<svg>` or a frame, by `keyOf`. */
  readonly opaque = new Map<string, HtmlElement>();
  readonly attributeNames = new Set<string>();
  readonly #counts = new Map<string, number>();

  constructor(nodes: HtmlNode[]) {
    for (const element of elementsIn(nodes)) {
      const { style = '', ...attributes } = element.attributes;
      for (const name in attributes) this.attributeNames.add(name);
      if (!isOpen(element)) this.opaque.set(keyOf(element), element);
      for (const [name, value] of Object.entries({ ...attributes, ...parseStyle(style) }))
        this.#counts.set(`${name}=${value}`, this.count(name, value) + 1);
    }
  }

  /** How often an attribute or a CSS declaration occurs. */
  count(name: string, value: string): number {
    return this.#counts.get(`${name}=${value}`) ?? 0;
  }

  /** Uses up one occurrence. Returns false if none is left. */
  take(name: string, value: string): boolean {
    const count = this.count(name, value);
    if (count) this.#counts.set(`${name}=${value}`, count - 1);
    return count > 0;
  }
}

class Cleaner {
  /** The tags, attributes and addresses that were left out. */
  readonly leftOut = new Set<string>();
  readonly #own: Inventory;
  /** As `#own`, for what may not occur more often than before: an id, or a style that could cover the page. */
  readonly #unused: Inventory;
  readonly #newIds = new Set<string>();
  #whole: Inventory | undefined;

  constructor(private readonly context: MarkupContext) {
    [this.#own, this.#unused] = [new Inventory(context.own), new Inventory(context.own)];
  }

  get #document(): Inventory {
    return (this.#whole ??= new Inventory(this.context.document()));
  }

  clean(nodes: HtmlNode[]): HtmlNode[] {
    return nodes.flatMap((node): HtmlNode[] => {
      if (!isElement(node)) return [node];
      const { name } = node;
      const known = isOpen(node) ? undefined : this.#knownAs(node);
      if (known) return [known];
      if (!isOpen(node) && !BLOCK_MARKUP.embedTags.includes(name)) {
        this.leftOut.add(`<${name}>`);
        return REPLY.droppedTags.includes(name) ? [] : this.clean(node.children);
      }
      const attributes = this.#attributesOf(node);
      const children = this.clean(node.children);
      if (name === 'a' && !Object.keys(attributes).length) return children;
      const loadsNothing =
        !['src', 'url'].some((key) => key in attributes) &&
        !children.some((child) => isElement(child) && child.name === 'source');
      if ((name === 'img' || !isOpen(node)) && loadsNothing) return [];
      // The text in a frame is kept as raw markup, which nothing here would check.
      return [{ name, attributes, children: name === 'iframe' ? [] : children }];
    });
  }

  /** The element of the document that an opaque element repeats. A style sheet or a form may only stay where it is. */
  #knownAs(element: HtmlElement): HtmlElement | undefined {
    const key = keyOf(element);
    const mayBeCopied = !/<(?:style|form|dialog)\[/.test(key);
    return this.#own.opaque.get(key) ?? (mayBeCopied ? this.#document.opaque.get(key) : undefined);
  }

  #attributesOf({ name: tag, attributes }: HtmlElement): Record<string, string> {
    const kept = Object.entries(attributes).flatMap(([name, value]): [string, string][] => {
      if (name === 'style')
        return [
          [name, writeStyle(Object.entries(parseStyle(value)).filter((each) => this.#allowsStyle(...each)))],
        ];
      if (this.#allowsAttribute(tag, name, value)) return [[name, value]];
      // An id that is taken is left out silently, since a copy of a block is expected to lose it.
      if (name !== 'id')
        this.leftOut.add(BLOCK_MARKUP.loadingAttributes.includes(name) ? value.slice(0, 200) : name);
      return [];
    });
    return Object.fromEntries(kept.filter(([name, value]) => name !== 'style' || value));
  }

  #isKnown(name: string, value: string): boolean {
    return !!this.#own.count(name, value) || !!this.#document.count(name, value);
  }

  #allowsAttribute(tag: string, name: string, value: string): boolean {
    if (name === 'id')
      return (
        this.#unused.take(name, value) ||
        (!this.#isKnown(name, value) && !this.#newIds.has(value) && !!this.#newIds.add(value))
      );
    if (name === 'href')
      return (tag === 'a' && isSafeLink(value)) || (tag === 'a' && this.#isKnown(name, value));
    if (BLOCK_MARKUP.loadingAttributes.includes(name)) {
      // Picture data is harmless in an `<img>`, but in a frame it is a document.
      const fits = tag === 'img' || !/^\s*data:/i.test(value);
      return fits && (this.context.mayLoad(value) || this.#isKnown(name, value));
    }
    if (BLOCK_MARKUP.hidingAttributes.includes(name)) return this.#unused.take(name, value);
    const isAllowed =
      REPLY.attributes.get(name)?.(value, tag) ||
      TYPED_SUGGESTION.attributes.includes(name) ||
      BLOCK_MARKUP.attributes.includes(name);
    const isData = name.startsWith('data-') && BLOCK_MARKUP.dataValue.test(value);
    return isAllowed || this.#isKnown(name, value) || (isData && this.#document.attributeNames.has(name));
  }

  #allowsStyle(property: string, value: string): boolean {
    const isKept =
      allowsStyle(property.toLowerCase(), value) ||
      (BLOCK_MARKUP.coveringStyle.test(`${property}:${value}`)
        ? this.#unused.take(property, value)
        : this.#isKnown(property, value));
    if (!isKept) this.leftOut.add(`${property}: ${value.slice(0, 200)}`);
    return isKept;
  }
}

export function cleanMarkup(
  nodes: HtmlNode[],
  context: MarkupContext,
): { nodes: HtmlNode[]; leftOut: string[] } {
  const cleaner = new Cleaner(context);
  return { nodes: cleaner.clean(nodes), leftOut: [...cleaner.leftOut] };
}
