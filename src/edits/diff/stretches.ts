import { BLOCK_BREAK, type Block, OBJECT, SOFT_BREAK, isBlank } from '../document/block.js';
import type { NewRun } from '../changes/change.js';
import type { Gap } from './matching.js';
import type { Passage } from '../document/passage.js';
import type { Revision } from './text-diff.js';
import { isInterrupted } from './old-text.js';
import { PLAIN } from '../document/style.js';
import type { Token } from './tokens.js';

/** An unbroken stretch of one passage and what replaces it. Offsets count from the start of the block. */
export interface Stretch {
  passage: number;
  from: number;
  to: number;
  runs: NewRun[];
  /** The boundary after this passage goes too. */
  joins: boolean;
}

const isBare = ({ source, from, to }: Passage) =>
  source.text[from] !== OBJECT && source.text[to - 1] !== OBJECT;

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

function charsOf(tokens: Token[], from: number, to: number): [number, number] {
  const start = tokens[from]?.from ?? tokens.at(-1)?.to ?? 0;
  return [start, to > from ? tokens[to - 1]!.to : start];
}

const countBefore = (text: string, char: string, index: number) =>
  text.slice(0, index).split(char).length - 1;

function appendChar(runs: NewRun[], { text, styles, draft }: Revision, index: number, block: Block): void {
  const [char, style, last] = [text[index]!, styles[index]!, runs.at(-1)];
  if (char === OBJECT) {
    runs.push({ text: char, style: PLAIN, objectAt: draft.objects![countBefore(text, OBJECT, index)]! });
  } else if (char === BLOCK_BREAK && block.kind !== 'label' && block.kind !== 'code') {
    const shape = draft.shapes?.[countBefore(text, BLOCK_BREAK, index) + 1];
    runs.push({ text: char, style: PLAIN, ...(shape && { shape }) });
  } else if (char === BLOCK_BREAK || char === SOFT_BREAK) runs.push({ text: SOFT_BREAK, style });
  else if (last?.style === style && !/^[\n\ufffc\u2029]$/.test(last.text)) last.text += char;
  else runs.push({ text: char, style });
}

/** Where new text goes that replaces nothing: after the character before it, unless that is a boundary. */
function insertionPoint({ strand }: Revision, index: number): Stretch {
  const follows = index > 0 && strand.text[index - 1] !== BLOCK_BREAK;
  const at = follows ? index - 1 : index;
  const offset = strand.offsets[at]! + (follows ? 1 : 0);
  return { passage: strand.passages[at]!, from: offset, to: offset, runs: [], joins: false };
}

/**
 * Maps a gap back to the document. It is cut wherever something must stay, such as an image the reply never saw
 * or the wall between two cells, and each new word goes to the side its old word was on.
 */
export function stretchesOf(revision: Revision, passages: Passage[], gap: Gap): Stretch[] {
  const { strand, origins, text } = revision;
  const [oldFrom, oldTo] = charsOf(revision.old, gap.oldFrom, gap.oldTo);
  const [newFrom, newTo] = charsOf(revision.next, gap.newFrom, gap.newTo);
  const stretches: Stretch[] = [];
  const owners = new Map<number, number>();
  const walls = new Set<number>();

  for (let at = oldFrom; at < oldTo; at++) {
    const [passage, offset] = [strand.passages[at]!, strand.offsets[at]!];
    if (at === oldFrom || isInterrupted(strand, at)) {
      stretches.push({ passage, from: offset, to: offset, runs: [], joins: false });
    }
    const stretch = stretches.at(-1)!;
    owners.set(at, stretches.length - 1);
    if (strand.text[at] !== BLOCK_BREAK) stretch.to++;
    else if (canJoin(passages[passage]!, passages[passage + 1]!)) stretch.joins = true;
    else walls.add(at);
  }
  if (!stretches.length) stretches.push(insertionPoint(revision, oldFrom));
  // New words after a boundary that ends the gap belong to the next passage.
  else if (strand.text[oldTo - 1] === BLOCK_BREAK) stretches.push(insertionPoint(revision, oldTo));

  for (let at = newFrom, owner = 0; at < newTo; at++) {
    const origin = origins[at]!;
    owner = Math.max(owner, owners.get(origin) ?? 0);
    const { runs, passage } = stretches[owner]!;
    if (walls.has(origin) && isBlank(text[at]!)) owner = owners.get(origin)! + 1;
    else appendChar(runs, revision, at, passages[passage]!.source);
  }
  return stretches.filter(({ from, to, runs, joins }) => to > from || runs.length || joins);
}
