// Turns LaTeX into the MathML that is stored. This is the only file that loads Temml.

import temml from 'temml';
import { cleanMathml, mathElement, parseMathml, writeMathml } from '../html/clean-mathml.js';
import { MATHML, STROKES } from '../html/policy/mathml.js';
import { type HtmlNode, isElement } from '../html/tree.js';
import type { Equation } from './equation.js';

const MOST_CHARACTERS = 10_000;
const MOST_LEVELS = 40;

/** Why some LaTeX cannot be typeset. The `detail` of a syntax error is Temml's own message, in English. */
export interface Problem {
  code: 'syntax' | 'definition' | 'tooLarge';
  detail: string;
}

/** Temml counts a macro's expansions but not their size, so a few defined commands could fill the memory. */
const DEFINITION = /^\\(?:[gex]?def|(?:future|global)?let|(?:new|renew|provide)command)$/;

/** Whether a short text could give a huge result, in one of the ways that Temml sets no limit to. */
function mayExplode(latex: string): boolean {
  const count = (pattern: RegExp) => latex.match(pattern)?.length ?? 0;
  // These commands write their argument twice, so nesting them doubles it each time.
  const copies = 2 ** count(/\\(?:(?:math)?llap|equilibrium(?:Left|Right))/g);
  // Each row of a matrix is filled up to the length of the longest.
  const cells = count(/&/g) * count(/\\(?:\\|cr|newline)/g);
  const hasManyColumns = /align(?:ed)?at\*?\s*\}(?!\s*\{\s*\d\d?\s*\})/.test(
    latex.replace(/\\end\s*\{[^{}]*\}/g, ''),
  );
  return copies * (latex.length + cells) > 4 * MOST_CHARACTERS || hasManyColumns;
}

function refusalOf(latex: string): Problem | undefined {
  const tooLarge: Problem = { code: 'tooLarge', detail: '' };
  if (latex.length > MOST_CHARACTERS || mayExplode(latex)) return tooLarge;
  let depth = 0;
  for (const [token] of latex.matchAll(/\\(?:[a-z]+|[^])|[{}]/gi)) {
    if (DEFINITION.test(token)) return { code: 'definition', detail: token };
    if (token === '}') depth = Math.max(0, depth - 1);
    if (token === '{' && ++depth > MOST_LEVELS) return tooLarge;
  }
  return undefined;
}

const LINE = '0.065em solid';
/** Temml draws these with its style sheet, which a published page does not have. */
const STYLES: Partial<Record<string, string>> = {
  'tml-overline': `padding-top:0.1em;border-top:${LINE};`,
  'tml-underline': `padding-bottom:0.1em;border-bottom:${LINE};`,
  'tml-fbox': 'padding:3pt;border:1px solid;',
  'tml-left': 'text-align:-webkit-left;',
  'tml-right': 'text-align:-webkit-right;',
};

/** Says with attributes and inline styles what Temml says with classes. */
function selfContained(node: HtmlNode): HtmlNode {
  if (!isElement(node)) return node;
  const { class: classes = '', style = '', ...attributes } = node.attributes;
  const own = classes.split(' ').flatMap((each) => STYLES[each] ?? []);
  const side = /\btml-(left|right)\b/.exec(classes)?.[1];
  if (side) attributes.columnalign = side;
  // Firefox would draw the line of an `<menclose>` beside the border.
  const isBordered = node.name === 'menclose' && own.length > 0;
  if (isBordered) delete attributes.notation;
  const strokes = Object.entries(STROKES).filter(([name]) => attributes.notation?.includes(name));
  if (strokes.length) own.push(`background-image:${strokes.map(([, stroke]) => stroke).join()};`);
  return mathElement(isBordered ? 'mrow' : node.name, node.children.map(selfContained), {
    ...attributes,
    style: own.join('') + style,
  });
}

function contentOf({ latex, display }: Equation): HtmlNode[] | Problem {
  try {
    const options = { displayMode: display, throwOnError: true, trust: false, wrap: 'none' } as const;
    // Temml's own `\cancelto` needs its style sheet.
    const macros = { '\\cancelto': '\\overset{#1}{\\cancel{#2}}' };
    return (
      refusalOf(latex) ??
      parseMathml(temml.renderToString(latex, { ...options, macros, maxSize: [20, 200] })).children.map(
        selfContained,
      )
    );
  } catch (thrown) {
    if (thrown instanceof RangeError) return { code: 'tooLarge', detail: '' };
    // Temml's message goes on with a copy of the source, in which combining characters underline the place.
    const [detail] = (thrown as Error).message.split(/ at (?:position \d|end of input)/);
    return { code: 'syntax', detail: detail!.trim().slice(0, 200) };
  }
}

/** The HTML of an equation. LaTeX that cannot be typeset is shown as it was typed, in an `<merror>`. */
export function typeset(equation: Equation): { mathml: string; problem?: Problem } {
  const latex = equation.latex.replace(/\r\n?/g, '\n').replaceAll('\0', '').toWellFormed();
  const content = contentOf({ ...equation, latex });
  const problem = Array.isArray(content) ? undefined : content;
  const nodes = Array.isArray(content) ? content : [mathElement('merror', [mathElement('mtext', [latex])])];
  const whole = nodes.length === 1 && isElement(nodes[0]!) ? nodes[0] : mathElement('mrow', nodes);
  const annotation = mathElement('annotation', [latex], { encoding: 'application/x-tex' });
  // An equation with a number takes the whole line, so that the number is at the margin.
  const style = whole.attributes.style?.includes('width:100%') ? 'width:100%' : '';
  const semantics = mathElement('semantics', [whole, annotation], { style });
  const attributes = { xmlns: MATHML.namespace, ...(equation.display && { display: 'block' }) };
  return { mathml: writeMathml(cleanMathml(mathElement('math', [semantics], attributes))), problem };
}
