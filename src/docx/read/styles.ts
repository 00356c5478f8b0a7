import { LINE_COLOR } from '../tags.js';
import type { ListPlace, Look, Role } from './model.js';
import type { Warnings } from './warnings.js';
import { type Xml, childOf, childrenOf, isOn, isTrue, numberOf, valueOf } from './xml.js';

const LONGEST_CHAIN = 20;
const DEEPEST_LEVEL = 8;

/** Word stores the English names in every language. Other programs store what their users see. */
const HEADING =
  /^(?:heading|[üu]?berschrift|titre|t[íi]?tulo|titolo|kop|rubrik|overskrift|otsikko|nag[łl]?[óo]?wek|nadpis|заголовок|标题|標題|見出し|제목) ?([1-9])$/;
const QUOTE = /^(?:(?:intense |block ?)?quot(?:e|ation)s?|block ?text)$/;
const CODE_BLOCK = /^(?:html ?preformatted|source ?code|preformatted ?text|code(?: ?block)?)$/;
const CODE = /^(?:html ?(?:code|keyboard|typewriter|sample)|verbatim ?char|source ?text|(?:inline ?)?code)$/;
const LINK = /^(?:(?:followed)?hyperlink|(?:visited )?internet ?link)$/;

const FLAGS = new Map<string, keyof Look>([
  ['b', 'bold'],
  ['i', 'italic'],
  ['u', 'underline'],
  ['strike', 'strikethrough'],
  ['dstrike', 'strikethrough'],
  ['highlight', 'highlight'],
]);

const MARKERS = new Map([
  ['bullet', 'bullet'],
  ['lowerLetter', 'lower-latin'],
  ['upperLetter', 'upper-latin'],
  ['lowerRoman', 'lower-roman'],
  ['upperRoman', 'upper-roman'],
  ['decimalZero', 'decimal-leading-zero'],
]);

interface Style {
  name: string;
  id: string;
  xml?: Xml;
}

interface RunLook extends Look {
  isHidden?: boolean;
}

const byAttribute = (elements: Xml[], name: string) =>
  new Map(elements.map((element) => [element.attributes[name], element]));

/** What a file's styles and list definitions make of the properties of its paragraphs and runs. */
export class Styles {
  readonly #styles: Map<string | undefined, Xml>;
  readonly #instances: Map<string | undefined, Xml>;
  readonly #definitions: Map<string | undefined, Xml>;
  readonly #chains = new Map<string, Style[]>();
  readonly #characterLooks = new Map<string, RunLook>();

  constructor(
    styles: Xml | undefined,
    numbering: Xml | undefined,
    private readonly warnings: Warnings,
  ) {
    this.#styles = byAttribute(childrenOf(styles, 'style'), 'styleId');
    this.#instances = byAttribute(childrenOf(numbering, 'num'), 'numId');
    this.#definitions = byAttribute(childrenOf(numbering, 'abstractNum'), 'abstractNumId');
  }

  lookOf(properties: Xml | undefined, linkHref: string | undefined): RunLook {
    const look: RunLook = { ...this.#characterLook(valueOf(properties, 'rStyle')) };
    if (this.#apply(properties, look) && !linkHref) this.warnings.add('formatting');
    if (!linkHref) return look;
    // Blue and underlined by hand is only how a link looks.
    if (childOf(properties, 'color')) look.underline = false;
    // A run has one style, so code in a link is told by its font.
    if (childOf(properties, 'rFonts')?.attributes.ascii === 'Courier New') look.code = true;
    look.linkHref = linkHref;
    return look;
  }

  roleOf(properties: Xml | undefined): Role {
    const chain = this.#chainOf(valueOf(properties, 'pStyle'));
    const layers = [properties, ...chain.map(({ xml }) => childOf(xml, 'pPr'))];
    const stated = (name: string) =>
      childOf(
        layers.find((layer) => childOf(layer, name)),
        name,
      );
    const isNamed = (pattern: RegExp) => chain.some(({ name }) => pattern.test(name));
    const [heading, list] = [headingOf(chain, properties), this.#listOf(layers, chain)];
    if (heading && list) this.warnings.add('headingNumber');
    const [rtl, side] = [isOn(stated('bidi')), stated('jc')?.attributes.val];
    const code = isNamed(CODE_BLOCK);
    const indent = childOf(properties, 'ind')?.attributes;
    return {
      heading,
      list: heading ? undefined : list,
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

  isLinkStyled(properties: Xml | undefined): boolean {
    return this.#chainOf(valueOf(properties, 'rStyle')).some(({ name }) => LINK.test(name));
  }

  /** Whether a table's style sets its first row apart. */
  showsHeader(properties: Xml | undefined): boolean {
    const { firstRow, val = '0' } = childOf(properties, 'tblLook')?.attributes ?? {};
    const isTicked = firstRow ? isTrue(firstRow) : (parseInt(val, 16) & 0x20) > 0;
    const isForHeader = ({ attributes }: Xml) => attributes.type === 'firstRow';
    const chain = this.#chainOf(valueOf(properties, 'tblStyle'));
    return isTicked && chain.some(({ xml }) => childrenOf(xml, 'tblStylePr').some(isForHeader));
  }

  /** Returns whether the properties also ask for a font, a size or a colour. */
  #apply(properties: Xml | undefined, look: RunLook): boolean {
    let isDecorated = false;
    for (const property of properties?.children ?? []) {
      const { name, attributes } = property;
      const flag = FLAGS.get(name);
      if (flag && (name !== 'dstrike' || isOn(property))) Object.assign(look, { [flag]: isOn(property) });
      else if (name === 'vanish') look.isHidden = isOn(property);
      else if (name === 'vertAlign')
        [look.subscript, look.superscript] = [
          attributes.val === 'subscript',
          attributes.val === 'superscript',
        ];
      else if (name === 'color') isDecorated ||= !/^(?:auto|000000)$/.test(attributes.val ?? '');
      else if (name === 'sz' || (name === 'rFonts' && attributes.ascii)) isDecorated = true;
    }
    return isDecorated;
  }

  #characterLook(id: string | undefined): RunLook | undefined {
    if (!id) return undefined;
    if (!this.#characterLooks.has(id)) {
      const look: RunLook = {};
      for (const { name, xml } of this.#chainOf(id).toReversed()) {
        if (!LINK.test(name)) this.#apply(childOf(xml, 'rPr'), look);
        if (CODE.test(name)) look.code = true;
        if (name === 'strong') look.bold = true;
        if (name === 'emphasis') look.italic = true;
      }
      this.#characterLooks.set(id, look);
    }
    return this.#characterLooks.get(id);
  }

  /** A style and those that it is based on. One that is not defined goes by its id. */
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

  #listOf(layers: (Xml | undefined)[], chain: Style[]): ListPlace | undefined {
    const places = layers.map((layer) => childOf(layer, 'numPr'));
    const first = (name: string) => places.map((place) => valueOf(place, name)).find(Boolean);
    const instance = first('numId');
    const list = instance ? this.#instances.get(instance) : undefined;
    if (!instance || !list) return undefined;
    const definition = this.#definitionOf(list);
    const levels = childrenOf(definition, 'lvl');
    const ofStyle = chain[0] && levels.find((each) => valueOf(each, 'pStyle') === chain[0]!.id);
    const stated = parseInt(first('ilvl') ?? ofStyle?.attributes.ilvl ?? '', 10) || 0;
    const level = Math.max(0, Math.min(DEEPEST_LEVEL, stated));
    const isOfLevel = ({ attributes }: Xml) => Number(attributes.ilvl) === level;
    const override = childrenOf(list, 'lvlOverride').find(isOfLevel);
    const own = childOf(override, 'lvl') ?? levels.find(isOfLevel);
    const [format = 'decimal', text = '%1.'] = [valueOf(own, 'numFmt'), valueOf(own, 'lvlText')];
    if (format === 'none' || (format === 'bullet' && !text.replaceAll(' ', ''))) return undefined;
    if (format !== 'bullet' && !/^\(?%\d[.)]?$/.test(text)) this.warnings.add('numbering');
    const restart = numberOf(override, 'startOverride');
    return {
      counter: definition?.attributes.abstractNumId ?? instance,
      instance,
      level,
      marker: own ? (MARKERS.get(format) ?? 'decimal') : 'bullet',
      start: restart ?? numberOf(own, 'start') ?? 1,
      restarts: restart !== undefined,
    };
  }

  /** A definition may only point to a list style, which has the real one. */
  #definitionOf(list: Xml): Xml | undefined {
    const own = (instance: Xml | undefined) => this.#definitions.get(valueOf(instance, 'abstractNumId'));
    const linked = valueOf(own(list), 'numStyleLink');
    const place = linked ? childOf(childOf(this.#styles.get(linked), 'pPr'), 'numPr') : undefined;
    return (place && own(this.#instances.get(valueOf(place, 'numId')))) ?? own(list);
  }
}

function headingOf(chain: Style[], properties: Xml | undefined): number | undefined {
  const levelIn = (layer: Xml | undefined) => (numberOf(layer, 'outlineLvl') ?? NaN) + 1;
  const levels = chain.flatMap(({ name, xml }) => [
    name === 'title' ? 1 : name === 'subtitle' ? Infinity : Number(HEADING.exec(name)?.[1]),
    levelIn(childOf(xml, 'pPr')),
  ]);
  // The tenth level is body text.
  const level = [...levels, levelIn(properties)].find((each) => each > 0);
  return level && level < 10 ? Math.min(level, 6) : undefined;
}
