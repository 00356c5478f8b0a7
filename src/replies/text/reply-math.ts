// Reads the LaTeX that a reply has between dollars. It is not Markdown, so its backslashes and asterisks must stay.

import type { MarkedExtension, Token, Tokens } from 'marked';
import { MARKDOWN_BOX } from '../../html/policy/outside-content.js';
import { escapeText } from '../../html/serialise.js';
import type { ReplyText } from './reply-text.js';

/** As in a Markdown document, single dollars touch the LaTeX and no word. So "$5 or $6" is text. */
const INLINE = String.raw`\$\$(?:(?!\$\$)[^\`]){1,10000}\$\$|\$(?![\s$])(?:\\.|[^$\\\`\n]){1,1000}(?<!\s)\$(?![\w$])`;
const [AT_START, ANYWHERE] = [
  new RegExp(`^(?:${INLINE})`),
  new RegExp(String.raw`(?<![\w$\\])(?:${INLINE})`),
];
const ON_OWN_LINES = /^\$\$ *\n(?:(?!\$\$)[^`]){1,10000}\n\$\$(?= *(?:\n|$))/;

/** A reply whose dollars become equations, for new blocks of a Markdown document. */
export const withDollarsRead = (reply: ReplyText): ReplyText =>
  reply.format !== 'html' && ANYWHERE.test(reply.text)
    ? { ...reply, format: 'markdown', hasEquations: true }
    : reply;

function boxOf({ raw, isInCell }: Tokens.Generic): string {
  // A comment would reach to the end of the joined line, and a pipe would end a table's cell.
  const line = raw.replace(/(\\[^])|%.*\n/g, '$1').replace(/\s*\n\s*/g, ' ');
  const source = isInCell
    ? line.replace(/(\\?)\|/g, (_, double) => (double ? '\\Vert{}' : '\\vert{}'))
    : line;
  return `<span ${MARKDOWN_BOX.kind}="math" ${MARKDOWN_BOX.source}="${encodeURIComponent(source.toWellFormed())}"></span>`;
}

/** A segment's text has character references already, which stay as they are. */
const asTyped = ({ raw }: Tokens.Generic) =>
  raw.replace(/&(?!#?\w+;)|[<>]/g, escapeText).replaceAll('\n', '<br>');

function markCells(tokens: Token[]): void {
  for (const token of tokens) {
    if (token.type === 'math') Object.assign(token, { isInCell: true });
    else if ('tokens' in token) markCells(token.tokens ?? []);
  }
}

export function mathExtensionFor({ hasEquations }: ReplyText): MarkedExtension {
  const written = hasEquations ? boxOf : asTyped;
  // Where it stays text, only what has a sign of LaTeX is kept from Markdown, and not the words between two prices.
  const tokenOf = (type: string, raw = '') =>
    raw && (hasEquations ?? /[\\^_{=]/.test(raw)) ? { type, raw } : undefined;
  return {
    extensions: [
      {
        name: 'math',
        level: 'inline',
        start: (src) => (src.includes('$') ? src.indexOf('$') : undefined),
        tokenizer: (src, before) =>
          /[\w$]$/.test(before.at(-1)?.raw.slice(-1) ?? '')
            ? undefined
            : tokenOf('math', AT_START.exec(src)?.[0]),
        renderer: written,
      },
      {
        name: 'displayedMath',
        level: 'block',
        tokenizer: (src) => tokenOf('displayedMath', ON_OWN_LINES.exec(src)?.[0]),
        renderer: (token) => `<p>${written(token)}</p>`,
      },
    ],
    walkTokens(token) {
      if (token.type !== 'table') return;
      const { header, rows } = token as Tokens.Table;
      for (const cell of [header, ...rows].flat()) markCells(cell.tokens);
    },
  };
}
