import type { Warning } from '../../protocol/types.js';
import { type Change, effectsOf, withMarks } from '../changes/change.js';
import { blocksText } from '../changes/content.js';
import { textOf } from '../document/block.js';
import type { TextRange } from '../document/protected.js';

/** The words that a change is about, with those around them. */
export const textBefore = ({ marks, spans }: Change) =>
  [...new Set(marks.map(({ span }) => spans[span]!))]
    .map(({ prefix, runs, suffix }) => prefix + textOf(runs) + suffix)
    .join('\n');

/** The same once it is made, and the blocks that it adds. */
export const textAfter = (change: Change) =>
  [
    ...change.spans.map(({ prefix, runs, suffix }, span) => {
      const marks = change.marks.filter((mark) => mark.span === span);
      return marks.length ? prefix + withMarks(textOf(runs), marks) + suffix : '';
    }),
    ...effectsOf(change).map(({ adds }) => blocksText(adds?.blocks ?? [])),
  ].join('\n');

/** Warns if a change reaches into protected text, unless that comes back whole among its new words. */
export function protectedWarnings(
  change: Change,
  rangesIn: (block: number) => (TextRange & { text: string })[],
): Warning[] {
  const timesIn = (all: string, text: string) => all.split(text).length - 1;
  for (const mark of change.marks) {
    const { block, from: origin } = change.spans[mark.span]!;
    const touched = rangesIn(block).filter(
      ({ from, to }) => from < origin + mark.to && origin + mark.from < to,
    );
    const lost = touched.find(
      ({ text }) => timesIn(textAfter(change), text) < Math.max(1, timesIn(textBefore(change), text)),
    );
    if (!lost) continue;
    const detail = `“${lost.text.length > 60 ? `${lost.text.slice(0, 60).toWellFormed()}…` : lost.text}”`;
    return [{ code: 'protected-changed', message: `The protected text ${detail} is changed.`, detail }];
  }
  return [];
}
