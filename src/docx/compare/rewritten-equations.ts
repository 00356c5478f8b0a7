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

const equationsIn = (blocks: Block[]) =>
  piecesIn(blocks).flatMap(({ equation, inserted }) => (equation && !inserted ? equation : []));

/** Gives each equation of a file from LibreOffice the LaTeX of the one in `base` that it was made from. */
export function restoreEquations(blocks: Block[], base: Block[]): void {
  const originals = new Map<string, Equation[]>();
  for (const equation of equationsIn(base).reverse())
    if (!originals.get(outlineOf(equation))?.push(equation)) originals.set(outlineOf(equation), [equation]);
  for (const equation of equationsIn(blocks)) {
    const { latex, display } = originals.get(outlineOf(equation))?.pop() ?? equation;
    Object.assign(equation, { latex, display });
  }
}
