// The tree of blocks in which the merge sees both the source and CKEditor's renderings of it.
import type { MarkupToken } from '../html/tokenizer.js';

/**
 * A node in the tree of blocks. It is either an element that is a block or contains one, or a run: the text and
 * inline markup between blocks. A run has no name and no children.
 */
export interface BlockNode {
  /** The tag name in lower case, `#root` for the root, and '' for a run. */
  name: string;
  /** The start tag as it was written. Like `close`, it is '' if the tag is only implied. */
  open: string;
  close: string;
  children: BlockNode[];
  /** The whole node as it was written, with its tags. */
  html: string;
  /** The model element that this node renders, if known. It identifies a block across renderings. */
  id?: object;
}

/** A node that knows its parent, and its offsets in the text that it was parsed from. */
export interface SourceNode extends BlockNode {
  from: number;
  to: number;
  children: SourceNode[];
  parent?: SourceNode;
  /**
   * The comments that stand between this node's children, and so belong to no child. Stray end tags count as
   * comments.
   */
  comments: MarkupToken[];
  /**
   * Whether the node contains unclosed or misplaced tags. A browser repairs these in ways that can affect the blocks
   * that follow, such as by carrying an unclosed `<b>` into the next paragraph.
   */
  isMisnested?: boolean;
}

/** The start tags of a node's ancestors and of the node itself, outermost first. */
export const pathTo = (node?: SourceNode): string => (node ? pathTo(node.parent) + node.open : '');

/** Builds a node from its tags and its children. */
export function withChildren(node: Omit<BlockNode, 'html' | 'children'>, children: BlockNode[]): BlockNode {
  // Strings joined with `+` are not copied until they are read, so this is cheap even for a long document.
  return {
    ...node,
    children,
    html: children.reduce((html, child) => html + child.html, node.open) + node.close,
  };
}
