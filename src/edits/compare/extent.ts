import type { Change } from '../changes/change.js';
import type { BlockRange } from '../document/block.js';

/** Where a change acts, to know it again after more has been typed. Edits of whole blocks are apart from words. */
export type Extent = { key: string; from: number; to: number }[];

/** `ranges` are those of its spans in the original. */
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

/** Names each footprint after an earlier one that it meets. No name is given twice, and earlier ones go first. */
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
