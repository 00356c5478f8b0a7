import type { Warning } from '../../protocol/types.js';
import { type Run, isBlank, readable } from '../document/block.js';
import { traitsOf } from '../document/style.js';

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
