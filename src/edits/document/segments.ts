import { escapeText } from '../../html/serialise.js';
import type { Segment } from '../../protocol/types.js';
import { OBJECT, SOFT_BREAK } from './block.js';
import type { Passage } from './passage.js';
import { runsWithBaseTexts } from './ruby.js';
import { PLAIN, type Style } from './style.js';

/** What one numbered tag in a segment stands for. This stays in the page, and is used to interpret the reply. */
export type TagMeaning =
  | { type: 'run'; style: Style }
  | { type: 'object'; offset: number }
  | { type: 'break' };

const objectOffsetsIn = ({ source, from, to }: Passage) =>
  Array.from(source.text.slice(from, to).matchAll(/\ufffc/g), ({ index }) => from + index).filter(
    (offset) => !source.rubies?.has(offset),
  );

/**
 * Writes a passage as a model sees it, with formatting and objects as numbered tags: `Read <1>the guide</1>
 * first.` Tag `n` stands for `meanings[n - 1]`.
 */
export function tagged(passage: Passage): { text: string; meanings: TagMeaning[] } {
  const meanings: TagMeaning[] = [];
  const objects = objectOffsetsIn(passage);
  let text = '';
  for (const run of runsWithBaseTexts(passage.source, passage.from, passage.to)) {
    for (const piece of run.text.split(/([\n\ufffc])/).filter(Boolean)) {
      if (piece === OBJECT) text += `<${meanings.push({ type: 'object', offset: objects.shift()! })}/>`;
      else if (piece === SOFT_BREAK && passage.source.kind === 'code') text += piece;
      else if (piece === SOFT_BREAK) text += `<${meanings.push({ type: 'break' })}/>`;
      else if (run.style === PLAIN) text += escapeText(piece);
      else {
        const id = meanings.push({ type: 'run', style: run.style });
        text += `<${id}>${escapeText(piece)}</${id}>`;
      }
    }
  }
  return { text, meanings };
}

export function segmentOf(passage: Passage): Segment {
  return { id: passage.id, text: tagged(passage).text };
}
