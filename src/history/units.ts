import { tokenize } from '../edits/diff/tokens.js';

const BLOCK =
  /^(?:p|h[1-6]|li|td|th|pre|caption|figcaption|figure|dt|dd|blockquote|div|section|article|summary|address|body)$/;

/** A word, space or sign in a text node, or an element with no text, such as an image. */
export interface Atom {
  node: Node;
  from: number;
  to: number;
  /** Empty for an element. */
  text: string;
  /** Equal for atoms that read and look the same. */
  key: string;
}

/** A block with the atoms that are directly its own. */
export interface Unit {
  block: Element;
  atoms: Atom[];
  key: string;
}

const tagOf = (element: Element) => (element.cloneNode() as Element).outerHTML;

/** The blocks of some content that hold anything, in document order. */
export function unitsOf(body: HTMLElement): Unit[] {
  const units = new Map<Element, Atom[]>();
  const visit = (node: Node, block: Element, look: string) => {
    const add = (...atoms: Atom[]) => {
      if (!units.has(block)) units.set(block, []);
      for (const atom of atoms) units.get(block)!.push(atom);
    };
    if (node instanceof Text) {
      if (!node.data.trim() && !units.has(block)) return;
      for (const { text, from, to } of tokenize(node.data))
        add({ node, from, to, text, key: look + text.replaceAll('\u00a0', ' ') });
    } else if (node instanceof Element) {
      const isBlock = BLOCK.test(node.localName);
      const isStructure = isBlock || /^(?:[uod]l|t(?:able|head|body|foot|r))$/.test(node.localName);
      if (/^(?:img|br|hr)$/.test(node.localName))
        add({ node, from: 0, to: 0, text: '', key: node.outerHTML });
      for (const child of node.childNodes)
        visit(child, isBlock ? node : block, isStructure ? '' : look + tagOf(node));
    }
  };
  visit(body, body, '');
  return Array.from(units, ([block, atoms]) => ({
    block,
    atoms,
    key: block.localName + atoms.map(({ key }) => key).join(''),
  }));
}
