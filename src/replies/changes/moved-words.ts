// Detects words that one change of a reply removes and another adds. Such words have moved, so the two
// changes become one suggestion, and the words keep their formatting at the new place.

import type { Mark } from '../../edits/changes/change.js';
import type { NewRun } from '../../edits/changes/content.js';
import type { Splice } from '../../edits/changes/splice.js';
import {
  BLOCK_BREAK,
  type Block,
  OBJECT,
  type Run,
  runsOf,
  sliceRuns,
  stylesOf,
  textOf,
} from '../../edits/document/block.js';
import { PLAIN, type Style, extendStyle, linkOf } from '../../edits/document/style.js';
import { oncePer } from '../../edits/once-per.js';
import { formattingWarnings } from '../../edits/warnings/formatting.js';
import { type Work, mapped } from '../../edits/work.js';
import { type Bag, type Word, bagOf, wordsAt } from '../../edits/diff/likeness.js';
import type { DraftChange } from '../reply-edits.js';

/**
 * A match of at least this many consecutive words counts as moved, because it is unlikely to be a
 * coincidence.
 */
const MIN_PHRASE_WORDS = 5;
/**
 * A change counts as a rewrite if its old and new texts average more words than this. Between two rewrites,
 * one or two matching words are taken as a coincidence.
 */
const REWRITE_WORDS = 8;
/**
 * The most occurrences of one word that are tried as the start of a match. This bounds the time spent on
 * common words.
 */
const MOST_CANDIDATES = 40;

/** Some text that a change removes or adds. */
interface ChangedText {
  /** The change that removes or adds the text. */
  draft: DraftChange;
  words: Word[];
  runs: Run[];
}

interface RemovedText extends ChangedText {
  /** The style of each character. */
  styles: Style[];
  /** The removed text holds all the words of its block. */
  isWhole: boolean;
  /** For each character, whether its formatting has been copied to the place that it moved to. */
  isCarried: boolean[];
}

interface AddedText extends ChangedText {
  /**
   * The text replaces other words and has only inherited their formatting, so the formatting of moved words
   * overrides it.
   */
  inherits: boolean;
  /** Rewrites the change's edits so that the added text has these styles, one for each character. */
  restyle(styles: Style[]): void;
}

const changedTextOf = (draft: DraftChange, runs: Run[]): ChangedText => ({
  draft,
  runs,
  words: wordsAt(textOf(runs)),
});

/**
 * Returns the runs with new styles, given one for each character. Block breaks and inline objects keep their
 * style.
 */
function restyled<Item extends NewRun>(runs: Item[], styles: Style[]): Item[] {
  let at = 0;
  return runs.flatMap((run) => {
    const runStyles = styles.slice(at, (at += run.text.length));
    return run.text === BLOCK_BREAK || run.text === OBJECT
      ? [run]
      : runsOf(run.text, runStyles).map((part) => ({ ...run, ...part }));
  });
}

/**
 * Returns the new words of one mark, put together from the splices within the mark and the old characters
 * between them.
 */
function addedByMark(draft: DraftChange, mark: Mark): AddedText[] {
  const { change } = draft;
  const { runs: old } = change.spans[mark.span]!;
  const splices = change.edits.filter(
    (edit): edit is Splice =>
      edit.type === 'splice' && edit.span === mark.span && edit.from >= mark.from && edit.to <= mark.to,
  );
  let at = mark.from;
  const runs = splices.flatMap((splice): NewRun[] => [
    ...sliceRuns(old, at, splice.from),
    ...((at = splice.to), splice.runs),
  ]);
  runs.push(...sliceRuns(old, at, mark.to));
  if (!splices.length || textOf(runs) !== mark.text) return [];
  const restyle = (styles: Style[]) => {
    if (textOf(sliceRuns(old, mark.from, mark.to)).includes(OBJECT)) return;
    // The splices skip letters that the old and new words share. Those letters need the new formatting too,
    // so one splice over the whole mark replaces them all.
    const whole: Splice = {
      type: 'splice',
      span: mark.span,
      from: mark.from,
      to: mark.to,
      runs: restyled(runs, styles),
    };
    change.edits = change.edits.flatMap((edit) =>
      edit === splices[0] ? whole : splices.includes(edit as Splice) ? [] : edit,
    );
    change.styled = true;
  };
  return [{ ...changedTextOf(draft, runs), inherits: true, restyle }];
}

/** Lists the texts that a change adds: new words, new blocks and new table cells. */
function addedBy(draft: DraftChange): AddedText[] {
  const { edits, marks } = draft.change;
  const texts = edits.flatMap((edit) => {
    if (edit.type === 'add-lines') return edit.lines.flat();
    return edit.type === 'insert'
      ? edit.blocks.flatMap(({ runs, html, texts }) => (html ? (texts ?? []) : [runs]))
      : [];
  });
  return [
    ...marks.flatMap((mark) => (mark.text ? addedByMark(draft, mark) : [])),
    ...texts.map((runs) => ({
      ...changedTextOf(draft, runs),
      inherits: false,
      restyle: (styles: Style[]) => void runs.splice(0, Infinity, ...restyled(runs, styles)),
    })),
  ];
}

/**
 * Lists the texts that a change removes. Matches of a replace-all, whose spans are optional, never count as
 * moved.
 */
function removedBy(draft: DraftChange): RemovedText[] {
  const { spans, marks } = draft.change;
  return marks.flatMap(({ span, from, to }) => {
    const { runs, prefix, suffix, optional } = spans[span]!;
    const text = textOf(runs);
    const isWhole = !wordsAt(prefix + text.slice(0, from) + text.slice(to) + suffix).length;
    if (optional || to === from) return [];
    const removedRuns = sliceRuns(runs, from, to);
    return [{ ...changedTextOf(draft, removedRuns), styles: stylesOf(removedRuns), isWhole, isCarried: [] }];
  });
}

/**
 * Counts for each change how many more times it removes each word than it adds it (`lost`), and how many
 * words it removes and adds in all (`size`).
 */
function balancesOf(removed: RemovedText[], added: AddedText[]) {
  const balances = new Map<DraftChange, { lost: Bag; size: number }>();
  for (const [texts, step] of [
    [removed, 1],
    [added, -1],
  ] as const) {
    for (const { draft, words } of texts) {
      const balance = balances.get(draft) ?? { lost: new Map<string, number>(), size: 0 };
      for (const { key } of words) balance.lost.set(key, (balance.lost.get(key) ?? 0) + step);
      balances.set(draft, { ...balance, size: balance.size + words.length });
    }
  }
  return balances;
}

/**
 * Whether the characters from `from` to `to` start and end where one style does, as the whole text of a link
 * does.
 */
function isWholeRun(styles: Style[], from: number, to: number): boolean {
  return (
    !!styles[from] &&
    styles[from] === styles[to - 1] &&
    styles[from - 1] !== styles[from] &&
    styles[to] !== styles[from]
  );
}

/**
 * The word counts of the whole document. They are cached, because the reply to each part of a long document
 * needs them.
 */
const bagOfDocument = oncePer((blocks: Block[]) => bagOf(blocks.map(({ text }) => text).join(' ')));

const losesFormatting = ({ change }: DraftChange) =>
  change.warnings.some(({ code }) => code === 'formatting-lost');

/**
 * Copies the formatting of moved words to their new place, and calls `join` with the two changes between
 * which they move. This modifies the changes.
 */
export function* carryWords(
  drafts: DraftChange[],
  blocks: Block[],
  join: (a: DraftChange, b: DraftChange) => void,
): Work<void> {
  const removed = (yield* mapped(drafts, removedBy)).flat();
  const added = (yield* mapped(removed.length ? drafts : [], addedBy)).flat();
  const balances = balancesOf(removed, added);
  // Every occurrence of each removed word: the text that it is in, and its index there.
  const places = new Map<string, [RemovedText, number][]>();
  for (const removedText of removed)
    removedText.words.forEach(({ key }, at) => {
      if (!places.has(key)) places.set(key, []);
      places.get(key)!.push([removedText, at]);
    });
  // A word that occurs once in the document, and leaves one change for another, has very likely moved.
  const isUniqueAndMoved = ({ key }: Word, from: DraftChange, to: DraftChange) =>
    balances.get(from)!.lost.get(key) === 1 &&
    balances.get(to)!.lost.get(key)! < 0 &&
    bagOfDocument(blocks).get(key) === 1;

  /** For each added text, the styles that moved words bring to its characters. */
  const brought = new Map<AddedText, Style[]>();
  /** For each change, the addresses of the links that have moved away with their words. */
  const leaving = new Map<DraftChange, Set<string | undefined>>();
  for (const target of added) {
    yield;
    const { words, draft } = target;
    for (let at = 0; at < words.length; at++) {
      const matches = (places.get(words[at]!.key) ?? []).slice(0, MOST_CANDIDATES).map(([source, start]) => {
        let length = 1;
        while (at + length < words.length && source.words[start + length]?.key === words[at + length]!.key)
          length++;
        return { source, start, length, isWholeBlock: source.isWhole && length === source.words.length };
      });
      // The longest match wins. Among equals, a whole block is preferred, and then words of the same change,
      // which have not moved at all.
      const rankOf = ({ source, length, isWholeBlock }: (typeof matches)[number]) =>
        length + Number(isWholeBlock) / 2 + Number(source.draft === draft) / 4;
      const [best] = matches.sort((a, b) => rankOf(b) - rankOf(a));
      if (!best) continue;
      const { source, start, length, isWholeBlock } = best;
      const [olds, news] = [source.words.slice(start, start + length), words.slice(at, at + length)];
      at += length - 1;
      if (source.draft === draft && target.inherits) continue;
      const oldStyles = source.styles;
      const areRewrites = [source.draft, draft].every((each) => balances.get(each)!.size > 2 * REWRITE_WORDS);
      const isRare =
        (length >= 3 || !areRewrites) && olds.some((word) => isUniqueAndMoved(word, source.draft, draft));
      const takesFormatting =
        (losesFormatting(source.draft) || (isRare && olds.some(({ from }) => linkOf(oldStyles[from]!)))) &&
        olds.some((first, nth) => olds.slice(nth).some((last) => isWholeRun(oldStyles, first.from, last.to)));
      // A match counts as a move if it is a whole block, saves formatting from being lost, has a unique word,
      // or is long.
      if (!isWholeBlock && !takesFormatting && !isRare && length < MIN_PHRASE_WORDS) continue;
      join(source.draft, draft);
      // One or two words can make two changes one suggestion, but need more evidence to take their formatting
      // along.
      if (!isWholeBlock && !takesFormatting && length < 3) continue;

      const styles = brought.get(target) ?? [];
      const links = leaving.get(source.draft) ?? new Set();
      brought.set(target, styles);
      leaving.set(source.draft, links);
      const carry = (from: number, to: number, origin: number) => {
        for (let index = from; index < to; index++) styles[index] = oldStyles[origin]!;
        links.add(linkOf(oldStyles[origin]!));
      };
      olds.forEach((old, nth) => {
        const [{ from, to }, next] = [news[nth]!, news[nth + 1]];
        for (let step = 0; step < to - from; step++)
          carry(from + step, from + step + 1, Math.min(old.from + step, old.to - 1));
        if (next) carry(to, next.from, old.to);
        for (let index = old.from; index < old.to; index++) source.isCarried[index] = true;
      });
    }
  }
  for (const target of added.filter((each) => brought.has(each) || leaving.has(each.draft))) {
    const before = stylesOf(target.runs);
    const styles = before.map((current, at) => {
      const style = brought.get(target)?.[at];
      if (style !== undefined) return target.inherits ? style : extendStyle(current, style);
      // When a link has moved away with its words, the words that take their place must not inherit the link.
      return target.inherits && linkOf(current) && leaving.get(target.draft)?.has(linkOf(current))
        ? PLAIN
        : current;
    });
    if (styles.some((style, at) => style !== before[at])) target.restyle(styles);
  }

  // A change no longer warns of lost formatting if all of its formatted words have kept their formatting
  // elsewhere.
  for (const draft of new Set(
    removed.filter(({ isCarried }) => isCarried.length).map((text) => text.draft),
  )) {
    const left = removed
      .filter((text) => text.draft === draft)
      .flatMap(({ runs, words, isCarried }) =>
        words.flatMap(({ from, to }) => (isCarried[from] ? [] : sliceRuns(runs, from, to))),
      );
    if (losesFormatting(draft) && !formattingWarnings(left, []).length)
      draft.change.warnings = draft.change.warnings.filter(({ code }) => code !== 'formatting-lost');
  }
}
