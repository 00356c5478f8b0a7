import { Marked } from 'marked';
import { OTHER_KNOWN_TAGS, REPLY, REPLY_NAMES } from '../../html/policy/outside-content.js';
import { escapeText } from '../../html/serialise.js';
import type { ReplyText } from './reply-text.js';

/** In Markdown, only these names are read as tags. Anything else in angle brackets, such as `<name>`, is text. */
const HTML_TAGS = new Set([...REPLY_NAMES.tags, ...REPLY.droppedTags, ...OTHER_KNOWN_TAGS]);

function markdownToHtml({ text, literal }: ReplyText): string {
  // These Markdown tokenizers are switched off, because what they match is ordinary text in a document: bare URLs,
  // indented lines, a line above `===` or `---`, and link definitions such as `[1]: text`.
  const off = ['url', 'code', 'lheading', 'def', ...literal.markdown];
  const marked = new Marked({
    breaks: true,
    tokenizer: Object.fromEntries(off.map((name) => [name, () => undefined])),
  });
  return marked.parse(text.replace(/(?<!`)``([^`\n]+)``(?!`)/g, '&#96;&#96;$1&#96;&#96;'), { async: false });
}

/** Escapes tags that were plain text in the writer's document and, in Markdown, any tag with a name that HTML lacks. */
function escapeLiteralTags(html: string, { literal, format }: ReplyText): string {
  const isMarkup = (name: string) =>
    !literal.tags.includes(name) && (format === 'html' || HTML_TAGS.has(name));
  return html.replace(/<\/?([a-z][a-z\d]*)(?=[\s/>])/gi, (tag, name: string) =>
    isMarkup(name.toLowerCase()) ? tag : `&lt;${tag.slice(1)}`,
  );
}

/** Converts a reply in any format to HTML. The result is not sanitised. */
export function htmlOfReply(reply: ReplyText): string {
  if (reply.format !== 'text')
    return escapeLiteralTags(reply.format === 'html' ? reply.text : markdownToHtml(reply), reply);
  const paragraphs = escapeText(reply.text).split(/\n\s*\n/);
  return paragraphs.map((text) => `<p>${text.replaceAll('\n', '<br>')}</p>`).join('');
}

/**
 * Moves headings into the range h2 to h4, because the document already has its title, and deeper levels do not help a
 * reader.
 */
export function withModestHeadings(html: string): string {
  const shift = /<h1[ >]/.test(html) ? 1 : 0;
  return html.replace(/(?<=<\/?h)[1-6](?=[ >])/g, (level) => String(Math.min(4, Number(level) + shift)));
}
