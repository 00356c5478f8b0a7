import { OBJECT } from '../document/block.js';
import { blockKindOf } from '../document/block-reader.js';
import { type TreeElement, childElements, holdsText } from '../document/tree.js';
import { fingerprintOf } from './content.js';
import type { Original, SurvivingText } from './original.js';

/**
 * Pairs something in the original with where it is now: a whole element, or some adjacent characters of a
 * block.
 */
export interface Match {
  old: TreeElement;
  now: TreeElement;
  /** The offsets of `old` and `now` in their parents. */
  oldIndex: number;
  nowIndex: number;
  /**
   * The matched characters. It is absent if the whole element matches, and has length 0 if a block lost all its
   * text.
   */
  text?: Omit<SurvivingText, 'element'>;
}

const NO_TEXT = { from: 0, at: 0, length: 0 };

/**
 * Whether text can match between two blocks. Code has no formatting, so text that moves into or out of code
 * counts as retyped.
 */
const areAlike = (old: TreeElement, now: TreeElement) =>
  (blockKindOf(old) === 'code') === (blockKindOf(now) === 'code');

/** Cuts out of some surviving text every inline object that was modified, so that the object counts as replaced. */
function withoutChangedObjects(surviving: SurvivingText, old: TreeElement, text: string): SurvivingText[] {
  const { from, length, element, at } = surviving;
  const kept: SurvivingText[] = [];
  const keep = (start: number, end: number) =>
    end > start && kept.push({ from: start, length: end - start, element, at: at + start - from });
  let start = from;
  for (let offset = from - 1; (offset = text.indexOf(OBJECT, offset + 1)) >= 0 && offset < from + length;) {
    const [was, is] = [old.getChildAtOffset(offset)!, element.getChildAtOffset(at + offset - from)!];
    if ('data' in was || fingerprintOf(was) === fingerprintOf(is)) continue;
    keep(start, offset);
    start = offset + 1;
  }
  keep(start, from + length);
  return kept;
}

/**
 * Matches the children of an original container with those of its edited version. The matches are in order on
 * both sides, so content that has moved ahead of or behind other content stays unmatched.
 */
export function matchesIn(oldParent: TreeElement, nowParent: TreeElement, original: Original): Match[] {
  const { schema } = original;
  const oldChildren = childElements(oldParent);
  const indexes = new Map(childElements(nowParent).map((child, index) => [child, index]));
  const matches: Match[] = [];
  const emptiedBlocks: Match[] = [];

  const follows = ({ oldIndex, nowIndex, text }: Match) => {
    const last = matches.at(-1);
    if (!last || last.nowIndex !== nowIndex) return nowIndex > (last?.nowIndex ?? -1);
    // Blocks can be joined across other blocks of text, but not across a table or an image.
    const between = oldChildren.slice(last.oldIndex + 1, oldIndex);
    return text!.at >= last.text!.at + last.text!.length && between.every((old) => holdsText(old, schema));
  };

  const matchOf = (oldIndex: number, now: TreeElement, text?: Match['text']): Match | undefined => {
    const nowIndex = indexes.get(now);
    return nowIndex === undefined
      ? undefined
      : { old: oldChildren[oldIndex]!, now, oldIndex, nowIndex, text };
  };
  const add = (match: Match | undefined) => match && follows(match) && matches.push(match);

  oldChildren.forEach((old, oldIndex) => {
    const live = original.liveOf(old);
    const isTouched = original.isTouched(live);
    if (!isTouched || !holdsText(old, schema)) {
      if (!isTouched || (live.name === old.name && !holdsText(live, schema))) add(matchOf(oldIndex, live));
      return;
    }
    const block = original.indexOf(old);
    const canHoldText = (now: TreeElement) => holdsText(now, schema) && areAlike(old, now);
    const survivors = original
      .survivingTextOf(block)
      .filter(({ element }) => canHoldText(element))
      .flatMap((surviving) => withoutChangedObjects(surviving, old, original.list.blocks[block]!.text));
    for (const surviving of survivors) add(matchOf(oldIndex, surviving.element, surviving));
    const emptied = matches.at(-1)?.old !== old && canHoldText(live) && matchOf(oldIndex, live, NO_TEXT);
    if (emptied) emptiedBlocks.push(emptied);
  });

  // A block that lost all its text is matched last, and only if it fits in order between the other matches.
  for (const match of emptiedBlocks) {
    const found = matches.findIndex(({ oldIndex }) => oldIndex > match.oldIndex);
    const at = found < 0 ? matches.length : found;
    const isBetween =
      (matches[at - 1]?.nowIndex ?? -1) < match.nowIndex &&
      match.nowIndex < (matches[at]?.nowIndex ?? Infinity);
    if (isBetween) matches.splice(at, 0, match);
  }
  return matches;
}

/** The matches within a text block that was both moved and edited. */
export function matchesOfMoved(old: TreeElement, now: TreeElement, original: Original): Match[] {
  const texts = original.survivingTextOf(original.indexOf(old));
  const places = { old, now, oldIndex: old.startOffset, nowIndex: now.startOffset };
  return (texts.length ? texts : [NO_TEXT]).map((text) => ({ ...places, text }));
}
