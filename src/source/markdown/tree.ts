// The tree in which a Markdown source and the editor's content are compared. It has only what Markdown can hold.

/** What the editor shows as a labelled box, because it cannot be edited as rich text. */
export const BOX_KINDS = [
  'front-matter',
  'html',
  'comment',
  'mdx',
  'directive',
  'shortcode',
  'math',
  'footnote',
  'definition',
] as const;
export type BoxKind = (typeof BOX_KINDS)[number];

export const ALERTS = ['note', 'tip', 'important', 'warning', 'caution'];

/** One stretch of formatting. All the runs inside it share the same object. */
export interface Mark {
  type: 'link' | 'delete' | 'strong' | 'emphasis' | 'code';
  url?: string;
  title?: string;
  /** Its delimiters, if it was read from a source. Both are empty for an address that stands bare in the text. */
  open?: string;
  close?: string;
  /** For a link such as `[text]` or `[text][]`, whose text is also the label of its definition: that label. */
  label?: string;
}

/** Text with one formatting, or one object in the text. A `hidden` run shows nothing, as a link without text. */
export interface Run {
  type: 'text' | 'break' | 'image' | 'box' | 'hidden';
  /** The words of a text, the alternative text of an image, or the source of a box. */
  text: string;
  /** Outermost first. */
  marks: Mark[];
  url?: string;
  title?: string;
  kind?: BoxKind;
  /** The run as it is written in the source. */
  raw?: string;
}

export type Alignment = 'left' | 'center' | 'right' | undefined;

export interface Block {
  type:
    | 'paragraph'
    | 'heading'
    | 'quote'
    | 'list'
    | 'item'
    | 'footnote'
    | 'code'
    | 'rule'
    | 'table'
    | 'row'
    | 'cell'
    | 'box'
    | 'definition';
  children: Block[];
  /** The content of a paragraph, a heading or a cell. */
  runs?: Run[];
  /** The content of a code block, or the source of a box. */
  text?: string;
  kind?: BoxKind;
  level?: number;
  /** The first number of a list. A list with bullets has none. */
  start?: number;
  /** Set only on the items of a task list. */
  checked?: boolean;
  /** The language of a code block, the kind of an alert, or the label of a footnote. */
  label?: string;
  /** What follows the language in the first line of a fence. */
  info?: string;
  align?: Alignment[];
}

/** A block that was read from a source. */
export interface SourceBlock extends Block {
  children: SourceBlock[];
  /** The text that its offsets refer to. It may be just the part of the document that was parsed with it. */
  source: string;
  from: number;
  to: number;
  /** What a further line needs to start in the block's own column: the `>` of each quote around it, and indentation. */
  margin: string;
  /** The margin of a container's content. */
  inner: string;
}

export const rawOf = ({ source, from, to }: SourceBlock) => source.slice(from, to);

/** A block and all the blocks in it, in the order of the document. */
export function blocksIn<Node extends { children: Node[] }>(block: Node, found: Node[] = []): Node[] {
  found.push(block);
  for (const child of block.children) blocksIn(child, found);
  return found;
}

/** The paragraphs, headings and cells among some blocks and inside them. */
export const textBlocksIn = <Node extends { children: Node[]; runs?: Run[] }>(blocks: Node[]) =>
  blocks.flatMap((block) => blocksIn(block).filter(({ runs }) => runs));
