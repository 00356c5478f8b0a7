// Classifies HTML elements for the export: blocks, lists, hidden content and embeds.

import { LIST_TAGS, WORD_BLOCK_TAGS } from '../html/blocks.js';
import { EQUATION_WRAPPER } from '../html/mathml.js';
import { WORD_EXPORT } from '../html/policy/outside-content.js';
import { type HtmlElement, isElement } from '../html/tree.js';
import type { Css } from './css.js';
import { textOf } from './tree.js';

const BLOCKS = new Set(WORD_BLOCK_TAGS);

export const isList = ({ name }: HtmlElement) => LIST_TAGS.includes(name);

/** The rank of a heading, from 1 to 6. */
export const rankOf = (element: HtmlElement | undefined) =>
  Number(/^h([1-6])$/.exec(element?.name ?? '')?.[1]) || undefined;

/** Whether an element starts a new paragraph. Every other element, even an unknown one, is exported as inline text. */
export function isBlock(element: HtmlElement, css: Css): boolean {
  const isShownAsBlock = css.get('display') === 'block' && element.name !== 'a' && element.name !== 'br';
  return BLOCKS.has(element.name) || isShownAsBlock;
}

export function isUnseen(element: HtmlElement, css: Css): boolean {
  const isHidden = css.get('display') === 'none' || element.attributes.hidden !== undefined;
  return isHidden || WORD_EXPORT.droppedTags.includes(element.name);
}

/**
 * Whether an element is content that only a browser can show, such as a video. That includes our widgets, which are
 * stored as empty `<section>` elements with attributes.
 */
export function isEmbed(element: HtmlElement): boolean {
  if (element.name !== 'section' && element.name !== 'object')
    return WORD_EXPORT.embedTags.includes(element.name);
  return (
    Object.keys(element.attributes).length > 0 && !element.children.some(isElement) && !textOf(element).trim()
  );
}

export function breaksPage(css: Css, side: 'before' | 'after'): boolean {
  return css.size > 0 && (css.get(`page-break-${side}`) === 'always' || css.get(`break-${side}`) === 'page');
}

const firstMathIn = (parent: HtmlElement): HtmlElement | undefined =>
  parent.name === 'math' ? parent : parent.children.filter(isElement).map(firstMathIn).find(Boolean);

/** The `<math>` that an element stands for. Wikipedia and KaTeX hide theirs beside a drawing of the same equation. */
export const mathIn = (element: HtmlElement): HtmlElement | undefined =>
  element.name === 'math' || EQUATION_WRAPPER.test(element.attributes.class ?? '')
    ? firstMathIn(element)
    : undefined;
