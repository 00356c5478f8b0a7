// Works out how a run looks. Word applies, in this order: the file's defaults, the table's style, the paragraph's
// style, the character style, and the run's own properties.

import type { Look } from './model.js';
import type { Fonts } from './symbol-fonts.js';
import type { Warnings } from './warnings.js';
import { type Xml, childOf, childrenOf, isOn, isTrue, valueOf } from './xml.js';

export interface Style {
  name: string;
  id: string;
  xml?: Xml;
}

/**
 * The properties that a style switches over instead of setting, so that italic words in an italic paragraph are upright.
 * `bCs` and `iCs` are bold and italic for scripts such as Arabic.
 */
const TOGGLES = ['b', 'bCs', 'i', 'iCs', 'strike', 'caps', 'smallCaps', 'vanish'] as const;
const SWITCHES = new Set<string>([...TOGGLES, 'dstrike', 'u', 'highlight', 'rtl', 'cs']);

/** Run properties, by Word's names. */
export type Stated = Partial<
  Record<(typeof TOGGLES)[number] | 'dstrike' | 'u' | 'highlight' | 'rtl' | 'cs' | 'code', boolean>
> &
  Fonts & { vertAlign?: string };

/** Where a cell is in its table. */
export interface CellPlace {
  /** The table's `tblPr`. */
  table: Xml | undefined;
  row: [index: number, count: number];
  column: [index: number, count: number];
  isHeader: boolean;
}

const CODE = /^(?:html ?(?:code|keyboard|typewriter|sample)|verbatim ?char|source ?text|(?:inline ?)?code)$/;
const LINK = /^(?:(?:followed)?hyperlink|(?:visited )?internet ?link)$/;
/** The bits of a `tblLook`'s `val`, which older files have in place of its attributes. */
const TABLE_OPTIONS = { firstRow: 5, lastRow: 6, firstColumn: 7, lastColumn: 8, noHBand: 9, noVBand: 10 };

function statedIn(properties: Xml | undefined, stated: Stated = {}): Stated {
  for (const property of properties?.children ?? []) {
    const { name, attributes } = property;
    if (SWITCHES.has(name)) Object.assign(stated, { [name]: isOn(property) });
    else if (name === 'vertAlign') stated.vertAlign = attributes.val;
    else if (name === 'rFonts')
      for (const slot of ['ascii', 'hAnsi'] as const) {
        // A theme's font overrules the named one, and is never a symbol font.
        const font = attributes[`${slot}Theme`] ? '' : attributes[slot];
        if (font !== undefined) stated[slot] = font;
      }
  }
  return stated;
}

const isFilled = ({ attributes }: Xml) => !/^(?:auto|ffffff|)$/i.test(attributes.fill ?? '');

/** Whether the properties of a run, a paragraph or a cell give it a colour. */
export const isColoured = (properties: Xml | undefined) =>
  !!properties?.children.some((property) =>
    property.name === 'color'
      ? !/^(?:auto|000000)$/.test(property.attributes.val ?? '')
      : property.name === 'shd' && isFilled(property),
  );

/** Word sets every equation in a font such as Cambria Math, which is no choice of the writer's. */
const isDecoration = (property: Xml) =>
  property.name === 'rFonts'
    ? !!property.attributes.ascii && !property.attributes.ascii.endsWith(' Math')
    : /^(?:sz|em|bdr|outline|shadow|emboss|imprint)$/.test(property.name) && isOn(property);

/** Whether one of the boxes under Word's "Table Style Options" is ticked. */
export function hasTableOption(table: Xml | undefined, option: keyof typeof TABLE_OPTIONS): boolean {
  const { [option]: stated, val = '0' } = childOf(table, 'tblLook')?.attributes ?? {};
  return stated ? isTrue(stated) : !!((parseInt(val, 16) >> TABLE_OPTIONS[option]) & 1);
}

/** The parts of a table style that apply to a cell, weakest first. */
function regionsOf({ table, row, column }: CellPlace, style: Xml | undefined): (string | false)[] {
  const has = (option: keyof typeof TABLE_OPTIONS) => hasTableOption(table, option);
  const [top, bottom] = [has('firstRow') && !row[0], has('lastRow') && row[0] === row[1] - 1];
  const [left, right] = [has('firstColumn') && !column[0], has('lastColumn') && column[0] === column[1] - 1];
  const band = (index: number, hasFirst: boolean, size: string) => {
    const width = Number(valueOf(table, size) ?? valueOf(childOf(style, 'tblPr'), size)) || 1;
    return 1 + (Math.floor((index - Number(hasFirst)) / width) % 2);
  };
  return [
    'wholeTable',
    !has('noVBand') &&
      !left &&
      !right &&
      `band${band(column[0], has('firstColumn'), 'tblStyleColBandSize')}Vert`,
    !has('noHBand') && !top && !bottom && `band${band(row[0], has('firstRow'), 'tblStyleRowBandSize')}Horz`,
    left && 'firstCol',
    right && 'lastCol',
    top && 'firstRow',
    bottom && 'lastRow',
    (top || bottom) && (left || right) && `${top ? 'n' : 's'}${left ? 'w' : 'e'}Cell`,
  ];
}

const NOT_BOLD: Stated = { b: undefined, bCs: undefined };
const NOT_ITALIC: Stated = { i: undefined, iCs: undefined };

/** The looks of the runs of one file. */
export class Looks {
  readonly #defaults: Stated;
  /** For each type of style, the id of the one that applies where none is named. */
  readonly #defaultStyles = new Map<string | undefined, string | undefined>();
  readonly #ofStyles = new Map<string, Stated>();

  constructor(
    styles: Xml | undefined,
    private readonly chainOf: (id: string | undefined) => Style[],
    private readonly warnings: Warnings,
  ) {
    this.#defaults = statedIn(childOf(childOf(childOf(styles, 'docDefaults'), 'rPrDefault'), 'rPr'));
    for (const { attributes } of childrenOf(styles, 'style'))
      if (isTrue(attributes.default)) this.#defaultStyles.set(attributes.type, attributes.styleId);
  }

  /** What the paragraphs of a cell inherit from the table's style. */
  inCell(place: CellPlace): Stated {
    const chain = this.#chainFor('table', valueOf(place.table, 'tblStyle'));
    const stated: Stated = {};
    for (const { xml } of chain) statedIn(childOf(xml, 'rPr'), stated);
    const parts = chain.flatMap(({ xml }) => childrenOf(xml, 'tblStylePr'));
    for (const region of parts.length ? regionsOf(place, chain.at(-1)!.xml) : [])
      for (const part of parts) if (part.attributes.type === region) statedIn(childOf(part, 'rPr'), stated);
    // A `<th>` is bold by itself.
    return this.#under(this.#defaults, place.isHeader ? { ...stated, ...NOT_BOLD } : stated);
  }

  /**
   * What the runs of a paragraph inherit. With `hasOwnElement`, as for a heading or a quote, the style's bold, italic
   * and colour are only how Word draws that element, and are left to the page's own styles.
   */
  inParagraph(properties: Xml | undefined, hasOwnElement: boolean, cell = this.#defaults): Stated {
    const id = valueOf(properties, 'pStyle');
    const key = `paragraph ${hasOwnElement} ${id}`;
    if (!this.#ofStyles.has(key)) {
      const chain = this.#chainFor('paragraph', id);
      const stated = chain.reduce<Stated>((all, { xml }) => statedIn(childOf(xml, 'rPr'), all), {});
      const hasColour = ({ xml }: Style) =>
        isColoured(childOf(xml, 'rPr')) || isColoured(childOf(xml, 'pPr'));
      if (!hasOwnElement && !stated.vanish && chain.some(hasColour)) this.warnings.add('formatting');
      this.#ofStyles.set(key, hasOwnElement ? { ...stated, ...NOT_BOLD, ...NOT_ITALIC } : stated);
    }
    if (isColoured(properties)) this.warnings.add('formatting');
    return this.#under(cell, this.#ofStyles.get(key)!);
  }

  /** The look of a run with these properties, in a paragraph that gives it `inherited`. */
  of(properties: Xml | undefined, linkHref: string | undefined, inherited?: Stated): Look {
    const stated = this.#ofRun(properties, inherited);
    const isComplex = stated.rtl || stated.cs;
    const look: Look = {
      bold: isComplex ? (stated.bCs ?? stated.b) : stated.b,
      italic: isComplex ? (stated.iCs ?? stated.i) : stated.i,
      underline: stated.u,
      strikethrough: stated.strike || stated.dstrike,
      code: stated.code,
      subscript: stated.vertAlign === 'subscript',
      superscript: stated.vertAlign === 'superscript',
      highlight: stated.highlight,
      capitals: stated.caps ? 'all' : stated.smallCaps ? 'small' : undefined,
    };
    if (!linkHref) {
      if (isColoured(properties) || properties?.children.some(isDecoration)) this.warnings.add('formatting');
      return look;
    }
    // A link that is coloured and underlined directly just has the usual look of a link, so the underline is
    // dropped.
    if (childOf(properties, 'color')) look.underline = false;
    // A run can have only one style, so our export marks code within a link by its font.
    if (childOf(properties, 'rFonts')?.attributes.ascii === 'Courier New') look.code = true;
    look.linkHref = linkHref;
    return look;
  }

  fontsOf(properties: Xml | undefined, inherited?: Stated): Fonts {
    return this.#ofRun(properties, inherited);
  }

  /** Whether a run, or a paragraph's mark, is hidden text. */
  isHidden(properties: Xml | undefined, inherited = this.#defaults): boolean {
    return (
      isOn(childOf(properties, 'vanish')) ??
      !!this.#toggled('vanish', inherited, this.#ofCharacters(properties))
    );
  }

  isLinkStyled(properties: Xml | undefined): boolean {
    return this.chainOf(valueOf(properties, 'rStyle')).some(({ name }) => LINK.test(name));
  }

  /** A style and those that it is based on, the most basic first. Word uses the default for one that is not defined. */
  #chainFor(type: string, id: string | undefined): Style[] {
    const chain = this.chainOf(id);
    return (chain[0]?.xml ? chain : [...chain, ...this.chainOf(this.#defaultStyles.get(type))]).toReversed();
  }

  #ofRun(properties: Xml | undefined, inherited = this.#defaults): Stated {
    return statedIn(properties, this.#under(inherited, this.#ofCharacters(properties)));
  }

  #ofCharacters(properties: Xml | undefined): Stated {
    const id = valueOf(properties, 'rStyle');
    const key = `character ${id}`;
    if (!this.#ofStyles.has(key)) {
      const [stated, chain] = [{} as Stated, this.#chainFor('character', id)];
      for (const { name, xml } of chain) {
        if (CODE.test(name)) stated.code = true;
        if (name === 'strong') stated.b = true;
        if (name === 'emphasis') stated.i = true;
        if (!LINK.test(name)) statedIn(childOf(xml, 'rPr'), stated);
      }
      const hasColour = ({ name, xml }: Style) => !LINK.test(name) && isColoured(childOf(xml, 'rPr'));
      if (!stated.code && !stated.vanish && chain.some(hasColour)) this.warnings.add('formatting');
      this.#ofStyles.set(key, stated);
    }
    return this.#ofStyles.get(key)!;
  }

  /** A style switches a toggle over if it differs from the file's default, and otherwise leaves it. */
  #toggled(name: (typeof TOGGLES)[number], outer: Stated, style: Stated): boolean | undefined {
    const isSwitched = style[name] !== undefined && style[name] !== !!this.#defaults[name];
    return isSwitched ? !outer[name] : outer[name];
  }

  /** The properties once a style is applied on top of `outer`. */
  #under(outer: Stated, style: Stated): Stated {
    const stated = { ...outer, ...style };
    for (const name of TOGGLES) if (name in style) stated[name] = this.#toggled(name, outer, style);
    return stated;
  }
}
