import { Marked } from 'marked';
import { isSafeLink } from '../edits/document/style.js';
import { escapeText } from '../edits/document/tags.js';
import type { ReplyText } from './reply-text.js';

/** Parsed HTML. The page gets it from the browser's parser, and Node from parse5. */
export type HtmlNode = string | HtmlElement;

export interface HtmlElement {
  name: string;
  attributes: Record<string, string>;
  children: HtmlNode[];
}

/** What becomes of the image at an address. */
export type ImageRule = (source: string) => 'image' | 'alt' | 'nothing';

export const BLOCK_TAGS =
  'p h1 h2 h3 h4 h5 h6 ul ol li blockquote pre hr table caption thead tbody tfoot tr th td'.split(' ');
export const INLINE_TAGS = 'a b strong i em u s del strike sub sup code br img'.split(' ');
/** These say nothing we keep, but they do part one block from the next. */
export const WRAPPER_TAGS = 'div section article main header footer aside figure figcaption dl dt dd'.split(
  ' ',
);
/** These go with all that is in them. */
const DROPPED_TAGS =
  'script style title template iframe object svg math noscript textarea select video audio head'.split(' ');
const OTHER_TAGS =
  `abbr address area base bdi bdo big body button canvas center cite col colgroup data details dfn dialog embed
  fieldset font form html input ins kbd label legend link map mark menu meta meter nav option output picture progress q
  rp rt ruby samp small source span summary time track tt var wbr`.split(/\s+/);
const HTML_TAGS = new Set([...BLOCK_TAGS, ...INLINE_TAGS, ...WRAPPER_TAGS, ...DROPPED_TAGS, ...OTHER_TAGS]);
const RENAMED = new Map(Object.entries({ b: 'strong', i: 'em', del: 's', strike: 's' }));

const isNumber = (value: string) => /^\d+$/.test(value);
/** A table is laid out place by place, so one huge number would hold up the page. */
const isSpan = (value: string) => isNumber(value) && Number(value) <= 1000;
const ATTRIBUTES = new Map<string, (value: string, tag: string) => boolean>(
  Object.entries({
    href: (value: string, tag: string) => tag === 'a' && isSafeLink(value),
    src: (_value: string, tag: string) => tag === 'img',
    alt: (_value: string, tag: string) => tag === 'img',
    title: () => true,
    colspan: isSpan,
    rowspan: isSpan,
    start: isNumber,
    class: (value: string, tag: string) => tag === 'code' && /^language-[\w+#-]+$/.test(value),
  }),
);

function markdownToHtml({ text, literal }: ReplyText): string {
  // Bare addresses and indented lines are ordinary text in a document.
  const off = ['url', 'code', 'lheading', 'def', ...literal.markdown];
  const marked = new Marked({
    breaks: true,
    tokenizer: Object.fromEntries(off.map((name) => [name, () => undefined])),
  });
  return marked.parse(text.replace(/(?<!`)``([^`\n]+)``(?!`)/g, '&#96;&#96;$1&#96;&#96;'), { async: false });
}

/** Tags that the source held as text stay text, and in Markdown so does whatever only looks like a tag. */
function escapeLiteralTags(html: string, { literal, format }: ReplyText): string {
  const isMarkup = (name: string) =>
    !literal.tags.includes(name) && (format === 'html' || HTML_TAGS.has(name));
  return html.replace(/<\/?([a-z][a-z\d]*)(?=[\s/>])/gi, (tag, name: string) =>
    isMarkup(name.toLowerCase()) ? tag : `&lt;${tag.slice(1)}`,
  );
}

/** A reply as HTML, which is yet to be cleaned. */
export function htmlOfReply(reply: ReplyText): string {
  if (reply.format !== 'text')
    return escapeLiteralTags(reply.format === 'html' ? reply.text : markdownToHtml(reply), reply);
  const paragraphs = escapeText(reply.text).split(/\n\s*\n/);
  return paragraphs.map((text) => `<p>${text.replaceAll('\n', '<br>')}</p>`).join('');
}

export const isBlockNode = (node: HtmlNode) => typeof node !== 'string' && BLOCK_TAGS.includes(node.name);

export const wordsIn = (node: HtmlNode): string =>
  typeof node === 'string' ? node : node.children.map(wordsIn).join('');

/** Keeps the plain, semantic part: nothing that runs, and nothing that loads unasked. */
export function cleanNodes(nodes: HtmlNode[], imageRule: ImageRule, parent = ''): HtmlNode[] {
  return nodes.flatMap((node): HtmlNode[] => {
    if (typeof node === 'string') return [node];
    const { name } = node;
    if (DROPPED_TAGS.includes(name)) return [];
    const attributes = Object.fromEntries(
      Object.entries(node.attributes).filter(([key, value]) => ATTRIBUTES.get(key)?.(value, name)),
    );
    const fate = name === 'img' ? imageRule(attributes.src ?? '') : 'image';
    if (fate !== 'image') return fate === 'alt' ? [attributes.alt ?? ''] : [];
    if (name === 'code' && parent === 'pre')
      return [{ name, attributes, children: [wordsIn(node).replace(/\n$/, '')] }];
    const children = cleanNodes(node.children, imageRule, name);
    if (WRAPPER_TAGS.includes(name))
      return children.some(isBlockNode) ? children : [{ name: 'p', attributes: {}, children }];
    const isKept = isBlockNode(node) || INLINE_TAGS.includes(name);
    return isKept ? [{ name: RENAMED.get(name) ?? name, attributes, children }] : children;
  });
}

/** New text goes into a document that has its own title, and deeper levels than the fourth are of no use to a reader. */
export function withModestHeadings(html: string): string {
  const shift = /<h1[ >]/.test(html) ? 1 : 0;
  return html.replace(/(?<=<\/?h)[1-6](?=[ >])/g, (level) => String(Math.min(4, Number(level) + shift)));
}

export function writeHtml(nodes: HtmlNode[], escape = escapeText): string {
  return nodes
    .map((node) => {
      if (typeof node === 'string') return escape(node);
      const attributes = Object.entries(node.attributes).map(
        ([name, value]) => ` ${name}="${escapeText(value).replaceAll('"', '&quot;')}"`,
      );
      const start = `<${node.name}${attributes.join('')}>`;
      return /^(?:br|hr|img)$/.test(node.name)
        ? start
        : `${start}${writeHtml(node.children, escape)}</${node.name}>`;
    })
    .join('');
}
