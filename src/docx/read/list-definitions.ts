// Reads Word's list definitions, and finds the place that a paragraph's properties and styles give it in them.

import { isKnownFormat, isWorded } from '../../numbering/formats.js';
import { LEVEL_COUNT, type Level, type Scheme, levelsIn, schemeOf } from '../../numbering/scheme.js';
import { xmlSafe } from '../text.js';
import type { ListPlace } from './model.js';
import type { Warnings } from './warnings.js';
import { type Xml, childOf, childrenOf, findAll, isOn, numberOf, valueOf } from './xml.js';

const MARKERS = new Map([
  ['bullet', 'bullet'],
  ['lowerLetter', 'lower-latin'],
  ['upperLetter', 'upper-latin'],
  ['lowerRoman', 'lower-roman'],
  ['upperRoman', 'upper-roman'],
  ['decimalZero', 'decimal-leading-zero'],
]);

/** One of Word's lists, with its overrides applied to its definition. */
interface List {
  counter: string;
  levels: (Xml | undefined)[];
  scheme: Scheme;
  /** For each level, whether the list overrides its start. */
  restarts: boolean[];
}

const byAttribute = (elements: Xml[], name: string) =>
  new Map(elements.map((element) => [element.attributes[name], element]));

function formatOf(level: Xml): string {
  // A custom format stands in an `mc:AlternateContent`, before its fallback.
  const { val = 'decimal', format = '' } = findAll(level, ['numFmt'])[0]?.attributes ?? {};
  const zeros = val === 'custom' ? /^(0{2,4})1,/.exec(format)?.[1] : undefined;
  return zeros ? `decimalZero${zeros.length + 1}` : val;
}

function levelOf(level: Xml, at: number, start: number | undefined): Partial<Level> {
  const [format, text] = [formatOf(level), xmlSafe(valueOf(level, 'lvlText') ?? `%${at + 1}.`)];
  return {
    // A bullet is a sign of a symbol font, which only that font shows.
    text: format === 'bullet' ? text.replaceAll(' ', '') && '•' : text.replace(/[^\S\u00a0\u3000]/g, ' '),
    format: isKnownFormat(format) ? format : 'decimal',
    start: start ?? numberOf(level, 'start') ?? 0,
    restart: numberOf(level, 'lvlRestart'),
    isLegal: isOn(childOf(level, 'isLgl')),
  };
}

export class ListDefinitions {
  readonly #instances: Map<string | undefined, Xml>;
  readonly #definitions: Map<string | undefined, Xml>;
  readonly #lists = new Map<Xml, List>();
  readonly #isEnglish: boolean;

  constructor(
    numbering: Xml | undefined,
    private readonly styles: Xml | undefined,
    private readonly warnings: Warnings,
  ) {
    this.#instances = byAttribute(childrenOf(numbering, 'num'), 'numId');
    this.#definitions = byAttribute(childrenOf(numbering, 'abstractNum'), 'abstractNumId');
    const defaults = childOf(childOf(childOf(styles, 'docDefaults'), 'rPrDefault'), 'rPr');
    this.#isEnglish = /^en\b/i.test(valueOf(defaults, 'lang') ?? 'en');
  }

  /** `layers` are a paragraph's own properties and then those of its styles, which have the ids `styleIds`. */
  placeOf(layers: (Xml | undefined)[], styleIds: string[]): ListPlace | undefined {
    const places = layers.map((layer) => childOf(layer, 'numPr'));
    const first = (name: string) => places.map((place) => valueOf(place, name)).find(Boolean);
    const instance = first('numId');
    const stated = instance ? this.#instances.get(instance) : undefined;
    if (!instance || !stated) return undefined;
    const { counter, levels, scheme, restarts } = this.#listOf(stated, instance);
    const ofStyle = () =>
      styleIds.map((id) => levels.findIndex((each) => valueOf(each, 'pStyle') === id)).find((at) => at >= 0);
    const level = Math.max(0, Math.min(LEVEL_COUNT - 1, parseInt(first('ilvl') ?? `${ofStyle()}`, 10) || 0));
    const { text, format, start } = scheme[level]!;
    for (const shown of levelsIn(text).map((at) => (levels[at] ? formatOf(levels[at]) : 'decimal')))
      if (!isKnownFormat(shown)) this.warnings.add('numberFormat', shown);
      else if (isWorded(shown) && !this.#isEnglish) this.warnings.add('numberWords');
    const isBlank = !(format === 'none' ? text.replaceAll(`%${level + 1}`, '') : text).trim();
    const marker = !levels[level] ? 'bullet' : isBlank ? 'none' : (MARKERS.get(format) ?? 'decimal');
    return { counter, instance, level, marker, start, restarts: restarts[level]!, scheme };
  }

  /** The XML of the level that a place is on. */
  levelAt({ instance, level }: ListPlace): Xml | undefined {
    return this.#listOf(this.#instances.get(instance)!, instance).levels[level];
  }

  #listOf(list: Xml, instance: string): List {
    const known = this.#lists.get(list);
    if (known) return known;
    const definition = this.#definitionOf(list);
    const byLevel = (elements: Xml[]) =>
      Array.from({ length: LEVEL_COUNT }, (_, at) =>
        elements.find(({ attributes }) => Number(attributes.ilvl) === at),
      );
    const overrides = byLevel(childrenOf(list, 'lvlOverride'));
    const levels = byLevel(childrenOf(definition, 'lvl')).map(
      (own, at) => childOf(overrides[at], 'lvl') ?? own,
    );
    const starts = overrides.map((override) => numberOf(override, 'startOverride'));
    const made = {
      counter: definition ? `definition ${definition.attributes.abstractNumId}` : `list ${instance}`,
      levels,
      scheme: schemeOf(levels.map((level, at) => level && levelOf(level, at, starts[at]))),
      restarts: starts.map((start) => start !== undefined),
    };
    this.#lists.set(list, made);
    return made;
  }

  /** The definition of a list. It may only link to a list style, in which case that style's definition is used. */
  #definitionOf(list: Xml): Xml | undefined {
    const own = (instance: Xml | undefined) => this.#definitions.get(valueOf(instance, 'abstractNumId'));
    const linked = valueOf(own(list), 'numStyleLink');
    const style = linked
      ? this.styles?.children.find(({ attributes }) => attributes.styleId === linked)
      : undefined;
    const place = childOf(childOf(style, 'pPr'), 'numPr');
    return (place && own(this.#instances.get(valueOf(place, 'numId')))) ?? own(list);
  }
}
