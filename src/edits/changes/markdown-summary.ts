// The sentences for a Markdown document's tasks and boxes, whose attributes mean nothing to a reviewer. Every editor
// loads this file, so it repeats their names and imports no Markdown code.

import { OBJECT, textOf } from '../document/block.js';
import type { GeneralHtmlValue } from '../document/general-html.js';
import type { Attributes } from '../document/style.js';
import type { NewNode } from './content.js';
import { isNewElement } from './nodes.js';
import type { Span } from './span.js';
import { type Summary, say } from './summary.js';

export const [TASK_HOLDER, TASK_ATTRIBUTE] = ['htmlLiAttributes', 'data-task'];

export const isMarkdownBox = (name: string | undefined) => /^rteMarkdown(?:Block|Inline)$/.test(name ?? '');

/** Whether an HTML attribute, kept in the tree's attribute `name`, is the state of a task. */
export const isTaskState = (name: string, key: string, value: unknown) =>
  name === TASK_HOLDER && key === TASK_ATTRIBUTE && (value === 'open' || value === 'done');

export function taskIn(attributes: Attributes): unknown {
  const state = (attributes[TASK_HOLDER] as GeneralHtmlValue | null | undefined)?.attributes?.[
    TASK_ATTRIBUTE
  ];
  return isTaskState(TASK_HOLDER, TASK_ATTRIBUTE, state) ? state : undefined;
}

export function summariesOfTask(attributes: Attributes, was: Attributes = {}): Summary[] {
  const [old, next] = [taskIn(was), taskIn(attributes)];
  if (!(TASK_HOLDER in attributes) || old === next) return [];
  if (!next) return [say('untask', 'Remove the checkbox')];
  const ticked = next === 'done' ? [say('tick', 'Tick the task')] : [];
  if (!old) return [say('task', 'Make a task'), ...ticked];
  return ticked.length ? ticked : [say('untick', 'Untick the task')];
}

function linesIn({ source }: Attributes): string[] {
  if (typeof source !== 'string') return [];
  try {
    return decodeURIComponent(source).split('\n');
  } catch {
    return [source];
  }
}

/** Quotes a box's source from the first line that differs to the last. */
export function summariesOfSource(attributes: Attributes, was: Attributes = {}): Summary[] {
  const [before, after] = [linesIn(was), linesIn(attributes)];
  while (before.length && before[0] === after[0]) for (const lines of [before, after]) lines.shift();
  while (before.length && before.at(-1) === after.at(-1)) for (const lines of [before, after]) lines.pop();
  const [old = '', text = ''] = [before, after].map((lines) => lines.join(' ↵ ') || '↵');
  if (!after.length)
    return before.length ? [say('removeSource', 'Remove the source ‘{text}’', { text: old })] : [];
  if (!before.length) return [say('addSource', 'Add the source ‘{text}’', { text })];
  return [say('changeSource', 'Change ‘{old}’ to ‘{text}’ in the source', { old, text })];
}

interface Replacement {
  from: number;
  to: number;
  nodes: NewNode[];
  split?: object;
}

/** The sentence for a box that takes the place of an inline object, as when its source is edited. */
export function summaryOfSwap({ from, to, nodes, split }: Replacement, { runs }: Span): Summary | undefined {
  const [box, ...others] = nodes;
  if (split || !box || others.length || !isNewElement(box) || !isMarkdownBox(box.name)) return undefined;
  if (box.attributes.kind === 'math' || textOf(runs).slice(from, to) !== OBJECT) return undefined;
  return say('swapSource', 'Replace with the source ‘{text}’', { text: linesIn(box.attributes).join(' ↵ ') });
}
