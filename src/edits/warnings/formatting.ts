import type { Warning } from '../../protocol/types.js';
import { type Block, type Run, isBlank, readable } from '../document/block.js';
import { rubiesBetween } from '../document/ruby.js';
import { styleOf, traitsOf } from '../document/style.js';

/** The rubies that go when `runs` replace a range, as formatted runs, so that their annotations count as lost. */
export const rubyRunsIn = (
  block: Block,
  from: number,
  to: number,
  runs: (Run & { objectAt?: number })[],
): Run[] =>
  rubiesBetween(block, from, to)
    .filter(([offset]) => !runs.some(({ objectAt }) => objectAt === offset))
    .map(([, { text }]) => ({ text, style: styleOf([['ruby', true]]) }));

/**
 * Warns if removed text had a link or formatting that appears neither in its replacement nor in the text beside
 * it.
 */
export function formattingWarnings(removed: Run[], remaining: Run[]): Warning[] {
  const kept = new Set(remaining.flatMap((run) => traitsOf(run.style)));
  const lost = removed.find(
    (run) => !isBlank(readable(run.text)) && traitsOf(run.style).some((trait) => !kept.has(trait)),
  );
  if (!lost) return [];
  const detail = `“${lost.text.trim()}”`;
  return [{ code: 'formatting-lost', message: `The link or formatting on ${detail} is lost.`, detail }];
}
