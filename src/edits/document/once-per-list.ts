import type { Block } from './block.js';

/** Keeps what `read` finds in a whole document for as long as its list of blocks is in use. A list never changes. */
export function oncePerList<Result>(read: (blocks: Block[]) => Result): (blocks: Block[]) => Result {
  const results = new WeakMap<Block[], Result>();
  return (blocks) => {
    if (!results.has(blocks)) results.set(blocks, read(blocks));
    return results.get(blocks)!;
  };
}
