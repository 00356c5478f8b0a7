import type { Stage } from './filter.js';

/**
 * How many new characters must arrive before the next attempt to pass text on. Each attempt calls the filter
 * three times.
 */
const STEP = 40;

/**
 * Makes a streaming stage of a filter that only takes whole texts. The stage holds back the last
 * `longestMatch` characters. It passes on the text before them only if filtering the two parts separately
 * gives the same result as filtering them together, so a match is not cut in two.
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
