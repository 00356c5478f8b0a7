// Reduces MathML to what `policy/mathml.ts` allows. It needs no DOM, so it gives the same result in Node and in a page.
import { isVoid } from './elements.js';
import { decodeWritten } from './mathml.js';
import { MATHML } from './policy/mathml.js';
import { escapeLikeBrowser, writeHtml } from './serialise.js';
import { parseStyle, writeStyle } from './style.js';
import { piecesOf, withAttributes } from './tokenizer.js';
import { type HtmlAttributes, type HtmlElement, type HtmlNode, isElement, wordsIn } from './tree.js';

/** The tags of deeper elements are ignored, so that no walk of the tree overflows the stack. */
const MOST_LEVELS = 200;

export const mathElement = (
  name: string,
  children: HtmlNode[],
  attributes: HtmlAttributes = {},
): HtmlElement => ({ name, attributes, children });

/** Parses a `<math>` as a browser or Temml has written it, with every end tag. A page then needs no parse5. */
export function parseMathml(html: string): HtmlElement {
  const open = [mathElement('math', [])];
  let ignored = 0;
  for (const { kind, name, html: piece } of piecesOf(html, false)) {
    const { children } = open.at(-1)!;
    if (kind === 'text') children.push(decodeWritten(piece));
    else if (kind === 'close' && ignored) ignored--;
    else if (kind === 'close' && open.length > 1) open.pop();
    else if (kind === 'open' && open.length > MOST_LEVELS) ignored++;
    else if (kind === 'open') {
      const element = mathElement(name, []);
      withAttributes(piece, ({ name, value }) => void (element.attributes[name] = decodeWritten(value)));
      children.push(element);
      if (!isVoid(name) && !piece.endsWith('/>')) open.push(element);
    }
  }
  const first = open[0]!.children.find(isElement);
  return first?.name === 'math' ? first : open[0]!;
}

export const writeMathml = (math: HtmlElement) => writeHtml([math], escapeLikeBrowser);

function allowedOf({ style = '', ...others }: HtmlAttributes): HtmlAttributes {
  const declarations = Object.entries(parseStyle(style)).filter((each) => MATHML.allowsStyle(...each));
  return {
    ...Object.fromEntries(Object.entries(others).filter((each) => MATHML.allowsAttribute(...each))),
    ...(declarations.length > 0 && { style: writeStyle(declarations) }),
  };
}

/** Browsers no longer draw the brackets of an `<mfenced>`, so they are written out. */
function fenced({ open = '(', close = ')', separators = ',' }: HtmlAttributes, parts: HtmlElement[]) {
  const signs = [...separators.replace(/\s/g, '')];
  const fence = (sign: string) => mathElement('mo', [sign], { fence: 'true' });
  const content = parts.flatMap((part, at) =>
    at && signs.length ? [mathElement('mo', [signs[at - 1] ?? signs.at(-1)!]), part] : part,
  );
  return mathElement('mrow', [fence(open), ...content, fence(close)]);
}

function cleaned(node: HtmlNode): HtmlElement[] {
  if (!isElement(node)) return node.trim() ? [mathElement('mtext', [node])] : [];
  const { name, attributes } = node;
  if (MATHML.droppedTags.includes(name)) return [];
  if (MATHML.tokenTags.includes(name)) return [mathElement(name, [wordsIn(node)], allowedOf(attributes))];
  const children = node.children.flatMap(cleaned);
  if (name === 'mfenced') return [fenced(attributes, children)];
  if (name === 'maction') return children.slice(0, 1);
  if (name === 'mlabeledtr') return [mathElement('mtr', [...children.slice(1), ...children.slice(0, 1)])];
  const isKnown = name !== 'math' && MATHML.layoutTags.includes(name);
  return [isKnown ? mathElement(name, children, allowedOf(attributes)) : mathElement('mrow', children)];
}

/** The result has text only in token elements such as `<mi>`, and in those nothing else. */
export const cleanMathml = ({ attributes, children }: HtmlElement): HtmlElement =>
  mathElement('math', children.flatMap(cleaned), allowedOf(attributes));
