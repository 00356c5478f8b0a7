import type { Change } from '../changes/change.js';
import type { BlockRange } from '../document/block.js';

/** Where a change acts, to know it again after more has been typed. Edits of whole blocks are apart from words. */
export type Footprint = { key: string; from: number; to: number }[];

/** `ranges` are those of its spans in the original. */
export function footprintOf({ edits, spans }: Change, ranges: BlockRange[] = spans): Footprint {
  const words = ranges.flatMap(({ block, from, to }, at) =>
    spans[at]!.loose ? [] : { key: `${block}`, from, to },
  );
  const blocks = edits.flatMap((edit) => {
    if (edit.type !== 'put' && edit.type !== 'take' && edit.type !== 'set') return [];
    const way = [edit.type, edit.up, edit.along, edit.down, 'side' in edit && edit.side];
    return { key: `${ranges[edit.span]!.block} ${way.join()}`, from: 0, to: 0 };
  });
  return [...words, ...blocks];
}

/** Names each footprint after an earlier one that it meets. No name is given twice, and earlier ones go first. */
export function recognise(footprints: Footprint[], earlier: Map<string, Footprint>): (string | undefined)[] {
  const byKey = new Map<string, { from: number; to: number; at: number }[]>();
  footprints.forEach((footprint, at) => {
    for (const { key, from, to } of footprint) byKey.set(key, [...(byKey.get(key) ?? []), { from, to, at }]);
  });
  const names: (string | undefined)[] = footprints.map(() => undefined);
  for (const [name, footprint] of earlier) {
    const [met] = footprint.flatMap(({ key, from, to }) =>
      (byKey.get(key) ?? []).filter((other) => !names[other.at] && other.from <= to && from <= other.to),
    );
    if (met) names[met.at] = name;
  }
  return names;
}
