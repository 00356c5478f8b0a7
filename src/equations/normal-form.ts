import { parseMathml } from '../html/clean-mathml.js';
import { latexOfOmml } from './from-omml.js';
import { ommlOf } from './to-omml.js';
import { typeset } from './typeset.js';

/** LaTeX that gives the same equation as some MathML. */
export const latexOfMathml = (mathml: string, display: boolean) =>
  latexOfOmml(ommlOf(parseMathml(mathml)), display);

/** A text with each `$…$` as it comes back from Word, so that `$x^2$` and `$x^{2}$` can be told to be the same. */
export const withNormalEquations = (text: string) =>
  text.replace(/(\$\$?)((?:\\.|[^$\\])+)\1/g, (_all, fence: string, latex: string) => {
    const display = fence.length > 1;
    return fence + latexOfMathml(typeset({ latex, display }).mathml, display) + fence;
  });
