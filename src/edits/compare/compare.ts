import { Correspondence } from './correspondence.js';
import { LevelParts } from './level-parts.js';
import type { Difference, Original } from './original.js';
import { differenceOf, groupsOf } from './parts.js';

/**
 * All that was done to a document since its original was taken, as changes that can each be made alone, in any order.
 * It follows characters and elements instead of guessing at likeness, and looks only into what was touched.
 */
export function compare(original: Original): Difference[] {
  const { blocks } = original.list;
  if (!blocks.length) return [];
  const known = new Correspondence(original);
  const parts = known.levels.flatMap((level) => new LevelParts(level, known, original).parts);
  const groups = known.isAdrift ? [parts] : groupsOf(parts);
  return groups.map((group) => differenceOf(group, blocks));
}
