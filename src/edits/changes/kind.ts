import type { Check } from '../../protocol/checks.js';
import type { Run, Shape } from '../document/block.js';
import type { TrackedRange } from '../document/tracked-range.js';
import type { Schema, Side, TreeElement } from '../document/tree.js';
import type { TreeWriter } from '../document/tree-writer.js';
import type { NewBlock, NewRun } from './content.js';
import type { Span } from './span.js';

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

/** One thing drawn in the text: a highlight over some children of `parent`, or, with `lines`, text that is not there. */
export interface Drawing {
  parent: TreeElement;
  from: number;
  to: number;
  look: 'removed' | 'added' | 'blocks' | 'commented';
  lines?: string[];
}

/** What an edit does to the words and the blocks of its span. */
export interface Effect {
  /** The change's marks must show just this. With no `to`, it reaches to the end of the span. */
  replaces?: { from: number; to?: number; runs: Run[] };
  /** The block goes, or takes in that of the next span. */
  block?: 'removed' | 'joined';
  adds?: { side: Side; blocks: NewBlock[] };
  shape?: Shape;
}

/** Strips from someone else's edit what a model's reply could not have brought. */
export interface Guard {
  runs<Item extends NewRun>(runs: Item[]): Item[];
  shape(shape: Shape): Shape;
  html(html: string): string;
}

/** The order in which a change's edits are made. Those of `text` go last to first, so that their offsets stay true. */
export const STAGES = ['insert', 'text'] as const;

/** All that is known about one kind of edit. Each kind has a file, and a row in `kinds.ts`. */
export interface Kind<Edit extends BaseEdit> {
  /** The checks of its stored fields, besides `type` and `span`. */
  fields: Record<string, Check>;
  /** Whether its offsets and further spans exist, given the length of each span. */
  isWithin?(edit: Edit, lengths: number[]): boolean;
  /** Needed by a kind that brings content. */
  disarm?(edit: Edit, guard: Guard): Edit;
  /** Any further condition for applying it, once its spans are known to be there. */
  fits?(edit: Edit, site: Site): boolean;
  stage: (typeof STAGES)[number];
  /** Reads the document as it is before the change, and returns the step that makes the edit. */
  apply(edit: Edit, site: Site, writer: TreeWriter): () => void;
  describe(edit: Edit): Effect;
  /** What shows it in the text, besides the change's marks. */
  draw?(edit: Edit, site: Site): Drawing[];
}
