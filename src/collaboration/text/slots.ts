// Markdown's markup is plain text, so two people who each renumber an item, or make one word bold, would double it.
// New markup therefore has an origin that names a slot and its content. Of all that fill one slot, the first is shown.

import { hashOf } from '../../edits/document/hash.js';
import type { Origin, Span } from './sequence.js';

/** The slot that some content fills. */
export const slotOf = ({ name }: Origin) =>
  typeof name === 'string' ? /^=(.*)=/.exec(name)?.[1] : undefined;

/** The slot for whatever replaces some content. A replacement of that stays in the slot. */
export const slotFor = (origin: Origin) => slotOf(origin) ?? `${origin.name}+${origin.offset}`;

/** The content whose replacement has filled a slot, if it was one. */
export function replacedBy(origin: Origin): Origin | undefined {
  const [, name, offset] = /^(.*)\+(\d+)$/.exec(slotOf(origin) ?? '') ?? [];
  return name ? { name: /^\d+$/.test(name) ? Number(name) : name, offset: Number(offset) } : undefined;
}

/** The origin of a block's marker ends with this. */
const MARKER = '^';

export const originIn = (slot: string, text: string, isOfMarker: boolean): Origin => ({
  name: `=${slot}=${hashOf(text)}${isOfMarker ? MARKER : ''}`,
  offset: 0,
});

export const isMarker = ({ name }: Origin) =>
  typeof name === 'string' && name[0] === '=' && name.endsWith(MARKER);

export const slotsIn = (spans: Span[]) => new Set(spans.flatMap(({ origin }) => slotOf(origin) ?? []));

/** The spans without those whose slot an earlier one has filled with something else. */
export function withoutRivals(spans: Span[]): Span[] {
  const winners = new Map<string, Origin['name']>();
  return spans.filter(({ origin }) => {
    const slot = slotOf(origin);
    if (slot && !winners.has(slot)) winners.set(slot, origin.name);
    return !slot || winners.get(slot) === origin.name;
  });
}
