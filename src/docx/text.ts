// Prepares text for Word: removes what XML forbids, and splits it by writing direction.

/** Removes the characters that XML 1.0 forbids. A vertical tab or form feed separates words, so it becomes a space. */
export function xmlSafe(text: string): string {
  return (
    text
      .replace(/[\v\f]/g, ' ')
      // eslint-disable-next-line no-control-regex -- these are the characters to remove.
      .replace(/[\u0000-\u0008\u000e-\u001f\ufffe\uffff]/g, '')
      .toWellFormed()
  );
}

/** Shortens a text to at most 80 characters, for quoting in a message. */
export const excerpt = (text: string) => xmlSafe(text.length > 80 ? `${text.slice(0, 79)}…` : text);

const RTL_SCRIPTS = '\\u0590-\\u08ff\\ufb1d-\\ufdff\\ufe70-\\ufefc';
const RTL_LETTER = new RegExp(`[${RTL_SCRIPTS}]`, 'gu');
const LTR_LETTER = new RegExp(`(?![${RTL_SCRIPTS}])\\p{L}`, 'gu');
/** These two match from a letter of one direction to the last such letter before a letter of the other direction. */
const RTL_STRETCH = new RegExp(`([${RTL_SCRIPTS}](?:\\P{L}*[${RTL_SCRIPTS}])*)`, 'u');
const LTR_STRETCH = new RegExp(
  `(${LTR_LETTER.source}(?:[^${RTL_SCRIPTS}]*(?![${RTL_SCRIPTS}])[\\p{L}\\p{M}\\d])?)`,
  'u',
);

const hasRtl = (text: string) => text.search(RTL_LETTER) >= 0;

/**
 * Whether most letters of a text are right-to-left. The first letter is not enough, since a Hebrew sentence may
 * begin with an English name.
 */
export function readsRightToLeft(text: string): boolean {
  return hasRtl(text) && text.match(RTL_LETTER)!.length >= (text.match(LTR_LETTER)?.length ?? 0);
}

/**
 * Splits text into pieces of one direction each, because Word sets the direction per run. Punctuation between the
 * two directions takes that of the paragraph, which is `inRtl`.
 */
export function byDirection(text: string, inRtl: boolean): { text: string; rtl: boolean }[] {
  if (!inRtl && !hasRtl(text)) return [{ text, rtl: false }];
  return text
    .split(inRtl ? LTR_STRETCH : RTL_STRETCH)
    .map((part, at) => ({ text: part, rtl: at % 2 ? !inRtl : inRtl }))
    .filter((part) => part.text);
}
