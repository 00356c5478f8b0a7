import type { Mark } from '../edits/changes/change.js';
import type { NewRun } from '../edits/changes/content.js';
import type { Splice } from '../edits/changes/splice.js';
import {
  BLOCK_BREAK,
  type Block,
  OBJECT,
  type Run,
  runsOf,
  sliceRuns,
  stylesOf,
  textOf,
} from '../edits/document/block.js';
import { PLAIN, type Style, extendStyle, linkOf } from '../edits/document/style.js';
import { oncePer } from '../edits/once-per.js';
import { formattingWarnings } from '../edits/warnings/formatting.js';
import { type Work, mapped } from '../edits/work.js';
import { type Bag, type Word, bagOf, wordsAt } from '../edits/diff/likeness.js';
import type { Piece } from './reply-edits.js';

// Words that one change takes out and another puts in have moved. The two are one decision, and the formatting goes along.

/** So many words in a row do not come back by chance. */
const PHRASE = 5;
/** A change that takes out or puts in more words than this is a rewrite, in which single words do recur by chance. */
const REWRITE = 8;
const MOST_CANDIDATES = 40;

/** Some text that a change takes out or puts in. */
interface Stretch {
  piece: Piece;
  words: Word[];
  runs: Run[];
}

interface Removed extends Stretch {
  /** One for each character. */
  styles: Style[];
  /** It is all of its block. */
  isWhole: boolean;
  /** For each character, whether its formatting has gone along. */
  isCarried: boolean[];
}

interface Added extends Stretch {
  /** A splice's words have the formatting of those they replace, which is not their own. */
  inherits: boolean;
  restyle(styles: Style[]): void;
}

const stretchOf = (piece: Piece, runs: Run[]): Stretch => ({ piece, runs, words: wordsAt(textOf(runs)) });

/** The same runs with a style for each character. Breaks and objects stay as they are. */
function restyled<Item extends NewRun>(runs: Item[], styles: Style[]): Item[] {
  let at = 0;
  return runs.flatMap((run) => {
    const own = styles.slice(at, (at += run.text.length));
    return run.text === BLOCK_BREAK || run.text === OBJECT
      ? [run]
      : runsOf(run.text, own).map((part) => ({ ...run, ...part }));
  });
}

function addedByMark(piece: Piece, mark: Mark): Added[] {
  const { change } = piece;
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
    // A splice leaves the letters that old and new words share, and those must change their formatting too.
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
  return [{ ...stretchOf(piece, runs), inherits: true, restyle }];
}

function addedBy(piece: Piece): Added[] {
  const { edits, marks } = piece.change;
  const texts = edits.flatMap((edit) => {
    if (edit.type === 'add-lines') return edit.lines.flat();
    return edit.type === 'insert'
      ? edit.blocks.flatMap(({ runs, html, texts }) => (html ? (texts ?? []) : [runs]))
      : [];
  });
  return [
    ...marks.flatMap((mark) => (mark.text ? addedByMark(piece, mark) : [])),
    ...texts.map((runs) => ({
      ...stretchOf(piece, runs),
      inherits: false,
      restyle: (styles: Style[]) => void runs.splice(0, Infinity, ...restyled(runs, styles)),
    })),
  ];
}

function removedBy(piece: Piece): Removed[] {
  const { spans, marks } = piece.change;
  return marks.flatMap(({ span, from, to }) => {
    const { runs, prefix, suffix, optional } = spans[span]!;
    const text = textOf(runs);
    const isWhole = !wordsAt(prefix + text.slice(0, from) + text.slice(to) + suffix).length;
    if (optional || to === from) return [];
    const own = sliceRuns(runs, from, to);
    return [{ ...stretchOf(piece, own), styles: stylesOf(own), isWhole, isCarried: [] }];
  });
}

/** By piece: how many more of each word it takes out than it puts in, and the size of its sides. */
function balancesOf(removed: Removed[], added: Added[]) {
  const balances = new Map<Piece, { lost: Bag; size: number }>();
  for (const [stretches, step] of [
    [removed, 1],
    [added, -1],
  ] as const) {
    for (const { piece, words } of stretches) {
      const balance = balances.get(piece) ?? { lost: new Map<string, number>(), size: 0 };
      for (const { key } of words) balance.lost.set(key, (balance.lost.get(key) ?? 0) + step);
      balances.set(piece, { ...balance, size: balance.size + words.length });
    }
  }
  return balances;
}

/** Whether some characters are all of a formatted run. */
function isWholeRun(styles: Style[], from: number, to: number): boolean {
  return (
    !!styles[from] &&
    styles[from] === styles[to - 1] &&
    styles[from - 1] !== styles[from] &&
    styles[to] !== styles[from]
  );
}

/** Every part of a long reply may ask for it. */
const bagOfDocument = oncePer((blocks: Block[]) => bagOf(blocks.map(({ text }) => text).join(' ')));

const losesFormatting = ({ change }: Piece) => change.warnings.some(({ code }) => code === 'formatting-lost');

/** Carries formatting along with the words that move, and calls `join` for each two changes that they move between. */
export function* carryWords(
  pieces: Piece[],
  blocks: Block[],
  join: (a: Piece, b: Piece) => void,
): Work<void> {
  const removed = (yield* mapped(pieces, removedBy)).flat();
  const added = (yield* mapped(removed.length ? pieces : [], addedBy)).flat();
  const balances = balancesOf(removed, added);
  const places = new Map<string, [Removed, number][]>();
  for (const stretch of removed)
    stretch.words.forEach(({ key }, at) => {
      if (!places.has(key)) places.set(key, []);
      places.get(key)!.push([stretch, at]);
    });
  const isOnlyOne = ({ key }: Word, from: Piece, to: Piece) =>
    balances.get(from)!.lost.get(key) === 1 &&
    balances.get(to)!.lost.get(key)! < 0 &&
    bagOfDocument(blocks).get(key) === 1;

  /** By target: the formatting that some of its characters bring along. And by piece, the links that leave it. */
  const brought = new Map<Added, Style[]>();
  const leaving = new Map<Piece, Set<string | undefined>>();
  for (const target of added) {
    yield;
    const { words, piece } = target;
    for (let at = 0; at < words.length; at++) {
      const matches = (places.get(words[at]!.key) ?? []).slice(0, MOST_CANDIDATES).map(([source, start]) => {
        let length = 1;
        while (at + length < words.length && source.words[start + length]?.key === words[at + length]!.key)
          length++;
        return { source, start, length, isAll: source.isWhole && length === source.words.length };
      });
      // Of equal matches, the words that a rewrite keeps come first, since those have not moved.
      const rankOf = ({ source, length, isAll }: (typeof matches)[number]) =>
        length + Number(isAll) / 2 + Number(source.piece === piece) / 4;
      const [best] = matches.sort((a, b) => rankOf(b) - rankOf(a));
      if (!best) continue;
      const { source, start, length, isAll } = best;
      const [olds, news] = [source.words.slice(start, start + length), words.slice(at, at + length)];
      at += length - 1;
      if (source.piece === piece && target.inherits) continue;
      const had = source.styles;
      const areRewrites = [source.piece, piece].every((each) => balances.get(each)!.size > 2 * REWRITE);
      const isRare =
        (length >= 3 || !areRewrites) && olds.some((word) => isOnlyOne(word, source.piece, piece));
      const takesFormatting =
        (losesFormatting(source.piece) || (isRare && olds.some(({ from }) => linkOf(had[from]!)))) &&
        olds.some((first, nth) => olds.slice(nth).some((last) => isWholeRun(had, first.from, last.to)));
      if (!isAll && !takesFormatting && !isRare && length < PHRASE) continue;
      join(source.piece, piece);
      if (!isAll && !takesFormatting && length < 3) continue;

      const styles = brought.get(target) ?? [];
      const links = leaving.get(source.piece) ?? new Set();
      brought.set(target, styles);
      leaving.set(source.piece, links);
      const carry = (from: number, to: number, origin: number) => {
        for (let index = from; index < to; index++) styles[index] = had[origin]!;
        links.add(linkOf(had[origin]!));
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
  for (const target of added.filter((each) => brought.has(each) || leaving.has(each.piece))) {
    const before = stylesOf(target.runs);
    const styles = before.map((own, at) => {
      const style = brought.get(target)?.[at];
      if (style !== undefined) return target.inherits ? style : extendStyle(own, style);
      // A link that has gone along with its words is not left to those that take their place.
      return target.inherits && linkOf(own) && leaving.get(target.piece)?.has(linkOf(own)) ? PLAIN : own;
    });
    if (styles.some((style, at) => style !== before[at])) target.restyle(styles);
  }

  for (const piece of new Set(
    removed.filter(({ isCarried }) => isCarried.length).map((stretch) => stretch.piece),
  )) {
    const left = removed
      .filter((stretch) => stretch.piece === piece)
      .flatMap(({ runs, words, isCarried }) =>
        words.flatMap(({ from, to }) => (isCarried[from] ? [] : sliceRuns(runs, from, to))),
      );
    if (losesFormatting(piece) && !formattingWarnings(left, []).length)
      piece.change.warnings = piece.change.warnings.filter(({ code }) => code !== 'formatting-lost');
  }
}
