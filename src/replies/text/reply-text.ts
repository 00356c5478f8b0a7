// Unwraps the text of a reply, and decides whether it is plain text, Markdown or HTML.

import { emptyReply, incompleteReply } from '../../protocol/response.js';
import type { Format } from '../../protocol/types.js';
import { escapeText } from '../../html/serialise.js';
import { cleanText } from './clean-text.js';
import { afterReasoning } from './reasoning.js';
import { areRemarks, withSingleSpaces, withoutQuotes, withoutRemarks } from './remarks.js';

/**
 * A pattern that detects each kind of Markdown syntax. The keys are the names of the Markdown parser's
 * tokenizers, so that each kind can be switched off.
 */
const MARKDOWN = {
  heading: /^#{1,6} \S/m,
  list: /^ *(?:[-*+]|\d{1,3}[.)]) \S/m,
  blockquote: /^> ?\S/m,
  fences: /^(?:```|~~~)/m,
  table: /^ *\|? *:?-{3,}:? *\|/m,
  hr: /^(?:-{3,}|\*{3,})$/m,
  // In a script without spaces, strong text may touch a Latin word or a number, as in `iPhone**最新**2台`.
  emStrong:
    /(?<![\w*\\])(\*{1,3}|_{1,3})[^\s*_](?:[^*_\n]*[^\s*_])?\1(?![\w*])|\*\*(?=[^*\n]{0,200}[\u0e00-\u0eff\u3000-\ud7a3])[^\s*][^*\n]{0,400}(?<!\s)\*\*/,
  del: /~~\S[^~\n]*~~/,
  // Text between doubled backticks is not taken as code, because some people type quotation marks that way.
  codespan: /(?<!`)`[^`\n]+`(?!`)/,
  link: /\[[^[\]\n]*\]\([^\s)]+\)/,
};
type MarkdownSyntax = keyof typeof MARKDOWN | 'escape';

export const BLOCK_SYNTAX: MarkdownSyntax[] = ['heading', 'list', 'blockquote', 'fences', 'table', 'hr'];
/** Matches a typed bullet character at the start of a line, and captures the indentation. */
const BULLET = /^( *)[•◦▪] +(?=\S)/gm;

/** Only these names count as HTML tags, so that text such as `<name>` is not mistaken for HTML. */
const KNOWN_TAGS =
  'p|h[1-6]|ul|ol|li|table|tr|td|th|div|span|blockquote|pre|code|strong|em|b|i|u|s|a|br|hr|img|sub|sup|figure|section|article|body|html|script|style|iframe|svg';
const HTML_TAG = new RegExp(`</?(${KNOWN_TAGS})(?=[\\s/>])[^<>]*>`, 'gi');
/** Matches a text that is one fenced code block, and captures the fence, its label and the content. */
const FENCED = /^(`{3,}|~{3,}) *([\w+#-]*) *\n([\s\S]*?)\n? *\1$/;
/**
 * Labels of a code fence that merely wraps the whole reply, with the format that each states. A fence with
 * any other label is a code sample.
 */
const WRAPPER_FORMATS = new Map<string, Format | undefined>([
  ['', undefined],
  ['html', 'html'],
  ['markdown', 'markdown'],
  ['md', 'markdown'],
  ...['text', 'txt', 'plain', 'plaintext'].map((label): [string, Format] => [label, 'text']),
]);

/** A reply's text without its wrappers, ready to be parsed. */
export interface ReplyText {
  text: string;
  format: Format;
  /**
   * The kinds of markup that the writer's own text contains as ordinary characters. They are not parsed in
   * the reply.
   */
  literal: { markdown: MarkdownSyntax[]; tags: string[] };
  /** Whether LaTeX between dollars becomes an equation. Otherwise it stays as it was typed. */
  hasEquations?: true;
}

/** Removes a code fence that wraps the whole reply, and returns the format that its label states. */
function unfence(text: string, source: string, isCode: boolean): { text: string; format?: Format } {
  const [, fence = '', label = '', inner] = FENCED.exec(text) ?? [];
  if (inner === undefined || source.startsWith(fence)) return { text };
  const format = WRAPPER_FORMATS.get(label.toLowerCase());
  // A reply with two code samples and prose between them also starts and ends with a fence, and must not be
  // unwrapped.
  const firstInnerFence = inner.split('\n').find((line) => line.startsWith(fence));
  const isOneBlock = format === 'markdown' || firstInnerFence?.trim() !== fence;
  return isOneBlock && (isCode || WRAPPER_FORMATS.has(label.toLowerCase()))
    ? { text: inner, format }
    : { text };
}

/** Matches a text with one fenced block, and captures what is before it, its fence, label and content, and the rest. */
const AROUND_FENCE =
  /^((?:(?!```|~~~).*\n)*)(`{3,}|~{3,}) *([\w+#-]*) *\n([^]*?)\n *\2 *((?:\n(?!```|~~~).*)*)$/;
/** Matches the label with which a model names the language of a translation. */
const LANGUAGE =
  /^(?:(?:ar|de|en|es|fr|it|ja|ko|nl|pt|ru|sv|tr|uk|zh)(?:-\w+)?|\w{3,}(?:ish|ese|ian)|arabic|czech|dutch|french|german|greek|hebrew|hindi|korean|thai)$/i;

/**
 * If a reply is a new version of `source` in a code fence, with nothing but the model's remarks around it, returns
 * the fenced block alone.
 */
function fencedAnswerIn(reply: string, source: string): string | undefined {
  const [, before = '', fence, label = '', inner, after = ''] = AROUND_FENCE.exec(reply) ?? [];
  if (inner === undefined || !source.trim() || source.includes(fence!) || /^(?:```|~~~)/m.test(inner))
    return undefined;
  const isWrapper = WRAPPER_FORMATS.has(label.toLowerCase());
  if (!(isWrapper || LANGUAGE.test(label)) || !areRemarks(before.trim(), inner, after.trim(), source))
    return undefined;
  return `${fence}${isWrapper ? label : ''}\n${inner}\n${fence}`;
}

function tagsIn(text: string): string[] {
  return [...new Set(Array.from(text.matchAll(HTML_TAG), (match) => match[1]!.toLowerCase()))];
}

/** Lists the kinds of Markdown syntax that a text appears to contain. */
export const syntaxIn = (text: string): MarkdownSyntax[] =>
  Object.entries(MARKDOWN).flatMap(([name, pattern]) => (pattern.test(text) ? (name as MarkdownSyntax) : []));

/** Lists the Markdown syntax and HTML tags that the writer's text contains as ordinary characters. */
export function literalIn(source: string): ReplyText['literal'] {
  return {
    markdown: [...syntaxIn(source), ...(/\\[!-/:-@[-`{-~]/.test(source) ? (['escape'] as const) : [])],
    tags: tagsIn(source),
  };
}

/**
 * If the reply has lines that start with "•" and the writer's text has none, returns the reply as Markdown in
 * which only lists are parsed.
 */
export function asBulletedList(text: string, source: string): ReplyText | undefined {
  if (text.search(BULLET) < 0 || source.search(BULLET) >= 0) return undefined;
  const markdown = [
    ...(Object.keys(MARKDOWN) as MarkdownSyntax[]).filter((name) => name !== 'list'),
    'escape' as const,
  ];
  return {
    text: text.replace(BULLET, '$1- '),
    format: 'markdown',
    literal: { markdown, tags: tagsIn(text) },
  };
}

/** Guesses the format from the markup that the reply has and the writer's text does not. */
function detectFormat(text: string, literal: ReplyText['literal']): Format {
  const hasMarkdown = syntaxIn(text).some((name) => !literal.markdown.includes(name));
  const hasHtml = tagsIn(text).some((name) => !literal.tags.includes(name));
  if (hasHtml && (text.startsWith('<') || !hasMarkdown)) return 'html';
  return hasMarkdown ? 'markdown' : 'text';
}

/** Strips reasoning, remarks, a code fence and quotation marks from around a model's text. */
function unwrapped(reply: string, source: string, isCode: boolean): { text: string; format?: Format } {
  const answer = afterReasoning(reply, source);
  if (answer === undefined) throw incompleteReply('it stopped while reasoning');
  const { text, format } = unfence(
    fencedAnswerIn(answer.trim(), source) ?? withoutRemarks(answer.trim(), source),
    source,
    isCode,
  );
  return { text: isCode ? text.trim() : withoutQuotes(text.trim(), source), format };
}

/**
 * Unwraps a reply and decides its format. `source` is the writer's text, `stated` is the format that the response
 * declares, and `isCode` says that the reply answers a code block. With `isVerbatim`, a person has written the
 * reply, so it is not unwrapped.
 */
export function readReplyText(
  reply: string,
  source: string,
  stated?: Format,
  isCode = false,
  isVerbatim = false,
): ReplyText {
  const cleaned = cleanText(reply);
  const { text, format: labelled } = isVerbatim
    ? { text: cleaned.trim() }
    : unwrapped(cleaned, source, isCode);
  if (!text) throw emptyReply();
  // Markdown syntax that the writer's text contains as ordinary characters, such as asterisks, is not parsed in the
  // reply. If the reply declares its format, that holds only for inline syntax, and block syntax is always parsed.
  const literal = literalIn(source);
  if (stated) literal.markdown = literal.markdown.filter((name) => !BLOCK_SYNTAX.includes(name));
  if (stated === 'html') literal.tags = [];
  const format = isCode ? 'text' : (stated ?? labelled ?? detectFormat(text, literal));
  if (format !== 'text' || isCode) return { text, literal, format };
  return (
    (!stated && asBulletedList(escapeText(text), source)) || {
      text: withSingleSpaces(text, source),
      literal,
      format,
    }
  );
}

/** Removes the indentation that all lines share, and trims the text. */
export function dedented(text: string): string {
  const indents = text.match(/^ *(?=\S)/gm) ?? [];
  const shared = indents.reduce((least, { length }) => Math.min(least, length), text.length);
  return text.replace(new RegExp(`^ {${shared}}`, 'gm'), '').trim();
}

/**
 * Reads the text of an insertion. Insertions are Markdown, so an unlabelled fence around plain text is a code
 * sample here, not a wrapper.
 */
export function readInsertion(given: string, isVerbatim = false): ReplyText {
  const text = dedented(cleanText(given));
  const reply = readReplyText(text, '', undefined, false, isVerbatim);
  return reply.format === 'text' && FENCED.exec(text)?.[2] === '' ? replyIn('markdown', text) : reply;
}

/** Wraps a text whose format is known, so that all of its markup is parsed. */
export const replyIn = (format: Format, text: string): ReplyText => ({
  text,
  format,
  literal: { markdown: [], tags: [] },
});
