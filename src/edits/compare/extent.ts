import type { Change } from '../changes/change.js';
import type { BlockRange } from '../document/block.js';

/**
 * The places in the original that a change affects. As the user types on, each comparison gives new changes,
 * and an overlap of extents shows which earlier suggestion each one continues. For text, `key` is the block's
 * index. An edit of a whole element has a key of its own, so that it never overlaps an edit of text.
 */
export type Extent = { key: string; from: number; to: number }[];

/**
 * Computes a change's extent. Pass `ranges` if the original has changed since the change was made: it gives the
 * present position of each of the change's spans.
 */
export function extentOf({ edits, spans }: Change, ranges: BlockRange[] = spans): Extent {
  const words = ranges.flatMap(({ block, from, to }, at) =>
    spans[at]!.loose ? [] : { key: `${block}`, from, to },
  );
  const blocks = edits.flatMap((edit) => {
    if (edit.type !== 'put' && edit.type !== 'take' && edit.type !== 'set') return [];
    const route = [edit.type, edit.up, edit.along, edit.down, 'side' in edit && edit.side];
    return { key: `${ranges[edit.span]!.block} ${route.join()}`, from: 0, to: 0 };
  });
  return [...words, ...blocks];
}

/**
 * For each extent, finds the id of an earlier extent that it overlaps or touches. Each id is used at most once,
 * and the ids are tried in the order of the map.
 */
export function matchIds(extents: Extent[], earlier: Map<string, Extent>): (string | undefined)[] {
  const byKey = new Map<string, { from: number; to: number; at: number }[]>();
  extents.forEach((extent, at) => {
    for (const { key, from, to } of extent) byKey.set(key, [...(byKey.get(key) ?? []), { from, to, at }]);
  });
  const ids: (string | undefined)[] = extents.map(() => undefined);
  for (const [id, extent] of earlier) {
    const [overlapping] = extent.flatMap(({ key, from, to }) =>
      (byKey.get(key) ?? []).filter((other) => !ids[other.at] && other.from <= to && from <= other.to),
    );
    if (overlapping) ids[overlapping.at] = id;
  }
  return ids;
}
