// Each line of a block inside a quote or a list starts with a margin: the quotes' `>` and the items' indentation.

const TAB_STOP = 4;

export const LINE_END = /\r\n?|\n/;

const columnAfter = (column: number, character: string) =>
  character === '\t' ? column + TAB_STOP - (column % TAB_STOP) : column + 1;

export const widthOf = (margin: string) => [...margin].reduce(columnAfter, 0);

/** The start of a line with its list markers blanked, so that what follows it stands in the same column. */
export const blanked = (start: string) => start.replace(/[^\t>]/g, ' ').replace(/>$/, '> ');

export function lineStartOf(text: string, offset: number): number {
  while (offset > 0 && text[offset - 1] !== '\n' && text[offset - 1] !== '\r') offset--;
  return offset;
}

export function lineEndOf(text: string, offset: number): number {
  while (offset < text.length && text[offset] !== '\n' && text[offset] !== '\r') offset++;
  return offset;
}

/** The spaces and tabs with which a text ends. A pattern that is anchored at the end would take quadratic time. */
export function trailingBlanksOf(text: string): string {
  let start = text.length;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  return text.slice(start);
}

/** A line without as much of a margin as it has. The rest of a tab that reaches past the margin becomes spaces. */
export function withoutMargin(line: string, margin: string): string {
  let [at, column] = [0, 0];
  const skipBlanks = (upTo: number) => {
    while (column < upTo && (line[at] === ' ' || line[at] === '\t'))
      column = columnAfter(column, line[at++]!);
  };
  const quotes = margin.lastIndexOf('>') + 1;
  for (const character of margin.slice(0, quotes)) {
    if (character !== '>') continue;
    skipBlanks(Infinity);
    if (line[at] !== '>') return line.slice(at);
    [at, column] = [at + 1, column + 1];
  }
  const end = column + widthOf(margin) - widthOf(margin.slice(0, quotes));
  skipBlanks(end);
  return ' '.repeat(Math.max(0, column - end)) + line.slice(at);
}

/** Some text with the margin `to` in place of `from`, on each line after the first. */
export function withMargin(text: string, from: string, to: string): string {
  if (from === to) return text;
  return text.replace(/(\r\n?|\n)([^\r\n]*)/g, (all, lineEnd: string, line: string, offset: number) => {
    const content = withoutMargin(line, from);
    // The last line may be empty only because what stands on it is not part of this text.
    const isBlank = !content && offset + all.length < text.length;
    return lineEnd + (isBlank ? to.trimEnd() : to + content);
  });
}
