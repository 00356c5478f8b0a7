// Normalises a model's text. This is apart from `reply-text.ts` because the page needs it before it loads the code that
// reads replies.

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
