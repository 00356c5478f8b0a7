import { Marked, type TokenizerObject } from 'marked';
import { OTHER_KNOWN_TAGS, REPLY, REPLY_NAMES } from '../../html/policy/outside-content.js';
import { escapeText } from '../../html/serialise.js';
import { piecesOf } from '../../html/tokenizer.js';
import { mathExtensionFor } from './reply-math.js';
import type { ReplyText } from './reply-text.js';

/** In Markdown, only these names are read as tags. Anything else in angle brackets, such as `<name>`, is text. */
const HTML_TAGS = new Set([...REPLY_NAMES.tags, ...REPLY.droppedTags, ...OTHER_KNOWN_TAGS, 'math']);

/** Matches a letter or mark of a script that puts no space beside a word, or none before a particle, as Korean. */
const UNSPACED =
  /[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}]/u;
const DELIMITED = /^(\*{1,3}|__|~~)(?![\s*_~])(?:(?!\1).){1,1000}(?<![\s*_~])\1(?![*_~])/;

/**
 * The span between delimiters that `src` starts with, if it touches a script without spaces. CommonMark wants a space
 * outside a delimiter that has punctuation inside it, and so it takes `これは**「重要」**です` literally.
 */
function unspacedSpanAt(src: string, masked: string) {
  const [span, delimiter = ''] = DELIMITED.exec(masked.slice(-src.length)) ?? [];
  if (!span) return undefined;
  const { length } = span;
  const offset = masked.length - src.length;
  const outside = [
    [...masked.slice(Math.max(0, offset - 2), offset)].pop(),
    [...src.slice(length, length + 2)][0],
  ];
  if (!UNSPACED.test(outside.join(''))) return undefined;
  return {
    raw: src.slice(0, length),
    text: src.slice(delimiter.length, length - delimiter.length),
    delimiter,
  };
}

/** Where models' Markdown differs from Marked's. Returning false leaves the text to Marked's own tokenizer. */
const INLINE_RULES: TokenizerObject = {
  tag(src) {
    // The LaTeX in an equation is not Markdown.
    const first = src.startsWith('<math') ? piecesOf(src.slice(0, src.indexOf('</math>') + 7))[0] : undefined;
    if (first?.kind !== 'raw') return false;
    return {
      type: 'html',
      raw: first.html,
      text: first.html,
      inLink: false,
      inRawBlock: false,
      block: false,
    };
  },
  emStrong(src, masked, before = '') {
    // An asterisk between digits multiplies.
    if (/\d/.test(before) && /^\*\d/.test(src)) return undefined;
    const span = /^[*_]/.test(src) && unspacedSpanAt(src, masked);
    if (!span) return false;
    const { raw, delimiter } = span;
    const text = delimiter === '***' ? raw.slice(1, -1) : span.text;
    return {
      type: delimiter.length === 2 ? 'strong' : 'em',
      raw,
      text,
      tokens: this.lexer.inlineTokens(text),
    };
  },
  del(src, masked) {
    // A single tilde is literal, as in "2~3 days".
    if (!src.startsWith('~~')) return undefined;
    const span = unspacedSpanAt(src, masked);
    return span ? { type: 'del', ...span, tokens: this.lexer.inlineTokens(span.text) } : false;
  },
};

function markdownToHtml(reply: ReplyText): string {
  const { text, literal } = reply;
  // These Markdown tokenizers are switched off, because what they match is ordinary text in a document: bare URLs,
  // indented lines, a line above `===` or `---`, and link definitions such as `[1]: text`.
  const off = ['url', 'code', 'lheading', 'def', ...literal.markdown];
  const marked = new Marked({
    breaks: true,
    tokenizer: { ...INLINE_RULES, ...Object.fromEntries(off.map((name) => [name, () => undefined])) },
  });
  if (text.includes('$')) marked.use(mathExtensionFor(reply));
  return marked.parse(text.replace(/(?<!`)``([^`\n]+)``(?!`)/g, '&#96;&#96;$1&#96;&#96;'), { async: false });
}

/** Escapes tags that were plain text in the writer's document and, in Markdown, any tag with a name that HTML lacks. */
function escapeLiteralTags(html: string, { literal, format }: ReplyText): string {
  const isMarkup = (name: string) =>
    !literal.tags.includes(name) && (format === 'html' || HTML_TAGS.has(name));
  return html.replace(
    /<\/?([a-z][a-z\d]*)(?=[\s/>])(?:(?<=<math)(?:(?!<math)[^])*?<\/math>)?/gi,
    (tag, name: string) => (isMarkup(name.toLowerCase()) ? tag : tag.replaceAll('<', '&lt;')),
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
