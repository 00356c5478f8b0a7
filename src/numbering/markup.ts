// How numbers are stored in HTML. Data attributes on a heading or an `<ol>` state the rules, and each heading or `<li>`
// has the resulting label as its `list-style-type`. So a browser shows the numbers with no script and no style sheet,
// and they are not part of the text that people and models edit.

import { LEVEL, NUMBERING, SEQUENCE, START } from '../html/numbering-attributes.js';
import type { Place } from './counter.js';
import { LEVEL_COUNT, readScheme, startWithin, writeScheme } from './scheme.js';

export type Attributes = Partial<Record<string, string>>;

/** The value of `NUMBERING` for a plain list within a list of clauses. */
export const NO_NUMBERING = 'none';

export const LABEL_STYLE = 'list-style-type';
/** The styles with which a heading shows its label. */
export const HEADING_STYLES = { display: 'list-item', 'list-style-position': 'inside' };

/** A label as a CSS string. Signs that a careless reader of `style` would stumble over are written as escapes. */
export function labelStyleOf(label: string): string {
  // eslint-disable-next-line no-control-regex -- a CSS string cannot hold these characters.
  const unsafe = /[\0-\x1f'"\\;<>&{}!]|\((?![^(]*\))/g;
  const escaped = label.replace(unsafe, (sign) => `\\${sign.charCodeAt(0).toString(16).padStart(6, '0')}`);
  // CSS takes one space after an escape as a part of it.
  return `'${`${escaped} `.replace(/\\[\da-f]{6} /g, '$& ')}'`;
}

const integerIn = (value = '') => (/^\d+$/.test(value) ? Number(value) : undefined);

/** The place that the attributes of a heading or a list state. `level` counts from 0, and applies if they state none. */
function placeIn(attributes: Attributes, level: number, outer?: Place): Place | undefined {
  const scheme = attributes[NUMBERING];
  if (scheme === NO_NUMBERING || (!scheme && !outer)) return undefined;
  const stated = integerIn(attributes[LEVEL]);
  return {
    sequence: scheme ? (attributes[SEQUENCE] ?? '') : outer!.sequence,
    scheme: scheme ? readScheme(scheme) : outer!.scheme,
    level: Math.min(LEVEL_COUNT - 1, stated ? stated - 1 : level),
  };
}

/** Adds the count that the attributes of a heading or an item fix, if any. */
export function withStart(place: Place, attributes: Attributes): Place {
  const start = integerIn(attributes[START]);
  return start === undefined ? place : { ...place, start: startWithin(start) };
}

/** The place of a heading whose tag has this rank, from 1 to 6. */
export function placeOfHeading(attributes: Attributes, rank: number): Place | undefined {
  const place = placeIn(attributes, rank - 1);
  return place && withStart(place, attributes);
}

/** The place of the items of a list. One that states no scheme is the next level of the list around it, `outer`. */
export function placeOfList(attributes: Attributes, outer: Place | undefined): Place | undefined {
  const place = placeIn(attributes, 0, outer);
  // A list that was pasted into another may still state the level that it had.
  const isTooHigh = place && outer && place.sequence === outer.sequence && place.level <= outer.level;
  return isTooHigh ? { ...place, level: Math.min(LEVEL_COUNT - 1, outer.level + 1) } : place;
}

/** The attributes that state a place, where the level would otherwise be `implied`. */
export const attributesOf = ({ sequence, scheme, level }: Place, implied: number): Attributes => ({
  [NUMBERING]: writeScheme(scheme),
  [SEQUENCE]: sequence || undefined,
  [LEVEL]: level === implied ? undefined : String(level + 1),
});

export const areOfOneNumbering = (a: Place, b: Place) =>
  a.sequence === b.sequence && writeScheme(a.scheme) === writeScheme(b.scheme);

/** The fewest attributes that give the items of an `<ol>` this place, or make it a plain list. */
export function attributesOfList(place: Place | undefined, outer: Place | undefined): Attributes {
  if (!place) return { [NUMBERING]: outer && NO_NUMBERING };
  if (!outer || !areOfOneNumbering(place, outer)) return attributesOf(place, 0);
  return { [LEVEL]: attributesOf(place, outer.level + 1)[LEVEL] };
}

/** The first name for a sequence that is not among `taken`. */
export function freeSequence(taken: ReadonlySet<string>): string {
  if (!taken.has('')) return '';
  let number = taken.size + 1;
  while (taken.has(String(number))) number++;
  return String(number);
}
