// Finds and removes `id` attributes. The editor's model has each id once, but its HTML need not: CKEditor writes a
// `<span id>` three times if italics begin and end within it.

import { piecesOf, withAttributes } from '../../html/tokenizer.js';

/** Removes each id for which `keeps` is false. `offset` is where its tag starts. */
export function withIds(html: string, keeps: (id: string, offset: number) => boolean): string {
  if (!/\sid\s*=/i.test(html)) return html;
  const pieces = piecesOf(html, false).map(({ kind, html, from }) =>
    kind === 'open' && /id/i.test(html)
      ? withAttributes(html, ({ name, value }) => (name === 'id' && !keeps(value, from) ? '' : undefined))
      : html,
  );
  return pieces.join('');
}

export const withoutId = (tag: string) => withIds(tag, () => false);

/** The offsets of the tags that have each id. */
export function idsIn(html: string): Map<string, number[]> {
  const ids = new Map<string, number[]>();
  withIds(html, (id, offset) => !!(ids.get(id)?.push(offset) ?? ids.set(id, [offset])));
  return ids;
}
