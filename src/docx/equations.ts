// Writes a `<math>` as one of Word's equations. The export loads this file only for HTML that has one.

import { ImportedXmlComponent, type ParagraphChild } from 'docx';
import type { Omml } from '../equations/equation.js';
import { isSimplified, ommlOf } from '../equations/to-omml.js';
import { typeset } from '../equations/typeset.js';
import { elementsIn } from '../html/clean-markup.js';
import { parseMathml, writeMathml } from '../html/clean-mathml.js';
import { isDisplayed, latexIn } from '../html/mathml.js';
import { type HtmlElement, wordsIn } from '../html/tree.js';
import type { DocxWarning } from './options.js';
import type { Revisions } from './review/revisions.js';
import { excerpt, xmlSafe } from './text.js';

const prefixed = (name: string) => (name.includes(':') ? name : `w:${name}`);

function componentOf({ name, attributes, children, text }: Omml): ImportedXmlComponent {
  const written = Object.entries(attributes).map(([key, value]) => [prefixed(key), xmlSafe(value!)]);
  const component = new ImportedXmlComponent(
    prefixed(name),
    written.length ? Object.fromEntries(written) : undefined,
  );
  for (const child of children) component.push(componentOf(child));
  if (text) component.push(xmlSafe(text));
  return component;
}

const around = (name: string, child: Omml, attributes: object = {}): Omml => ({
  name,
  attributes: Object.fromEntries(Object.entries(attributes).map(([key, value]) => [key, String(value)])),
  children: [child],
  text: '',
});

export function equationOf(
  given: HtmlElement,
  { insertion, deletion }: ReturnType<Revisions['tracking']>,
  warn: (warning: DocxWarning) => void,
): { content: ParagraphChild; display: boolean } {
  const html = writeMathml(given);
  const [latex, display] = [latexIn(html), isDisplayed(html)];
  // An equation from Markdown has nothing but its LaTeX.
  const isBare = latex && wordsIn(given) === latex;
  const math = isBare ? parseMathml(typeset({ latex, display }).mathml) : given;
  if (latex && elementsIn([math]).some(({ name }) => name === 'merror'))
    warn({
      code: 'equation-as-text',
      message: `The equation "${excerpt(latex)}" has an error, so Word shows its LaTeX.`,
    });
  if (elementsIn([math]).some(isSimplified))
    warn({
      code: 'equation-simplified',
      message: `Word cannot draw all the lines of the equation "${excerpt(latex || wordsIn(math))}".`,
    });
  let xml = ommlOf(math);
  if (display) xml = around('m:oMathPara', xml);
  if (deletion) xml = around('del', xml, deletion);
  if (insertion) xml = around('ins', xml, insertion);
  return { content: componentOf(xml) as unknown as ParagraphChild, display };
}
