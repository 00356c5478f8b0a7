import { Marked, type Token, type Tokens } from 'marked';
import { escapeText } from '../../html/serialise.js';
import { isSourceCode } from './source-code.js';

const codeBlock = (text: string, language: string | undefined) =>
  `<pre><code${language ? ` class="language-${language}"` : ''}>${escapeText(text)}</code></pre>`;

const marked = new Marked({
  breaks: true,
  tokenizer: {
    // Tags, indented lines and link definitions are read as ordinary text, so that no word goes missing.
    html: () => undefined,
    tag: () => undefined,
    code: () => undefined,
    def: () => undefined,
    // A single tilde is literal, as in "2~3 days". Returning false leaves a double tilde to Marked.
    del: (source) => (source.startsWith('~~') ? false : undefined),
  },
  renderer: {
    checkbox: ({ checked }) => (checked ? '[x] ' : '[ ] '),
    code: ({ text, lang = '' }) => codeBlock(text, /^[\w+#-]+/.exec(lang)?.[0]),
  },
});

/** Settings in YAML or TOML at the start of a file, between two lines of `---` or `+++`. */
const FRONT_MATTER = /^(---|\+\+\+)\n([\w-]+ ?[:=][^]*?)\n\1(?:\n|$)/;

/** Whether a token is Markdown beyond doubt. A lone dash, `2 * 3 * 4` and `__init__` also occur in ordinary text. */
function isSure(token: Token): boolean {
  if (token.type === 'list') return (token as Tokens.List).items.length > 1;
  if (token.type === 'strong')
    return /^\*\*[\p{L}\p{N}*_[`"“'‘].*\*\*$/u.test(token.raw) && !/^\*\*\d+\W*\*\*$/.test(token.raw);
  if (token.type === 'link') return /^\[.*\]\((?:https?:|mailto:|[/#]|\S+\.\w)/.test(token.raw);
  if (token.type === 'heading') return token.raw.startsWith('#');
  return ['code', 'table', 'codespan', 'image'].includes(token.type);
}

/** The HTML for some text, if it is plainly Markdown. Front matter becomes a code block, so that none of it is lost. */
export function htmlOfMarkdown(pasted: string): string | undefined {
  const text = pasted.replace(/\r\n?/g, '\n');
  const [frontMatter = '', fence, settings] = FRONT_MATTER.exec(text) ?? [];
  const body = text.slice(frontMatter.length);
  if (isSourceCode(body)) return undefined;
  const tokens = marked.lexer(body);
  let isMarkdown = !!settings && !!body.trim();
  void marked.walkTokens(tokens, (token) => void (isMarkdown ||= isSure(token)));
  if (!isMarkdown) return undefined;
  return (settings ? codeBlock(settings, fence === '---' ? 'yaml' : 'toml') : '') + marked.parser(tokens);
}
