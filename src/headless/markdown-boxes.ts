// The boxes of a Markdown document, such as front matter or raw HTML, as `ckeditor/markdown/boxes.ts` has them.
import type { Attributes } from '../edits/document/style.js';
import type { HtmlElement } from '../html/tree.js';
import { HeadlessElement } from './nodes.js';

const [KIND, SOURCE] = ['data-markdown', 'data-markdown-source'];
const NAMES: Partial<Record<string, string>> = { div: 'rteMarkdownBlock', span: 'rteMarkdownInline' };

export const isBoxTag = ({ name, attributes }: HtmlElement) =>
  (name === 'div' || name === 'span') && KIND in attributes && SOURCE in attributes;

export const isBox = ({ name }: HeadlessElement) => name === NAMES.div || name === NAMES.span;

export const boxOf = ({ name, attributes }: HtmlElement, format: Attributes) =>
  new HeadlessElement(NAMES[name]!, {
    ...(name === 'span' && format),
    kind: attributes[KIND],
    source: attributes[SOURCE],
  });

export const boxTagOf = ({ name, attributes }: HeadlessElement): HtmlElement => ({
  name: name === NAMES.div ? 'div' : 'span',
  attributes: { [KIND]: attributes.kind as string, [SOURCE]: attributes.source as string },
  children: [],
});

export const boxesIn = (element: HeadlessElement): HeadlessElement[] =>
  isBox(element)
    ? [element]
    : element.children.flatMap((child) => (child instanceof HeadlessElement ? boxesIn(child) : []));
