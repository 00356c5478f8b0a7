// Works out which lines of a plain-text reply answer which passages of the document. This is sequence
// alignment by dynamic programming, in which a passage may also be split, joined, dropped or added.

import type { Segment } from '../../protocol/types.js';
import { gapsAround, uniqueMatches } from '../../edits/diff/matching.js';
import { canJoin } from '../../edits/diff/replacements.js';
import { isWhiteSpace, tokenize } from '../../edits/diff/tokens.js';
import type { Picture } from '../../edits/document/layout.js';
import type { Passage } from '../../edits/document/passage.js';
import type { Side } from '../../edits/document/tree.js';
import { type Work, mapped } from '../../edits/work.js';
import type { Line } from '../text/lines.js';
import type { ReplyOrigin } from '../reply-edits.js';

/**
 * Some passages of the document and the reply's lines that replace them. A group with no lines deletes its
 * passages, and a group with no passages adds its lines as new content.
 */
export interface Group {
  passages: Passage[];
  lines: Line[];
  /** The reply's segment from which the lines were taken, if the reply came as segments. */
  segment?: Segment;
  /** The reply leaves the passage as it is, so the group causes no change. */
  isUnchanged?: true;
  /**
   * The reply removed this passage and wrote it again, so the lines may change the type of any block, not
   * only of a paragraph.
   */
  isRestated?: true;
  /**
   * For new lines: the block that they must stand directly beside. With `picture`, they stand beside that
   * image, and `block` only locates it. With `up`, they stand beside the wrapper that many levels above.
   */
  beside?: { side: Side; block: number; picture?: Picture; up?: number };
  origin?: ReplyOrigin;
}

/**
 * The penalties that the alignment adds for changes of structure. The unit is one word that has no
 * counterpart on the other side.
 */
const COST = {
  addOrDrop: 4,
  /** Emptying a table cell is less likely than dropping a paragraph, so it costs more. */
  emptyACell: 10,
  /**
   * The penalty for filling a table cell with mostly different words, when the reply has fewer lines than
   * were sent.
   */
  unrelatedTextInCell: 8,
  splitOrJoin: 5,
  /**
   * The penalty for ending a passage's lines at a soft break, which would cut one of the reply's blocks in
   * two.
   */
  endAtSoftBreak: 1,
  softBreak: 0.25,
  perWordOfLength: 0.3,
  /**
   * A line that equals its passage earns a bonus, because an exact match is strong evidence even when it has
   * few words.
   */
  unchanged: -6,
};
/**
 * The share of words that a line must have in common with table cells to count as a new version of those
 * cells.
 */
const MIN_CELL_SIMILARITY = 0.5;
/**
 * The least length of an unchanged line that may fix the alignment. Shorter lines, such as "Yes" in a table,
 * repeat too often to be reliable.
 */
const LANDMARK_LENGTH = 24;
/**
 * How many lines the search may stray from pairing passages and lines in order, beyond the difference in
 * their numbers.
 */
const BAND = 12;
/** The most blocks that are joined into one, and the most times that one block is split. */
const MAX_BLOCKS_PER_GROUP = 12;
/**
 * A search that would visit more states than this is skipped, and the lines are paired with the passages in
 * order.
 */
const MAX_STATES = 400_000;

/** Gives each distinct word a number, so that the words shared by two texts can be counted quickly. */
class Vocabulary {
  #numbers = new Map<string, number>();
  /** A scratch counter for each word number. All are zero between calls of `compare`. */
  #counts: number[] = [];

  /**
   * Returns the numbers of a text's words, ignoring case. A text with no words is represented by its
   * punctuation.
   */
  read(text: string): number[] {
    const tokens = tokenize(text.toLowerCase()).filter((token) => !isWhiteSpace(token));
    const words = tokens.filter((token) => token.kind === 'word');
    return (words.length ? words : tokens).map(({ text }) => {
      if (!this.#numbers.has(text)) this.#numbers.set(text, this.#counts.push(0) - 1);
      return this.#numbers.get(text)!;
    });
  }

  /**
   * Compares the text `one` with `others[from]`, then with that text and the next together, and so on. After
   * each step, `visit` gets the number of texts taken, the cost of the mismatch and the share of words in
   * common. It returns false to stop.
   */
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

/**
 * The cost of pairing two texts: their unshared words, plus a penalty for their difference in length. That
 * penalty is what pairs the paragraphs of a translation, which share no words.
 */
function mismatch(oldSize: number, newSize: number, shared: number): number {
  return oldSize + newSize - 2 * shared + COST.perWordOfLength * Math.abs(oldSize - newSize);
}

export const isCell = (passage?: Passage) => passage?.source.frame === 'table';

/** Counts the lines of a passage that are not blank. */
const countLines = (passage: Passage) => passage.text.match(/\S(?:[^\n]*\S)?/g)!.length;

/** The fallback for the search: each passage in turn takes as many of the reply's lines as it had itself. */
function pairInOrder(passages: Passage[], lines: Line[]): Group[] {
  let taken = 0;
  const groups = passages.map((passage): Group[] => {
    const passageLines = lines.slice(taken, (taken += countLines(passage)));
    return [
      { passages: [passage], lines: passageLines.filter((line) => !line.html) },
      { passages: [], lines: passageLines.filter((line) => line.html) },
    ];
  });
  return [...groups.flat(), { passages: [], lines: lines.slice(taken) }].filter(
    (group) => group.passages.length + group.lines.length,
  );
}

/**
 * Finds the cheapest way to explain the lines as passages that were reworded, joined, split, dropped or
 * added.
 */
function* search(passages: Passage[], lines: Line[]): Work<Group[]> {
  const lineCounts = passages.map(countLines);
  const surplus = lines.length - lineCounts.reduce((sum, count) => sum + count, 0);
  if (!passages.length || !lines.length || passages.length * (Math.abs(surplus) + 2 * BAND) > MAX_STATES) {
    return pairInOrder(passages, lines);
  }
  const vocabulary = new Vocabulary();
  const oldWords = yield* mapped(passages, ({ text }) => vocabulary.read(text));
  const newWords = yield* mapped(lines, ({ text }) => vocabulary.read(text));

  /** The cheapest known alignment of the first `passage` passages with the first `line` lines. */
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

  // Tries each way of pairing the next passage with one or more lines, which rewords or splits the passage.
  const oneToMany = (state: State) => {
    const oldBreaks = lineCounts[state.passage]! - 1;
    let [blockBreaks, size, largest] = [0, 0, 0];
    vocabulary.compare(oldWords[state.passage]!, newWords, state.line, (taken, cost, likeness) => {
      const at = state.line + taken - 1;
      if (lines[at]!.html) return false;
      if (taken > 1 && lines[at]!.opensBlock) blockBreaks++;
      size += newWords[at]!.length;
      largest = Math.max(largest, newWords[at]!.length);
      const splits = Math.min(blockBreaks, Math.max(0, taken - 1 - oldBreaks));
      // Sharing "the" and "of" is no evidence of a split. This penalty lets a split win only if about a
      // quarter of the words in its smaller parts come from the passage.
      const doubt = splits && (0.5 * (size - largest) * splits) / (taken - 1);
      const breaks = splits * COST.splitOrJoin + doubt + COST.softBreak * Math.abs(taken - 1 - oldBreaks);
      const isUnchanged = taken === 1 && lines[at]!.text === passages[state.passage]!.text;
      // When the reply has fewer lines than were sent, the search must not put unrelated words into a cell
      // only to avoid the cost of emptying it.
      const isUnrelatedToCell =
        surplus < 0 && likeness < MIN_CELL_SIMILARITY && isCell(passages[state.passage]);
      advance(
        state,
        1,
        taken,
        cost +
          breaks +
          (isUnrelatedToCell ? COST.unrelatedTextInCell : 0) +
          (isUnchanged ? COST.unchanged : 0),
      );
      return splits < MAX_BLOCKS_PER_GROUP && taken < oldBreaks + 5 * MAX_BLOCKS_PER_GROUP;
    });
  };

  // Tries each way of pairing the next line with two or more passages, which joins the passages.
  const manyToOne = (state: State) => {
    let [price, crossesCells, hasCellWords] = [0, false, false];
    const lineWords = new Set(newWords[state.line]);
    vocabulary.compare(newWords[state.line]!, oldWords, state.passage, (taken, cost, likeness) => {
      const at = state.passage + taken - 1;
      hasCellWords ||= isCell(passages[at]) && oldWords[at]!.some((word) => lineWords.has(word));
      if (taken === 1) return true;
      const smaller = Math.min(oldWords[at - 1]!.length, oldWords[at]!.length);
      const joins = canJoin(passages[at - 1]!, passages[at]!);
      price += COST.splitOrJoin + smaller * (joins ? 0.5 : 1.2);
      crossesCells ||= !joins && [passages[at - 1], passages[at]].some(isCell);
      // A line may span table cells only if it repeats their words, as a row that was written on one line
      // does. An unrelated sentence would otherwise be scattered over the cells.
      if (!crossesCells || (hasCellWords && likeness >= MIN_CELL_SIMILARITY))
        advance(state, taken, 1, cost + price);
      return taken < MAX_BLOCKS_PER_GROUP;
    });
  };

  // `diagonal` is the line at which this passage would start if the reply had kept every line.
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

/**
 * Finds which lines of a reply answer which passages. Long lines that came back unchanged are matched first,
 * as landmarks, and only the gaps between them are searched.
 */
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
