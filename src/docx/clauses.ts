// Exports numbered headings and clauses as Word's own numbering. Word then counts them, so their labels are not read.

import type { Document, IStylesOptions, XmlComponent } from 'docx';
import { UNLISTED } from '../html/numbering-attributes.js';
import { type HtmlElement, isElement } from '../html/tree.js';
import type { Place } from '../numbering/counter.js';
import { isKnownFormat } from '../numbering/formats.js';
import { placeOfHeading, placeOfList, withStart } from '../numbering/markup.js';
import { type Level, type Scheme, writeScheme } from '../numbering/scheme.js';
import type { ListPlace } from './format.js';
import { LIST_STEP } from './numbering.js';
import { isList, rankOf } from './roles.js';
import { xmlSafe } from './text.js';
import { xmlElement } from './xml-element.js';

/** One of Word's lists. Those of a sequence share its count, and differ from it in their scheme or in a start. */
interface List {
  scheme: Scheme;
  restart?: { level: number; start: number };
}

/** What becomes one of Word's list definitions. */
interface Sequence {
  reference: string;
  scheme: Scheme;
  lists: Map<string, List & { instance: number }>;
  /** The levels that number headings. Their text is not indented. */
  headingLevels: Set<number>;
  /** For some levels, the rank of the heading style that has their numbers. */
  styles: Map<number, number>;
}

/** The private members through which a list definition is added that the `docx` library could not write itself. */
interface Registry {
  abstractNumberingMap: Map<string, XmlComponent>;
  concreteNumberingMap: Map<string, XmlComponent>;
  abstractNumUniqueNumericId(): number;
  concreteNumUniqueNumericId(): number;
}

const property = (name: string, val: string | number) => xmlElement(name, { val });

function indentOf({ headingLevels }: Sequence, level: number): number {
  if (headingLevels.has(level)) return 0;
  return LIST_STEP * (level + 1 - [...headingLevels].filter((each) => each < level).length);
}

function formatOf(format: string): XmlComponent {
  const length = Number(/^decimalZero([3-5])$/.exec(format)?.[1]);
  if (!length) return property('numFmt', isKnownFormat(format) ? format : 'decimal');
  const examples = ['1', '2', '3'].map((digit) => digit.padStart(length, '0'));
  return xmlElement('numFmt', { val: 'custom', format: `${examples.join(', ')}, ...` });
}

function levelOf(sequence: Sequence, { text, format, start, restart, isLegal }: Level, at: number) {
  const [left, rank] = [indentOf(sequence, at), sequence.styles.get(at)];
  return xmlElement('lvl', { ilvl: at }, [
    property('start', start),
    formatOf(format),
    restart !== at && property('lvlRestart', restart),
    !!rank && property('pStyle', `Heading${rank}`),
    isLegal && xmlElement('isLgl'),
    !left && property('suff', 'space'),
    property('lvlText', xmlSafe(text)),
    property('lvlJc', 'left'),
    xmlElement('pPr', {}, [xmlElement('ind', { left, hanging: left && LIST_STEP })]),
  ]);
}

function overridesOf(sequence: Sequence, { scheme, restart }: List): (XmlComponent | false)[] {
  return scheme.map((level, at) => {
    const [restarts, differs] = [
      restart?.level === at,
      JSON.stringify(level) !== JSON.stringify(sequence.scheme[at]),
    ];
    return (
      (restarts || differs) &&
      xmlElement('lvlOverride', { ilvl: at }, [
        restarts && property('startOverride', restart!.start),
        differs && levelOf(sequence, level, at),
      ])
    );
  });
}

/** The numbered headings and clauses of one document. */
export class Clauses {
  readonly #sequences = new Map<string, Sequence>();
  readonly #places = new Map<HtmlElement, { sequence: Sequence; instance: number; level: number }>();
  /** The headings that get the style of each rank. */
  readonly #headings = new Map<number, HtmlElement[]>();

  constructor(root: HtmlElement) {
    this.#find(root, undefined);
    // A numbered style lets a colleague add a numbered heading in Word. It fits if all such headings are alike.
    for (const [rank, headings] of this.#headings) {
      const [first, ...others] = headings.map((heading) => this.#places.get(heading));
      const isAlike = others.every(
        (each) => each?.sequence === first?.sequence && each?.level === first?.level,
      );
      if (first && isAlike && !first.sequence.styles.has(first.level))
        first.sequence.styles.set(first.level, rank);
    }
  }

  /** The place of a heading or an `<li>`, if it has a number of this kind. */
  placeOf(element: HtmlElement): ListPlace | undefined {
    const place = this.#places.get(element);
    if (!place) return undefined;
    const { sequence, instance, level } = place;
    return { reference: sequence.reference, instance, level, indent: indentOf(sequence, level) };
  }

  /** The document's styles, with the numbering of its heading styles added. */
  numbered(styles: IStylesOptions): IStylesOptions {
    const numbered = [...this.#sequences.values()].flatMap(({ reference, styles: ranks }) =>
      Array.from(ranks, ([level, rank]) => {
        const name = `heading${rank}` as 'heading1';
        const style = styles.default?.[name];
        const numbering = { reference, instance: 0, level, custom: true };
        return [name, { ...style, paragraph: { ...style?.paragraph, numbering } }] as const;
      }),
    );
    return { ...styles, default: { ...styles.default, ...Object.fromEntries(numbered) } };
  }

  /**
   * Adds the list definitions to a file. The `docx` library has no `lvlRestart`, and makes each of its lists start
   * again, so that they could not share a count.
   */
  addTo(file: Document): void {
    const registry = file.Numbering as unknown as Registry;
    for (const sequence of this.#sequences.values()) {
      const [{ reference, scheme, lists }, abstractNumId] = [sequence, registry.abstractNumUniqueNumericId()];
      const levels = scheme.map((level, at) => levelOf(sequence, level, at));
      const definition = xmlElement('abstractNum', { abstractNumId }, [
        property('multiLevelType', 'multilevel'),
        ...levels,
      ]);
      registry.abstractNumberingMap.set(reference, definition);
      for (const { instance, ...list } of lists.values()) {
        const numId = registry.concreteNumUniqueNumericId();
        const own = [property('abstractNumId', abstractNumId), ...overridesOf(sequence, list)];
        const element = Object.assign(xmlElement('num', { numId }, own), { reference, instance, numId });
        registry.concreteNumberingMap.set(`${reference}-${instance}`, element);
      }
    }
  }

  /** `outer` is the place of the list that `parent` is, or is an item of. */
  #find(parent: HtmlElement, outer: Place | undefined): void {
    for (const element of parent.children.filter(isElement)) {
      const [{ name, attributes }, rank] = [element, rankOf(element)];
      if (rank) {
        if (!this.#headings.has(rank)) this.#headings.set(rank, []);
        if (!attributes[UNLISTED]) this.#headings.get(rank)!.push(element);
        const place = placeOfHeading(attributes, rank);
        if (place) this.#add(element, place).headingLevels.add(place.level);
      } else if (name === 'li' && parent.name === 'ol' && outer)
        this.#add(element, withStart(outer, attributes));
      this.#find(
        element,
        isList(element) ? placeOfList(attributes, outer) : name === 'li' ? outer : undefined,
      );
    }
  }

  #add(element: HtmlElement, { sequence: name, scheme, level, start }: Place): Sequence {
    let sequence = this.#sequences.get(name);
    if (!sequence) {
      const [reference, lists] = [
        `clauses${this.#sequences.size}`,
        new Map([[writeScheme(scheme), { scheme, instance: 0 }]]),
      ];
      this.#sequences.set(
        name,
        (sequence = { reference, scheme, lists, headingLevels: new Set(), styles: new Map() }),
      );
    }
    const { lists } = sequence;
    // Word applies the start of a list only once, so each restart has a list of its own.
    const key = start === undefined ? writeScheme(scheme) : `\n${lists.size}`;
    if (!lists.has(key))
      lists.set(key, {
        scheme,
        instance: lists.size,
        restart: start === undefined ? undefined : { level, start },
      });
    this.#places.set(element, { sequence, instance: lists.get(key)!.instance, level });
    return sequence;
  }
}
