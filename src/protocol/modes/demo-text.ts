export const joinBlocks = (blocks: string[]) => blocks.join('\n\n');
export const wordCount = (text: string) => text.match(/\S+/g)?.length ?? 0;

/**
 * The first `count` words of a block. If the block ends with `.`, `!` or `?`, a shortened one ends like a sentence too.
 */
export function firstWords(block: string, count: number): string {
  const words = [...block.matchAll(/\S+/g)];
  const last = words[count - 1];
  if (!last || count >= words.length) return block;
  const kept = block.slice(0, last.index + last[0].length).replace(/[,;:]$/, '');
  return /[.!?]$/.test(block) && !/[.!?]$/.test(kept) ? `${kept}.` : kept;
}
