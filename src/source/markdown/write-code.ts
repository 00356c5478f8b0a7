// Writes a block of code, and closes blocks that a source has left open at its end.

import { commonItems } from '../../edits/diff/matching.js';
import type { Habits } from './habits.js';
import { withMargin } from './margins.js';
import { type Block, type SourceBlock, rawOf } from './tree.js';

const OPENING = /^(`{3,}|~{3,})([ \t]*)(\S*)([^\r\n]*)/;
const INDENT = '    ';

/** The lines after the first, each with the line end before it. */
const laterLinesOf = (raw: string) => raw.match(/(?:\r\n?|\n)[^\r\n]*/g) ?? [];

const isClosedBy = (fence: string, line = '') => {
  const last = line.replace(/^[\s>]+/, '').trimEnd();
  return last.startsWith(fence) && !last.replaceAll(fence[0]!, '');
};

/** Each line that has not changed keeps its margin and its line end. */
export function writeCode(
  { text = '', label = '' }: Block,
  old: SourceBlock | undefined,
  margin: string,
  habits: Habits,
): string {
  const raw = old ? withMargin(rawOf(old), old.margin, margin) : '';
  const [, oldFence, space = '', name = '', rest = ''] = OPENING.exec(raw) ?? [];
  const [lines, oldLines] = [text, old?.text].map((code) => (code ? code.split('\n') : []));
  // Indented code has no language, and cannot start or end with a blank line.
  const isIndented = !!old && !oldFence && !label && !!lines![0]?.trim() && !!lines!.at(-1)!.trim();
  const start = habits.lineEnd + margin;
  const oldWritten = laterLinesOf(isIndented ? start + raw : oldFence ? raw : '');
  const kept = new Map(commonItems(oldLines!, lines!).map(([inOld, inNew]) => [inNew, oldWritten[inOld]]));
  const indent = isIndented ? (raw[0] === '\t' && !margin ? '\t' : INDENT) : '';
  const written = lines!.map(
    (line, at) => kept.get(at) ?? (line ? start + indent + line : habits.lineEnd + margin.trimEnd()),
  );
  if (isIndented)
    return (
      (written[0]!.startsWith(start) ? written[0]!.slice(start.length) : indent + lines![0]) +
      written.slice(1).join('')
    );

  const language = oldFence && label === (old!.label ?? '') ? name : label.replace(/[\\&]/g, '\\$&');
  let fence = oldFence ?? habits.fence;
  if (language.includes('`')) fence = fence.replaceAll('`', '~');
  const closes = (line: string) => /^ {0,3}\S/.test(line) && isClosedBy(fence, line.replace('>', 'x'));
  while (lines!.some(closes)) fence += fence[0];
  const oldEnd = fence === oldFence ? oldWritten.slice(oldLines!.length).at(-1) : undefined;
  const end = isClosedBy(fence, oldEnd) ? oldEnd : start + fence;
  // Without a language, the first word of what followed it would be taken for one.
  return fence + (language ? space + language + rest : '') + written.join('') + end;
}

/** Blocks of HTML that do not end at a blank line, each with what ends it. */
const HTML_ENDS: [start: RegExp, end: string][] = [
  [/^<!--/, '-->'],
  [/^<\?/, '?>'],
  [/^<!\[CDATA\[/, ']]>'],
  [/^<![a-z]/i, '>'],
];

/** What a written block needs at its end so that it does not swallow the next. It is '' for nearly every block. */
export function missingEndOf({ type }: Block, written: string): string {
  const fence = (type === 'code' ? OPENING : /^(\${2,})[^$\r\n]*(?![^\r\n])/).exec(written)?.[1];
  if (type !== 'code' && type !== 'box') return '';
  if (fence) return isClosedBy(fence, laterLinesOf(written).at(-1)) ? '' : fence;
  const tag = /^<(pre|script|style|textarea)(?![^\s>])/i.exec(written)?.[1];
  if (tag) return /<\/(?:pre|script|style|textarea)>/i.test(written) ? '' : `</${tag}>`;
  const end = HTML_ENDS.find(([start]) => start.test(written))?.[1] ?? '';
  return written.includes(end) ? '' : end;
}
