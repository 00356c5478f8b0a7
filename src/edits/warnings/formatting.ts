import type { Warning } from '../../protocol/types.js';
import { type Run, isBlank, readable } from '../document/block.js';
import { traitsOf } from '../document/style.js';

/** Warns when formatting goes with the removed text and is nowhere in what replaces or touches it. */
export function formattingWarnings(removed: Run[], remaining: Run[]): Warning[] {
  const kept = new Set(remaining.flatMap((run) => traitsOf(run.style)));
  const lost = removed.find(
    (run) => !isBlank(readable(run.text)) && traitsOf(run.style).some((trait) => !kept.has(trait)),
  );
  if (!lost) return [];
  const detail = `“${lost.text.trim()}”`;
  return [{ code: 'formatting-lost', message: `The link or formatting on ${detail} is lost.`, detail }];
}
