// Writes text and trees as HTML.
import { isVoid } from './elements.js';
import type { HtmlNode } from './tree.js';

/** Escapes only what text must have escaped, which keeps prompts short and edited source close to what was typed. */
export const escapeText = (text: string) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** Escapes text as `innerHTML` does, for HTML that has to match what CKEditor writes. */
export const escapeLikeBrowser = (text: string) =>
  escapeText(text).replaceAll('>', '&gt;').replaceAll('\u00a0', '&nbsp;');

/** Escapes a value for an attribute in double quotes. */
export const escapeAttribute = (value: string, escape = escapeText) =>
  escape(value).replaceAll('"', '&quot;');

/** Escapes text so that it is safe in content and in either kind of quotes, for templates that a host writes. */
export const escapeAnywhere = (text: string) =>
  escapeAttribute(text).replaceAll('>', '&gt;').replaceAll("'", '&#39;');

/** Writes nodes as HTML. `escape` is used for text and for the values of attributes. */
export function writeHtml(nodes: HtmlNode[], escape = escapeText): string {
  return nodes
    .map((node) => {
      if (typeof node === 'string') return escape(node);
      const { name, attributes, children } = node;
      const written = Object.entries(attributes).map(
        ([key, value]) => ` ${key}="${escapeAttribute(value, escape)}"`,
      );
      const start = `<${name}${written.join('')}>`;
      // Inside SVG, an element with the name of a void element can have children.
      return isVoid(name) && !children.length ? start : `${start}${writeHtml(children, escape)}</${name}>`;
    })
    .join('');
}
