// Builds the DOM of an equation from what the policy allows. Nothing is parsed by the browser, so nothing can run.

import { styled } from '../../equations/alphabets.js';
import { cleanMathml, parseMathml } from '../../html/clean-mathml.js';
import { MATHML } from '../../html/policy/mathml.js';
import { type HtmlNode, isElement } from '../../html/tree.js';

/** Browsers no longer know `mathvariant`, so each letter is replaced by the character for that variant. */
function domOf(node: HtmlNode, inherited?: string): Node {
  if (!isElement(node)) return document.createTextNode(inherited ? styled(node, inherited) : node);
  const { style, ...attributes } = node.attributes;
  const element = document.createElementNS(MATHML.namespace, node.name) as MathMLElement;
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  // A Content-Security-Policy may forbid the attribute, but not this property.
  if (style) element.style.cssText = style;
  for (const child of node.children) element.append(domOf(child, attributes.mathvariant ?? inherited));
  return element;
}

export const drawEquation = (mathml: string) => domOf(cleanMathml(parseMathml(mathml)));
