// Tells whether a copy of the document has an accepted edit. That it still fits is not enough: an edit that only adds
// something fits again after it was applied.

import { type Change, effectsOf } from '../../edits/changes/change.js';
import { kindOf } from '../../edits/changes/kinds.js';
import { BLOCK_BREAK, isBlank, textOf } from '../../edits/document/block.js';
import type { DocumentReader } from '../../edits/open-document.js';
import { placesOf } from './anchoring.js';
import { type QueueEntry, obstacleTo } from './entry.js';

/** How many blocks from its span an added block is looked for. It may be a row or a list's length away. */
const REACH = 100;

const plain = (text: string) => text.replaceAll('\u00a0', ' ').trim();

/** The texts that a change adds without replacing any: new blocks, and phrases in a block. */
function additionsOf(change: Change): { blocks: string[]; phrases: string[] } {
  const effects = effectsOf(change);
  const blocks = effects.flatMap(({ adds }) => adds?.blocks.map(({ runs }) => plain(textOf(runs))) ?? []);
  const phrases = effects.flatMap(({ replaces, span }) => {
    if (!replaces || replaces.to !== replaces.from) return [];
    const { prefix, runs, suffix } = change.spans[span]!;
    // A single word or sign may stand anywhere in a block, and so is no evidence.
    const isTelling = (text: string) =>
      /\S\s|\p{L}[.!?。]/u.test(text) && !(prefix + textOf(runs) + suffix).includes(text);
    return textOf(replaces.runs).split(BLOCK_BREAK).map(plain).filter(isTelling);
  });
  return { blocks: blocks.filter((text) => !isBlank(text)), phrases };
}

/** Whether the texts that an entry adds stand at its place. It is undefined if the entry adds none that would tell. */
export function hasAdditions(entry: QueueEntry, reader: DocumentReader): boolean | undefined {
  const { blocks, phrases } = additionsOf(entry.change);
  const [place] = blocks.length || phrases.length ? placesOf(entry, reader) : [];
  if (!place) return undefined;
  const textsWithin = (reach: number) =>
    reader
      .read()
      .blocks.slice(Math.max(0, place.block - reach), place.block + reach + 1)
      .map(({ text }) => plain(text));
  const [far, near] = [textsWithin(REACH), textsWithin(phrases.length).join('\n')];
  // A row, a list or a table that is added as a whole has one text, with bars between its cells and its blocks in lines.
  const isBlockThere = (added: string) =>
    far.includes(added) ||
    added.split(/\n|\|/).every((piece) => isBlank(piece) || far.includes(plain(piece.replace('• ', ''))));
  return blocks.every(isBlockThere) && phrases.every((text) => near.includes(text));
}

/** Whether this copy of the document can take an entry's edit, and shows no sign of having it already. */
export function lacksEdit(entry: QueueEntry, reader: DocumentReader): boolean {
  const { spans, edits } = entry.change;
  if (!edits.length || obstacleTo(entry, reader.schema)) return false;
  const hasWords = hasAdditions(entry, reader);
  if (hasWords !== undefined) return !hasWords;
  // A loose span fits both before and after its edit, so it gives no evidence unless the kind has `isDone`.
  return !!entry.wasTyped || spans.some((span) => !span.loose) || edits.every((edit) => kindOf(edit).isDone);
}
