// Works out the replacements that make the shared text another Markdown source, with the origins of what they insert.

import { hashOf } from '../../edits/document/hash.js';
import { isLetter, markdownAtomsOf } from './markdown-atoms.js';
import { type MarkdownHunk, markdownHunks } from './markdown-diff.js';
import { areMarker } from './markers.js';
import type { Piece } from './nesting.js';
import { Indexed, type PlanOptions, type Replacement, markAccepted, markMoves } from './plan.js';
import { type Span, byOrigin, originsOf, sliceOf } from './sequence.js';
import { originIn, slotFor, slotOf, slotsIn } from './slots.js';

type Planned = Replacement & { hunk: MarkdownHunk };

const lettersIn = (pieces: Piece[]) =>
  markdownAtomsOf(pieces.map(({ html }) => html).join(''))
    .filter(isLetter)
    .map(({ raw }) => raw)
    .join('');

const hasWords = ({ removed, added }: MarkdownHunk) => removed.some(isLetter) || added.some(isLetter);

/** Whether a hunk brings markup for what is there already. A new item, row or column is each writer's own. */
function isFormatting(hunk: MarkdownHunk): boolean {
  const has = (kind: string) => hunk.added.some((atom) => atom.kind === kind);
  return !hasWords(hunk) && !has('pipe') && (has('inline') || (has('lead') && !has('end')));
}

/** Gives markup the slot that it gets from anyone who changes the same thing. */
function fillSlots(planned: Planned[], spans: Span[]): void {
  if (!planned.length) return;
  const placeOf = ({ removed, left, right, hunk }: Planned) => {
    const isOpening = hunk.added[0]!.kind === 'lead' || !left?.html.trim();
    const near = removed[0] ?? (isOpening ? right : left);
    return near ? slotFor(near.origin) : '';
  };
  // Delimiters count once only if all are the same. Two that open alike but close apart must both stay, to be balanced.
  const inline = planned.filter(({ hunk }) => hunk.added.some(({ kind }) => kind === 'inline'));
  const edit = hashOf(inline.map((each) => placeOf(each) + each.added[0]!.html.slice(0, 2)).join());
  // A slot is free only if all that is in it is being replaced.
  const taken = slotsIn(byOrigin(spans, originsOf(planned.flatMap(({ removed }) => removed)), false));
  for (const each of planned) {
    let slot = placeOf(each);
    if (!each.removed.length) slot += inline.includes(each) ? ` ${edit}` : ' lead';
    while (taken.has(slot)) slot += "'";
    taken.add(slot);
    each.added = each.added.map(({ html }) => ({
      html,
      origin: originIn(slot, html, areMarker(each.hunk.added)),
    }));
  }
}

/** `client` is the writer's Yjs id. The `cut` of the result is what a later edit may bring back as a move. */
export function planMarkdownEdit(
  spans: Span[],
  source: string,
  { caret, accepted, cut }: PlanOptions,
  client: number,
): { replacements: Planned[]; cut: Span[] } {
  const old = new Indexed(spans, sliceOf);
  // Everyone who accepts a suggestion must find the same hunks, whatever else they accept and wherever their caret is.
  const hint = accepted ? { isByWords: accepted.isRewording } : { caret };
  const planned = markdownHunks(spans.map(({ html }) => html).join(''), source, hint).map(
    (hunk): Planned => ({
      hunk,
      left: old.slice(Math.max(0, hunk.from - 1), hunk.from)[0],
      right: old.slice(hunk.to, hunk.to + 1)[0],
      removed: old.slice(hunk.from, hunk.to),
      added: hunk.newTo > hunk.newFrom ? [{ html: source.slice(hunk.newFrom, hunk.newTo) }] : [],
    }),
  );
  // Colleagues type at the end of the word before new markup, or add a line before it, more often than right after it.
  // But Enter stays with the writer's own word before it, and goes before a space after which a colleague's word is to come.
  for (const each of planned) {
    const { added } = each.hunk;
    const [left, gone, right] = [each.left, each.removed.at(-1), each.right].map((span) => span?.id.client);
    const isAwaited = each.removed.at(-1)?.html === ' ' && gone !== client && gone !== right;
    // An equation stays before what is typed after it, as a word does.
    each.goesAfter =
      !added.some((atom) => isLetter(atom) || atom.raw[0] === '$') &&
      !(added[0]?.kind === 'end' && (left === client || isAwaited));
  }
  const isSlotted = ({ hunk }: Planned) =>
    isFormatting(hunk) && (!caret?.isTyping || hunk.removed[0]?.key === hunk.added[0]!.key);
  fillSlots(planned.filter(isSlotted), spans);
  const worded = planned.filter(({ hunk }) => hasWords(hunk));
  if (accepted)
    markAccepted(
      planned.filter((each) => !isSlotted(each)),
      accepted,
    );
  else if (!caret?.isTyping) {
    markMoves(worded, cut.length ? byOrigin(cut, originsOf(spans), false) : cut, lettersIn);
    // A slot belongs to its place, so markup that has moved is new.
    for (const each of worded)
      each.added = each.added.map((piece) =>
        piece.origin && slotOf(piece.origin) ? { html: piece.html } : piece,
      );
  }
  return { replacements: planned, cut: worded.flatMap(({ removed }) => removed) };
}
