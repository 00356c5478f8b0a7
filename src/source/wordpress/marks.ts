// The attributes by which the HTML that stands for a post carries what its block comments said.

import { withAttributes } from '../../html/tokenizer.js';

/** On a `<div>` that stands for a block with nothing to show. Its value is the block's whole source. */
export const BOX = 'data-rte-box';
/**
 * On the element of a block that the editor does not write itself, such as a group. Its value is the block's opening
 * comment, which thus survives a copy, a suggestion and a merge.
 */
export const BLOCK = 'data-rte-block';
/** On a `<div>` that was added around a block that has no single element of its own, such as a shortcode. */
export const WRAPPER = 'data-rte-wrapper';
/** On an element of such a block whose children are blocks. */
export const SLOT = 'data-rte-slot';

/**
 * Numbers the elements that came from the post. On a `<br>`, it holds the newline that the tag stands for. Only the
 * merge sees this attribute, and the editor never does. Its name is random, so that no content can have it by chance.
 */
export const ORIGIN = `data-rte-${Math.random().toString(36).slice(2)}`;
const ORIGINS = new RegExp(` ${ORIGIN}="[^"]*"`, 'g');

export const withoutOrigins = (html: string) => html.replace(ORIGINS, '');

const ORIGIN_VALUE = new RegExp(` ${ORIGIN}="([^"]*)"`);
export const originIn = (tag: string) => ORIGIN_VALUE.exec(tag)?.[1];

/** Adds attributes to a start tag, directly after its name. */
export const marked = (tag: string, attributes: string) =>
  tag.replace(/^<[^\s/>]+/, (name) => name + attributes);

/** Percent-encodes whatever a parser, a sanitiser or a template language could read as syntax in an attribute. */
export const encode = (source: string) => source.replace(/[%&<>"{}\r\n\u00a0]/g, encodeURIComponent);
export const decode = (value: string) => value.replace(/%C2%A0|%[0-7][\dA-F]/g, decodeURIComponent);

/** The value of one attribute of a start tag, as it is written. */
export function attributeOf(tag: string, wanted: string): string | undefined {
  let found: string | undefined;
  if (tag.includes(wanted))
    withAttributes(tag, ({ name, value }) => void (name === wanted && (found ??= value)));
  return found;
}

export const boxFor = (source: string, more = '') => `<div${more} ${BOX}="${encode(source)}"></div>`;

/** Puts back the comments, such as `<!--more-->`, that boxes stand for in a classic post. */
export const withoutBoxes = (html: string) =>
  html.replace(
    new RegExp(`<div ${BOX}="(%3C!--(?:more|nextpage)(?:(?!%3[CE])[^"])*%3E)"></div>`, 'g'),
    (_, box: string) => decode(box),
  );

const MARKS = new RegExp(`<div ${BOX}="[^"]*"></div>| (?:${BLOCK}|${SLOT}|${WRAPPER})="[^"]*"`, 'g');

/** Removes the boxes and marks from HTML that was copied out of a post. */
export const withoutMarks = (html: string) =>
  / data-rte-|--rte-font/.test(html)
    ? html.replace(/<div [^>]*><\/div>|<[a-z][^>]*>/gi, (tag) => withShownFonts(tag).replace(MARKS, ''))
    : html;

/**
 * CKEditor would turn the bold, italic or underlined style of a list or a group into formatting of every word in it, and an edit
 * would then store that formatting. It does not recognise the value as the fallback of a variable, which looks the same.
 */
export const withHiddenFonts = (tag: string) =>
  tag.replace(
    /(?<=[";\s](?:font-weight|font-style|text-decoration):\s*)[\w-]+(?=\s*[;"])/g,
    'var(--rte-font,$&)',
  );
export const withShownFonts = (html: string) => html.replace(/var\(--rte-font, ?([\w-]+)\)/g, '$1');
