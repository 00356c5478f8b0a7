// Resolves Word's styles and list definitions to the formatting of runs and the types of paragraphs.

import { LINE_COLOR } from '../suggestion-tags.js';
import { ListDefinitions } from './list-definitions.js';
import { Looks, type Style, hasTableOption } from './looks.js';
import type { ParagraphRole } from './model.js';
import type { Warnings } from './warnings.js';
import { type Xml, childOf, childrenOf, isOn, numberOf, valueOf } from './xml.js';

/** How many `basedOn` steps are followed. The limit also ends a chain of styles that are based on each other. */
const LONGEST_CHAIN = 20;

/**
 * The names of heading styles. Word stores the English name in every language, but other programs store the
 * translated name.
 */
const HEADING =
  /^(?:heading|[üu]?berschrift|titre|t[íi]?tulo|titolo|kop|rubrik|overskrift|otsikko|nag[łl]?[óo]?wek|nadpis|заголовок|标题|標題|見出し|제목) ?([1-9])$/;
const QUOTE = /^(?:(?:intense |block ?)?quot(?:e|ation)s?|block ?text)$/;
const CODE_BLOCK = /^(?:html ?preformatted|source ?code|preformatted ?text|code(?: ?block)?)$/;

const byAttribute = (elements: Xml[], name: string) =>
  new Map(elements.map((element) => [element.attributes[name], element]));

/** The styles and list definitions of one file. */
export class Styles {
  readonly #styles: Map<string | undefined, Xml>;
  readonly #lists: ListDefinitions;
  readonly #chains = new Map<string, Style[]>();
  readonly looks: Looks;

  constructor(
    styles: Xml | undefined,
    numbering: Xml | undefined,
    private readonly warnings: Warnings,
  ) {
    this.#styles = byAttribute(childrenOf(styles, 'style'), 'styleId');
    this.#lists = new ListDefinitions(numbering, styles, warnings);
    this.looks = new Looks(styles, (id) => this.#chainOf(id), warnings);
  }

  /** The type and layout of a paragraph, from its own properties and then from its style. */
  roleOf(properties: Xml | undefined): ParagraphRole {
    const chain = this.#chainOf(valueOf(properties, 'pStyle'));
    const layers = [properties, ...chain.map(({ xml }) => childOf(xml, 'pPr'))];
    const stated = (name: string) =>
      childOf(
        layers.find((layer) => childOf(layer, name)),
        name,
      );
    const isNamed = (pattern: RegExp) => chain.some(({ name }) => pattern.test(name));
    const [heading, ids] = [headingOf(chain, properties), chain.map(({ id }) => id)];
    const place = this.#lists.placeOf(layers, ids);
    const list = heading || place?.marker === 'none' ? undefined : place;
    const [rtl, side] = [isOn(stated('bidi')), stated('jc')?.attributes.val];
    const code = isNamed(CODE_BLOCK);
    const indent = childOf(properties, 'ind')?.attributes;
    return {
      heading,
      isTitle: heading === 1 && isNamed(/^title$/),
      list,
      counted: list ? undefined : place,
      continues:
        !list &&
        !heading &&
        (isNamed(/^list (?:paragraph|continue)/) || Number(indent?.left ?? indent?.start) >= 500),
      quoted: isNamed(QUOTE) || childOf(childOf(properties, 'pBdr'), 'left')?.attributes.color === LINE_COLOR,
      code,
      isTight:
        code &&
        (isOn(stated('contextualSpacing')) ||
          layers.some((layer) => childOf(layer, 'spacing')?.attributes.after === '0')),
      caption: isNamed(/^(?:image |table )?caption$/),
      ruled: isOn(childOf(childOf(properties, 'pBdr'), 'bottom')),
      align: side === 'center' ? side : (side === 'right' || side === 'end') && !rtl ? 'right' : undefined,
      rtl,
    };
  }

  /** The bullet of a paragraph in a bulleted list, with its font. */
  bulletOf(properties: Xml | undefined): { text: string; fonts: Xml['attributes'] | undefined } | undefined {
    const place = this.roleOf(properties).list;
    if (place?.marker !== 'bullet') return undefined;
    const level = this.#lists.levelAt(place);
    return {
      text: valueOf(level, 'lvlText') ?? '',
      fonts: childOf(childOf(level, 'rPr'), 'rFonts')?.attributes,
    };
  }

  /** Whether a table has "Header Row" ticked, and a style that gives the first row its own formatting. */
  showsHeader(properties: Xml | undefined): boolean {
    const isTicked = hasTableOption(properties, 'firstRow');
    const isForHeader = ({ attributes }: Xml) => attributes.type === 'firstRow';
    const chain = this.#chainOf(valueOf(properties, 'tblStyle'));
    return isTicked && chain.some(({ xml }) => childrenOf(xml, 'tblStylePr').some(isForHeader));
  }

  /**
   * A style, followed by the styles that it is based on. For a style that the file does not define, the id serves as
   * the name.
   */
  #chainOf(first: string | undefined): Style[] {
    if (!first) return [];
    if (!this.#chains.has(first)) {
      const chain: Style[] = [];
      for (let id: string | undefined = first; id && chain.length < LONGEST_CHAIN;) {
        const xml = this.#styles.get(id);
        chain.push({ id, name: (valueOf(xml, 'name') ?? id).toLowerCase(), xml });
        id = valueOf(xml, 'basedOn');
      }
      this.#chains.set(first, chain);
    }
    return this.#chains.get(first)!;
  }
}

function headingOf(chain: Style[], properties: Xml | undefined): number | undefined {
  const levelIn = (layer: Xml | undefined) => (numberOf(layer, 'outlineLvl') ?? NaN) + 1;
  const levels = chain.flatMap(({ name, xml }) => [
    name === 'title' ? 1 : name === 'subtitle' ? Infinity : Number(HEADING.exec(name)?.[1]),
    levelIn(childOf(xml, 'pPr')),
  ]);
  // The tenth outline level is Word's "body text", and so is not a heading.
  const level = [...levels, levelIn(properties)].find((each) => each > 0);
  return level && level < 10 ? Math.min(level, 6) : undefined;
}
