// LibreOffice writes every equation anew as it saves a file, and loses fonts, spaces, boxes and alignment on the way.
// That is no change of the colleague's.

import type { Equation } from '../../equations/equation.js';
import type { Block } from '../read/model.js';
import { piecesIn } from './lines.js';

const LOST =
  /\\(?:(?:begin|end|[hv]?phantom)\{[^{}]*\}(?:\{[lcr]+\})?|genfrac\{\}\{\}\{0pt\}|(?:math[a-z]+|text(?:bf|it)?|boldsymbol|operatorname|left|right|middle|(?:no)?limits|underset|binom|boxed|[bx]?cancel|tag|quad|enspace|land|lor|mid)(?![a-z])|[,:;])/g;
/** A function's limit comes back before its name. */
const LIMIT_FUNCTION = /lim|max|min|sup|inf(?!ty)/g;

/** The signs of an equation that LibreOffice keeps. */
function outlineOf({ latex }: Equation): string {
  const signs = latex
    .replace(LOST, '')
    .replace(/\\xrightarrow(\{[^{}]*\})/g, 'to$1')
    .replace(/[\s\\{}_&=|().]/g, '');
  return signs.replace(LIMIT_FUNCTION, '') + signs.match(LIMIT_FUNCTION)?.join();
}

/** LibreOffice adds or drops brackets and signs of equality around these, and drops a bracket that has no partner. */
const UNSTEADY = /\\(?:begin|binom|genfrac|tag|[hv]?phantom)/;
const hasLoneBracket = (latex: string) => latex.split('(').length !== latex.split(')').length;

/** What else LibreOffice keeps of a plain equation: brackets, decimal points, and where a power, a root or a part ends. */
function groupingOf({ latex }: Equation): string {
  const open: (string | undefined)[] = [];
  let closed: string | undefined;
  return latex
    .replace(LOST, '')
    .replace(LIMIT_FUNCTION, '')
    .replace(/\\[{}]|(\^|\\frac|\\sqrt)?\{|\}/g, (sign, owner?: string) => {
      if (sign === '}') {
        closed = open.pop();
        return closed ? '⟧' : '';
      }
      if (owner ?? sign === '{') open.push(owner ?? (closed === '\\frac' ? 'denominator' : undefined));
      closed = undefined;
      return owner ?? '';
    })
    .replace(/[\s\\_&|]|\.(?!\d)|^=|=$/g, '');
}

/** Whether two equations with the same signs also group them alike, as far as a file from LibreOffice can tell. */
const isAlike = (original: Equation, saved: Equation) =>
  UNSTEADY.test(original.latex) ||
  hasLoneBracket(original.latex) ||
  groupingOf(original) === groupingOf(saved);

const equationsIn = (blocks: Block[]) =>
  piecesIn(blocks).flatMap(({ equation, inserted }) => (equation && !inserted ? equation : []));

/** Gives each equation of a file from LibreOffice the LaTeX of the one in `base` that it was made from. */
export function restoreEquations(blocks: Block[], base: Block[]): void {
  const originals = new Map<string, Equation[]>();
  for (const equation of equationsIn(base).reverse())
    if (!originals.get(outlineOf(equation))?.push(equation)) originals.set(outlineOf(equation), [equation]);
  for (const equation of equationsIn(blocks)) {
    const original = originals.get(outlineOf(equation))?.pop();
    if (original && isAlike(original, equation))
      Object.assign(equation, { latex: original.latex, display: original.display });
  }
}
