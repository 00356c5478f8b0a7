// Builds single changes for known ranges, and rebuilds a pending change when a person edits its proposed
// words or reformats the text under it.

import { type Change, type LiveChange, combine, isWording, withMarks } from '../../edits/changes/change.js';
import { wordsOf } from '../../edits/changes/diff-parts.js';
import { fitOf, fitOfSpan } from '../../edits/changes/fit.js';
import { spanOf } from '../../edits/changes/span.js';
import { oneChangeFor } from '../../edits/diff/word-changes.js';
import { type Block, type BlockRange, isBlank, textOf } from '../../edits/document/block.js';
import { isCode, passagesOf } from '../../edits/document/passage.js';
import type { Schema } from '../../edits/document/tree.js';
import { formattingWarnings } from '../../edits/warnings/formatting.js';
import { dropChange } from './block-changes.js';
import { blocksOf, linesOfText, newTextOf } from '../text/lines.js';
import { cleanText } from '../text/clean-text.js';

/**
 * Returns one change that replaces exactly these ranges by a text. Each range must contain a visible
 * character.
 */
export function proposeAsOne(blocks: Block[], ranges: BlockRange[], text: string): Change {
  const passages = passagesOf(blocks, ranges);
  if (isBlank(text)) return combine(passages.map((passage, at) => dropChange({ ...passage, ...ranges[at] })));
  const newText = isCode(passages)
    ? { text: text.trim() }
    : newTextOf(linesOfText(text, passages.length > 1), passages[0]!);
  return oneChangeFor(passages, newText, ranges);
}

/**
 * Returns the change for one match of a replace-all. Its span is optional, so the other matches still apply
 * if this one is edited. White space at the ends of `text` is kept, because spaces may be what is replaced.
 */
export function replacementAt(source: Block, range: BlockRange, text: string): Change {
  const span = spanOf(source, range);
  const isSimple =
    span.runs.length === 1 || [text, textOf(span.runs)].some((side) => !side || side !== side.trim());
  const place = { span: 0, from: 0, to: range.to - range.from };
  const runs = text ? [{ text, style: span.runs[0]!.style }] : [];
  const change: Change = isSimple
    ? {
        spans: [],
        edits: [{ type: 'splice', ...place, runs }],
        marks: [{ ...place, text }],
        warnings: formattingWarnings(span.runs, runs),
      }
    : proposeAsOne([source], [{ ...range, block: 0 }], text);
  return { ...change, spans: [{ ...span, optional: true }], compound: true };
}

/** Whether a change is a replace-all, which has only optional spans. */
const isReplacement = ({ spans }: Change) => spans.every(({ optional }) => optional);

const onlyFormats = ({ spans, edits }: Change) =>
  spans.length === 1 && edits.every(({ type }) => type === 'format');

/** Whether a person can edit the words that a change proposes. */
export const canReword = (change: Change) =>
  isWording(change) || isReplacement(change) || onlyFormats(change);

/**
 * Rebuilds the edits of a replace-all for each match whose formatting has changed. If `text` is given, every
 * match that still fits gets that text as its replacement.
 */
function rebuiltMatches({ change, ranges }: LiveChange, text?: string): Change {
  const isRebuilt = change.spans.map((span, at) => {
    const fit = span.optional && fitOfSpan(span, ranges[at]!);
    return fit === 'restyled' || (fit === 'intact' && text !== undefined);
  });
  const stays = ({ span }: { span: number }) => !isRebuilt[span];
  const next = {
    ...change,
    spans: [...change.spans],
    edits: change.edits.filter(stays),
    marks: change.marks.filter(stays),
  };
  change.spans.forEach((span, at) => {
    if (!isRebuilt[at]) return;
    const { block, from, to } = ranges[at]!.locate()!;
    const words =
      text ??
      withMarks(
        textOf(span.runs),
        change.marks.filter((mark) => mark.span === at),
      );
    const { spans, edits, marks } = replacementAt(block, { block: span.block, from, to }, words);
    next.spans[at] = spans[0]!;
    next.edits.push(...edits.map((edit) => ({ ...edit, span: at })));
    next.marks.push(...marks.map((mark) => ({ ...mark, span: at })));
  });
  return next;
}

/**
 * Returns the change with `text` as its proposed words. The change must still fit the document. The result
 * has the same spans, so the existing tracked ranges remain valid for it.
 */
export function withText(live: LiveChange, text: string): Change {
  const { change, ranges } = live;
  if (change.compound) return rebuiltMatches(live, cleanText(text));
  const [insertion] = change.edits;
  if (insertion?.type === 'insert' && change.spans[0]!.loose) {
    return { ...change, edits: [{ ...insertion, blocks: blocksOf(linesOfText(cleanText(text), false)) }] };
  }
  const locations = ranges.map((range) => range.locate()!);
  const next = proposeAsOne(
    locations.map(({ block }) => block),
    locations.map(({ from, to }, block) => ({ block, from, to })),
    cleanText(text),
  );
  return { ...next, ...(change.translated && { translated: true }) };
}

/**
 * Rebuilds a change whose original words have been reformatted, so that its new words get the current
 * formatting.
 */
function refitted(live: LiveChange): Change {
  return live.change.compound ? rebuiltMatches(live) : withText(live, wordsOf(live.change).text);
}

/** Returns the change as it must be applied to the document now, or `undefined` if it no longer fits. */
export function fitted(live: LiveChange, schema: Schema): LiveChange | undefined {
  const fit = fitOf(live, schema);
  if (fit === 'restyled') return { ...live, change: refitted(live) };
  return fit === 'intact' ? live : undefined;
}
