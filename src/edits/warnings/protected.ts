import type { Warning } from '../../protocol/types.js';
import { type Change, effectsOf, withMarks } from '../changes/change.js';
import { blocksText } from '../changes/content.js';
import { textOf } from '../document/block.js';
import type { TextRange } from '../document/protected.js';

/** Warns if a change reaches into protected text, unless that comes back whole among its new words. */
export function protectedWarnings(
  change: Change,
  rangesIn: (block: number) => (TextRange & { text: string })[],
): Warning[] {
  const written = () =>
    [
      ...change.spans.map(({ prefix, runs, suffix }, span) => {
        const marks = change.marks.filter((mark) => mark.span === span);
        return marks.length ? prefix + withMarks(textOf(runs), marks) + suffix : '';
      }),
      ...effectsOf(change).map(({ adds }) => blocksText(adds?.blocks ?? [])),
    ].join('\n');
  const read = () =>
    [...new Set(change.marks.map(({ span }) => change.spans[span]!))]
      .map(({ prefix, runs, suffix }) => prefix + textOf(runs) + suffix)
      .join('\n');
  const timesIn = (all: string, text: string) => all.split(text).length - 1;
  for (const mark of change.marks) {
    const { block, from: origin } = change.spans[mark.span]!;
    const touched = rangesIn(block).filter(
      ({ from, to }) => from < origin + mark.to && origin + mark.from < to,
    );
    const lost = touched.find(({ text }) => timesIn(written(), text) < Math.max(1, timesIn(read(), text)));
    if (!lost) continue;
    const detail = `“${lost.text.length > 60 ? `${lost.text.slice(0, 60).toWellFormed()}…` : lost.text}”`;
    return [{ code: 'protected-changed', message: `The protected text ${detail} is changed.`, detail }];
  }
  return [];
}
