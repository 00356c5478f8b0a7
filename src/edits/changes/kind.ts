import type { Check } from '../../protocol/checks.js';
import type { Shape } from '../document/block.js';
import type { Attributes } from '../document/style.js';
import type { TrackedRange } from '../document/tracked-range.js';
import type { Point, Schema, Side, TreeElement } from '../document/tree.js';
import type { TreeWriter } from '../document/tree-writer.js';
import type { Form, NewBlock, NewNode, NewRun } from './content.js';
import type { Span } from './span.js';
import type { Summary } from './summary.js';

/** What every edit has. `span` indexes its change's spans, and its offsets count from that span's start. */
export interface BaseEdit {
  type: string;
  span: number;
}

/** A change's spans in the open document: `ranges[n]` follows `spans[n]`. */
export interface Site {
  spans: Span[];
  ranges: TrackedRange[];
  schema: Schema;
}

/** `changed` keeps its words, `moved` is about to leave its place, and `typed` is in the editor but only proposed. */
type Highlight = 'removed' | 'commented' | 'flagged' | 'changed' | 'moved' | 'typed';
/** `added` words, new `blocks`, a small `label`, a table's new `row` or `cell`, and the mark of a cell that is `cut`. */
type Ghost = 'added' | 'blocks' | 'arriving' | 'label' | 'row' | 'cell' | 'cut';

/** One thing drawn in the text: a highlight over some children of `parent`, or, with `lines`, text that is not there. */
export interface Drawing {
  parent: TreeElement;
  from: number;
  to: number;
  look: Highlight | Ghost;
  /** Formatting to show on the words, such as `bold` or `no-bold`. A ghost of what was deleted is `gone`. */
  traits?: string[];
  lines?: (string | Summary)[];
}

/** What an edit does to the words and the blocks of its span. */
export interface Effect {
  /** The change's marks must show just this. With no `to`, it reaches to the end of the span. */
  replaces?: { from: number; to?: number; runs: NewRun[] };
  /** The block goes, or takes in that of the next span. */
  block?: 'removed' | 'joined';
  adds?: { side: Side; blocks: NewBlock[] };
  shape?: Shape;
  /** The formatting that some of its words get. */
  formats?: { from: number; to: number; attributes: Attributes };
  /** The loose spans whose words it is about, as opposed to those that only mark a place. */
  about?: number[];
  /** What its words do not show. */
  summaries?: Summary[];
  /** The addresses of images and the like that it brings. */
  sources?: string[];
  /** Further lines for its card. */
  notes?: string[];
}

/** Strips from someone else's edit what a model's reply could not have brought. */
export interface Guard {
  runs<Item extends NewRun>(runs: Item[]): Item[];
  shape(shape: Shape): Shape;
  html(html: string): string;
  attributes(attributes: Attributes): Attributes;
  form(form: Form): Form;
  nodes(nodes: NewNode[]): NewNode[];
}

/** The order in which a change's edits are made. Those of `text` go last to first, so that their offsets stay true. */
export const STAGES = ['move', 'insert', 'retype', 'text', 'last'] as const;

type Stage = (typeof STAGES)[number];

/** All that is known about one kind of edit. Each kind has a file, and a row in `kinds.ts`. */
export interface Kind<Edit extends BaseEdit> {
  /** The version of the stored format that first had it. A new kind takes one that no release has. */
  since: number;
  /** The checks of its stored fields, besides `type` and `span`. */
  fields: Record<string, Check>;
  /** Whether its offsets and further spans exist, given the length of each span. */
  isWithin?(edit: Edit, lengths: number[]): boolean;
  /** Needed by a kind that names further spans, for when changes are combined. */
  renumber?(edit: Edit, indexOf: (span: number) => number): Edit;
  /** Needed by a kind that brings content. */
  disarm?(edit: Edit, guard: Guard): Edit;
  /** Any further condition for applying it, once its spans are known to be there. */
  fits?(edit: Edit, site: Site): boolean;
  /** Whether the document is already as it would leave it, for a kind that can tell. */
  isDone?(edit: Edit, site: Site): boolean;
  stage(edit: Edit): Stage;
  /** Reads the document as it is before the change, and returns the step that makes the edit. */
  apply(edit: Edit, site: Site, writer: TreeWriter): () => void;
  describe(edit: Edit, spans: Span[]): Effect;
  /** What shows it in the text, besides the change's marks. */
  draw?(edit: Edit, site: Site): Drawing[];
}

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
