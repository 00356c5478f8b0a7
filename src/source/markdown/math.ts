// How Markdown spells an equation: `$…$` or `` $`…`$ `` within a line, and `$$…$$` for a displayed one.

/** The most characters that the grammar reads between single dollars. */
const LONGEST_INLINE = 1000;

/** In a table, a pipe has to be escaped, and the backslash is not a part of the LaTeX. */
export function equationOfSource(source: string, isInCell = false): { latex: string; display: boolean } {
  const [, fence = '', rest = ''] = /^\s*(\$\$+|\$`(?=[^]*`\$$)|\$)([^]*)$/.exec(source) ?? [];
  const end = fence === '$`' ? '`$' : fence;
  const content = rest.trimEnd();
  const latex = (content.endsWith(end) ? content.slice(0, content.length - end.length) : content).trim();
  return { latex: isInCell ? latex.replaceAll('\\|', '|') : latex, display: fence.startsWith('$$') };
}

const withoutFences = (latex: string) => latex.trim().replace(/\$(?=\$)/g, '$ ');

export const blockSourceOf = (latex: string) => `$$\n${withoutFences(latex).replace(/\n\s*\n/g, '\n')}\n$$`;

export function inlineSourceOf(given: string, display: boolean, isInCell = false): string {
  // A comment would reach to the end of the joined line.
  const line = withoutFences(given.replace(/(\\[^])|%.*\n/g, '$1')).replace(/\s*\n\s*/g, ' ');
  const latex = isInCell
    ? line.replace(/\\[^]|\|/g, (sign) => ({ '|': '\\vert ', '\\|': '\\Vert ' })[sign] ?? sign).trim()
    : line;
  if (!display && latex.length <= LONGEST_INLINE && !latex.includes('`'))
    return /^(?:\\.|[^$\\])+$/.test(latex) ? `$${latex}$` : `$\`${latex}\`$`;
  return /^\$|[$\\]$/.test(latex) ? `$$ ${latex} $$` : `$$${latex}$$`;
}
