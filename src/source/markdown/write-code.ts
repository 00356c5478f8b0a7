// Writes a block of code, and closes blocks that a source has left open at its end.

import type { Habits } from './habits.js';
import { withMargin, withoutMargin } from './margins.js';
import { pairEqualOrInPlace } from './pairing.js';
import { type Block, type SourceBlock, rawOf } from './tree.js';

const OPENING = /^(`{3,}|~{3,})([ \t]*)(\S*)([^\r\n]*)/;
const INDENT = '    ';

/** The lines after the first, each with the line end before it. */
const laterLinesOf = (raw: string) => raw.match(/(?:\r\n?|\n)[^\r\n]*/g) ?? [];

const closes = (fence: string, line: string) =>
  new RegExp(`^ {0,3}[${fence[0]}]{${fence.length},}[ \t]*$`).test(line);

/** Whether the last line of a written block closes its fence. */
function isClosed(written: string, fence: string, margin: string): boolean {
  const last = laterLinesOf(written)
    .at(-1)
    ?.replace(/^[\r\n]+/, '');
  return !!last && closes(fence, withoutMargin(last, margin));
}

const indentOf = (line: string) => /^[ \t]*/.exec(line)![0];

/**
 * The lines of some code, each with the line end and the margin before it. A line keeps those that it has in the source,
 * where `written` is the form of the lines `old`. Any other line starts with `start`.
 */
function linesFor(lines: string[], old: string[], written: string[], start: string): string[] {
  const origins = new Map(pairEqualOrInPlace(old, lines).map(([inOld, inNew]) => [inNew, inOld]));
  return lines.map((line, at) => {
    const [was, raw] = [old[origins.get(at) ?? -1], written[origins.get(at) ?? -1]];
    if (was === undefined || raw === undefined) return line ? start + line : start.replace(/[ \t]+$/, '');
    if (was === line) return raw;
    const isAlike = was.trim() && line.trim() && indentOf(was) === indentOf(line);
    const indent = indentOf(line).length;
    return isAlike ? raw.slice(0, raw.length - was.length + indent) + line.slice(indent) : start + line;
  });
}

export function writeCode(
  { text = '', label = '', info = '' }: Block,
  old: SourceBlock | undefined,
  margin: string,
  habits: Habits,
): string {
  const raw = old ? withMargin(rawOf(old), old.margin, margin) : '';
  const [, oldFence, space = '', name = '', rest = ''] = OPENING.exec(raw) ?? [];
  const linesOf = (code?: string) => (code ? code.split('\n') : []);
  // In another column, a tab would reach to another tab stop. So only lines that stay in theirs are kept.
  const [lines, oldLines] = [linesOf(text), linesOf(old?.margin === margin ? old.text : '')];
  const start = habits.lineEnd + margin;
  // Indented code has no language, and cannot start or end with a blank line.
  if (old && !oldFence && !label && lines[0]?.trim() && lines.at(-1)!.trim()) {
    const [written, indent] = [laterLinesOf(start + raw), raw[0] === '\t' && !margin ? '\t' : INDENT];
    const code = linesFor(lines, oldLines, written, start + indent).join('');
    const end = oldLines.length ? written.slice(oldLines.length).join('') : '';
    return (
      (code.startsWith(start)
        ? code.slice(start.length)
        : withoutMargin(code.replace(/^[\r\n]+/, ''), margin)) + end
    );
  }

  const language = oldFence && label === (old!.label ?? '') ? name : label.replace(/[\\&]/g, '\\$&');
  let fence = oldFence ?? habits.fence;
  const more = oldFence ? rest : info && ` ${info.replace(/[\\&]/g, '\\$&')}`;
  if ((language + more).includes('`')) fence = fence.replaceAll('`', '~');
  while (lines.some((line) => closes(fence, line))) fence += fence[0];
  const written = oldFence ? laterLinesOf(raw) : [];
  // A fence that the source leaves open stays so, until a block follows it.
  const oldEnd = isClosed(raw, fence, margin) ? written.at(-1) : lines.at(-1) ? '' : undefined;
  const end = (fence === oldFence ? oldEnd : undefined) ?? start + fence;
  // Without a language, the first word of what followed it would be taken for one.
  return (
    fence +
    (language ? space + language + more : '') +
    linesFor(lines, oldFence ? oldLines : [], written, start).join('') +
    end
  );
}

/** Blocks of HTML that do not end at a blank line, each with what ends it. */
const HTML_ENDS: [start: RegExp, end: string][] = [
  [/^<!--/, '-->'],
  [/^<\?/, '?>'],
  [/^<!\[CDATA\[/, ']]>'],
  [/^<![a-z]/i, '>'],
];

/** What a written block needs at its end so that it does not swallow the next. It is '' for nearly every block. */
export function missingEndOf({ type }: Block, written: string, margin: string): string {
  const fence = (type === 'code' ? OPENING : /^(\${2,})[^$\r\n]*(?![^\r\n])/).exec(written)?.[1];
  if (type !== 'code' && type !== 'box') return '';
  if (fence) return isClosed(written, fence, margin) ? '' : fence;
  const tag = /^<(pre|script|style|textarea)(?![^\s>])/i.exec(written)?.[1];
  if (tag) return /<\/(?:pre|script|style|textarea)>/i.test(written) ? '' : `</${tag}>`;
  const end = HTML_ENDS.find(([start]) => start.test(written))?.[1] ?? '';
  return written.includes(end) ? '' : end;
}
