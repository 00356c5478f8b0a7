import type { NewNode } from '../changes/content.js';
import type { Drawing } from '../changes/kind.js';
import { sharedEnds } from '../diff/matching.js';
import {
  BLOCK_BREAK,
  type Block,
  type BlockRange,
  OBJECT,
  type Run,
  isBlank,
  readable,
  sliceRuns,
} from '../document/block.js';
import { withEquations } from '../document/equations.js';
import { attributeChanges, attributesOf, styleOf } from '../document/style.js';
import type { TreeElement } from '../document/tree.js';
import { contentBetween } from './content.js';
import { type DraftEdit, type SpanResolver, wordsAround } from './draft-edits.js';

// The draft edits for text within one block: replaced characters, and changed formatting.

/** A range of a block in the edited tree. */
interface EditedRange {
  parent: TreeElement;
  from: number;
  to: number;
}

/** The most characters of deleted text that a ghost shows. */
const MOST_SHOWN = 2000;

export const shownText = (text: string) =>
  (text.length > MOST_SHOWN ? `${text.slice(0, MOST_SHOWN).toWellFormed()}…` : text)
    .replaceAll(OBJECT, '▣')
    .replaceAll('\n', '↵');

/** Draws deleted text, struck out, at the offset where it was. */
export const struckDrawing = (parent: TreeElement, at: number, text: string): Drawing[] =>
  text ? [{ parent, from: at, to: at, look: 'removed', lines: [shownText(text)] }] : [];

/** Highlights a range as typed text. */
export const typedDrawing = (range: EditedRange): Drawing[] =>
  range.to > range.from ? [{ ...range, look: 'typed' }] : [];

/**
 * Splits content into comparable units: a string for each character with its style, and for each object a value
 * that equals nothing.
 */
const unitsOf = (content: (Run | TreeElement)[]): unknown[] =>
  content.flatMap((item): unknown[] =>
    'text' in item ? [...item.text].map((char) => (char === OBJECT ? {} : char + item.style)) : [{}],
  );

const sizeOf = (units: unknown[]) =>
  units.reduce((sum: number, unit) => sum + ((unit as string).codePointAt(0)! > 0xffff ? 2 : 1), 0);

/**
 * Shrinks a replacement by the text that was deleted and then typed again, if one side is entirely contained in
 * the ends of the other.
 */
function trimmed(source: Block, old: BlockRange, now: EditedRange): [BlockRange, EditedRange] {
  if (old.from === old.to || now.from === now.to) return [old, now];
  const was = unitsOf(sliceRuns(source.runs, old.from, old.to));
  const is = unitsOf(contentBetween(now.parent, now.from, now.to));
  const [head, tail] = sharedEnds(was, is);
  // If both sides have text of their own, the shared letters are a coincidence, and trimming them would cut up
  // a word.
  if (head + tail < Math.min(was.length, is.length)) return [old, now];
  const [lead, trail] = [sizeOf(was.slice(0, head)), sizeOf(was.slice(was.length - tail))];
  return [
    { ...old, from: old.from + lead, to: old.to - trail },
    { ...now, from: now.from + lead, to: now.to - trail },
  ];
}

/**
 * Drafts the replacement of a range of the original with the content of a range in the edited tree, unless they
 * are equal.
 */
export function draftReplacement(
  source: Block,
  given: [BlockRange, EditedRange],
  nodeOf: (element: TreeElement, resolver: SpanResolver) => NewNode,
): DraftEdit | undefined {
  const [old, now] = trimmed(source, ...given);
  if (old.from === old.to && now.from === now.to) return undefined;
  const content = contentBetween(now.parent, now.from, now.to);
  const isWords = (item: Run | TreeElement): item is Run => 'text' in item && item.text !== BLOCK_BREAK;
  return {
    words: [wordsAround(source, old)],
    groupKeys: [],
    edit: (resolver) =>
      content.every(isWords)
        ? { type: 'splice', ...resolver.words(old), runs: content }
        : {
            type: 'graft',
            ...resolver.words(old),
            nodes: content.map((item) => ('text' in item ? item : nodeOf(item, resolver))),
          },
    drawings: [
      ...struckDrawing(
        now.parent,
        now.from,
        withEquations(source.text.slice(old.from, old.to), source.equations, old.from),
      ),
      ...typedDrawing(now),
    ],
  };
}

/**
 * Compares two formattings of the same text. Returns the ranges that differ, each with its attribute changes as
 * JSON.
 */
function restyled(old: Run[], now: Run[]): { from: number; to: number; changes: string }[] {
  const ranges: ReturnType<typeof restyled> = [];
  const ends = [0, 0];
  for (let [from, a, b] = [0, -1, -1]; ;) {
    if (ends[0] === from) ends[0] += old[++a]?.text.length ?? 0;
    if (ends[1] === from) ends[1] += now[++b]?.text.length ?? 0;
    if (!old[a] || !now[b]) return ranges;
    const [to, last] = [Math.min(...ends), ranges.at(-1)];
    if (old[a]!.style !== now[b]!.style) {
      const changes = styleOf(
        Object.entries(attributeChanges(attributesOf(old[a]!.style), attributesOf(now[b]!.style))),
      );
      if (last?.to === from && last.changes === changes) last.to = to;
      else if (changes) ranges.push({ from, to, changes });
    }
    from = to;
  }
}

/**
 * Drafts the formatting changes of text that has stayed. `groupKeyAt` gives the key for the block's start (0)
 * or end (1), so that one format applied across several blocks becomes one change.
 */
export function draftFormatting(
  source: Block,
  old: BlockRange,
  now: EditedRange & { runs: Run[] },
  groupKeyAt: (side: 0 | 1) => string,
): DraftEdit[] {
  const [was, is] = [sliceRuns(source.runs, old.from, old.to), sliceRuns(now.runs, now.from, now.to)];
  return restyled(was, is).map(({ from, to, changes }): DraftEdit => {
    const range = { block: old.block, from: old.from + from, to: old.from + to };
    const isBlankText = isBlank(readable(source.text.slice(range.from, range.to)));
    const sides = ([0, 1] as const).filter((side) => (side ? range.to === source.text.length : !range.from));
    return {
      words: [wordsAround(source, range)],
      groupKeys: sides.map((side) => `${groupKeyAt(side)} ${changes}`),
      // A `format` edit of white space alone always counts as already done, so the white space is replaced
      // instead.
      edit: (resolver) =>
        isBlankText
          ? { type: 'splice', ...resolver.words(range), runs: sliceRuns(is, from, to) }
          : {
              type: 'format',
              ...resolver.words(range),
              attributes: JSON.parse(changes) as Record<string, unknown>,
            },
      drawings: [{ parent: now.parent, from: now.from + from, to: now.from + to, look: 'changed' }],
    };
  });
}
