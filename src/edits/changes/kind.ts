import type { Check } from '../../protocol/checks.js';
import type { Shape } from '../document/block.js';
import type { Attributes } from '../document/style.js';
import type { TrackedRange } from '../document/tracked-range.js';
import type { Point, Schema, Side, TreeElement } from '../document/tree.js';
import type { TreeWriter } from '../document/tree-writer.js';
import type { Form, NewBlock, NewNode, NewRun } from './content.js';
import type { Span } from './span.js';
import type { Summary } from './summary.js';

// The interface that every kind of edit implements, and the types that its methods share.

/**
 * The fields that every edit has. `span` is an index into its change's spans, and any offsets in the edit count
 * from that span's start.
 */
export interface BaseEdit {
  type: string;
  span: number;
}

/** Where a change is in the open document: `ranges[n]` tracks the text of `spans[n]`. */
export interface Site {
  spans: Span[];
  ranges: TrackedRange[];
  schema: Schema;
}

/**
 * The styles of highlight over existing content. `changed` content keeps its text but gets another format or
 * type, `moved` content will go elsewhere, and `typed` content was entered in suggest mode and is only
 * proposed.
 */
type Highlight = 'removed' | 'commented' | 'flagged' | 'changed' | 'moved' | 'typed';
/**
 * The styles of ghost, which is text that is drawn in the editor but is not in the document: `added` words, new
 * `blocks`, blocks `arriving` by a move, a small `label`, a new table `row` or `cell`, and the marker in a cell
 * that will be `cut`.
 */
type Ghost = 'added' | 'blocks' | 'arriving' | 'label' | 'row' | 'cell' | 'cut';

/**
 * One part of a preview: a highlight over the offsets `from` to `to` of `parent`, or, if it has `lines`, a
 * ghost with that text.
 */
export interface Drawing {
  parent: TreeElement;
  from: number;
  to: number;
  look: Highlight | Ghost;
  /**
   * Extra styles for the text, such as `bold` or `no-bold`. The ghost of a deleted element has the trait
   * `gone`.
   */
  traits?: string[];
  lines?: (string | Summary)[];
}

/**
 * Describes what an edit does, in terms common to all kinds. Cards, warnings and validation read this instead
 * of the edit.
 */
export interface Effect {
  /**
   * The text that the edit replaces, which the change's marks must agree with. `to` defaults to the end of the
   * span.
   */
  replaces?: { from: number; to?: number; runs: NewRun[] };
  /** Whether the span's block is removed, or is joined with the next block. */
  block?: 'removed' | 'joined';
  /** The new blocks that the edit adds beside the span's block. */
  adds?: { side: Side; blocks: NewBlock[] };
  shape?: Shape;
  /** The formatting that the edit gives to a range of the span. */
  formats?: { from: number; to: number; attributes: Attributes };
  /**
   * The loose spans whose text the card should quote, because the edit acts on their blocks and does not just
   * use them as a position.
   */
  about?: number[];
  /** Sentences about what the edit does that its old and new text do not show. */
  summaries?: Summary[];
  /** The URLs of the images, and of links on images, that the edit adds. */
  sources?: string[];
  /** The URL of a picture that the card shows. */
  picture?: string;
  /** Extra lines of detail for the suggestion's card. */
  notes?: string[];
}

/**
 * Removes unsafe content from an edit that came from someone else. There is one method for each form of
 * content.
 */
export interface Sanitiser {
  runs<Item extends NewRun>(runs: Item[]): Item[];
  shape(shape: Shape): Shape;
  html(html: string): string;
  attributes(attributes: Attributes): Attributes;
  /** `was` has the markup that the element is said to have, which the form may repeat. */
  form(form: Form, was?: Attributes): Form;
  nodes(nodes: NewNode[]): NewNode[];
}

/**
 * The stages in which a change's edits are applied, in order. Within `text`, edits run from last to first, so
 * that offsets stay valid.
 */
export const STAGES = ['move', 'insert', 'retype', 'text', 'last'] as const;

type Stage = (typeof STAGES)[number];

/**
 * Defines one kind of edit: how it is validated, applied, described and drawn. Each kind has its own file, and
 * is listed in `kinds.ts`.
 */
export interface Kind<Edit extends BaseEdit> {
  /**
   * The version of the stored format that introduced this kind. A new kind needs a version that has not been
   * released.
   */
  since: number;
  /** The version that an edit needs if it has fields that came later than its kind. */
  laterVersionOf?(edit: Edit): number | undefined;
  /** The validators for the edit's stored fields, other than `type` and `span`. */
  fields: Record<string, Check>;
  /** Checks that a stored edit's offsets and span indexes are in range, given the length of each span. */
  isWithin?(edit: Edit, lengths: number[]): boolean;
  /**
   * Maps the span indexes in the edit, other than `span`, when changes are combined. A kind that has such
   * indexes needs this.
   */
  renumber?(edit: Edit, indexOf: (span: number) => number): Edit;
  /** Returns the edit with its content sanitised. Every kind that adds content must implement this. */
  sanitise?(edit: Edit, sanitiser: Sanitiser): Edit;
  /**
   * Checks any further conditions for applying the edit. It is called only after the change's required spans
   * were found.
   */
  fits?(edit: Edit, site: Site): boolean;
  /** Whether the document already looks as it would after the edit. Kinds that cannot tell leave this out. */
  isDone?(edit: Edit, site: Site): boolean;
  stage(edit: Edit): Stage;
  /**
   * Looks up what the edit needs in the still unchanged document, and returns a function that performs the
   * edit.
   */
  apply(edit: Edit, site: Site, writer: TreeWriter): () => void;
  describe(edit: Edit, spans: Span[]): Effect;
  /** Returns the drawings that preview the edit, in addition to those made from the change's marks. */
  draw?(edit: Edit, site: Site): Drawing[];
}

/**
 * The block that currently holds a span. If the span was split across blocks, `end` chooses the first or the
 * last.
 */
export const elementAt = ({ ranges }: Site, span: number, end?: 'first' | 'last'): TreeElement =>
  ranges[span]!.locateLoosely(end)!.element;

export const ghostAt = ({ parent, offset }: Point, look: Ghost, lines: (string | Summary)[]): Drawing => ({
  parent,
  from: offset,
  to: offset,
  look,
  lines,
});

export const highlightOver = (element: TreeElement, look: Highlight): Drawing => ({
  parent: element.parent!,
  from: element.startOffset,
  to: element.startOffset + 1,
  look,
});
