// The state that all parts of one comparison share, and the place where they hand in the changes that they find.

import type { Change } from '../../edits/changes/change.js';
import type { Span } from '../../edits/changes/span.js';
import { type BlockRange, readable } from '../../edits/document/block.js';
import { movesNothing } from '../../replies/body.js';
import { independentChanges } from '../../replies/changes/dependencies.js';
import { combineRetypes } from '../../replies/changes/group-changes.js';
import { type CapturedRequest, ReplyEdits, type ReplyOrigin } from '../../replies/reply-edits.js';
import { finishTables } from '../../replies/changes/table-edits.js';
import type { Work } from '../../edits/work.js';
import { RteError } from '../../protocol/errors.js';
import { type Block, paragraphsIn } from '../read/model.js';
import type { Warnings } from '../read/warnings.js';
import type { Baseline } from './baseline.js';
import { NO_CONTEXT, contextOf } from './context.js';
import type { Converter } from './converter.js';
import { keyOf, piecesIn } from './lines.js';
import type { NoteChanges } from './notes.js';
import { type Owner, type Owners, tagIn } from './owners.js';

/** Collects the differences between a file and the document, as the engine's changes. */
export class Findings {
  /** The ranges in the document that each comment refers to, by the comment's id. */
  readonly comments = new Map<string, BlockRange[]>();
  /**
   * The edits found so far, by tag. Suggestions that we exported were independent of each other, so each is
   * collected separately. All untagged edits are collected together, like those of one model reply.
   */
  readonly #replies = new Map<number | undefined, ReplyEdits>();

  constructor(
    readonly asked: CapturedRequest,
    readonly baseline: Baseline,
    readonly owners: Owners,
    readonly converter: Converter,
    readonly warnings: Warnings,
    readonly notes: NoteChanges,
  ) {}

  /** The owner of the tracked insertion or deletion of some whole blocks, or `undefined` if it is not tracked. */
  trackedOwnerOf(blocks: Block[], fate: 'inserted' | 'deleted'): Owner | undefined {
    const first =
      piecesIn(blocks).find((piece) => piece[fate] && /\S/.test(piece.text)) ??
      [...paragraphsIn(blocks)].find((each) => each[fate]);
    return first && this.owners.of(first[fate], contextOf(first), tagIn(contextOf(first), 'words', 'outer'));
  }

  /** The owner of the insertion or deletion of some whole blocks, whether it is tracked or not. */
  ownerOf(blocks: Block[], fate: 'inserted' | 'deleted'): Owner {
    const context = contextOf(piecesIn(blocks).find(({ text }) => text) ?? { text: '', look: {} });
    return (
      this.trackedOwnerOf(blocks, fate) ??
      this.owners.of(undefined, NO_CONTEXT, tagIn(context, 'words', 'outer'))
    );
  }

  editsOf({ tag }: Owner): ReplyEdits {
    if (!this.#replies.has(tag)) this.#replies.set(tag, new ReplyEdits({ ...this.asked, passages: [] }));
    return this.#replies.get(tag)!;
  }

  /**
   * Runs `work`, which adds edits. If the engine refuses them, they are left out with a warning that quotes the
   * blocks `about`.
   */
  attempt(owners: Owner[], about: Block[], work: (edits: ReplyEdits, origin: ReplyOrigin) => void): void {
    try {
      work(this.editsOf(owners.find(({ tag }) => tag !== undefined) ?? owners[0]!), {
        dependencyKeys: owners.map(({ tie }) => tie),
      });
    } catch (thrown) {
      if (!(thrown instanceof RteError)) throw thrown;
      this.leaveOut(about);
    }
  }

  add(change: Change, owners: Owner[], ...dependencyKeys: string[]): void {
    this.attempt(owners, [], (edits, origin) =>
      edits.add(change, { dependencyKeys: [...origin.dependencyKeys, ...dependencyKeys] }),
    );
  }

  /** Warns that a difference in these blocks cannot be made into a suggestion. */
  leaveOut(about: Block[]): void {
    this.warnings.add('change', readable(keyOf(about)).trim());
  }

  placeComment(id: string, range: BlockRange): void {
    const ranges = this.comments.get(id) ?? this.comments.set(id, []).get(id)!;
    const last = ranges.at(-1);
    if (last?.block === range.block)
      Object.assign(last, { from: Math.min(last.from, range.from), to: Math.max(last.to, range.to) });
    else ranges.push({ ...range });
  }

  /** Attaches all comments within some blocks of the file to one whole block of the document. */
  placeComments(blocks: Block[], block: number | undefined): void {
    if (block === undefined) return;
    for (const id of new Set(piecesIn(blocks).flatMap((piece) => contextOf(piece).comments)))
      this.placeComment(id, { block, from: 0, to: this.asked.capture.blocks[block]!.text.length });
  }

  /** The finished changes, each with its owners. */
  *changes(): Work<{ change: Change; owners: Owner[] }[]> {
    const found: { change: Change; owners: Owner[]; order: number }[] = [];
    for (const edits of this.#replies.values()) {
      try {
        finishTables(edits);
      } catch (thrown) {
        if (!(thrown instanceof RteError)) throw thrown;
        this.leaveOut([]);
      }
      combineRetypes(edits);
      this.notes.complete(edits, (written, block) => this.placeComments(written, block));
      const dependencyKeys = new Map<Span, string[]>(
        edits.drafts.map(({ change, dependencyKeys }) => [change.spans[0]!, dependencyKeys]),
      );
      for (const change of yield* independentChanges(edits.drafts, edits.blocks)) {
        const owners = change.spans
          .flatMap((span) => dependencyKeys.get(span) ?? [])
          .flatMap((tie) => this.owners.byTie.get(tie) ?? []);
        if (!movesNothing(change, this.asked))
          found.push({ change, owners: [...new Set(owners)], order: owners[0]?.tag ?? Infinity });
      }
    }
    // Suggestions that we exported come first, in the order in which the export applied them, since order can affect
    // the result.
    return found.sort((a, b) => (a.order === b.order ? 0 : a.order - b.order));
  }
}
