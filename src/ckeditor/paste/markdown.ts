import { Marked, type Token, type Tokens } from 'marked';
import { escapeText } from '../../edits/document/tags.js';

const marked = new Marked({
  breaks: true,
  // What looks like a tag is the writer's text, and so is an indented line. No word may go missing.
  tokenizer: { html: () => undefined, tag: () => undefined, code: () => undefined, def: () => undefined },
  renderer: {
    checkbox: ({ checked }) => (checked ? '[x] ' : '[ ] '),
    code: ({ text, lang = '' }) => {
      const language = /^[\w+#-]+/.exec(lang);
      return `<pre><code${language ? ` class="language-${language[0]}"` : ''}>${escapeText(text)}</code></pre>`;
    },
  },
});

/** A program or its settings, in which `#` starts a comment and `*` multiplies. */
const CODE_LINE =
  /^#!|[;{]\s*$|^\s*[\w.]+ ?= ?\S|^\s*(?:def|import|from|sudo|export|npm|pip|cd|git) .*[^.!?]$|^\s*[a-z_-]+:(?: \S+)?$/m;

/** Marks that text does not have by chance, unlike a lone dash, `2 * 3 * 4` or `__init__`. */
function isSure(token: Token): boolean {
  if (token.type === 'list') return (token as Tokens.List).items.length > 1;
  if (token.type === 'strong')
    return /^\*\*[\p{L}\p{N}*_[`"“'‘].*\*\*$/u.test(token.raw) && !/^\*\*\d+\W*\*\*$/.test(token.raw);
  if (token.type === 'link') return /^\[.*\]\((?:https?:|mailto:|[/#]|\S+\.\w)/.test(token.raw);
  if (token.type === 'heading') return token.raw.startsWith('#');
  return ['code', 'table', 'codespan', 'image'].includes(token.type);
}

/** The HTML for some text, if it is plainly Markdown. */
export function htmlOfMarkdown(text: string): string | undefined {
  if (CODE_LINE.test(text.replace(/^ *(```|~~~)[^]*?^ *\1/gm, ''))) return undefined;
  const tokens = marked.lexer(text);
  let isMarkdown = false;
  void marked.walkTokens(tokens, (token) => void (isMarkdown ||= isSure(token)));
  return isMarkdown ? marked.parser(tokens) : undefined;
}
