import { REFERENCE } from '../../html/numbering-attributes.js';
import type { Block } from './block.js';
import { type Style, attributesOf } from './style.js';
import type { TreeElement } from './tree.js';

/**
 * Patterns for template variables, format strings, shortcodes and formulas. Every repetition is bounded, so
 * that no text can make a search slow.
 */
const BUILT_IN = [
  /\{\{[^{}]{1,200}\}\}\}?/g,
  /\{%[^\n]{1,200}?%\}/g,
  /\$?\{[^{}\s][^{}\n]{0,80}\}/g,
  /(?<!\d)%(?:\d\$|\(\w{1,40}\))?\d{0,2}(?:\.\d)?[sdif@](?![\p{L}\p{N}])/gu,
  /\[\/?[a-z][\w-]{1,40}(?:\s[^[\]\n]{0,200}=[^[\]\n]{0,400})?\s?\/?\]/g,
  // This matches `$x$` and `$$x$$`. It does not match "$5 and $6", where the second dollar sign follows a
  // space.
  /(?<![\w$])\$(?!\s)[^$\n]{1,200}(?<!\s)\$(?![\w$])|\$\$[^$]{1,400}\$\$/g,
  /\\\([^\n]{1,400}?\\\)|\\\[[^\n]{1,400}?\\\]/g,
];

export interface TextRange {
  from: number;
  to: number;
}

/**
 * Finds protected text: placeholders and the like that a program reads, and that edits must leave alone. The
 * ranges may overlap.
 */
export function protectedRanges(text: string, extra: readonly RegExp[] = []): TextRange[] {
  const patterns = [
    ...(/[{%[$\\]/.test(text) ? BUILT_IN : []),
    ...extra.map((pattern) => new RegExp(pattern, `${pattern.flags.replace(/[gy]/g, '')}g`)),
  ];
  return patterns.flatMap((pattern) =>
    Array.from(text.matchAll(pattern), ({ 0: match, index }) => ({
      from: index,
      to: index + match.length,
    })).filter(({ from, to }) => to > from),
  );
}

/**
 * Counts the occurrences of `part` within which the formatting changes. The HTML has a tag inside such an occurrence,
 * as in `{{na<b>me}}</b>`, so a program would not recognise it.
 */
export function timesInterrupted(part: string, { text, styles }: { text: string; styles: Style[] }): number {
  let times = 0;
  for (let at = text.indexOf(part); part && at >= 0; at = text.indexOf(part, at + part.length))
    if (new Set(styles.slice(at, at + part.length)).size > 1) times++;
  return times;
}

/** Whether model attributes contain the HTML attribute `translate="no"` or the class `notranslate`. */
function forbidsTranslating(attributes: Iterable<[string, unknown]>): boolean {
  return [...attributes].some(([, value]) => {
    const { attributes: html, classes } = Object(value) as {
      attributes?: Record<string, string>;
      classes?: string[];
    };
    return (
      html?.translate?.toLowerCase() === 'no' ||
      (classes ?? html?.class?.split(/\s+/))?.includes('notranslate')
    );
  });
}

/** Whether text with this style is the number in a cross-reference, which follows its target. */
const isCitedNumber = (style: Style) =>
  style.includes(`"${REFERENCE}":"`) && !style.includes(`"${REFERENCE}":"text"`);

/**
 * Finds the protected text in a block, including text that its markup marks as not to be translated. `ancestry`
 * is the block's element and its ancestors.
 */
export function protectedRangesIn(
  { text, runs }: Block,
  ancestry: TreeElement[],
  extra: readonly RegExp[],
): TextRange[] {
  if (ancestry.some((element) => forbidsTranslating(element.getAttributes())))
    return [{ from: 0, to: text.length }];
  const marked: TextRange[] = [];
  let to = 0;
  for (const run of runs) {
    const from = to;
    to += run.text.length;
    const isUntranslated =
      run.style.includes('translate') && forbidsTranslating(Object.entries(attributesOf(run.style)));
    if (!isUntranslated && !isCitedNumber(run.style)) continue;
    if (marked.at(-1)?.to === from) marked.at(-1)!.to = to;
    else marked.push({ from, to });
  }
  return [...marked, ...protectedRanges(text, extra)];
}
