import type { HtmlElement, HtmlNode } from '../html/tree.js';
import { declarationsOf } from './attributes.js';
import { isBoxTag } from './markdown-boxes.js';
import { isBlockTag, isObjectTag } from './tags.js';

/** A text node, given by its parent and its index there, so that it can be replaced. */
interface Text {
  parent: HtmlElement;
  at: number;
  isPreformatted: boolean;
}

type Line = (Text | 'br' | 'object')[];

const isText = (item: Line[number] | undefined) => typeof item === 'object';
const wordsOf = ({ parent, at }: Text) => parent.children[at] as string;

/** Collapses the white space in the inline content between two block boundaries, and then empties `line`. */
function collapseLine(line: Line): void {
  const isSpace = (item: Line[number] | undefined) =>
    isText(item) && !item.isPreformatted && !/[^\t\n\r ]/.test(wordsOf(item));
  while (isText(line.at(-2)) && isSpace(line.at(-1))) {
    const { parent, at } = line.pop() as Text;
    parent.children[at] = '';
  }
  let previous: Line[number] | undefined;
  let followsSpace = false;
  line.forEach((item, index) => {
    if (!isText(item) || item.isPreformatted) return void ([previous, followsSpace] = [item, false]);
    const next = line[index + 1];
    const startsLine = !previous || previous === 'br' || followsSpace;
    let words = wordsOf(item).replace(/[ \t\r\n]+/g, ' ');
    const endsWithSpace = /[^\S\u00a0]$/.test(words);
    if (startsLine) words = words.replace(/^ /, '');
    if (!next) words = words.replace(/ $/, '');
    if (words === '\u00a0' && item.parent.children.length === 1 && isBlockTag(item.parent.name)) words = '';
    // CKEditor writes a non-breaking space where an ordinary space would collapse, so in those places it is read back
    // as an ordinary space.
    words = words.replaceAll(' \u00a0', '  ');
    const meetsGap = !next || next === 'object' || (isText(next) && wordsOf(next).startsWith(' '));
    if (meetsGap || /[ \u00a0]\u00a0$/.test(words)) words = words.replace(/\u00a0$/, ' ');
    if (startsLine || previous === 'object') words = words.replace(/^\u00a0/, ' ');
    item.parent.children[item.at] = words;
    if (words) [previous, followsSpace] = [item, endsWithSpace];
  });
  line.length = 0;
}

/** Whether white space in an element is content. `inherited` says so for the element around it. */
export function keepsSpaces(element: HtmlElement, inherited = false): boolean {
  const rule = declarationsOf(element)['white-space'] ?? 'inherit';
  return (
    element.name === 'pre' || (rule === 'inherit' ? inherited : /^(?:pre|pre-wrap|break-spaces)$/.test(rule))
  );
}

function collapseIn(parent: HtmlElement, line: Line, inherited: boolean): HtmlElement {
  const isPreformatted = keepsSpaces(parent, inherited);
  const isBlock = isBlockTag(parent.name);
  const [first, second] = parent.children;
  const holdsOnlyBreak = isBlock && !second && typeof first === 'object' && first.name === 'br';
  const copy = { ...parent, children: holdsOnlyBreak ? [] : [...parent.children] };
  if (isBlock) collapseLine(line);
  copy.children.forEach((child, at) => {
    if (typeof child === 'string') line.push({ parent: copy, at, isPreformatted });
    else if (child.name === 'br') line.push('br');
    else if (isObjectTag(child.name) || (child.name === 'span' && isBoxTag(child))) line.push('object');
    else copy.children[at] = collapseIn(child, line, isPreformatted);
  });
  if (isBlock) collapseLine(line);
  return copy;
}

/** A copy of the nodes with white space collapsed as CKEditor does on loading. A text node may end up empty. */
export const withCollapsedSpace = (children: HtmlNode[]): HtmlNode[] =>
  collapseIn({ name: 'div', attributes: {}, children }, [], false).children;
