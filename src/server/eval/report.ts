// Formats the lines that the `eval` command prints.

import { type Judgement, VERDICTS } from './judge.js';

const MOST_REASONS = 4;

export function lineFor(name: string, { verdict, reasons }: Judgement): string {
  const more = reasons.length > MOST_REASONS ? [`${reasons.length - MOST_REASONS} more`] : [];
  const why = [...reasons.slice(0, MOST_REASONS), ...more].join('; ');
  return `${verdict.padEnd(20)}${name}${why && `: ${why}`}`;
}

export function totalOf(judgements: Judgement[]): string {
  const counts = VERDICTS.map((verdict) => judgements.filter((each) => each.verdict === verdict).length);
  // The percentage is rounded down, so that 99.6% is never reported as 100%.
  const share = Math.floor((100 * counts[0]!) / (judgements.length || 1));
  const parts = VERDICTS.map((verdict, at) => `${counts[at]} ${verdict}${at ? '' : ` (${share}%)`}`);
  return `${judgements.length} tasks: ${parts.join(', ')}.`;
}
