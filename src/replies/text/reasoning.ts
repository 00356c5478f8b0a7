// Removes the reasoning that some models write before their answer.

const TAG_NAMES =
  'think thinking thought thoughts reasoning reflection analysis scratchpad inner_monologue seed:think mm:think';

/** The markers that open and close reasoning, in lower case. */
const MARKERS: [open: string, close: string][] = [
  ...TAG_NAMES.split(' ').map((name): [string, string] => [`<${name}>`, `</${name}>`]),
  ['[think]', '[/think]'],
  ['◁think▷', '◁/think▷'],
  ['<|begin_of_thought|>', '<|end_of_thought|>'],
  ['<|start_thinking|>', '<|end_thinking|>'],
  ['<|channel|>analysis<|message|>', '<|channel|>final<|message|>'],
  ['<|channel>thought', '<channel|>'],
];
const patternFor = (markers: string[], flags: string) =>
  new RegExp(markers.map((marker) => marker.replace(/[[\]|]/g, '\\$&')).join('|'), flags);
const CLOSING = patternFor(
  MARKERS.map(([, close]) => close),
  'gi',
);
const LONGEST = Math.max(...MARKERS.flat().map(({ length }) => length));

const includes = (text: string, marker: string) => patternFor([marker], 'i').test(text);
const startOf = (text: string) => text.trimStart().slice(0, LONGEST).toLowerCase();

export const isReasoningTag = (name: string) => MARKERS.some(([open]) => open === `<${name}>`);

/** Whether the start of a reply could still turn out to be a marker that opens reasoning. */
export const mayOpenReasoning = (text: string) => MARKERS.some(([open]) => open.startsWith(startOf(text)));

/** Whether the last `length` characters of a text complete a marker that closes reasoning. */
export const mayCloseReasoning = (text: string, length: number) =>
  text.slice(-length - LONGEST).search(CLOSING) >= 0;

/** Whether a marker between these texts is spoken of: it is in code or in quotation marks, or within a sentence. */
function isMentioned(before: string, after: string): boolean {
  const line = before.slice(before.lastIndexOf('\n') + 1);
  if (before.split('```').length % 2 === 0) return true;
  if (!line.trim() || /^ *\r?\n/.test(after)) return false;
  return (
    (/`$/.test(line) && after.startsWith('`')) ||
    /^(?:[.,;:!?)]|["'”’](?!\S*\p{L}))/u.test(after) ||
    (/\p{L} $/u.test(line) && /^ \p{Ll}/u.test(after))
  );
}

/**
 * Returns the text after a closing marker such as `</think>` that has no opening one, or `undefined` if there is none.
 * Some models write only the closing marker, because their chat template supplies the opening one. A marker is ignored
 * if the writer's own text (`source`) contains it.
 */
export function afterUnopenedReasoning(text: string, source: string): string | undefined {
  for (const { 0: marker, index } of text.matchAll(CLOSING)) {
    const [open, close] = MARKERS.find(([, each]) => each === marker.toLowerCase())!;
    const [before, after] = [text.slice(0, index), text.slice(index + marker.length)];
    if (includes(before, open) || marker === text) return undefined;
    if (!includes(source, close) && !isMentioned(before, after)) return after;
  }
  return undefined;
}

/**
 * Returns the text without the blocks of reasoning that it starts with, such as `<think>…</think>`. Returns
 * `undefined` if one is never closed.
 */
export function afterOpenedReasoning(text: string, source: string): string | undefined {
  for (;;) {
    const [open, close] = MARKERS.find(([each]) => startOf(text).startsWith(each)) ?? [];
    if (!open || includes(source, open)) return text;
    const end = text.search(patternFor([close!], 'i'));
    if (end < 0) return undefined;
    text = text.slice(end + close!.length);
  }
}

/**
 * Returns the text without leading reasoning, whether or not that has an opening marker. Returns `undefined` if
 * the reasoning never ends.
 */
export function afterReasoning(text: string, source: string): string | undefined {
  return afterOpenedReasoning(afterUnopenedReasoning(text, source) ?? text, source);
}
