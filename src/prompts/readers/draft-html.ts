import { marked } from 'marked';
import { type DefaultTreeAdapterTypes as Tree, parseFragment } from 'parse5';
import { cleanText, readReplyText } from '../../edits/reply/reply-text.js';
import { escapeText } from '../../edits/document/tags.js';
import { emptyReply } from '../../protocol/response.js';

const BLOCKS = /^(?:p|h[1-6]|ul|ol|blockquote|table|pre|hr|div|section|article|main|figure)$/;
const KEPT =
  /^(?:p|h[2-4]|ul|ol|li|blockquote|table|caption|thead|tbody|tr|th|td|pre|hr|code|strong|em|u|s|sub|sup|a|br)$/;
const DROPPED = /^(?:script|style|title|template|iframe|object|svg|math|noscript|textarea|select)$/;
const RENAMED = new Map(Object.entries({ h1: 'h2', h5: 'h4', h6: 'h4', b: 'strong', i: 'em', del: 's' }));
const ATTRIBUTES = new Map(
  Object.entries({
    href: /^(?:https?:|mailto:|tel:|[#/])/i,
    colspan: /^\d+$/,
    rowspan: /^\d+$/,
    start: /^\d+$/,
  }),
);
/** One fenced draft, with at most a line of remarks on each side. */
const REMARKS_AND_FENCE = /^(?:[^#<`\n][^\n]*\n+)?```(?:html|markdown|md) *\n([\s\S]*)\n```(?:\n+[^\n]*)?$/i;

function write(node: Tree.ChildNode): string {
  if ('value' in node) return escapeText(node.value);
  if (!('tagName' in node) || DROPPED.test(node.tagName)) return '';
  if (node.tagName === 'img') return escapeText(node.attrs.find(({ name }) => name === 'alt')?.value ?? '');
  const inner = node.childNodes.map(write).join('');
  const isPlainBox = BLOCKS.test(node.tagName) && !node.childNodes.some(isBlock);
  const own = RENAMED.get(node.tagName) ?? node.tagName;
  const name = KEPT.test(own) ? own : isPlainBox ? 'p' : undefined;
  if (!name) return inner;
  const attributes = node.attrs
    .filter(({ name, value }) => ATTRIBUTES.get(name)?.test(value))
    .map(({ name, value }) => ` ${name}="${escapeText(value).replaceAll('"', '&quot;')}"`);
  return /^[bh]r$/.test(name) ? `<${name}>` : `<${name}${attributes.join('')}>${inner}</${name}>`;
}

const isBlock = (node: Tree.ChildNode) => BLOCKS.test(node.nodeName);

/** A draft as plain, semantic HTML with headings h2 to h4, whatever the model wrote it in or around it. */
export function semanticHtml(reply: string): string {
  const draft = REMARKS_AND_FENCE.exec(cleanText(reply).trim())?.[1] ?? reply;
  const { text, format } = readReplyText(draft, '');
  const { childNodes: nodes } = parseFragment(format === 'html' ? text : marked(text, { async: false }));
  // What stands before the first block or after the last is the model talking to the writer.
  const html = nodes.some(isBlock)
    ? nodes
        .slice(nodes.findIndex(isBlock), nodes.findLastIndex(isBlock) + 1)
        .map(write)
        .join('')
    : `<p>${nodes.map(write).join('')}</p>`;
  if (!html.replace(/<[^>]*>/g, '').trim()) throw emptyReply();
  return html.trim();
}
