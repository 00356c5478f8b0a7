// Decides what an undo removes from Markdown, and how it puts text back. To remove just what the step inserted would take the marker and the line
// end from words that a colleague has added since, and would leave their markup around nothing.

import { isLetter, leadOf, linesOf, markdownAtomsOf } from './markdown-atoms.js';
import type { RangeSet } from './ranges.js';
import { type Origin, type Span, sliceOf } from './sequence.js';
import { replacedBy, slotOf } from './slots.js';

/** These stand for a character that goes, and for those that stay, by whether they are older than the step. */
const [GONE, OLD_TEXT, OLD_SPACE, NEW_TEXT, NEW_MARKUP] = ['\0', 'a', ' ', 'b', '*'];
const isOld = (ages: string) => ages.includes(OLD_TEXT) || ages.includes(OLD_SPACE);
const EMPTIED = new RegExp(String.raw`(\*+|_+|~~|\x60+)${GONE}+\1|\[${GONE}+\]\([^()\n]*\)`, 'g');
const GONE_RUN = new RegExp(`${GONE}+`, 'g');

/** The ranges to remove for a step that inserted `origins`, when the clients' clocks were at `state`. */
export function rangesToUndo(
  spans: Span[],
  origins: RangeSet,
  state: Map<number, number> | undefined,
): { from: number; to: number }[] {
  const isOwn = (origin?: Origin) => !!origin && origins.divide(origin.name, origin.offset, 1)[0]!.isIn;
  let [source, marked, ages] = ['', '', ''];
  for (const { html, id, origin } of spans) {
    const [client, clock] =
      typeof origin.name === 'number' ? [origin.name, origin.offset] : [id.client, id.clock];
    const isNew = !!state && clock >= (state.get(client) ?? 0);
    const ageOf = (character: string) => (/[\s|]/.test(character) || slotOf(origin) ? NEW_MARKUP : NEW_TEXT);
    // The number of a new item goes with it, even if a colleague has changed that number.
    const isReplacement = isOwn(replacedBy(origin));
    for (const { from, to, isIn } of origins.divide(origin.name, origin.offset, html.length)) {
      const part =
        isIn || isReplacement ? GONE.repeat(to - from) : html.slice(from, to).replaceAll(GONE, ' ');
      marked += part;
      ages +=
        part[0] === GONE
          ? part
          : isNew
            ? part.replace(/[^]/g, ageOf)
            : part.replace(/[^\s|]/g, OLD_TEXT).replace(/[\s|]/g, OLD_SPACE);
    }
    source += html;
  }
  const result = marked
    .replace(EMPTIED, (all, _, at: number) => (isOld(ages[at]!) ? all : GONE.repeat(all.length)))
    .split('');
  const lines = linesOf(source);
  for (const [nth, { from, line, end }] of lines.entries()) {
    const [start, to] = [from + leadOf(line).length, from + line.length];
    const left = ages.slice(start, to);
    if (left.includes(OLD_TEXT)) continue;
    if (left.includes(NEW_TEXT)) {
      // The line is now a colleague's, and keeps the blank line above it, its marker, its pipes and its end.
      const above = lines[nth - 1];
      result.fill(
        ' ',
        above && !/[^\s>]/.test(above.line) ? Math.max(0, above.from - 1) : Math.max(0, from - 1),
        start,
      );
      result.fill(' ', to, to + end.length);
      for (const { 0: pipe, index } of line[start - from] === '|' ? line.matchAll(/ *\| */g) : [])
        result.fill(' ', from + index, from + index + pipe.length);
    } else if (marked[to] === GONE && !isOld(ages.slice(from, to))) result.fill(GONE, from, to);
  }
  return Array.from(result.join('').matchAll(GONE_RUN), ({ 0: run, index }) => ({
    from: index,
    to: index + run.length,
  }));
}

/** Text that is longer than this is put back in one piece, since each piece slows all later edits a little. */
const LONGEST_BY_WORDS = 2000;

/**
 * Deleted text, cut at the end of each word. Each part is put back beside its deleted self. What a colleague has typed in
 * it meanwhile then arrives at the end of a word, and not after all of it, where there may be a fence or a table's edge.
 */
export function partsToRestore(spans: Span[]): Span[] {
  if (spans.reduce((sum, { html }) => sum + html.length, 0) > LONGEST_BY_WORDS) return spans;
  return spans.flatMap((span) => {
    const [atoms, parts] = [markdownAtomsOf(span.html), [] as Span[]];
    let [from, to] = [0, 0];
    for (const [nth, atom] of atoms.entries()) {
      to += atom.raw.length;
      const next = atoms[nth + 1];
      if (!next || (isLetter(atom) && !isLetter(next))) parts.push(sliceOf(span, from, (from = to)));
    }
    return parts;
  });
}
