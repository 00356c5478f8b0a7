// Maps HTML lists to Word's numbering, in which each paragraph names a list definition and a level.

import type { ILevelsOptions, INumberingOptions } from 'docx';
import { type HtmlElement, childrenOf } from '../html/tree.js';
import { cssOf } from './css.js';
import type { ListItem, ListPlace } from './format.js';
import { integerOf } from './tree.js';

type Marker = NonNullable<ILevelsOptions['format']>;

/** The indent per list level, in twips. */
export const LIST_STEP = 540;
/** How far the bullet or number stands out to the left of the item's text, in twips. */
export const HANGING = 360;
/** Word has nine list levels. Deeper lists stay on the last level, and only get more indent. */
const LEVELS = [0, 1, 2, 3, 4, 5, 6, 7, 8];
const HIGHEST_NUMBER = 32_767;
const BULLETS = ['•', '◦', '▪'];
const MARKERS = new Map<string | undefined, Marker>([
  ['a', 'lowerLetter'],
  ['A', 'upperLetter'],
  ['i', 'lowerRoman'],
  ['I', 'upperRoman'],
  ['lower-alpha', 'lowerLetter'],
  ['lower-latin', 'lowerLetter'],
  ['upper-alpha', 'upperLetter'],
  ['upper-latin', 'upperLetter'],
  ['lower-roman', 'lowerRoman'],
  ['upper-roman', 'upperRoman'],
  ['decimal', 'decimal'],
  ['decimal-leading-zero', 'decimalZero'],
  ['disc', 'bullet'],
  ['circle', 'bullet'],
  ['square', 'bullet'],
  ['none', 'none'],
]);

export const listIndent = (level: number) => LIST_STEP * (level + 1);

function markerOf(element: HtmlElement): Marker | undefined {
  const css = cssOf(element);
  return MARKERS.get(css.get('list-style-type') ?? css.get('list-style') ?? element.attributes.type);
}

function levelOf(level: number, format: Marker, start: number): ILevelsOptions {
  const text =
    format === 'bullet' ? BULLETS[level % BULLETS.length] : format === 'none' ? '' : `%${level + 1}.`;
  return {
    level,
    format,
    text,
    start,
    style: { paragraph: { indent: { left: listIndent(level), hanging: HANGING } } },
  };
}

/** The list definitions of one document. */
export class Numbering {
  readonly #definitions = new Map<string, ILevelsOptions[]>();
  #instances = 0;

  /** `clauseAt` gives the place of a heading or an item that has a number such as 2.1. */
  constructor(readonly clauseAt: (element: HtmlElement) => ListPlace | undefined) {}

  get options(): INumberingOptions {
    return { config: [...this.#definitions].map(([reference, levels]) => ({ reference, levels })) };
  }

  /**
   * Starts a list. Returns a function to call with each of its items in order, which gives the item's place in the
   * numbering.
   */
  open(list: HtmlElement, parent: ListItem | undefined): (item: HtmlElement) => ListPlace {
    const level = Math.min(parent ? parent.place.level + 1 : 0, LEVELS.length - 1);
    const listMarker = markerOf(list) ?? (list.name === 'ol' ? 'decimal' : 'bullet');
    const step = list.attributes.reversed === undefined ? 1 : -1;
    let next = integerOf(list, 'start') ?? (step > 0 ? 1 : childrenOf(list, 'li').length);
    // Word restarts a level's count below each parent item, so an item's first sublist can share the parent's list.
    const joinsParent =
      parent &&
      !parent.hasSublist &&
      level > parent.place.level &&
      this.#definitions.has(parent.place.reference);
    let place = joinsParent ? { ...parent.place, level } : undefined;
    // The number that Word would give the next item by itself.
    let wordCount = 1;
    if (parent) parent.hasSublist = true;

    return (item) => {
      const clause = this.clauseAt(item);
      if (clause) return clause;
      const marker = markerOf(item) ?? listMarker;
      const number = integerOf(item, 'value') ?? next;
      const continues = place && this.#definitions.get(place.reference)![level]!.format === marker;
      // Word can only count upwards by one, so an item with any other number, or another marker, begins a new list.
      if (!continues || (marker !== 'bullet' && number !== wordCount))
        place = this.#begin(marker, level, number);
      [next, wordCount] = [number + step, number + 1];
      return place!;
    };
  }

  /** Returns a place at the given level, in a new numbered list or in the bullet list that all bullets share. */
  placeAt(level: number, isNumbered: boolean): ListPlace {
    return this.#begin(isNumbered ? 'decimal' : 'bullet', Math.min(level, LEVELS.length - 1), 1);
  }

  #begin(marker: Marker, level: number, number: number): ListPlace {
    const start = marker === 'bullet' ? 1 : Math.max(0, Math.min(number, HIGHEST_NUMBER));
    const reference = start === 1 ? marker : `${marker}-${level}-${start}`;
    if (!this.#definitions.has(reference)) {
      const levels = LEVELS.map((each) => levelOf(each, marker, each === level ? start : 1));
      this.#definitions.set(reference, levels);
    }
    return { reference, level, instance: marker === 'bullet' ? 0 : ++this.#instances };
  }
}
