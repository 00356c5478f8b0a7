// Checks that the `set-html` operations of a response drop nothing that the model was not shown.

import { NUMBERED_TAG } from '../edits/document/tags.js';
import { type Kept, firstDropped, hasSubList } from '../replies/markup-checks.js';
import type { Operation } from '../protocol/types.js';
import { type Described, isAlwaysShown, itemsSpannedBy, tableOf } from './view-items.js';

/** What a model has been shown, by the id of a segment, an image or an object. */
export interface Seen {
  html(id: string): boolean;
  /** Only in a text that is too long for its context has a model not seen all words. */
  words?(id: string): boolean;
}

/** Finds the first operation that would drop something unseen or unnamed, and says what that is. */
export function findUnseenLoss(
  operations: Operation[],
  sent: Described,
  seen: Seen,
): { ids: string[]; problem: string } | undefined {
  for (const { type, segments, html } of operations) {
    if (type !== 'set-html' || !Array.isArray(segments) || typeof html !== 'string') continue;
    const ids = segments.map(String);
    const { spanned, named } = itemsSpannedBy(ids, sent, hasSubList(html));
    const tables = new Set<number>();
    const [unseen, unnamed]: [Kept[], Kept[]] = [[], []];
    for (const item of spanned) {
      const { id } = item;
      const words = item.type === 'segment' ? item.text.replace(NUMBERED_TAG, '') : undefined;
      const number =
        item.type === 'segment'
          ? item.cell?.table
          : item.type === 'object'
            ? tableOf(id, sent)?.table
            : undefined;
      // A table's HTML is shown with any of its cells, and is checked with the first.
      const table =
        number &&
        !tables.has(number) &&
        tables.add(number) &&
        sent.tables?.find((each) => each.table === number);
      const markup = table ? table.html : item.html;
      if (!named.has(item))
        unnamed.push({ id, words, markup: item.type === 'object' && item.kind === 'rule' ? '<hr>' : markup });
      else if (!seen.html(id) && !(isAlwaysShown(item) && !table))
        unseen.push({ id, markup, words: seen.words?.(id) === false ? words : undefined });
    }
    for (const [kept, why] of [
      [unseen, 'which the model was not shown'],
      [unnamed, 'which it does not name'],
    ] as const) {
      const dropped = firstDropped(kept, html);
      if (dropped)
        return {
          ids: spanned.map(({ id }) => id),
          problem: `its operation "set-html" would drop ${dropped}, ${why}`,
        };
    }
  }
  return undefined;
}
