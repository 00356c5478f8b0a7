// The format of eval tasks: a document, a request about it, and the results that count as right.

import type { Block, BlockRange } from '../../edits/document/block.js';

/**
 * An expected change to a document's HTML. A string must occur exactly once, and `start…end` stands for
 * everything from `start` to the next `end`. In a replacement, `$&` is the replaced text, and `[[has: a, b|c;
 * not: d; words: 3-20]]` is wording that the model may choose within those rules.
 */
export type Edit =
  | [old: string | RegExp, replacement: string]
  | { move: string; before: string }
  | { move: string; after: string };

interface Task {
  /** The task's name, which starts with its kind, such as `table-`. */
  name: string;
  /** A chat message about the whole document. A task has either this or `ask`. */
  chat?: string;
  /** An instruction that is typed into Ask AI. */
  ask?: string;
  /**
   * The plain text that is selected for `ask`, in full or as `start…end`. By default, the request is about
   * the whole document.
   */
  select?: string;
  /** The edits that turn the document into the right result. A question has none. */
  expect: Edit[];
  /** Alternatives to `expect` that are just as right. */
  or?: Edit[][];
  /**
   * Patterns that the resulting HTML, as the editor writes it, must have and must not have. They are for a task that
   * can be done with several markups. `expect` then gives one of those, and in the top-level elements that it changes,
   * the result may have other tags wherever it has tags.
   */
  markup?: { has?: (string | RegExp)[]; not?: (string | RegExp)[] };
  /** What the answer to a question must mention. Each entry lists alternatives, as `this|or this`. */
  answer?: string[];
}

/** A document and the tasks about it. */
export interface Suite {
  name: string;
  /** The document as CKEditor writes it, except that there may be line breaks between tags. */
  html: string;
  tasks: Task[];
}

/** A task together with its document's HTML. */
export interface Case extends Task {
  html: string;
}

export const casesOf = (suites: Suite[]): Case[] =>
  suites.flatMap(({ name, html, tasks }) =>
    tasks.map((task) => ({
      ...task,
      name: `${name}-${task.name}`,
      html: html.trim().replace(/>\n\s*</g, '><'),
    })),
  );

/**
 * Returns the range of `place`, which is a literal text or `start…end`. Throws unless its start occurs
 * exactly once.
 */
export function locate(text: string, place: string): [from: number, to: number] {
  const [start = '', end = ''] = place.split('…');
  const from = text.indexOf(start);
  const last = text.indexOf(end, from + start.length);
  if (from < 0 || last < 0) throw new Error(`"${place}" is not in the document.`);
  if (text.includes(start, from + 1)) throw new Error(`"${start}" is in the document more than once.`);
  return [from, last + end.length];
}

/**
 * Returns the block ranges of the text that a task's `select` names. There are none if it selects nothing.
 */
export function selectionIn(blocks: Pick<Block, 'text'>[], select: string | undefined): BlockRange[] {
  if (!select) return [];
  const [from, to] = locate(blocks.map(({ text }) => text).join('\n'), select);
  let next = 0;
  return blocks.flatMap(({ text }, block) => {
    const start = next;
    next += text.length + 1;
    const range = { block, from: Math.max(0, from - start), to: Math.min(text.length, to - start) };
    return range.from < range.to ? [range] : [];
  });
}
