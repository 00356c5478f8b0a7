// Collects the changes of one reply while it is being read, before `dependencies.ts` combines them into
// suggestions.

import { invalidReply } from '../protocol/response.js';
import type { Scope, Segment } from '../protocol/types.js';
import type { Change } from '../edits/changes/change.js';
import type { NewText } from '../edits/diff/texts.js';
import type { Block } from '../edits/document/block.js';
import type { Layout, Picture } from '../edits/document/layout.js';
import { type Nameable, type Named, nameableAround } from '../edits/document/nameable.js';
import type { Passage } from '../edits/document/passage.js';
import type { Capture } from '../edits/document/tracked-range.js';
import type { Schema } from '../edits/document/tree.js';
import type { RichReader } from './text/new-blocks.js';
import { unknownSegment } from './segment-checks.js';

/**
 * The document and the passages as they were when the request was made. A response is read against this
 * state.
 */
export interface CapturedRequest {
  capture: Capture;
  layout: Layout;
  schema: Schema;
  scope: Scope;
  passages: Passage[];
  /** The patterns that the host page has given for protected text, such as placeholders. */
  protect: readonly RegExp[];
  /**
   * The writer has edited the response, so nothing is stripped from its text as a model's reasoning, remark, code
   * fence or enclosing quotation marks.
   */
  isVerbatim?: boolean;
  /** Whether the document is stored as Markdown. */
  isMarkdown?: boolean;
  /** What the writer asked for, in their own words. */
  instruction?: string;
}

/** The reason and the dependency keys that a change gets from the segment, insertion or operation that caused it. */
export interface ReplyOrigin {
  reason?: string;
  /** Changes that share one of these keys are combined into one suggestion. */
  dependencyKeys: string[];
}

/** One change of a reply, before it is combined with the changes that it depends on. */
export interface DraftChange {
  change: Change;
  /** Changes that share one of these keys are combined into one suggestion. */
  dependencyKeys: string[];
  /** The indexes of the blocks that the change moves or removes, in addition to those that its edits name. */
  displacedBlocks: number[];
  /**
   * The change is combined with any change that has one of these as a dependency key. Two changes that both
   * only list a key here stay separate.
   */
  dependsOn?: string[];
}

/**
 * Reads the reason and the `group` of a segment, insertion or operation. Edits with the same `group` become
 * one suggestion.
 */
export function originOf({ reason, group }: { reason?: unknown; group?: unknown }): ReplyOrigin {
  return {
    ...(typeof reason === 'string' && reason && { reason }),
    dependencyKeys: typeof group === 'string' && group ? [`group ${group}`] : [],
  };
}

/** What a reply does to a block or an image. The values are verbs because error messages use them. */
type Action = 'removes' | 'moves' | 'changes' | 'retypes' | 'rewrites';

/**
 * Two actions on one block conflict if both move it, if one removes it and the other does something else, or if one
 * rewrites its HTML.
 */
const conflict = (a: Action, b: Action) =>
  [a, b].includes('rewrites') || (a === b ? a === 'moves' : [a, b].includes('removes'));

/** Collects the changes of one reply, and throws if they contradict each other. */
export class ReplyEdits {
  readonly drafts: DraftChange[] = [];
  /** What the reply may refer to, besides the passages. */
  readonly names: Nameable;
  /** The reply's segments by id. Operations that replace words in a segment update its entry. */
  segments = new Map<string, Segment>();
  /** The ids of the segments that a `format-text` operation of the reply names. */
  formatted = new Set<unknown>();
  /**
   * One function for each `replace-text` operation read so far, which applies that replacement to any text.
   */
  readonly replacements: ((text: string) => string)[] = [];
  /**
   * By segment id, a function that applies the reply's `format-text` operations to that segment's new text.
   */
  readonly restyles = new Map<string, (newText: NewText) => NewText>();
  readonly #byId: Map<string, Passage>;
  readonly #byBlock: Map<number, Passage>;
  readonly #actions = new Map<number | Picture, Set<Action>>();
  #keyCount = 0;

  constructor(
    readonly asked: CapturedRequest,
    private readonly richReader?: RichReader,
  ) {
    const { passages, capture, layout, scope } = asked;
    this.names = nameableAround(passages, capture.blocks, layout, scope);
    const all = [...passages, ...this.names.emptyCells.values()];
    this.#byId = new Map(all.map((passage) => [passage.id, passage]));
    this.#byBlock = new Map(all.map((passage) => [passage.block, passage]));
  }

  /**
   * The parser of Markdown and HTML. It is loaded whenever the reply has markup, and must not be used
   * otherwise.
   */
  get rich(): RichReader {
    return this.richReader!;
  }

  get blocks(): Block[] {
    return this.asked.capture.blocks;
  }

  /** Returns the passage or empty cell with this id. Throws if the request had none. */
  passage(id: string): Passage {
    const passage = this.#byId.get(id);
    if (passage) return passage;
    const kind = this.names.pictures.get(id)?.kind ?? (this.names.wrappers.has(id) && 'wrapper');
    if (!kind) throw unknownSegment(id);
    const what = kind === 'image' ? 'an image' : kind === 'wrapper' ? 'a wrapper' : 'an object';
    throw invalidReply(`"${id}" is ${what}, where a segment is needed`);
  }

  /** Returns whatever has this id. Throws if the request had nothing with it. */
  named(id: string): Named {
    return this.names.pictures.get(id) ?? this.names.wrappers.get(id) ?? this.passage(id);
  }

  passageAt(block: number): Passage | undefined {
    return this.#byBlock.get(block);
  }

  /** Returns a dependency key that no other change of this reply has yet. */
  newDependencyKey(): string {
    return `key ${++this.#keyCount}`;
  }

  /**
   * Records what the reply does to a block (by index) or an image. Throws if that conflicts with an earlier
   * action on it.
   */
  claim(target: number | Picture, action: Action): void {
    const actions = this.#actions.get(target) ?? new Set();
    const other = [...actions].find((earlier) => conflict(earlier, action));
    this.#actions.set(target, actions.add(action));
    if (!other) return;
    const id =
      typeof target === 'number'
        ? this.passageAt(target)?.id
        : [...this.names.pictures].find(([, picture]) => picture === target)?.[0];
    const what = id ? `"${id}"` : 'a block';
    throw invalidReply(
      other === action ? `it ${action} ${what} twice` : `it both ${other} and ${action} ${what}`,
    );
  }

  /** Whether `claim` has recorded this action for the block or image. */
  has(target: number | Picture, action: Action): boolean {
    return this.#actions.get(target)?.has(action) ?? false;
  }

  /** Adds a change, unless it has no edits. */
  add(change: Change, { reason, dependencyKeys }: ReplyOrigin, displacedBlocks: number[] = []): void {
    if (change.edits.length)
      this.drafts.push({
        change: reason && !change.reason ? { ...change, reason } : change,
        dependencyKeys,
        displacedBlocks,
      });
  }
}
