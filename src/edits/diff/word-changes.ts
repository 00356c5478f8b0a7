import type { BlockType } from '../changes/block-type.js';
import type { Change, Mark } from '../changes/change.js';
import type { NewRun } from '../changes/content.js';
import type { Edit } from '../changes/kinds.js';
import { looseSpanOf, spanOf } from '../changes/span.js';
import type { Splice } from '../changes/splice.js';
import {
  BLOCK_BREAK,
  type Block,
  type BlockRange,
  OBJECT,
  type Run,
  sliceRuns,
  stylesOf,
  textOf,
} from '../document/block.js';
import type { Passage } from '../document/passage.js';
import { traitsOf } from '../document/style.js';
import { formattingWarnings, rubyRunsIn } from '../warnings/formatting.js';
import { formatEditsFor } from './format-edits.js';
import type { Gap } from './matching.js';
import type { NewText } from './texts.js';
import { type Replacement, replacementsOf } from './replacements.js';
import { type TextDiff, diffText } from './text-diff.js';
import { type Token, isGraphemeBoundary, isWhiteSpace } from './tokens.js';

// Turns a text diff into changes, and decides which differences belong in the same suggestion.

/** Two differences with fewer unchanged words than this between them form one suggestion. */
const WORDS_APART = 2;
/** If more than this fraction of its words changed, a passage counts as rewritten and forms one suggestion. */
const REWRITE_THRESHOLD = 0.5;

const isWord = (token: Token) => token.kind === 'word';
const countWords = (tokens: Token[]) => tokens.filter(isWord).length;

function isMostlyRewritten({ old, next, gaps }: TextDiff): boolean {
  const changed = gaps.flatMap((gap) => [
    ...old.slice(gap.oldFrom, gap.oldTo),
    ...next.slice(gap.newFrom, gap.newTo),
  ]);
  return countWords(changed) > REWRITE_THRESHOLD * (countWords(old) + countWords(next));
}

/** Groups the gaps that are close enough together to form one suggestion. */
function clustersOf({ old, gaps }: TextDiff): Gap[][] {
  const clusters: Gap[][] = [];
  for (const gap of gaps) {
    const previous = clusters.at(-1)?.at(-1);
    if (previous && countWords(old.slice(previous.oldTo, gap.oldFrom)) < WORDS_APART)
      clusters.at(-1)!.push(gap);
    else clusters.push([gap]);
  }
  return clusters;
}

/**
 * The block range that a cluster of gaps covers. It is widened to a neighbouring word if it would contain no
 * word, or would start or end with white space.
 */
function rangeOf({ old, next, oldText }: TextDiff, cluster: Gap[], passage: Passage): BlockRange {
  const [first, last] = [cluster[0]!, cluster.at(-1)!];
  let [from, to] = [first.oldFrom, last.oldTo];
  const sides = [old.slice(from, to), next.slice(first.newFrom, last.newTo)].filter((side) => side.length);
  const hasWord = () => old.slice(from, to).some(isWord);
  if (!hasWord() || sides.some((side) => isWhiteSpace(side[0]!))) {
    from = Math.max(0, old.slice(0, from).findLastIndex(isWord));
  }
  if (!hasWord() || sides.some((side) => isWhiteSpace(side.at(-1)!))) {
    to += old.slice(to).findIndex(isWord) + 1 || old.length - to;
  }
  return {
    block: passage.block,
    from: oldText.offsets[old[from]!.from]!,
    to: oldText.offsets[old[to - 1]!.to - 1]! + 1,
  };
}

/**
 * How many characters at the start, and how many at the end, are the same in both lists of runs, in text and in
 * style.
 */
function sameEnds(old: Run[], next: Run[]): [head: number, tail: number] {
  const [a, b, stylesA, stylesB] = [textOf(old), textOf(next), stylesOf(old), stylesOf(next)];
  const most = Math.min(a.length, b.length);
  const isSame = (at: number) =>
    a.at(at) === b.at(at) && a.at(at) !== OBJECT && stylesA.at(at) === stylesB.at(at);
  let [head, tail] = [0, 0];
  while (head < most && isSame(head)) head++;
  while (head && !(isGraphemeBoundary(a, head) && isGraphemeBoundary(b, head))) head--;
  while (head + tail < most && isSame(-1 - tail)) tail++;
  while (tail && !(isGraphemeBoundary(a, a.length - tail) && isGraphemeBoundary(b, b.length - tail))) tail--;
  return [head, tail];
}

/**
 * Creates the edit for a replacement, trimmed to the characters that really differ. The mark still shows whole
 * words.
 */
function spliceOf({ passage: span, from, to, runs }: Replacement, old: Run[], origin: number): Splice {
  const [head, tail] = sameEnds(old, runs);
  const end = textOf(runs).length - tail;
  let at = 0;
  const kept = runs.flatMap((run): NewRun[] => {
    const text = run.text.slice(Math.max(0, head - at), Math.max(0, end - at));
    at += run.text.length;
    if (!text) return [];
    return [run.objectAt === undefined ? { ...run, text } : { ...run, objectAt: run.objectAt - origin }];
  });
  return { type: 'splice', span, from: from + head - origin, to: to - tail - origin, runs: kept };
}

/**
 * Merges the marks of a rewrite across the words that happen to be unchanged, so that both versions stay
 * readable. Marks are not merged across line breaks or objects.
 */
function mergeMarks(marks: Mark[], quotes: string[]): Mark[] {
  const merged: Mark[] = [];
  for (const mark of marks) {
    const last = merged.at(-1);
    const between = last?.span === mark.span ? quotes[mark.span]!.slice(last.to, mark.from) : OBJECT;
    if (!last || /[\n\ufffc]/.test(between)) merged.push({ ...mark });
    else Object.assign(last, { to: mark.to, text: last.text + between + mark.text });
  }
  return merged;
}

/** Builds one change from replacements. `ranges` gives its spans, one for each passage. */
function changeOf(
  passages: Passage[],
  ranges: BlockRange[],
  replacements: Replacement[],
  asRewrite: boolean,
): Change {
  const spans = ranges.map((range, at) => spanOf(passages[at]!.source, range));
  const edits: Edit[] = [];
  const marks: Mark[] = [];
  const removed: Run[] = [];
  const remaining: Run[] = [];
  for (const replacement of replacements) {
    const { passage: span, from, to, runs } = replacement;
    const { source } = passages[span]!;
    const origin = spans[span]!.from;
    const old = sliceRuns(source.runs, from, to);
    const [splice, formats] = [
      spliceOf(replacement, old, origin),
      formatEditsFor(old, runs, span, from - origin),
    ];
    if (formats) edits.push(...formats);
    else if (splice.to > splice.from || splice.runs.length) {
      edits.push(splice);
      marks.push({ span, from: from - origin, to: to - origin, text: textOf(runs) });
    }
    if (replacement.joins) edits.push({ type: 'join', span });
    if (!formats) removed.push(...old, ...rubyRunsIn(source, from, to, runs));
    remaining.push(...runs, ...sliceRuns(source.runs, from - 1, from), ...sliceRuns(source.runs, to, to + 1));
  }
  const quotes = spans.map((span) => textOf(span.runs));
  return {
    spans,
    edits,
    marks: asRewrite && edits.every(({ type }) => type !== 'format') ? mergeMarks(marks, quotes) : marks,
    warnings: formattingWarnings(removed, remaining),
  };
}

/**
 * Turns the whole diff into a single change, which may have no edits. `ranges` gives its spans: one for each
 * passage, covering at least that passage.
 */
export function oneChangeFor(passages: Passage[], newText: NewText, ranges: BlockRange[]): Change {
  const diff = diffText(passages, newText);
  const replacements = diff.gaps.flatMap((gap) => replacementsOf(diff, passages, gap));
  return changeOf(passages, ranges, replacements, isMostlyRewritten(diff));
}

/**
 * Creates a change that gives blocks another type. Its spans are loose, so it still applies if their text is
 * edited.
 */
export function retypeChange(blocks: { source: Block; block: number; type: BlockType }[]): Change {
  return {
    spans: blocks.map(({ source, block }) => looseSpanOf(source, block)),
    edits: blocks.map(({ type }, span) => ({ type: 'retype', span, to: type })),
    marks: [],
    warnings: formattingWarnings(
      blocks.flatMap(({ source, type }) => (type.as === 'code' ? source.runs : [])),
      [],
    ).filter(() =>
      blocks.some(({ source }) =>
        source.runs.some(({ style }) => traitsOf(style).some((trait) => !trait.includes('"code"'))),
      ),
    ),
  };
}

/** Computes the independent changes that turn adjacent passages into a new text. */
export function changesFor(passages: Passage[], newText: NewText): Change[] {
  const diff = diffText(passages, newText);
  const first = passages[0]!;
  const type = newText.types?.[0];
  const rewritten = isMostlyRewritten(diff);
  const replacementsIn = (gaps: Gap[]) => gaps.flatMap((gap) => replacementsOf(diff, passages, gap));
  const all = replacementsIn(diff.gaps);

  let changes: Change[];
  if (type && !all.length) changes = [retypeChange([{ ...first, type }])];
  else if (type || passages.length > 1 || all.some(({ runs }) => textOf(runs).includes(BLOCK_BREAK))) {
    changes = [changeOf(passages, passages, all, rewritten)];
    if (type) changes[0]!.edits.unshift({ type: 'retype', span: 0, to: type });
  } else if (diff.gaps.length && (rewritten || diff.indivisible)) {
    changes = [changeOf(passages, [rangeOf(diff, diff.gaps, first)], all, rewritten)];
  } else {
    changes = clustersOf(diff).map((cluster) =>
      changeOf(passages, [rangeOf(diff, cluster, first)], replacementsIn(cluster), false),
    );
  }
  const isStyled = newText.restyle && (type || diff.indivisible || diff.addsFormatting);
  return changes
    .filter(({ edits }) => edits.length)
    .map((change) => (isStyled ? { ...change, styled: true } : change));
}
