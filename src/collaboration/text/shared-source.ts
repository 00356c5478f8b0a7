// One document's source in Yjs: reading it, writing an edit, and taking an edit back.

import * as Y from 'yjs';
import { sharedTextEnds } from '../../edits/diff/matching.js';
import { hashOf } from '../../edits/document/hash.js';
import type { Patch } from '../../source/patches.js';
import type { DeletedLines } from './deleted-lines.js';
import type { Caret } from './diff.js';
import { type Piece, isBlankText } from './nesting.js';
import { type Accepted, Indexed, type PlanOptions, type Replacement, lettersOf, planEdit } from './plan.js';
import { RangeSet } from './ranges.js';
import { repaired } from './repair.js';
import { formatRules } from './rules.js';
import {
  type Insertion,
  type Place,
  Sequence,
  type Span,
  byOrigin,
  lastIdOf,
  lengthOf,
  originsOf,
  sliceOf,
} from './sequence.js';
import { slotFor, slotsIn, withoutRivals } from './slots.js';

/** A WordPress post is shared as HTML. */
export type SharedFormat = 'html' | 'markdown';

/** What one or more edits of one person did, from which `revert()` takes them back. */
export interface Step {
  inserted: Span[];
  removed: Span[];
  /** The ids of the suggestions that became applied, and of those that ceased to be. */
  applied: string[];
  unapplied: string[];
  /** In Markdown, each client's clock when the step began. */
  state?: Map<number, number>;
}

export interface WriteOptions {
  caret?: Caret;
  /** The suggestions that this edit applies. If several people apply one at once, it counts once. */
  accepted?: Accepted;
  /** The step to which the edit is added. */
  step?: Step;
}

export const newStep = (): Step => ({ inserted: [], removed: [], applied: [], unapplied: [] });

/** Yjs sends text as UTF-8, in which half a surrogate pair would reach the others as another character. */
const wellFormed = (source: string) => source.replace(/\p{Surrogate}/gu, '\ufffd');
const isSpan = (piece: Piece): piece is Span => 'id' in piece;
const isEndTag = ({ tag }: Piece) => tag?.end !== undefined;
const singlesIn = (pieces: Piece[]) =>
  new Set<string | undefined>(pieces.flatMap(({ tag }) => tag?.single ?? []));

/** The place between two neighbours. It is next to text if there is any, so that deleted tags stay outside that. */
function placeBetween(left: Span | undefined, right: Span | undefined): Place {
  return right && (!left || left.tag) ? { before: right.id } : left && { after: lastIdOf(left) };
}

export class SharedSource {
  readonly #sequence: Sequence;
  #lines: DeletedLines | undefined;
  #cut: Span[] = [];
  /** The text when it last needed no repair. It needs none for as long as its outline is the same. */
  #plain: { source: string; outline: unknown[]; version: string } | undefined;

  /** Makes the `Y.Text` for a new document, to be added to a Yjs document and then written. */
  static createText(format: SharedFormat): Y.Text {
    const text = new Y.Text();
    if (format === 'markdown') {
      text.setAttribute('format', format);
      text.setAttribute('deleted', new Y.Map());
    }
    text.setAttribute('copies', new Y.Array());
    text.setAttribute('applied', new Y.Map());
    return text;
  }

  constructor(private readonly text: Y.Text) {
    this.#sequence = new Sequence(text);
  }

  get #deletedLines(): DeletedLines | undefined {
    return (this.#lines ??= formatRules.markdown && new formatRules.markdown.DeletedLines(this.text));
  }

  get format(): SharedFormat {
    return this.text.getAttribute('format') === 'markdown' ? 'markdown' : 'html';
  }

  /** The ids of the suggestions that are applied in this text, as its keys. */
  get applied(): Y.Map<unknown> | undefined {
    const applied: unknown = this.text.getAttribute('applied');
    return applied instanceof Y.Map ? applied : undefined;
  }

  read(): string {
    if (this.format === 'markdown')
      return this.#shown(this.#sequence.read().spans)
        .map(({ html }) => html)
        .join('');
    const { source, outline } = this.#sequence.flatten();
    const known = this.#plain?.outline;
    const isSame = known?.length === outline.length && known.every((entry, at) => entry === outline[at]);
    const shown = isSame ? undefined : this.#shown(this.#sequence.read().spans);
    const html = shown?.map((piece) => piece.html).join('') ?? source;
    const isPlain = !shown || (html === source && shown.every(isSpan));
    this.#plain = isPlain ? { source, outline, version: this.#sequence.version } : undefined;
    return html;
  }

  /**
   * Call this before a transaction, and the function that it returns at the end of that. It tells what the transaction
   * did to the source. In HTML, repairs are not counted.
   */
  trackPatches(): (transaction: Y.Transaction) => Patch[] {
    const rules = this.format === 'markdown' && formatRules.markdown;
    if (!rules) return (transaction) => this.#sequence.patchesOf(transaction);
    const old = this.#shown(this.#sequence.read().spans);
    return () => rules.patchesBetween(old, this.#shown(this.#sequence.read().spans));
  }

  /** Makes the smallest edit after which `read()` gives `source`, in one transaction. */
  write(source: string, { caret, accepted, step = newStep() }: WriteOptions = {}): void {
    const { text } = this;
    text.doc!.transact((transaction) => {
      const { clientID, store } = transaction.doc;
      // The first writer has nobody to clash with, and short ids keep the document small.
      const prefix = text._start
        ? `${hashOf(accepted?.ids[0] ?? `${clientID} ${Y.getState(store, clientID)}`)}:`
        : '';
      let count = 0;
      const options = {
        caret,
        accepted,
        cut: this.#cut,
        newId: () => prefix + (count++).toString(36),
      };
      if (this.format === 'markdown') return this.#writeMarkdown(transaction, source, options, step);
      const isNew = !!accepted && !accepted.ids.some((id) => this.applied?.has(id));
      let replacements = caret?.isTyping || isNew ? this.#planInText(source, options) : undefined;
      const outline = replacements && !accepted ? this.#plain!.outline : undefined;
      if (!replacements) {
        const plan = planEdit(this.#settle(transaction), wellFormed(source), options);
        if (plan.isRootFree && !text.getAttribute('free')) text.setAttribute('free', true);
        ({ replacements } = plan);
      }
      for (const replacement of replacements) this.#replace(transaction, replacement, step);
      const removed = caret?.isTyping ? [] : replacements.flatMap((replacement) => replacement.removed);
      if (lettersOf(removed)) this.#cut = removed;
      if (accepted) this.#setApplied(accepted.ids, [], step);
      // What one person has written needs no repair, unless it repeats a suggestion that another has applied.
      const { version } = this.#sequence;
      this.#plain =
        !accepted || isNew
          ? { source, outline: outline ?? this.#sequence.flatten().outline, version }
          : undefined;
    });
  }

  /**
   * Takes back a step, and returns the step that does so. What it inserted is removed wherever that has moved since,
   * and what others wrote in between stays.
   */
  revert({ inserted, removed, applied, unapplied, state }: Step): Step {
    const step = newStep();
    this.text.doc!.transact((transaction) => {
      const isMarkdown = this.format === 'markdown';
      const { spans, repeated } = isMarkdown
        ? { spans: this.#settle(transaction), repeated: [] }
        : this.#sequence.read();
      const [origins, ids] = [originsOf(inserted), new RangeSet()];
      // An image that the step inserted goes even if its tag has been changed since, as by the end of its upload.
      const singles = singlesIn(inserted);
      for (const single of singlesIn(removed)) singles.delete(single);
      for (const { tag, origin } of spans)
        if (singles.has(tag?.single)) origins.add(origin.name, origin.offset, 1);
      if (isMarkdown) {
        const [ranges, indexed] = [
          formatRules.markdown!.rangesToUndo(spans, origins, state),
          new Indexed(spans, sliceOf),
        ];
        step.state = transaction.beforeState;
        step.removed = ranges.flatMap(({ from, to }) => indexed.slice(from, to));
        this.#deletedLines?.note(spans, ranges);
      } else step.removed = byOrigin(spans, origins, true);
      for (const span of [...step.removed, ...byOrigin(repeated, origins, true)])
        this.#sequence.remove(transaction, span);
      // What the step inserted and removed again was not there before it.
      for (const span of inserted) ids.add(span.id.client, span.id.clock, lengthOf(span));
      const earlier = removed.flatMap((span) =>
        ids
          .divide(span.id.client, span.id.clock, lengthOf(span))
          .flatMap(({ from, to, isIn }) => (isIn ? [] : sliceOf(span, from, to))),
      );
      const staying = byOrigin(spans, isMarkdown ? originsOf(step.removed) : origins, false);
      const [ownSlots, filled] = [slotsIn(inserted), slotsIn(staying)];
      this.#deletedLines?.restore(earlier);
      const missing = byOrigin(earlier, originsOf(staying), false);
      // An image or a note's mark that a colleague has since changed again, or removed, stays as they left it.
      const [written, takenBack, kept] = [singlesIn(inserted), singlesIn(step.removed), singlesIn(staying)];
      for (const span of isMarkdown ? formatRules.markdown!.partsToRestore(missing) : missing) {
        const single = span.tag?.single;
        if (kept.has(single) || (written.has(single) && !takenBack.has(single))) continue;
        // Markup that a colleague has changed again stays as they made it.
        const slot = slotFor(span.origin);
        if (ownSlots.has(slot) && filled.has(slot)) continue;
        // A block in which a colleague has typed is not empty again, and needs no filler.
        if (span.isFiller && this.#sequence.touchesText(transaction, span)) continue;
        for (const part of this.#sequence.partsOf(transaction, span))
          step.inserted.push(...this.#sequence.insert(transaction, { before: part.id }, [part]));
      }
      this.#setApplied(unapplied, applied, step);
    });
    return step;
  }

  #writeMarkdown(transaction: Y.Transaction, source: string, options: PlanOptions, step: Step): void {
    const spans = this.#settle(transaction);
    const { replacements, cut } = formatRules.markdown!.planMarkdownEdit(
      spans,
      wellFormed(source),
      options,
      transaction.doc.clientID,
    );
    step.state ??= transaction.beforeState;
    this.#deletedLines?.note(
      spans,
      replacements.flatMap(({ added, hunk }) => (added.length ? [] : hunk)),
    );
    // Two insertions can follow the same deleted content, and the one that is made last comes first.
    for (const replacement of replacements.toReversed()) this.#replace(transaction, replacement, step);
    this.#deletedLines?.settle();
    // A marker that the writer has left inside a line is meant as text, and so loses its label.
    for (const span of formatRules.markdown!.strayMarkers(this.#sequence.read().spans).keys()) {
      const added = [{ html: span.html }];
      this.#replace(transaction, { left: undefined, right: undefined, removed: [span], added }, step);
    }
    if (cut.length && !options.caret?.isTyping) this.#cut = cut;
    if (options.accepted) this.#setApplied(options.accepted.ids, [], step);
  }

  /** The shortcut for an edit within the text between two tags. It plans that text alone, or returns `undefined`. */
  #planInText(source: string, options: PlanOptions): Replacement[] | undefined {
    if (this.#plain?.version !== this.#sequence.version) return undefined;
    const old = this.#plain.source;
    const [head, tail] = sharedTextEnds(old, source);
    const { from, left, spans, right } = this.#sequence.textAt(head);
    const before = spans.map(({ html }) => html).join('');
    const rest = old.length - from - before.length;
    const after = source.slice(from, source.length - rest);
    const isText = (html: string) => !html.includes('<') && !isBlankText({ html });
    if (from > head || rest > tail || !isText(before) || !isText(after)) return undefined;
    return planEdit(spans, wellFormed(after), { ...options, around: { left, right } }).replacements;
  }

  #shown(spans: Span[]): Piece[] {
    if (this.format !== 'markdown') return repaired(spans, !!this.text.getAttribute('free'));
    return (
      formatRules.markdown?.withMarkersInPlace(this.#deletedLines!.repaired(withoutRivals(spans))) ?? spans
    );
  }

  #setApplied(applied: string[], unapplied: string[], step: Step): void {
    for (const id of applied) this.applied?.set(id, true);
    for (const id of unapplied) this.applied?.delete(id);
    step.applied.push(...applied);
    step.unapplied.push(...unapplied);
  }

  /**
   * Writes down the repairs, since the writer has edited the text as it looks with them. Returns the content then.
   * This happens only as part of a person's edit, so no copy ever answers another's repair.
   */
  #settle(transaction: Y.Transaction): Span[] {
    const { spans, repeated } = this.#sequence.read();
    const shown = this.#shown(spans);
    this.#deletedLines?.settle();
    for (const span of repeated) this.#sequence.remove(transaction, span);
    if (shown.length === spans.length && shown.every(isSpan)) return spans;
    const [kept, whole] = [new Set(shown), new Set(spans)];
    // A repair cuts a span in two if it puts something into that.
    const parts = originsOf(shown.filter(isSpan).filter((span) => !whole.has(span)));
    for (const span of byOrigin(
      spans.filter((each) => !kept.has(each)),
      parts,
      false,
    ))
      this.#sequence.remove(transaction, span);
    const settled: Span[] = [];
    let added: Insertion[] = [];
    for (const piece of [...shown, undefined]) {
      if (piece && !isSpan(piece)) {
        added.push(piece);
        continue;
      }
      if (added.length)
        settled.push(...this.#sequence.insert(transaction, placeBetween(settled.at(-1), piece), added));
      if (piece) settled.push(piece);
      added = [];
    }
    return settled;
  }

  /**
   * A new start tag goes before the tag that it replaces, and a new end tag after it. What someone else types meanwhile
   * at either end of the element then stays inside.
   */
  #replace(
    transaction: Y.Transaction,
    { left, right, removed, added, goesAfter }: Replacement,
    step: Step,
  ): void {
    const oldEnd = removed.findLast(isEndTag);
    const split = oldEnd && added.some(isEndTag) ? added.findIndex(isEndTag) : added.length;
    const beside =
      removed[0] && (goesAfter ? { after: lastIdOf(removed.at(-1)!) } : { before: removed[0].id });
    const parts: [Place, Insertion[]][] = [
      [beside ?? placeBetween(left, right), added.slice(0, split)],
      [oldEnd && { after: oldEnd.id }, added.slice(split)],
    ];
    for (const [place, insertions] of parts)
      for (const span of insertions.length ? this.#sequence.insert(transaction, place, insertions) : [])
        step.inserted.push(span);
    for (const span of removed) {
      this.#sequence.remove(transaction, span);
      const isFiller =
        !!left?.tag && !!right?.tag && removed.length === 1 && /^(?:&nbsp;|&#160;)$/.test(span.html);
      step.removed.push({ ...span, isFiller });
    }
  }
}
