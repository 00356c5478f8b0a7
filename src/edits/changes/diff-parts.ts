import { BLOCK_BREAK, readable, textOf } from '../document/block.js';
import type { Passage } from '../document/passage.js';
import type { Side } from '../document/tree.js';
import type { Change } from './change.js';
import { blocksText, bulletOf } from './content.js';
import { effectOf } from './kinds.js';

/** A piece of a before-and-after view. */
export interface DiffPart {
  type: 'same' | 'removed' | 'added';
  text: string;
}

/** Builds a view of some stretches of blocks, with the marks of the changes that fall in them. */
function partsOf(
  stretches: { block: number; from: number; text: string; hidden?: boolean }[],
  changes: Change[],
  bullets: boolean,
): DiffPart[] {
  const parts: DiffPart[] = [];
  const add = (type: DiffPart['type'], text: string) => {
    const [shown, last] = [readable(text), parts.at(-1)];
    if (last?.type === type) last.text += shown;
    else if (shown) parts.push({ type, text: shown });
  };
  const byBlock = <Item extends { span: number }>(items: (change: Change) => Item[]) => {
    const found = new Map<number, (Item & { origin: number })[]>();
    for (const change of changes) {
      for (const item of items(change)) {
        const { block, from: origin } = change.spans[item.span]!;
        found.set(block, [...(found.get(block) ?? []), { ...item, origin }]);
      }
    }
    return found;
  };
  const marks = byBlock((change) => change.marks);
  const effects = byBlock((change) => change.edits.map((edit) => ({ span: edit.span, ...effectOf(edit) })));

  // A boundary is on the old side only, the new side only, or both, depending on what stands before it.
  const has = { old: false, next: false };
  const open = (inOld: boolean, inNew: boolean) => {
    const [old, next] = [inOld && has.old, inNew && has.next];
    if (old || next) add(old && next ? 'same' : old ? 'removed' : 'added', BLOCK_BREAK);
    has.old ||= inOld;
    has.next ||= inNew;
  };
  for (const { block, from, text, hidden } of stretches) {
    const own = effects.get(block) ?? [];
    const insert = (side: Side) => {
      for (const { adds } of own) {
        if (adds?.side !== side) continue;
        open(false, true);
        add('added', blocksText(adds.blocks, bullets));
      }
    };
    insert('before');
    if (!hidden) {
      const isJoined = effects.get(block - 1)?.some((effect) => effect.block === 'joined');
      open(true, !isJoined && !own.some((effect) => effect.block === 'removed'));
      if (bullets) for (const effect of own) add('added', bulletOf(effect));
      let at = 0;
      for (const mark of marks.get(block) ?? []) {
        const [start, end] = [mark.origin + mark.from - from, mark.origin + mark.to - from];
        add('same', text.slice(at, start));
        add('removed', text.slice(start, end));
        add('added', mark.text);
        at = end;
      }
      add('same', text.slice(at));
    }
    insert('after');
  }
  return parts;
}

/** One change, before and after. */
export function diffOfChange(change: Change, bullets = false): DiffPart[] {
  const stretches = change.spans.map((span) => ({ ...span, text: textOf(span.runs), hidden: span.loose }));
  return partsOf(stretches, [change], bullets);
}

/** Whole passages with all the changes of one reply. */
export function diffOfPassages(passages: Passage[], changes: Change[]): DiffPart[] {
  const stretches = passages.map(({ block, from, to, source }) => ({
    block,
    from,
    text: source.text.slice(from, to),
  }));
  return partsOf(stretches, changes, true);
}

export function sideOf(parts: DiffPart[], side: 'before' | 'after'): string {
  const other = side === 'before' ? 'added' : 'removed';
  return parts.map(({ type, text }) => (type === other ? '' : text)).join('');
}

/** The words a change takes out, and those it puts in. */
export function wordsOf(change: Change): { original: string; text: string } {
  const parts = diffOfChange(change);
  return { original: sideOf(parts, 'before'), text: sideOf(parts, 'after') };
}
