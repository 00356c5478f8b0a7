import {
  type Change,
  type LiveChange,
  type Mark,
  isStructural,
  isWording,
} from '../../edits/changes/change.js';
import { JOINING, textOf } from '../../edits/document/block.js';
import { layoutOf } from '../../edits/document/layout.js';
import { proseOf } from '../../edits/document/passage.js';
import type { Capture } from '../../edits/document/tracked-range.js';
import type { Point } from '../../edits/document/tree.js';
import { proposeAsOne } from '../../replies/changes/reword.js';
import { sparedIn, styleChanges, styleWarner } from '../../style-guide/style-guide.js';
import { overlaps } from '../../style-guide/terms.js';
import { LIVE } from '../../protocol/live.js';
import type { Resolver } from '../../protocol/types.js';
import { type Proposal, readResponse } from '../replies/proposal.js';
import type { RequestContext } from '../requests/context.js';
import { type CapturedScope, sourceFields } from '../requests/fields.js';
import { type BackgroundRequests, fieldsFor } from './background.js';

export interface Finding {
  change: Change;
  demo?: boolean;
}

/** Whether a change only replaces words within one block, which is all that an underline can show. */
function canUnderline(change: Change): boolean {
  const [span, other] = change.spans;
  return !!span && !other && !span.loose && span.to > span.from && isWording(change) && !isStructural(change);
}

/**
 * Splits a replacement of several words into one for each word that differs, so that each gets its own underline. It
 * stays whole unless the old and the new text have the same number of words.
 */
function byWord(mark: Mark, quote: string): Mark[] {
  const [old, next] = [[...quote.slice(mark.from, mark.to).matchAll(/\S+/g)], mark.text.split(' ')];
  if (old.length !== next.length || old.join(' ') !== quote.slice(mark.from, mark.to)) return [mark];
  return old.flatMap(({ 0: word, index }, at) => {
    const from = mark.from + index;
    return word === next[at] ? [] : { ...mark, from, to: from + word.length, text: next[at]! };
  });
}

/**
 * Splits a change into one change for each corrected word. The diff combines corrections that are near each other, but
 * each mistake needs its own underline. The change stays whole unless every piece replaces words by words, and no word
 * moves from one piece to another. Accepting one piece alone could otherwise lose or duplicate a word.
 */
function parted(change: Change, { captured, passages, response }: Proposal): Change[] {
  const { block, from: origin, runs } = change.spans[0]!;
  const marks = change.marks.flatMap((mark) => byWord(mark, textOf(runs)));
  const old = marks.map(({ from, to }) => textOf(runs).slice(from, to).toLowerCase());
  const isWords = (words: string) => /\p{L}/u.test(words) && words === words.trim();
  const canPart = marks.every(
    ({ text }, at) =>
      isWords(text) &&
      isWords(old[at]!) &&
      old.every((words, other) => other === at || words !== text.toLowerCase()),
  );
  if (marks.length < 2 || !canPart) return [change];
  const passage = passages.find((each) => each.block === block)!;
  const reasons = response.segments?.find(({ id }) => id === passage.id)?.reasons;
  return marks.map(({ from, to, text }) => {
    const inPassage = { from: origin + from - passage.from, to: origin + to - passage.from };
    return {
      ...proposeAsOne(captured.capture.blocks, [{ block, from: origin + from, to: origin + to }], text),
      reason: reasons?.find((each) => overlaps(each, inPassage))?.reason ?? change.reason,
    };
  });
}

function findingsIn(proposal: Proposal): Finding[] {
  const { steps, response } = proposal;
  return steps.flatMap(({ changes, operation }) =>
    changes
      .filter((change) => change.edits.length > 0 && canUnderline(change))
      .flatMap((change) => parted(change, proposal))
      .map((change) => ({
        change: { ...change, reason: change.reason ?? operation.reason ?? response.reason },
        demo: response.demo,
      })),
  );
}

/**
 * Checks some blocks against the style guide and with the proofreading resolver. Of the resolver's reply, only changes
 * that can be underlined are kept. `isComplete` is false if that request failed, or was skipped after an earlier
 * failure.
 */
export async function findingsFor(
  capture: Capture,
  context: RequestContext,
  requests: BackgroundRequests,
  signal: AbortSignal,
): Promise<{ findings: Finding[]; isComplete: boolean }> {
  const { liveCheck, styleGuide, aiToolkitProtect: protect } = context.host.element;
  const terms = styleGuide ? styleChanges(capture, styleGuide, protect) : [];
  const passages = proseOf(capture.blocks);
  const captured: CapturedScope = {
    capture,
    passages,
    scope: 'document',
    layout: layoutOf(capture, false),
    fields: fieldsFor(LIVE, 'proofread', ''),
  };
  const sent = sourceFields(captured, passages, protect);
  const spared = capture.blocks.map((block, at) => [
    ...sparedIn(block, capture.elements[at]!, protect),
    ...terms.flatMap(({ spans }) => spans.filter((span) => span.block === at)),
  ]);
  const action = { id: LIVE, title: LIVE };
  const found = !passages.length
    ? []
    : requests.isResting
      ? undefined
      : await requests.ask({
          fields: { ...fieldsFor(LIVE, 'proofread', sent.source), ...sent },
          signal,
          resolver: typeof liveCheck === 'function' ? (liveCheck as Resolver) : undefined,
          read: async (response) =>
            findingsIn(await readResponse(response, { ...context, captured, action, passages })),
        });
  const warner = styleGuide ? styleWarner(styleGuide) : undefined;
  const allowed = (found ?? []).filter(({ change }) => {
    const { spans } = change;
    const isSpared = spared[spans[0]!.block]!.some((range) => overlaps(range, spans[0]!));
    return !isSpared && !warner?.(change).length;
  });
  return { findings: [...terms.map((change) => ({ change })), ...allowed], isComplete: !!found };
}

/** Whether a finding is about the word at the caret, or adds the end to a sentence that is still being written. */
export function isAtCaret({ change, ranges }: LiveChange, caret: Point | undefined): boolean {
  const place = ranges[0]!.locateLoosely();
  if (!caret || place?.element !== caret.parent) return false;
  const { text } = place.block;
  const isInWord = (char = '') => JOINING.test(char) || /['’-]/.test(char);
  let [from, to] = [caret.offset, caret.offset];
  while (isInWord(text[from - 1])) from--;
  while (isInWord(text[to])) to++;
  if (place.from <= to && from <= place.to) return true;
  const addsAtEnd = change.edits.some(
    (edit) => edit.type === 'splice' && edit.from === place.to - place.from,
  );
  return addsAtEnd && caret.offset >= place.to && !text.slice(place.to).trim();
}
