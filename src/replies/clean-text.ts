// Apart from `reply-text.ts`, since a page needs these before it reads a reply.

const REASONING = /^\s*<(think|thinking|reasoning|thought)>/i;

/** One kind of line end, and none of the characters that mean something else to us. */
export function cleanText(text: string): string {
  return text
    .replace(/^\ufeff/, '')
    .replace(/\r\n?|\u2028/g, '\n')
    .replaceAll('\u2029', '\n\n')
    .replaceAll('\0', '')
    .replaceAll('\ufffc', '')
    .toWellFormed();
}

/** Some models are given the opening tag by their template, and write only the closing one. `undefined`: not this one. */
export function afterUnopenedReasoning(text: string, source: string): string | undefined {
  const end = /(?<=^|\n) *<\/think>|<\/think>(?= *\r?\n)/.exec(text);
  if (!end || end[0] === text || source.includes('</think>')) return undefined;
  const before = text.slice(0, end.index);
  const isInCode = before.split('```').length % 2 === 0;
  return isInCode || before.includes('<think>') ? undefined : text.slice(end.index + end[0].length);
}

/** Drops a leading reasoning block. `undefined`: the block never ends. */
export function afterOpenedReasoning(text: string, source: string): string | undefined {
  const name = REASONING.exec(text)?.[1];
  if (!name || source.includes(`<${name}>`)) return text;
  const end = text.indexOf(`</${name}>`);
  return end < 0 ? undefined : text.slice(end + name.length + 3);
}

/** Drops reasoning of either kind. */
export function afterReasoning(text: string, source: string): string | undefined {
  return afterUnopenedReasoning(text, source) ?? afterOpenedReasoning(text, source);
}
