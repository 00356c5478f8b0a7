/**
 * A change to a document's HTML. A string names one place, and `start…end` all from `start` to the next `end`.
 * In a replacement, `$&` is what was there, and `[[has: a, b|c; not: d; words: 3-20]]` is free wording.
 */
export type Edit =
  | [old: string | RegExp, replacement: string]
  | { move: string; before: string }
  | { move: string; after: string };

interface Task {
  /** Starts with its kind, such as `table-`. */
  name: string;
  /** A chat message about the whole document. A task has this or `ask`. */
  chat?: string;
  /** An instruction in Ask AI. */
  ask?: string;
  /** For `ask`: the selected plain text, or `start…end`. Default: the whole document. */
  select?: string;
  /** What a right result has changed. Empty for a question. */
  expect: Edit[];
  /** Other results that are just as right. */
  or?: Edit[][];
  /** What the answer to a question must mention, each as `this|or this`. */
  answer?: string[];
}

export interface Suite {
  name: string;
  /** As CKEditor writes it, but for line breaks between tags. */
  html: string;
  tasks: Task[];
}

/** A task with its document. */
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

/** Where `start…end` is in a text. */
export function locate(text: string, place: string): [from: number, to: number] {
  const [start = '', end = ''] = place.split('…');
  const from = text.indexOf(start);
  const last = text.indexOf(end, from + start.length);
  if (from < 0 || last < 0) throw new Error(`"${place}" is not in the document.`);
  if (text.includes(start, from + 1)) throw new Error(`"${start}" is in the document more than once.`);
  return [from, last + end.length];
}
