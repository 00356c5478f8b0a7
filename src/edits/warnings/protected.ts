import type { Warning } from '../../protocol/types.js';
import { type Change, effectsOf, withMarks } from '../changes/change.js';
import { blocksText } from '../changes/content.js';
import type { Effect } from '../changes/kind.js';
import type { Span } from '../changes/span.js';
import { type Block, stylesOf, textOf } from '../document/block.js';
import { type TextRange, protectedRanges, timesInterrupted } from '../document/protected.js';
import { withAttributes } from '../document/style.js';

/** The text that a change's marks apply to, with its context, before the change. */
export const textBefore = ({ marks, spans }: Change) =>
  [...new Set(marks.map(({ span }) => spans[span]!))]
    .map(({ prefix, runs, suffix }) => prefix + textOf(runs) + suffix)
    .join('\n');

/**
 * The same text as `textBefore` returns, as it will read once the change is applied. The text of any blocks that the
 * change adds is appended.
 */
export const textAfter = (change: Change) =>
  [
    ...change.spans.map(({ prefix, runs, suffix }, span) => {
      const marks = change.marks.filter((mark) => mark.span === span);
      return marks.length ? prefix + withMarks(textOf(runs), marks) + suffix : '';
    }),
    ...effectsOf(change).map(({ adds }) => blocksText(adds?.blocks ?? [])),
  ].join('\n');

/** Says which text is protected in the document that a change applies to. */
export interface Protection {
  blocks: Block[];
  rangesIn(block: number): (TextRange & { text: string })[];
  /** The extra patterns that the page has configured. */
  patterns: readonly RegExp[];
}

const timesIn = (all: string, text: string) => all.split(text).length - 1;

/** Finds protected text that a change overlaps, unless the new text contains it again in full. */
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

/** Computes the text and the per-character styles that a block would have after these effects. */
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

/**
 * Finds protected text that keeps its characters but gets a change of formatting inside it. The HTML would have
 * a tag there, so a program would no longer recognise the text.
 */
function interrupted(change: Change, { blocks, rangesIn }: Protection): string | undefined {
  const effects = effectsOf(change)
    .filter(({ formats, replaces }) => formats ?? replaces)
    .map((effect) => ({ ...effect, at: change.spans[effect.span]! }));
  for (const block of new Set(effects.map(({ at }) => at.block))) {
    if (!rangesIn(block).length) continue;
    const blockEffects = effects.filter(({ at }) => at.block === block);
    const [before, after] = [blockAfter(blocks[block]!, []), blockAfter(blocks[block]!, blockEffects)];
    const found = rangesIn(block).find(
      ({ text }) => timesInterrupted(text, after) > timesInterrupted(text, before),
    );
    if (found) return found.text;
  }
  return undefined;
}

/** Finds protected text that is in an image's old alternative text but not in its new one. */
function droppedFromAlt({ edits }: Change, { patterns }: Protection): string | undefined {
  return edits.flatMap((edit) =>
    edit.type === 'image' && edit.alt !== undefined
      ? protectedRanges(edit.was, patterns)
          .map(({ from, to }) => edit.was.slice(from, to))
          .filter((text) => !edit.alt!.includes(text))
      : [],
  )[0];
}

/** Warns if a change alters protected text, such as a template variable. */
export function protectedWarnings(change: Change, protection: Protection): Warning[] {
  const text =
    reworded(change, protection) ?? interrupted(change, protection) ?? droppedFromAlt(change, protection);
  if (text === undefined) return [];
  const detail = `“${text.length > 60 ? `${text.slice(0, 60).toWellFormed()}…` : text}”`;
  return [{ code: 'protected-changed', message: `The protected text ${detail} is changed.`, detail }];
}
