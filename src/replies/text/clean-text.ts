// Normalises a model's text, and removes its reasoning. These functions are apart from
// `reply-text.ts` because the page needs them before it loads the code that reads replies.

const REASONING = /^\s*<(think|thinking|reasoning|thought)>/i;

/**
 * Normalises line ends to `\n`, and U+2029 to a blank line. Removes a leading byte order mark, every NUL, and every
 * U+FFFC, which the engine uses for inline objects. Lone surrogates become U+FFFD.
 */
export function cleanText(text: string): string {
  return text
    .replace(/^\ufeff/, '')
    .replace(/\r\n?|\u2028/g, '\n')
    .replaceAll('\u2029', '\n\n')
    .replaceAll('\0', '')
    .replaceAll('\ufffc', '')
    .toWellFormed();
}

/**
 * Returns the text after a `</think>` that has no opening tag, or `undefined` if there is none. Some models
 * write only the closing tag, because their chat template supplies the opening one. The tag is ignored inside
 * a code fence, or if the writer's own text (`source`) contains it.
 */
export function afterUnopenedReasoning(text: string, source: string): string | undefined {
  const end = /(?<=^|\n) *<\/think>|<\/think>(?= *\r?\n)/.exec(text);
  if (!end || end[0] === text || source.includes('</think>')) return undefined;
  const before = text.slice(0, end.index);
  const isInCode = before.split('```').length % 2 === 0;
  return isInCode || before.includes('<think>') ? undefined : text.slice(end.index + end[0].length);
}

/**
 * Returns the text without the reasoning block that it starts with, such as `<think>…</think>`. Returns
 * `undefined` if that block is never closed.
 */
export function afterOpenedReasoning(text: string, source: string): string | undefined {
  const name = REASONING.exec(text)?.[1];
  if (!name || source.includes(`<${name}>`)) return text;
  const end = text.indexOf(`</${name}>`);
  return end < 0 ? undefined : text.slice(end + name.length + 3);
}

/**
 * Returns the text without leading reasoning, whether or not that has an opening tag. Returns `undefined` if
 * the reasoning never ends.
 */
export function afterReasoning(text: string, source: string): string | undefined {
  return afterUnopenedReasoning(text, source) ?? afterOpenedReasoning(text, source);
}
