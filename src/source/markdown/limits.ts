// The parser's time grows with the square of some kinds of nesting, so those are counted before it starts.

import { RteError } from '../../protocol/errors.js';
import { LINE_END, widthOf } from './margins.js';

/** As for HTML. A level of a list counts twice, for the list and for its item. */
export const MOST_LEVELS = 200;
/** How many brackets and emphasis marks one paragraph may have. */
const MOST_DELIMITERS = 5000;

const CONTAINERS = /^(?:[ \t]*(?:>|(?:[-+*]|\d{1,9}[.)]|\[\^[^\]\s]+\]:)(?=[ \t])))*/;

export const tooDeep = (what = `is nested more than ${MOST_LEVELS} levels deep`) =>
  new RteError('value-too-deep', `The Markdown ${what}. The editor keeps its content.`);

/** Throws if some Markdown would take very long to parse. */
export function assertParsable(source: string): void {
  let [fence, delimiters] = ['', 0];
  // The columns at which the items that are open start.
  const columns: number[] = [];
  for (const line of source.split(LINE_END)) {
    const markers = /^(?:[ \t]*[-*]){3,}[ \t]*$/.test(line) ? '' : CONTAINERS.exec(line)![0];
    const text = line.slice(markers.length).trim();
    const ticks = /^(?:`{3,}(?!.*`)|~{3,})/.exec(text)?.[0];
    // Only a fence at the top level is certain to last until its closing line.
    if (fence) fence = text === ticks && ticks.startsWith(fence) && !markers ? '' : fence;
    else if (ticks && line.startsWith(ticks)) fence = ticks;
    if (fence) continue;

    const items = markers.match(/[^\s>]+/g)?.length ?? 0;
    if (items) {
      const column = widthOf(/^[\s>]*/.exec(line)![0]);
      while (columns.length && columns.at(-1)! > column - 2) columns.pop();
      columns.push(column);
    }
    const quotes = markers.split('>').length - 1;
    if (quotes + (items && 2 * (columns.length + items - 1)) > MOST_LEVELS) throw tooDeep();

    if (items || !text || text.startsWith('|') || text.startsWith('#')) delimiters = 0;
    const isDefinition = /^\[[^[\]]+\]:/.test(text);
    delimiters += isDefinition
      ? 0
      : (text.match(/[[\]]|[*~]{1,2}|(?<![^\W_])_{1,2}|_(?![^\W_])|`+|<[^\s>]*(?![^<]*>)/g)?.length ?? 0);
    if (delimiters > MOST_DELIMITERS)
      throw tooDeep(`has a paragraph with over ${MOST_DELIMITERS.toLocaleString('en')} brackets and marks`);
  }
}
