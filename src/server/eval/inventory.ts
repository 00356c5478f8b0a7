import { parseHtml } from '../../html/parse.js';
import type { HtmlNode } from '../../html/tree.js';

/** How often a document has each thing, by a description of it. */
type Counts = Map<string, number>;

interface Inventory {
  /** What must not be lost. */
  possessions: Counts;
  /** What must not be doubled. Single words are not among them: any new sentence repeats some. */
  originals: Counts;
}

const STYLES = new Set(['a', 'strong', 'i', 'u', 's', 'code', 'sub', 'sup']);

export const wordsOf = (text: string): string[] => text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];

/** The links and placeholders in a piece of HTML, which no rewording may drop. */
export const fixturesIn = (html: string): string[] => html.match(/href="[^"]*"|\{\{.*?\}\}/g) ?? [];

export function add(counts: Counts, items: string[]): void {
  for (const item of items) counts.set(item, (counts.get(item) ?? 0) + 1);
}

/** `phrase`: the number of words in a row that count as a copy. */
export function inventoryOf(html: string, phrase: number): Inventory {
  const [possessions, originals] = [new Map<string, number>(), new Map<string, number>()];
  let line = '';
  const addToBoth = (items: string[]) => [possessions, originals].forEach((counts) => add(counts, items));

  function endLine(): void {
    const words = wordsOf(line);
    const runs = words.slice(phrase - 1).map((_, at) => words.slice(at, at + phrase).join(' '));
    add(
      possessions,
      words.map((word) => `“${word}”`),
    );
    add(originals, [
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
        possessions,
        styles.flatMap((style) => wordsOf(node).map((word) => `<${style}> on “${word}”`)),
      );
    }
    const { name, attributes, children } = node;
    // A merged cell rightly grows and shrinks with its table.
    addToBoth(
      Object.entries(attributes).map(([key, value]) => (key.endsWith('span') ? key : `${key}="${value}"`)),
    );
    const isStyle = STYLES.has(name);
    if (!isStyle) endLine();
    for (const child of children) visit(child, isStyle ? [...styles, name] : styles);
    if (!isStyle) endLine();
  }

  for (const node of parseHtml(html)) visit(node, []);
  endLine();
  return { possessions, originals };
}
