// Writes one of Word's equations as LaTeX. The result does not depend on how Word has divided the text into runs.

import type { Omml } from './equation.js';
import { type MathRun, joined, latexOfRun } from './latex-runs.js';
import {
  ARROWS,
  BRACES,
  BRACKETS,
  FUNCTIONS,
  LARGE_OPERATORS,
  LIMIT_FUNCTIONS,
  accentOf,
  isIntegral,
} from './signs.js';

const childrenOf = (parent: Omml | undefined, name: string) =>
  parent?.children.filter((child) => child.name === name) ?? [];
const childOf = (parent: Omml | undefined, name: string): Omml | undefined => childrenOf(parent, name)[0];
const valueOf = (element: Omml | undefined) => element?.attributes['m:val'] ?? element?.attributes.val;
const isOn = (element: Omml | undefined) => !!element && !/^(?:0|false|off)$/.test(valueOf(element) ?? '');

const propertyOf = (element: Omml, name: string) =>
  childOf(childOf(element, `${element.name}Pr`), `m:${name}`);
const settingOf = (element: Omml, name: string) => valueOf(propertyOf(element, name));

const isEmptyRun = ({ name, children }: Omml) =>
  /^(?:m:)?r$/.test(name) && !children.some(({ text }) => text);
/** The children that are content, without properties, bookmarks and the like. */
const contentOf = (parent: Omml | undefined) =>
  parent?.children.filter((each) => !each.name.endsWith('Pr') && each.children.length && !isEmptyRun(each)) ??
  [];

function onlyIn(parent: Omml | undefined): Omml | undefined {
  const [first, second] = contentOf(parent);
  return second ? undefined : first;
}

function runOf(element: Omml): MathRun {
  const [own, general] = [childOf(element, 'm:rPr'), childOf(element, 'rPr')];
  const isText = element.name === 'r' || isOn(childOf(own, 'm:nor'));
  const stated = valueOf(childOf(own, 'm:sty'));
  const ofText = ['b', 'i'].filter((name) => isOn(childOf(general, name))).join('');
  const texts = element.children.filter(({ name }) => /^(?:m:t|t|delText)$/.test(name));
  return {
    text: texts.map(({ text }) => text.replace(/[\p{Cc}\u2028\u2029\ufffc\ufdd0-\ufdef]/gu, ' ')).join(''),
    isText,
    script: valueOf(childOf(own, 'm:scr')) ?? 'roman',
    style: isText ? ofText || 'p' : (stated ?? 'i'),
  };
}

/** One sign, or one command with a simple argument. A script can follow it without braces. */
const ATOM = /^(?:[^\\{}'&]|\\[a-zA-Z]+(?:\{[^{}]*\})?)$/u;
const braced = (latex: string) => (ATOM.test(latex) ? latex : `{${latex}}`);

const trimmed = (latex: string) => latex.replace(/^(?:\\ )+|(?<!\\ ?)(?:\\ )+$/g, '');

const environment = (name: string, rows: string[], argument = '') =>
  // A bracket directly after `\\` or after the name would start an optional argument.
  `\\begin{${name}}${argument}${rows.map((row) => row.replace(/^[[*]/, '{}$&')).join(' \\\\ ')}\\end{${name}}`;

const MATRICES = new Map(
  Object.entries({ '()': 'p', '[]': 'b', '{}': 'B', '||': 'v', '∣∣': 'v', '‖‖': 'V', '∥∥': 'V' }),
);
const isFunction = (latex: string, names = FUNCTIONS) => latex[0] === '\\' && names.includes(latex.slice(1));

/** The alignment of each of a matrix's columns, as `l`, `c` or `r`. */
function alignmentOf(matrix: Omml): string {
  const width = childrenOf(matrix, 'm:mr').reduce(
    (most, row) => Math.max(most, childrenOf(row, 'm:e').length),
    0,
  );
  let columns = '';
  for (const group of childrenOf(propertyOf(matrix, 'mcs'), 'm:mc')) {
    const count = Math.min(Math.max(Number(settingOf(group, 'count')) || 1, 1), width - columns.length);
    columns += (/^[lr]/.exec(settingOf(group, 'mcJc') ?? '')?.[0] ?? 'c').repeat(count);
  }
  return columns.padEnd(width, 'c');
}

class LatexWriter {
  constructor(private readonly display: boolean) {}

  /** Word numbers an equation by making it an array, with `#` before the number of each row. */
  whole(math: Omml): string {
    const array = onlyIn(math);
    const rows = array?.name === 'm:eqArr' ? this.#rowsOf(array) : [];
    if (!this.display || !rows.some((row) => row.includes('\\#'))) return this.#all(math);
    const tagged = rows.map((row) =>
      row.replace(/\\#((?:(?!\\#).)*)$/, (_, number: string) => {
        const [, inside] = /^(?:\\left)?\((.*?)(?:\\right)?\)$/.exec(number) ?? [];
        const label = trimmed(inside ?? number);
        const text = /^[\w.-]*$/.test(label)
          ? label
          : (/^\\(?:text|mathrm)\{([^{}]*)\}$/.exec(label)?.[1] ?? `$${label}$`);
        return label && `\\tag${inside === undefined ? '*' : ''}{${text}}`;
      }),
    );
    const isAligned = rows.some((row) => /(?<!\\)&/.test(row));
    return rows.length > 1 || isAligned ? environment(isAligned ? 'align*' : 'gather*', tagged) : tagged[0]!;
  }

  #all(parent: Omml | undefined, isInArray = false): string {
    const items: (MathRun | string)[] = [];
    for (const element of contentOf(parent)) {
      const last = items.at(-1);
      const run = /^(?:m:)?r$/.test(element.name) ? runOf(element) : undefined;
      const goesOn =
        typeof last === 'object' &&
        last.isText === run?.isText &&
        last.script === run.script &&
        last.style === run.style;
      if (goesOn) last.text += run.text;
      else items.push(run ?? this.#structure(element));
    }
    return joined(items.map((item) => (typeof item === 'string' ? item : latexOfRun(item, isInArray))));
  }

  #part(element: Omml, name: string): string {
    return this.#all(childOf(element, `m:${name}`));
  }

  /** What a function or a sum applies to. Without braces, only the next element would count as that. */
  #operand(element: Omml): string {
    const only = onlyIn(childOf(element, 'm:e'));
    const isOne = only && /^m:(?:f|rad|acc|m|sSu\w+)$/.test(only.name) && settingOf(only, 'type') !== 'lin';
    return isOne ? this.#part(element, 'e') : this.#unit(element);
  }

  /** The base of scripts, as one unit. */
  #unit(element: Omml): string {
    const latex = this.#part(element, 'e');
    return onlyIn(childOf(element, 'm:e'))?.name === 'm:d' ? latex : braced(latex);
  }

  #scripts(element: Omml): string {
    const script = (sign: string, name: string) => {
      const latex = isOn(propertyOf(element, `${name}Hide`))
        ? ''
        : this.#part(element, name).replace(
            /^\\begin\{gathered\}((?:(?!gathered).)*)\\end\{gathered\}$/,
            '\\substack{$1}',
          );
      return latex && `${sign}{${/^'+$/.test(latex) ? '\\prime'.repeat(latex.length) : latex}}`;
    };
    return script('_', 'sub') + script('^', 'sup');
  }

  #rowsOf(array: Omml): string[] {
    return childrenOf(array, 'm:e').map((row) => this.#all(row, true));
  }

  #cellsOf(matrix: Omml): string[] {
    return childrenOf(matrix, 'm:mr').map((row) =>
      childrenOf(row, 'm:e')
        .map((cell) => this.#all(cell))
        .join(' & '),
    );
  }

  #structure(element: Omml): string {
    const part = (name: string) => this.#part(element, name);
    const has = (name: string) => isOn(propertyOf(element, name));
    switch (element.name.replace(/^m:/, '')) {
      case 'f': {
        const [type, above, below] = [settingOf(element, 'type'), part('num'), part('den')];
        if (type === 'lin') return joined([braced(above), '/', braced(below)]);
        return `${type === 'noBar' ? '\\genfrac{}{}{0pt}{}' : '\\frac'}{${above}}{${below}}`;
      }
      case 'sSub':
      case 'sSup':
      case 'sSubSup': {
        const [base, scripts] = [this.#unit(element), this.#scripts(element)];
        return (
          base + (scripts && this.display && isFunction(base, LIMIT_FUNCTIONS) ? '\\nolimits' : '') + scripts
        );
      }
      case 'sPre':
        return joined([`{}${this.#scripts(element)}`, this.#unit(element)]);
      case 'rad': {
        const degree = has('degHide') ? '' : part('deg');
        return `\\sqrt${degree && `[${degree.includes(']') ? `{${degree}}` : degree}]`}{${part('e')}}`;
      }
      case 'nary':
        return this.#largeOperator(element);
      case 'func': {
        const name = part('fName').replace(/^\\mathrm(?=\{[a-z]+\})/i, '\\operatorname');
        return joined([name, this.#operand(element)]);
      }
      case 'limLow':
      case 'limUpp':
        return this.#limit(element, element.name === 'm:limLow');
      case 'd':
        return this.#brackets(element);
      case 'acc': {
        const [sign, base] = [settingOf(element, 'chr') || '\u0302', part('e')];
        if (sign === '\u0305') return `\\overline{${base}}`;
        if (sign === '\u033f') return `\\overline{\\overline{${base}}}`;
        const [, , narrow, wide = narrow] = accentOf(sign) ?? [];
        return `${(ATOM.test(base) ? narrow : wide) ?? `\\overset{${signOf(sign)}}`}{${base}}`;
      }
      case 'bar':
        return `\\${settingOf(element, 'pos') === 'top' ? 'over' : 'under'}line{${part('e')}}`;
      case 'groupChr':
        return this.#stretched(element);
      case 'borderBox':
        return this.#bordered(part('e'), has);
      case 'phant': {
        if (!propertyOf(element, 'show') || has('show')) return part('e');
        return `\\${has('zeroWid') ? 'v' : has('zeroAsc') && has('zeroDesc') ? 'h' : ''}phantom{${part('e')}}`;
      }
      case 'm': {
        const [columns, rows] = [alignmentOf(element), this.#cellsOf(element)];
        return /[lr]/.test(columns)
          ? environment('array', rows, `{${columns}}`)
          : environment('matrix', rows);
      }
      case 'eqArr': {
        const rows = this.#rowsOf(element);
        return environment(rows.some((row) => /(?<!\\)&/.test(row)) ? 'aligned' : 'gathered', rows);
      }
      default:
        return this.#all(element);
    }
  }

  #largeOperator(element: Omml): string {
    const [sign, limits] = [settingOf(element, 'chr') || '∫', this.#scripts(element)];
    const isAbove = (settingOf(element, 'limLoc') ?? (isIntegral(sign) ? '' : 'undOvr')) === 'undOvr';
    // Within a line of text, both Word and LaTeX put the limits beside the sign.
    const isUsual = !limits || !this.display || isAbove !== isIntegral(sign);
    const operator = LARGE_OPERATORS.get(sign) ?? `\\mathop{${signOf(sign)}}`;
    return joined([
      operator + (isUsual ? '' : isAbove ? '\\limits' : '\\nolimits') + limits,
      this.#operand(element),
    ]);
  }

  #limit(element: Omml, isBelow: boolean): string {
    const [base, limit] = [this.#part(element, 'e'), this.#part(element, 'lim')];
    const script = `${isBelow ? '_' : '^'}{${limit}}`;
    if (isFunction(base, LIMIT_FUNCTIONS)) return base + (this.display ? '' : '\\limits') + script;
    const isBrace =
      onlyIn(childOf(element, 'm:e')) && base.startsWith(isBelow ? '\\underbrace' : '\\overbrace');
    return isBrace ? base + script : `\\${isBelow ? 'under' : 'over'}set{${limit}}{${base}}`;
  }

  #brackets(element: Omml): string {
    const [open, close] = [settingOf(element, 'begChr') ?? '(', settingOf(element, 'endChr') ?? ')'];
    const parts = childrenOf(element, 'm:e');
    const only = parts.length === 1 ? onlyIn(parts[0]) : undefined;
    if (only?.name === 'm:f' && settingOf(only, 'type') === 'noBar' && open + close === '()')
      return `\\binom{${this.#part(only, 'num')}}{${this.#part(only, 'den')}}`;
    if (only?.name === 'm:m') {
      const [columns, kind] = [alignmentOf(only), MATRICES.get(open + close)];
      if (open === '{' && !close && /^ll?$/.test(columns)) return environment('cases', this.#cellsOf(only));
      if (kind && !/[lr]/.test(columns)) return environment(`${kind}matrix`, this.#cellsOf(only));
    }
    const separator = settingOf(element, 'sepChr') ?? '|';
    const between =
      separator && BRACKETS.has(separator) ? `\\middle${BRACKETS.get(separator)}` : signOf(separator);
    // A sign that LaTeX cannot stretch stands inside an invisible bracket.
    const unstretched = (sign: string) => (BRACKETS.has(sign) ? '' : signOf(sign));
    return joined([
      `\\left${BRACKETS.get(open) ?? '.'}`,
      unstretched(open),
      ...parts.flatMap((part, at) => [at ? between : '', this.#all(part)]),
      unstretched(close),
      `\\right${BRACKETS.get(close) ?? '.'}`,
    ]);
  }

  #stretched(element: Omml): string {
    const [sign, content] = [settingOf(element, 'chr') || '⏟', this.#part(element, 'e')];
    const isAbove = settingOf(element, 'pos') === 'top';
    if (BRACES.has(sign)) return `${BRACES.get(sign)}{${content}}`;
    // `vertJc` says which edge of the whole is on the baseline. If that is the arrow, the content is its label.
    const isLabel = ARROWS.has(sign) && settingOf(element, 'vertJc') === (isAbove ? undefined : 'bot');
    if (isLabel) return ARROWS.get(sign) + (isAbove ? `[{${content}}]{}` : `{${content}}`);
    return `\\${isAbove ? 'over' : 'under'}set{${signOf(sign)}}{${content}}`;
  }

  #bordered(content: string, has: (property: string) => boolean): string {
    const [up, down] = [has('strikeBLTR'), has('strikeTLBR')];
    const [top, bottom, left, right] = ['Top', 'Bot', 'Left', 'Right'].map((side) => !has(`hide${side}`));
    const commands = [
      up && down ? 'xcancel' : up ? 'cancel' : down && 'bcancel',
      !up && !down && (has('strikeH') || has('strikeV')) && 'cancel',
      ...(left || right ? ['boxed'] : [top && 'overline', bottom && 'underline']),
    ];
    return commands.reduce<string>((latex, name) => (name ? `\\${name}{${latex}}` : latex), content);
  }
}

const signOf = (text: string) => latexOfRun({ text, isText: false, script: 'roman', style: 'i' }, false);

/** `math` is an `m:oMath` without tracked changes. */
export const latexOfOmml = (math: Omml, display: boolean): string =>
  trimmed(new LatexWriter(display).whole(math));
