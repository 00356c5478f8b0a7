import { BLOCK_BREAK, OBJECT, readable, textOf } from '../document/block.js';
import { type Equations, equationsBetween, withEquations } from '../document/equations.js';
import { LIST_SEPARATOR } from '../document/list-separator.js';
import type { Passage } from '../document/passage.js';
import type { TextRange } from '../document/protected.js';
import type { Side } from '../document/tree.js';
import { signOfType } from './block-type.js';
import { type Change, type Mark, effectsOf } from './change.js';
import { blocksText, bulletOf } from './content.js';
import { traitsSetBy } from './format.js';
import type { Effect } from './kind.js';
import { lineByLine } from './mark-lines.js';
import { summariesOfMarkup } from './markup-summary.js';
import { type Summary, inEnglish, say } from './summary.js';

// Presents changes as text: before-and-after views, the old and new words, and summaries.

/** One piece of a before-and-after view. */
export interface DiffPart {
  type: 'same' | 'removed' | 'added';
  text: string;
  /** For text that stays, the names of the formatting that it gains or loses. */
  traits?: string[];
}

/**
 * A piece of one block to display, with the marks and effects in it. Their offsets count from the start of
 * `text`.
 */
interface DisplayedText {
  block: number;
  text: string;
  equations?: Equations;
  /** Set for a loose span that only marks a place, whose text is not displayed. */
  isHidden?: boolean;
  marks: Omit<Mark, 'span'>[];
  effects: Effect[];
}

const MOST_SUMMARIES = 3;

/** A mark's new text, with a symbol such as "H2" at the start of each new block that is not a plain paragraph. */
export function withSigns(change: Change, { span, from, to, text }: Mark): string {
  if (!text.includes(BLOCK_BREAK)) return text;
  const breaks = effectsOf(change)
    .flatMap(({ replaces, ...effect }) =>
      effect.span === span && replaces && replaces.from >= from && replaces.from <= to ? replaces.runs : [],
    )
    .filter((run) => run.text === BLOCK_BREAK);
  return text.replaceAll(BLOCK_BREAK, (gap) => {
    const { type } = breaks.shift() ?? {};
    return type && (type.as !== 'paragraph' || type.quoted) ? `${gap}${signOfType(type)} ` : gap;
  });
}

/** A mark with the text of each equation of the document that its new words have. */
export function withMovedEquations({ spans, edits }: Change, mark: Mark): Mark {
  const { equations } = spans[mark.span]!;
  if (!equations || !mark.text.includes(OBJECT)) return mark;
  const moved = edits
    .filter((edit) => edit.type === 'splice')
    .filter(({ span, from }) => span === mark.span && mark.from <= from && from <= mark.to)
    .sort((a, b) => a.from - b.from);
  // An object that no edit touches keeps its place between the edits.
  const offsets: (number | undefined)[] = [];
  const old = textOf(spans[mark.span]!.runs);
  let at = mark.from;
  for (const { from, to, runs } of [...moved, { from: mark.to, to: mark.to, runs: [] }]) {
    for (; at < from; at++) if (old[at] === OBJECT) offsets.push(at);
    offsets.push(...runs.filter(({ text }) => text === OBJECT).map(({ objectAt }) => objectAt));
    at = to;
  }
  return { ...mark, text: mark.text.replaceAll(OBJECT, () => equations[offsets.shift() ?? -1] ?? OBJECT) };
}

function partsOf(displayed: DisplayedText[], bullets: boolean): DiffPart[] {
  const parts: DiffPart[] = [];
  const add = (type: DiffPart['type'], text: string, traits?: string[]) => {
    const [shown, last] = [readable(text), parts.at(-1)];
    if (last?.type === type && !last.traits && !traits) last.text += shown;
    else if (shown) parts.push({ type, text: shown, ...(traits && { traits }) });
  };
  // A block break goes before every block but the first. The old and the new version can have different first
  // blocks, so a break may belong to either version or to both.
  const has = { old: false, next: false };
  const open = (inOld: boolean, inNew: boolean) => {
    const [old, next] = [inOld && has.old, inNew && has.next];
    if (old || next) add(old && next ? 'same' : old ? 'removed' : 'added', BLOCK_BREAK);
    has.old ||= inOld;
    has.next ||= inNew;
  };
  const joining = new Set(
    displayed
      .filter(({ effects }) => effects.some(({ block }) => block === 'joined'))
      .map(({ block }) => block),
  );
  for (const { block, text, equations, isHidden, marks, effects } of displayed) {
    const slice = (from: number, to: number) => withEquations(text.slice(from, to), equations, from);
    const insert = (side: Side) => {
      for (const { adds } of effects) {
        if (adds?.side !== side) continue;
        open(false, true);
        add('added', blocksText(adds.blocks, bullets));
      }
    };
    const keep = (from: number, to: number) => {
      for (const { formats } of effects) {
        const [start, end] = [Math.max(from, formats?.from ?? to), Math.min(to, formats?.to ?? from)];
        if (start >= end) continue;
        add('same', slice(from, start));
        add('same', slice(start, end), traitsSetBy(formats!.attributes));
        from = end;
      }
      add('same', slice(from, to));
    };
    insert('before');
    if (!isHidden) {
      open(true, !joining.has(block - 1) && !effects.some((effect) => effect.block === 'removed'));
      if (bullets) for (const effect of effects) add('added', bulletOf(effect));
      let at = 0;
      for (const { from, to, text: added } of marks.flatMap((mark) => lineByLine(text, mark))) {
        keep(at, from);
        add('removed', slice(from, to));
        add('added', added);
        at = to;
      }
      keep(at, text.length);
    }
    insert('after');
  }
  return parts;
}

/**
 * Groups a change's marks and effects by span. With `signs`, each new block in a mark starts with the symbol of its
 * type, such as "H2".
 */
function shownOf(change: Change, signs: boolean): DisplayedText[] {
  const shown = change.spans.map(({ block, runs, equations, loose }): DisplayedText => ({
    block,
    text: textOf(runs),
    equations,
    isHidden: loose,
    marks: [],
    effects: [],
  }));
  for (const mark of change.marks.map((each) => withMovedEquations(change, each)))
    shown[mark.span]!.marks.push(signs ? { ...mark, text: withSigns(change, mark) } : mark);
  const worded = new Set(shown.filter(({ isHidden }) => !isHidden).map(({ block }) => block));
  for (const effect of effectsOf(change)) {
    shown[effect.span]!.effects.push(effect);
    for (const target of (effect.about ?? []).map((span) => shown[span]!)) {
      if (!worded.has(target.block)) target.isHidden = false;
      worded.add(target.block);
    }
  }
  return shown;
}

/**
 * The before-and-after view of one change. If it makes the same replacement in many places, only the first is
 * shown.
 */
export function diffOfChange(change: Change, bullets = false): DiffPart[] {
  const seen = new Set<string>();
  const isNew = ({ text }: DisplayedText, at: number) =>
    !change.spans[at]!.optional || (!seen.has(text) && seen.add(text));
  return partsOf(shownOf(change, bullets).filter(isNew), bullets);
}

/** The before-and-after view of whole passages, with all the changes of one reply applied. */
export function diffOfPassages(passages: Passage[], changes: Change[]): DiffPart[] {
  const byBlock = new Map<number, DisplayedText & { from: number }>(
    passages.map(({ block, from, to, source }) => [
      block,
      {
        block,
        from,
        text: source.text.slice(from, to),
        equations: equationsBetween(source.equations, from, to),
        marks: [],
        effects: [],
      },
    ]),
  );
  for (const change of changes) {
    shownOf(change, true).forEach(({ block, marks, effects }, span) => {
      const whole = byBlock.get(block);
      const shift = change.spans[span]!.from - (whole?.from ?? 0);
      const shifted = <Item extends TextRange>(item: Item) => ({
        ...item,
        from: item.from + shift,
        to: item.to + shift,
      });
      whole?.marks.push(...marks.map(shifted));
      whole?.effects.push(
        ...effects.map((effect) => ({ ...effect, formats: effect.formats && shifted(effect.formats) })),
      );
    });
  }
  for (const { marks } of byBlock.values()) marks.sort((a, b) => a.from - b.from);
  return partsOf([...byBlock.values()], true);
}

export function sideOf(parts: DiffPart[], side: 'before' | 'after'): string {
  const other = side === 'before' ? 'added' : 'removed';
  return parts.map(({ type, text }) => (type === other ? '' : text)).join('');
}

/** The old and new text of a change, as its diff shows them. A replacement made in many places appears once. */
export function wordsOf(change: Change): { original: string; text: string } {
  const parts = diffOfChange(change);
  return { original: sideOf(parts, 'before'), text: sideOf(parts, 'after') };
}

const isAboutSeparator = (edit: Change['edits'][number]) =>
  (edit.type === 'put' ? edit.nodes : edit.type === 'take' ? [edit] : [{}]).every(
    (each) => 'name' in each && each.name === LIST_SEPARATOR,
  );

const withoutRepeats = (all: Summary[]) => [...new Map(all.map((each) => [inEnglish(each), each])).values()];

/** Short sentences about what a change does beyond changing text, without duplicates. A long list is cut short, except for the
 * markup, which nothing else shows. */
export function summariesOfChange(change: Change): Summary[] {
  const count = change.spans.filter((span) => span.optional).length;
  const all = [
    ...(count > 1 ? [say('replace', 'Replace in {count} places', { count })] : []),
    ...effectsOf(change).flatMap(({ summaries }) => summaries ?? []),
  ];
  // A change that only divides or unites two lists has neither words nor a summary of its own.
  if (!all.length && change.edits.length && change.edits.every(isAboutSeparator))
    return [say('rearrange', 'Rearrange the blocks')];
  const distinct = withoutRepeats(all);
  const more = say('more', 'And {count} more', { count: distinct.length - MOST_SUMMARIES });
  const shown =
    distinct.length > MOST_SUMMARIES + 1 ? [...distinct.slice(0, MOST_SUMMARIES), more] : distinct;
  return withoutRepeats([...shown, ...summariesOfMarkup(change)]);
}
