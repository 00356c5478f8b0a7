import type { NewRun } from '../changes/content.js';
import { BLOCK_BREAK, type Block, OBJECT, SOFT_BREAK, isBlank } from '../document/block.js';
import type { Passage } from '../document/passage.js';
import { PLAIN } from '../document/style.js';
import type { Gap } from './matching.js';
import { continuesRuby, isInterrupted } from './texts.js';
import type { TextDiff } from './text-diff.js';
import type { Token } from './tokens.js';

// Maps the gaps of a text diff back to ranges in the document's blocks.

/**
 * One continuous range of a passage, and the runs that replace it. The offsets count from the start of the
 * block.
 */
export interface Replacement {
  passage: number;
  from: number;
  to: number;
  runs: NewRun[];
  /** Whether the block break after this passage is deleted too, which joins its block with the next. */
  joins: boolean;
}

/** Whether a passage neither starts nor ends with an inline object. */
const isBare = ({ source, from, to }: Passage) =>
  source.text[from] !== OBJECT && source.text[to - 1] !== OBJECT;

/**
 * Whether the blocks of two passages may be joined: they are adjacent and of the same kind, and only white
 * space lies between the passages.
 */
export function canJoin(first: Passage, second: Passage): boolean {
  const [a, b] = [first.source, second.source];
  const areAlike = a.kind === b.kind && a.depth === b.depth && a.kind !== 'label' && a.kind !== 'code';
  const touch = second.block === first.block + 1 && b.follows;
  return (
    areAlike &&
    touch &&
    isBare(first) &&
    isBare(second) &&
    isBlank(a.text.slice(first.to) + b.text.slice(0, second.from))
  );
}

/** Converts a range of tokens into a range of characters. */
function charsOf(tokens: Token[], from: number, to: number): [number, number] {
  const start = tokens[from]?.from ?? tokens.at(-1)?.to ?? 0;
  return [start, to > from ? tokens[to - 1]!.to : start];
}

const countBefore = (text: string, char: string, index: number) =>
  text.slice(0, index).split(char).length - 1;

function appendChar(runs: NewRun[], { text, styles, newText }: TextDiff, index: number, block: Block): void {
  const [char, style, last] = [text[index]!, styles[index]!, runs.at(-1)];
  if (char === OBJECT) {
    runs.push({ text: char, style: PLAIN, objectAt: newText.objects![countBefore(text, OBJECT, index)]! });
  } else if (char === BLOCK_BREAK && block.kind !== 'label' && block.kind !== 'code') {
    const type = newText.types?.[countBefore(text, BLOCK_BREAK, index) + 1];
    runs.push({ text: char, style: PLAIN, ...(type && { type }) });
  } else if (char === BLOCK_BREAK || char === SOFT_BREAK) runs.push({ text: SOFT_BREAK, style });
  else if (last?.style === style && !/^[\n\ufffc\u2029]$/.test(last.text)) last.text += char;
  else runs.push({ text: char, style });
}

/**
 * The empty range at which a pure insertion goes: after the preceding character, or at the start of the passage
 * if there is none in it.
 */
function insertionPoint({ oldText }: TextDiff, index: number): Replacement {
  const follows = index > 0 && oldText.text[index - 1] !== BLOCK_BREAK;
  const at = follows ? index - 1 : index;
  const offset = oldText.offsets[at]! + (follows ? 1 : 0);
  return { passage: oldText.passages[at]!, from: offset, to: offset, runs: [], joins: false };
}

/**
 * Finds the rubies of a gap whose base text is in the new words too, by its index there. A base text that has become
 * part of another compound does not count, because it is then read differently.
 */
function keptRubies(
  { oldText, text }: TextDiff,
  passages: Passage[],
  [oldFrom, oldTo]: [number, number],
  [newFrom, newTo]: [number, number],
): Map<number, { origin: number; length: number }> {
  const kept = new Map<number, { origin: number; length: number }>();
  const isNewLetter = (char = '', old = '') => char !== old && /[\p{sc=Han}\p{sc=Latin}]/u.test(char);
  for (let origin = oldFrom, from = newFrom; origin < oldTo; origin++) {
    const base = passages[oldText.passages[origin]!]!.source.rubies?.get(oldText.offsets[origin]!)?.text;
    if (!base || continuesRuby(oldText, origin) || oldText.text[origin] === BLOCK_BREAK) continue;
    const [at, { length }] = [text.indexOf(base, from), base];
    if (at < 0 || at + length > newTo) continue;
    if (isNewLetter(text[at - 1], oldText.text[origin - 1])) continue;
    if (isNewLetter(text[at + length], oldText.text[origin + length])) continue;
    kept.set(at, { origin, length });
    from = at + length;
  }
  return kept;
}

/**
 * Converts one gap of a diff into replacements. The gap is divided wherever something must stay, such as an
 * image that the model never saw or the boundary between two cells. Each new word goes to the side on which the
 * word that it replaces was.
 */
export function replacementsOf(diff: TextDiff, passages: Passage[], gap: Gap): Replacement[] {
  const { oldText, origins, text } = diff;
  const [oldFrom, oldTo] = charsOf(diff.old, gap.oldFrom, gap.oldTo);
  const [newFrom, newTo] = charsOf(diff.next, gap.newFrom, gap.newTo);
  const replacements: Replacement[] = [];
  // `owners` maps each old character to its replacement. `fixedBreaks` holds the block breaks that cannot be
  // deleted.
  const owners = new Map<number, number>();
  const fixedBreaks = new Set<number>();

  for (let at = oldFrom; at < oldTo; at++) {
    const [passage, offset] = [oldText.passages[at]!, oldText.offsets[at]!];
    if (at === oldFrom || isInterrupted(oldText, at)) {
      replacements.push({ passage, from: offset, to: offset, runs: [], joins: false });
    }
    const replacement = replacements.at(-1)!;
    owners.set(at, replacements.length - 1);
    if (oldText.text[at] !== BLOCK_BREAK) replacement.to = offset + 1;
    else if (canJoin(passages[passage]!, passages[passage + 1]!)) replacement.joins = true;
    else fixedBreaks.add(at);
  }
  if (!replacements.length) replacements.push(insertionPoint(diff, oldFrom));
  // If the gap ends with a block break, new words after that break belong to the next passage.
  else if (oldText.text[oldTo - 1] === BLOCK_BREAK) replacements.push(insertionPoint(diff, oldTo));

  const rubies = keptRubies(diff, passages, [oldFrom, oldTo], [newFrom, newTo]);
  for (let at = newFrom, owner = 0; at < newTo; at++) {
    const ruby = rubies.get(at);
    const origin = ruby?.origin ?? origins[at]!;
    owner = Math.max(owner, owners.get(origin) ?? 0);
    const { runs, passage } = replacements[owner]!;
    if (ruby && owner === owners.get(origin)) {
      runs.push({ text: OBJECT, style: PLAIN, objectAt: oldText.offsets[origin]! });
      at += ruby.length - 1;
    } else if (fixedBreaks.has(origin) && isBlank(text[at]!)) owner = owners.get(origin)! + 1;
    else appendChar(runs, diff, at, passages[passage]!.source);
  }
  return replacements.filter(({ from, to, runs, joins }) => to > from || runs.length || joins);
}
