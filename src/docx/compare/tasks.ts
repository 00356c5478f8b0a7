// In Word, a task's box is the first character of its text. In a Markdown document, it is an attribute of the item.

import { TASK_ATTRIBUTE, TASK_HOLDER, taskIn } from '../../edits/changes/markdown-summary.js';
import { looseSpanOf } from '../../edits/changes/span.js';
import type { GeneralHtmlValue } from '../../edits/document/general-html.js';
import { attributesOn } from '../../edits/document/tree.js';
import type { Paragraph, ParagraphPiece } from '../read/model.js';
import { contextOf } from './context.js';
import type { Findings } from './findings.js';

const BOXES = /^[☐☑☒✓✔\s]*/;

/** The pieces that are the boxes and spaces at a paragraph's start, and the paragraph without them. */
function parted(paragraph: Paragraph): [ParagraphPiece[], Paragraph] {
  const boxes: ParagraphPiece[] = [];
  let isAtStart = true;
  const pieces = paragraph.pieces.map((piece) => {
    const start = isAtStart ? BOXES.exec(piece.text)![0] : '';
    isAtStart &&= start === piece.text;
    if (start.trim()) boxes.push({ ...piece, text: start.trim() });
    return { ...piece, text: piece.text.slice(start.length) };
  });
  return [boxes, { ...paragraph, pieces }];
}

/**
 * If a block is a task, adds the change for a box that the file has ticked, cleared or removed. Returns the file's
 * paragraph without its box, so that the words can be compared.
 */
export function compareTask(block: number, paragraph: Paragraph, findings: Findings): Paragraph {
  const { capture } = findings.asked;
  const was = attributesOn(capture.elements[block]!);
  if (!taskIn(was)) return paragraph;
  const [boxes, rest] = parted(paragraph);
  const box = boxes.findLast(({ deleted }) => !deleted);
  const state = box && (box.text.endsWith('☐') ? 'open' : 'done');
  if (state === taskIn(was)) return rest;
  const markup = was[TASK_HOLDER] as GeneralHtmlValue;
  const others = Object.entries(markup.attributes!).filter(([name]) => name !== TASK_ATTRIBUTE);
  const attributes = Object.fromEntries(state ? [...others, [TASK_ATTRIBUTE, state]] : others);
  const tracked = boxes.find(({ inserted, deleted }) => inserted ?? deleted);
  findings.add(
    {
      spans: [looseSpanOf(capture.blocks[block]!, block)],
      edits: [
        {
          type: 'set',
          span: 0,
          form: { attributes: { [TASK_HOLDER]: state || others.length ? { ...markup, attributes } : null } },
          was: { [TASK_HOLDER]: markup },
        },
      ],
      marks: [],
      warnings: [],
    },
    [findings.owners.of(tracked?.inserted ?? tracked?.deleted, contextOf(tracked ?? paragraph))],
  );
  return rest;
}
