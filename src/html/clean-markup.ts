// Sanitises the HTML that a reply writes for existing blocks. Besides what the policy allows, it may repeat what the
// document has, or no edit could keep a block's own markup or copy a box.

import { cleanMathml } from './clean-mathml.js';
import {
  BLOCK_MARKUP,
  EDITOR_CLASS,
  REPLY,
  SUGGESTED_MARKUP,
  allowsStyle,
} from './policy/outside-content.js';
import { isSafeLink } from './policy/urls.js';
import { writeHtml } from './serialise.js';
import { parseStyle, sortedValue, writeStyle } from './style.js';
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

const declarationsOf = ({ attributes }: HtmlElement) => Object.entries(parseStyle(attributes.style ?? ''));

/** Writes an element so that the order of its attributes, classes and declarations makes no difference. */
function keyOf(node: HtmlNode): string {
  if (!isElement(node)) return writeHtml([node]).trim();
  const attributes = Object.entries(node.attributes).map(([name, value]) => [name, sortedValue(name, value)]);
  return `<${node.name}${JSON.stringify(attributes.sort())}${node.children.map(keyOf).join('')}>`;
}

/** An address that the document has for a picture does not count for a frame, which would run what it finds there. */
const attributeKey = (tag: string, name: string, value: string) =>
  `${BLOCK_MARKUP.loadingAttributes.includes(name) ? tag : ''} ${name}=${value}`;

/** What some HTML has, for looking things up. */
class Inventory {
  readonly elements: HtmlElement[];
  /** The elements whose content the editor does not edit, such as an `<svg>` or a frame, by `keyOf`. */
  readonly opaque = new Map<string, HtmlElement>();
  readonly attributeNames = new Set<string>();
  /** By `attributeKey`. */
  readonly attributes = new Set<string>();
  /** As `property:value`. */
  readonly declarations = new Set<string>();

  constructor(nodes: HtmlNode[]) {
    this.elements = elementsIn(nodes);
    for (const element of this.elements) {
      if (!isOpen(element)) this.opaque.set(keyOf(element), element);
      for (const [name, value] of Object.entries(element.attributes)) {
        this.attributeNames.add(name);
        this.attributes.add(attributeKey(element.name, name, value));
      }
      for (const declaration of declarationsOf(element)) this.declarations.add(declaration.join(':'));
    }
  }
}

/** Whether a font size multiplies that of the parent, so that nesting could make it grow without bound. */
const enlarges = ([property, value]: [string, string]) =>
  /^font(?:-size)?$/i.test(property) && /\d(?:e[mx]|ch|%)|larger/i.test(value);

class Cleaner {
  /** The tags, attributes and addresses that were left out. */
  readonly leftOut = new Set<string>();
  readonly #own: Inventory;
  #whole: Inventory | undefined;
  readonly #ids = new Map<string, number>();
  /** The elements of `own` that a new one has been found to repeat. Each lends what hides or covers only once. */
  readonly #repeated = new Set<HtmlElement>();

  constructor(private readonly context: MarkupContext) {
    this.#own = new Inventory(context.own);
  }

  get #document(): Inventory {
    return (this.#whole ??= new Inventory(this.context.document()));
  }

  /** `isEnlarged` says that an element around the nodes has a new, relative font size. */
  clean(nodes: HtmlNode[], isEnlarged = false): HtmlNode[] {
    return nodes.flatMap((node): HtmlNode[] => {
      if (!isElement(node)) return [node];
      const { name } = node;
      const known = isOpen(node) ? undefined : this.#knownAs(node);
      if (known) return [known];
      if (name === 'math') return [cleanMathml(node)];
      if (!isOpen(node) && !BLOCK_MARKUP.embedTags.includes(name)) {
        this.leftOut.add(`<${name}>`);
        return REPLY.droppedTags.includes(name) ? [] : this.clean(node.children, isEnlarged);
      }
      const attributes = this.#attributesOf(node, isEnlarged);
      const isNew = (declaration: [string, string]) => !this.#own.declarations.has(declaration.join(':'));
      const children = this.clean(
        node.children,
        isEnlarged || declarationsOf(node).filter(isNew).some(enlarges),
      );
      if (name === 'a' && !Object.keys(attributes).length) return children;
      const loadsNothing =
        !['src', 'url'].some((key) => key in attributes) &&
        !children.some((child) => isElement(child) && child.name === 'source');
      if ((name === 'img' || !isOpen(node)) && loadsNothing) return [];
      if (name !== 'iframe') return [{ name, attributes, children }];
      // A frame keeps the sandbox that the document gives its address. Its text is raw markup, which nothing checks.
      const { sandbox } =
        this.#document.elements.find((each) => each.name === name && each.attributes.src === attributes.src)
          ?.attributes ?? {};
      return [
        { name, attributes: { ...attributes, ...(sandbox !== undefined && { sandbox }) }, children: [] },
      ];
    });
  }

  /** The element of the document that an opaque element repeats. A style sheet or a form may only stay where it is. */
  #knownAs(element: HtmlElement): HtmlElement | undefined {
    const key = keyOf(element);
    const mayBeCopied = !/<(?:style|form|dialog)\[/.test(key);
    return this.#own.opaque.get(key) ?? (mayBeCopied ? this.#document.opaque.get(key) : undefined);
  }

  /** Whether the rewritten blocks have an element that is hidden, placed and sized just as this one. */
  #repeatsPlacement(element: HtmlElement): boolean {
    const placementOf = (each: HtmlElement) =>
      [
        each.name,
        ...BLOCK_MARKUP.hidingAttributes.map((name) => each.attributes[name]),
        ...declarationsOf(each)
          .filter(([property]) => !/^(?:color|font-(?!size)|text-(?:align|decoration))/.test(property))
          .sort(),
      ].join();
    const original = this.#own.elements.find(
      (each) => !this.#repeated.has(each) && placementOf(each) === placementOf(element),
    );
    return !!original && !!this.#repeated.add(original);
  }

  #attributesOf(element: HtmlElement, isEnlarged: boolean): Record<string, string> {
    const { name: tag, attributes } = element;
    const isHiding = (name: string) => BLOCK_MARKUP.hidingAttributes.includes(name);
    const isCovering = (declaration: string[]) => BLOCK_MARKUP.coveringStyle.test(declaration.join(':'));
    const mayCover =
      (Object.keys(attributes).some(isHiding) || declarationsOf(element).some(isCovering)) &&
      this.#repeatsPlacement(element);
    const keeps = (isKept: boolean, what: string) => isKept || !this.leftOut.add(what.slice(0, 200));
    const kept = Object.entries(attributes).flatMap(([name, value]): [string, string][] => {
      if (name === 'style') {
        const declarations = declarationsOf(element).filter((each) =>
          keeps(isCovering(each) ? mayCover : this.#allowsStyle(tag, each, isEnlarged), each.join(': ')),
        );
        return declarations.length ? [[name, writeStyle(declarations)]] : [];
      }
      // An id that is taken is left out silently, since a copy of a block is expected to lose it.
      if (name === 'id') return this.#takeId(value) ? [[name, value]] : [];
      const isKept = isHiding(name) ? mayCover : this.#allowsAttribute(tag, name, value);
      return keeps(isKept, BLOCK_MARKUP.loadingAttributes.includes(name) ? value : name)
        ? [[name, value]]
        : [];
    });
    return Object.fromEntries(kept);
  }

  /** An id may occur as often as the rewritten blocks had it, or once if the document has it nowhere. */
  #takeId(id: string): boolean {
    const had = this.#own.elements.filter(({ attributes }) => attributes.id === id).length;
    const count = this.#ids.set(id, (this.#ids.get(id) ?? 0) + 1).get(id)!;
    return count <= (had || Number(!this.#document.attributes.has(attributeKey('', 'id', id))));
  }

  #allowsAttribute(tag: string, name: string, value: string): boolean {
    const key = attributeKey(tag, name, value);
    const isKnown = () => this.#own.attributes.has(key) || this.#document.attributes.has(key);
    if (name === 'href') return tag === 'a' && (isSafeLink(value) || isKnown());
    if (name === 'class') return !EDITOR_CLASS.test(value) || isKnown();
    if (BLOCK_MARKUP.loadingAttributes.includes(name)) {
      // Picture data is harmless in an `<img>`, but in a frame it is a document.
      const fits = tag === 'img' || !/^\s*data:/i.test(value);
      return fits && (this.context.mayLoad(value) || isKnown());
    }
    const isAllowed =
      REPLY.attributes.get(name)?.(value, tag) ||
      SUGGESTED_MARKUP.attributes.includes(name) ||
      BLOCK_MARKUP.attributes.includes(name);
    const isData = name.startsWith('data-') && BLOCK_MARKUP.dataValue.test(value);
    return isAllowed || isKnown() || (isData && this.#document.attributeNames.has(name));
  }

  #allowsStyle(tag: string, declaration: [string, string], isEnlarged: boolean): boolean {
    const [key, property] = [declaration.join(':'), declaration[0].toLowerCase()];
    if (this.#own.declarations.has(key)) return true;
    // What is higher than the box around it lies over the text below.
    if (
      (property === 'height' && !BLOCK_MARKUP.sizedTags.includes(tag)) ||
      (isEnlarged && enlarges(declaration))
    )
      return false;
    return allowsStyle(property, declaration[1]) || this.#document.declarations.has(key);
  }
}

export function cleanMarkup(
  nodes: HtmlNode[],
  context: MarkupContext,
): { nodes: HtmlNode[]; leftOut: string[] } {
  const cleaner = new Cleaner(context);
  return { nodes: cleaner.clean(nodes), leftOut: [...cleaner.leftOut] };
}
