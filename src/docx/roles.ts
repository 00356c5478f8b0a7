import type { Css } from './css.js';
import { type Element, attributeOf, isElement, textOf } from './tree.js';

const setOf = (tags: string) => new Set(tags.split(/\s+/));

const LISTS = setOf('ul ol menu dir');
const BLOCKS =
  setOf(`address article aside blockquote body caption center dd details dialog div dl dt fieldset
  figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li listing main nav option p pre search
  section summary table td th tr xmp`);
const UNSEEN = setOf('head title script style template noembed noframes datalist rp');
const EMBEDS = setOf('iframe video audio embed oembed svg canvas');

export const isList = ({ tagName }: Element) => LISTS.has(tagName);

/** Any other element, an unknown one too, is inline and keeps its text. */
export function isBlock(element: Element, css: Css): boolean {
  const isShownAsBlock =
    css.get('display') === 'block' && element.tagName !== 'a' && element.tagName !== 'br';
  return BLOCKS.has(element.tagName) || isList(element) || isShownAsBlock;
}

export function isUnseen(element: Element, css: Css): boolean {
  const isHidden = css.get('display') === 'none' || attributeOf(element, 'hidden') !== undefined;
  return isHidden || UNSEEN.has(element.tagName);
}

/** Content that only a browser can draw. That includes widgets, which are stored as empty sections. */
export function isEmbed(element: Element): boolean {
  if (element.tagName !== 'section' && element.tagName !== 'object') return EMBEDS.has(element.tagName);
  return element.attrs.length > 0 && !element.childNodes.some(isElement) && !textOf(element).trim();
}

export function breaksPage(css: Css, side: 'before' | 'after'): boolean {
  return css.size > 0 && (css.get(`page-break-${side}`) === 'always' || css.get(`break-${side}`) === 'page');
}
