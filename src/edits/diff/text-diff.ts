import { BLOCK_BREAK } from '../document/block.js';
import { type Passage, isCode } from '../document/passage.js';
import { protectedRanges, timesInterrupted } from '../document/protected.js';
import { type Style, sharedStyle } from '../document/style.js';
import type { Gap, Match } from './matching.js';
import { findMoves } from './moves.js';
import { NO_ORIGIN, type Sides, traceOrigins } from './origins.js';
import { type NewText, continuesRuby, oldTextOf } from './texts.js';
import { tokenize } from './tokens.js';
import { changedGaps, matchTokens } from './word-diff.js';

/**
 * The result of comparing a new text with its passages: what differs, and the formatting of every new
 * character.
 */
export interface TextDiff extends Sides {
  newText: NewText;
  styles: Style[];
  origins: number[];
  /** The ranges of tokens whose text or formatting differs. */
  gaps: Gap[];
  /**
   * Set if formatting or an object has moved. Accepting only some gaps would then lose or duplicate it, so all
   * form one change.
   */
  indivisible: boolean;
  /** Set if the reply gave some word a style other than the one that it would have inherited. */
  addsFormatting: boolean;
}

/**
 * Gives each character that has no origin the formatting that its two neighbours share. So text inserted inside
 * a link is linked, and text inserted beside a link is not.
 */
function fillStyles(known: (Style | undefined)[], { oldText }: Sides): Style[] {
  const isText = (_style: Style, at: number) => /[^\s\ufffc]/.test(oldText.text[at]!);
  const everywhere = [...new Set(oldText.styles.filter(isText))].reduce(sharedStyle);
  for (let from = known.indexOf(undefined); from >= 0; from = known.indexOf(undefined, from)) {
    let to = from;
    while (to < known.length && known[to] === undefined) to++;
    known.fill(sharedStyle(known[from - 1] ?? everywhere, known[to] ?? everywhere), from, to);
  }
  return known as Style[];
}

/**
 * Gives a placeholder such as `{{name}}` one style throughout if it had one in the old text, so that no tag
 * ends up inside it.
 */
function keepPlaceholdersWhole(styles: Style[], { oldText, text }: Sides): void {
  for (const { from, to } of protectedRanges(text)) {
    const distinct = new Set(styles.slice(from, to));
    if (distinct.size === 1) continue;
    const placeholder = text.slice(from, to);
    if (oldText.text.includes(placeholder) && !timesInterrupted(placeholder, oldText))
      styles.fill([...distinct].reduce(sharedStyle), from, to);
  }
}

/**
 * Drops the matches whose tokens have the same text but now have other formatting, or stand for a different
 * object.
 */
function stillMatching(
  matches: Match[],
  { oldText, old, next }: Sides,
  styles: Style[],
  newText: NewText,
): Match[] {
  const hasTypedBlocks = !!newText.types?.slice(1).some(Boolean);
  let objectsSeen = 0;
  const differs = matches.map(([inOld, inNew]) => {
    const [before, after] = [old[inOld]!, next[inNew]!];
    if (before.kind === 'object') return newText.objects![objectsSeen++] !== oldText.offsets[before.from];
    // Line breaks and block breaks normally match each other. But lines that become list items or headings must
    // really be split into blocks.
    if (before.kind === 'break')
      return hasTypedBlocks && after.text.includes(BLOCK_BREAK) && !before.text.includes(BLOCK_BREAK);
    return styles
      .slice(after.from, after.to)
      .some((style, step) => style !== oldText.styles[before.from + step]);
  });
  // A space whose formatting differs is ignored unless it is next to a real change, since models often move a
  // space across a tag.
  const isBesideChange = (at: number) =>
    [-1, 1].some((step) => {
      const [match, neighbour] = [matches[at]!, matches[at + step]];
      return differs[at + step] || neighbour?.[0] !== match[0] + step || neighbour[1] !== match[1] + step;
    });
  return matches.filter(
    ([inOld], at) => !differs[at] || (old[inOld]!.kind === 'space' && !isBesideChange(at)),
  );
}

/** Drops the matches in a ruby whose base text changes in part, because a ruby can only be replaced as a whole. */
function withWholeRubies(matches: Match[], { oldText, old }: Sides): Match[] {
  const partners = new Map(matches);
  const isTied = (token: number) => token < old.length && continuesRuby(oldText, old[token]!.from);
  return matches.filter(([inOld, inNew]) => {
    let [first, last] = [inOld, inOld];
    while (isTied(first)) first--;
    while (isTied(last + 1)) last++;
    for (let at = first; at <= last; at++) if (partners.get(at) !== inNew + at - inOld) return false;
    return true;
  });
}

/**
 * Compares a new text with its passages: matches their words, works out each new character's formatting, and
 * finds what differs.
 */
export function diffText(passages: Passage[], newText: NewText): TextDiff {
  const { text } = newText;
  const oldText = oldTextOf(passages, Boolean(newText.objects));
  const sides: Sides = { oldText, text, old: tokenize(oldText.text), next: tokenize(text) };
  const matches = matchTokens(sides.old, sides.next, newText.isExact ?? isCode(passages));
  const wordGaps = changedGaps(matches, sides.old, sides.next);

  const moves = findMoves(sides, wordGaps);
  const moved = new Set(moves.flatMap((move) => [...move.old, ...move.next]));
  const origins = traceOrigins(sides, matches, wordGaps, moved);
  const known = origins.map((origin) => (origin === NO_ORIGIN ? undefined : oldText.styles[origin]));
  for (const { old, next } of moves) {
    const [from, to] = [next[0]!.from, next.at(-1)!.to];
    known.fill(oldText.styles[old[0]!.from], from, to);
    // The spaces around a moved phrase have new neighbours, so their formatting is worked out afresh.
    for (const at of [from - 1, to]) if (text[at] === ' ') known[at] = undefined;
  }
  const inherited = fillStyles(known, sides);
  keepPlaceholdersWhole(inherited, sides);
  const styles = newText.restyle ? inherited.map((style, at) => newText.restyle!(at, style)) : inherited;

  const unchanged = stillMatching(matches, sides, styles, newText);
  const kept = passages.some(({ source }) => source.rubies) ? withWholeRubies(unchanged, sides) : unchanged;
  const gaps = changedGaps(kept, sides.old, sides.next);
  const restyled = gaps
    .flatMap((gap) => sides.next.slice(gap.newFrom, gap.newTo))
    .filter(({ from }) => styles[from] !== inherited[from]);
  const tagsMoved = restyled.some(({ from }) => oldText.styles.includes(styles[from]!));
  const objectsMoved = newText.objects?.some((offset, nth, all) => offset < all[nth - 1]!) ?? false;
  const indivisible = moves.length > 0 || tagsMoved || objectsMoved;
  return { ...sides, newText, styles, origins, gaps, indivisible, addsFormatting: restyled.length > 0 };
}
