import type { Stage } from './filter.js';

/** Characters between two tries to pass text on. Each try calls the filter three times. */
const STEP = 40;

/**
 * Streams through a filter that only knows whole texts. It keeps the last `longestMatch` characters, and passes on
 * those before them if filtering the two parts apart gives the same as filtering them together.
 */
export function windowStage(
  apply: (text: string) => Promise<string>,
  longestMatch: number,
  onMatch: () => void,
): Stage {
  let held = '';
  let nextTry = longestMatch + STEP;

  function passOn(length: number, filtered: string): string {
    if (filtered !== held.slice(0, length)) onMatch();
    held = held.slice(length);
    return filtered;
  }

  return {
    async push(text) {
      held += text;
      if (held.length < nextTry) return '';
      const head = held.slice(0, held.length - longestMatch).replace(/[\ud800-\udbff]$/, '');
      const [whole, first, second] = await Promise.all([
        apply(held),
        apply(head),
        apply(held.slice(head.length)),
      ]);
      const passed = whole === first + second ? passOn(head.length, first) : '';
      nextTry = held.length + STEP;
      return passed;
    },
    end: async () => held && passOn(held.length, await apply(held)),
  };
}
