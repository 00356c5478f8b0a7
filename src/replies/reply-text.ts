import { emptyReply, incompleteReply } from '../protocol/response.js';
import type { Format } from '../protocol/types.js';
import { escapeText } from '../edits/document/tags.js';
import { afterReasoning, cleanText } from './clean-text.js';
import { withSingleSpaces, withoutQuotes, withoutRemarks } from './remarks.js';

/** What each kind of Markdown looks like. The keys are the names of the parser's tokenizers. */
const MARKDOWN = {
  heading: /^#{1,6} \S/m,
  list: /^ *(?:[-*+]|\d{1,3}[.)]) \S/m,
  blockquote: /^> ?\S/m,
  fences: /^(?:```|~~~)/m,
  table: /^ *\|? *:?-{3,}:? *\|/m,
  hr: /^(?:-{3,}|\*{3,})$/m,
  emStrong: /(?<![\w*\\])(\*{1,3}|_{1,3})[^\s*_](?:[^*_\n]*[^\s*_])?\1(?![\w*])/,
  del: /~~\S[^~\n]*~~/,
  // Doubled backticks are a typist's quotation marks.
  codespan: /(?<!`)`[^`\n]+`(?!`)/,
  link: /\[[^[\]\n]*\]\([^\s)]+\)/,
};
type MarkdownSyntax = keyof typeof MARKDOWN | 'escape';

export const BLOCK_SYNTAX: MarkdownSyntax[] = ['heading', 'list', 'blockquote', 'fences', 'table', 'hr'];
const BULLET = /^( *)[•◦▪] +(?=\S)/gm;

const KNOWN_TAGS =
  'p|h[1-6]|ul|ol|li|table|tr|td|th|div|span|blockquote|pre|code|strong|em|b|i|u|s|a|br|hr|img|sub|sup|figure|section|article|body|html|script|style|iframe|svg';
const HTML_TAG = new RegExp(`</?(${KNOWN_TAGS})(?=[\\s/>])[^<>]*>`, 'gi');
const FENCED = /^(`{3,}|~{3,}) *([\w+#-]*) *\n([\s\S]*?)\n? *\1$/;
/** Fence labels that describe the reply itself. Any other label marks a code sample. */
const WRAPPER_FORMATS = new Map<string, Format | undefined>([
  ['', undefined],
  ['html', 'html'],
  ['markdown', 'markdown'],
  ['md', 'markdown'],
  ...['text', 'txt', 'plain', 'plaintext'].map((label): [string, Format] => [label, 'text']),
]);

export interface ReplyText {
  text: string;
  format: Format;
  /** Markup that the source held as ordinary text, and that therefore stays text. */
  literal: { markdown: MarkdownSyntax[]; tags: string[] };
}

function unfence(text: string, source: string, isCode: boolean): { text: string; format?: Format } {
  const [, fence = '', label = '', inner] = FENCED.exec(text) ?? [];
  if (inner === undefined || source.startsWith(fence)) return { text };
  const format = WRAPPER_FORMATS.get(label.toLowerCase());
  // Two code samples with prose between them also start and end with a fence.
  const firstInnerFence = inner.split('\n').find((line) => line.startsWith(fence));
  const isOneBlock = format === 'markdown' || firstInnerFence?.trim() !== fence;
  return isOneBlock && (isCode || WRAPPER_FORMATS.has(label.toLowerCase()))
    ? { text: inner, format }
    : { text };
}

function tagsIn(text: string): string[] {
  return [...new Set(Array.from(text.matchAll(HTML_TAG), (match) => match[1]!.toLowerCase()))];
}

export const syntaxIn = (text: string): MarkdownSyntax[] =>
  Object.entries(MARKDOWN).flatMap(([name, pattern]) => (pattern.test(text) ? (name as MarkdownSyntax) : []));

/** Markup that a source holds as ordinary text. */
export function literalIn(source: string): ReplyText['literal'] {
  return {
    markdown: [...syntaxIn(source), ...(/\\[!-/:-@[-`{-~]/.test(source) ? (['escape'] as const) : [])],
    tags: tagsIn(source),
  };
}

/** A plain text whose lines start with "•", where those of the source do not, as Markdown with a list and nothing else. */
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

function detectFormat(text: string, literal: ReplyText['literal']): Format {
  const hasMarkdown = syntaxIn(text).some((name) => !literal.markdown.includes(name));
  const hasHtml = tagsIn(text).some((name) => !literal.tags.includes(name));
  if (hasHtml && (text.startsWith('<') || !hasMarkdown)) return 'html';
  return hasMarkdown ? 'markdown' : 'text';
}

/** Takes the wrappers off a reply and decides what it is written in. `isCode`: it answers a code block. */
export function readReplyText(reply: string, source: string, stated?: Format, isCode = false): ReplyText {
  const answer = afterReasoning(cleanText(reply), source);
  if (answer === undefined) throw incompleteReply('it stopped while reasoning');
  const { text: inner, format: labelled } = unfence(withoutRemarks(answer.trim(), source), source, isCode);
  const text = isCode ? inner.trim() : withoutQuotes(inner.trim(), source);
  if (!text) throw emptyReply();
  // The writer's own stars and brackets stay text even in a reply that says it is Markdown, but its blocks are its own.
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

/** Without the indentation that all lines share. */
export function dedented(text: string): string {
  const indents = text.match(/^ *(?=\S)/gm) ?? [];
  const shared = indents.reduce((least, { length }) => Math.min(least, length), text.length);
  return text.replace(new RegExp(`^ {${shared}}`, 'gm'), '').trim();
}

/** New content is Markdown, so a fence with no label around text with no markup is a code sample. */
export function readInsertion(given: string): ReplyText {
  const text = dedented(cleanText(given));
  const reply = readReplyText(text, '');
  return reply.format === 'text' && FENCED.exec(text)?.[2] === '' ? replyIn('markdown', text) : reply;
}

/** For text whose format is known, and none of whose markup is the writer's own. */
export const replyIn = (format: Format, text: string): ReplyText => ({
  text,
  format,
  literal: { markdown: [], tags: [] },
});
