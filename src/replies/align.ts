import type { Segment } from '../protocol/types.js';
import { gapsAround, uniqueMatches } from '../edits/diff/matching.js';
import { canJoin } from '../edits/diff/stretches.js';
import { isWhiteSpace, tokenize } from '../edits/diff/tokens.js';
import type { Picture } from '../edits/document/layout.js';
import type { Passage } from '../edits/document/passage.js';
import type { Side } from '../edits/document/tree.js';
import { type Work, mapped } from '../edits/work.js';
import type { Line } from './lines.js';
import type { ReplyOrigin } from './reply-edits.js';

/** Passages and the lines that answer them. No lines: they are dropped. No passages: the lines are new. */
export interface Group {
  passages: Passage[];
  lines: Line[];
  /** The segment that the lines are the words of. */
  segment?: Segment;
  isUnchanged?: true;
  /** The lines were written for this very passage, with its type in view. */
  isRestated?: true;
  /** For new lines: the block, or the image found from it, that they must stand directly beside. */
  beside?: { side: Side; block: number; picture?: Picture };
  origin?: ReplyOrigin;
}

/** Costs are counted in words that find no counterpart. These are the prices of changing the structure. */
const COST = {
  addOrDrop: 4,
  emptyACell: 10,
  intrude: 8,
  splitOrJoin: 5,
  endAtSoftBreak: 1,
  softBreak: 0.25,
  perWordOfLength: 0.3,
  /** A line that came back unchanged is a stronger sign than its few words make it. */
  unchanged: -6,
};
/** The share of words that a line must have in common with cells to count as saying them again. */
const RESTATES = 0.5;
/** Shorter lines, such as "Yes" in a table, repeat too easily to say where a reply is. */
const LANDMARK_LENGTH = 24;
/** How far the search strays from the diagonal, and how many blocks one may be split into or joined from. */
const BAND = 12;
const MOST_MEMBERS = 12;
const MAX_STATES = 400_000;

/** Texts as lists of word numbers, and a count of how many words two sets of them share. */
class Vocabulary {
  #numbers = new Map<string, number>();
  #counts: number[] = [];

  read(text: string): number[] {
    const tokens = tokenize(text.toLowerCase()).filter((token) => !isWhiteSpace(token));
    const words = tokens.filter((token) => token.kind === 'word');
    return (words.length ? words : tokens).map(({ text }) => {
      if (!this.#numbers.has(text)) this.#numbers.set(text, this.#counts.push(0) - 1);
      return this.#numbers.get(text)!;
    });
  }

  /** Compares `one` with a growing list of texts. `visit` gets the cost so far and the share of words in common, and returns whether to go on. */
  compare(
    one: number[],
    others: number[][],
    from: number,
    visit: (taken: number, cost: number, likeness: number) => boolean,
  ) {
    const counts = this.#counts;
    for (const word of one) counts[word]!++;
    let [shared, size] = [0, 0];
    for (let at = from; at < others.length; at++) {
      for (const word of others[at]!) {
        if (!counts[word]) continue;
        counts[word]--;
        shared++;
      }
      size += others[at]!.length;
      if (!visit(at - from + 1, mismatch(one.length, size, shared), shared / Math.max(1, one.length, size)))
        break;
    }
    for (const word of one) counts[word] = 0;
  }
}

/** The difference in length is what pairs up a translation, where no word is shared. */
function mismatch(oldSize: number, newSize: number, shared: number): number {
  return oldSize + newSize - 2 * shared + COST.perWordOfLength * Math.abs(oldSize - newSize);
}

export const isCell = (passage?: Passage) => passage?.source.frame === 'table';

const countLines = (passage: Passage) => passage.text.match(/\S(?:[^\n]*\S)?/g)!.length;

function pairInOrder(passages: Passage[], lines: Line[]): Group[] {
  let taken = 0;
  const groups = passages.map((passage): Group[] => {
    const own = lines.slice(taken, (taken += countLines(passage)));
    return [
      { passages: [passage], lines: own.filter((line) => !line.html) },
      { passages: [], lines: own.filter((line) => line.html) },
    ];
  });
  return [...groups.flat(), { passages: [], lines: lines.slice(taken) }].filter(
    (group) => group.passages.length + group.lines.length,
  );
}

/** The cheapest way to read the lines as the passages changed, joined, split, dropped and added to. */
function* search(passages: Passage[], lines: Line[]): Work<Group[]> {
  const lineCounts = passages.map(countLines);
  const surplus = lines.length - lineCounts.reduce((sum, count) => sum + count, 0);
  if (!passages.length || !lines.length || passages.length * (Math.abs(surplus) + 2 * BAND) > MAX_STATES) {
    return pairInOrder(passages, lines);
  }
  const vocabulary = new Vocabulary();
  const oldWords = yield* mapped(passages, ({ text }) => vocabulary.read(text));
  const newWords = yield* mapped(lines, ({ text }) => vocabulary.read(text));

  interface State {
    cost: number;
    passage: number;
    line: number;
    previous?: State;
  }
  const best = Array.from({ length: passages.length + 1 }, () => new Map<number, State>());
  best[0]!.set(0, { cost: 0, passage: 0, line: 0 });

  const advance = (previous: State, passageCount: number, lineCount: number, price: number) => {
    const [passage, line] = [previous.passage + passageCount, previous.line + lineCount];
    const cutsBlock = lineCount > 0 && lines[line]?.opensBlock === false && passageCount > 0;
    const cost = previous.cost + price + (cutsBlock ? COST.endAtSoftBreak : 0);
    if (cost < (best[passage]!.get(line)?.cost ?? Infinity))
      best[passage]!.set(line, { cost, passage, line, previous });
  };

  const oneToMany = (state: State) => {
    const ownBreaks = lineCounts[state.passage]! - 1;
    let [blockBreaks, size, largest] = [0, 0, 0];
    vocabulary.compare(oldWords[state.passage]!, newWords, state.line, (taken, cost, likeness) => {
      const at = state.line + taken - 1;
      if (lines[at]!.html) return false;
      if (taken > 1 && lines[at]!.opensBlock) blockBreaks++;
      size += newWords[at]!.length;
      largest = Math.max(largest, newWords[at]!.length);
      const splits = Math.min(blockBreaks, Math.max(0, taken - 1 - ownBreaks));
      // Sharing "the" and "of" is no sign of a split: a quarter of the smaller pieces' words must match.
      const doubt = splits && (0.5 * (size - largest) * splits) / (taken - 1);
      const breaks = splits * COST.splitOrJoin + doubt + COST.softBreak * Math.abs(taken - 1 - ownBreaks);
      const isUnchanged = taken === 1 && lines[at]!.text === passages[state.passage]!.text;
      // Where a reply is shorter, saving a cell from being emptied is no reason to put other words in it.
      const intrudes = surplus < 0 && likeness < RESTATES && isCell(passages[state.passage]);
      advance(
        state,
        1,
        taken,
        cost + breaks + (intrudes ? COST.intrude : 0) + (isUnchanged ? COST.unchanged : 0),
      );
      return splits < MOST_MEMBERS && taken < ownBreaks + 5 * MOST_MEMBERS;
    });
  };

  const manyToOne = (state: State) => {
    let [price, crossesCells, saysCells] = [0, false, false];
    const said = new Set(newWords[state.line]);
    vocabulary.compare(newWords[state.line]!, oldWords, state.passage, (taken, cost, likeness) => {
      const at = state.passage + taken - 1;
      saysCells ||= isCell(passages[at]) && oldWords[at]!.some((word) => said.has(word));
      if (taken === 1) return true;
      const smaller = Math.min(oldWords[at - 1]!.length, oldWords[at]!.length);
      const joins = canJoin(passages[at - 1]!, passages[at]!);
      price += COST.splitOrJoin + smaller * (joins ? 0.5 : 1.2);
      crossesCells ||= !joins && [passages[at - 1], passages[at]].some(isCell);
      // A row written as one line goes back to its cells. Any other sentence would be strewn over them.
      if (!crossesCells || (saysCells && likeness >= RESTATES)) advance(state, taken, 1, cost + price);
      return taken < MOST_MEMBERS;
    });
  };

  for (let passage = 0, diagonal = 0; passage <= passages.length; diagonal += lineCounts[passage++] ?? 0) {
    yield;
    const last = Math.min(lines.length, diagonal + Math.max(0, surplus) + BAND);
    for (let line = Math.max(0, diagonal + Math.min(0, surplus) - BAND); line <= last; line++) {
      const state = best[passage]!.get(line);
      if (!state) continue;
      const [old, next] = [passages[passage], lines[line]];
      if (old && next && !next.html) {
        oneToMany(state);
        manyToOne(state);
      }
      const dropping = isCell(old) ? COST.emptyACell : COST.addOrDrop;
      if (old) advance(state, 1, 0, dropping + mismatch(oldWords[passage]!.length, 0, 0));
      if (next) advance(state, 0, 1, COST.addOrDrop + mismatch(0, newWords[line]!.length, 0));
    }
  }

  let state = best.at(-1)!.get(lines.length);
  if (!state) return pairInOrder(passages, lines);
  const groups: Group[] = [];
  for (; state.previous; state = state.previous) {
    const { passage, line } = state.previous;
    groups.push({ passages: passages.slice(passage, state.passage), lines: lines.slice(line, state.line) });
  }
  return groups.reverse();
}

/** Finds which lines of a reply answer which passages. Lines that came back unchanged fix the rest in place. */
export function* align(passages: Passage[], lines: Line[]): Work<Group[]> {
  const standsAlone = (line: Line, at: number) =>
    !line.html && line.opensBlock && lines[at + 1]?.opensBlock !== false;
  const landmarks = uniqueMatches(
    passages.map(({ text }) => (text.length >= LANDMARK_LENGTH ? text : undefined)),
    lines.map((line, at) => (standsAlone(line, at) ? line.text : undefined)),
  );
  const groups: Group[][] = [];
  for (const [at, gap] of gapsAround(landmarks, passages.length, lines.length).entries()) {
    groups.push(yield* search(passages.slice(gap.oldFrom, gap.oldTo), lines.slice(gap.newFrom, gap.newTo)));
    if (at < landmarks.length)
      groups.push([{ passages: [passages[gap.oldTo]!], lines: [lines[gap.newTo]!] }]);
  }
  return groups.flat();
}
