// Which headings a table of contents lists, and what its entries say.

import type { Entry } from '../html/contents.js';

/** The ranks of the highest and the lowest headings that are listed. */
export type Ranks = [from: number, to: number];

export interface Heading {
  /** From 1 to 6. */
  rank: number;
  id: string;
  title: string;
  label?: string;
}

/** Reads a range such as "1-3", as both our attribute and Word's TOC field state it. */
export function ranksOf(range: string | undefined): Ranks {
  const [, from = '1', to = '9'] = /^([1-9])-([1-9])$/.exec(range ?? '') ?? [];
  return [Math.min(Number(from), 6), Math.min(Math.max(Number(from), Number(to)), 6)];
}

export const isListed = ({ rank, title }: Pick<Heading, 'rank' | 'title'>, [from, to]: Ranks) =>
  !!title && rank >= from && rank <= to;

export const hrefOf = (id: string) => `#${id.replace(/[%\s]/g, encodeURIComponent)}`;

export function entriesOf(headings: Heading[], ranks: Ranks): Entry[] {
  const above: number[] = [];
  return headings
    .filter((heading) => isListed(heading, ranks))
    .map(({ rank, id, title, label }) => {
      while (above.length && above.at(-1)! >= rank) above.pop();
      return { depth: above.push(rank) - 1, href: hrefOf(id), text: label ? `${label} ${title}` : title };
    });
}
