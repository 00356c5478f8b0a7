import type { Warning } from '../../protocol/types.js';
import { type Change, effectsOf, withMarks } from '../changes/change.js';
import { blocksText } from '../changes/content.js';
import type { Effect } from '../changes/kind.js';
import type { Span } from '../changes/span.js';
import { type Block, stylesOf, textOf } from '../document/block.js';
import { type TextRange, protectedRanges, timesTorn } from '../document/protected.js';
import { withAttributes } from '../document/style.js';

/** The words that a change is about, with those around them. */
export const textBefore = ({ marks, spans }: Change) =>
  [...new Set(marks.map(({ span }) => spans[span]!))]
    .map(({ prefix, runs, suffix }) => prefix + textOf(runs) + suffix)
    .join('\n');

/** The same once it is made, and the blocks that it adds. */
export const textAfter = (change: Change) =>
  [
    ...change.spans.map(({ prefix, runs, suffix }, span) => {
      const marks = change.marks.filter((mark) => mark.span === span);
      return marks.length ? prefix + withMarks(textOf(runs), marks) + suffix : '';
    }),
    ...effectsOf(change).map(({ adds }) => blocksText(adds?.blocks ?? [])),
  ].join('\n');

/** What is protected in the document that a change is for. */
export interface Protection {
  blocks: Block[];
  rangesIn(block: number): (TextRange & { text: string })[];
  /** The page's own patterns. */
  patterns: readonly RegExp[];
}

const timesIn = (all: string, text: string) => all.split(text).length - 1;

/** Protected text that the change reaches into, unless it comes back whole among the new words. */
function reworded(change: Change, { rangesIn }: Protection): string | undefined {
  for (const mark of change.marks) {
    const { block, from: origin } = change.spans[mark.span]!;
    const touched = rangesIn(block).filter(
      ({ from, to }) => from < origin + mark.to && origin + mark.from < to,
    );
    const lost = touched.find(
      ({ text }) => timesIn(textAfter(change), text) < Math.max(1, timesIn(textBefore(change), text)),
    );
    if (lost) return lost.text;
  }
  return undefined;
}

/** The characters of a block and their styles, once these effects of a change are made in it. */
function blockAfter({ text, runs }: Block, effects: (Effect & { at: Span })[]) {
  let styles = stylesOf(runs);
  for (const { at, formats } of effects) {
    if (!formats) continue;
    for (let index = at.from + formats.from; index < at.from + formats.to; index++)
      styles[index] = withAttributes(styles[index]!, formats.attributes);
  }
  const splices = effects.flatMap(({ at, replaces }) =>
    replaces
      ? { ...replaces, from: at.from + replaces.from, to: at.from + (replaces.to ?? at.to - at.from) }
      : [],
  );
  for (const { from, to, runs } of splices.sort((a, b) => b.from - a.from)) {
    text = text.slice(0, from) + textOf(runs) + text.slice(to);
    styles = styles.slice(0, from).concat(stylesOf(runs), styles.slice(to));
  }
  return { text, styles };
}

/** Protected text that keeps its characters and gets a tag among them, so that a program no longer finds it. */
function torn(change: Change, { blocks, rangesIn }: Protection): string | undefined {
  const effects = effectsOf(change)
    .filter(({ formats, replaces }) => formats ?? replaces)
    .map((effect) => ({ ...effect, at: change.spans[effect.span]! }));
  for (const block of new Set(effects.map(({ at }) => at.block))) {
    if (!rangesIn(block).length) continue;
    const own = effects.filter(({ at }) => at.block === block);
    const [before, after] = [blockAfter(blocks[block]!, []), blockAfter(blocks[block]!, own)];
    const found = rangesIn(block).find(({ text }) => timesTorn(text, after) > timesTorn(text, before));
    if (found) return found.text;
  }
  return undefined;
}

function droppedFromAlt({ edits }: Change, { patterns }: Protection): string | undefined {
  return edits.flatMap((edit) =>
    edit.type === 'image' && edit.alt !== undefined
      ? protectedRanges(edit.was, patterns)
          .map(({ from, to }) => edit.was.slice(from, to))
          .filter((text) => !edit.alt!.includes(text))
      : [],
  )[0];
}

export function protectedWarnings(change: Change, protection: Protection): Warning[] {
  const text = reworded(change, protection) ?? torn(change, protection) ?? droppedFromAlt(change, protection);
  if (text === undefined) return [];
  const detail = `“${text.length > 60 ? `${text.slice(0, 60).toWellFormed()}…` : text}”`;
  return [{ code: 'protected-changed', message: `The protected text ${detail} is changed.`, detail }];
}
