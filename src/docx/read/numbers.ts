// Counts the numbered paragraphs of one version of a file as Word does, and works out how HTML stores each number.

import { Counter, type Numeral, type Place } from '../../numbering/counter.js';
import { canWrite } from '../../numbering/formats.js';
import { freeSequence } from '../../numbering/markup.js';
import { type Scheme, schemeOf } from '../../numbering/scheme.js';
import type { ListPlace, Paragraph } from './model.js';
import type { Warnings } from './warnings.js';

const PLAIN_FORMAT = /^(?:decimal(?:Zero)?|(?:lower|upper)(?:Letter|Roman))$/;
/** After these counts, a browser's letters and Roman numerals differ from Word's. */
const [LAST_LETTER, LAST_ROMAN] = [26, 3999];

/** Whether a plain `<ol>` shows the same label. */
function isPlain({ place: { scheme, level }, counts }: Numeral): boolean {
  const { text, format, isLegal } = scheme[level]!;
  const last = format.endsWith('Letter') ? LAST_LETTER : format.endsWith('Roman') ? LAST_ROMAN : Infinity;
  const isAlike = PLAIN_FORMAT.test(format) && (!isLegal || format.startsWith('decimal'));
  return isAlike && text.trim() === `%${level + 1}.` && counts[level]! <= last;
}

/** Word's count. A list that overrides starts does so once, at its first paragraph on such a level. */
function numeralsOf(paragraphs: Paragraph[]): Map<Paragraph, [ListPlace, Numeral]> {
  const [counter, begun] = [new Counter(), new Set<string>()];
  const numerals = new Map<Paragraph, [ListPlace, Numeral]>();
  for (const paragraph of paragraphs) {
    const place = paragraph.role.list ?? paragraph.role.counted;
    if (!place?.scheme) continue;
    const { instance, level, scheme, restarts } = place;
    const start = restarts && !begun.has(instance) ? place.start : undefined;
    if (restarts) begun.add(instance);
    numerals.set(paragraph, [place, counter.next({ sequence: place.counter, scheme, level, start })]);
  }
  return numerals;
}

/**
 * Chooses places in which HTML's own count gives Word's numbers. The two counts differ where a list starts again, and
 * where Word counts a paragraph that shows no number.
 */
class StoredCount {
  readonly #counter = new Counter();
  readonly #names = new Set<string>();
  /** For each of Word's counts, the sequence that stands for it now, and the counts with which that began. */
  readonly #sequences = new Map<string, { name: string; starts: number[]; schemes: Map<Scheme, Scheme> }>();

  numeralFor({ place, counts }: Numeral): Numeral {
    const { level } = place;
    const upperCountsAgree = () =>
      this.#counter
        .peek(this.#placeFor(place))
        .counts.every((count, at) => count === counts[at] || (at > 0 && at === level));
    if (!this.#sequences.has(place.sequence) || !upperCountsAgree()) {
      const name = freeSequence(this.#names);
      this.#names.add(name);
      const starts = place.scheme.map(({ start }, at) => (at < (level || 1) ? counts[at]! : start));
      this.#sequences.set(place.sequence, { name, starts, schemes: new Map() });
    }
    const stored = this.#placeFor(place);
    const isRight = this.#counter.peek(stored).counts[level] === counts[level];
    return this.#counter.next(isRight ? stored : { ...stored, start: counts[level] });
  }

  #placeFor({ sequence, scheme, level }: Place): Place {
    const { name, starts, schemes } = this.#sequences.get(sequence)!;
    if (!schemes.has(scheme))
      schemes.set(scheme, schemeOf(scheme.map((each, at) => ({ ...each, start: starts[at] }))));
    return { sequence: name, scheme: schemes.get(scheme)!, level };
  }
}

const showsNumber = ({ marker }: ListPlace) => marker !== 'bullet' && marker !== 'none';

/** The paragraphs that show a number, as Word counts them. */
export const shownNumeralsOf = (paragraphs: Paragraph[]) =>
  [...numeralsOf(paragraphs)].filter(([, [place]]) => showsNumber(place));

/**
 * Gives the paragraphs their `count`, and the numbered headings and clauses their `numeral`. A list stays a plain one if
 * HTML's own markers show all its numbers, and if none of its items is `cited` by a cross-reference.
 */
export function addNumbers(
  paragraphs: Paragraph[],
  cited: Set<Paragraph>,
  warnings: Warnings | undefined,
): void {
  const numerals = shownNumeralsOf(paragraphs);
  const clauses = new Set<string>();
  for (const [paragraph, [{ counter }, numeral]] of numerals)
    if (paragraph.role.heading || cited.has(paragraph) || !isPlain(numeral)) clauses.add(counter);
  const stored = new StoredCount();
  for (const [paragraph, [{ counter, level }, numeral]] of numerals) {
    const { format } = numeral.place.scheme[level]!;
    paragraph.count = numeral.counts[level]!;
    if (!canWrite(paragraph.count, format)) warnings?.add('numberFormat', format);
    if (clauses.has(counter)) paragraph.numeral = stored.numeralFor(numeral);
  }
}
