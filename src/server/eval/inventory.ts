// Counts what a document contains, so that the judge can tell what an edit has lost or duplicated.

import { FORMAT_TAGS } from './tags.js';
import { parseHtml } from '../../html/parse.js';
import type { HtmlNode } from '../../html/tree.js';

/** How often each item occurs in a document. The key is a description of the item, fit for a report. */
export type Counts = Map<string, number>;

interface Inventory {
  /** The items that must not be lost: words, formatting on words, attributes and placeholders. */
  mustKeep: Counts;
  /**
   * The items that must not be duplicated: phrases, whole blocks, attributes and placeholders. Single words
   * are not counted, because any new sentence repeats some.
   */
  mustNotRepeat: Counts;
}

export const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

/** Lists the link addresses and placeholders in some HTML. A rewording must keep them all. */
export const linksAndPlaceholdersIn = (html: string): string[] =>
  html.match(/href="[^"]*"|\{\{.*?\}\}/g) ?? [];

export function add(counts: Counts, items: string[]): void {
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
}

/** Lists the items that occur less often in `after` than in both `before` and `wanted`. */
export const lostFrom = (before: Counts, wanted: Counts, after: Counts): string[] =>
  [...before].flatMap(([item, had]) =>
    (after.get(item) ?? 0) < Math.min(had, wanted.get(item) ?? 0) ? item : [],
  );

/**
 * Counts a document's items. `phrase` is how many consecutive words must be repeated to count as a duplicate.
 */
export function inventoryOf(html: string, phrase: number): Inventory {
  const [mustKeep, mustNotRepeat] = [new Map<string, number>(), new Map<string, number>()];
  let line = '';
  const addToBoth = (items: string[]) => [mustKeep, mustNotRepeat].forEach((counts) => add(counts, items));

  function endLine(): void {
    const words = wordsOf(line);
    const runs = words.slice(phrase - 1).map((_, at) => words.slice(at, at + phrase).join(' '));
    add(
      mustKeep,
      words.map((word) => `“${word}”`),
    );
    add(mustNotRepeat, [
      ...runs.map((run) => `“${run}”`),
      ...(words.length ? [`“${words.join(' ')}” as a block`] : []),
    ]);
    addToBoth(line.match(/\{\{.*?\}\}/g) ?? []);
    line = '';
  }

  function visit(node: HtmlNode, styles: string[]): void {
    if (typeof node === 'string') {
      line += node;
      return add(
        mustKeep,
        styles.flatMap((style) => wordsOf(node).map((word) => `<${style}> on “${word}”`)),
      );
    }
    const { name, attributes, children } = node;
    // The values of `rowspan` and `colspan` are ignored, because a merged cell rightly changes size when rows
    // or columns are added or removed.
    addToBoth(
      Object.entries(attributes).map(([key, value]) => (key.endsWith('span') ? key : `${key}="${value}"`)),
    );
    const isStyle = FORMAT_TAGS.has(name);
    if (!isStyle) endLine();
    for (const child of children) visit(child, isStyle ? [...styles, name] : styles);
    if (!isStyle) endLine();
  }

  for (const node of parseHtml(html)) visit(node, []);
  endLine();
  return { mustKeep, mustNotRepeat };
}
