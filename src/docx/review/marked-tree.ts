// Turns what the `Recorder` saw into a tree of both versions, in terms of the changes that Word can track.

import { type BlockType, missingType, typeOfBlock } from '../../edits/changes/block-type.js';
import { blockKindOf, levelAndListOf } from '../../edits/document/block-reader.js';
import { JOINING } from '../../edits/document/block.js';
import { isImage } from '../../edits/document/images.js';
import type { Attributes } from '../../edits/document/style.js';
import type { Schema } from '../../edits/document/tree.js';
import { Character, CopiedElement, type CopiedNode } from './copy-nodes.js';

import { KEPT_SPACE, type Mark, type TextLook } from './marks.js';
import type { Recorder } from './recorder.js';

/** A node of the tree that holds both the old and the suggested version. Each character is a node of its own. */
export interface Marked {
  /** The element's name. A character has `data` instead. */
  name?: string;
  data?: string;
  attributes: Attributes;
  children: Marked[];
  mark: Mark;
  /** The indexes of the suggestions and comments whose range covers this node. */
  quotedBy?: number[];
  /** Whether this is an element that holds text, and so becomes one Word paragraph. */
  isLine?: boolean;
  /** For an element that holds text, its block type with the suggestions applied. */
  type?: BlockType;
}

const typed = (element: CopiedElement, isQuoted: boolean) => ({
  kind: blockKindOf(element),
  depth: Number(element.getAttribute('listIndent') ?? 0),
  ...levelAndListOf(element),
  frame: isQuoted ? ('quote' as const) : ('none' as const),
});

export const typeOf = (element: CopiedElement, isQuoted: boolean): BlockType =>
  typeOfBlock(typed(element, isQuoted));

const formatOf = ({
  bold,
  italic,
  underline,
  strikethrough,
  code,
  subscript,
  superscript,
}: Attributes): TextLook => ({
  bold: !!bold || undefined,
  italic: !!italic || undefined,
  underline: !!underline,
  strike: !!strikethrough,
  code: !!code,
  script: subscript ? 'sub' : superscript ? 'super' : undefined,
});

export const isSame = (a: unknown, b: unknown) => a === b || JSON.stringify(a) === JSON.stringify(b);

/**
 * Keeps the larger of the old and the new `colspan`, `rowspan` and header counts. Deleted rows and columns are still in
 * the exported table, so merged cells and headers must still cover them.
 */
function withBothSpans(now: Attributes, before: Attributes): Attributes {
  const larger = ['colspan', 'rowspan', 'headingRows', 'headingColumns'].filter(
    (key) => Number(before[key]) > Number(now[key] ?? 0),
  );
  return { ...now, ...Object.fromEntries(larger.map((key) => [key, before[key]])) };
}

/**
 * The index of the suggestion that inserted or deleted a character, unless the character is both inserted and
 * deleted.
 */
const soleAuthorOf = ({ data, mark: { inserted, deleted } }: Marked) =>
  data && (inserted === undefined) !== (deleted === undefined) ? (inserted ?? deleted) : undefined;

/**
 * Widens changes to whole words, which are easier to read. The engine changes only the letters that differ, but Word
 * should show “teh” deleted and “the” inserted.
 */
function inWholeWords(line: Marked[]): Marked[] {
  const result: Marked[] = [];
  const isLetter = (node?: Marked) => !!node?.data && JOINING.test(node.data);
  const isPlainLetter = (node?: Marked) =>
    isLetter(node) && Object.values(node!.mark).every((each) => each === undefined);
  for (let at = 0; at < line.length;) {
    const by = soleAuthorOf(line[at]!);
    if (by === undefined) {
      result.push(line[at++]!);
      continue;
    }
    const run: Marked[] = [];
    const sides = () =>
      (['inserted', 'deleted'] as const).map((fate) => run.filter(({ mark }) => mark[fate] !== by));
    while (line[at] && soleAuthorOf(line[at]!) === by) {
      while (line[at] && soleAuthorOf(line[at]!) === by) run.push(line[at++]!);
      if (
        sides().some(
          (side) =>
            isLetter(side.at(-1)) && (!isLetter(side[0]) || side.every(isLetter) || isLetter(line[at])),
        )
      )
        while (isPlainLetter(line[at])) run.push(line[at++]!);
    }
    if (sides().some((side) => isLetter(side[0])))
      while (isPlainLetter(result.at(-1))) run.unshift(result.pop()!);
    const [old, next] = sides() as [Marked[], Marked[]];
    for (const node of old) result.push({ ...node, mark: { ...node.mark, deleted: by } });
    for (const node of next) result.push({ ...node, mark: { ...node.mark, inserted: by } });
  }
  return result;
}

/**
 * Puts `KEPT_SPACE` in place of each space that HTML would collapse: one at the edge of a line, or beside another space
 * or a line break.
 */
function withKeptSpaces(line: Marked[]): Marked[] {
  const isGap = (node?: Marked) => !node || node.data === ' ' || node.name === 'softBreak';
  return line.map((node, at) =>
    node.data === ' ' && (isGap(line[at - 1]) || isGap(line[at + 1])) ? { ...node, data: KEPT_SPACE } : node,
  );
}

/** Builds the tree of both versions from a recorder's notes. */
export class TreeMarker {
  /**
   * The suggestion that changed the most recent block. A changed block type is attributed to it, since a list item's
   * depth can change merely because an item before it changed.
   */
  #lastTouched = 0;

  constructor(
    private readonly recorder: Recorder,
    private readonly schema: Schema,
  ) {}

  blocksIn(parent: CopiedElement, isQuoted = false): Marked[] {
    return this.recorder.contentOf(parent).flatMap((node) => {
      const element = node as CopiedElement;
      const facts = this.recorder.factsOf(element) ?? {};
      const { inserted, deleted, quotedBy, touched } = facts;
      this.#lastTouched = touched ?? deleted ?? this.#lastTouched;
      const content = this.recorder.contentOf(element);
      const isInline = (child: CopiedNode) => child instanceof Character || this.schema.isInline(child);
      if (content.some(isInline) || (!content.length && this.schema.allowsChild(element, '$text')))
        return this.#linesOf(element, content, isQuoted);
      const { name } = element;
      const attributes =
        facts.was && inserted === undefined
          ? withBothSpans(element.attributes, facts.was.attributes)
          : element.attributes;
      const isWhole = isImage(element) || !content.length || undefined;
      // A cell is tracked by itself only if its whole row is not.
      const inRow = name === 'tableCell' ? this.recorder.factsOf(parent) : undefined;
      const isTracked = isWhole ?? name === 'tableRow';
      const mark: Mark =
        isTracked || name === 'tableCell'
          ? {
              inserted: inRow?.inserted === undefined ? inserted : undefined,
              deleted: inRow?.deleted === undefined ? deleted : undefined,
              isWhole: isWhole && (inserted ?? deleted) !== undefined ? true : undefined,
            }
          : {};
      const children = this.blocksIn(element, name === 'blockQuote' || (isQuoted && name !== 'table'));
      const marked = { name, attributes, children, mark, quotedBy };
      return isWhole ? this.#replaced(element, marked) : [marked];
    });
  }

  /**
   * Word cannot track a change to a picture's attributes or a link's address, so the old node is deleted and a new
   * one inserted.
   */
  #replaced(node: CopiedNode, marked: Marked): Marked[] {
    const { was } = this.recorder.factsOf(node) ?? {};
    const outside = (attributes: Attributes) =>
      Object.entries(attributes).filter(([key]) => !key.startsWith('list'));
    if (!was || isSame(outside(was.attributes), outside(node.attributes))) return [marked];
    const { inserted, deleted } = marked.mark;
    return [
      {
        ...marked,
        attributes: was.attributes,
        children: [],
        mark: { inserted, deleted: was.by, isWhole: true },
      },
      { ...marked, mark: { inserted: was.by, deleted, isWhole: true } },
    ];
  }

  /**
   * The Word paragraphs for a block. If other blocks were joined to it, each is still a paragraph, with a deleted
   * paragraph mark before it.
   */
  #linesOf(element: CopiedElement, content: CopiedNode[], isQuoted: boolean): Marked[] {
    const lines: { start: CopiedElement; nodes: CopiedNode[] }[] = [{ start: element, nodes: [] }];
    for (const node of content) {
      if (this.recorder.factsOf(node)?.joined === undefined) lines.at(-1)!.nodes.push(node);
      else lines.push({ start: node as CopiedElement, nodes: [] });
    }
    const whole = this.recorder.factsOf(element) ?? {};
    return lines.map(({ start, nodes }, at) => {
      const { type, split, inserted, quotedBy } = this.recorder.factsOf(start) ?? {};
      const next = lines[at + 1] && this.recorder.factsOf(lines[at + 1]!.start);
      // In Word, joined paragraphs take the type of the last one, so the last line gets the joined block's type.
      const shape = next ? start : element;
      const isRetyped = type && missingType(typed(shape, isQuoted), type);
      const mark = {
        inserted: split ?? inserted,
        deleted: next?.joined ?? whole.deleted,
        wasType: isRetyped ? { by: this.#lastTouched, type } : undefined,
      };
      const isTouched =
        lines.length > 1 || split !== undefined || nodes.some((node) => this.recorder.factsOf(node));
      const inline = this.#inline(nodes);
      const children = isTouched ? withKeptSpaces(inWholeWords(inline)) : inline;
      const attributes = {
        ...shape.attributes,
        ...(start.hasAttribute('listItemId') &&
          shape.hasAttribute('listItemId') && { listItemId: start.attributes.listItemId }),
      };
      return {
        name: shape.name,
        attributes,
        children,
        mark,
        quotedBy,
        isLine: true,
        type: typeOf(shape, isQuoted),
      };
    });
  }

  #inline(nodes: CopiedNode[]): Marked[] {
    return nodes.flatMap((node) => {
      const { inserted, deleted, was, quotedBy } = this.recorder.factsOf(node) ?? {};
      const marked = { ...unmarked(node), mark: { inserted, deleted } as Mark, quotedBy };
      if (!was) return marked;
      const [old, next] = [formatOf(was.attributes), formatOf(node.attributes)];
      if (node instanceof CopiedElement || was.attributes.linkHref !== node.attributes.linkHref)
        return this.#replaced(node, marked);
      if (!isSame(old, next)) marked.mark.was = { by: was.by, format: old };
      return marked;
    });
  }
}

const NONE: Marked[] = [];

const unmarked = (node: CopiedNode): Marked =>
  node instanceof Character
    ? { data: node.data, attributes: node.attributes, children: NONE, mark: {} }
    : { name: node.name, attributes: node.attributes, children: node.children.map(unmarked), mark: {} };
