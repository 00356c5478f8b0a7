// Writes MathML as one of Word's equations. It reads what Temml, pandoc and Wikipedia write.

import { cleanMathml, mathElement } from '../html/clean-mathml.js';
import { parseStyle } from '../html/style.js';
import { type HtmlElement, isElement, wordsIn } from '../html/tree.js';
import { fontOf, unstyled } from './alphabets.js';
import type { Omml } from './equation.js';
import { ARROWS, BRACES, BRACKETS, LARGE_OPERATORS, SPACES, accentOf, isIntegral } from './signs.js';

type Settings = Record<string, string | false | undefined>;

const omml = (name: string, children: Omml[] = [], attributes: Omml['attributes'] = {}, text = ''): Omml => ({
  name,
  attributes,
  children,
  text,
});

/** The settings must be in the order of the schema. */
const settingsOf = (settings: Settings) =>
  Object.entries(settings).flatMap(([name, value]) =>
    typeof value === 'string' ? omml(`m:${name}`, [], { 'm:val': value }) : [],
  );

function structure(name: string, settings: Settings, ...parts: [name: string, content: Omml[]][]): Omml {
  const own = settingsOf(settings);
  const children = parts.map(([part, content]) => omml(`m:${part}`, content));
  return omml(`m:${name}`, own.length ? [omml(`m:${name}Pr`, own), ...children] : children);
}

/** What an element inherits. */
interface Look {
  variant?: string;
  /** Six hexadecimal digits. */
  color?: string;
  /** Within a line of text, Word puts the limits of a sum beside it by itself. */
  isInline?: boolean;
  /** Word has a prime either in the line or as a superscript. MathML does not tell which, but `f'` in its LaTeX does. */
  hasApostrophes?: boolean;
}

function run(text: string, { variant, color }: Look, isText = false): Omml {
  const { script = 'roman', style } = variant ? fontOf(variant) : {};
  const own = settingsOf(isText ? { nor: '1' } : { scr: script !== 'roman' && script, sty: style });
  const general = [
    ...['b', 'i'].flatMap((name) => (isText && style?.includes(name) ? omml(name) : [])),
    ...(color ? [omml('color', [], { val: color })] : []),
  ];
  return omml('m:r', [
    ...(own.length ? [omml('m:rPr', own)] : []),
    omml('rPr', [omml('rFonts', [], { ascii: 'Cambria Math', hAnsi: 'Cambria Math' }), ...general]),
    omml('m:t', [], { 'xml:space': 'preserve' }, text),
  ]);
}

const EMPTY = mathElement('mrow', []);
const APPLY = '\u2061';
/** How many sums and functions may each be the operand of the one before. */
const MOST_CHAINED = 20;
const MOST_CELLS = 10_000;

const partsOf = ({ children }: HtmlElement) => children.filter(isElement);
const stylesOf = ({ attributes }: HtmlElement): Partial<Record<string, string>> =>
  parseStyle(attributes.style ?? '');
const textOf = (node: HtmlElement) =>
  wordsIn(node)
    .replace(/[ \t\r\n]+/g, ' ')
    .replace(/^ | $/g, '');
const isSpace = (node: HtmlElement | undefined) => node?.name === 'mspace';
const isGroup = ({ name, attributes }: HtmlElement) =>
  /^(?:mrow|mstyle|mpadded)$/.test(name) &&
  !attributes.mathvariant &&
  !/border|bold/.test(attributes.style ?? '');

/** An element without the groups that hold nothing else. */
function coreOf(node: HtmlElement): HtmlElement {
  const [first, second] = isGroup(node) ? partsOf(node).filter((part) => !isSpace(part)) : [];
  return first && !second ? coreOf(first) : node;
}

const signOf = (node: HtmlElement | undefined) =>
  node && coreOf(node).name === 'mo' ? textOf(node) : undefined;

const NAMED_SPACES = ['veryverythin', 'verythin', 'thin', 'medium', 'thick', 'verythick', 'veryverythick'];
const EMS: Partial<Record<string, number>> = { em: 1, ex: 0.43, pt: 0.1, px: 1 / 16, mu: 1 / 18 };

function widthOf({ attributes: { width = '' } }: HtmlElement): number {
  const named = (NAMED_SPACES.indexOf(width.replace('mathspace', '')) + 1) / 18;
  return named || parseFloat(width) * (EMS[width.slice(-2)] ?? 0) || 0;
}

function spacesOf(width: number): string {
  let spaces = '';
  for (const [size, char] of SPACES) for (; width >= size; width -= size) spaces += char;
  return spaces;
}

/** The children of a row, with each function's name directly before its `APPLY`, and without the space that Temml
 * puts around a function's name or a labelled arrow. Word adds its own. */
function itemsOf(nodes: HtmlElement[]): HtmlElement[] {
  const isName = (node: HtmlElement) =>
    isGroup(node) && signOf(partsOf(node).findLast((part) => !isSpace(part))) === APPLY;
  const isArrow = (node: HtmlElement) =>
    coreOf(node).attributes.accent === 'false' && isSpace(partsOf(node)[0]);
  const items = nodes.flatMap((node) => (isName(node) ? partsOf(node) : isArrow(node) ? coreOf(node) : node));
  const isApply = (at: number) => items[at]?.name === 'mo' && textOf(items[at]) === APPLY;
  return items.filter(
    (node, at) =>
      !isSpace(node) || widthOf(node) > 0.17 || (widthOf(node) > 0 && !isApply(at - 1) && !isApply(at + 2)),
  );
}

/** The base and the scripts of an element that has any, or else the element itself as the base. */
function scriptsOf(node: HtmlElement) {
  const [base = EMPTY, first = EMPTY, second = EMPTY] = partsOf(node);
  const isStacked = /^m(?:under|over)/.test(node.name);
  if (/^m(?:subsup|underover)$/.test(node.name)) return { base, below: first, above: second, isStacked };
  if (/^m(?:sub|under)$/.test(node.name)) return { base, below: first, isStacked };
  return /^m(?:sup|over)$/.test(node.name) ? { base, above: first, isStacked } : { base: node, isStacked };
}

/** Makes brackets of the bars in `|x|`. LibreOffice would draw a bar on its own as “∨”. */
function withPairedBars(items: HtmlElement[]): HtmlElement[] {
  const isBar = ({ name, children }: HtmlElement) => name === 'mi' && children[0] === '|';
  const fence = mathElement('mo', ['|'], { fence: 'true' });
  const result: HtmlElement[] = [];
  let start = -1;
  for (const item of items) {
    const { base } = scriptsOf(item);
    if (start < 0 || !isBar(base)) {
      if (isBar(item)) start = result.length;
      result.push(item);
      continue;
    }
    const inside = result.splice(start).slice(1);
    // Bars that do not simply alternate, as in `||x|-|y||`, stay as they are.
    if (!inside.length || inside.at(-1)!.name === 'mo') return items;
    const pair = mathElement('mrow', [fence, ...inside, fence]);
    result.push(base === item ? pair : { ...item, children: [pair, ...item.children.slice(1)] });
    start = -1;
  }
  return start < 0 ? result : items;
}

function alignmentOf(cell: HtmlElement, column: number, table: HtmlElement): string {
  const ofTable = table.attributes.columnalign?.trim().split(/\s+/) ?? [];
  const stated =
    cell.attributes.columnalign ?? stylesOf(cell)['text-align'] ?? ofTable[column] ?? ofTable.at(-1);
  return /left|right/.exec(stated ?? '')?.[0] ?? 'center';
}

/** Word has none of these signs, so each becomes the sides of a box that come nearest to it. */
const SIDES: Partial<Record<string, string[]>> = {
  actuarial: ['top', 'right'],
  longdiv: ['top', 'left'],
  phasorangle: ['bottom', 'left'],
};

const sidesOf = (notation: string) => notation.split(/\s+/).flatMap((each) => SIDES[each] ?? each);

/** Whether Word cannot draw an element as it is: a table's inner lines, or an enclosure that is no box. */
export function isSimplified(node: HtmlElement): boolean {
  const { name, attributes } = node;
  if (name === 'menclose') return /longdiv|phasorangle|circle|arrow/.test(attributes.notation ?? 'longdiv');
  if (name === 'mtable') return /solid|dashed/.test(`${attributes.columnlines} ${attributes.rowlines}`);
  return name === 'mtd' && /solid|dashed|double/.test(attributes.style ?? '');
}

class OmmlWriter {
  constructor(private readonly look: Look) {}

  row(nodes: HtmlElement[]): Omml[] {
    const waiting = withPairedBars(itemsOf(nodes)).reverse();
    const result: Omml[] = [];
    while (waiting.length) for (const each of this.#next(waiting, 0)) result.push(each);
    return result;
  }

  #of(node: HtmlElement | undefined): Omml[] {
    return node ? this.row([node]) : [];
  }

  /** Takes an element from the end of `waiting`. In Word, a sum or a function also holds the element that follows. */
  #next(waiting: HtmlElement[], depth: number): Omml[] {
    const node = waiting.pop()!;
    const hasOperand = () => {
      const next = waiting.at(-1);
      const sign = next?.name === 'mo' ? textOf(next) : undefined;
      return (
        !!next && !isSpace(next) && depth < MOST_CHAINED && (sign === undefined || LARGE_OPERATORS.has(sign))
      );
    };
    const operand = () => (hasOperand() ? this.#next(waiting, depth + 1) : []);
    const { base, below, above, isStacked } = scriptsOf(coreOf(node));
    const scripts = (): [string, Omml[]][] => [
      ['sub', this.#of(below)],
      ['sup', this.#of(above)],
    ];
    const sign = signOf(base) ?? '';
    if (LARGE_OPERATORS.has(sign)) {
      const settings = {
        chr: sign,
        limLoc: isStacked || (this.look.isInline && !isIntegral(sign)) ? 'undOvr' : 'subSup',
        subHide: !below && '1',
        supHide: !above && '1',
      };
      // Word draws a dotted box for an operand that is missing.
      const content = operand();
      return [
        structure('nary', settings, ...scripts(), ['e', content.length ? content : [run('\u200b', {})]]),
      ];
    }
    if (below && above && !isStacked && isGroup(base) && !base.children.length && hasOperand())
      return [structure('sPre', {}, ...scripts(), ['e', operand()])];
    const own = this.#within(node).#element(node);
    if (waiting.at(-1)?.name !== 'mo' || textOf(waiting.at(-1)!) !== APPLY) return own;
    waiting.pop();
    return hasOperand() ? [structure('func', {}, ['fName', own], ['e', operand()])] : own;
  }

  #within(node: HtmlElement): OmmlWriter {
    const { color, 'font-weight': weight } = stylesOf(node);
    // Temml writes `\pmb` as a style.
    const inherited = weight === 'bold' ? 'bold-italic' : this.look.variant;
    const { mathvariant: variant = inherited, mathcolor = color } = node.attributes;
    return new OmmlWriter({
      ...this.look,
      variant,
      color: /^#([\da-f]{6})$/i.exec(mathcolor ?? '')?.[1] ?? this.look.color,
    });
  }

  #element(node: HtmlElement): Omml[] {
    const [{ name, attributes }, parts] = [node, partsOf(node)];
    switch (name) {
      case 'mi':
      case 'mn':
      case 'mo':
      case 'ms':
      case 'mtext':
        return this.#token(node);
      case 'annotation':
        return [];
      case 'semantics':
        return this.#of(parts[0]);
      case 'mspace':
        return spacesOf(widthOf(node)) ? [run(spacesOf(widthOf(node)), {})] : [];
      case 'mfrac': {
        const type =
          parseFloat(attributes.linethickness ?? '') === 0
            ? 'noBar'
            : attributes.bevelled === 'true' && 'skw';
        return [structure('f', { type }, ['num', this.#of(parts[0])], ['den', this.#of(parts[1])])];
      }
      case 'msqrt':
        return [structure('rad', { degHide: '1' }, ['deg', []], ['e', this.row(parts)])];
      case 'mroot':
        return [structure('rad', {}, ['deg', this.#of(parts[1])], ['e', this.#of(parts[0])])];
      case 'msub':
      case 'msup':
      case 'msubsup': {
        const { base, below, above } = scriptsOf(node);
        const primes =
          this.look.hasApostrophes && above && /^′{1,3}$/.test(textOf(above)) ? textOf(above).length : 0;
        if (primes)
          return [...this.#scripted(this.#of(base), this.#of(below), []), run('′″‴'[primes - 1]!, this.look)];
        return this.#scripted(this.#of(base), this.#of(below), this.#of(above));
      }
      case 'munder':
      case 'mover':
      case 'munderover':
        return this.#stacked(node);
      case 'mmultiscripts':
        return this.#multiscripts(parts);
      case 'mphantom':
        return [structure('phant', { show: '0' }, ['e', this.row(parts)])];
      case 'mtable':
        return [this.#table(node, attributes.displaystyle === 'true')];
      default:
        // This is how Temml writes `\substack`.
        if (attributes.scriptlevel === '1' && parts.length === 1 && parts[0]!.name === 'mtable')
          return [this.#table(parts[0]!, true)];
        return this.#enclosed(node, this.#bracketed(parts) ?? this.row(parts));
    }
  }

  #token(node: HtmlElement): Omml[] {
    const { name } = node;
    const written = textOf(node)
      .replace(/[\u2061-\u2064]|\p{Variation_Selector}/gu, '')
      .replaceAll('\u00a0', ' ');
    const gap = name === 'mo' ? parseFloat(node.attributes.lspace ?? '') : 0;
    // Temml tells `\mid` from a bracket only by the space around it, and Word puts no space around a word such as “mod”.
    const text = name === 'ms' ? `"${written}"` : gap > 0.2 && written === '|' ? '∣' : written;
    const space = gap > 0 && /^[a-z]+$/i.test(text) ? [run(spacesOf(gap), {})] : [];
    // Temml writes a space, and any sign that it does not know, as text.
    const isText = (name === 'mtext' || name === 'ms') && !/^(?: +|[^\p{L}\p{ASCII}])$/u.test(text);
    const isUpright = /\p{L}/u.test(text) && (name !== 'mi' || [...text].length > 1);
    const groups: { text: string; variant?: string }[] = [];
    for (const char of text) {
      const last = groups.at(-1);
      const inherited = isText && char === ' ' ? last?.variant : undefined;
      const {
        letter = char,
        variant = inherited ?? this.look.variant ?? (isUpright ? 'normal' : undefined),
      } = unstyled(char) ?? {};
      if (last && last.variant === variant) last.text += letter;
      else groups.push({ text: letter, variant });
    }
    return [
      ...space,
      ...groups.map(({ text, variant }) => run(text, { ...this.look, variant }, isText)),
      ...space,
    ];
  }

  #scripted(base: Omml[], below: Omml[], above: Omml[]): Omml[] {
    if (!below.length && !above.length) return base;
    const parts = Object.entries({ sub: below, sup: above }).filter(([, content]) => content.length);
    const name = `s${below.length ? 'Sub' : ''}${above.length ? 'Sup' : ''}`;
    return [structure(name, {}, ['e', base.length ? base : [run('\u200b', {})]], ...parts)];
  }

  #multiscripts([base, ...scripts]: HtmlElement[]): Omml[] {
    const divide = scripts.findIndex(({ name }) => name === 'mprescripts');
    const [after, before] =
      divide < 0 ? [scripts, []] : [scripts.slice(0, divide), scripts.slice(divide + 1)];
    const side = (all: HtmlElement[], parity: number) => this.row(all.filter((_, at) => at % 2 === parity));
    const content = this.#scripted(this.#of(base), side(after, 0), side(after, 1));
    if (!before.length) return content;
    return [structure('sPre', {}, ['sub', side(before, 0)], ['sup', side(before, 1)], ['e', content])];
  }

  #stacked(node: HtmlElement): Omml[] {
    const { base, below, above } = scriptsOf(node);
    let content = this.#of(base);
    for (const [script, pos] of [
      [below, 'bot'],
      [above, 'top'],
    ] as const) {
      if (!script) continue;
      const [sign, { attributes }, isAbove] = [signOf(script) ?? '', coreOf(script), pos === 'top'];
      const e: [string, Omml[]] = ['e', content];
      // Temml gives the arrow of `\overset` its spacing, and that of an accent none.
      const accent =
        isAbove && !('lspace' in attributes) && node.attributes.accent !== 'false' && accentOf(sign);
      const isLine =
        /^(?:[_‾¯―]|\u0305|\u0332)$/.test(sign) && (!isAbove || !accent || attributes.stretchy === 'true');
      if (BRACES.has(sign))
        content = [structure('groupChr', { chr: sign, pos, vertJc: isAbove ? 'bot' : 'top' }, e)];
      else if (isLine) content = [structure('bar', { pos }, e)];
      else if (accent) content = [structure('acc', { chr: accent[0] }, e)];
      else {
        // Temml sets the least width of an arrow by a space over or under its label.
        const label = scriptsOf(script);
        const limit = this.#of(isSpace(label.above ?? label.below) ? coreOf(label.base) : script);
        const isArrow =
          ARROWS.has(signOf(base) ?? '') && coreOf(base).attributes.stretchy === 'true' && !(above && below);
        const settings = { chr: signOf(base), pos: !isAbove && 'top', vertJc: isAbove && 'bot' };
        if (isArrow) content = [structure('groupChr', settings, ['e', limit])];
        else if (limit.length) content = [structure(isAbove ? 'limUpp' : 'limLow', {}, e, ['lim', limit])];
      }
    }
    return content;
  }

  /** A row that starts or ends with a bracket that grows. */
  #bracketed(parts: HtmlElement[]): Omml[] | undefined {
    const grows = (node: HtmlElement | undefined) =>
      node?.name === 'mo' &&
      node.attributes.stretchy !== 'false' &&
      !node.attributes.minsize &&
      (BRACKETS.has(textOf(node)) || node.attributes.fence === 'true');
    const isStated = ({ attributes }: HtmlElement) =>
      attributes.fence === 'true' || attributes.stretchy === 'true';
    const [first, last] = [parts[0], parts.at(-1)];
    if (parts.length < 2 || !grows(first)) return undefined;
    // In `(a)+(b)`, the first and the last bracket are no pair.
    const isPair =
      grows(last) && (isStated(first!) || (textOf(first!) !== '' && !parts.slice(1, -1).some(grows)));
    if (!isPair && !(parts.length === 2 && coreOf(last!).name === 'mtable')) return undefined;
    const inside = parts.slice(1, isPair ? -1 : undefined);
    const isMiddle = (node: HtmlElement) =>
      grows(node) && node.attributes.stretchy === 'true' && node.attributes.form === 'infix';
    const separator = signOf(inside.find(isMiddle));
    const groups: HtmlElement[][] = [[]];
    for (const node of inside)
      if (isMiddle(node) && textOf(node) === separator) groups.push([]);
      else groups.at(-1)!.push(node);
    const [begChr, sepChr, endChr] = [textOf(first!), separator, isPair ? textOf(last!) : ''].map((sign) =>
      sign?.replace('∥', '‖').slice(0, 1),
    );
    return [
      structure(
        'd',
        { begChr, sepChr, endChr },
        ...groups.map((group): [string, Omml[]] => ['e', this.row(group)]),
      ),
    ];
  }

  #enclosed(node: HtmlElement, content: Omml[]): Omml[] {
    const styles = stylesOf(node);
    const notation = node.name === 'menclose' ? sidesOf(node.attributes.notation ?? 'longdiv') : [];
    const isBox = !!styles.border || notation.some((each) => /box|circle/.test(each));
    const [top, bottom, left, right] = ['top', 'bottom', 'left', 'right'].map(
      (side) => isBox || notation.includes(side) || !!styles[`border-${side}`],
    );
    const [strikeH, strikeV, strikeBLTR, strikeTLBR] = [
      'horizontal',
      'vertical',
      'updiagonal',
      'downdiagonal',
    ].map((line) => notation.includes(`${line}strike`) && '1');
    const strikes = { strikeH, strikeV, strikeBLTR, strikeTLBR };
    if (notation.includes('radical'))
      return [structure('rad', { degHide: '1' }, ['deg', []], ['e', content])];
    if (!left && !right && !Object.values(strikes).some(Boolean) && !(top && bottom))
      return top || bottom ? [structure('bar', { pos: top ? 'top' : 'bot' }, ['e', content])] : content;
    const hidden: Settings = {
      hideTop: !top && '1',
      hideBot: !bottom && '1',
      hideLeft: !left && '1',
      hideRight: !right && '1',
    };
    return [structure('borderBox', { ...hidden, ...strikes }, ['e', content])];
  }

  /** `hasLines` says that the rows may be lines of equations, and not those of a matrix. */
  #table(table: HtmlElement, hasLines: boolean): Omml {
    // Temml centres numbered rows between two cells of half the width, and the second has the number.
    const isMargin = (cell: HtmlElement) => stylesOf(cell).width === '50%';
    const all = partsOf(table).map((row) => (row.name === 'mtr' ? partsOf(row) : [row]));
    const rows = (all.length ? all : [[]]).map((cells) => cells.filter((cell) => !isMargin(cell)));
    const widest = rows.reduce(
      (most, cells) => (cells.length > most.length ? cells : most),
      [EMPTY].slice(0, 0),
    );
    const columns = widest.map((cell, at) => alignmentOf(cell, at, table));
    const contentOf = (cell: HtmlElement | undefined) =>
      cell?.name === 'mtd' ? this.row(partsOf(cell)) : this.#of(cell);
    const isAligned = columns.length > 1 && columns.every((side, at) => side === (at % 2 ? 'left' : 'right'));
    const numbers = all.map((cells) => cells.findLast((cell) => isMargin(cell) && textOf(cell)));
    const isNumbered = numbers.some(Boolean);
    if (isNumbered || (hasLines && (isAligned || columns.join() === 'center'))) {
      const lines = rows.map((cells, row): [string, Omml[]] => [
        'e',
        [
          ...cells.flatMap((cell, at) => [...(at ? [run('&', {})] : []), ...contentOf(cell)]),
          ...numberOf(numbers[row]),
        ],
      ]);
      return structure('eqArr', { maxDist: isNumbered && '1' }, ...lines);
    }
    const sides = columns.length ? columns : ['center'];
    // Short rows are filled up, unless a few long ones among many would make the file huge.
    const isFilled = rows.length * sides.length <= MOST_CELLS;
    const settings = sides.map((mcJc) => structure('mc', { count: '1', mcJc }));
    return omml('m:m', [
      omml('m:mPr', [...settingsOf({ plcHide: '1' }), omml('m:mcs', settings)]),
      ...rows.map((cells) =>
        omml(
          'm:mr',
          sides
            .slice(0, isFilled ? undefined : cells.length || 1)
            .map((_, at) => omml('m:e', contentOf(cells[at]))),
        ),
      ),
    ]);
  }
}

/** Word moves what follows a `#` in an equation array to the margin. */
function numberOf(cell: HtmlElement | undefined): Omml[] {
  if (!cell) return [];
  const [text, inside] = /^\((.*)\)$|.*/.exec(textOf(cell))!;
  const label = run(inside ?? text, {}, /\p{L}/u.test(text));
  return [run('#', {}), inside === undefined ? label : structure('d', {}, ['e', [label]])];
}

/** The `m:oMath` for a `<math>`. */
export function ommlOf(math: HtmlElement): Omml {
  const writer = new OmmlWriter({
    isInline: math.attributes.display !== 'block',
    hasApostrophes: wordsIn(math).includes("'"),
  });
  return omml('m:oMath', writer.row([mathElement('mrow', cleanMathml(math).children)]));
}
