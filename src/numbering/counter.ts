// Counts numbered headings and clauses by Word's rules.

import { formatted } from './formats.js';
import { type Scheme, levelsIn } from './scheme.js';

/** Where a heading or a clause stands in a numbering. */
export interface Place {
  /** All places with the same sequence share their counts, whatever stands between them. */
  sequence: string;
  scheme: Scheme;
  /** The level, from 0. */
  level: number;
  /** If this is set, the place has this count, and the following ones go on from it. */
  start?: number;
}

/** The number of a heading or a clause. */
export interface Numeral {
  place: Place;
  /** What a reader sees, such as "2.1" or "(a)". */
  label: string;
  /** The count of each level, from the top to its own. */
  counts: number[];
  /** The numeral that this one stands under. A level that was skipped has one too, which nobody sees. */
  parent: Numeral | undefined;
}

function labelOf({ scheme, level }: Place, counts: number[]): string {
  const { text, isLegal } = scheme[level]!;
  const label = text.replace(/%([1-9])/g, (_, digit: string) => {
    const [count, { format }] = [counts[Number(digit) - 1], scheme[Number(digit) - 1]!];
    const isKept = !isLegal || /^(?:decimalZero|none|bullet)/.test(format);
    return count === undefined ? '' : formatted(count, isKept ? format : 'decimal');
  });
  return label.trim();
}

/** Gives each place its numeral, when they come in the order of the document. */
export class Counter {
  /** For each sequence, the latest numeral on each level whose count goes on. */
  readonly #latest = new Map<string, (Numeral | undefined)[]>();

  /** The numeral that a place would get next. */
  peek(place: Place): Numeral {
    const { sequence, scheme, level, start } = place;
    const latest = this.#latest.get(sequence) ?? [];
    let parent: Numeral | undefined;
    for (let at = 0; at <= level; at++) {
      const known = latest[at];
      if (at < level && known && known.parent === parent) {
        parent = known;
        continue;
      }
      const count = known ? known.counts[at]! + Number(at === level) : scheme[at]!.start;
      const counts = [...(parent?.counts ?? []), at === level ? (start ?? count) : count];
      const own = at === level ? place : { sequence, scheme, level: at };
      parent = { place: own, label: labelOf(own, counts), counts, parent };
    }
    return parent!;
  }

  next(place: Place): Numeral {
    const numeral = this.peek(place);
    const latest = (this.#latest.get(place.sequence) ?? []).map((known, at) =>
      place.level < place.scheme[at]!.restart ? undefined : known,
    );
    for (let each: Numeral | undefined = numeral; each; each = each.parent) latest[each.place.level] = each;
    this.#latest.set(place.sequence, latest);
    return numeral;
  }
}

/** The nearest numeral above this one whose count its label does not show. */
export function contextOf(numeral: Numeral): Numeral | undefined {
  const { scheme, level } = numeral.place;
  const highest = Math.min(level, ...levelsIn(scheme[level]!.text));
  let context = numeral.parent;
  while (context && context.place.level >= highest) context = context.parent;
  return context;
}
