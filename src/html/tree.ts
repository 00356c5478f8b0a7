// The one tree for parsed HTML. It is plain data, so the same code runs on it in a page and in Node.

/** A text node is a string. Comments are not in the tree. */
export type HtmlNode = string | HtmlElement;

export type HtmlAttributes = Record<string, string>;

/** Offsets in the source. `end` is just after the last character. */
export interface SourceRange {
  start: number;
  end: number;
}

export interface HtmlElement {
  name: string;
  attributes: HtmlAttributes;
  children: HtmlNode[];
  /** Set only by `parseHtml` with `withParents`, and never on the outermost elements. */
  parent?: HtmlElement;
  /** Set only by `parseHtml` with `withPositions`. `inner` is missing unless the source has both tags of the element. */
  position?: { outer: SourceRange; inner?: SourceRange };
}

export const isElement = (node: HtmlNode): node is HtmlElement => typeof node !== 'string';

/** The child elements that have one of these tag names. */
export const childrenOf = (element: HtmlElement, ...tags: string[]): HtmlElement[] =>
  element.children.filter(isElement).filter(({ name }) => tags.includes(name));

/** All the text in a node, like the DOM's `textContent`. */
export const wordsIn = (node: HtmlNode): string =>
  isElement(node) ? node.children.map(wordsIn).join('') : node;
