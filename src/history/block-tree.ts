// Reads a revision's DOM as a tree of blocks and words, with a key on each by which two revisions are compared.

import { type Token, tokenize } from '../edits/diff/tokens.js';
import { HISTORY_BLOCK_TAGS } from '../html/blocks.js';

const BLOCKS = HISTORY_BLOCK_TAGS.join();

/** The smallest unit that is compared: a word, space or sign in a text node, or an `<img>`, `<br>` or `<hr>`. */
export interface Atom {
  node: Node;
  /** The offsets in the text node. Both are 0 for an element. */
  from: number;
  to: number;
  /** It is empty for an element. */
  text: string;
  kind: Token['kind'];
  /** Two atoms have the same key if they have the same text inside the same inline tags. */
  key: string;
}

/** Text and inline markup between blocks, such as all the content of a paragraph. */
export interface Run {
  parent: Element;
  /** The children of `parent` that make up the run. */
  nodes: ChildNode[];
  atoms: Atom[];
  key: string;
}

/** An element that is a block or contains one. */
export interface Block {
  element: Element;
  /** The element's name and attributes, and for a table also its column widths. */
  tag: string;
  children: Item[];
  /** Two items have the same key if nothing in them differs. */
  key: string;
}

export type Item = Block | Run;

export const isRun = (item: Item): item is Run => 'atoms' in item;

export const atomsIn = (item: Item): Atom[] => (isRun(item) ? item.atoms : item.children.flatMap(atomsIn));

/** An element's name and attributes, in a form that does not depend on the order of the attributes. */
const tagOf = ({ localName, attributes }: Element) =>
  `<${[localName, ...Array.from(attributes, ({ name, value }) => `${name}="${value}"`).sort()].join(' ')}>`;

const isSpace = ({ text }: Atom) => /^[\t\n\f\r ]+$/.test(text);

/** The run that some sibling nodes make up, or `undefined` if they show nothing. */
function runOf(parent: Element, nodes: ChildNode[]): Run | undefined {
  const keepsSpaces = !!parent.closest('pre');
  let atoms: Atom[] = [];
  const visit = (node: Node, inlineTags: string) => {
    if (node instanceof Text) {
      for (const { text, from, to, kind } of tokenize(node.data)) {
        const shown = keepsSpaces ? text : text.replace(/[\t\n\f\r ]+/g, ' ');
        atoms.push({
          node,
          from,
          to,
          text,
          kind: kind === 'object' ? 'word' : kind,
          key: inlineTags + shown.replaceAll('\u00a0', ' '),
        });
      }
    } else if (node instanceof Element) {
      const tags = inlineTags + tagOf(node);
      if (node.matches('img,br,hr')) atoms.push({ node, from: 0, to: 0, text: '', kind: 'word', key: tags });
      for (const child of node.childNodes) visit(child, tags);
    }
  };
  for (const node of nodes) visit(node, '');
  // White space at the ends of a run is only the layout of the source.
  const isShown = (atom: Atom) => keepsSpaces || !isSpace(atom);
  atoms = atoms.slice(Math.max(0, atoms.findIndex(isShown)), atoms.findLastIndex(isShown) + 1);
  return atoms.length ? { parent, nodes, atoms, key: atoms.map(({ key }) => key).join('') } : undefined;
}

export function blockOf(element: Element): Block {
  const children: Item[] = [];
  let tag = tagOf(element);
  let inline: ChildNode[] = [];
  const endRun = () => {
    const run = inline.length ? runOf(element, inline) : undefined;
    if (run) children.push(run);
    inline = [];
  };
  for (const node of element.childNodes) {
    if (!(node instanceof Element)) inline.push(node);
    else if (node.localName === 'colgroup') tag += node.innerHTML;
    else if (!node.matches(BLOCKS) && !node.querySelector(BLOCKS)) inline.push(node);
    else {
      endRun();
      children.push(blockOf(node));
    }
  }
  endRun();
  return { element, tag, children, key: `${tag}${children.map(({ key }) => key).join('')}</>` };
}
